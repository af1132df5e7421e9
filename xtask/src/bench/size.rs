//! Logic cells, block RAMs and Fmax of the designs that `build` makes.

use lcd_backpack_bsp::Board;

use super::{Figure, figure::Target, in_parallel, median};
use crate::{bitstream, device::Device};

const SEEDS: [u32; 5] = [1, 2, 3, 4, 5];
const SMALLEST: &str = "serlcd,uart";
const EVERY_DIALECT: &str = "serlcd,lcds420,parallax,lcd03,serdisp,uart";

pub fn measure() -> anyhow::Result<Vec<Figure>> {
    let mut figures = Vec::new();
    for &board in Board::ALL {
        figures.extend(design(board, None)?);
    }
    figures.extend(design(Board::CU, Some(SMALLEST))?);
    figures.extend(design(Board::ICESTICK, Some(SMALLEST))?);
    figures.extend(design(Board::ICESTICK, Some(EVERY_DIALECT))?);
    Ok(figures)
}

fn design(board: Board, only: Option<&str>) -> anyhow::Result<Vec<Figure>> {
    let device = Device {
        only: only.map(str::parse).transpose()?,
        ..Device::default()
    };
    let netlist = bitstream::fitting(board, &device, bitstream::DEFAULT_SEED)?;
    let speeds = in_parallel(&SEEDS, |&seed| {
        eprintln!("Placing and routing with seed {seed}");
        Ok(netlist.route(seed)?.fmax_mhz)
    })?;

    let is_whole = only.is_none() && board.holds_everything();
    let name = match only {
        _ if is_whole => format!("{board}, everything"),
        Some(EVERY_DIALECT) => format!("{board}, five dialects on a UART"),
        _ => format!("{board}, {}", netlist.config.only()),
    };
    let is_whole_cu = is_whole && board.fpga() == Board::CU.fpga();
    let most_cells = match (is_whole_cu, only) {
        (true, _) => 2400,
        (_, Some(SMALLEST)) => 900,
        _ => netlist.usage.logic_cells.available,
    };
    let (cells_baseline, speed_baseline) = match (board == Board::CU, is_whole) {
        (true, true) => (
            Some("open bus, LCD, FIFO and PWM cores sum to 596, with no decoder"),
            Some("SERV 80 to 109, picorv32 69"),
        ),
        (true, false) => (
            Some("the smallest SERV system is 498, with no receiver"),
            None,
        ),
        _ => (None, None),
    };
    let each: Vec<_> = speeds.iter().map(|speed| format!("{speed:.0}")).collect();
    let lowest = speeds.iter().copied().fold(f64::INFINITY, f64::min);
    Ok(vec![
        Figure::new(
            format!("{name}: size"),
            netlist.usage.logic_cells.used,
            "cells",
        )
        .target(Target::AtMost(most_cells.into()))
        .baseline(cells_baseline),
        Figure::new(
            format!("{name}: memory"),
            netlist.usage.block_rams.used,
            "block RAMs",
        )
        .target(is_whole_cu.then_some(Target::AtMost(12.0))),
        Figure::new(format!("{name}: lowest Fmax"), lowest, "MHz")
            .target(Target::AtLeast(f64::from(board.clock().get()) / 1e6))
            .detail(each.join(", ")),
        Figure::new(format!("{name}: median Fmax"), median(speeds)?, "MHz")
            .target(is_whole_cu.then_some(Target::AtLeast(110.0)))
            .baseline(speed_baseline),
    ])
}
