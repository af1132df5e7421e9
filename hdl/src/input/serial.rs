//! The UART's receiving side: at a rate that the table sets, or at one that is found.

use super::{BaudGenerator, UartRx, finder::RateFinder, merger::Arrival, rate::RateSwitch};
use crate::{kit::*, vocabulary::*};

/// Only one of its two ways of receiving is built.
#[apply(block!)]
pub(crate) struct Serial {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub is_live: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    pub command: Signal<In, InputCommand>,
    pub decoder_is_behind: Signal<In, Bit>,
    pub noisy: Signal<In, Bit>,
    /// Asynchronous.
    pub rx: Signal<In, Bit>,
    pub arrival: Signal<Out, Arrival>,
    /// A strobe for a framing error, or for any other sign of foreign traffic.
    pub noise: Signal<Out, Bit>,
    pub pace: Signal<Out, Pace>,
    switch: RateSwitch,
    baud: BaudGenerator,
    receiver: UartRx,
    finder: RateFinder,
    finds_rate: Constant<Bit>,
}

impl Serial {
    pub fn new(clock: Hertz, program: &Program, finds_rate: bool) -> Self {
        let usual = RateFinder::rates_at(clock);
        Self {
            switch: RateSwitch::new(program),
            baud: BaudGenerator::new(clock, if finds_rate { usual } else { &program.rates }),
            receiver: UartRx::new(),
            finder: RateFinder::new(clock),
            finds_rate: Constant::new(finds_rate),
            ..Self::blank()
        }
    }
}

impl Logic for Serial {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, switch, baud, receiver, finder);
        self.switch.reset.next = self.reset.val();
        self.switch.command.next = self.command.val();
        self.switch.decoder_is_behind.next = self.decoder_is_behind.val();
        self.switch.noisy.next = self.noisy.val();
        self.switch.data.next = self.receiver.data.val();
        self.switch.valid.next = self.is_live.val() && self.receiver.valid.val();
        self.baud.reset.next = !self.is_live.val();
        self.pace.next = self.baud.pace.val();
        self.receiver.reset.next = !self.is_live.val() || self.finds_rate.val();
        self.receiver.pace.next = self.baud.pace.val();
        self.receiver.rx.next = self.rx.val();
        self.finder.reset.next = !self.is_live.val() || !self.finds_rate.val();
        self.finder.step.next = self.finds_rate.val() && self.step.val();
        self.finder.rx.next = self.rx.val() || !self.finds_rate.val();
        self.finder.announced.next = self.command.val().rate;
        self.finder.noisy.next = self.noisy.val();

        if self.finds_rate.val() {
            self.baud.rate.next = self.finder.rate.val();
            self.arrival.next = self.finder.arrival.val();
            self.noise.next = self.finder.noise.val();
        } else {
            self.baud.rate.next = self.switch.rate.val();
            self.arrival.next.data = self.receiver.data.val();
            self.arrival.next.valid = self.is_live.val() && self.receiver.valid.val();
            self.arrival.next.error = self.is_live.val() && self.receiver.error.val();
            self.noise.next =
                self.is_live.val() && (self.receiver.error.val() || self.receiver.ragged.val());
        }
    }
}
