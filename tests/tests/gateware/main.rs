//! Proofs on the generated Verilog, the public blocks at their pins, and a dialect of one's own.

mod blocks;
mod own_dialect;
mod proofs;
