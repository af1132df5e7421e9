//! The `verilator` and `gate` engines: Verilog with the core's ports, compiled to machine code.

use lcd_backpack_hdl::{Config, Core};

use super::{Engine, Inputs, Outputs, Port};
use crate::tools::{
    self, Direction, MODULE, Model, ModelPort, Optimise, ToolError, flatten, raw_verilog,
};

/// Runs a Verilog module that has the core's ports.
pub struct VerilatedEngine(Model);

impl VerilatedEngine {
    /// Runs the exported core.
    pub(super) fn exported(config: &Config) -> Result<Self, ToolError> {
        let raw = raw_verilog(&mut Core::new(config))?;
        Self::new(&flatten(&raw, MODULE)?, MODULE)
    }

    /// Runs the core's iCE40 netlist.
    pub(super) fn synthesised(config: &Config) -> Result<Self, ToolError> {
        let raw = raw_verilog(&mut Core::new(config))?;
        let netlist = tools::synthesise_ice40(&raw, MODULE)?.read("netlist.v")?;
        Self::new(&(tools::ice40_cell_models()? + &netlist), MODULE)
    }

    /// Compiles module `top` of `verilog` and powers it up.
    ///
    /// # Errors
    ///
    /// When a tool cannot be installed, or fails.
    pub fn new(verilog: &str, top: &str) -> Result<Self, ToolError> {
        let going = |direction| {
            move |port: Port| ModelPort {
                name: port.name.to_owned(),
                bits: port.bits,
                direction,
            }
        };
        let inputs = Inputs::PORTS.map(going(Direction::In));
        let outputs = Outputs::PORTS.map(going(Direction::Out));
        let mut model = Model::new(verilog, top, &[inputs, outputs].concat(), Optimise::Speed)?;
        model.settle(false, &Inputs::default().words());
        Ok(Self(model))
    }
}

impl Engine for VerilatedEngine {
    fn run(&mut self, inputs: &Inputs, max_cycles: u64) -> (u64, Outputs) {
        let cycles = self.0.run(max_cycles, &inputs.words());
        let words = self.0.outputs();
        (
            cycles,
            Outputs::from_words(std::array::from_fn(|port| words[port])),
        )
    }

    fn power_cycle(&mut self) {
        self.0.power_cycle();
        self.0.settle(false, &Inputs::default().words());
    }
}
