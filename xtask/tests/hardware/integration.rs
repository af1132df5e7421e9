//! The FuseSoC core and the cocotb example.

use std::{fs, os::unix::fs::symlink, process::Command};

use lcd_backpack_sim::tools::{Tool, python_environment};

use crate::support::{Folder, PROGRAM, source};

fn fusesoc(target: &str) -> String {
    let bin = python_environment("fusesoc", &["fusesoc==2.4.7", "edalize==0.6.8"]).unwrap();
    let folder = Folder::new();
    symlink(PROGRAM, folder.path("bin/lcd-backpack")).unwrap();
    folder.wrap(Tool::Verilator, "");
    folder.stand_in(
        "python3",
        &format!("exec '{}/python3' \"$@\"", bin.display()),
    );
    let mut command = Command::new(bin.join("fusesoc"));
    command.arg("--cores-root").arg(source("fusesoc"));
    fs::write(folder.path("fusesoc.conf"), "[main]\ncache_root = cache\n").unwrap();
    let args = format!("run --target {target} lcd_backpack");
    folder.run(&mut command, &args).succeeds()
}

#[test]
fn fusesoc_lints_the_core() {
    let log = fusesoc("lint");
    assert!(log.contains("verilator"), "{log}");
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn fusesoc_simulates_the_core_with_no_x_on_an_output_needs_icarus() {
    let log = fusesoc("sim");
    assert!(log.lines().any(|line| line == "PASS"), "{log}");
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn the_counter_example_passes_its_cocotb_bench_needs_icarus() {
    let example = |file| source("examples/counter").join(file);
    let packages = fs::read_to_string(example("requirements.txt")).unwrap();
    let bin = python_environment("cocotb", &packages.lines().collect::<Vec<_>>()).unwrap();
    let design = fs::read_to_string(example("counter.v")).unwrap();
    let export = design
        .lines()
        .find_map(|line| line.split_once("from: lcd-backpack "));

    let folder = Folder::new();
    folder
        .cli(&format!("{} -o core.v", export.unwrap().1))
        .succeeds();
    let mut bench = Command::new(bin.join("python3"));
    let log = folder
        .run(bench.arg(example("bench.py")), "core.v")
        .succeeds();
    assert!(log.contains("TESTS=2 PASS=2 FAIL=0"), "{log}");
}
