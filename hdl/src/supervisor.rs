//! Resets and the status outputs.

use crate::kit::*;

/// Registers the reset, turns `factory_reset` into a restart, and keeps the status.
#[derive(Default)]
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct Supervisor {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// Asynchronous. Its rising edge counts, also when that is the end of reset.
    pub factory_reset: Signal<In, Bit>,
    /// A restart must not cut a save short.
    pub store_idle: Signal<In, Bit>,
    /// For the blocks that know the LCD's state. High in the first cycle after power-up, too.
    pub cold: Signal<Out, Bit>,
    /// For all the others: `cold`, or a restart.
    pub warm: Signal<Out, Bit>,
    /// This `warm` is for a factory reset.
    pub forget: Signal<Out, Bit>,
    pub beat: Signal<In, Bit>,
    pub received: Signal<In, Bit>,
    pub lost: Signal<In, Bit>,
    /// High for 100 to 200 ms after `received`.
    pub activity: Signal<Out, Bit>,
    /// High from `lost` until the next reset or restart.
    pub trouble: Signal<Out, Bit>,
    powered: DFF<Bit>,
    running: DFF<Bit>,
    /// `factory_reset`, synchronised and then one cycle older.
    button: DFF<Word<3>>,
    requested: DFF<Bit>,
    recent: DFF<Word<2>>,
    troubled: DFF<Bit>,
}

impl Logic for Supervisor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, powered, running, button, requested, recent, troubled
        );
        self.cold.next = !self.powered.q.val();
        self.warm.next = !self.running.q.val();
        self.powered.d.next = !self.reset.val();
        self.running.d.next = !(self.reset.val()
            || (self.running.q.val() && self.requested.q.val() && self.store_idle.val()));
        self.button.d.next =
            (self.button.q.val() << 1) | bits_as::<3, 1>(self.factory_reset.val().into());
        if self.button.q.val().get_bits::<2>(1) == 1 {
            self.requested.d.next = true;
        }
        if self.beat.val() {
            self.recent.d.next = self.recent.q.val() << 1;
        }
        if self.received.val() {
            self.recent.d.next = 3.into();
        }
        if self.lost.val() {
            self.troubled.d.next = true;
        }
        if self.warm.val() {
            self.requested.d.next = false;
            self.recent.d.next = 0.into();
            self.troubled.d.next = false;
        }
        if self.cold.val() {
            self.button.d.next = 0.into();
        }
        self.forget.next = self.requested.q.val() && !self.cold.val();
        self.activity.next = self.recent.q.val().get_bit(1);
        self.trouble.next = self.troubled.q.val();
    }
}
