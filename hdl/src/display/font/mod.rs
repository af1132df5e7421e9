//! The core's own font, and how it borrows the LCD's eight glyphs.

mod memory;
pub(crate) mod slots;
mod sweep;
mod typesetter;

pub(crate) use typesetter::Typesetter;
