//! The noise guard.

use crate::kit::*;

/// Says when the line is noisy: for 100 ms after an error that came within 100 ms of the one
/// before. Both times are 32 to 33 steps.
#[derive(Default)]
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct Guard {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    pub error: Signal<In, Bit>,
    pub noisy: Signal<Out, Bit>,
    /// Steps since the last error.
    steps: DFF<Word<6>>,
    recent: DFF<Bit>,
    repeated: DFF<Bit>,
}

impl Logic for Guard {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, steps, recent, repeated);
        if self.step.val() {
            self.steps.d.next = self.steps.q.val() + 1;
            if self.steps.q.val().get_bit(5) {
                self.recent.d.next = false;
                self.repeated.d.next = false;
            }
        }
        if self.error.val() {
            self.steps.d.next = 0.into();
            self.recent.d.next = true;
            self.repeated.d.next = self.recent.q.val();
        }
        if self.reset.val() {
            self.recent.d.next = false;
            self.repeated.d.next = false;
        }
        self.noisy.next = self.repeated.q.val();
    }
}
