//! `identify`: which dialect some input is in.

use std::{fmt::Display, time::Duration};

use anyhow::{Context, ensure};
use lcd_backpack_hdl::{Baud, Bus, Buses, Config, Dialect, PinMap, Rate, Size};
use lcd_backpack_sim::{Host, Listener, Module, Straps};

use crate::{
    device::Device,
    files,
    ranking::{Candidate, Ranking},
    session::warnings::Warnings,
    source::{CaptureFile, Message, Replay, Source},
};

/// As `show` does by default.
const START: Duration = Duration::from_millis(100);

/// What a capture is read at, where its edges leave a doubt.
const USUAL_BAUD: Baud = Baud::new(9600);

/// Every dialect is tried on the input, and a hundred screens tell as much as more would.
const MOST_BYTES: usize = 8 << 10;
/// About as much on a UART, and a third of it on I2C.
const MOST_CHANGES: u64 = 60_000;

const EXAMPLES: &str = r"Examples:
  lcd-backpack identify '\xFE\x58Hello'           Which module is this meant for?
  lcd-backpack identify --hex --file monitor.txt  The same for bytes that a serial monitor printed
  lcd-backpack identify --replay capture.csv      The same for a logic analyser's capture";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("input").required(true))]
pub struct Args {
    #[command(flatten)]
    pub source: Source,
    /// The LCD's columns and rows: 16x2, 20x2, 16x4, 20x4, 40x2, 8x2, 24x2, 16x1 or 40x4 [default: each dialect's]
    #[arg(long)]
    size: Option<Size>,
    /// Try only the modules that have this bus: uart, i2c or spi [default: the capture's; for bytes, any]
    #[arg(long)]
    bus: Option<Bus>,
    /// The baud rate to assume if a capture is too short to measure it [default: 9600]
    #[arg(long)]
    baud: Option<Baud>,
    /// Print one JSON object in place of the screens, for a script to read
    #[arg(long)]
    json: bool,
}

enum Input {
    Message(Message),
    Capture(Replay),
}

/// A module of this dialect as it leaves the factory.
fn module(
    dialect: Dialect,
    bus: Option<Bus>,
    size: Option<Size>,
) -> anyhow::Result<(Config, Module)> {
    let config = Config::builder()
        .dialect(dialect)
        .bus(bus)
        .size(size)
        .build()?;
    let module = Straps::default().module(&config);
    Ok((config, module))
}

fn read_capture(args: &Args, path: &std::path::Path) -> anyhow::Result<(Replay, Bus)> {
    let mut file = CaptureFile::open(path, &args.source.reading)?;
    file.most_changes = Some(MOST_CHANGES);
    let bus = args.bus.or_else(|| file.bus()).unwrap_or(Bus::Uart);
    let any = Dialect::CATALOGUE
        .iter()
        .find(|it| it.buses().contains(&bus));
    let (_, module) = module(*any.context("no dialect has that bus")?, Some(bus), None)?;
    let mut host = Host::of(module);
    host.baud = args.baud.unwrap_or(USUAL_BAUD);
    Ok((Replay::read(&file, module, &host)?, bus))
}

fn about_sample(most: impl Display, all: impl Display, units: &str) -> String {
    format!(
        "the input is long, so the ranking and the screens are those of the first {most} of its {all} {units}"
    )
}

/// The dialect with the wiring that fits best. Two differ only in the backlight, which is likelier on.
fn try_wirings(
    dialect: Dialect,
    bus: Option<Bus>,
    input: &Input,
    args: &Args,
) -> anyhow::Result<Candidate> {
    let mut best = try_dialect(dialect, None, bus, input, args)?;
    for &map in dialect.pin_maps().iter().skip(1) {
        let other = try_dialect(dialect, Some(map), bus, input, args)?;
        let order = other
            .fit
            .compare(&best.fit)
            .then(other.is_lit.cmp(&best.is_lit));
        if other.fits_well() && order.is_gt() {
            best = other;
        }
    }
    Ok(best)
}

