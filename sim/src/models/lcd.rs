//! The LCD on a bench: one controller, or the two of a 40x4, which share all pins but E.

use std::time::Duration;

use lcd_backpack_hdl::{Hertz, Size};

use super::{Hd44780, LcdFault, LcdPins, LcdWrite};
use crate::{pins::Outputs, screen::Screen, violation::Complaints};

pub(crate) struct Lcd {
    upper: Hd44780,
    lower: Option<Hd44780>,
}

impl Lcd {
    pub fn new(size: Size, seed: u64, oscillator: Hertz) -> Self {
        let controller = |seed| Hd44780::new(seed).with_oscillator(oscillator);
        Self {
            upper: controller(seed),
            lower: size.has_two_controllers().then(|| controller(!seed)),
        }
    }

    /// What each controller sees of the core's outputs.
    pub fn pins(outputs: &Outputs) -> [LcdPins; 2] {
        [outputs.lcd_e, outputs.lcd_e2].map(|e| LcdPins {
            rs: outputs.lcd_rs,
            e,
            data: outputs.lcd_data,
        })
    }

    pub fn controllers(&mut self) -> impl Iterator<Item = &mut Hd44780> {
        std::iter::once(&mut self.upper).chain(&mut self.lower)
    }

    /// Returns the bytes that these levels complete.
    pub fn observe(
        &mut self,
        at: Duration,
        [upper, lower]: [LcdPins; 2],
        log: &mut Complaints,
    ) -> impl Iterator<Item = LcdWrite> + use<> {
        let lower = self
            .lower
            .as_mut()
            .and_then(|it| it.observe(at, lower, log));
        let lower = lower.map(|write| LcdWrite {
            is_lower: true,
            ..write
        });
        self.upper.observe(at, upper, log).into_iter().chain(lower)
    }

    pub fn inject(&mut self, at: Duration, fault: LcdFault) {
        self.controllers().for_each(|it| it.inject(at, fault));
    }

    pub fn is_set_up(&self) -> bool {
        self.upper.is_set_up() && self.lower.as_ref().is_none_or(Hd44780::is_set_up)
    }

    pub fn screen(&self, size: Size) -> Screen {
        let upper = self.upper.screen(size);
        match &self.lower {
            Some(lower) => upper.above(lower.screen(size)),
            None => upper,
        }
    }
}
