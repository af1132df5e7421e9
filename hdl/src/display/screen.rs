//! The shadow screen: what the LCD should hold.

use super::cursor::Cursor;
use crate::{
    decoder::{Command, Op},
    kit::*,
};

/// All that the painter needs beside the cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct View {
    /// The cursor's offset into its line. From 40 up it is at an address that the LCD lacks.
    pub offset: Word<6>,
    pub line: Bit,
    /// The offset that shows in the first column.
    pub shift: Word<6>,
    /// Display, underline and blink, as in the HD44780's instruction.
    pub flags: Word<3>,
}

/// DDRAM, CGRAM and the HD44780's registers. A clear takes 43 cycles, any other op 3 at most.
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct Screen {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub size: Signal<In, Word<3>>,
    pub command: Signal<In, Command>,
    /// High after every op of the screen, so that it also tells the painter to look.
    pub busy: Signal<Out, Bit>,
    /// The first six [`Condition`](crate::decoder::Condition)s.
    pub conditions: Signal<Out, Word<6>>,
    pub view: Signal<Out, View>,
    /// As the HD44780's instruction that sets it: 0x40 and up for CGRAM, 0x80 and up for DDRAM.
    pub read_address: Signal<In, Word<8>>,
    /// Follows `read_address` by one cycle.
    pub read_data: Signal<Out, Word<8>>,
    cursor: Cursor,
    /// A RAM for each line, so that a clear does both at once. Glyphs lie above line 0.
    lines: [Ram<Word<8>, 7>; 2],
    read_second: DFF<Bit>,
    glyph_address: DFF<Word<6>>,
    in_glyphs: DFF<Bit>,
    shift: DFF<Word<6>>,
    decrement: DFF<Bit>,
    auto_shift: DFF<Bit>,
    flags: DFF<Word<3>>,
    working: DFF<Bit>,
    /// An op takes effect one cycle after it fires; these say what it does then.
    writing: DFF<Word<2>>,
    writing_glyph: DFF<Bit>,
    stepping_glyph: DFF<Bit>,
    shifting: DFF<Bit>,
    downward: DFF<Bit>,
    op: Signal<Local, Op>,
    code: Signal<Local, Word<6>>,
    /// Which eight the op is among. The screen has the second and the third.
    group: Signal<Local, Word<3>>,
    operand: Signal<Local, Word<8>>,
    step: Signal<Local, Word<6>>,
    write_address: Signal<Local, Word<7>>,
}

impl Screen {
    /// See [`Cursor::new`].
    pub fn new(moves_by_rows: bool) -> Self {
        assemble!(Self {
            cursor: Cursor::new(moves_by_rows),
            lines: [Ram::new([]), Ram::new([])];
            clock, reset, size, command, busy, conditions, view, read_address, read_data,
            read_second, glyph_address, in_glyphs, shift, decrement, auto_shift, flags, working,
            writing, writing_glyph, stepping_glyph, shifting, downward, op, code, group, operand, step,
            write_address
        })
    }
}

