//! The cursor and the shape of the glass that it moves on.

use crate::{
    Size,
    decoder::{Command, Op},
    kit::*,
};

/// The operand of [`Op::Move`]. Every motion wraps round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Motion {
    /// In reading order.
    Right = 0b00010,
    Left = 0b00011,
    /// In the order of the HD44780's address counter.
    RawRight = 0b00110,
    RawLeft = 0b00111,
    Down = 0b01000,
    Up = 0b01001,
    /// To the start of the next row.
    Return = 0b10000,
}

/// The operand of [`Op::Geometry`]: a width, a height or both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Geometry(pub u8);

impl Geometry {
    pub const COLUMNS_16: Self = Self(0b000_011);
    pub const COLUMNS_20: Self = Self(0b000_001);
    const COLUMNS_40: Self = Self(0b000_101);
    pub const ROWS_1: Self = Self(0b101_000);
    pub const ROWS_2: Self = Self(0b001_000);
    pub const ROWS_4: Self = Self(0b011_000);
    /// Reading order on a 40x2 glass is raw order on any.
    pub const RAW: Self = Self::of(Size::S40x2);

    pub const fn of(size: Size) -> Self {
        let width = match size.columns() {
            16 => Self::COLUMNS_16,
            20 => Self::COLUMNS_20,
            _ => Self::COLUMNS_40,
        };
        let height = match size.rows() {
            4 => Self::ROWS_4,
            _ => Self::ROWS_2,
        };
        Self(width.0 | height.0)
    }
}

/// Holds the cursor as the HD44780 does: one of two lines, and an offset into it.
///
/// Rows 3 and 4 continue lines 0 and 1. Off the glass, reading order is raw order.
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct Cursor {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// The `size` straps, read during reset.
    pub size: Signal<In, Word<3>>,
    pub command: Signal<In, Command>,
    /// The entry mode's direction.
    pub decrement: Signal<In, Bit>,
    /// The cursor will move at the end of this cycle. `row_start` follows one cycle later.
    pub moving: Signal<Out, Bit>,
    /// The offset is sweeping both lines for [`Op::Clear`].
    pub clearing: Signal<Out, Bit>,
    pub line: Signal<Out, Bit>,
    pub offset: Signal<Out, Word<6>>,
    pub narrow: Signal<Out, Bit>,
    pub wide: Signal<Out, Bit>,
    pub tall: Signal<Out, Bit>,
    pub row_start: Signal<Out, Bit>,
    second: DFF<Bit>,
    column: DFF<Word<6>>,
    is_narrow: DFF<Bit>,
    is_wide: DFF<Bit>,
    four_rows: DFF<Bit>,
    one_row: DFF<Bit>,
    strapped: DFF<Bit>,
    /// The motion under way, in the bits of [`Motion`].
    motion: DFF<Word<5>>,
    /// [`Op::Place`] has still to go from row 1 or 2 to row 3 or 4.
    lowering: DFF<Bit>,
    sweeping: DFF<Bit>,
    at_row_start: DFF<Bit>,
    at_row_end: DFF<Bit>,
    at_line_start: DFF<Bit>,
    at_line_end: DFF<Bit>,
    lower: DFF<Bit>,
    op: Signal<Local, Op>,
    operand: Signal<Local, Word<8>>,
    /// 16 or 20: the start of row 3.
    width: Signal<Local, Word<6>>,
    back: Signal<Local, Bit>,
    stepping: Signal<Local, Bit>,
    reading: Signal<Local, Bit>,
    vertical: Signal<Local, Bit>,
    delta: Signal<Local, Word<6>>,
    moves_by_rows: Constant<Bit>,
}

impl Cursor {
    /// `moves_by_rows` says whether the table has [`Op::Place`], or a motion up or down.
    pub fn new(moves_by_rows: bool) -> Self {
        assemble!(Self {
            moves_by_rows: Constant::new(moves_by_rows);
            clock, reset, size, command, decrement, moving, clearing, line, offset, narrow, wide,
            tall, row_start, second, column, is_narrow, is_wide, four_rows, one_row, strapped,
            motion, lowering, sweeping, at_row_start, at_row_end, at_line_start, at_line_end, lower,
            op, operand, width, back, stepping, reading, vertical, delta
        })
    }
}

