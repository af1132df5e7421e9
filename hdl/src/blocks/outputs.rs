//! The HD44780 sequencer, the PWM and the tone generator, each with a timebase of its own.

use std::num::NonZeroU8;

use crate::{
    config::{ConfigError, checked_clock},
    display::{LcdSpeed, Sequencer},
    kit::*,
    peripherals::{Modulator, Tone},
    timebase::{TickRate, Timebase},
    vocabulary::Hertz,
};

/// Clear and home, which are the instructions up to this one, take forty times as long as the rest.
const LAST_SLOW_INSTRUCTION: u64 = 0x03;

fn timebase(clock: Hertz) -> Result<Timebase, ConfigError> {
    checked_clock(clock, Hertz::MIN_CLOCK, "this block".into()).map(Timebase::new)
}

/// Writes to an HD44780 in 4-bit mode, at the pace of a slow controller.
///
/// It waits for 100 ms after reset, then leaves the LCD in two-line mode, cleared and switched off.
#[apply(block!)]
pub struct Hd44780 {
    /// Runs at the frequency given to `new`.
    pub clock: Port<In, Clock>,
    /// Synchronous, active high.
    pub reset: Port<In, Bit>,
    /// An instruction, a character or a glyph row.
    pub data: Port<In, Bits<8>>,
    /// `data` is not an instruction.
    pub is_data: Port<In, Bit>,
    /// `data` is offered.
    pub valid: Port<In, Bit>,
    /// An offered byte is taken at the next clock edge.
    pub ready: Port<Out, Bit>,
    /// The LCD's register select.
    pub lcd_rs: Port<Out, Bit>,
    /// The LCD's enable.
    pub lcd_e: Port<Out, Bit>,
    /// The LCD's DB7 to DB4.
    pub lcd_data: Port<Out, Bits<4>>,
    timebase: Timebase,
    sequencer: Sequencer,
    last_slow: Constant<Bits<8>>,
}

impl Hd44780 {
    /// A sequencer whose waits are counted in cycles of `clock`.
    ///
    /// # Errors
    ///
    /// When the clock is out of range.
    pub fn new(clock: Hertz) -> Result<Self, ConfigError> {
        Ok(Self {
            timebase: timebase(clock)?,
            sequencer: Sequencer::new(TickRate::at(clock), LcdSpeed::Usual),
            last_slow: Constant::new(LAST_SLOW_INSTRUCTION.into()),
            ..Self::blank()
        })
    }
}

impl Logic for Hd44780 {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, timebase, sequencer);
        self.timebase.reset.next = self.reset.val();
        self.sequencer.reset.next = self.reset.val();
        self.sequencer.time.next = self.timebase.time.val();
        self.sequencer.request.next.data = self.data.val().into();
        self.sequencer.request.next.is_data = self.is_data.val();
        self.sequencer.slow.next = !self.is_data.val() && (self.data.val() <= self.last_slow.val());
        self.sequencer.request.next.resynchronise = false;
        self.sequencer.request.next.lower = false;
        self.sequencer.request.next.valid = self.valid.val();
        self.ready.next = self.sequencer.ready.val();
        self.lcd_rs.next = self.sequencer.rs.val();
        self.lcd_e.next = self.sequencer.e.val();
        self.lcd_data.next = self.sequencer.nibble.val().into();
    }
}

/// Pulse-width modulation that reaches 0 % and 100 %. A step lasts 0.5 µs, or one cycle at least.
#[apply(block!)]
pub struct Pwm {
    /// Runs at the frequency given to `new`.
    pub clock: Port<In, Clock>,
    /// Synchronous, active high.
    pub reset: Port<In, Bit>,
    /// The steps of each period for which `out` is high.
    pub level: Port<In, Bits<8>>,
    /// The modulated output.
    pub out: Port<Out, Bit>,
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
        Ok(Self {
            timebase: timebase(clock)?,
            steps: word(steps.get()),
            ..Self::blank()
        })
    }
}

impl Logic for Pwm {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, timebase, modulator);
        self.timebase.reset.next = self.reset.val();
        self.modulator.reset.next = self.reset.val();
        self.modulator.tick.next = self.timebase.time.val().tick;
        self.modulator.steps.next = self.steps.val();
        self.modulator.level.next = self.level.val().into();
        self.out.next = self.modulator.out.val();
    }
}

/// Plays notes of the equal-tempered scale on a piezo. The last 3 ms of each are silent.
#[apply(block!)]
pub struct ToneGenerator {
    /// Runs at the frequency given to `new`.
    pub clock: Port<In, Clock>,
    /// Synchronous, active high.
    pub reset: Port<In, Bit>,
    /// Semitones above A, 0 to 11. Anything higher is a rest.
    pub pitch: Port<In, Bits<4>>,
    /// Octaves above 220 Hz, 0 to 4.
    pub octave: Port<In, Bits<3>>,
    /// The note lasts 2^`length` / 32 seconds, for 0 to 6.
    pub length: Port<In, Bits<3>>,
    /// A note is offered.
    pub valid: Port<In, Bit>,
    /// High for one cycle as the note falls silent.
    pub ready: Port<Out, Bit>,
    /// A square wave that rests low.
    pub out: Port<Out, Bit>,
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
        Ok(Self {
            timebase: timebase(clock)?,
            tone: Tone::new(TickRate::at(clock)),
            ..Self::blank()
        })
    }
}

impl Logic for ToneGenerator {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, timebase, tone);
        self.timebase.reset.next = self.reset.val();
        self.tone.reset.next = self.reset.val();
        self.tone.time.next = self.timebase.time.val();
        self.tone.note.next.pitch = self.pitch.val().into();
        self.tone.note.next.scale = self.octave.val().into();
        self.tone.note.next.length = self.length.val().into();
        self.tone.valid.next = self.valid.val();
        self.ready.next = self.tone.ready.val();
        self.out.next = self.tone.out.val();
    }
}
