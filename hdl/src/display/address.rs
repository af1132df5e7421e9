//! The HD44780's address counter, and the addresses of a split glass.

use crate::{
    kit::*,
    vocabulary::{Address, LINE_CELLS},
};

/// Counts as the HD44780 does in two-line mode: 00 to 27, then 40 to 67, then 00 again.
///
/// From an address that the LCD lacks it counts on, to 40 or 00.
#[apply(block!)]
pub(crate) struct AddressCounter {
    pub clock: Port<In, Clock>,
    /// Wins over `step`.
    pub set: Signal<In, Bit>,
    pub target: Signal<In, Address>,
    pub step: Signal<In, Bit>,
    pub back: Signal<In, Bit>,
    /// After its last line it goes on in the other controller.
    pub crosses: Signal<In, Bit>,
    pub address: Signal<Out, Address>,
    pub at_line_end: Signal<Out, Bit>,
    counter: DFF<Address>,
    neighbour: Neighbour<6>,
    offset: Signal<Local, Word<6>>,
    last_offset: Constant<Word<6>>,
}

impl AddressCounter {
    pub fn new() -> Self {
        Self {
            last_offset: word(LINE_CELLS - 1),
            ..Self::blank()
        }
    }
}

impl Logic for AddressCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, counter);
        clock!(self, clock, neighbour);
        self.offset.next = self.counter.q.val().offset;
        self.at_line_end.next = self.offset.val() == self.last_offset.val();
        self.neighbour.value.next = self.offset.val();
        self.neighbour.below.next = self.back.val();
        if self.set.val() {
            self.counter.d.next = self.target.val();
        } else if self.step.val() {
            if self.back.val() && (self.offset.val() == 0) {
                self.counter.d.next.line = !self.counter.q.val().line;
                self.counter.d.next.offset = self.last_offset.val();
                self.counter.d.next.lower =
                    self.counter.q.val().lower ^ (self.crosses.val() && !self.counter.q.val().line);
            } else if !self.back.val() && (self.at_line_end.val() || self.offset.val().all()) {
                self.counter.d.next.line = !self.counter.q.val().line;
                self.counter.d.next.offset = 0.into();
                self.counter.d.next.lower =
                    self.counter.q.val().lower ^ (self.crosses.val() && self.counter.q.val().line);
            } else {
                self.counter.d.next.offset = self.neighbour.result.val();
            }
        }
        self.address.next = self.counter.q.val();
    }
}

/// Turns an LCD's address into the one that it would have if the glass were not split, and back.
///
/// A split glass shows 40 to 47 where 08 to 0F would be, so those two runs change places. The
/// rest of the display then needs to know nothing of the split.
#[apply(block!)]
pub(crate) struct Unsplit {
    pub clock: Port<In, Clock>,
    pub split: Signal<In, Bit>,
    pub address: Signal<In, Address>,
    pub result: Signal<Out, Address>,
    offset: Signal<Local, Word<6>>,
}

impl Logic for Unsplit {
    #[hdl_gen]
    fn update(&mut self) {
        self.offset.next = self.address.val().offset;
        self.result.next = self.address.val();
        if self.split.val() && (self.offset.val() < 16) {
            self.result.next.line = self.offset.val().get_bit(3);
            self.result.next.offset = self.offset.val().replace_bit(3, self.address.val().line);
        }
    }
}

/// Whether an offset lies beyond the 40 cells of a line.
#[apply(block!)]
pub(crate) struct BeyondLine {
    pub clock: Port<In, Clock>,
    pub offset: Signal<In, Word<6>>,
    pub is_beyond: Signal<Out, Bit>,
    eights_in_a_line: Constant<Word<3>>,
}

impl BeyondLine {
    pub fn new() -> Self {
        Self {
            eights_in_a_line: word(LINE_CELLS / 8),
            ..Self::blank()
        }
    }
}

impl Logic for BeyondLine {
    #[hdl_gen]
    fn update(&mut self) {
        // Three bits are compared in one cell, where six would take a carry chain.
        self.is_beyond.next = self.offset.val().get_bits::<3>(3) >= self.eights_in_a_line.val();
    }
}
