//! Blocks of the core that are useful alone.
//!
//! Each needs its synchronous `reset` high for one cycle after power-up. Pins from outside the
//! chip are synchronised and filtered inside. Where a block has `valid` and `ready`, hold `valid`
//! and the data until a clock edge finds `ready` high.

mod buses;
mod outputs;

pub use buses::{I2cTarget, SpiTarget, Uart};
pub use outputs::{Hd44780, Pwm, ToneGenerator};
