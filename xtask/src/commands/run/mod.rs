//! `run`: a virtual module with somebody's own code as its host.

mod program;
mod sketch;

use std::{ffi::OsString, process::ExitCode, time::Duration};

use lcd_backpack_hosts::{IdleCycles, Plan, RealHost, Sketch};
use lcd_backpack_sim::{EngineKind, Settle};
use lcd_backpack_typed as typed;
use sketch::SketchFlags;

use crate::{
    files,
    session::{Session, Wiring},
    system,
    virtual_module::{RunningModule, Schedule, Serving, StandardOutput, ViewFlags},
};

const LONGEST_RUN: Duration = Duration::from_secs(24 * 3600);

const EXAMPLES: &str = "Examples:
  lcd-backpack run --dialect pcf8574 --sketch clock.ino   Watch a sketch drive an I2C backpack
  lcd-backpack run --sketch clock.ino --for 2s --json     Print the screen that it has after two seconds
  lcd-backpack run --dialect pcf8574 -- python3 clock.py  Run a Raspberry Pi program (on Linux)";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("host").args(["sketch", "command"]).required(true))]
pub struct Args {
    /// A Linux program and its arguments; its I2C, SPI and serial devices lead to the module
    #[arg(last = true, value_name = "COMMAND")]
    command: Vec<OsString>,

    /// End after this long, such as 2s, in the sketch's own time or the program's wall time
    #[arg(long = "for", value_name = "TIME", value_parser = length)]
    length: Option<Duration>,

    /// The simulator: rust (built in), verilator (runs the exported Verilog) or gate (runs the synthesised circuit)
    #[arg(long, default_value_t)]
    engine: EngineKind,

    /// At the end, print one JSON object and nothing else, for a script to read
    #[arg(long, help_heading = "Output")]
    json: bool,

    #[command(flatten)]
    sketch: SketchFlags,

    #[command(flatten)]
    wiring: Wiring,

    #[command(flatten)]
    views: ViewFlags,
}

fn length(text: &str) -> Result<Duration, String> {
    let wanted = "use a time of at most a day, such as 2s or 500ms";
    match typed::time(text) {
        Ok(time) if time <= LONGEST_RUN => Ok(time),
        Ok(_) => Err(wanted.to_owned()),
        Err(why) => Err(why.hint(wanted)),
    }
}

fn start_sketch(
    plan: Plan,
    length: Option<Duration>,
    session: &mut Session,
) -> anyhow::Result<Sketch> {
    let idle_cycles = match session.records_pins {
        true => IdleCycles::Run,
        false => IdleCycles::Skipped,
    };
    Sketch::start(plan, &mut session.bench, idle_cycles, length)
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let wiring = &args.wiring;
    wiring.check_files_differ(&[
        ("--sketch", &args.sketch.sketch),
        ("--state", &args.views.state),
    ])?;
    let page_port = args.views.take_port()?;
    let plan = args.sketch.plan(wiring.module()?)?;
    let output = match (args.json, &plan, args.length) {
        (true, _, _) => StandardOutput::Json,
        (false, Some(_), None) if system::may_draw() => StandardOutput::Drawn,
        (false, None, None) if system::may_draw() => StandardOutput::LinesAndFooter,
        _ => StandardOutput::Lines,
    };
    let schedule = match (&plan, args.length) {
        (None, Some(time)) => Schedule::WallTime(time),
        // A sketch ends by its own clock, and has to keep to the wall's only for the page.
        (Some(_), Some(_)) if page_port.is_none() => Schedule::FlatOut,
        _ => Schedule::Endless,
    };
    let clock = match &plan {
        Some(plan) => plan.clock(),
        None => wiring.clock_for_programs()?,
    };

    let mut session = wiring.start(args.engine, clock)?;
    session.bench.settle(Settle::Lcd);
    let stop = system::stop_flag()?;
    let mut module = RunningModule::new(session, wiring.keys());
    module.check_pauses();
    let views = args.views.open(&mut module, page_port, output)?;
    let mut host: Box<dyn RealHost> = match plan {
        Some(plan) => Box::new(start_sketch(plan, args.length, &mut module.session)?),
        None => program::start(&args.command, output, wiring, &module.session)?,
    };

    let mut serving = Serving::new(module, &mut *host, views)?;
    let outcome = serving.run(&stop, schedule);
    let ending = serving.shut_down(wiring.ending());
    let (report, status) = outcome.and(ending)?;
    files::print(&match output {
        StandardOutput::Json => report.json()?,
        StandardOutput::Drawn => String::new(),
        // What the bytes meant has been printed as they came.
        StandardOutput::Lines | StandardOutput::LinesAndFooter => {
            report.clone().explained(None).to_string()
        }
    })?;
    report.verdict()?;
    Ok(status)
}
