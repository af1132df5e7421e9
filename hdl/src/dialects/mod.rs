//! The modules that the core stands in for.

mod lcd03;
mod lcds420;
mod parallax;
mod serdisp;
mod serlcd;

use std::{
    fmt,
    hash::{Hash, Hasher},
    str::FromStr,
};

use crate::{Baud, Bus, ConfigError, I2cAddress, Jumpers, Size, config::by_name};

/// What a jumper setting selects.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Selection {
    Bus(Bus),
    Uart(Baud),
    Test,
}

/// The facts of one module.
struct Module {
    strap: u8,
    size: Size,
    baud: Baud,
    rates: &'static [Baud],
    buses: &'static [Bus],
    i2c_address: Option<I2cAddress>,
    jumpers: [Selection; 4],
}

/// A module's command language, defaults and jumpers.
#[derive(Clone, Copy)]
pub struct Dialect {
    name: &'static str,
    module: &'static Module,
}

impl Dialect {
    /// SparkFun SerLCD v2.5.
    pub const SERLCD: Self = Self {
        name: "serlcd",
        module: &serlcd::MODULE,
    };
    /// Mosaic LCDS-420, which is a Newhaven NHD-0420D3Z.
    pub const LCDS420: Self = Self {
        name: "lcds420",
        module: &lcds420::MODULE,
    };
    /// Parallax Serial LCD 27976, 27977 and 27979.
    pub const PARALLAX: Self = Self {
        name: "parallax",
        module: &parallax::MODULE,
    };
    /// Devantech LCD03.
    pub const LCD03: Self = Self {
        name: "lcd03",
        module: &lcd03::MODULE,
    };
    /// Priority 1 Design SERDISP-4002.
    pub const SERDISP: Self = Self {
        name: "serdisp",
        module: &serdisp::MODULE,
    };
    /// The built-in dialects, in the order of their strap codes.
    pub const ALL: &[Self] = &[
        Self::SERLCD,
        Self::LCDS420,
        Self::PARALLAX,
        Self::LCD03,
        Self::SERDISP,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// The value on the `dialect` port that selects this dialect.
    pub fn strap(self) -> u8 {
        self.module.strap
    }

    /// The module's own size.
    pub fn size(self) -> Size {
        self.module.size
    }

    /// The module's own factory rate.
    pub fn baud(self) -> Baud {
        self.module.baud
    }

    /// Every rate that the module's commands or switches can select, lowest first.
    pub fn rates(self) -> &'static [Baud] {
        self.module.rates
    }

    /// The buses that the module has.
    pub fn buses(self) -> &'static [Bus] {
        self.module.buses
    }

    /// The factory I2C address, if the module has that bus.
    pub fn i2c_address(self) -> Option<I2cAddress> {
        self.module.i2c_address
    }

    pub(crate) fn selection(self, jumpers: Jumpers) -> Selection {
        self.module.jumpers[usize::from(jumpers.get())]
    }
}

impl PartialEq for Dialect {
    fn eq(&self, other: &Self) -> bool {
        (self.name, self.strap()) == (other.name, other.strap())
    }
}

impl Eq for Dialect {}

impl Hash for Dialect {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

impl fmt::Debug for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

impl FromStr for Dialect {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        by_name("dialect", Self::ALL, text)
    }
}
