//! What to build: a checked configuration.

mod builder;
mod error;
mod only;
mod parse;

use std::sync::Arc;

use crate::{
    dialects::Dialect,
    display::{Lcd, LcdSpeed},
    input::Hearing,
    table::{self, Demands, Entry, Row, Selection, Setup},
    vocabulary::{
        Baud, Bus, Hertz, I2cAddress, Jumpers, LcdRom, Mode, Part, PinMap, Program, Rate, Size,
    },
};

pub use builder::ConfigBuilder;
pub(crate) use builder::{checked_baud, checked_clock};
pub use error::ConfigError;
pub use only::Only;

/// A configuration that is known to work.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Config {
    dialect: Dialect,
    size: Option<Size>,
    bus: Option<Bus>,
    all_buses: bool,
    rate: Option<Rate>,
    clock: Hertz,
    only: Only,
    healing: bool,
    slow_lcd: bool,
    rgb: bool,
    i2c_address: Option<I2cAddress>,
    font: bool,
    rom: LcdRom,
    pin_map: PinMap,
    program: Arc<Program>,
}

impl Config {
    /// Starts from the defaults: a SerLCD on a UART, with everything built in.
    pub fn builder() -> ConfigBuilder {
        ConfigBuilder::default()
    }

    /// The dialect spoken while the `dialect` port is 0.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// The size of the glass while the `dialect` and `size` ports are 0.
    pub fn size(&self) -> Size {
        self.size_of(self.dialect)
    }

    /// The size of the glass while the straps select `dialect` and the `size` port is 0.
    pub fn size_of(&self, dialect: Dialect) -> Size {
        self.size.unwrap_or(dialect.size())
    }

    /// The bus listened to while the `dialect` port is 0, unless only the stream is built in.
    ///
    /// [`Self::mode`] has any others.
    pub fn bus(&self) -> Option<Bus> {
        self.bus
    }

    /// The factory rate while the `dialect` port is 0.
    pub fn baud(&self) -> Baud {
        self.baud_of(self.dialect)
    }

    /// The frequency of the `clock` port.
    pub fn clock(&self) -> Hertz {
        self.clock
    }

    /// What is built in.
    pub fn only(&self) -> &Only {
        &self.only
    }

    /// Whether `part` is built in.
    pub fn has(&self, part: Part) -> bool {
        self.only.parts.contains(&part)
    }

    /// Whether the LCD is resynchronised and repainted every two seconds.
    pub fn healing(&self) -> bool {
        self.healing
    }

    /// Whether every wait suits an LCD controller that runs at only 160 kHz.
    pub fn slow_lcd(&self) -> bool {
        self.slow_lcd
    }

    /// Whether the core draws the characters that the LCD's ROM lacks.
    pub fn font(&self) -> bool {
        self.font
    }

    /// The characters that are built into the LCD.
    pub fn rom(&self) -> LcdRom {
        self.rom
    }

    pub(crate) fn lcd(&self) -> Lcd {
        Lcd {
            heals: self.healing,
            speed: match self.slow_lcd {
                true => LcdSpeed::Slow,
                false => LcdSpeed::Usual,
            },
            is_tall: self.size().has_two_controllers(),
            font: self.font.then_some(self.rom),
        }
    }

    pub(crate) fn hearing(&self) -> Hearing {
        Hearing {
            all_buses: self.mode(None).buses().count() > 1,
            finds_rate: self.finds_baud(),
        }
    }

    fn finds_baud(&self) -> bool {
        self.rate == Some(Rate::Auto) && self.has(Part::Uart)
    }

    /// Whether the backlight has three outputs: red, green and blue.
    pub fn rgb(&self) -> bool {
        self.rgb
    }

    /// The factory I2C address while the `dialect` port is 0, if that dialect has the bus.
    pub fn i2c_address(&self) -> Option<I2cAddress> {
        self.i2c_address_of(self.dialect)
    }

    /// The peripherals that `dialect`'s commands play or read, whether or not they are built in.
    pub fn parts_used_by(&self, dialect: Dialect) -> Vec<Part> {
        table::parts_used(self.rows_of(dialect))
    }

