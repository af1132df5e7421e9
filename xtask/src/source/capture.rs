//! `--replay`: a capture in place of the simulated host.

use std::{path::Path, time::Duration};

use anyhow::{Context, anyhow, bail, ensure};
use lcd_backpack_captures::{ByteList, Line, Rate, SpiClocking, Trace, Traffic};
use lcd_backpack_hdl::{Baud, Bus, Hertz, I2cAddress};
use lcd_backpack_sim::{Bench, Capture, Host, Module, Pauses, Route, lowest_clock_for};
use lcd_backpack_text::files;

use super::{mismatch, picks};
use crate::session::warnings::{Settings, Warnings};

/// The flags that say how to read a capture.
#[derive(Debug, clap::Args)]
#[group(id = "reading", multiple = true, requires = "replay", conflicts_with_all = ["text", "file"])]
pub struct Options {
    /// The capture's channel to play, by name or number. For I2C: scl=D0,sda=D1. For SPI: sck=D0,mosi=D1,cs=D2 [default: found from the names or the traffic]
    #[arg(long, value_name = "NAME")]
    signal: Vec<String>,
    /// The capture's SPI mode. A real module cannot read 1 and 2, so those are played with SCK inverted [default: measured]
    #[arg(long, value_name = "0..3")]
    spi_mode: Option<SpiClocking>,
    /// Simulate the capture's pauses in full. Without this, they are skipped once the module is idle
    #[arg(long)]
    pub keep_pauses: bool,
}

/// A capture that is opened once, as it may come through a pipe.
pub struct CaptureFile<'a> {
    path: &'a Path,
    capture: Capture,
    options: &'a Options,
    /// Where to cut it short.
    pub most_changes: Option<u64>,
}

fn cannot_replay(path: &Path) -> String {
    format!("cannot replay {}", path.display())
}

impl<'a> CaptureFile<'a> {
    pub fn open(path: &'a Path, options: &'a Options) -> anyhow::Result<Self> {
        let contents = || files::read_file(path, files::MOST_MIB_TO_SEND);
        let is_list = || path.is_file() && contents().is_ok_and(|it| ByteList::is_likely(&it));
        let capture = Capture::load(path).map_err(|error| match is_list() {
            true => anyhow!("{error}; it looks like a list of bytes, so use --hex --file"),
            false => error.into(),
        });
        Ok(Self {
            path,
            capture: capture.with_context(|| cannot_replay(path))?,
            options,
            most_changes: None,
        })
    }

    /// The bus that `--signal` or `--spi-mode` implies, or else the signals' names or traffic.
    pub fn bus(&self) -> Option<Bus> {
        (picks::implied_bus(&self.options.signal))
            .or(self.options.spi_mode.map(|_| Bus::Spi))
            .or_else(|| picks::likely_bus(&self.capture))
    }
}

/// A capture that has been read and measured.
pub struct Replay {
    pub(super) trace: Trace,
    pub(super) traffic: Traffic,
    /// The mode that the user has stated.
    pub(super) spi_mode: Option<SpiClocking>,
    /// How many changes it had, if it has been cut short.
    pub uncut_changes: Option<u64>,
}

