//! Simulated time: the engine runs until an output moves, and then the models look.

use std::time::Duration;

use super::Bench;
use crate::{
    models::{FlashPins, Lcd},
    pins::{Inputs, Outputs},
    violation::Rule,
};

const NANOS_PER_SECOND: u64 = 1_000_000_000;
/// Keeps probes informed while no pin moves.
const LONGEST_RUN: u64 = 1 << 16;

/// Something that watches a bench's pins, such as a recorder.
pub trait Probe: Send {
    /// Is called whenever a pin may have moved, with times that never go back.
    fn observe(&mut self, at: Duration, inputs: &Inputs, outputs: &Outputs);
}

impl<F: FnMut(Duration, &Inputs, &Outputs) + Send> Probe for F {
    fn observe(&mut self, at: Duration, inputs: &Inputs, outputs: &Outputs) {
        self(at, inputs, outputs);
    }
}

impl Bench {
    /// The simulated time since the first power-up.
    pub fn now(&self) -> Duration {
        self.now
    }

    /// The clock cycles since the first power-up.
    pub fn cycles(&self) -> u64 {
        self.cycle
    }

    /// Lets time pass.
    pub fn wait(&mut self, time: Duration) {
        self.run_until(self.now + time);
    }

    /// Runs this many clock cycles.
    pub fn wait_cycles(&mut self, cycles: u64) {
        self.run_until(self.time_of(self.cycle + cycles));
    }

    /// Runs until `done`, which is asked whenever an output moves, but no longer than `limit`.
    ///
    /// Returns whether it came true. [`Self::now`] is then the time of that clock edge.
    #[must_use]
    pub fn wait_for(&mut self, limit: Duration, mut done: impl FnMut(&Self) -> bool) -> bool {
        let deadline = self.now + limit;
        while !done(self) {
            if self.now >= deadline {
                return false;
            }
            self.step(deadline);
        }
        true
    }

    /// The levels that the host drives, for waveforms of your own.
    ///
    /// The core can still pull `i2c_sda` low, and the models own `keypad_column` and `flash_miso`.
    pub fn inputs_mut(&mut self) -> &mut Inputs {
        &mut self.driven
    }

    /// Tells of a byte that your own waveform has sent, from `began` until now.
    ///
    /// [`Self::settle`] and [`Self::idle`] then allow for the work that it causes.
    pub fn note_byte(&mut self, began: Duration, byte: u8) {
        self.sent(began, byte);
    }

    /// The levels on the core's inputs.
    pub fn inputs(&self) -> Inputs {
        let mut inputs = self.driven;
        inputs.i2c_sda &= !self.outputs.i2c_sda_low;
        inputs.keypad_column = self.keypad.columns(self.now);
        inputs.flash_miso = self.flash.miso();
        inputs
    }

    /// The levels on the core's outputs.
    pub fn outputs(&self) -> Outputs {
        self.outputs
    }

    /// Lets a probe watch the pins from now on.
    pub fn attach(&mut self, probe: impl Probe + 'static) {
        self.probes.push(Box::new(probe));
        self.tell_probes(&self.inputs());
    }

    pub(crate) fn run_until(&mut self, deadline: Duration) {
        while self.now < deadline {
            self.step(deadline);
        }
    }

    /// The time of a rising clock edge, rounded up.
    pub(super) fn time_of(&self, cycle: u64) -> Duration {
        let hz = u64::from(self.config.clock().get());
        let nanos = (cycle % hz * NANOS_PER_SECOND).div_ceil(hz);
        Duration::new(cycle / hz, nanos as u32)
    }

    pub(super) fn cycles_by(&self, time: Duration) -> u64 {
        let hz = u64::from(self.config.clock().get());
        time.as_secs() * hz + u64::from(time.subsec_nanos()) * hz / NANOS_PER_SECOND
    }

