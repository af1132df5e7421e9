//! Devantech LCD03.

use super::{Module, Selection};
use crate::{Baud, Bus, Size};

pub(super) const MODULE: Module = Module {
    strap: 4,
    size: Size::S20x4,
    baud: Baud::new(9600),
    rates: &[Baud::new(9600)],
    buses: &[Bus::Uart, Bus::I2c],
    i2c_address: crate::I2cAddress::new(0x63),
    jumpers: [
        Selection::Bus(Bus::I2c),
        Selection::Bus(Bus::Uart),
        Selection::Bus(Bus::I2c),
        Selection::Bus(Bus::Uart),
    ],
};
