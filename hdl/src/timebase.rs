//! The prescalers that every slow block shares.

use std::time::Duration;

use crate::{Hertz, kit::*};

/// The shortest time between two `tick`s.
const TICK: Duration = Duration::from_nanos(500);
/// The time between two `step`s.
pub(crate) const STEP: Duration = Duration::from_micros(3125);

/// How often a [`Timebase`] ticks: at most 2 MHz, and every cycle at a slower clock.
#[derive(Clone, Copy)]
pub(crate) struct TickRate {
    clock: Hertz,
    cycles: u32,
}

impl TickRate {
    pub fn at(clock: Hertz) -> Self {
        Self {
            clock,
            cycles: clock.cycles_in(TICK),
        }
    }

    pub fn per_second(self) -> f64 {
        f64::from(self.clock.get()) / f64::from(self.cycles)
    }

    /// The fewest whole ticks that last at least `time`.
    pub fn ticks_in(self, time: Duration) -> u32 {
        self.clock.cycles_in(time).div_ceil(self.cycles)
    }
}

/// Three one-cycle strobes, counted from reset.
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct Timebase {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// See [`TickRate`].
    pub tick: Signal<Out, Bit>,
    /// Every [`STEP`].
    pub step: Signal<Out, Bit>,
    /// Every 32 steps, which is 100 ms.
    pub beat: Signal<Out, Bit>,
    /// Steps since the last beat.
    pub phase: Signal<Out, Word<5>>,
    cycles: DFF<Word<7>>,
    ticks: DFF<Word<13>>,
    steps: DFF<Word<5>>,
    ticked: DFF<Bit>,
    stepped: DFF<Bit>,
    beaten: DFF<Bit>,
    last_cycle: Constant<Word<7>>,
    cycle_mask: Constant<Word<7>>,
    last_tick: Constant<Word<13>>,
    tick_mask: Constant<Word<13>>,
}

impl Timebase {
    pub fn new(clock: Hertz) -> Self {
        let rate = TickRate::at(clock);
        let (last_cycle, last_tick) = (rate.cycles - 1, rate.ticks_in(STEP) - 1);
        assemble!(Self {
            last_cycle: word(last_cycle),
            cycle_mask: mask_for(last_cycle),
            last_tick: word(last_tick),
            tick_mask: mask_for(last_tick);
            clock, reset, tick, step, beat, phase, cycles, ticks, steps, ticked, stepped, beaten
        })
    }
}

impl Logic for Timebase {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, cycles, ticks, steps, ticked, stepped, beaten);
        // A counter that starts at 0 first has all of a number's ones when it equals that number.
        self.cycles.d.next = (self.cycles.q.val() + 1) & self.cycle_mask.val();
        self.ticked.d.next = false;
        if (self.cycles.q.val() & self.last_cycle.val()) == self.last_cycle.val() {
            self.cycles.d.next = 0.into();
            self.ticked.d.next = true;
        }
        self.stepped.d.next = false;
        if self.ticked.q.val() {
            self.ticks.d.next = (self.ticks.q.val() + 1) & self.tick_mask.val();
            if (self.ticks.q.val() & self.last_tick.val()) == self.last_tick.val() {
                self.ticks.d.next = 0.into();
                self.stepped.d.next = true;
            }
        }
        if self.stepped.q.val() {
            self.steps.d.next = self.steps.q.val() + 1;
        }
        self.beaten.d.next = self.stepped.q.val() && self.steps.q.val().all();
        if self.reset.val() {
            self.cycles.d.next = 0.into();
            self.ticks.d.next = 0.into();
            self.steps.d.next = 0.into();
            self.ticked.d.next = false;
            self.stepped.d.next = false;
            self.beaten.d.next = false;
        }
        self.tick.next = self.ticked.q.val();
        self.step.next = self.stepped.q.val();
        self.beat.next = self.beaten.q.val();
        self.phase.next = self.steps.q.val();
    }
}
