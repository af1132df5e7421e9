//! One module per command, each with its `Args` and a `run`.

pub mod build;
pub mod flash;
pub mod test;
pub mod verilog;
