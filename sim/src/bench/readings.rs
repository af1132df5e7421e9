//! What the models saw.

use super::Bench;
use crate::{
    models::{Flash, LcdWrite, Pwm, Tone},
    picture::Picture,
    screen::Screen,
    straps::Module,
    violation::Violation,
};

/// The `status` port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Status {
    /// The settings are loaded.
    pub ready: bool,
    /// A byte came lately.
    pub received: bool,
    /// A line error or an overflow was seen.
    pub error: bool,
    /// The flash does not work.
    pub flash_fault: bool,
}

impl Bench {
    /// What the LCD shows at this instant; [`Self::settle`] first for a finished picture.
    pub fn screen(&self) -> Screen {
        let Module {
            size, rom, font, ..
        } = self.module;
        self.lcd.screen(size).with_alphabet(rom, font)
    }

    /// The module as it looks at this instant.
    pub fn picture(&self) -> Picture {
        let picture =
            Picture::new(self.screen(), self.backlight().duty).with_contrast(self.contrast().duty);
        match self.colour() {
            Some(pins) => picture.with_colour(pins.map(|pin| pin.duty)),
            None => picture,
        }
    }

    /// The `backlight` pin.
    pub fn backlight(&self) -> Pwm {
        self.backlights[0].read(self.now)
    }

    /// The red, green and blue backlight pins, if the core has three.
    pub fn colour(&self) -> Option<[Pwm; 3]> {
        (self.config.rgb()).then(|| self.backlights.each_ref().map(|pin| pin.read(self.now)))
    }

    /// The `contrast` pin.
    pub fn contrast(&self) -> Pwm {
        self.contrast.read(self.now)
    }

    /// The `status` port.
    pub fn status(&self) -> Status {
        let bit = |n: u8| self.outputs.status >> n & 1 == 1;
        Status {
            ready: bit(0),
            received: bit(1),
            error: bit(2),
            flash_fault: bit(3),
        }
    }

    /// What was answered on the UART and the stream since the last call.
    pub fn take_replies(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.replies)
    }

    /// The shortest gap so far between two bytes of UART replies, in bits.
    pub fn reply_stop_bits(&self) -> Option<f64> {
        self.receiver.shortest_stop()
    }

    /// The notes that have ended since the last call.
    pub fn take_tones(&mut self) -> Vec<Tone> {
        self.tones.take(self.now)
    }

    /// The note that is sounding, as far as it has come.
    pub fn tone_playing(&self) -> Option<Tone> {
        self.tones.playing(self.now)
    }

    /// Forgets the bytes that the LCD has executed, and keeps those that it executes from now on.
    pub fn record_lcd_writes(&mut self) {
        self.lcd_writes = Some(Vec::new());
    }

    /// The bytes that the LCD has executed since [`Self::record_lcd_writes`], with their times.
    pub fn lcd_writes(&self) -> &[LcdWrite] {
        self.lcd_writes.as_deref().unwrap_or_default()
    }

    /// The flash chip.
    pub fn flash(&self) -> &Flash {
        &self.flash
    }

    /// The flash chip, to damage or mend.
    pub fn flash_mut(&mut self) -> &mut Flash {
        &mut self.flash
    }

    /// The first hundred complaints of the models.
    pub fn violations(&self) -> &[Violation] {
        self.complaints.all()
    }

    /// The same, which are then forgotten.
    pub fn take_violations(&mut self) -> Vec<Violation> {
        self.complaints.take()
    }
}
