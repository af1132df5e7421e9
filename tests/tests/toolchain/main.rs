//! The path from rust-hdl to Verilog to netlist: every form of the design behaves alike.

mod harness;
