//! The characters of an LCD's ROM, and a font for those that it lacks.
//!
//! It serves this project alone. [`LcdRom`] is offered to others by `lcd-backpack-hdl`.

mod charts;
mod drawings;
mod font;
mod likeness;
mod rom;
mod stand_ins;

pub use drawings::Dots;
pub use font::{Company, Font, Look, Page};
pub use rom::{LcdRom, UnknownRom};
