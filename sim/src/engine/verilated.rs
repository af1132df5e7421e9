//! The `verilator` and `gate` engines: Verilog with the core's ports, compiled to machine code.

use std::sync::{Mutex, PoisonError};

use lcd_backpack_hdl::{Config, Core};
use lcd_backpack_toolchain as toolchain;
use lcd_backpack_toolchain::{Compiled, Direction, Model, ModelPort, Optimise, ToolError};
use lcd_backpack_verilog::{raw_verilog, readable_verilog};

use super::Engine;
use crate::pins::{Inputs, Outputs, Port};

const MODULE: &str = "lcd_backpack";

/// How many of the outputs every core has.
const PLAIN_OUTPUTS: usize = 16;

/// Which Verilog of the core to run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Exported,
    Synthesised,
}

impl Form {
    fn verilog(self, config: &Config) -> Result<String, ToolError> {
        match self {
            Self::Exported => {
                readable_verilog(&mut Core::new(config), MODULE, &config.absent_ports())
                    .map_err(ToolError::new)
            }
            Self::Synthesised => {
                let raw = raw_verilog(&mut Core::new(config)).map_err(ToolError::new)?;
                let netlist = toolchain::synthesise_ice40(&raw, MODULE)?.read("netlist.v")?;
                Ok(toolchain::ice40_cell_models()? + &netlist)
            }
        }
    }
}

/// Runs a Verilog module that has the core's ports, such as a design of your own around the core.
pub struct VerilatedEngine {
    model: Model,
    /// For each of [`Outputs::PORTS`], its place among the model's outputs, if it has it.
    places: [Option<usize>; Outputs::PORTS.len()],
}

impl VerilatedEngine {
    pub(super) fn of_core(config: &Config, form: Form) -> Result<Self, ToolError> {
        // Even finding a build in the cache takes the core's Verilog, which is slow to write.
        static LOADED: Mutex<Vec<(Config, Form, Compiled)>> = Mutex::new(Vec::new());
        let ports = Outputs::ports(config);
        let loaded = || LOADED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, _, code)) = loaded().iter().find(|it| (&it.0, it.1) == (config, form)) {
            return Ok(Self::power_up(*code, &ports));
        }
        let code = compile(&form.verilog(config)?, MODULE, &ports)?;
        loaded().push((config.clone(), form, code));
        Ok(Self::power_up(code, &ports))
    }

    /// Compiles module `top` of `verilog` and powers it up.
    ///
    /// # Errors
    ///
    /// When a tool cannot be installed, or fails.
    pub fn new(verilog: &str, top: &str) -> Result<Self, ToolError> {
        let declarations = |port: &Port| {
            [
                format!("output {};", port.name),
                format!("output wire {}", port.name),
            ]
        };
        let has_port = |port| declarations(port).iter().any(|it| verilog.contains(it));
        let (plain, optional) = Outputs::PORTS.split_at(PLAIN_OUTPUTS);
        let ports: Vec<_> = plain
            .iter()
            .chain(optional.iter().filter(|port| has_port(port)))
            .copied()
            .collect();
        Ok(Self::power_up(compile(verilog, top, &ports)?, &ports))
    }

    fn power_up(code: Compiled, outputs: &[Port]) -> Self {
        let mut model = code.power_up();
        model.settle(false, &Inputs::default().words());
        let places = Outputs::PORTS.map(|port| outputs.iter().position(|&it| it == port));
        Self { model, places }
    }
}

fn compile(verilog: &str, top: &str, outputs: &[Port]) -> Result<Compiled, ToolError> {
    let going = |direction| {
        move |port: Port| ModelPort {
            name: port.name.to_owned(),
            bits: port.bits,
            direction,
        }
    };
    let inputs = Inputs::PORTS.map(going(Direction::In));
    let outputs = outputs.iter().copied().map(going(Direction::Out));
    let ports: Vec<_> = inputs.into_iter().chain(outputs).collect();
    Compiled::new(verilog, top, &ports, Optimise::Speed)
}

impl Engine for VerilatedEngine {
    fn run(&mut self, inputs: &Inputs, max_cycles: u64) -> (u64, Outputs) {
        let cycles = self.model.run(max_cycles, &inputs.words());
        let words = self.model.outputs();
        let level = |place: Option<usize>| place.map_or(0, |place| words[place]);
        (cycles, Outputs::from_words(self.places.map(level)))
    }

    fn power_cycle(&mut self) {
        self.model.power_cycle();
        self.model.settle(false, &Inputs::default().words());
    }
}
