//! Quantities that a user types: clock frequencies, baud rates, I2C addresses and jumpers.

use std::{fmt, time::Duration};

/// A frequency.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hertz(u32);

impl Hertz {
    /// The slowest clock that the core accepts.
    pub const MIN_CLOCK: Self = Self(250_000);
    /// The fastest clock that the core's counters are wide enough for.
    pub const MAX_CLOCK: Self = Self(250_000_000);

    /// It is known to serve [`Baud::MAX`].
    const CU_CLOCK: Self = Self(100_000_000);

    /// `hertz` cycles per second.
    pub const fn new(hertz: u32) -> Self {
        Self(hertz)
    }

    /// Cycles per second.
    pub const fn get(self) -> u32 {
        self.0
    }

    /// The lowest clock that receives `baud`: 9 cycles per bit, but 100 MHz serves every rate.
    pub fn lowest_for_uart(baud: Baud) -> Self {
        Self::cycles_per(baud.0, 9).min(Self::CU_CLOCK)
    }

    /// The same with 16 cycles per bit, below which a host's rate may be off by 3 % instead of 4 %.
    pub fn usual_for_uart(baud: Baud) -> Self {
        Self::cycles_per(baud.0, 16).min(Self::CU_CLOCK)
    }

    /// The lowest clock at which [`Rate::Auto`](super::Rate::Auto) finds `baud`: 24 cycles per bit.
    pub fn lowest_to_find(baud: Baud) -> Self {
        Self::cycles_per(baud.0, 24).min(Self::CU_CLOCK)
    }

    /// The lowest clock that follows an I2C bus running at `scl`: 20 cycles per bit.
    pub fn lowest_for_i2c(scl: Hertz) -> Self {
        Self::cycles_per(scl.0, 20)
    }

    /// The lowest clock that follows an SPI bus running at `sck`: 10 cycles per bit.
    pub fn lowest_for_spi(sck: Hertz) -> Self {
        Self::cycles_per(sck.0, 10)
    }

    fn cycles_per(bits_per_second: u32, cycles: u32) -> Self {
        Self(bits_per_second.saturating_mul(cycles)).max(Self::MIN_CLOCK)
    }

    /// The fewest whole cycles that last at least `time`.
    pub(crate) fn cycles_in(self, time: Duration) -> u32 {
        let cycles = (time.as_nanos() * u128::from(self.0)).div_ceil(1_000_000_000);
        u32::try_from(cycles).unwrap_or(u32::MAX)
    }
}

impl fmt::Display for Hertz {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            1_000_000.. => write!(f, "{} MHz", f64::from(self.0) / 1e6),
            1_000.. => write!(f, "{} kHz", f64::from(self.0) / 1e3),
            _ => write!(f, "{} Hz", self.0),
        }
    }
}

/// A UART's rate in bits per second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Baud(u32);

impl Baud {
    /// The lowest factory rate.
    pub const MIN: Self = Self(300);
    /// The highest factory rate, which is the limit of the Cu's USB bridge.
    pub const MAX: Self = Self(12_000_000);

    /// The rates that [`Rate::Auto`](super::Rate::Auto) knows, lowest first.
#[rustfmt::skip]
    pub const USUAL: [Self; 16] = [
        Self(1200), Self(2400), Self(4800), Self(9600), Self(14_400), Self(19_200), Self(28_800), Self(38_400),
        Self(57_600), Self(115_200), Self(230_400), Self(250_000), Self(460_800), Self(500_000), Self(921_600), Self(1_000_000),
    ];
    /// It replies at this rate until it has found one.
    pub(crate) const BEFORE_FINDING: Self = Self(9600);
    /// It finds the rates up to this, unless it is given a lower clock.
    pub(crate) const ALWAYS_FOUND: Self = Self(115_200);

    /// `bits_per_second` baud.
    pub const fn new(bits_per_second: u32) -> Self {
        Self(bits_per_second)
    }

    /// Bits per second.
    pub const fn get(self) -> u32 {
        self.0
    }
}

impl fmt::Display for Baud {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A 7-bit I2C address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct I2cAddress(u8);

impl I2cAddress {
    /// The address, if `seven_bits` is at most 0x7F.
    pub const fn new(seven_bits: u8) -> Option<Self> {
        if seven_bits <= 0x7F {
            Some(Self(seven_bits))
        } else {
            None
        }
    }

    /// The address in the upper seven bits of `byte`, which is how datasheets give it.
    pub const fn from_write_byte(byte: u8) -> Self {
        Self(byte >> 1)
    }

    /// The seven bits.
    pub const fn get(self) -> u8 {
        self.0
    }

    /// The byte that opens a write to this address.
    pub const fn write_byte(self) -> u8 {
        self.0 << 1
    }

    /// Whether I2C keeps this address for other uses, as it does 0x00 to 0x07 and 0x78 to 0x7F.
    pub(crate) const fn is_reserved(self) -> bool {
        !matches!(self.0, 0x08..=0x77)
    }
}

impl fmt::Display for I2cAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#04x}", self.0)
    }
}

/// A module's two jumpers or switches, as on the `jumpers` port: 1 is fitted or on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Jumpers(u8);

impl Jumpers {
    /// Every setting, in the order of its value.
    pub const ALL: [Self; 4] = [Self(0), Self(1), Self(2), Self(3)];

    /// The setting, if `bits` is at most 3.
    pub const fn new(bits: u8) -> Option<Self> {
        if bits <= 3 { Some(Self(bits)) } else { None }
    }

    /// The value on the `jumpers` port.
    pub const fn get(self) -> u8 {
        self.0
    }
}

impl fmt::Display for Jumpers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
