//! The words that the tables and the five subsystems share. It depends on none of them.

mod bit_clock;
mod choices;
mod glass;
mod notepad;
mod op;
mod operands;
mod program;
mod reports;
mod rule;
mod setting;
mod units;

pub(crate) use bit_clock::BitClock;
pub use choices::{Bus, Buses, Mode, Part, PinMap, Rate};
pub use glass::Size;
pub(crate) use glass::{
    Address, GLYPH_BYTES, Geometry, LINE_CELLS, RamAddress, SEAM_COLUMN, Symbol,
};
pub use lcd_backpack_alphabet::LcdRom;
pub(crate) use notepad::{Cell, Page};
pub(crate) use op::*;
pub(crate) use operands::*;
pub(crate) use program::Program;
pub(crate) use reports::*;
pub(crate) use rule::{Condition, Conditions, Rule, Test, Wait};
pub(crate) use setting::Setting;
pub use units::{Baud, Hertz, I2cAddress, Jumpers};
