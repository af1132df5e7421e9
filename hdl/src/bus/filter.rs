//! A synchroniser and spike filter for one pin.

use crate::kit::*;

/// Follows a pin once it has differed from the output in a number of samples in a row.
#[macro_rules_derive(EagerBlock!)]
pub(super) struct Filter {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// Asynchronous.
    pub pin: Signal<In, Bit>,
    /// High after reset, as every filtered line is when idle.
    pub level: Signal<Out, Bit>,
    /// `level` turns over at the end of this cycle.
    pub turning: Signal<Out, Bit>,
    metastable: DFF<Bit>,
    synchronised: DFF<Bit>,
    run: DFF<Word<4>>,
    low: DFF<Bit>,
    last: Constant<Word<4>>,
    mask: Constant<Word<4>>,
}

impl Filter {
    /// `samples` is 1 to 16.
    pub fn new(samples: u32) -> Self {
        assemble!(Self {
            last: word(samples - 1),
            mask: mask_for(samples - 1);
            clock, reset, pin, level, turning, metastable, synchronised, run, low
        })
    }
}

impl Logic for Filter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, metastable, synchronised, run, low);
        self.metastable.d.next = !self.pin.val();
        self.synchronised.d.next = self.metastable.q.val();
        self.turning.next = false;
        self.run.d.next = 0.into();
        if self.synchronised.q.val() != self.low.q.val() {
            if (self.run.q.val() & self.last.val()) == self.last.val() {
                self.turning.next = true;
                self.low.d.next = self.synchronised.q.val();
            } else {
                self.run.d.next = (self.run.q.val() + 1) & self.mask.val();
            }
        }
        if self.reset.val() {
            self.run.d.next = 0.into();
            self.low.d.next = false;
        }
        self.level.next = !self.low.q.val();
    }
}