    /// What `dialect`'s commands ask of this core.
    pub fn demands_of(&self, dialect: Dialect) -> Demands {
        Demands::new(self.rows_of(dialect), &self.program)
    }

    /// The ports of [`Core`](crate::Core) that its Verilog lacks, since nothing asked for them.
    pub fn absent_ports(&self) -> Vec<&'static str> {
        let colours = ["backlight_green", "backlight_blue"]
            .into_iter()
            .filter(|_| !self.rgb);
        let enable = (!self.size().has_two_controllers()).then_some("lcd_e2");
        // `keys` is only for the CPU ports.
        colours.chain(enable).chain(["keys"]).collect()
    }

    pub(crate) fn rows_of(&self, dialect: Dialect) -> Vec<Row> {
        dialect.module.rows(self.entry(dialect).setup)
    }

    pub(crate) fn program(&self) -> &Program {
        &self.program
    }

    fn i2c_address_of(&self, dialect: Dialect) -> Option<I2cAddress> {
        (dialect.i2c_address()).map(|own| self.i2c_address.unwrap_or(own))
    }

    /// What the compiler needs to know of `dialect`.
    pub(crate) fn entry(&self, dialect: Dialect) -> Entry {
        Entry {
            module: dialect.module,
            setup: Setup {
                baud: self.baud_of(dialect),
                i2c_address: self.i2c_address_of(dialect),
                size: self.size_of(dialect),
                saves: self.has(Part::Flash),
                rgb: self.rgb,
                rom: self.rom,
                font: self.font,
                finds_baud: self.finds_baud(),
            },
            strapped: Jumpers::ALL.map(|jumpers| self.strapped_mode(dialect, jumpers)),
            unstrapped: (dialect == self.dialect).then(|| self.mode(None)),
        }
    }

    /// The factory rate while the straps select `dialect`, unless its switches set the rate.
    pub(crate) fn baud_of(&self, dialect: Dialect) -> Baud {
        match self.rate {
            Some(Rate::Fixed(baud)) => baud,
            Some(Rate::Auto) => Baud::BEFORE_FINDING,
            None => dialect.baud(),
        }
    }

    /// How [`Self::dialect`] listens: by the built-in choices, or strapped with these jumpers.
    pub fn mode(&self, jumpers: Option<Jumpers>) -> Mode {
        match jumpers {
            Some(jumpers) => self.strapped_mode(self.dialect, jumpers),
            None => Mode {
                bus: self.bus,
                baud: self.baud(),
                i2c_address: self.i2c_address(),
                test: false,
                finds_baud: self.finds_baud(),
                others: [Bus::Uart, Bus::I2c, Bus::Spi].map(|bus| {
                    self.all_buses
                        && Some(bus) != self.bus
                        && self.dialect.buses().contains(&bus)
                        && self.has(bus.into())
                }),
            },
        }
    }

    /// How the core listens while the straps select `dialect` and `jumpers`.
    ///
    /// Jumpers that choose a bus which is not built in give the first one that is. A dialect that has
    /// no strap code keeps the built-in choices unless one of its own jumpers is fitted.
    pub fn strapped_mode(&self, dialect: Dialect, jumpers: Jumpers) -> Mode {
        let is_fitted = dialect.has_jumpers() && jumpers.get() != 0;
        if dialect == self.dialect && dialect.strap() == 0 && !is_fitted {
            return self.mode(None);
        }
        let factory = self.baud_of(dialect);
        let (bus, baud) = match dialect.selection(jumpers) {
            Selection::Bus(bus) => (Some(bus), factory),
            Selection::Uart(baud) => (Some(Bus::Uart), baud),
            Selection::Test => (None, factory),
        };
        let built_in = |bus: Bus| match self.has(bus.into()) {
            true => Some(bus),
            false => self.only.first_bus(dialect),
        };
        Mode {
            bus: bus.and_then(built_in),
            baud,
            i2c_address: self.i2c_address_of(dialect),
            test: bus.is_none(),
            finds_baud: self.finds_baud(),
            others: [false; 3],
        }
    }
}
