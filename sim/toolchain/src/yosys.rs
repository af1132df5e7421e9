//! Running yosys scripts, with the results cached.

use crate::{error::ToolError, products::Products, tool::Tool};

/// yosys models a LUT as four rows of multiplexers. A table compiles and runs three times as fast.
const LUT_MODEL: &str = "
module SB_LUT4 #(parameter [15:0] LUT_INIT = 0) (output O, input I0, I1, I2, I3);
    assign O = LUT_INIT[{I3, I2, I1, I0}];
endmodule
";

/// Runs `script` in a folder that holds `files`, each a name and a text.
///
/// A run that succeeded is not repeated for the same files, script and yosys.
///
/// # Errors
///
/// When yosys cannot be installed, or the script fails, as `sat -verify` does on a false claim.
pub fn yosys(files: &[(&str, &str)], script: &str) -> Result<Products, ToolError> {
    let files = [files, &[("script.ys", script)]].concat();
    Products::of(Tool::Yosys, &files, &["-s", "script.ys"])
}

/// Synthesises module `top` for the iCE40, leaving it renamed in `netlist.json` and `netlist.v`.
///
/// # Errors
///
/// As [`yosys`].
pub fn synthesise_ice40(verilog: &str, name: &str) -> Result<Products, ToolError> {
    synthesise_ice40_after("", verilog, name)
}

/// What synthesis is to make the most of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The clock.
    Speed,
    /// A small FPGA. Sums are made without carry chains, each of which wastes a cell or two.
    Room,
}

/// [`synthesise_ice40`] for a board's design, which loses the ports that the board has no pin for.
///
/// # Errors
///
/// As [`yosys`].
pub fn synthesise_board(
    verilog: &str,
    unwired_ports: &[&str],
    goal: Goal,
) -> Result<Products, ToolError> {
    let delete = |port| format!("delete -port top/{port}\n");
    let edits: String = unwired_ports.iter().map(delete).collect();
    synthesise(&edits, verilog, "board", goal)
}

/// [`synthesise_ice40`], once the yosys commands in `edits` have changed the design.
///
/// # Errors
///
/// As [`yosys`].
pub fn synthesise_ice40_after(
    edits: &str,
    verilog: &str,
    name: &str,
) -> Result<Products, ToolError> {
    synthesise(edits, verilog, name, Goal::Speed)
}

fn synthesise(edits: &str, verilog: &str, name: &str, goal: Goal) -> Result<Products, ToolError> {
    let carry = if goal == Goal::Room { " -nocarry" } else { "" };
    // No block uses what it reads from a RAM word in the cycle that the word is written, so the
    // logic that would settle such a collision is left out.
    // Each initial word of a memory is a cell until it is collected, and would slow every pass.
    // A clock enable that few flip-flops share costs more cells than it saves.
    let script = format!(
        "read_verilog design.v
         hierarchy -top top
         {edits}
         proc
         opt_clean -purge
         memory_collect
         rename top {name}
         synth_ice40 -no-rw-check -dffe_min_ce_use 4{carry} -top {name} -json netlist.json
         splitnets
         opt_clean -purge
         rename -hide w:* c:*
         write_verilog -noattr netlist.v"
    );
    yosys(&[("design.v", verilog)], &script)
}

/// The Verilog of yosys's own simulation models of the iCE40 cells, but for the LUT.
///
/// # Errors
///
/// As [`yosys`].
pub fn ice40_cell_models() -> Result<String, ToolError> {
    // Only yosys knows where its data is, and the YoWASP one sees it under a path of its own.
    let log = yosys(&[], "read_verilog -lib +/ice40/cells_sim.v")?.log()?;
    let path = (log.lines())
        .find_map(|line| line.split_once("Verilog-2005 frontend: "))
        .map(|(_, path)| path.trim())
        .ok_or_else(|| ToolError::new("yosys does not say where its iCE40 cell models are"))?;
    let models = yosys(&[], &format!("write_file cells.v {path}"))?.read("cells.v")?;
    let models = models.replace("module SB_LUT4", "module unused_SB_LUT4");
    Ok(format!(
        "`define NO_ICE40_DEFAULT_ASSIGNMENTS\n{models}{LUT_MODEL}"
    ))
}
