//! `verilog`: exports the core.

use crate::device::ClockedDevice;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    device: ClockedDevice,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let config = args.device.builder().build()?;
    anyhow::bail!("the export of {config:?} is not built yet")
}