impl Logic for Cursor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, second, column, is_narrow, is_wide, four_rows, one_row, strapped
        );
        dff_setup!(self, clock, motion, lowering, sweeping, lower);
        dff_setup!(
            self,
            clock,
            at_row_start,
            at_row_end,
            at_line_start,
            at_line_end
        );
        self.op.next = self.command.val().op;
        self.operand.next = self.command.val().operand;
        self.tall.next = self.four_rows.q.val() && !self.is_wide.q.val();
        self.width.next = 20.into();
        if self.is_narrow.q.val() {
            self.width.next = 16.into();
        }

        self.at_line_start.d.next = self.column.q.val() == 0;
        self.at_line_end.d.next = self.column.q.val() == 39;
        self.at_row_start.d.next = (self.column.q.val() == 0)
            || (self.tall.val() && (self.column.q.val() == self.width.val()));
        if self.is_narrow.q.val() {
            self.lower.d.next = self.column.q.val().get_bit(4);
            self.at_row_end.d.next =
                (self.column.q.val() == 15) || (self.tall.val() && (self.column.q.val() == 31));
        } else {
            self.lower.d.next = self.column.q.val().get_bit(5)
                || (self.column.q.val().get_bit(4) && self.column.q.val().get_bits::<2>(2).any());
            self.at_row_end.d.next = (!self.is_wide.q.val() && (self.column.q.val() == 19))
                || ((self.tall.val() || self.is_wide.q.val()) && (self.column.q.val() == 39));
        }
        if self.one_row.q.val() && self.second.q.val() {
            self.at_row_start.d.next = false;
            self.at_row_end.d.next = false;
        }

        self.back.next = self.motion.q.val().get_bit(0);
        self.stepping.next = self.motion.q.val().get_bit(1);
        self.reading.next = !self.motion.q.val().get_bit(2);
        self.vertical.next = self.moves_by_rows.val() && self.motion.q.val().get_bit(3);
        self.delta.next = 1.into();
        if self.vertical.val() && self.lower.q.val() {
            self.delta.next = 44.into();
            if self.is_narrow.q.val() {
                self.delta.next = 48.into();
            }
        } else if self.vertical.val() || self.lowering.q.val() {
            self.delta.next = self.width.val();
        } else if self.back.val() {
            self.delta.next = 63.into();
        }
        if self.stepping.val()
            || self.sweeping.q.val()
            || self.lowering.q.val()
            || (self.vertical.val() && self.tall.val() && (self.second.q.val() != self.back.val()))
        {
            self.column.d.next = self.column.q.val() + self.delta.val();
        }
        if self.vertical.val() {
            self.second.d.next = !self.second.q.val();
        }
        if self.stepping.val() && self.back.val() {
            if self.reading.val() && self.at_row_start.q.val() {
                self.second.d.next = !self.second.q.val() && !self.one_row.q.val();
                self.column.d.next = 39.into();
                if self.tall.val() && (self.lower.q.val() == self.second.q.val()) {
                    if self.is_narrow.q.val() {
                        self.column.d.next = 31.into();
                    }
                } else if self.is_narrow.q.val() {
                    self.column.d.next = 15.into();
                } else if !self.is_wide.q.val() {
                    self.column.d.next = 19.into();
                }
            } else if self.at_line_start.q.val() {
                self.second.d.next = !self.second.q.val();
                self.column.d.next = 39.into();
            }
        } else if (self.moves_by_rows.val() && self.motion.q.val().get_bit(4))
            || (self.stepping.val() && self.reading.val() && self.at_row_end.q.val())
        {
            self.second.d.next = !self.second.q.val() && !self.one_row.q.val();
            self.column.d.next = 0.into();
            if self.tall.val() && (self.lower.q.val() != self.second.q.val()) {
                self.column.d.next = self.width.val();
            }
        } else if self.stepping.val() && (self.at_line_end.q.val() || self.column.q.val().all()) {
            self.second.d.next = !self.second.q.val();
            self.column.d.next = 0.into();
        }
        if self.sweeping.q.val() && ((self.column.q.val() & 40) == 40) {
            self.sweeping.d.next = false;
            self.column.d.next = 0.into();
        }

        self.motion.d.next = 0.into();
        self.lowering.d.next = false;
        if self.command.val().fire {
            if (self.op.val() == Op::Put) || (self.op.val() == Op::PutAndRead) {
                self.motion.d.next = 2.into();
                if self.decrement.val() {
                    self.motion.d.next = 7.into();
                }
            }
            if self.op.val() == Op::Move {
                self.motion.d.next = self.operand.val().get_bits::<5>(0);
            }
            if (self.op.val() == Op::Goto)
                || (self.moves_by_rows.val()
                    && (self.op.val() == Op::Place)
                    && (self.tall.val() || !self.operand.val().get_bit(7))
                    && (self.is_wide.q.val()
                        || !self.operand.val().get_bits::<2>(4).any()
                        || (!self.is_narrow.q.val() && ((self.operand.val() & 44) == 0))))
            {
                self.column.d.next = self.operand.val().get_bits::<6>(0);
                self.second.d.next = self.operand.val().get_bit(6);
                self.lowering.d.next = self.moves_by_rows.val() && self.operand.val().get_bit(7);
            }
            if (self.op.val() == Op::Home) || (self.op.val() == Op::Clear) {
                self.column.d.next = 0.into();
                self.second.d.next = false;
                self.sweeping.d.next = self.op.val() == Op::Clear;
            }
            if (self.op.val() == Op::Geometry)
                || ((self.op.val() == Op::DefaultGeometry) && !self.strapped.q.val())
            {
                if self.operand.val().get_bit(0) {
                    self.is_narrow.d.next = self.operand.val().get_bit(1);
                    self.is_wide.d.next = self.operand.val().get_bit(2);
                }
                if self.operand.val().get_bit(3) {
                    self.four_rows.d.next = self.operand.val().get_bit(4);
                    self.one_row.d.next = self.operand.val().get_bit(5);
                }
            }
        }
        if self.reset.val() {
            self.motion.d.next = 0.into();
            self.lowering.d.next = false;
            self.sweeping.d.next = false;
            self.strapped.d.next = self.size.val().any() && !self.size.val().get_bits::<2>(1).all();
            self.is_narrow.d.next = (self.size.val() == 1) || (self.size.val() == 3);
            self.is_wide.d.next = self.size.val() == 5;
            self.four_rows.d.next = (self.size.val() == 3) || (self.size.val() == 4);
            self.one_row.d.next = false;
        }
        self.moving.next = self.stepping.val()
            || self.sweeping.q.val()
            || self.lowering.q.val()
            || (self.moves_by_rows.val() && self.motion.q.val().get_bits::<2>(3).any());
        self.clearing.next = self.sweeping.q.val();
        self.line.next = self.second.q.val();
        self.offset.next = self.column.q.val();
        self.narrow.next = self.is_narrow.q.val();
        self.wide.next = self.is_wide.q.val();
        self.row_start.next = self.at_row_start.q.val();
    }
}
