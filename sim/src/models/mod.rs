//! What is wired to the core's outputs. Each model sees levels and times, and nothing else.
//!
//! The LCD and the flash also work without a bench, to check a driver of your own.

mod flash;
mod hd44780;
mod keypad;
mod lcd;
mod pwm;
#[cfg(test)]
mod tests;
mod tone;
mod uart;

pub use flash::{
    Disturbance, Flash, FlashFault, FlashImage, FlashPart, FlashPins, ImageTooLarge, Interference,
};
pub use hd44780::{Hd44780, LcdFault, LcdPins, LcdTarget, LcdWrite};
pub(crate) use keypad::Keypad;
pub use keypad::{Keys, UnknownKey};
pub(crate) use lcd::Lcd;
pub use pwm::Pwm;
pub(crate) use pwm::PwmMeter;
pub use tone::Tone;
pub(crate) use tone::ToneMeter;
pub(crate) use uart::{Frame, UartReceiver};

pub use crate::violation::Complaints;
