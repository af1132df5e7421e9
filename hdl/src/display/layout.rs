//! The shape of the glass, and where on it an address lies.

use crate::{kit::*, vocabulary::*};

/// Where the cursor is. It is in no row's first or last column while its row is off the glass.
#[apply(record!)]
pub(crate) struct Whereabouts {
    pub row: Word<2>,
    /// This follows the other fields by a cycle.
    pub column: Word<6>,
    pub row_start: Bit,
    pub row_end: Bit,
    pub top_row: Bit,
    pub bottom_row: Bit,
    /// The cursor is just left or just right of a split glass's middle.
    pub before_seam: Bit,
    pub after_seam: Bit,
}

/// Keeps the [`Geometry`] and the [`Margins`] that the table has set. They follow in two cycles.
#[apply(block!)]
pub(crate) struct Glass {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, ScreenCommand>,
    pub geometry: Signal<Out, Geometry>,
    pub margins: Signal<Out, Margins>,
    columns: Setting<6>,
    last_row: Setting<2>,
    split: Setting<1>,
    asked_margins: Setting<4>,
    last_column: DFF<Word<6>>,
    /// `last_row`, unless the rows are too long for two in a line.
    real_last_row: DFF<Word<2>>,
    longest_half_line: Constant<Word<6>>,
    is_tall: Constant<Bit>,
}

impl Glass {
    pub fn new(program: &Program, is_tall: bool) -> Self {
        Self {
            is_tall: Constant::new(is_tall),
            columns: Setting::set_before_use(Op::Columns, program),
            last_row: Setting::set_before_use(Op::LastRow, program),
            split: Setting::new(Op::Split, program, 0),
            asked_margins: Setting::new(Op::Margins, program, Margins::NONE.pack() as u8),
            longest_half_line: word(LINE_CELLS / 2),
            ..Self::blank()
        }
    }
}

impl Logic for Glass {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, last_column, real_last_row);
        clock!(self, clock, columns, last_row, split, asked_margins);
        self.columns.reset.next = self.reset.val();
        self.columns.set.next = self.command.val().columns;
        self.columns.operand.next = self.command.val().operand;
        self.last_row.reset.next = self.reset.val();
        self.last_row.set.next = self.command.val().last_row;
        self.last_row.operand.next = self.command.val().operand;
        self.split.reset.next = self.reset.val();
        self.split.set.next = self.command.val().split;
        self.split.operand.next = self.command.val().operand;
        self.asked_margins.reset.next = self.reset.val();
        self.asked_margins.set.next = self.command.val().margins;
        self.asked_margins.operand.next = self.command.val().operand;

        self.last_column.d.next = self.columns.value.val() - 1;
        self.real_last_row.d.next = self.last_row.value.val();
        if !self.is_tall.val()
            && (self.last_row.value.val() > 1)
            && (self.columns.value.val() > self.longest_half_line.val())
        {
            self.real_last_row.d.next = 1.into();
        }
        self.geometry.next.columns = self.columns.value.val();
        self.geometry.next.last_column = self.last_column.q.val();
        self.geometry.next.last_row = self.real_last_row.q.val();
        self.geometry.next.split = self.split.value.val() == 1;
        self.geometry.next.tall = self.is_tall.val();
        self.margins.next = self.asked_margins.value.val().into();
        if self.margins.val().bottom > self.real_last_row.q.val() {
            self.margins.next.bottom = self.real_last_row.q.val();
        }
    }
}

/// Finds the row and the column of an address, one cycle late.
#[apply(block!)]
pub(crate) struct Locator {
    pub clock: Port<In, Clock>,
    pub geometry: Signal<In, Geometry>,
    pub margins: Signal<In, Margins>,
    /// As if the glass were not split.
    pub address: Signal<In, Address>,
    pub whereabouts: Signal<Out, Whereabouts>,
    found: DFF<Whereabouts>,
    offset: Signal<Local, Word<6>>,
    /// The row that the line starts with, and the one that goes on from it.
    upper_row: Signal<Local, Word<2>>,
    lower_row: Signal<Local, Word<2>>,
    has_upper_row: Signal<Local, Bit>,
    has_lower_row: Signal<Local, Bit>,
    lower_row_end: Signal<Local, Word<6>>,
    row: Signal<Local, Word<2>>,
    seam_column: Constant<Word<6>>,
}

impl Locator {
    pub fn new() -> Self {
        Self {
            seam_column: word(SEAM_COLUMN),
            ..Self::blank()
        }
    }
}

impl Logic for Locator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, found);
        self.offset.next = self.address.val().offset;
        self.upper_row.next = bits_as::<2, 1>(self.address.val().line.into());
        self.lower_row.next = self.upper_row.val() | 2;
        if self.address.val().lower {
            self.upper_row.next = self.lower_row.val();
        }
        self.has_upper_row.next = self.upper_row.val() <= self.geometry.val().last_row;
        self.has_lower_row.next =
            !self.geometry.val().tall && (self.lower_row.val() <= self.geometry.val().last_row);
        self.lower_row_end.next = (self.geometry.val().last_column << 1) | 1;

        self.row.next = self.upper_row.val();
        if self.has_lower_row.val() && (self.offset.val() >= self.geometry.val().columns) {
            self.row.next = self.lower_row.val();
        }
        self.found.d.next.row = self.row.val();
        self.found.d.next.top_row = self.row.val() == self.margins.val().top;
        self.found.d.next.bottom_row = self.row.val() == self.margins.val().bottom;
        self.found.d.next.row_start = (self.has_upper_row.val() && (self.offset.val() == 0))
            || (self.has_lower_row.val() && (self.offset.val() == self.geometry.val().columns));
        self.found.d.next.row_end = (self.has_upper_row.val()
            && (self.offset.val() == self.geometry.val().last_column))
            || (self.has_lower_row.val() && (self.offset.val() == self.lower_row_end.val()));
        self.found.d.next.column = self.offset.val();
        if !self.geometry.val().tall && (self.found.q.val().row >= 2) {
            self.found.d.next.column = self.offset.val() - self.geometry.val().columns;
        }
        self.found.d.next.before_seam = false;
        self.found.d.next.after_seam = false;
        if self.geometry.val().split && !self.address.val().line {
            self.found.d.next.before_seam = self.offset.val() == (self.seam_column.val() - 1);
            self.found.d.next.after_seam = self.offset.val() == self.seam_column.val();
        }
        self.whereabouts.next = self.found.q.val();
    }
}

/// The address of a row and a column, as if the glass were not split.
#[apply(block!)]
pub(crate) struct CellAddress {
    pub clock: Port<In, Clock>,
    pub geometry: Signal<In, Geometry>,
    pub position: Signal<In, Position>,
    pub address: Signal<Out, Address>,
    row: Signal<Local, Word<2>>,
    row_offset: Signal<Local, Word<6>>,
}

impl Logic for CellAddress {
    #[hdl_gen]
    fn update(&mut self) {
        self.row.next = self.position.val().row;
        self.row_offset.next = 0.into();
        self.address.next.lower = self.geometry.val().tall && (self.row.val() >= 2);
        if !self.geometry.val().tall && (self.row.val() >= 2) {
            self.row_offset.next = self.geometry.val().columns;
        }
        self.address.next.line = self.row.val().get_bit(0);
        self.address.next.offset = self.row_offset.val() + self.position.val().column;
    }
}
