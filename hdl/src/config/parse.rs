//! Reading each kind of choice from what a user typed.

use std::{fmt, str::FromStr};

use lcd_backpack_typed as typed;
use lcd_backpack_typed::plain;

use super::{ConfigError, Only, error::list};
use crate::{
    dialects::Dialect,
    vocabulary::{Baud, Bus, Buses, Hertz, I2cAddress, Jumpers, Part, PinMap, Rate, Size},
};

/// Finds the choice that displays as `text`, whatever its letter case, spaces and hyphens.
fn by_name<T: Copy + fmt::Display>(
    what: &'static str,
    choices: &[T],
    text: &str,
) -> Result<T, ConfigError> {
    let named = |choice: &T| plain(&choice.to_string()) == plain(text);
    (choices.iter().copied().find(named))
        .ok_or_else(|| ConfigError::unknown(what, text, format!("one of {}", list(choices))))
}

/// Whether `size` is `name`: columns and rows either way round, or a code such as `LCD1602A`.
fn is_called(size: Size, name: &str) -> bool {
    let (columns, rows) = (size.columns(), size.rows());
    let name = plain(name).replace(['×', '*'], "x").replace("by", "x");
    let name = name.strip_prefix("lcd").unwrap_or(&name);
    [
        format!("{columns}x{rows}"),
        format!("{rows}x{columns}"),
        format!("{columns:02}x{rows:02}"),
        format!("{columns:02}{rows:02}"),
        format!("{columns:02}{rows:02}a"),
        format!("{columns}{rows:02}"),
    ]
    .contains(&name.to_owned())
}

impl FromStr for Size {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let sizes = [Self::CATALOGUE, &[Self::S40x4]].concat();
        let called = (sizes.iter().copied()).find(|&size| is_called(size, text));
        called.map_or_else(|| by_name("size", &sizes, text), Ok)
    }
}

impl FromStr for PinMap {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        by_name("pin map", Self::ALL, text)
    }
}

impl FromStr for Buses {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        match plain(text).as_str() {
            "all" => Ok(Self::All),
            _ => text
                .parse()
                .map(Self::One)
                .map_err(|error: ConfigError| error.or_word("all")),
        }
    }
}

impl FromStr for Rate {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        match plain(text).as_str() {
            "auto" => Ok(Self::Auto),
            _ => text
                .parse()
                .map(Self::Fixed)
                .map_err(|error: ConfigError| error.or_word("auto")),
        }
    }
}

impl FromStr for Bus {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        match plain(text).as_str() {
            "serial" => Ok(Self::Uart),
            "iic" | "twi" => Ok(Self::I2c),
            _ => by_name("bus", Self::ALL, text),
        }
    }
}

impl FromStr for Dialect {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        by_name("dialect", Self::CATALOGUE, text)
    }
}

impl FromStr for Only {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let (mut dialects, mut parts) = (Vec::new(), Vec::new());
        // A space may stand within a name, as in `LCDS 420`, or between two.
        let names = text
            .split([',', ';', '+'])
            .flat_map(|item| match item.parse::<Dialect>() {
                Ok(_) => vec![item],
                Err(_) => item.split_whitespace().collect(),
            });
        for name in names {
            if let Ok(dialect) = name.parse() {
                dialects.push(dialect);
            } else if let Ok(bus) = name.parse::<Bus>() {
                parts.push(bus.into());
            } else if let Ok(part) = by_name("part", Part::ALL, name) {
                parts.push(part);
            } else {
                let hint = format!("any of {}, {}", list(Dialect::CATALOGUE), list(Part::ALL));
                return Err(ConfigError::unknown("dialect or part", name, hint));
            }
        }
        Ok(Self::new(dialects, parts))
    }
}

impl FromStr for Hertz {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        typed::count(text, &["hertz", "hz"])
            .map(Self::new)
            .map_err(|why| {
                ConfigError::unknown("frequency", text, why.hint("12MHz, 250kHz or 1843200"))
            })
    }
}

impl FromStr for Baud {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let units = ["baud", "bauds", "bd", "bps", "b/s", "bit/s", "bits/s"];
        typed::count(text, &units).map(Self::new).map_err(|why| {
            ConfigError::unknown("baud rate", text, why.hint("a number such as 9600"))
        })
    }
}

impl FromStr for I2cAddress {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let hint = match typed::bare_hex(text).and_then(Self::new) {
            Some(meant) => format!("0x{:02X}, as hex needs its 0x", meant.get()),
            None => "0x00 to 0x7f (half of a datasheet's 8-bit form: 0xc6 is 0x63)".to_owned(),
        };
        (typed::byte(text).and_then(Self::new))
            .ok_or_else(|| ConfigError::unknown("7-bit I2C address", text, hint))
    }
}

impl FromStr for Jumpers {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        (typed::byte(text).and_then(Self::new))
            .ok_or_else(|| ConfigError::unknown("jumper setting", text, "0, 1, 2 or 3"))
    }
}
