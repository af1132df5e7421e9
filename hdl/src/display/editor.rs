//! The edits of many cells: erasing, inserting and deleting, and scrolling.

use super::layout::{CellAddress, Whereabouts};
use crate::{kit::*, vocabulary::*};

/// What the sweep knows of the column that it has reached.
#[apply(record!)]
pub(crate) struct Column {
    valid: Bit,
    /// It belongs to rows 2 and 3.
    lower: Bit,
    before_cursor: Bit,
    after_cursor: Bit,
    /// It is less than the count beyond the cursor.
    within_count: Bit,
    /// The cell that is the count further right is off the glass.
    runs_out: Bit,
}

/// What becomes of one cell.
#[apply(record!)]
pub(crate) struct Fate {
    pub written: Bit,
    /// It becomes blank, instead of taking another cell's character.
    pub blank: Bit,
}

/// A byte of a line's RAM.
#[apply(record!)]
pub(crate) struct Spot {
    pub offset: Word<6>,
    /// Glyph rows lie above the characters.
    pub is_glyph: Bit,
    pub lower: Bit,
}

/// What the editor does to the two lines in one cycle.
#[apply(record!)]
pub(crate) struct Editing {
    /// The editor has the read ports, for these cells.
    pub reading: Bit,
    pub read_0: Spot,
    pub read_1: Spot,
    /// What was read in the cycle before goes here.
    pub written: Spot,
    pub fate_0: Fate,
    pub fate_1: Fate,
    /// Each line takes what was read from the other.
    pub crossed: Bit,
}

/// Decides for the cells of one line. Its answer comes two cycles later.
#[apply(block!)]
struct Judge {
    pub clock: Port<In, Clock>,
    pub edit: Signal<In, Edit>,
    pub cursor_row: Signal<In, Word<2>>,
    /// The rows that scroll.
    pub span: Signal<In, Margins>,
    pub column: Signal<In, Column>,
    pub fate: Signal<Out, Fate>,
    decided: DFF<Fate>,
    delayed: DFF<Fate>,
    row: Signal<Local, Word<2>>,
    from_cursor: Signal<Local, Bit>,
    up_to_cursor: Signal<Local, Bit>,
    scrolls: Signal<Local, Bit>,
    written: Signal<Local, Bit>,
    line: Constant<Word<2>>,
}

impl Logic for Judge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, decided, delayed);
        self.row.next = self.line.val();
        if self.column.val().lower {
            self.row.next = self.line.val() | 2;
        }
        self.from_cursor.next =
            (self.row.val() == self.cursor_row.val()) && !self.column.val().before_cursor;
        self.up_to_cursor.next =
            (self.row.val() == self.cursor_row.val()) && !self.column.val().after_cursor;
        self.scrolls.next =
            (self.row.val() >= self.span.val().top) && (self.row.val() <= self.span.val().bottom);
        self.written.next = self.from_cursor.val();
        self.decided.d.next.blank = true;
        match self.edit.val() {
            Edit::EraseRowEnd => {}
            Edit::EraseRowStart => self.written.next = self.up_to_cursor.val(),
            Edit::EraseRow => self.written.next = self.row.val() == self.cursor_row.val(),
            Edit::EraseScreenEnd => {
                self.written.next =
                    self.from_cursor.val() || (self.row.val() > self.cursor_row.val());
            }
            Edit::EraseScreenStart => {
                self.written.next =
                    self.up_to_cursor.val() || (self.row.val() < self.cursor_row.val());
            }
            Edit::EraseCells => {
                self.written.next = self.from_cursor.val() && self.column.val().within_count;
            }
            Edit::DeleteCells => self.decided.d.next.blank = self.column.val().runs_out,
            Edit::InsertCells => self.decided.d.next.blank = self.column.val().within_count,
            Edit::ScrollUp => {
                self.written.next = self.scrolls.val();
                self.decided.d.next.blank = self.row.val() == self.span.val().bottom;
            }
            _ => {
                self.written.next = self.scrolls.val();
                self.decided.d.next.blank = self.row.val() == self.span.val().top;
            }
        }
        self.decided.d.next.written = self.written.val() && self.column.val().valid;
        self.delayed.d.next = self.decided.q.val();
        self.fate.next = self.delayed.q.val();
    }
}

