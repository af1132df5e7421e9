//! Benches for the tests. Each configuration costs a Verilator build, so there are few of them and
//! the straps choose the module.

use std::time::Duration;

use lcd_backpack_hdl::{Baud, Bus, Config, ConfigBuilder, Dialect, Hertz, Jumpers, Size};
use lcd_backpack_sim::{Bench, BenchBuilder, EngineKind, Settle, Straps};

use crate::reference::Kind;

pub const fn ms(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds)
}

pub const fn us(microseconds: u64) -> Duration {
    Duration::from_micros(microseconds)
}

/// The core's clock, and with it the speed of the buses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clock {
    /// 250 kHz, where simulated time is cheapest.
    Lowest,
    /// 2 MHz, which serves every rate in the datasheets.
    Datasheet,
    /// 100 MHz, with a factory rate of 3 Mbaud.
    Board,
}

impl Clock {
    fn config(self, size: Option<Size>) -> Config {
        let builder = Config::builder().size(size);
        let builder = match self {
            Self::Lowest => builder.clock(Hertz::new(250_000)),
            Self::Datasheet => builder.clock(Hertz::new(2_000_000)),
            Self::Board => (builder.clock(Hertz::new(100_000_000))).baud(Baud::new(3_000_000)),
        };
        builder.build().unwrap()
    }

    /// The fastest I2C and SPI clocks that are promised.
    fn scl_and_sck(self) -> (Hertz, Hertz) {
        let (scl, sck) = match self {
            Self::Lowest => (12_500, 25_000),
            Self::Datasheet => (100_000, 200_000),
            Self::Board => (400_000, 10_000_000),
        };
        (Hertz::new(scl), Hertz::new(sck))
    }
}

/// A module on a bench, before the power is on.
pub struct Rig {
    wiring: BenchBuilder,
    clock: Clock,
    engine: EngineKind,
}

impl Rig {
    /// A module of its own size.
    pub fn new(kind: Kind, bus: Bus, clock: Clock) -> Self {
        Self::sized(kind, bus, clock, None)
    }

    pub fn sized(kind: Kind, bus: Bus, clock: Clock, size: Option<Size>) -> Self {
        let config = clock.config(size.filter(|size| size.strap() == 0));
        Self {
            wiring: Bench::builder(&config).straps(straps(kind, bus, size)),
            clock,
            engine: EngineKind::Verilator,
        }
    }

    /// A module on its UART, at the lowest clock.
    pub fn serial(kind: Kind) -> Self {
        Self::new(kind, Bus::Uart, Clock::Lowest)
    }

    pub fn wire(self, change: impl FnOnce(BenchBuilder) -> BenchBuilder) -> Self {
        let wiring = change(self.wiring);
        Self { wiring, ..self }
    }

    pub fn engine(self, engine: EngineKind) -> Self {
        Self { engine, ..self }
    }

    /// Returns as reset ends.
    pub fn power_up(self) -> Bench {
        let mut bench = (self.wiring.start(self.engine)).unwrap_or_else(|error| panic!("{error}"));
        let host = bench.host_mut();
        (host.scl, host.sck) = self.clock.scl_and_sck();
        bench
    }

    /// Returns once the first picture stands.
    pub fn painted(self) -> Bench {
        let mut bench = self.power_up();
        bench.settle(Settle::Lcd);
        bench
    }
}

/// A build of its own, once its first picture stands. The `rust` engine spares it a compilation.
pub fn built(config: ConfigBuilder) -> Bench {
    let mut bench = Bench::builder(&config.build().unwrap())
        .start(EngineKind::Rust)
        .unwrap();
    bench.settle(Settle::Lcd);
    bench
}

/// The jumpers are those of each datasheet. A Parallax is switched to 9600 baud.
pub fn straps(kind: Kind, bus: Bus, size: Option<Size>) -> Straps {
    let (dialect, jumpers) = match (kind, bus) {
        (Kind::SerLcd, _) => (Dialect::SERLCD, 0),
        (Kind::Lcds420, Bus::I2c) => (Dialect::LCDS420, 1),
        (Kind::Lcds420, Bus::Spi) => (Dialect::LCDS420, 2),
        (Kind::Lcds420, _) => (Dialect::LCDS420, 0),
        (Kind::Parallax, _) => (Dialect::PARALLAX, 2),
        (Kind::Lcd03, Bus::I2c) => (Dialect::LCD03, 0),
        (Kind::Lcd03, _) => (Dialect::LCD03, 1),
        (Kind::SerDisp, _) => (Dialect::SERDISP, 0),
    };
    Straps::new(dialect, Jumpers::new(jumpers).unwrap(), size)
}

/// The finished picture's rows, without trailing blanks.
pub fn rows(bench: &mut Bench) -> Vec<String> {
    bench.settle(Settle::Lcd);
    let rows = bench.screen().rows();
    rows.iter().map(|row| row.trim_end().to_owned()).collect()
}

/// Page programs and sector erases so far.
pub fn flash_wear(bench: &Bench) -> (u32, u32) {
    (bench.flash().programs(), bench.flash().erases())
}

/// Runs until `done`, which must come true within two seconds.
#[track_caller]
pub fn run_until(bench: &mut Bench, what: &str, done: impl FnMut(&Bench) -> bool) {
    assert!(bench.wait_for(ms(2000), done), "waited in vain for {what}");
}

#[track_caller]
pub fn assert_no_violation(bench: &Bench) {
    let complaints: Vec<_> = bench.violations().iter().map(ToString::to_string).collect();
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

#[track_caller]
pub fn assert_duty(measured: f64, expected: f64) {
    assert!(
        same_duty(measured, expected),
        "{measured} is not {expected}"
    );
}

pub fn same_duty(measured: f64, expected: f64) -> bool {
    (measured - expected).abs() < 0.005
}
