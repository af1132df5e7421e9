//! `serve`: a virtual module behind a serial port.

use std::path::PathBuf;

use lcd_backpack_hdl::{Baud, Hertz};
use lcd_backpack_hosts::{Link, PseudoTerminal, SerialHost, SerialPort, Socket};
use lcd_backpack_sim::{EngineKind, Settle};

use crate::{
    session::Wiring,
    system,
    virtual_module::{RunningModule, Schedule, Serving, StandardOutput, ViewFlags},
};

/// The highest rate at which the `rust` engine keeps up with a line that never pauses.
const QUICK_BAUD: Baud = Baud::new(115_200);

const EXAMPLES: &str = "Examples:
  lcd-backpack serve --link /tmp/lcd           Act as a SerLCD on the serial port /tmp/lcd
  lcd-backpack serve --dialect terminal --web  Act as a terminal, and show it in a browser too
  lcd-backpack serve --tcp 4000                Take the bytes from a TCP port, on any system";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Make a symbolic link to the module's serial port, and remove it at the end
    #[arg(long, value_name = "PATH")]
    link: Option<PathBuf>,

    /// Offer the serial line as raw bytes on this TCP port of 127.0.0.1; 0 is any that is free
    #[arg(long, value_name = "PORT")]
    tcp: Option<u16>,

    /// The simulator: rust (built in), verilator (runs the exported Verilog) or gate (runs the synthesised circuit) [default: one that keeps up]
    #[arg(long)]
    engine: Option<EngineKind>,

    #[command(flatten)]
    wiring: Wiring,

    #[command(flatten)]
    views: ViewFlags,
}

/// Verilator is the quicker, but only `rust` passes over short pauses, which a high clock needs.
fn engine_for(clock: Hertz, baud: Baud) -> EngineKind {
    let is_high = clock >= Hertz::lowest_for_uart(QUICK_BAUD);
    let needs_pauses = is_high && clock > Hertz::lowest_for_uart(baud) && baud <= QUICK_BAUD;
    match !needs_pauses && EngineKind::Verilator.is_available() {
        true => EngineKind::Verilator,
        false => EngineKind::Rust,
    }
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let (wiring, module) = (&args.wiring, args.wiring.module()?);
    wiring.check_files_differ(&[("--link", &args.link), ("--state", &args.views.state)])?;

    // The ports are taken first, so that one in use is told of before the engine is compiled.
    let page_port = args.views.take_port()?;
    let (mut ports, mut link) = (Vec::<Box<dyn SerialPort>>::new(), None);
    let has_other_way_in = args.tcp.is_some() || (page_port.is_some() && !PseudoTerminal::EXISTS);
    if args.link.is_some() || !has_other_way_in {
        let port = PseudoTerminal::open(module.mode.baud, args.link.clone())?;
        link = port.link();
        ports.push(Box::new(port));
    }
    if let Some(port) = args.tcp {
        ports.push(Box::new(Socket::open(port)?));
    }

    let needs = wiring.clock_for_programs()?;
    let clock = wiring.config(needs)?.0.clock();
    let engine = args
        .engine
        .unwrap_or_else(|| engine_for(clock, module.mode.baud));
    let mut session = wiring.start(engine, needs)?;
    session.bench.settle(Settle::Lcd);

    let stop = system::stop_flag()?;
    let mut host = SerialHost::new(ports, &session.bench);
    let mut module = RunningModule::new(session, wiring.keys());
    let views = args
        .views
        .open(&mut module, page_port, StandardOutput::Drawn)?;
    let mut serving = Serving::new(module, &mut host, views)?;
    // Made last, so that a program that waits for the link finds the module ready.
    link.iter_mut().try_for_each(Link::make)?;
    let outcome = serving.run(&stop, Schedule::Endless);
    let ending = serving.shut_down(wiring.ending());
    outcome.and(ending)?.0.verdict()
}
