//! From a configuration to a bitstream: yosys, nextpnr and icepack, with their results checked.

mod pads;
pub mod report;
mod trim;

use std::fs;

use anyhow::{Context, ensure};
use lcd_backpack_bsp::{Board, Top};
use lcd_backpack_hdl::Config;
use lcd_backpack_toolchain as toolchain;
use lcd_backpack_toolchain::{Products, Tool};
use report::Usage;

pub use trim::fitting;

/// The placer's seed, unless the user gives another.
pub const DEFAULT_SEED: u32 = 1;

/// A design that takes no more of the FPGA than this can be placed.
const ROOMY_PERCENT: u32 = 80;
/// How nextpnr's placers give up.
const NO_ROOM: [&str; 3] = ["legal placement", "unable to place", "failed to place"];

/// A synthesised design for a board.
pub struct Netlist {
    board: Board,
    json: String,
    pub config: Config,
    pub usage: Usage,
}

impl Netlist {
    /// Synthesises the design and packs it into cells, whether or not the FPGA has that many.
    pub fn new(board: Board, config: Config) -> anyhow::Result<Self> {
        let board = with_pins_for(board, &config)?;
        let raw = lcd_backpack_verilog::raw_verilog(&mut Top::new(board, &config))?;
        let goal = if board.holds_everything() {
            toolchain::Goal::Speed
        } else {
            toolchain::Goal::Room
        };
        let json = toolchain::synthesise_board(&raw, &board.unwired_ports(), goal)?
            .read("netlist.json")?;
        let packed = nextpnr(board, &json, "--pack-only")?;
        Ok(Self {
            board,
            json,
            config,
            usage: Usage::from_log(&packed.log()?)?,
        })
    }

    /// Whether the FPGA has room for it.
    ///
    /// Eight cells share one enable and one reset, so a nearly full FPGA may have enough cells and
    /// yet no legal placement. Only trying tells.
    fn fits(&self, seed: u32) -> anyhow::Result<bool> {
        if !self.usage.is_within(100) || self.usage.is_within(ROOMY_PERCENT) {
            return Ok(self.usage.is_within(100));
        }
        match self.route(seed) {
            Ok(_) => Ok(true),
            Err(error) => {
                let message = error.to_string().to_lowercase();
                let is_full = NO_ROOM.iter().any(|phrase| message.contains(phrase));
                if is_full { Ok(false) } else { Err(error) }
            }
        }
    }

    /// Places and routes it, whether or not that meets the clock.
    pub fn route(&self, seed: u32) -> anyhow::Result<Routed> {
        let args = format!(
            "--seed {seed} --timing-allow-fail --asc routed.asc --write routed.json \
             --report report.json"
        );
        let products = nextpnr(self.board, &self.json, &args)?;
        pads::check(self.board, &self.config, &products.read("routed.json")?)?;
        Ok(Routed {
            board: self.board,
            seed,
            fmax_mhz: report::fmax_mhz(&products.read("report.json")?)?,
            usage: Usage::from_log(&products.log()?)?,
            products,
        })
    }
}

fn with_pins_for(mut board: Board, config: &Config) -> anyhow::Result<Board> {
    let (title, size) = (board.title(), config.size());
    if size.has_two_controllers() {
        board = board.with_second_enable().with_context(|| {
            format!("the {title} has no pin for the second enable of a {size}; use another --board")
        })?;
    }
    if config.rgb() {
        let beside = if size.has_two_controllers() {
            format!(" beside a {size}")
        } else {
            String::new()
        };
        board = board
            .with_rgb()
            .with_context(|| format!("the {title} has no pins for --rgb{beside}; leave it out"))?;
    }
    Ok(board)
}

fn nextpnr(board: Board, netlist: &str, more_args: &str) -> anyhow::Result<Products> {
    let fpga = board.fpga();
    let args = format!(
        "--{} --package {} --json netlist.json --pcf pins.pcf {more_args}",
        fpga.device, fpga.package
    );
    let args: Vec<_> = args.split_whitespace().collect();
    let files = [
        ("netlist.json", netlist),
        ("pins.pcf", &board.constraints()),
    ];
    Ok(Products::of(Tool::Nextpnr, &files, &args)?)
}

/// A placed and routed design.
pub struct Routed {
    board: Board,
    seed: u32,
    products: Products,
    pub usage: Usage,
    pub fmax_mhz: f64,
}

impl Routed {
    /// The bitstream, if the design meets the board's clock.
    pub fn bitstream(&self) -> anyhow::Result<Vec<u8>> {
        let clock = self.board.clock();
        ensure!(
            self.fmax_mhz * 1e6 >= f64::from(clock.get()),
            "timing is missed: the design reaches {:.1} MHz and the board's clock is {clock}; \
             try --seed {}, or build in less with --only\nThe critical path is in {}",
            self.fmax_mhz,
            self.seed + 1,
            self.products.log_path().display()
        );
        let files = [("routed.asc", &*self.products.read("routed.asc")?)];
        let packed = Products::of(Tool::Icepack, &files, &["routed.asc", "design.bin"])?;
        fs::read(packed.path("design.bin")).context("icepack left no bitstream")
    }
}
