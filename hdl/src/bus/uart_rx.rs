//! The UART receiver: 8 data bits, no parity, one stop bit or more.

use super::baud::Pace;
use crate::kit::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Frame {
    Idle,
    Start,
    Data,
    Stop,
    /// The stop bit was low. However long the line stays low, that is one error.
    Broken,
}

/// Samples each bit once, in its middle, behind a glitch filter.
#[derive(Default)]
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct UartRx {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub pace: Signal<In, Pace>,
    /// Asynchronous.
    pub rx: Signal<In, Bit>,
    /// Holds from `valid` until the middle of the next start bit.
    pub data: Signal<Out, Word<8>>,
    pub valid: Signal<Out, Bit>,
    /// A strobe for a bad stop bit or a break.
    pub error: Signal<Out, Bit>,
    /// A strobe for each further edge between two samples, which is what faster traffic causes.
    pub ragged: Signal<Out, Bit>,
    metastable: DFF<Bit>,
    synchronised: DFF<Bit>,
    /// Low samples less high ones, from 0 to 3. The level changes only at the two ends, and a
    /// glitch of under a sixteenth of a bit is sampled twice at most.
    votes: DFF<Word<2>>,
    low: DFF<Bit>,
    was_low: DFF<Bit>,
    /// The level has changed since the last sample.
    turned: DFF<Bit>,
    /// Sixteenths of a bit. The top bit is set for one cycle in the middle of each bit.
    phase: DFF<Word<5>>,
    frame: DFF<Frame>,
    /// A 1 goes ahead of the data and falls out with the last bit.
    shifter: DFF<Word<8>>,
    received: DFF<Bit>,
    failed: DFF<Bit>,
    whole: Signal<Local, Word<1>>,
    carry: Signal<Local, Word<1>>,
}

impl Logic for UartRx {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            metastable,
            synchronised,
            votes,
            low,
            was_low,
            turned
        );
        dff_setup!(self, clock, phase, frame, shifter, received, failed);
        self.whole.next = self.pace.val().whole;
        self.carry.next = self.pace.val().carry;
        self.metastable.d.next = !self.rx.val();
        self.synchronised.d.next = self.metastable.q.val();
        if self.whole.val().any() || self.carry.val().any() {
            if self.synchronised.q.val() {
                if !self.votes.q.val().all() {
                    self.votes.d.next = self.votes.q.val() + 1;
                }
                self.low.d.next = self.low.q.val() || self.votes.q.val().get_bit(1);
            } else {
                if self.votes.q.val().any() {
                    self.votes.d.next = self.votes.q.val() - 1;
                }
                self.low.d.next = self.low.q.val() && self.votes.q.val().get_bit(1);
            }
        }

        self.phase.d.next = (self.phase.q.val() & 15)
            + bits_as::<5, 1>(self.whole.val())
            + bits_as::<5, 1>(self.carry.val());
        self.was_low.d.next = self.low.q.val();
        self.ragged.next = false;
        if self.phase.q.val().get_bit(4) || (self.frame.q.val() == Frame::Broken) {
            self.turned.d.next = false;
        } else if self.low.q.val() != self.was_low.q.val() {
            self.turned.d.next = true;
            self.ragged.next = self.turned.q.val();
        }
        self.received.d.next = false;
        self.failed.d.next = false;
        match self.frame.q.val() {
            Frame::Idle => {
                if self.low.q.val() {
                    self.frame.d.next = Frame::Start;
                }
            }
            Frame::Start => {
                if self.phase.q.val().get_bit(4) {
                    self.shifter.d.next = 128.into();
                    self.frame.d.next = Frame::Idle;
                    if self.low.q.val() {
                        self.frame.d.next = Frame::Data;
                    }
                }
            }
            Frame::Data => {
                if self.phase.q.val().get_bit(4) {
                    self.shifter.d.next = (self.shifter.q.val() >> 1) | 128;
                    if self.low.q.val() {
                        self.shifter.d.next = self.shifter.q.val() >> 1;
                    }
                    if self.shifter.q.val().get_bit(0) {
                        self.frame.d.next = Frame::Stop;
                    }
                }
            }
            Frame::Stop => {
                if self.phase.q.val().get_bit(4) {
                    self.received.d.next = !self.low.q.val();
                    self.failed.d.next = self.low.q.val();
                    self.frame.d.next = Frame::Idle;
                    if self.low.q.val() {
                        self.frame.d.next = Frame::Broken;
                    }
                }
            }
            Frame::Broken => {
                if !self.low.q.val() {
                    self.frame.d.next = Frame::Idle;
                }
            }
        }
        // The stop bit is then sampled 151 to 152 sixteenths after the edge. At 4 % off the rate,
        // it is sure to be there from 150 to 153.8.
        if !self.low.q.val()
            && ((self.frame.q.val() == Frame::Idle)
                || (self.frame.q.val() == Frame::Broken)
                || (self.phase.q.val().get_bit(4) && (self.frame.q.val() != Frame::Data)))
        {
            self.phase.d.next = 9.into();
        }
        if self.reset.val() {
            self.votes.d.next = 0.into();
            self.low.d.next = false;
            self.frame.d.next = Frame::Broken;
            self.received.d.next = false;
            self.failed.d.next = false;
        }
        self.data.next = self.shifter.q.val();
        self.valid.next = self.received.q.val();
        self.error.next = self.failed.q.val();
    }
}
