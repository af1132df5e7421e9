//! Reads frames from the log of edges, at any of the usual rates.

use super::edges::{Horizon, Stamp, stamps_per_cycle};
use crate::{
    kit::*,
    vocabulary::{Baud, Hertz},
};

/// The place of the stop bit in a frame.
const STOP_BIT: u8 = 9;

/// A [`Stamp`] with a fraction, which keeps every rate within 0.3 %.
#[apply(record!)]
struct Moment {
    fraction: Word<3>,
    stamp: Stamp,
}

/// How a frame ended. One of the first three is a strobe, and with none of them it has not.
#[apply(record!)]
pub(super) struct Verdict {
    pub is_sound: Bit,
    pub is_flawed: Bit,
    /// It was one short pulse, and no frame at all.
    pub is_glitch: Bit,
    /// The line went low again within it, so that it tells something of the rate.
    pub is_telling: Bit,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    /// These two wait for the horizon, after the head has moved.
    Wait,
    Fetch,
    Compare,
    Act,
}

/// Samples the logged line eight times in a bit, as fast as it can and as far as the horizon.
///
/// A level counts once two samples in a row have it. A frame is flawed if its stop bit is low, or
/// if it has two edges within a bit. A *strict* reading also wants each edge where a bit ends, to
/// within a quarter of a bit in the first half of the frame and three eighths in the second.
#[apply(block!)]
pub(super) struct FrameReader {
    pub clock: Port<In, Clock>,
    /// The head is moving to another place.
    pub restart: Signal<In, Bit>,
    /// An index into the rates given to `new`.
    pub rate: Signal<In, Word<4>>,
    pub is_strict: Signal<In, Bit>,
    /// These three join the log.
    pub is_low: Signal<In, Bit>,
    pub horizon: Signal<In, Horizon>,
    pub pass: Signal<Out, Bit>,
    pub verdict: Signal<Out, Verdict>,
    /// Holds for 16 cycles at least, after a sound frame.
    pub data: Signal<Out, Word<8>>,
    /// It has read all that there is.
    pub is_idle: Signal<Out, Bit>,
    eighths: Lookup<Word<26>, 4>,
    eighth: DFF<Word<26>>,
    phase: DFF<Phase>,
    in_frame: DFF<Bit>,
    /// The time of the next sample.
    moment: DFF<Word<26>>,
    is_known: DFF<Bit>,
    edge_is_next: DFF<Bit>,
    /// The frame's samples so far, and its edges after the first.
    samples: DFF<Word<7>>,
    edges: DFF<Word<4>>,
    sampled_low: DFF<Bit>,
    low: DFF<Bit>,
    /// The level has changed since the middle of the last bit.
    turned: DFF<Bit>,
    flawed: DFF<Bit>,
    at_middle: DFF<Bit>,
    shifter: DFF<Word<8>>,
    outcome: DFF<Verdict>,
    sample_at: Signal<Local, Moment>,
    start: Signal<Local, Moment>,
    lead: Signal<Local, Stamp>,
    bit_number: Signal<Local, Word<4>>,
    within_bit: Signal<Local, Word<3>>,
    is_on_time: Signal<Local, Bit>,
    stop_bit: Constant<Word<4>>,
}

impl FrameReader {
    pub fn new(clock: Hertz, rates: &[Baud]) -> Self {
        // An eighth of a bit in eighths of a stamp.
        let per_second = f64::from(clock.get()) * f64::from(stamps_per_cycle(clock));
        let eighth = |rate: &Baud| Word::new((per_second / f64::from(rate.get())).round() as u32);
        Self {
            eighths: Lookup::new(rates.iter().map(eighth)),
            stop_bit: word(STOP_BIT),
            ..Self::blank()
        }
    }
}

