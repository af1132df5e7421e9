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

use crate::{
    Baud, Bus, ConfigError, I2cAddress, Jumpers, Mode, Size,
    config::by_name,
    table::{
        Action, Row,
        words::{Cell, Levels},
    },
};

/// What a jumper setting selects.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Selection {
    Bus(Bus),
    Uart(Baud),
    Test,
}

/// What a dialect's table may depend on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Setup {
    /// The factory rate that the core is built with.
    pub baud: Baud,
    /// Whether settings outlive a reset.
    pub saves: bool,
}

/// A module's facts and its table, from which [`Dialect::custom`] makes a dialect.
pub struct Module {
    pub(crate) name: &'static str,
    pub(crate) strap: u8,
    pub(crate) size: Size,
    pub(crate) baud: Baud,
    pub(crate) rates: &'static [Baud],
    pub(crate) buses: &'static [Bus],
    pub(crate) i2c_address: Option<I2cAddress>,
    pub(crate) i2c_registers: bool,
    pub(crate) two_stop_bits: bool,
    pub(crate) jumpers: [Selection; 4],
    pub(crate) backlight: Levels,
    /// The cells that hold its saved settings. Each is 0 from the factory.
    pub(crate) saved: &'static [Cell],
    /// Puts the settings in force.
    pub(crate) start: fn(Setup, Mode) -> Vec<Action>,
    /// Shows and ends a splash, if there is one.
    pub(crate) greeting: fn(Setup, Mode) -> Vec<Action>,
    pub(crate) commands: Commands,
}

/// The rows that each byte outside a command is looked up in.
pub(crate) enum Commands {
    Fixed(fn() -> Vec<Row>),
    For(fn(Setup) -> Vec<Row>),
}

impl Module {
    /// A module with a UART, no saved settings and the strap code 6, whose commands are `rows`.
    ///
    /// It starts blank, with the display and the backlight on and no cursor.
    pub const fn new(name: &'static str, size: Size, baud: Baud, rows: fn() -> Vec<Row>) -> Self {
        Self {
            name,
            strap: 6,
            size,
            baud,
            rates: &[],
            buses: &[Bus::Uart],
            i2c_address: None,
            i2c_registers: false,
            two_stop_bits: false,
            jumpers: [Selection::Bus(Bus::Uart); 4],
            backlight: Levels::ON_OFF,
            saved: &[],
            start: |_, _| vec![Action::display(true), Action::backlight(true)],
            greeting: |_, _| Vec::new(),
            commands: Commands::Fixed(rows),
        }
    }

    /// The defaults that the built-in modules start from.
    const PLAIN: Self = Self::new("", Size::S16x2, Baud::new(9600), Vec::new);

    pub(crate) fn rows(&self, setup: Setup) -> Vec<Row> {
        match self.commands {
            Commands::Fixed(rows) => rows(),
            Commands::For(rows) => rows(setup),
        }
    }
}

/// A module's command language, defaults and jumpers.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub(crate) module: &'static Module,
}

impl Dialect {
    /// SparkFun SerLCD v2.5.
    pub const SERLCD: Self = Self::custom(&serlcd::MODULE);
    /// Mosaic LCDS-420, which is a Newhaven NHD-0420D3Z.
    pub const LCDS420: Self = Self::custom(&lcds420::MODULE);
    /// Parallax Serial LCD 27976, 27977 and 27979.
    pub const PARALLAX: Self = Self::custom(&parallax::MODULE);
    /// Devantech LCD03.
    pub const LCD03: Self = Self::custom(&lcd03::MODULE);
    /// Priority 1 Design SERDISP-4002.
    pub const SERDISP: Self = Self::custom(&serdisp::MODULE);
    /// The built-in dialects, in the order of their strap codes.
    pub const ALL: &[Self] = &[
        Self::SERLCD,
        Self::LCDS420,
        Self::PARALLAX,
        Self::LCD03,
        Self::SERDISP,
    ];

    /// A dialect of your own. One core holds one at most.
    pub const fn custom(module: &'static Module) -> Self {
        Self { module }
    }

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.module.name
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
        match self.module.rates {
            [] => std::slice::from_ref(&self.module.baud),
            rates => rates,
        }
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
        (self.name(), self.strap()) == (other.name(), other.strap())
    }
}

impl Eq for Dialect {}

impl Hash for Dialect {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl fmt::Debug for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Dialect {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        by_name("dialect", Self::ALL, text)
    }
}
