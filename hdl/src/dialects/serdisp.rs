//! SERDISP-4002.

use super::{Module, Selection};
use crate::{Baud, Bus, Size};

pub(super) const MODULE: Module = Module {
    strap: 5,
    size: Size::S40x2,
    baud: Baud::new(9600),
    rates: &[Baud::new(9600)],
    buses: &[Bus::Uart],
    i2c_address: None,
    jumpers: [Selection::Bus(Bus::Uart); 4],
};
