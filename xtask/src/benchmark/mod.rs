//! The measurements behind `bench`, one file per group of figures.

mod blocks;
mod engines;
mod figure;
mod finding;
mod flags;
mod latency;
mod ports;
mod programs;
mod rates;
mod size;
mod sketch;
pub mod tables;
mod tolerance;
mod workloads;

use std::{
    num::NonZero,
    panic,
    sync::atomic::{AtomicUsize, Ordering},
    thread,
    time::Duration,
};

use anyhow::{bail, ensure};
pub use figure::Figure;
use lcd_backpack_hdl::{Baud, Bus, Config, Dialect, Hertz, Jumpers, Size};
use lcd_backpack_sim::{Bench, BenchBuilder, EngineKind, Settle, Straps};

/// A group of figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Group {
    /// The highest rate that loses nothing, for each bus and dialect
    Rates,
    /// The time from the host's byte to the LCD
    Latency,
    /// The same while the LCD is being healed
    Healing,
    /// How far the host's baud rate may be off
    Tolerance,
    /// How often --baud auto gets a message right
    Finding,
    /// Rates and latency with the font, a 40x4, all buses and --baud auto
    Flags,
    /// Logic cells and Fmax with those
    Costs,
    /// Logic cells, block RAMs and Fmax on each board
    Size,
    /// The size of each block of the core
    Blocks,
    /// The size and Fmax of each CPU port, and the size of the export
    Ports,
    /// The simulator's speed and memory
    Engines,
    /// The speed of `run --sketch`
    Sketch,
    /// The pace of a Linux program under `run`
    Programs,
}

impl Group {
    pub fn measure(self) -> anyhow::Result<Vec<Figure>> {
        match self {
            Self::Rates => rates::measure(),
            Self::Latency => latency::measure(),
            Self::Healing => latency::measure_while_healing(),
            Self::Tolerance => tolerance::measure(),
            Self::Finding => finding::measure(),
            Self::Flags => flags::measure_speed(),
            Self::Costs => flags::measure_size(),
            Self::Size => size::measure(),
            Self::Blocks => blocks::measure(),
            Self::Ports => ports::measure(),
            Self::Engines => engines::measure(),
            Self::Sketch => sketch::measure(),
            Self::Programs => programs::measure(),
        }
    }
}

/// The Cu's clock, at which every figure of the gateware is taken.
const CLOCK: Hertz = Hertz::new(100_000_000);
/// The LCD with the most cells to keep up to date.
const SIZE: Size = Size::S20x4;

/// The whole core at [`CLOCK`] as `dialect` on `bus`, with a factory rate of `baud`.
fn wiring(dialect: Dialect, bus: Bus, baud: Baud) -> anyhow::Result<BenchBuilder> {
    let shared = Config::builder().baud(baud).clock(CLOCK);
    let strapped = shared.clone().build()?;
    let selects_it = |&jumpers: &Jumpers| {
        let mode = strapped.strapped_mode(dialect, jumpers);
        dialect.strap() != 0 && (mode.bus, mode.baud) == (Some(bus), baud)
    };
    let mut straps = Straps::default();
    straps.module = (Jumpers::ALL.into_iter().find(selects_it)).map(|jumpers| (dialect, jumpers));
    straps.size = (dialect != Dialect::SERDISP).then_some(SIZE);
    // Dialects that straps can select share one build.
    let config = match straps.module {
        Some(_) => strapped,
        None => shared.dialect(dialect).bus(bus).build()?,
    };
    Ok(Bench::builder(&config).straps(straps))
}

/// Powers up on Verilator, and waits for the first picture.
fn ready(wiring: BenchBuilder) -> anyhow::Result<Bench> {
    let mut bench = wiring.start(EngineKind::Verilator)?;
    bench.settle(Settle::Lcd);
    no_violation(&bench)?;
    Ok(bench)
}

fn no_violation(bench: &Bench) -> anyhow::Result<()> {
    match bench.violations().first() {
        Some(violation) => bail!("the measurement broke a rule: {violation}"),
        None => Ok(()),
    }
}

/// The middle of some samples.
fn median(mut samples: Vec<f64>) -> anyhow::Result<f64> {
    ensure!(!samples.is_empty(), "nothing was measured");
    samples.sort_by(f64::total_cmp);
    Ok(samples[samples.len() / 2])
}

fn micros(time: Duration) -> f64 {
    time.as_secs_f64() * 1e6
}

/// Maps `items` on every processor core, keeping their order.
fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> anyhow::Result<R> + Sync,
) -> anyhow::Result<Vec<R>> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        (indices.map_while(|index| Some((index, work(items.get(index)?))))).collect::<Vec<_>>()
    };
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    let mut results: Vec<_> = thread::scope(|scope| {
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(worker)).collect();
        (workers.into_iter())
            .flat_map(|worker| worker.join().unwrap_or_else(|it| panic::resume_unwind(it)))
            .collect()
    });
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