/// Sweeps the glass a column at a time, on both lines at once, so that any edit takes 45 cycles at
/// most, or 85 on a tall glass. It sweeps backwards when cells move right or down, and so reads
/// each before writing it.
///
/// A column is counted, then compared with the cursor, then read, then written.
#[apply(block!)]
pub(crate) struct Editor {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, ScreenCommand>,
    pub geometry: Signal<In, Geometry>,
    pub margins: Signal<In, Margins>,
    pub whereabouts: Signal<In, Whereabouts>,
    /// The cursor then counts as beyond the last column.
    pub wrap_pending: Signal<In, Bit>,
    /// The edit has more than two cycles to go.
    pub working: Signal<Out, Bit>,
    pub editing: Signal<Out, Editing>,
    count: Setting<6>,
    judges: [Judge; 2],
    next_column: Neighbour<6>,
    cell: CellAddress,
    edit: DFF<Edit>,
    span: DFF<Margins>,
    starting: DFF<Bit>,
    backwards: DFF<Bit>,
    /// From a cell's offset to that of the cell whose character it takes, if that is not the same.
    distance: DFF<Word<6>>,
    /// The first column that is not within the count, and the first that runs out.
    count_end: DFF<Word<7>>,
    first_to_run_out: DFF<Word<7>>,
    sweeping: DFF<Bit>,
    /// The column that is counted. Its row is 0 or 2.
    counted: DFF<Position>,
    compared: DFF<Column>,
    compared_offset: DFF<Word<6>>,
    reading: DFF<Bit>,
    near: DFF<Spot>,
    far: DFF<Spot>,
    written: DFF<Spot>,
    asked: Signal<Local, Edit>,
    column: Signal<Local, Word<6>>,
    scrolling: Signal<Local, Bit>,
    stride: Signal<Local, Word<6>>,
    /// The count is more than the columns, so that their difference is negative.
    is_too_many: Signal<Local, Bit>,
    /// The first row of the last two: 0 or 2.
    last_pair: Signal<Local, Word<2>>,
    has_edits: Constant<Bit>,
}

impl Editor {
    pub fn new(program: &Program) -> Self {
        let judge = |line: u8| Judge {
            line: word(line),
            ..Judge::blank()
        };
        Self {
            count: Setting::new(Op::Count, program, 1),
            has_edits: Constant::new(program.has(Op::Edit)),
            judges: [judge(0), judge(1)],
            ..Self::blank()
        }
    }
}