impl Logic for Screen {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            read_second,
            glyph_address,
            in_glyphs,
            shift,
            decrement
        );
        dff_setup!(
            self,
            clock,
            auto_shift,
            flags,
            working,
            writing,
            writing_glyph
        );
        dff_setup!(self, clock, stepping_glyph, shifting, downward);
        clock!(self, clock, cursor);
        self.cursor.reset.next = self.reset.val();
        self.cursor.size.next = self.size.val();
        self.cursor.command.next = self.command.val();
        self.cursor.decrement.next = self.decrement.q.val();
        self.op.next = self.command.val().op;
        self.code.next = self.op.val().into();
        self.group.next = self.code.val().get_bits::<3>(3);
        self.operand.next = self.command.val().operand;

        self.step.next = 1.into();
        if self.downward.q.val() {
            self.step.next = 63.into();
        }
        if self.stepping_glyph.q.val() {
            self.glyph_address.d.next = self.glyph_address.q.val() + self.step.val();
        }
        if self.shifting.q.val() {
            self.shift.d.next = self.shift.q.val() + self.step.val();
            if self.downward.q.val() && !self.shift.q.val().any() {
                self.shift.d.next = 39.into();
            }
            if !self.downward.q.val() && ((self.shift.q.val() & 39) == 39) {
                self.shift.d.next = 0.into();
            }
        }

        self.working.d.next = self.cursor.moving.val();
        self.writing.d.next = 0.into();
        self.writing_glyph.d.next = self.op.val() == Op::GlyphRow;
        self.stepping_glyph.d.next = false;
        self.shifting.d.next = false;
        self.downward.d.next = self.decrement.q.val();
        if self.command.val().fire {
            self.working.d.next = (self.group.val() == 1) || (self.group.val() == 2);
            if (self.op.val() == Op::Put)
                || (self.op.val() == Op::PutAndRead)
                || (self.op.val() == Op::Overwrite)
            {
                self.writing.d.next = 1.into();
                if self.cursor.line.val() {
                    self.writing.d.next = 2.into();
                }
                self.shifting.d.next = self.auto_shift.q.val() && (self.op.val() != Op::Overwrite);
            }
            match self.op.val() {
                Op::Goto => self.in_glyphs.d.next = false,
                Op::Home => {
                    self.in_glyphs.d.next = false;
                    self.shift.d.next = 0.into();
                }
                Op::Clear => {
                    self.in_glyphs.d.next = false;
                    self.shift.d.next = 0.into();
                    self.decrement.d.next = false;
                }
                Op::GlyphAddress => {
                    self.in_glyphs.d.next = true;
                    self.glyph_address.d.next = self.operand.val().get_bits::<6>(0);
                }
                Op::GlyphRow => {
                    self.writing.d.next = 1.into();
                    self.stepping_glyph.d.next = true;
                }
                Op::GlyphStep => {
                    self.stepping_glyph.d.next = true;
                    self.downward.d.next = self.operand.val().get_bit(0);
                }
                Op::Shift => {
                    self.shifting.d.next = true;
                    self.downward.d.next = self.operand.val().get_bit(0);
                }
                Op::EntryMode => {
                    self.decrement.d.next = !self.operand.val().get_bit(1);
                    self.auto_shift.d.next = self.operand.val().get_bit(0);
                }
                Op::Display => {
                    self.flags.d.next = (self.flags.q.val() & self.operand.val().get_bits::<3>(4))
                        | self.operand.val().get_bits::<3>(0);
                }
                _ => {}
            }
        }
        if self.reset.val() {
            self.decrement.d.next = false;
            self.auto_shift.d.next = false;
            self.flags.d.next = 0.into();
            self.working.d.next = false;
        }

        self.write_address.next = bits_as::<7, 6>(self.cursor.offset.val());
        if self.writing_glyph.q.val() {
            self.write_address.next = bits_as::<7, 6>(self.glyph_address.q.val()) | 64;
        }
        for line in 0..2 {
            self.lines[line].write_clock.next = self.clock.val();
            self.lines[line].write_address.next = self.write_address.val();
            self.lines[line].write_data.next = self.operand.val();
            self.lines[line].write_enable.next =
                self.writing.q.val().get_bit(line) || self.cursor.clearing.val();
            self.lines[line].read_clock.next = self.clock.val();
            self.lines[line].read_address.next = (self.read_address.val().get_bits::<7>(0) & 63)
                | (!self.read_address.val().get_bits::<7>(1) & 64);
        }
        self.read_second.d.next = self.read_address.val().get_bits::<2>(6).all();
        self.read_data.next = self.lines[0].read_data.val();
        if self.read_second.q.val() {
            self.read_data.next = self.lines[1].read_data.val();
        }
        self.busy.next = self.working.q.val();
        self.conditions.next = bits_as::<6, 1>(self.cursor.narrow.val().into())
            | (bits_as::<6, 1>(self.cursor.wide.val().into()) << 1)
            | (bits_as::<6, 1>(self.cursor.tall.val().into()) << 2)
            | (bits_as::<6, 1>(self.cursor.row_start.val().into()) << 3)
            | (bits_as::<6, 1>(self.in_glyphs.q.val().into()) << 4);
        if !self.glyph_address.q.val().get_bits::<3>(0).any() {
            self.conditions.next = self.conditions.val() | 32;
        }
        self.view.next.offset = self.cursor.offset.val();
        self.view.next.line = self.cursor.line.val();
        self.view.next.shift = self.shift.q.val();
        self.view.next.flags = self.flags.q.val();
    }
}
