//! Checks the choices for a configuration against each other.

use std::sync::Arc;

use super::{Config, ConfigError, Only};
use crate::{
    dialects::Dialect,
    table::{self, Module},
    vocabulary::{
        Baud, Bus, Buses, Hertz, I2cAddress, LcdRom, Mode, Part, PinMap, Program, Rate, Size,
    },
};

/// The bus speed that the originals' datasheets give for I2C and SPI.
const DATASHEET_BUS_CLOCK: Hertz = Hertz::new(100_000);

/// Choices for a [`Config`]. What is left unset takes the dialect's default.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ConfigBuilder {
    dialect: Option<Dialect>,
    size: Option<Size>,
    buses: Option<Buses>,
    rate: Option<Rate>,
    clock: Option<Hertz>,
    only: Option<Only>,
    healing: Option<bool>,
    slow_lcd: bool,
    rgb: bool,
    i2c_address: Option<I2cAddress>,
    font: bool,
    rom: Option<LcdRom>,
    pin_map: Option<PinMap>,
}

impl ConfigBuilder {
    /// The dialect spoken while the `dialect` port is 0.
    pub fn dialect(mut self, dialect: impl Into<Option<Dialect>>) -> Self {
        self.dialect = dialect.into();
        self
    }

    /// The size of the glass while the `size` port is 0, for every dialect.
    pub fn size(mut self, size: impl Into<Option<Size>>) -> Self {
        self.size = size.into();
        self
    }

    /// The bus listened to while the `dialect` port is 0.
    pub fn bus(self, bus: impl Into<Option<Bus>>) -> Self {
        self.buses(bus.into().map(Buses::One))
    }

    /// The same, or all of the dialect's buses at once.
    pub fn buses(mut self, buses: impl Into<Option<Buses>>) -> Self {
        self.buses = buses.into();
        self
    }

    /// The factory rate of every dialect. A saved rate, or one set by switches, wins.
    pub fn baud(self, baud: impl Into<Option<Baud>>) -> Self {
        self.rate(baud.into().map(Rate::Fixed))
    }

    /// The same, or the host's rate, which wins over all those.
    pub fn rate(mut self, rate: impl Into<Option<Rate>>) -> Self {
        self.rate = rate.into();
        self
    }

    /// The frequency of the `clock` port. The default is the lowest that serves the bus in full.
    pub fn clock(mut self, clock: impl Into<Option<Hertz>>) -> Self {
        self.clock = clock.into();
        self
    }

    /// What to build in. The default is every part, [`Dialect::ALL`] and the chosen dialect.
    ///
    /// With a font, a 40x4, or a terminal whose ROM is not A00, it has no dialect but the chosen one.
    pub fn only(mut self, only: impl Into<Option<Only>>) -> Self {
        self.only = only.into();
        self
    }

    /// Whether the LCD is resynchronised and repainted every two seconds. The default is yes.
    pub fn healing(mut self, healing: bool) -> Self {
        self.healing = Some(healing);
        self
    }

    /// Whether every wait suits an LCD controller that runs at only 160 kHz. The default is no.
    pub fn slow_lcd(mut self, slow_lcd: bool) -> Self {
        self.slow_lcd = slow_lcd;
        self
    }

    /// Whether the backlight has three outputs: red, green and blue. The default is no.
    pub fn rgb(mut self, rgb: bool) -> Self {
        self.rgb = rgb;
        self
    }

    /// The factory address of every dialect that has I2C. A saved address wins.
    pub fn i2c_address(mut self, address: impl Into<Option<I2cAddress>>) -> Self {
        self.i2c_address = address.into();
        self
    }

    /// Whether the core draws the characters that the LCD's ROM lacks. The default is no.
    pub fn font(mut self, font: bool) -> Self {
        self.font = font;
        self
    }

    /// The characters that are built into the LCD. The default is [`LcdRom::A00`].
    pub fn rom(mut self, rom: impl Into<Option<LcdRom>>) -> Self {
        self.rom = rom.into();
        self
    }

    /// How the LCD is wired to the original's port, for a dialect that has [`Dialect::pin_maps`].
    pub fn pin_map(mut self, pin_map: impl Into<Option<PinMap>>) -> Self {
        self.pin_map = pin_map.into();
        self
    }

    /// Checks the choices against each other.
    ///
    /// # Errors
    ///
    /// When they cannot work together; the message says what to change.
    pub fn build(self) -> Result<Config, ConfigError> {
        let (dialect, only) = self.checked_dialects()?;
        if let Some(address) = self.i2c_address.filter(|address| address.is_reserved()) {
            return Err(ConfigError::ReservedAddress(address));
        }
        let mut config = Config {
            dialect,
            size: self.size,
            bus: self.checked_bus(dialect, &only)?,
            all_buses: self.buses == Some(Buses::All),
            rate: self.rate,
            clock: Hertz::MIN_CLOCK,
            only,
            healing: self.healing.unwrap_or(true),
            slow_lcd: self.slow_lcd,
            rgb: self.rgb,
            i2c_address: self.i2c_address,
            font: self.font,
            rom: self.rom.unwrap_or_default(),
            pin_map: self.pin_map.unwrap_or_default(),
            program: Arc::default(),
        };
        checked_baud(config.baud())?;
        config.clock = self.clock_for(config.mode(None))?;
        config.program = compile(&config)?;
        Ok(config)
    }

