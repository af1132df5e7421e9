//! The HD44780 sequencer, the PWM and the tone generator, each with a timebase of its own.

use std::num::NonZeroU8;

use crate::{
    ConfigError, Hertz,
    config::checked_clock,
    display::Sequencer,
    kit::*,
    pwm::Modulator,
    timebase::{TickRate, Timebase},
    tone::Tone,
};

fn timebase(clock: Hertz) -> Result<Timebase, ConfigError> {
    checked_clock(clock, Hertz::MIN_CLOCK, "this block".into()).map(Timebase::new)
}

/// Writes to an HD44780 in 4-bit mode, at the pace of the slowest controller.
///
/// It waits for 100 ms after reset, then leaves the LCD in two-line mode, cleared and switched off.
#[macro_rules_derive(EagerBlock!)]
pub struct Hd44780 {
    /// Runs at the frequency given to `new`.
    pub clock: Signal<In, Clock>,
    /// Synchronous, active high.
    pub reset: Signal<In, Bit>,
    /// An instruction, a character or a glyph row.
    pub data: Signal<In, Bits<8>>,
    /// `data` is not an instruction.
    pub is_data: Signal<In, Bit>,
    /// `data` is offered.
    pub valid: Signal<In, Bit>,
    /// An offered byte is taken at the next clock edge.
    pub ready: Signal<Out, Bit>,
    /// The LCD's register select.
    pub lcd_rs: Signal<Out, Bit>,
    /// The LCD's enable.
    pub lcd_e: Signal<Out, Bit>,
    /// The LCD's DB7 to DB4.
    pub lcd_data: Signal<Out, Bits<4>>,
    timebase: Timebase,
    sequencer: Sequencer,
}

impl Hd44780 {
    /// A sequencer whose waits are counted in cycles of `clock`.
    ///
    /// # Errors
    ///
    /// When the clock is out of range.
    pub fn new(clock: Hertz) -> Result<Self, ConfigError> {
        Ok(assemble!(Self {
            timebase: timebase(clock)?,
            sequencer: Sequencer::new(TickRate::at(clock));
            clock, reset, data, is_data, valid, ready, lcd_rs, lcd_e, lcd_data
        }))
    }
}

impl Logic for Hd44780 {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, timebase, sequencer);
        self.timebase.reset.next = self.reset.val();
        self.sequencer.reset.next = self.reset.val();
        self.sequencer.tick.next = self.timebase.tick.val();
        self.sequencer.beat.next = self.timebase.beat.val();
        self.sequencer.data.next = self.data.val().into();
        self.sequencer.is_data.next = self.is_data.val();
        self.sequencer.slow.next = !self.is_data.val() && (self.data.val() < 4);
        self.sequencer.resynchronise.next = false;
        self.sequencer.valid.next = self.valid.val();
        self.ready.next = self.sequencer.ready.val();
        self.lcd_rs.next = self.sequencer.rs.val();
        self.lcd_e.next = self.sequencer.e.val();
        self.lcd_data.next = self.sequencer.nibble.val().into();
    }
}

/// Pulse-width modulation that reaches 0 % and 100 %. A step lasts 0.5 µs, or one cycle at least.
#[macro_rules_derive(EagerBlock!)]
pub struct Pwm {
    /// Runs at the frequency given to `new`.
    pub clock: Signal<In, Clock>,
    /// Synchronous, active high.
    pub reset: Signal<In, Bit>,
    /// The steps of each period for which `out` is high.
    pub level: Signal<In, Bits<8>>,
    /// The modulated output.
    pub out: Signal<Out, Bit>,
    timebase: Timebase,
    modulator: Modulator<8>,
    steps: Constant<Word<8>>,
}

impl Pwm {
    /// A modulator whose period is `steps` steps.
    ///
    /// # Errors
    ///
    /// When the clock is out of range.
    pub fn new(clock: Hertz, steps: NonZeroU8) -> Result<Self, ConfigError> {
        Ok(assemble!(Self {
            timebase: timebase(clock)?,
            steps: word(steps.get());
            clock, reset, level, out, modulator
        }))
    }
}

impl Logic for Pwm {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, timebase, modulator);
        self.timebase.reset.next = self.reset.val();
        self.modulator.reset.next = self.reset.val();
        self.modulator.tick.next = self.timebase.tick.val();
        self.modulator.steps.next = self.steps.val();
        self.modulator.level.next = self.level.val().into();
        self.out.next = self.modulator.out.val();
    }
}

/// Plays notes of the equal-tempered scale on a piezo. The last 3 ms of each are silent.
#[macro_rules_derive(EagerBlock!)]
pub struct ToneGenerator {
    /// Runs at the frequency given to `new`.
    pub clock: Signal<In, Clock>,
    /// Synchronous, active high.
    pub reset: Signal<In, Bit>,
    /// Semitones above A, 0 to 11. Anything higher is a rest.
    pub pitch: Signal<In, Bits<4>>,
    /// Octaves above 220 Hz, 0 to 4.
    pub octave: Signal<In, Bits<3>>,
    /// The note lasts 2^`length` / 32 seconds, for 0 to 6.
    pub length: Signal<In, Bits<3>>,
    /// A note is offered.
    pub valid: Signal<In, Bit>,
    /// High for one cycle as the note falls silent.
    pub ready: Signal<Out, Bit>,
    /// A square wave that rests low.
    pub out: Signal<Out, Bit>,
    timebase: Timebase,
    tone: Tone,
}

impl ToneGenerator {
    /// A generator whose pitches are derived from `clock`.
    ///
    /// # Errors
    ///
    /// When the clock is out of range.
    pub fn new(clock: Hertz) -> Result<Self, ConfigError> {
        Ok(assemble!(Self {
            timebase: timebase(clock)?,
            tone: Tone::new(TickRate::at(clock));
            clock, reset, pitch, octave, length, valid, ready, out
        }))
    }
}

impl Logic for ToneGenerator {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, timebase, tone);
        self.timebase.reset.next = self.reset.val();
        self.tone.reset.next = self.reset.val();
        self.tone.tick.next = self.timebase.tick.val();
        self.tone.step.next = self.timebase.step.val();
        self.tone.note.next.pitch = self.pitch.val().into();
        self.tone.note.next.scale = self.octave.val().into();
        self.tone.note.next.length = self.length.val().into();
        self.tone.valid.next = self.valid.val();
        self.ready.next = self.tone.ready.val();
        self.out.next = self.tone.out.val();
    }
}
