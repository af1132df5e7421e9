//! From ops to the LCD: the shadow screen, the painter and the HD44780 sequencer.

mod cursor;
mod painter;
mod screen;
mod sequencer;

#[cfg(test)]
pub(crate) use cursor::Cursor;
pub(crate) use cursor::{Geometry, Motion};
pub(crate) use painter::Painter;
pub(crate) use screen::{Screen, View};
pub(crate) use sequencer::Sequencer;
