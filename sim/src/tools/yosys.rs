//! Running yosys scripts, with the results cached.

use std::path::PathBuf;

use super::{Tool, ToolError, cache::Entry, read, write};

/// The files that a yosys script left.
#[derive(Clone, Debug)]
pub struct Products(PathBuf);

impl Products {
    /// The text of a file that the script wrote.
    ///
    /// # Errors
    ///
    /// When there is no such file.
    pub fn read(&self, name: &str) -> Result<String, ToolError> {
        read(&self.0.join(name))
    }

    /// All that yosys printed.
    ///
    /// # Errors
    ///
    /// When the cache has been damaged.
    pub fn log(&self) -> Result<String, ToolError> {
        self.read("yosys.log")
    }
}

/// Runs `script` in a folder that holds `files`, each a name and a text.
///
/// A run that succeeded is not repeated for the same files, script and yosys.
///
/// # Errors
///
/// When yosys cannot be installed, or the script fails, as `sat -verify` does on a false claim.
pub fn yosys(files: &[(&str, &str)], script: &str) -> Result<Products, ToolError> {
    let entry = Entry::build("yosys", (Tool::Yosys.identity()?, files, script))?;
    let folder = entry.get_or_fill(|folder| {
        for (name, text) in files.iter().chain([&("script.ys", script)]) {
            write(&folder.join(name), text)?;
        }
        let job = Tool::Yosys.job(folder)?;
        job.args(["-s", "script.ys"]).run().map(drop)
    })?;
    Ok(Products(folder))
}

/// Synthesises module `top` for the iCE40, leaving it renamed in `netlist.json` and `netlist.v`.
///
/// # Errors
///
/// As [`yosys`].
pub fn synthesise_ice40(verilog: &str, name: &str) -> Result<Products, ToolError> {
    // No block uses what it reads from a RAM word in the cycle that the word is written, so the
    // logic that would settle such a collision is left out.
    let script = format!(
        "read_verilog design.v
         hierarchy -top top
         rename top {name}
         synth_ice40 -no-rw-check -top {name} -json netlist.json
         splitnets
         opt_clean -purge
         rename -hide w:* c:*
         write_verilog -noattr netlist.v"
    );
    yosys(&[("design.v", verilog)], &script)
}

/// The Verilog of yosys's own simulation models of the iCE40 cells.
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
    Ok(format!("`define NO_ICE40_DEFAULT_ASSIGNMENTS\n{models}"))
}
