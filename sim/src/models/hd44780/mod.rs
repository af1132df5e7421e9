//! A strict HD44780, by default with the execution times of the datasheet's slowest oscillator.

mod bus;
mod controller;
mod timing;

use std::time::Duration;

use bus::{Bus, Strobe};
use controller::{Controller, NoSuchAddress};
use lcd_backpack_hdl::{Hertz, Size};
use timing::Timing;

use crate::{
    screen::Screen,
    violation::{Complaints, Rule},
};

pub use bus::LcdPins;
pub use controller::LcdTarget;

const POWER_ON: Duration = Duration::from_millis(40);
/// The function sets that initialise the controller.
const INITIALISATION_STEPS: usize = 3;
/// Runs of nibbles that bring the four-bit interface into step from any state.
const RESYNCHRONISATIONS: [u16; 2] = [0x3332, 0x8382];
/// In eight-bit mode, the unwired DB3 to DB0 read as their pull-ups.
const UNWIRED: u8 = 0x0F;

/// A mishap for the LCD.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LcdFault {
    /// One extra pulse on E, which puts the nibbles out of step.
    StrayPulse,
    /// The LCD alone loses power for a moment.
    PowerCycle,
    /// Both RAMs, the address, the shift and the modes turn to junk.
    Scramble,
    /// The LCD is taken away.
    Unplug,
    /// The LCD is put back, and powers up.
    Plug,
}

/// A byte that the LCD executed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LcdWrite {
    /// When E fell for its last nibble.
    pub at: Duration,
    /// Where it went.
    pub target: LcdTarget,
    /// The byte.
    pub byte: u8,
    /// It went to the controller of a 40x4's lower rows.
    pub is_lower: bool,
}

/// The LCD.
#[derive(Clone, Debug)]
pub struct Hd44780 {
    timing: Timing,
    bus: Bus,
    controller: Controller,
    junk: fastrand::Rng,
    powered_at: Option<Duration>,
    busy_until: Duration,
    initialisation_step: usize,
    high_nibble: Option<Strobe>,
    /// After a mishap the driver cannot know the LCD's state, so until it has resynchronised only
    /// the write cycle is checked, and a write that comes too early is lost.
    disturbed: bool,
    last_instruction_nibbles: u16,
}

impl Hd44780 {
    /// The slowest oscillator that the datasheet allows.
    pub const USUAL_OSCILLATOR: Hertz = Hertz::new(190_000);
    /// That of the slow modules for which there are tables.
    pub const SLOW_OSCILLATOR: Hertz = Hertz::new(160_000);

    /// An LCD that is powered at time 0, with junk from `seed` in its RAM.
    pub fn new(seed: u64) -> Self {
        let mut junk = fastrand::Rng::with_seed(seed);
        Self {
            timing: Timing::at(Self::USUAL_OSCILLATOR),
            bus: Bus::default(),
            controller: Controller::new(&mut junk),
            junk,
            powered_at: Some(Duration::ZERO),
            busy_until: Duration::ZERO,
            initialisation_step: 0,
            high_nibble: None,
            disturbed: false,
            last_instruction_nibbles: 0,
        }
    }

    /// The same with a controller that runs at this frequency.
    #[must_use]
    pub fn with_oscillator(self, oscillator: Hertz) -> Self {
        Self {
            timing: Timing::at(oscillator),
            ..self
        }
    }

    /// What glass of this size shows. Of a 40x4, that is the two rows that one controller has.
    pub fn screen(&self, size: Size) -> Screen {
        self.controller.screen(match size.has_two_controllers() {
            true => Size::S40x2,
            false => size,
        })
    }

    pub(crate) fn is_set_up(&self) -> bool {
        self.controller.two_lines && !self.controller.eight_bit
    }

    /// Takes the levels at a time, and returns the byte that they complete.
    pub fn observe(
        &mut self,
        at: Duration,
        pins: LcdPins,
        log: &mut Complaints,
    ) -> Option<LcdWrite> {
        let strobe = self.bus.observe(at, pins, log)?;
        match self.disturbed {
            true => self.latch(strobe, &mut Complaints::default()),
            false => self.latch(strobe, log),
        }
    }

