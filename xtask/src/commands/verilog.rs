//! `verilog`: exports the core.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use anyhow::Context;
use lcd_backpack_hdl::Hertz;
use lcd_backpack_sim::tools::MODULE;

use crate::{
    device::ClockedDevice,
    export::{self, ModuleName},
    files,
};

const DEFAULT_CLOCK: Hertz = Hertz::new(100_000_000);

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The module's name
    #[arg(long, default_value = MODULE)]
    name: ModuleName,
    #[command(flatten)]
    device: ClockedDevice,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let clock = args.device.clock.unwrap_or(DEFAULT_CLOCK);
    let config = args.device.builder().clock(clock).build()?;
    let text = export::verilog(&config, &args.device.device.flags(), &args.name)?;
    match &args.output {
        Some(path) if path.as_os_str() != "-" => {
            files::replace(path, text.as_bytes())?;
            eprintln!("Wrote module {} to {}", args.name, path.display());
            Ok(())
        }
        _ => (io::stdout().write_all(text.as_bytes())).context("cannot write to standard output"),
    }
}
