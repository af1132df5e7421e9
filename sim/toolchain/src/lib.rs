//! Outside programs: finding, installing, running and caching them.
//!
//! This crate serves lcd-backpack itself, and is not a stable interface.

mod arduino;
mod cache;
mod conda;
mod error;
mod install;
mod job;
mod node;
mod products;
mod python;
mod system;
mod tool;
mod verilator;
mod yosys;

pub use arduino::compile_sketch;
pub use error::ToolError;
pub use job::Job;
pub use node::{NpmPackage, node_script};
pub use products::Products;
pub use python::python_environment;
pub use system::find_on_path;
pub use tool::Tool;
pub use verilator::{Compiled, Direction, Model, ModelPort, Optimise, can_verilate};
pub use yosys::{
    Goal, ice40_cell_models, synthesise_board, synthesise_ice40, synthesise_ice40_after, yosys,
};
