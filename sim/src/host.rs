//! How the simulated host talks.

use std::time::Duration;

use lcd_backpack_captures::Protocol;
use lcd_backpack_hdl::{Baud, Bus, Hertz, I2cAddress};

use crate::{
    straps::Module,
    text::{self, TextError},
};

/// A way for bytes to reach the core.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Route {
    /// The `uart_rx` pin.
    Uart,
    /// The I2C pins.
    I2c,
    /// The SPI pins.
    Spi,
    /// The `in_*` port.
    Stream,
}

impl From<Bus> for Route {
    fn from(bus: Bus) -> Self {
        match bus {
            Bus::I2c => Self::I2c,
            Bus::Spi => Self::Spi,
            _ => Self::Uart,
        }
    }
}

impl From<Protocol> for Route {
    fn from(protocol: Protocol) -> Self {
        match protocol {
            Protocol::Uart => Self::Uart,
            Protocol::I2c => Self::I2c,
            Protocol::Spi => Self::Spi,
        }
    }
}

/// The level at which the SPI clock rests. Data is sampled on the rising edge in both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SpiMode {
    /// Low.
    Mode0,
    /// High.
    Mode3,
}

/// How the simulated host talks. It starts with the module's factory bus, rate and address.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Host {
    /// Where [`Bench::send`](crate::Bench::send) goes.
    pub route: Route,
    /// The rate for sending and for reading replies.
    pub baud: Baud,
    /// How far the sending rate is off: 0.04 is 4 % fast.
    pub baud_error: f64,
    /// Stop bits after each byte sent.
    pub stop_bits: u8,
    /// The I2C target.
    pub address: I2cAddress,
    /// The I2C clock; 100 kHz at first.
    pub scl: Hertz,
    /// How long SDA is held after SCL falls; 0 at first, the least that I2C allows.
    pub sda_hold: Duration,
    /// The SPI clock; 100 kHz at first.
    pub sck: Hertz,
    /// The SPI mode; 3 at first.
    pub spi_mode: SpiMode,
}

impl Host {
    /// The host for a module as it leaves the factory.
    pub fn of(module: Module) -> Self {
        let mode = module.mode;
        let no_bus = if mode.test {
            Route::Uart
        } else {
            Route::Stream
        };
        Self {
            route: mode.bus.map_or(no_bus, Route::from),
            baud: mode.baud,
            baud_error: 0.0,
            stop_bits: 1,
            address: (mode.i2c_address).unwrap_or(I2cAddress::from_write_byte(0)),
            scl: Hertz::new(100_000),
            sda_hold: Duration::ZERO,
            sck: Hertz::new(100_000),
            spi_mode: SpiMode::Mode3,
        }
    }

    /// The lowest clock that can follow this host on a route, and the words for that traffic.
    pub fn lowest_clock(&self, route: Route) -> (Hertz, String) {
        let Self { baud, scl, sck, .. } = *self;
        match route {
            Route::Uart => (Hertz::lowest_for_uart(baud), format!("{baud} baud")),
            Route::I2c => (Hertz::lowest_for_i2c(scl), format!("I2C at {scl}")),
            Route::Spi => (Hertz::lowest_for_spi(sck), format!("SPI at {sck}")),
            Route::Stream => (Hertz::MIN_CLOCK, "the core".into()),
        }
    }

    /// About how long it takes to send so many bytes.
    pub fn time_for(&self, bytes: usize) -> Duration {
        let (bits, per_second) = match self.route {
            Route::Uart => (9 + self.stop_bits, self.baud.get()),
            Route::I2c => (9, self.scl.get()),
            _ => (8, self.sck.get()),
        };
        Duration::from_secs_f64(bytes as f64 * f64::from(bits) / f64::from(per_second))
    }

    /// Takes on another module's factory bus, rate and address.
    pub(crate) fn follow(&mut self, module: Module) {
        let factory = Self::of(module);
        (self.route, self.baud, self.address) = (factory.route, factory.baud, factory.address);
    }
}

impl Module {
    /// The bytes for `text`, as [`encode_for`](crate::encode_for) gives them, but for this module's
    /// ROM and font.
    ///
    /// # Errors
    ///
    /// For an unknown escape, or a character that it cannot be sent.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, TextError> {
        match self.dialect.reads_utf8() || self.font {
            true => text::in_utf8(text),
            false => text::in_codes(self.rom, text),
        }
    }
}
