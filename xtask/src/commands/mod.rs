//! One module per command, each with its `Args` and a `run`.

pub mod test;
pub mod verilog;
