//! Why a configuration cannot work.

use std::fmt;

use super::Only;
use crate::{
    dialects::Dialect,
    vocabulary::{Baud, Bus, Hertz, I2cAddress},
};

/// Why a configuration, or a word in one, was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message says what it is")]
pub enum ConfigError {
    #[error("`{text}` is not a {what}; use {hint}")]
    Unknown {
        what: &'static str,
        text: String,
        hint: String,
    },
    #[error("{0} baud is out of range; use {min} to {max}", min = Baud::MIN, max = Baud::MAX)]
    BaudOutOfRange(Baud),
    #[error(
        "a clock of {clock} is too slow for {purpose}; the lowest that works is {lowest} ({} Hz)",
        lowest.get()
    )]
    ClockTooSlow {
        clock: Hertz,
        purpose: String,
        lowest: Hertz,
    },
    #[error("a clock of {0} is too fast; the highest that works is {max}", max = Hertz::MAX_CLOCK)]
    ClockTooFast(Hertz),
    #[error("{dialect} has no {bus} bus; it has {}", list(dialect.buses()))]
    NoSuchBus { dialect: Dialect, bus: Bus },
    #[error("{name} is not built in; add it to `{only}`")]
    NotBuiltIn { name: String, only: Only },
    #[error(
        "no byte could reach {dialect}; add {} or stream to what is built in",
        list(dialect.buses())
    )]
    NoInput { dialect: Dialect },
    #[error("the table of {dialect} is wrong: {problem}")]
    Table { dialect: Dialect, problem: String },
    #[error(
        "{dialect} has no strap code, so a core speaks it only as its one chosen dialect; choose it, or leave it out"
    )]
    NoStrap { dialect: Dialect },
    #[error("{dialect} has no jumpers; choose its bus instead")]
    NoJumpers { dialect: Dialect },
    #[error("{dialect} cannot {what}; {} can", list(able))]
    Unable {
        dialect: Dialect,
        what: &'static str,
        able: Vec<Dialect>,
    },
    #[error("I2C reserves the address {0}; use 0x08 to 0x77")]
    ReservedAddress(I2cAddress),
}

pub(super) fn list(items: &[impl fmt::Display]) -> String {
    let names: Vec<_> = items.iter().map(ToString::to_string).collect();
    names.join(", ")
}

impl ConfigError {
    /// Adds a word that would also have done.
    pub(super) fn or_word(mut self, word: &str) -> Self {
        if let Self::Unknown { hint, .. } = &mut self {
            *hint += &format!(", or {word}");
        }
        self
    }

    pub(crate) fn unknown(what: &'static str, text: &str, hint: impl Into<String>) -> Self {
        Self::Unknown {
            what,
            text: text.to_owned(),
            hint: hint.into(),
        }
    }
}