impl Logic for FrameReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            eighth,
            phase,
            in_frame,
            moment,
            is_known,
            edge_is_next,
            samples
        );
        dff_setup!(
            self,
            clock,
            edges,
            sampled_low,
            low,
            turned,
            flawed,
            at_middle,
            shifter,
            outcome
        );
        self.eighths.address.next = self.rate.val();
        self.eighth.d.next = self.eighths.data.val();
        self.sample_at.next = self.moment.q.val().into();
        self.lead.next = self.sample_at.val().stamp - self.horizon.val().stamp;
        self.is_known.d.next = self.lead.val().get_bit(22);
        self.edge_is_next.d.next = self.horizon.val().is_edge;
        self.start.next.fraction = 0.into();
        self.start.next.stamp = self.horizon.val().stamp;
        self.bit_number.next = self.samples.q.val().get_bits::<4>(3);
        self.within_bit.next = self.samples.q.val().get_bits::<3>(0);
        // An edge shows one or two samples late, so one that is just where a bit ends is at 1 or 2.
        self.is_on_time.next = (self.within_bit.val() < 4)
            || ((self.bit_number.val() >= 4)
                && ((self.within_bit.val() == 4) || (self.within_bit.val() == 7)));

        self.pass.next = false;
        self.is_idle.next = false;
        self.at_middle.d.next = false;
        match self.phase.q.val() {
            Phase::Wait => self.phase.d.next = Phase::Fetch,
            Phase::Fetch => self.phase.d.next = Phase::Compare,
            Phase::Compare => self.phase.d.next = Phase::Act,
            Phase::Act => {
                if !self.in_frame.q.val() {
                    self.is_idle.next = !self.edge_is_next.q.val();
                    self.pass.next = self.edge_is_next.q.val();
                    self.in_frame.d.next = self.edge_is_next.q.val() && !self.is_low.val();
                    self.moment.d.next = self.start.val().into();
                    self.samples.d.next = 0.into();
                    self.edges.d.next = 0.into();
                    self.sampled_low.d.next = true;
                    self.low.d.next = true;
                    self.turned.d.next = true;
                    self.flawed.d.next = false;
                    self.outcome.d.next.is_telling = false;
                } else if self.is_known.q.val() {
                    self.phase.d.next = Phase::Compare;
                    self.moment.d.next = self.moment.q.val() + self.eighth.q.val();
                    self.samples.d.next = self.samples.q.val() + 1;
                    self.at_middle.d.next = self.within_bit.val() == 4;
                    self.sampled_low.d.next = self.is_low.val();
                    if (self.is_low.val() == self.sampled_low.q.val())
                        && (self.is_low.val() != self.low.q.val())
                    {
                        self.low.d.next = self.is_low.val();
                        self.turned.d.next = true;
                        self.flawed.d.next = self.flawed.q.val()
                            || self.turned.q.val()
                            || (self.is_strict.val() && !self.is_on_time.val());
                        self.outcome.d.next.is_telling =
                            self.outcome.q.val().is_telling || self.is_low.val();
                    }
                } else if self.edge_is_next.q.val() {
                    self.pass.next = true;
                    self.edges.d.next = self.edges.q.val() + 1;
                } else {
                    self.phase.d.next = Phase::Compare;
                }
            }
        }
        if self.pass.val() {
            self.phase.d.next = Phase::Wait;
        }

        self.outcome.d.next.is_sound = false;
        self.outcome.d.next.is_glitch = false;
        // Faster traffic must not fill the log while a slow frame is waited for.
        self.outcome.d.next.is_flawed = self.in_frame.q.val() && self.edges.q.val().all();
        if self.at_middle.q.val() {
            self.turned.d.next = false;
            if self.bit_number.val() == self.stop_bit.val() {
                self.outcome.d.next.is_flawed = self.low.q.val() || self.flawed.q.val();
                self.outcome.d.next.is_sound = !self.low.q.val() && !self.flawed.q.val();
            } else if (self.bit_number.val() == 0) && !self.low.q.val() {
                self.outcome.d.next.is_glitch = self.edges.q.val() == 1;
                self.outcome.d.next.is_flawed = self.edges.q.val() != 1;
            } else {
                self.shifter.d.next = self.shifter.q.val() >> 1;
                if !self.low.q.val() {
                    self.shifter.d.next = self.shifter.d.val() | 0x80;
                }
                self.outcome.d.next.is_flawed = self.is_strict.val() && self.flawed.q.val();
            }
        }
        if self.outcome.d.val().is_sound
            || self.outcome.d.val().is_flawed
            || self.outcome.d.val().is_glitch
        {
            self.in_frame.d.next = false;
        }
        if self.restart.val() {
            self.phase.d.next = Phase::Wait;
            self.in_frame.d.next = false;
            self.at_middle.d.next = false;
            self.outcome.d.next.is_sound = false;
            self.outcome.d.next.is_flawed = false;
            self.outcome.d.next.is_glitch = false;
        }
        self.verdict.next = self.outcome.q.val();
        self.data.next = self.shifter.q.val();
    }
}
