//! The UART transmitter: 8 data bits, no parity, one or two stop bits.

use super::baud::Pace;
use crate::kit::*;

/// Sends `data` straight from its source, which holds it until `ready`.
#[derive(Default)]
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct UartTx {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub pace: Signal<In, Pace>,
    pub two_stop_bits: Signal<In, Bit>,
    pub data: Signal<In, Word<8>>,
    pub valid: Signal<In, Bit>,
    /// A strobe at the start of the last stop bit.
    pub ready: Signal<Out, Bit>,
    pub tx: Signal<Out, Bit>,
    /// Sixteenths of a bit. The top bit is set for one cycle between two bits.
    phase: DFF<Word<5>>,
    /// The bit that goes out next: 0 to 7 are data, 8 and 9 stop bits.
    index: DFF<Word<4>>,
    sending: DFF<Bit>,
    sent: DFF<Bit>,
    /// The bit at `index`, which has a whole bit time to get here.
    coming: DFF<Bit>,
    /// Inverted, so that the line is idle from power-up.
    low: DFF<Bit>,
    whole: Signal<Local, Word<1>>,
    carry: Signal<Local, Word<1>>,
    place: Signal<Local, Word<3>>,
}

impl Logic for UartTx {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, index, sending, sent, coming, low);
        self.whole.next = self.pace.val().whole;
        self.carry.next = self.pace.val().carry;
        self.place.next = self.index.q.val().get_bits::<3>(0);
        self.coming.d.next =
            self.index.q.val().get_bit(3) || self.data.val().get_bit(self.place.val().index());
        self.phase.d.next = (self.phase.q.val() & 15)
            + bits_as::<5, 1>(self.whole.val())
            + bits_as::<5, 1>(self.carry.val());
        self.sent.d.next = false;
        if self.phase.q.val().get_bit(4) {
            if self.sending.q.val() {
                self.low.d.next = !self.coming.q.val();
                self.index.d.next = self.index.q.val() + 1;
                if self.index.q.val().get_bit(3)
                    && (self.index.q.val().get_bit(0) || !self.two_stop_bits.val())
                {
                    self.sending.d.next = false;
                    self.sent.d.next = true;
                }
            } else {
                self.index.d.next = 0.into();
                self.sending.d.next = self.valid.val();
                self.low.d.next = self.valid.val();
            }
        }
        if self.reset.val() {
            self.phase.d.next = 0.into();
            self.sending.d.next = false;
            self.sent.d.next = false;
            self.low.d.next = false;
        }
        self.ready.next = self.sent.q.val();
        self.tx.next = !self.low.q.val();
    }
}
