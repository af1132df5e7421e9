//! The host buses, the parts of the core, and how a module listens.

use std::fmt;

use super::{Baud, Hertz, I2cAddress};

/// A bus over which a host sends bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bus {
    /// Asynchronous serial: 8 data bits, no parity.
    Uart,
    /// I2C, with the core as a target.
    I2c,
    /// SPI, with the core as a target.
    Spi,
}

impl Bus {
    /// Every bus.
    pub const ALL: &[Self] = &[Self::Uart, Self::I2c, Self::Spi];
}

impl fmt::Display for Bus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Part::from(*self).fmt(f)
    }
}

/// The buses that a core is asked to listen to. It parses from a bus's name, or from `all`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Buses {
    /// Just this one.
    One(Bus),
    /// Every one that the dialect has, at once.
    All,
}

impl fmt::Display for Buses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::One(bus) => bus.fmt(f),
            Self::All => f.pad("all"),
        }
    }
}

/// The rate that a core's UART is asked to have. It parses from a number, or from `auto`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rate {
    /// This one, until a command sets another.
    Fixed(Baud),
    /// The host's, whichever of [`Baud::USUAL`] that is.
    Auto,
}

impl fmt::Display for Rate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fixed(baud) => baud.fmt(f),
            Self::Auto => f.pad("auto"),
        }
    }
}

/// A block that can be left out of the core.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Part {
    /// The UART receiver and transmitter.
    Uart,
    /// The I2C target.
    I2c,
    /// The SPI target.
    Spi,
    /// The on-chip byte stream.
    Stream,
    /// The tone generator.
    Tone,
    /// The keypad scanner.
    Keypad,
    /// The settings store. Without it, settings last until reset.
    Flash,
}

impl Part {
    /// Every part.
    pub const ALL: &[Self] = &[
        Self::Uart,
        Self::I2c,
        Self::Spi,
        Self::Stream,
        Self::Tone,
        Self::Keypad,
        Self::Flash,
    ];
}

impl From<Bus> for Part {
    fn from(bus: Bus) -> Self {
        match bus {
            Bus::Uart => Self::Uart,
            Bus::I2c => Self::I2c,
            Bus::Spi => Self::Spi,
        }
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Uart => "uart",
            Self::I2c => "i2c",
            Self::Spi => "spi",
            Self::Stream => "stream",
            Self::Tone => "tone",
            Self::Keypad => "keypad",
            Self::Flash => "flash",
        })
    }
}

/// How the core listens after reset, before any saved setting applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Mode {
    /// The live host bus, or the first of them. It is `None` in a test mode, and when only the
    /// stream is built in.
    pub bus: Option<Bus>,
    /// The UART's rate, or the one that it replies at until it has found the host's.
    pub baud: Baud,
    /// The I2C address, if the module has that bus.
    pub i2c_address: Option<I2cAddress>,
    /// Whether the module shows its test screen and ignores all input.
    pub test: bool,
    /// Whether the UART finds the host's rate.
    pub finds_baud: bool,
    /// Which of [`Bus::ALL`] are live beside `bus`.
    pub(crate) others: [bool; 3],
}

impl Mode {
    /// Every live bus, with [`Self::bus`] first.
    pub fn buses(self) -> impl Iterator<Item = Bus> {
        let others = Bus::ALL
            .iter()
            .zip(self.others)
            .filter(|(_, is_live)| *is_live);
        self.bus.into_iter().chain(others.map(|(&bus, _)| bus))
    }

    /// Whether `bus` is live.
    pub fn listens_on(self, bus: Bus) -> bool {
        self.buses().any(|live| live == bus)
    }

    /// The lowest clock at which the UART does all that it promises to a host at `baud`.
    pub fn clock_for(self, baud: Baud) -> Hertz {
        match self.finds_baud {
            true => Hertz::lowest_to_find(baud.max(Baud::ALWAYS_FOUND)),
            false => Hertz::usual_for_uart(baud),
        }
    }
}

/// Which pins of a PCF8574 are wired to which of the LCD's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PinMap {
    /// That of nearly every backpack.
    #[default]
    Usual,
    /// The same with the backlight inverted.
    Lcm1602,
    /// That of mjkdz and GY-IICLCD boards.
    Mjkdz,
    /// The default of LCDproc and NewLiquidCrystal.
    Lcdxio,
    /// That of Joy-IT's RB-LCD20x4.
    JoyIt,
}

impl PinMap {
    /// Every map.
    pub const ALL: &[Self] = &[
        Self::Usual,
        Self::Lcm1602,
        Self::Mjkdz,
        Self::Lcdxio,
        Self::JoyIt,
    ];
}

impl fmt::Display for PinMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Usual => "usual",
            Self::Lcm1602 => "lcm1602",
            Self::Mjkdz => "mjkdz",
            Self::Lcdxio => "lcdxio",
            Self::JoyIt => "joy-it",
        })
    }
}
