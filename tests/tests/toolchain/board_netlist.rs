//! A scenario on the netlist that goes into the Cu's bitstream, at its real clock.

use std::path::Path;

use lcd_backpack_bsp::{Board, Top};
use lcd_backpack_hdl::Config;
use lcd_backpack_sim::{Scenario, VerilatedEngine};
use lcd_backpack_toolchain as toolchain;

#[test]
fn thorough_a_scenario_passes_on_the_cus_netlist_through_its_pads() {
    let board = Board::CU;
    let config = Config::builder().clock(board.clock()).build().unwrap();
    let raw = lcd_backpack_verilog::raw_verilog(&mut Top::new(board, &config)).unwrap();
    let netlist =
        toolchain::synthesise_board(&raw, &board.unwired_ports(), toolchain::Goal::Speed).unwrap();
    let verilog = [
        &toolchain::ice40_cell_models().unwrap(),
        &netlist.read("netlist.v").unwrap(),
        include_str!("wired_cu.v"),
    ];
    let engine = VerilatedEngine::new(&verilog.concat(), "wired_cu").unwrap();

    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/toolchain/wired_cu.toml");
    let scenario = Scenario::load(file).unwrap();
    let mut bench = scenario.bench().start_on(Box::new(engine));
    if let Err(error) = scenario.play(&mut bench) {
        panic!("{error}");
    }
}