    /// The chosen dialect, and all that is built in.
    fn checked_dialects(&self) -> Result<(Dialect, Only), ConfigError> {
        let is_tall = self.size.is_some_and(Size::has_two_controllers);
        let mut only = self.only.clone().unwrap_or_default();
        let dialect = (self.dialect.or(only.default_dialect())).unwrap_or(Dialect::ALL[0]);
        // The lists from UTF-8 to a richer ROM leave no room for the texts of others.
        let has_long_lists = dialect.reads_utf8() && self.rom.is_some_and(|rom| rom != LcdRom::A00);
        if self.only.is_none() && (self.font || is_tall || has_long_lists) {
            only.dialects.clear();
        }
        if only.dialects.is_empty() || (self.only.is_none() && !only.dialects.contains(&dialect)) {
            only.dialects.push(dialect);
        }
        if !only.dialects.contains(&dialect) {
            let name = dialect.to_string();
            return Err(ConfigError::NotBuiltIn { name, only });
        }
        check_able(dialect, self.font, "use the font", |it| it.takes_font)?;
        check_able(dialect, self.pin_map.is_some(), "take a pin map", |it| {
            it.rewired.is_some()
        })?;
        let wired = |dialect: Dialect| dialect.wired(self.pin_map.unwrap_or_default());
        for dialect in &mut only.dialects {
            checked_baud(dialect.baud())?;
            check_able(
                *dialect,
                is_tall,
                "drive the two controllers of a 40x4",
                |it| it.takes_tall_glass,
            )?;
            *dialect = wired(*dialect);
        }
        Ok((wired(dialect), only))
    }

    /// The clock that was asked for, if it serves every live bus, or else the lowest that does in full.
    fn clock_for(&self, mode: Mode) -> Result<Hertz, ConfigError> {
        let baud = mode.baud;
        let lowest_for = |bus| match bus {
            Bus::Uart if mode.finds_baud => {
                (Hertz::lowest_to_find(baud), format!("finding {baud} baud"))
            }
            Bus::Uart => (Hertz::lowest_for_uart(baud), format!("{baud} baud")),
            Bus::I2c => (Hertz::lowest_for_i2c(DATASHEET_BUS_CLOCK), "I2C".into()),
            Bus::Spi => (Hertz::lowest_for_spi(DATASHEET_BUS_CLOCK), "SPI".into()),
        };
        let (lowest, purpose) =
            (mode.buses().map(lowest_for).max()).unwrap_or((Hertz::MIN_CLOCK, "the core".into()));
        let usual = match mode.listens_on(Bus::Uart) {
            true => mode.clock_for(baud).max(lowest),
            false => lowest,
        };
        checked_clock(self.clock.unwrap_or(usual), lowest, purpose)
    }

    fn checked_bus(&self, dialect: Dialect, only: &Only) -> Result<Option<Bus>, ConfigError> {
        match self.buses {
            Some(Buses::One(bus)) if !dialect.buses().contains(&bus) => {
                Err(ConfigError::NoSuchBus { dialect, bus })
            }
            Some(Buses::One(bus)) if !only.parts.contains(&bus.into()) => {
                Err(ConfigError::NotBuiltIn {
                    name: bus.to_string(),
                    only: only.clone(),
                })
            }
            Some(Buses::One(bus)) => Ok(Some(bus)),
            None | Some(Buses::All) => match only.first_bus(dialect) {
                None if !only.parts.contains(&Part::Stream) => {
                    Err(ConfigError::NoInput { dialect })
                }
                bus => Ok(bus),
            },
        }
    }
}

/// Refuses what `is_asked` of a dialect that is not able to, and names those that are.
fn check_able(
    dialect: Dialect,
    is_asked: bool,
    what: &'static str,
    is_able: fn(&Module) -> bool,
) -> Result<(), ConfigError> {
    if !is_asked || is_able(dialect.module) {
        return Ok(());
    }
    let able = Dialect::CATALOGUE
        .iter()
        .copied()
        .filter(|it| is_able(it.module))
        .collect();
    Err(ConfigError::Unable {
        dialect,
        what,
        able,
    })
}

/// The program for every dialect that is built in. The last in the order of straps gets the blame.
fn compile(config: &Config) -> Result<Arc<Program>, ConfigError> {
    let mut dialects = config.only.dialects.clone();
    dialects.sort_by_key(|dialect| (dialect.strap() == 0, dialect.strap()));
    for (place, &dialect) in dialects.iter().enumerate() {
        if dialect.strap() == 0 && dialect != config.dialect {
            return Err(ConfigError::NoStrap { dialect });
        }
        if let Some(other) = (dialects[..place].iter()).find(|it| it.strap() == dialect.strap()) {
            let problem = format!("{other} has its strap code; build in only one of them");
            return Err(ConfigError::Table { dialect, problem });
        }
    }
    let entries = dialects.iter().map(|&dialect| config.entry(dialect));
    table::compile(entries.collect()).map_err(|problem| ConfigError::Table {
        dialect: dialects.last().copied().unwrap_or(config.dialect),
        problem,
    })
}

pub(crate) fn checked_baud(baud: Baud) -> Result<Baud, ConfigError> {
    match (Baud::MIN..=Baud::MAX).contains(&baud) {
        true => Ok(baud),
        false => Err(ConfigError::BaudOutOfRange(baud)),
    }
}

pub(crate) fn checked_clock(
    clock: Hertz,
    lowest: Hertz,
    purpose: String,
) -> Result<Hertz, ConfigError> {
    if clock < lowest {
        Err(ConfigError::ClockTooSlow {
            clock,
            purpose,
            lowest,
        })
    } else if clock > Hertz::MAX_CLOCK {
        Err(ConfigError::ClockTooFast(clock))
    } else {
        Ok(clock)
    }
}
