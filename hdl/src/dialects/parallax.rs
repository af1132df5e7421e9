//! Parallax Serial LCD.

use super::{Module, Selection};
use crate::{Baud, Bus, Size};

pub(super) const MODULE: Module = Module {
    strap: 3,
    size: Size::S16x2,
    baud: Baud::new(19200),
    rates: &[Baud::new(2400), Baud::new(9600), Baud::new(19200)],
    buses: &[Bus::Uart],
    i2c_address: None,
    jumpers: [
        Selection::Test,
        Selection::Uart(Baud::new(2400)),
        Selection::Uart(Baud::new(9600)),
        Selection::Uart(Baud::new(19200)),
    ],
};