    /// Applies a mishap.
    pub fn inject(&mut self, at: Duration, fault: LcdFault) {
        match fault {
            LcdFault::StrayPulse => {
                self.disturb();
                let LcdPins { rs, data, .. } = self.bus.pins();
                let strobe = Strobe {
                    rose: at.max(self.busy_until),
                    fell: at,
                    rs,
                    nibble: data,
                };
                self.latch(strobe, &mut Complaints::default());
            }
            LcdFault::Scramble => {
                self.controller.scramble(&mut self.junk);
                self.controller.scramble_registers(&mut self.junk);
            }
            LcdFault::PowerCycle | LcdFault::Plug | LcdFault::Unplug => {
                self.restart((fault != LcdFault::Unplug).then_some(at));
                self.initialisation_step = INITIALISATION_STEPS;
                self.disturb();
            }
        }
    }

    /// The LCD and its driver lose power together.
    pub(crate) fn power_cycle(&mut self, at: Duration) {
        self.restart(self.powered_at.and(Some(at)));
        self.bus = Bus::default();
    }

    /// The driver was reset, perhaps between the halves of a byte or within a pulse.
    pub(crate) fn driver_reset(&mut self) {
        if self.high_nibble.is_some() || self.bus.pins().e {
            self.disturb();
        }
        if self.initialisation_step < INITIALISATION_STEPS {
            self.initialisation_step = 0;
        }
    }

    fn restart(&mut self, powered_at: Option<Duration>) {
        *self = Self {
            timing: self.timing,
            bus: self.bus.clone(),
            powered_at,
            ..Self::new(self.junk.u64(..))
        };
    }

    fn disturb(&mut self) {
        self.disturbed = true;
        self.last_instruction_nibbles = 0;
    }

    fn latch(&mut self, strobe: Strobe, log: &mut Complaints) -> Option<LcdWrite> {
        let at = strobe.fell;
        let powered_for = strobe.rose.saturating_sub(self.powered_at?);
        if powered_for < POWER_ON {
            let detail = format!("the LCD was written {powered_for:?} after power-up");
            log.report(
                at,
                Rule::LcdPowerOn,
                format!("{detail}; it needs {POWER_ON:?}"),
            );
            return None;
        }
        if strobe.rose < self.busy_until {
            let early = self.busy_until - strobe.rose;
            let detail = format!("the LCD was written while busy for another {early:?}");
            log.report(at, Rule::LcdBusy, detail);
            if self.disturbed {
                return None;
            }
        }
        self.last_instruction_nibbles = match strobe.rs {
            true => 0,
            false => self.last_instruction_nibbles << 4 | u16::from(strobe.nibble),
        };
        let byte = self.assemble(strobe, log)?;
        let (target, time) = match strobe.rs {
            true => (self.controller.data(byte), self.timing.data),
            false => (LcdTarget::Instruction, self.instruction(at, byte, log)),
        };
        let wait = self.initialise(at, !strobe.rs && byte >> 4 == 3, log);
        self.busy_until = at + wait.unwrap_or(time);
        self.disturbed &= self.controller.eight_bit
            || !RESYNCHRONISATIONS.contains(&self.last_instruction_nibbles);
        Some(LcdWrite {
            at,
            target,
            byte,
            is_lower: false,
        })
    }

    fn assemble(&mut self, strobe: Strobe, log: &mut Complaints) -> Option<u8> {
        if self.controller.eight_bit {
            return Some(strobe.nibble << 4 | UNWIRED);
        }
        let Some(high) = self.high_nibble.take() else {
            self.high_nibble = Some(strobe);
            return None;
        };
        if high.rs != strobe.rs {
            let detail = "the LCD's RS differed between the halves of a byte";
            log.report(strobe.fell, Rule::LcdNibblePair, detail);
        }
        Some(high.nibble << 4 | strobe.nibble)
    }

    fn instruction(&mut self, at: Duration, code: u8, log: &mut Complaints) -> Duration {
        if let Err(NoSuchAddress(address)) = self.controller.instruction(code) {
            let detail = format!("the LCD has no address {address:#04X}");
            log.report(at, Rule::LcdAddress, detail);
        }
        match code {
            0x01..=0x03 => self.timing.clear_or_home,
            _ => self.timing.instruction,
        }
    }

    /// Follows the initialisation by instruction, and returns the wait that its step needs.
    fn initialise(
        &mut self,
        at: Duration,
        in_order: bool,
        log: &mut Complaints,
    ) -> Option<Duration> {
        let wait = *self.timing.initialisation.get(self.initialisation_step)?;
        if in_order {
            self.initialisation_step += 1;
            return Some(wait);
        }
        let detail = "the LCD was used before three function sets had initialised it";
        log.report(at, Rule::LcdInitialisation, detail);
        self.initialisation_step = INITIALISATION_STEPS;
        None
    }
}
