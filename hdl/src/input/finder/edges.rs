//! The log of the line's edges, from which frames can be read again and again.

use std::time::Duration;

use crate::{kit::*, timebase::steps_in, vocabulary::Hertz};

/// A time, which wraps round. See [`stamps_per_cycle`].
pub(super) type Stamp = Word<23>;

/// A line that has been still for this long, or up to a step longer, has no frame on it.
const PAUSE: Duration = Duration::from_millis(9);
/// A stamp goes round in no less than this, which is twice the longest time between two edges.
const LAP: Duration = Duration::from_millis(26);

/// A power of two, so that a slow clock leaves a stamp's low bits 0.
pub(super) fn stamps_per_cycle(clock: Hertz) -> u32 {
    1 << ((1 << Stamp::BITS) / clock.cycles_in(LAP)).ilog2()
}

/// How far the line's level is known: up to the next edge, or else up to now.
#[apply(record!)]
pub(super) struct Horizon {
    pub stamp: Stamp,
    pub is_edge: Bit,
}

/// Keeps the times of up to 255 edges. Its clock stops in a pause, so all pauses look alike.
///
/// The reader's place is the *head*, and the *mark* is where the reader may want to start again.
#[apply(block!)]
pub(super) struct EdgeLog {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    /// Asynchronous.
    pub rx: Signal<In, Bit>,
    /// A strobe: the head passes the next edge.
    pub pass: Signal<In, Bit>,
    /// A strobe: the head goes back to the mark.
    pub rewind: Signal<In, Bit>,
    /// A strobe: the mark comes up to the head, and the edges behind it are forgotten.
    pub forget: Signal<In, Bit>,
    /// The level at the head.
    pub is_low: Signal<Out, Bit>,
    /// Follows the head by two cycles.
    pub horizon: Signal<Out, Horizon>,
    pub is_paused: Signal<Out, Bit>,
    /// A strobe: it was full, and has forgotten everything.
    pub overflowed: Signal<Out, Bit>,
    stamps: Ram<Stamp, 8>,
    stillness: Counter<3>,
    metastable: DFF<Bit>,
    synchronised: DFF<Bit>,
    running: DFF<Bit>,
    now: DFF<Stamp>,
    /// The line starts high, so falling edges have the even places.
    tail: DFF<Word<8>>,
    head: DFF<Word<8>>,
    mark: DFF<Word<8>>,
    /// The memory is giving the edge at the head.
    fetched: DFF<Bit>,
    ahead: DFF<Horizon>,
    full: DFF<Bit>,
    turns: Signal<Local, Bit>,
    next_tail: Signal<Local, Word<8>>,
    per_cycle: Constant<Stamp>,
    used_bits: Constant<Stamp>,
}

impl EdgeLog {
    pub fn new(clock: Hertz) -> Self {
        let per_cycle = stamps_per_cycle(clock);
        Self {
            stillness: Counter::new(steps_in(PAUSE) + 1),
            per_cycle: word(per_cycle),
            used_bits: word(!(per_cycle - 1)),
            ..Self::blank()
        }
    }
}

impl Logic for EdgeLog {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            metastable,
            synchronised,
            running,
            now,
            tail,
            head,
            mark
        );
        dff_setup!(self, clock, fetched, ahead, full);
        clock!(self, clock, stillness);
        self.metastable.d.next = !self.rx.val();
        self.synchronised.d.next = self.metastable.q.val();
        self.turns.next = self.synchronised.q.val() != self.tail.q.val().get_bit(0);
        self.stillness.restart.next = self.turns.val();
        self.stillness.enable.next = self.step.val() && self.running.q.val();
        if self.step.val() && self.stillness.at_last.val() {
            self.running.d.next = false;
        }
        if self.running.q.val() {
            self.now.d.next = (self.now.q.val() + self.per_cycle.val()) & self.used_bits.val();
        }

        self.next_tail.next = self.tail.q.val() + 1;
        if self.turns.val() {
            self.tail.d.next = self.next_tail.val();
            self.running.d.next = true;
        }
        self.full.d.next = self.turns.val() && (self.next_tail.val() == self.mark.q.val());
        if self.pass.val() {
            self.head.d.next = self.head.q.val() + 1;
        }
        if self.rewind.val() {
            self.head.d.next = self.mark.q.val();
        }
        if self.forget.val() {
            self.mark.d.next = self.head.q.val();
        }

        self.fetched.d.next = self.head.q.val() != self.tail.q.val();
        self.ahead.d.next.is_edge = self.fetched.q.val();
        if self.fetched.q.val() {
            self.ahead.d.next.stamp = self.stamps.read_data.val() & self.used_bits.val();
        } else if !self.fetched.d.val() {
            self.ahead.d.next.stamp = self.now.q.val();
        }
        if self.reset.val() || self.full.q.val() {
            self.tail.d.next = 0.into();
            self.head.d.next = 0.into();
            self.mark.d.next = 0.into();
            self.full.d.next = false;
        }

        self.stamps.write_clock.next = self.clock.val();
        self.stamps.write_address.next = self.tail.q.val();
        self.stamps.write_data.next = self.now.q.val();
        self.stamps.write_enable.next = self.turns.val();
        self.stamps.read_clock.next = self.clock.val();
        self.stamps.read_address.next = self.head.q.val();
        self.is_low.next = self.head.q.val().get_bit(0);
        self.horizon.next = self.ahead.q.val();
        self.is_paused.next = !self.running.q.val();
        self.overflowed.next = self.full.q.val();
    }
}