fn try_dialect(
    dialect: Dialect,
    pin_map: Option<PinMap>,
    bus: Option<Bus>,
    input: &Input,
    args: &Args,
) -> anyhow::Result<Candidate> {
    let (as_shipped, module) = module(dialect, bus, args.size)?;
    let factory = Host::of(module);
    let mut host = factory;
    if let Input::Capture(replay) = input {
        host.baud = args.baud.unwrap_or(host.baud);
        host = replay.host(host);
    }
    let device = Device {
        dialect: Some(dialect),
        size: args.size.filter(|&size| size != dialect.size()),
        bus: bus.filter(|&bus| bus != dialect.buses()[0]).map(Buses::One),
        pin_map,
        baud: Some(host.baud)
            .filter(|&baud| baud != factory.baud)
            .map(Rate::Fixed),
        i2c_address: Some(host.address).filter(|&address| address != factory.address),
        ..Device::default()
    };
    // The module is the one that the flags give, down to the address in its splash.
    let config = device.builder().build().unwrap_or(as_shipped);
    let mut listener = Listener::new(&config, Straps::default().module(&config)).trusting_host();
    match input {
        Input::Message(message) => {
            // In pieces, so that the lines of a long input are not all kept.
            const PIECE: usize = 4096;
            for (count, piece) in message.bytes(module)?.chunks(PIECE).enumerate() {
                listener.send(START + host.time_for(count * PIECE), piece, &host);
                listener.take_lines();
            }
        }
        Input::Capture(replay) => listener.replay(START, replay.trace(), &host, drop)?,
    }
    listener.finish();
    listener.take_lines();
    Ok(Candidate {
        dialect,
        pin_map,
        is_lit: listener.is_lit(),
        fit: listener.fit(),
        is_factory_set: device.baud.is_none() && device.i2c_address.is_none(),
        flags: device.flags().join(" "),
        screen: listener.screen(),
    })
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let mut warnings = Warnings::default();
    let (input, bus) = match &args.source.replay {
        Some(path) => {
            let (replay, bus) = read_capture(args, path)?;
            warnings.extend(replay.flaws());
            let uncut = replay.uncut_changes;
            warnings.extend(uncut.map(|all| about_sample(MOST_CHANGES, all, "edges")));
            (Input::Capture(replay), Some(bus))
        }
        None => {
            let mut message = args.source.message()?;
            let any_encoding = Dialect::CATALOGUE.iter().find(|it| it.reads_utf8());
            let (_, any_encoding) =
                module(*any_encoding.context("no dialect reads UTF-8")?, None, None)?;
            warnings.extend(message.pitfall(any_encoding));
            let uncut = message.truncate(MOST_BYTES);
            warnings.extend(uncut.map(|all| about_sample(MOST_BYTES, all, "bytes")));
            (Input::Message(message), args.bus)
        }
    };
    let has_bus = |dialect: &&Dialect| bus.is_none_or(|bus| dialect.buses().contains(&bus));
    let tried = (Dialect::CATALOGUE.iter().filter(has_bus))
        .map(|&dialect| try_wirings(dialect, bus, &input, args));
    // Only the terminal takes a character that the LCD has no shape for.
    let (candidates, refusals): (Vec<_>, Vec<_>) = tried.partition(Result::is_ok);
    if candidates.is_empty() {
        return refusals.into_iter().try_for_each(|it| it.map(drop));
    }
    let candidates: Vec<_> = candidates.into_iter().flatten().collect();
    ensure!(
        candidates.iter().any(|it| !it.fit.is_empty()),
        "the input holds no byte"
    );
    let ranking = Ranking::new(candidates, warnings.0);
    let text = match args.json {
        true => ranking.json()?,
        false => ranking.to_string(),
    };
    files::print(&text).context("cannot write to standard output")
}
