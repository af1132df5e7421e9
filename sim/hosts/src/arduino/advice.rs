//! What to tell a user whose sketch does not fit the module.

use lcd_backpack_hdl::{Baud, Bus, Config, Dialect, I2cAddress};
use lcd_backpack_sim::Module;

use super::{pin::Pin, survey::Survey};

/// A sketch that calls more addresses than this is looking for a device.
const MOST_ADDRESSES: usize = 4;

/// One bus that a sketch uses.
#[derive(Clone, Copy)]
enum Use {
    Uart(Pin, Baud),
    /// With its address, if it calls only one.
    I2c(Option<I2cAddress>),
    Spi,
}

impl Use {
    /// From the most like a display's to the least.
    fn all(survey: &Survey) -> Vec<Self> {
        let uart = |pin| Some(Self::Uart(pin, survey.senders.get(&pin)?.rate));
        let address = survey
            .addresses
            .first()
            .filter(|_| survey.addresses.len() == 1);
        let soft = survey
            .likeliest_sender()
            .filter(|&pin| pin != Pin::SERIAL_TX);
        let uses = [
            soft.and_then(uart),
            (survey.fastest_scl).map(|_| Self::I2c(address.copied().and_then(I2cAddress::new))),
            survey.fastest_sck.map(|_| Self::Spi),
            uart(Pin::SERIAL_TX),
        ];
        uses.into_iter().flatten().collect()
    }

    fn bus(self) -> Bus {
        match self {
            Self::Uart(..) => Bus::Uart,
            Self::I2c(_) => Bus::I2c,
            Self::Spi => Bus::Spi,
        }
    }

    fn words(self) -> String {
        match self {
            Self::Uart(pin, rate) => format!("{} at {rate} baud", pin.place()),
            Self::I2c(Some(address)) => format!("I2C address {address}"),
            Self::I2c(None) => "I2C".to_owned(),
            Self::Spi => "SPI".to_owned(),
        }
    }

    /// The flag that this dialect needs beside `--bus`, if any.
    fn setting_for(self, dialect: Dialect) -> Option<String> {
        match self {
            Self::Uart(_, rate) if rate != dialect.baud() => Some(format!(" --baud {rate}")),
            Self::I2c(Some(address)) if Some(address) != dialect.i2c_address() => {
                Some(format!(" --i2c-address {address}"))
            }
            _ => None,
        }
    }

    /// The flags that fit: for the user's dialect if it has this bus, or else for others.
    fn flags(self, own: Dialect) -> String {
        let (bus, has_bus) = (self.bus(), |it: &Dialect| it.buses().contains(&self.bus()));
        if has_bus(&own) {
            return format!("--bus {bus}{}", self.setting_for(own).unwrap_or_default());
        }
        let others: Vec<_> = Dialect::CATALOGUE.iter().copied().filter(has_bus).collect();
        let as_made = others.iter().filter(|&&it| self.setting_for(it).is_none());
        let (dialects, setting) = match as_made.copied().collect::<Vec<_>>() {
            fitting if !fitting.is_empty() => (fitting, None),
            _ => (
                others.clone(),
                others.first().and_then(|&it| self.setting_for(it)),
            ),
        };
        let names: Vec<_> = dialects.iter().map(|it| it.name()).collect();
        let setting = setting.unwrap_or_default();
        format!("--bus {bus}{setting} --dialect {}", listed(&names, "or"))
    }
}

pub fn listed(items: &[impl ToString], joint: &str) -> String {
    let words: Vec<_> = items.iter().map(ToString::to_string).collect();
    match words.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {joint} {last}", rest.join(", ")),
        _ => words.concat(),
    }
}

pub fn is_silent(survey: &Survey) -> bool {
    Use::all(survey).is_empty()
}

/// For a sketch whose display seems to be on another bus, by all of these surveys.
pub fn about_bus(surveys: [&Survey; 2], module: Module) -> Option<String> {
    let uses = surveys.map(Use::all).concat();
    let is_own = |it: &&Use| module.mode.listens_on(it.bus());
    let other = *uses.iter().find(|it| !is_own(it))?;
    let (used, flags) = (other.words(), other.flags(module.dialect));
    let mut own = uses.iter().filter(is_own).peekable();
    if own.peek().is_none() {
        let bus = module
            .mode
            .bus
            .map_or("no bus".to_owned(), |bus| bus.to_string());
        return Some(format!(
            "the sketch uses {used}, but the module listens on {bus}; use {flags}"
        ));
    }
    own.all(|it| matches!(it, Use::Uart(Pin::SERIAL_TX, _))).then(|| {
        format!("the module is on Serial, but the sketch also uses {used}; for a display there, use {flags}")
    })
}

/// For a sketch none of whose calls was acknowledged.
pub fn about_address(survey: &Survey, module: Module, factory: I2cAddress) -> String {
    let called = survey.addresses.iter().copied().filter_map(I2cAddress::new);
    let called: Vec<_> = called.collect();
    let is_possible = |&&address: &&I2cAddress| {
        let choices = Config::builder().dialect(module.dialect).bus(Bus::I2c);
        address != factory && choices.i2c_address(address).build().is_ok()
    };
    let calls = match called.len() {
        ..=MOST_ADDRESSES => format!("I2C address {}", listed(&called, "and")),
        count => format!("{count} I2C addresses"),
    };
    let slip = (called.iter().copied()).find(|it| I2cAddress::from_write_byte(it.get()) == factory);
    let cure = match (called.iter().find(is_possible), slip) {
        (Some(address), None) => format!("use --i2c-address {address}"),
        (Some(address), Some(_)) => {
            format!("Wire takes that 7-bit form, or use --i2c-address {address}")
        }
        (None, _) if called.contains(&factory) => "the flash may hold another".to_owned(),
        (None, _) => "change the sketch's".to_owned(),
    };
    format!("the sketch calls {calls}, where nothing answers; the module's is {factory}; {cure}")
}
