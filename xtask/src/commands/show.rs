//! `show`: one power-up, one input, one screen.

use std::time::Duration;

use anyhow::ensure;
use lcd_backpack_hdl::{Baud, Bus, I2cAddress};
use lcd_backpack_sim::{Bench, EngineKind, Explanation, Host, Pauses, Route, Settle};
use lcd_backpack_typed as typed;

use crate::{
    files,
    session::{
        self, Heard, Progress, Report, Wiring,
        warnings::{self, Settings, Warnings},
    },
    source::{CaptureFile, Replay, Source},
};

const LONGEST_WAIT: Duration = Duration::from_secs(3600);
/// A host that is off by less than this share means the module's own rate.
const SAME_RATE: f64 = 0.1;

const EXAMPLES: &str = r"Examples:
  lcd-backpack show '\xFE\x01Hello'                     Clear a SerLCD, and print on it
  lcd-backpack show --hex 'FE 01 48 69' --explain       Send bytes from a serial monitor, and say what each did
  lcd-backpack show --dialect pcf8574 --replay i2c.csv  Play a logic analyser's capture";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    pub source: Source,
    /// Start sending this long after power-up, such as 0.5s; a bare number is milliseconds
    #[arg(long, value_name = "TIME", default_value = "100", value_parser = time)]
    after: Duration,
    /// Wait this long after the input before printing the screen, such as 2s
    #[arg(long, value_name = "TIME", value_parser = time)]
    wait: Option<Duration>,
    /// The bus that your program uses, with --bus all: uart, i2c or spi [default: the module's first, or a capture's]
    #[arg(long, value_name = "BUS")]
    host_bus: Option<Bus>,
    /// The baud rate that your program sends at, to try one that is not the module's [default: the module's, from --baud; 9600 with --baud auto]
    #[arg(long, value_name = "BAUD", value_parser = host_baud)]
    host_baud: Option<Baud>,
    /// The I2C address that your program writes to, to try one that is not the module's [default: the module's, from --i2c-address]
    #[arg(long, value_name = "0xNN", conflicts_with = "replay")]
    address: Option<I2cAddress>,
    /// The simulator: rust (built in), verilator (runs the exported Verilog) or gate (runs the synthesised circuit)
    #[arg(long, default_value_t)]
    engine: EngineKind,
    /// Say what each command and each run of text means, and warn of mistakes
    #[arg(long, help_heading = "Output")]
    explain: bool,
    /// Print one JSON object in place of the screen, for a script to read
    #[arg(long, help_heading = "Output")]
    json: bool,
    #[command(flatten)]
    wiring: Wiring,
}

fn time(text: &str) -> Result<Duration, String> {
    let wanted = "use milliseconds, from 0 to 3600000, or a time such as 0.5s";
    match typed::time(text) {
        Ok(time) if time <= LONGEST_WAIT => Ok(time),
        Ok(_) => Err(wanted.to_owned()),
        Err(why) => Err(why.hint(wanted)),
    }
}

fn host_baud(text: &str) -> anyhow::Result<Baud> {
    let (baud, range) = (text.parse::<Baud>()?, 50..=15_000_000);
    let (low, high) = (range.start(), range.end());
    ensure!(range.contains(&baud.get()), "use {low} to {high}");
    Ok(baud)
}

enum Input {
    Bytes(Vec<u8>),
    Capture(Box<Replay>),
}

impl Input {
    fn read(args: &Args, host: &mut Host, warnings: &mut Warnings) -> anyhow::Result<Self> {
        let module = args.wiring.module()?;
        if let Some(path) = &args.source.replay {
            let file = CaptureFile::open(path, &args.source.reading)?;
            if args.host_bus.is_none() && module.mode.buses().count() > 1 {
                let bus = file.bus().filter(|&bus| module.mode.listens_on(bus));
                host.route = bus.map_or(host.route, Route::from);
            }
            let replay = Replay::read(&file, module, host)?;
            if module.mode.finds_baud {
                host.baud = args.host_baud.unwrap_or(replay.host(*host).baud);
            }
            return Ok(Self::Capture(replay.into()));
        }
        let message = args.source.message()?;
        let bytes = message.bytes(module)?;
        warnings.extend(message.pitfall(module));
        Ok(Self::Bytes(bytes))
    }

    fn duration(&self, host: &Host, pauses: Pauses) -> Duration {
        match self {
            Self::Capture(replay) => replay.duration(pauses),
            Self::Bytes(bytes) => host.time_for(bytes.len()),
        }
    }

