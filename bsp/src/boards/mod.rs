//! One file per board.

pub(crate) mod cu;
pub(crate) mod cu_v2;
pub(crate) mod icebreaker;
pub(crate) mod icestick;
