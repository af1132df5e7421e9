//! `flash`: makes a bitstream and programs a board with it.

use lcd_backpack_hdl::SETTINGS_AREA;

use super::build;
use crate::programmer::Programmer;

const ERASED: u8 = 0xFF;

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Args {
    /// Also erase the saved settings of every dialect
    #[arg(long)]
    factory_reset: bool,
    #[command(flatten)]
    build: build::Args,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let built = build::build(&args.build)?;
    let board = args.build.board;
    let programmer = Programmer::find(board)?;
    if args.factory_reset {
        eprintln!("Erasing the saved settings");
        programmer.write(SETTINGS_AREA.start, &vec![ERASED; SETTINGS_AREA.len()])?;
    }
    eprintln!("Programming the {}", board.title());
    programmer.write(0, &built.bitstream)?;
    eprintln!("Programmed and verified");
    built.print(&args.build)
}
