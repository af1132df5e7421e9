//! Synthesizable serial character-LCD controller, in rust-hdl.
//!
//! Make a [`Config`], then a [`Core`] from it, and embed that like any other rust-hdl block:
//!
//! ```
//! use lcd_backpack_hdl::{Config, Core, Dialect, Hertz};
//!
//! let config = Config::builder()
//!     .dialect(Dialect::PARALLAX)
//!     .clock(Hertz::new(12_000_000))
//!     .build()?;
//! let core = Core::new(&config);
//! # Ok::<(), lcd_backpack_hdl::ConfigError>(())
//! ```
//!
//! [`WishboneCore`], [`ApbCore`] and [`AxiLiteCore`] are the same core on a CPU's bus.

pub mod blocks;
#[cfg(test)]
mod checks;
mod config;
mod cpu;
mod decoder;
mod dialects;
mod display;
pub mod explain;
mod input;
mod kit;
mod peripherals;
mod settings;
pub mod table;
mod timebase;
mod top;
mod vocabulary;

pub use config::{Config, ConfigBuilder, ConfigError, Only};
pub use cpu::{ApbCore, AxiLiteCore, WishboneCore};
pub use dialects::Dialect;
pub use top::Core;
pub use vocabulary::{
    Baud, Bus, Buses, Hertz, I2cAddress, Jumpers, LcdRom, Mode, Part, PinMap, Rate, Size,
};

/// Every flash address that the core may write or erase: 8 KiB for each dialect that saves.
pub const SETTINGS_AREA: std::ops::Range<u32> = 0x10_0000..0x11_0000;
