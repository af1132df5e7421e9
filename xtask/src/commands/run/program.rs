//! The host of `run -- COMMAND`.

use std::{ffi::OsString, sync::Arc};

use lcd_backpack_hdl::Hertz;
use lcd_backpack_hosts::{Launch, ProgramOutput, RealHost};

use crate::{
    session::{Session, Wiring},
    virtual_module::StandardOutput,
};

/// The real module is taken to have the fastest board's clock, unless `--clock` names another.
const BOARD_CLOCK: Hertz = Hertz::new(100_000_000);

/// Starts the program.
pub fn start(
    command: &[OsString],
    output: StandardOutput,
    wiring: &Wiring,
    session: &Session,
) -> anyhow::Result<Box<dyn RealHost>> {
    let interrupted = Arc::default();
    signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&interrupted))?;
    let launch = Launch {
        command: command.to_vec(),
        output: match output {
            StandardOutput::Json => ProgramOutput::StandardError,
            _ => ProgramOutput::StandardOutput,
        },
        board_clock: wiring.config(Some(BOARD_CLOCK))?.0.clock(),
        records_pins: session.records_pins,
        interrupted,
    };
    launch.start(&session.bench)
}
