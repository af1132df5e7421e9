//! Synthesizable serial character-LCD controller, in rust-hdl.

mod config;
mod dialects;
mod top;

pub use config::{
    Baud, Bus, Config, ConfigBuilder, ConfigError, Hertz, I2cAddress, Jumpers, Mode, Only, Part,
    Size,
};
pub use dialects::Dialect;
pub use top::Core;