    /// Runs towards `deadline`, but not past a change of any pin.
    pub(super) fn step(&mut self, deadline: Duration) {
        let (inputs, before) = (self.inputs(), self.outputs);
        self.tell_probes(&inputs);
        let until = (self.keypad.next_change(self.now)).map_or(deadline, |at| at.min(deadline));
        let due = self.cycles_by(until) - self.cycle;
        let taking_reply = before.out_valid && inputs.out_ready;
        let mut ran = 0;
        if due > 0 {
            let most = if taking_reply { 1 } else { LONGEST_RUN };
            (ran, self.outputs) = self.engine.run(&inputs, due.min(most));
            self.cycle += ran;
        }
        let moved = self.outputs != before;
        self.now = match moved || ran < due {
            true => self.time_of(self.cycle),
            false => until,
        };
        if taking_reply && ran > 0 {
            self.replies.push(before.out_data);
            self.activity.lcd = self.now;
        }
        self.read_uart();
        self.flash.advance(self.now);
        if moved {
            self.observe(&inputs, &before);
        }
        if !self.probes.is_empty() {
            self.tell_probes(&self.inputs());
        }
    }

    pub(super) fn tell_probes(&mut self, inputs: &Inputs) {
        for probe in &mut self.probes {
            probe.observe(self.now, inputs, &self.outputs);
        }
    }

    pub(super) fn observe_backlights(&mut self) {
        let pins = self.outputs;
        let levels = [pins.backlight, pins.backlight_green, pins.backlight_blue];
        for (meter, level) in self.backlights.iter_mut().zip(levels) {
            meter.observe(self.now, level);
        }
    }

    fn observe(&mut self, inputs: &Inputs, before: &Outputs) {
        let (at, pins) = (self.now, self.outputs);
        self.observe_backlights();
        self.contrast.observe(at, pins.contrast);
        if Lcd::pins(&pins) != Lcd::pins(before) {
            let writes = self.lcd.observe(at, Lcd::pins(&pins), &mut self.complaints);
            if let Some(log) = &mut self.lcd_writes {
                log.extend(writes);
            }
            self.activity.lcd = at;
            self.activity.lcd_started |= pins.lcd_e;
        }
        if flash_pins(&pins) != flash_pins(before) {
            self.flash
                .observe(at, flash_pins(&pins), &mut self.complaints);
            self.activity.flash = at;
        }
        if pins.tone != before.tone {
            self.tones.observe(at, pins.tone);
            self.activity.tone = at;
        }
        if pins.keypad_row_low != before.keypad_row_low {
            self.keypad.observe(at, pins.keypad_row_low);
        }
        if pins.i2c_sda_low != before.i2c_sda_low {
            self.check_sda_change();
        }
        if (pins.status ^ before.status) & 1 == 1 {
            self.activity.became_ready(at);
        }
        let offer = |pins: &Outputs| pins.out_valid.then_some(pins.out_data);
        if before.out_valid && !inputs.out_ready && offer(&pins) != offer(before) {
            let detail = "a byte on `out_data` changed before it was taken";
            self.complaints.report(at, Rule::StreamHandshake, detail);
        }
    }
}

fn flash_pins(pins: &Outputs) -> FlashPins {
    FlashPins {
        selected: !pins.flash_cs_n,
        sck: pins.flash_sck,
        mosi: pins.flash_mosi,
    }
}

/// The times of a host's edges, counted from one start so that rounding does not add up.
pub(super) struct Pace {
    start: Duration,
    per_second: f64,
    bits: f64,
}

impl Pace {
    pub fn new(bench: &Bench, per_second: f64) -> Self {
        Self {
            start: bench.now,
            per_second: per_second.max(1.0),
            bits: 0.0,
        }
    }

    /// Runs the bench for this many bit times.
    pub fn hold(&mut self, bench: &mut Bench, bits: f64) {
        self.bits += bits;
        bench.run_until(self.start + Duration::from_secs_f64(self.bits / self.per_second));
    }
}
