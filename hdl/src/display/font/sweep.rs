//! The order in which the typesetter visits the screen.

use crate::{kit::*, vocabulary::*};

/// Goes through each line from its first column on, and then through the rows of the glyphs.
#[apply(block!)]
pub(super) struct Sweep {
    pub clock: Port<In, Clock>,
    /// Two strobes, at least three cycles apart.
    pub restart: Signal<In, Bit>,
    pub advance: Signal<In, Bit>,
    /// The offset that shows in the first column, for each controller.
    pub shift: Signal<In, Word<6>>,
    pub lower_shift: Signal<In, Word<6>>,
    /// How many cells of a line show.
    pub extent: Signal<In, Word<6>>,
    pub address: Signal<Out, RamAddress>,
    /// These follow the address by a cycle.
    pub next_offset: Signal<Out, Word<6>>,
    pub is_visible: Signal<Out, Bit>,
    pub at_line_end: Signal<Out, Bit>,
    pub at_last_cell: Signal<Out, Bit>,
    pub at_last_row: Signal<Out, Bit>,
    place: DFF<RamAddress>,
    column: DFF<Word<6>>,
    following: DFF<Word<6>>,
    visible: DFF<Bit>,
    line_ends: DFF<Bit>,
    rows_end: DFF<Bit>,
    offset: Signal<Local, Word<6>>,
    last_in_line: Constant<Word<6>>,
    is_tall: Constant<Bit>,
}

impl Sweep {
    pub fn new(is_tall: bool) -> Self {
        Self {
            last_in_line: word(LINE_CELLS - 1),
            is_tall: Constant::new(is_tall),
            ..Self::blank()
        }
    }
}

impl Logic for Sweep {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, place, column, following, visible, line_ends, rows_end
        );
        self.offset.next = self.place.q.val().offset;
        self.following.d.next = self.offset.val() + 1;
        if self.place.q.val().ddram && (self.offset.val() == self.last_in_line.val()) {
            self.following.d.next = 0.into();
        }
        self.visible.d.next = self.column.q.val() < self.extent.val();
        self.line_ends.d.next =
            self.place.q.val().ddram && (self.column.q.val() == self.last_in_line.val());
        self.rows_end.d.next = !self.place.q.val().ddram && self.offset.val().all();
        self.at_last_cell.next = self.line_ends.q.val()
            && self.place.q.val().line
            && (self.place.q.val().lower || !self.is_tall.val());

        if self.advance.val() {
            self.column.d.next = self.column.q.val() + 1;
            self.place.d.next.offset = self.following.q.val();
            if self.at_last_cell.val() {
                self.place.d.next.ddram = false;
                self.place.d.next.lower = false;
                self.place.d.next.offset = 0.into();
            } else if self.line_ends.q.val() {
                self.column.d.next = 0.into();
                self.place.d.next.line = !self.place.q.val().line;
                self.place.d.next.offset = self.shift.val();
                if self.is_tall.val() && (self.place.q.val().line || self.place.q.val().lower) {
                    self.place.d.next.lower = true;
                    self.place.d.next.offset = self.lower_shift.val();
                }
            }
        }
        if self.restart.val() {
            self.column.d.next = 0.into();
            self.place.d.next.offset = self.shift.val();
            self.place.d.next.line = false;
            self.place.d.next.ddram = true;
            self.place.d.next.lower = false;
        }
        self.address.next = self.place.q.val();
        self.next_offset.next = self.following.q.val();
        self.is_visible.next = self.visible.q.val();
        self.at_line_end.next = self.line_ends.q.val();
        self.at_last_row.next = self.rows_end.q.val();
    }
}
