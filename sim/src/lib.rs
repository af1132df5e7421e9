//! Pin-level simulation of the lcd-backpack core.

mod engine;
#[doc(hidden)]
pub mod tools;

#[doc(hidden)]
pub use engine::Port;
pub use engine::{Engine, EngineKind, Inputs, Outputs, UnknownEngine};
pub use tools::ToolError;