impl Replay {
    /// Reads the lines of the bus that `host` is on.
    pub fn read(file: &CaptureFile, module: Module, host: &Host) -> anyhow::Result<Self> {
        let (capture, options) = (&file.capture, file.options);
        let bus = match host.route {
            Route::Uart => Bus::Uart,
            Route::I2c => Bus::I2c,
            Route::Spi => Bus::Spi,
            _ => bail!("--replay needs a module that listens on --bus uart, i2c or spi"),
        };
        let fits = options.spi_mode.is_none() || bus == Bus::Spi;
        ensure!(fits, "--spi-mode needs a module that listens on --bus spi");
        let named = picks::parse(&options.signal, bus)?;
        let read = || {
            let mut trace = Trace::read(capture, picks::protocol(bus), &named)
                .map_err(|error| picks::with_advice(error, capture, bus, module.dialect))?;
            if options.spi_mode.is_some_and(|mode| !mode.samples_on_rise()) {
                trace = trace.inverting(Line::Sck);
            }
            let replay = Self {
                uncut_changes: file.most_changes.and_then(|most| trace.truncate(most)),
                traffic: trace.measure(Rate(host.baud.get()))?,
                trace,
                spi_mode: options.spi_mode,
            };
            if let Some((lowest, traffic)) = replay.demand() {
                let most = Hertz::MAX_CLOCK;
                ensure!(
                    lowest <= most,
                    "its {traffic} is too fast for any clock up to {most}"
                );
            }
            Ok(replay)
        };
        read().with_context(|| cannot_replay(file.path))
    }

    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    /// The host that the capture shows: its first rate, or the address that it writes most to.
    pub fn host(&self, mut host: Host) -> Host {
        match &self.traffic {
            Traffic::Uart(uart) => {
                host.baud = uart.rates.first().map_or(host.baud, |it| Baud::new(it.0))
            }
            Traffic::I2c(i2c) => {
                host.address = i2c.targets.first().map_or(host.address, |it| {
                    I2cAddress::from_write_byte(it.0.write_byte())
                })
            }
            Traffic::Spi(_) => {}
        }
        host
    }

    /// What had to be guessed in the capture and what is amiss in it, whatever the module.
    pub fn flaws(&self) -> Vec<String> {
        [self.trace.guesses(), &mismatch::in_capture(self)].concat()
    }

    /// About how long it plays, in simulated time.
    pub fn duration(&self, pauses: Pauses) -> Duration {
        match pauses {
            Pauses::CutAfter(_) => self.trace.length_without_pauses(),
            _ => self.trace.length(),
        }
    }

    /// The lowest clock that the capture asks for, if any.
    pub fn clock(&self, module: Module) -> Option<Hertz> {
        let Traffic::Uart(uart) = &self.traffic else {
            return self.demand().map(|it| it.0);
        };
        // A rate that the module cannot be switched to is garbled at any clock.
        let rates = uart.rates.iter().map(|rate| Baud::new(rate.0));
        let known = if module.mode.finds_baud {
            &Baud::USUAL
        } else {
            module.dialect.rates()
        };
        rates
            .filter(|rate| known.contains(rate))
            .max()
            .map(|rate| module.mode.clock_for(rate))
    }

    /// The lowest clock that follows a clocked bus, and the words for its traffic.
    pub(super) fn demand(&self) -> Option<(Hertz, String)> {
        let (bus, rate) = match &self.traffic {
            Traffic::Uart(_) => return None,
            Traffic::I2c(i2c) => ("I2C", i2c.scl?),
            Traffic::Spi(spi) => ("SPI", spi.sck?),
        };
        let traffic = format!("{bus} at {}", to_digits(Hertz::new(rate.0), 3, f64::round));
        Some((
            to_digits(lowest_clock_for(&self.traffic)?, 2, f64::ceil),
            traffic,
        ))
    }

    /// Plays it, and warns of whatever kept the module from following.
    pub fn play(
        &self,
        bench: &mut Bench,
        pauses: Pauses,
        settings: Settings,
        warnings: &mut Warnings,
    ) -> anyhow::Result<()> {
        if let Traffic::I2c(i2c) = &self.traffic {
            bench.host_mut().scl = i2c.scl.map_or(bench.host().scl, |it| Hertz::new(it.0));
        }
        for warning in self.flaws() {
            warnings.add(warning);
        }
        warnings.extend(mismatch::about_clock(self, bench.config().clock()));
        let outcome = bench.replay(&self.trace, pauses)?;
        warnings.extend(match &self.traffic {
            Traffic::Uart(uart) => mismatch::about_rate(uart, bench, settings),
            Traffic::I2c(i2c) => mismatch::about_address(i2c, outcome, bench, settings),
            Traffic::Spi(_) => None,
        });
        Ok(())
    }
}

/// Few digits read well, and let like captures share a compiled design.
fn to_digits(rate: Hertz, digits: u32, round: fn(f64) -> f64) -> Hertz {
    let step = f64::from(10_u32.pow((rate.get().max(1).ilog10() + 1).saturating_sub(digits)));
    Hertz::new((round(f64::from(rate.get()) / step) * step) as u32)
}