impl Logic for Editor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, edit, span, starting, backwards, distance, count_end
        );
        dff_setup!(
            self,
            clock,
            first_to_run_out,
            sweeping,
            counted,
            compared,
            compared_offset
        );
        dff_setup!(self, clock, reading, near, far, written);
        clock!(self, clock, count, next_column, cell);
        self.count.reset.next = self.reset.val();
        self.count.set.next = self.command.val().count;
        self.count.operand.next = self.command.val().operand;

        // Deleting or inserting a row is scrolling from the cursor's row down.
        self.asked.next = self.command.val().operand.into();
        self.starting.d.next = self.command.val().edit;
        if self.command.val().edit {
            self.edit.d.next = self.asked.val();
            self.span.d.next = self.margins.val();
            self.backwards.d.next = (self.asked.val() == Edit::InsertCells)
                || (self.asked.val() == Edit::ScrollDown)
                || (self.asked.val() == Edit::InsertRow);
            if (self.asked.val() == Edit::DeleteRow) || (self.asked.val() == Edit::InsertRow) {
                self.edit.d.next = Edit::ScrollUp;
                if self.asked.val() == Edit::InsertRow {
                    self.edit.d.next = Edit::ScrollDown;
                }
                // Above the top margin, as below the bottom one, no row is left to scroll.
                if self.whereabouts.val().row < self.margins.val().top {
                    self.span.d.next.bottom = 0.into();
                } else {
                    self.span.d.next.top = self.whereabouts.val().row;
                }
            }
        }
        self.scrolling.next =
            (self.edit.q.val() == Edit::ScrollUp) || (self.edit.q.val() == Edit::ScrollDown);
        self.stride.next = self.count.value.val();
        if self.scrolling.val() {
            self.stride.next = self.geometry.val().columns;
        }
        self.distance.d.next = self.stride.val();
        if self.backwards.q.val() {
            self.distance.d.next = !self.stride.val() + 1;
        }
        self.count_end.d.next = bits_as::<7, 6>(self.whereabouts.val().column)
            + bits_as::<7, 6>(self.count.value.val());
        self.first_to_run_out.d.next =
            bits_as::<7, 6>(self.geometry.val().columns) - bits_as::<7, 6>(self.count.value.val());

        // Count.
        self.column.next = self.counted.q.val().column;
        self.last_pair.next = self.geometry.val().last_row & 2;
        self.next_column.value.next = self.column.val();
        self.next_column.below.next = self.backwards.q.val();
        if self.starting.q.val() {
            self.sweeping.d.next = true;
            self.counted.d.next.row = 0.into();
            self.counted.d.next.column = 0.into();
            if self.backwards.q.val() {
                self.counted.d.next.row = self.last_pair.val();
                self.counted.d.next.column = self.geometry.val().last_column;
            }
        } else if self.sweeping.q.val() {
            self.counted.d.next.column = self.next_column.result.val();
            if self.backwards.q.val() && (self.column.val() == 0) {
                self.sweeping.d.next = self.counted.q.val().row != 0;
                self.counted.d.next.row = 0.into();
                self.counted.d.next.column = self.geometry.val().last_column;
            }
            if !self.backwards.q.val() && (self.column.val() == self.geometry.val().last_column) {
                self.sweeping.d.next = self.counted.q.val().row != self.last_pair.val();
                self.counted.d.next.row = 2.into();
                self.counted.d.next.column = 0.into();
            }
        }

        // Compare.
        self.cell.geometry.next = self.geometry.val();
        self.cell.position.next = self.counted.q.val();
        self.compared_offset.d.next = self.cell.address.val().offset;
        self.compared.d.next.valid = self.sweeping.q.val();
        self.compared.d.next.lower = self.counted.q.val().row == 2;
        self.compared.d.next.before_cursor =
            self.wrap_pending.val() || (self.column.val() < self.whereabouts.val().column);
        self.compared.d.next.after_cursor = self.column.val() > self.whereabouts.val().column;
        self.compared.d.next.within_count =
            bits_as::<7, 6>(self.column.val()) < self.count_end.q.val();
        self.is_too_many.next = self.first_to_run_out.q.val().get_bit(6);
        self.compared.d.next.runs_out = self.is_too_many.val()
            || (self.column.val() >= self.first_to_run_out.q.val().get_bits::<6>(0));
        for line in 0..2 {
            self.judges[line].clock.next = self.clock.val();
            self.judges[line].edit.next = self.edit.q.val();
            self.judges[line].cursor_row.next = self.whereabouts.val().row;
            self.judges[line].span.next = self.span.q.val();
            self.judges[line].column.next = self.compared.q.val();
        }

        // Read. In a scroll, row 1 is right above or below row 0, but row 2 is a row further on.
        self.reading.d.next = self.compared.q.val().valid;
        self.near.d.next.offset = self.compared_offset.q.val();
        self.near.d.next.is_glyph = false;
        self.near.d.next.lower = self.compared.q.val().lower;
        self.far.d.next = self.near.d.val();
        if self.scrolling.val() && self.geometry.val().tall {
            self.far.d.next.lower = !self.compared.q.val().lower;
        } else {
            self.far.d.next.offset = self.compared_offset.q.val() + self.distance.q.val();
        }
        self.editing.next.reading = self.reading.q.val();
        self.editing.next.read_0 = self.far.q.val();
        self.editing.next.read_1 = self.far.q.val();
        if self.edit.q.val() == Edit::ScrollUp {
            self.editing.next.read_1 = self.near.q.val();
        }
        if self.edit.q.val() == Edit::ScrollDown {
            self.editing.next.read_0 = self.near.q.val();
        }

        // Write.
        self.written.d.next = self.near.q.val();
        self.editing.next.written = self.written.q.val();
        self.editing.next.crossed = self.scrolling.val();
        self.editing.next.fate_0 = self.judges[0].fate.val();
        self.editing.next.fate_1 = self.judges[1].fate.val();

        if self.reset.val() || !self.has_edits.val() {
            self.sweeping.d.next = false;
        }
        self.working.next =
            self.starting.q.val() || self.sweeping.q.val() || self.compared.q.val().valid;
    }
}
