//! Logic cells, block RAMs and Fmax of the designs that `build` makes.

use lcd_backpack_bsp::Board;
use lcd_backpack_hdl::Dialect;

use super::{Figure, figure::Target, in_parallel, median};
use crate::{bitstream, device::Device};

const SEEDS: [u32; 5] = [1, 2, 3, 4, 5];
const FIVE_ON_A_UART: &str = "serlcd,lcds420,parallax,lcd03,serdisp,uart";
const NEWER: [Dialect; 6] = [
    Dialect::TERMINAL,
    Dialect::PCF8574,
    Dialect::MCP23008,
    Dialect::OPENLCD,
    Dialect::MATRIX,
    Dialect::LCD05,
];

pub struct Design {
    board: Board,
    /// It is named by its flags, and its median Fmax has no target.
    is_flagged: bool,
    device: Device,
    /// Without these, it only has to fit.
    most_cells: Option<u32>,
    most_rams: Option<u32>,
}

impl Design {
    fn new(board: Board, only: Option<&str>) -> anyhow::Result<Self> {
        let device = Device {
            only: only.map(str::parse).transpose()?,
            ..Device::default()
        };
        Ok(Self {
            board,
            is_flagged: false,
            device,
            most_cells: None,
            most_rams: None,
        })
    }

    /// A Cu with these flags.
    pub fn flagged(device: Device, most_cells: u32) -> Self {
        Self {
            board: Board::CU,
            is_flagged: true,
            device,
            most_cells: Some(most_cells),
            most_rams: None,
        }
    }

    fn within(self, cells: u32, rams: impl Into<Option<u32>>) -> Self {
        Self {
            most_cells: Some(cells),
            most_rams: rams.into(),
            ..self
        }
    }

    fn is_on_a_cu(&self) -> bool {
        self.board.fpga() == Board::CU.fpga()
    }
}

fn designs() -> anyhow::Result<Vec<Design>> {
    let mut designs = vec![
        Design::new(Board::CU, None)?.within(1850, 16),
        Design::new(Board::CU_V2, None)?.within(1850, 16),
        Design::new(Board::CU, Some("serlcd,uart"))?.within(920, None),
    ];
    for dialect in NEWER {
        let mut design = Design::new(Board::CU, None)?.within(2600, 24);
        (design.device.dialect, design.device.rgb) = (Some(dialect), true);
        designs.push(design);
    }
    designs.push(Design::new(Board::ICEBREAKER, None)?);
    for only in [
        None,
        Some(FIVE_ON_A_UART),
        Some("terminal,uart"),
        Some("pcf8574,i2c"),
    ] {
        designs.push(Design::new(Board::ICESTICK, only)?);
    }
    Ok(designs)
}

pub fn measure() -> anyhow::Result<Vec<Figure>> {
    Ok(in_parallel(&designs()?, figures)?.concat())
}

pub fn figures(design: &Design) -> anyhow::Result<Vec<Figure>> {
    let Design { board, device, .. } = design;
    let netlist = bitstream::fitting(*board, device, bitstream::DEFAULT_SEED)?;
    // The other boards' clocks are far below what any seed reaches.
    let seeds = if design.is_on_a_cu() {
        &SEEDS[..]
    } else {
        &SEEDS[..1]
    };
    let route = |&seed| Ok(netlist.route(seed)?.fmax_mhz);
    let speeds = seeds
        .iter()
        .map(route)
        .collect::<anyhow::Result<Vec<_>>>()?;

    let only = netlist.config.only().to_string();
    let name = match device.dialect {
        _ if design.is_flagged => format!("{board} {}", device.flags().join(" ")),
        Some(dialect) => format!("{board}, five dialects and {dialect}, RGB"),
        None if only == FIVE_ON_A_UART => format!("{board}, five dialects on a UART"),
        None if netlist.config.only().dialects() == Dialect::ALL => {
            format!("{board}, five dialects")
        }
        None => format!("{board}, {only}"),
    };
    let (cells, rams) = (netlist.usage.logic_cells, netlist.usage.block_rams);
    let at_most =
        |most: Option<u32>, available: u32| Target::AtMost(most.unwrap_or(available).into());
    let each: Vec<_> = speeds.iter().map(|speed| format!("{speed:.0}")).collect();
    let lowest = speeds.iter().copied().fold(f64::INFINITY, f64::min);
    let mut figures = vec![
        Figure::of(&name, "size", cells.used, "cells")
            .target(at_most(design.most_cells, cells.available)),
        Figure::of(&name, "memory", rams.used, "block RAMs")
            .target(at_most(design.most_rams, rams.available)),
        Figure::of(&name, "lowest Fmax", lowest, "MHz")
            .target(Target::AtLeast(f64::from(board.clock().get()) / 1e6))
            .detail((each.len() > 1).then(|| each.join(", "))),
    ];
    if design.is_on_a_cu() {
        let median = Figure::of(&name, "median Fmax", median(speeds)?, "MHz");
        figures.push(median.target((!design.is_flagged).then_some(Target::AtLeast(110.0))));
    }
    Ok(figures)
}
