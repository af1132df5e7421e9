//! `verilog`: the file is reproducible, and other tools take it.

use std::{fs, process::Command};

use lcd_backpack_sim::tools::{self, Tool};

use crate::support::{Folder, PROGRAM};

fn export(flags: &str) -> String {
    Folder::new().cli(&format!("verilog {flags}")).succeeds()
}

/// The cells that a yosys script leaves of the export, as `stat` lists them.
fn cells(verilog: &str, script: &str) -> String {
    let script = format!("read_verilog core.v; {script}; tee -o cells.txt stat");
    let products = tools::yosys(&[("core.v", verilog)], &script).unwrap();
    products.read("cells.txt").unwrap()
}

#[test]
fn the_command_in_the_header_makes_the_same_bytes_again() {
    let folder = Folder::new();
    let flags = "--only lcd03,i2c,keypad --size 16x2 --clock 12MHz --name panel --no-healing";
    folder
        .cli(&format!("verilog {flags} -o new/panel.v"))
        .succeeds();
    let first = folder.read("new/panel.v");
    for fact in [
        "clock     12 MHz",
        "dialect   lcd03",
        "bus       i2c",
        "\nmodule panel(",
    ] {
        assert!(first.contains(fact), "{fact}");
    }
    let command = first
        .lines()
        .find_map(|line| line.strip_prefix("//   lcd-backpack "));
    // A wrapped yosys is another yosys to the cache, so this run makes everything afresh.
    folder.wrap(Tool::Yosys, "");
    assert!(folder.cli(command.unwrap()).succeeds() == first);
}

#[test]
fn verilator_finds_nothing_to_warn_of() {
    for flags in [
        "",
        "--only serlcd,uart",
        "--only parallax,stream,tone --clock 250kHz",
    ] {
        let folder = Folder::new();
        fs::write(folder.path("core.v"), export(flags)).unwrap();
        let lint = "--lint-only -Wall --default-language 1364-2005 core.v";
        folder
            .run(&mut Tool::Verilator.command().unwrap(), lint)
            .succeeds();
    }
}

#[test]
fn two_configurations_live_in_one_design() {
    let both = export("--name left --only serlcd,uart")
        + &export("--name right --only lcd03,i2c")
        + "module pair; left a(); right b(); endmodule";
    let listing = cells(&both, "hierarchy -check -top pair");
    assert!(listing.contains("=== left ===") && listing.contains("=== right ==="));
}

#[test]
fn a_part_that_is_left_out_leaves_no_logic_on_its_pins() {
    let parts = [
        ("uart", "uart_rx", "uart_tx"),
        ("i2c", "i2c_s*", "i2c_sda_low"),
        ("spi", "spi_*", ""),
        ("stream", "in_*", "out_valid"),
        ("tone", "", "tone"),
        ("keypad", "keypad_column", "keypad_row_low"),
        ("flash", "flash_miso", "flash_sck"),
    ];
    // Each part is listed with a dialect that has a use for it.
    let designs = [
        "serdisp,uart",
        "lcds420,spi,flash",
        "lcd03,i2c,keypad",
        "parallax,lcd03,stream,tone",
    ];
    for only in designs {
        let mut script = String::from("opt_clean -purge");
        for (part, input, output) in parts {
            let claim = if only.contains(part) {
                "-assert-any"
            } else {
                "-assert-none"
            };
            for (port, cone) in [(input, "i:PORT %co*"), (output, "o:PORT %ci*")] {
                if !port.is_empty() {
                    script += &format!("; select {claim} {} t:* %i", cone.replace("PORT", port));
                }
            }
        }
        cells(
            &export(&format!("--only {only}")),
            &format!("proc; {script}"),
        );
    }
}

/// Runs a family's flow, and looks for its block RAM.
fn check_block_ram(synthesis: &str, block_ram: &str) {
    let listing = cells(&export(""), &format!("{synthesis} -top lcd_backpack"));
    assert!(listing.contains(block_ram), "{listing}");
    assert!(!listing.contains(" $"), "unmapped cells: {listing}");
}

#[test]
fn it_synthesises_with_block_ram_for_ice40() {
    check_block_ram("synth_ice40", "SB_RAM40_4K");
}

#[test]
fn it_synthesises_with_block_ram_for_ecp5() {
    check_block_ram("synth_ecp5", "DP16KD");
}

#[test]
fn it_synthesises_with_block_ram_for_xilinx_7() {
    check_block_ram("synth_xilinx -family xc7", "RAMB18E1");
}

#[test]
fn bad_flags_are_refused_and_leave_the_old_file() {
    let folder = Folder::new();
    fs::write(folder.path("core.v"), "old").unwrap();
    for (flags, cause) in [
        ("--name 2nd", "with no digit first"),
        ("--name a;b", "letters, digits"),
        ("--name table", "is a Verilog keyword"),
        ("--clock 1MHz --baud 115200", "the lowest that works is"),
        ("--only serlcd,usb", "`usb` is not a dialect or part"),
    ] {
        folder
            .cli(&format!("verilog -o core.v {flags}"))
            .fails_with(cause);
    }
    assert_eq!(folder.read("core.v"), "old");
    folder
        .cli("verilog -o core.v/inside.v")
        .fails_with("cannot write core.v/inside.v");
}

#[test]
fn with_no_tools_and_no_python_it_says_what_to_install() {
    let folder = Folder::new();
    let mut bare = Command::new("/usr/bin/env");
    bare.args(["PATH=bin", "LCD_BACKPACK_CACHE=cache", PROGRAM]);
    let outcome = folder.run(&mut bare, "verilog");
    outcome.fails_with("yosys is not on PATH, and neither is python3");
}