    /// What the module makes of it, if it starts now. Times count from its start.
    ///
    /// A capture has a real host's timing, so it is also checked against the original's pauses.
    fn explain(
        &self,
        bench: &Bench,
        mut each: impl FnMut(Explanation),
        warnings: &mut Warnings,
    ) -> anyhow::Result<()> {
        let (mut listener, start) = (session::listener(bench), bench.now());
        let mut each = |mut line: Explanation| {
            line.at -= start;
            each(line);
        };
        match self {
            Self::Bytes(bytes) => listener.send(start, bytes, bench.host()),
            Self::Capture(replay) => {
                listener.replay(start, replay.trace(), bench.host(), &mut each)?;
            }
        }
        listener.finish();
        listener.take_lines().into_iter().for_each(each);
        if self.is_capture() {
            warnings.extend(listener.take_timing_warnings());
        }
        Ok(())
    }

    fn is_capture(&self) -> bool {
        matches!(self, Self::Capture(_))
    }
}

/// Returns a warning if the module cannot have heard.
fn send(bytes: &[u8], bench: &mut Bench, settings: Settings) -> Option<String> {
    if bytes.is_empty() {
        return None;
    }
    // A target that does not answer breaks no rule, just as a wrong rate breaks none.
    match bench.try_send(bytes) {
        Err(nack) => Some(warnings::about_nack(nack, bench, settings)),
        Ok(()) if bench.host().route == Route::Uart && !bench.module().mode.test => {
            warnings::about_rate(bench, settings)
        }
        Ok(()) => None,
    }
}

fn host(args: &Args) -> anyhow::Result<Host> {
    let module = args.wiring.module()?;
    let mut host = Host::of(module);
    let implied = [
        ("--host-baud", args.host_baud.map(|_| Bus::Uart)),
        ("--address", args.address.map(|_| Bus::I2c)),
        ("--host-bus", args.host_bus),
    ];
    for (flag, bus) in implied
        .into_iter()
        .filter_map(|(flag, bus)| Some((flag, bus?)))
    {
        let fits = module.mode.listens_on(bus) || host.route == bus.into();
        ensure!(fits, "{flag} needs a module that listens on --bus {bus}");
        host.route = bus.into();
    }
    host.baud = args.host_baud.unwrap_or(host.baud);
    host.address = args.address.unwrap_or(host.address);
    Ok(host)
}

pub fn run(args: &Args, mut warnings: Warnings) -> anyhow::Result<()> {
    let (wiring, source) = (&args.wiring, &args.source);
    wiring.check_files_differ(&[("--file", &source.file), ("--replay", &source.replay)])?;
    let (mut host, module) = (host(args)?, wiring.module()?);
    let input = Input::read(args, &mut host, &mut warnings)?;
    let factory = module.mode.baud;
    let faster = f64::from(host.baud.get()) > f64::from(factory.get()) * (1.0 + SAME_RATE);
    let fastest = if faster { host.baud } else { factory };
    let mut needs = (host.route == Route::Uart).then(|| module.mode.clock_for(fastest));
    if let Input::Capture(replay) = &input {
        needs = needs.max(replay.clock(module));
    }
    let mut session = wiring.start(args.engine, needs)?;
    let bench = &mut session.bench;
    *bench.host_mut() = host;
    let settings = Settings::of(bench);

    // Waiting for a save that nothing would show takes longer than all the rest.
    let finished = match wiring.shows_saves() {
        true => Settle::All,
        false => Settle::Notes,
    };
    let pauses = match source.reading.keep_pauses || wiring.shows_pauses() {
        true => Pauses::Kept,
        false => Pauses::CutAfter(finished),
    };
    let sending = input.duration(&host, pauses);
    let expected = args.after + sending + args.wait.unwrap_or_default();
    let progress = Progress::watch(bench, args.engine, expected)?;
    bench.wait_since_reset(args.after);
    if !bench.status().ready && !sending.is_zero() {
        warnings.add("the module is not ready for the input yet; raise --after or --clock");
    }
    let mut explained = args.explain.then(Vec::new);
    if args.explain || input.is_capture() {
        let keep = |line| {
            if let Some(lines) = &mut explained {
                lines.push(line)
            }
        };
        input.explain(bench, keep, &mut warnings)?;
    }
    match &input {
        Input::Bytes(bytes) => warnings.extend(send(bytes, bench, settings)),
        Input::Capture(replay) => replay.play(bench, pauses, settings, &mut warnings)?,
    }
    bench.settle(finished);
    if let Some(time) = args.wait {
        bench.wait(time);
        bench.settle(finished);
    }
    drop(progress);

    let heard = Heard {
        reply: bench.take_replies(),
        tones: bench.take_tones(),
    };
    if bench.status().error {
        warnings.add("the module saw a framing error or an overflow");
    }
    let report = Report::new(bench, &heard, warnings.0).explained(explained);
    session.finish()?;
    let text = match args.json {
        true => report.json()?,
        false => report.to_string(),
    };
    files::print(&text)?;
    report.verdict()
}
