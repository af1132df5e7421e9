//! Pin-level simulation of the lcd-backpack core.
//!
//! A [`Bench`] wires an [`Engine`] to models of a host, an LCD, a flash and a keypad, which report
//! each broken [`Rule`]. A [`Scenario`] drives a bench from a file. [`Picture`] and [`Recording`]
//! write what it shows and does, and [`Capture`] reads what a logic analyser recorded.

mod bench;
mod clock;
mod engine;
mod explanation;
mod host;
mod listener;
pub mod models;
mod picture;
mod pins;
pub mod pitfalls;
mod record;
mod scenario;
mod screen;
mod straps;
mod text;
mod violation;

pub use bench::{Bench, BenchBuilder, Nack, Pauses, Probe, Replayed, Settle, Status};
pub use clock::lowest_clock_for;
pub use engine::{Engine, EngineKind, UnknownEngine, VerilatedEngine};
pub use explanation::Explanation;
pub use host::{Host, Route, SpiMode};
pub use lcd_backpack_captures::{Capture, CaptureError};
pub use lcd_backpack_toolchain::ToolError;
pub use listener::Listener;
pub use models::{
    Flash, FlashFault, FlashImage, FlashPart, ImageTooLarge, Keys, LcdFault, LcdTarget, LcdWrite,
    Pwm, Tone, UnknownKey,
};
pub use picture::Picture;
pub use pins::{Inputs, Outputs};
pub use record::Recording;
pub use scenario::{Scenario, ScenarioError, ScenarioHost, ScenarioSketch};
pub use screen::{Cursor, LowerRows, Position, Screen};
pub use straps::{Module, Straps};
pub use text::{TextError, encode, encode_for, escaped};
pub use violation::{Rule, Violation};
