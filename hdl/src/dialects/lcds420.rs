//! Mosaic LCDS-420.

use super::{Module, Selection};
use crate::{Baud, Bus, Size};

pub(super) const MODULE: Module = Module {
    strap: 2,
    size: Size::S20x4,
    baud: Baud::new(1200),
    rates: &[
        Baud::new(300),
        Baud::new(1200),
        Baud::new(2400),
        Baud::new(9600),
        Baud::new(14400),
        Baud::new(19200),
        Baud::new(57600),
        Baud::new(115200),
    ],
    buses: &[Bus::Uart, Bus::I2c, Bus::Spi],
    i2c_address: crate::I2cAddress::new(0x28),
    jumpers: [
        Selection::Bus(Bus::Uart),
        Selection::Bus(Bus::I2c),
        Selection::Bus(Bus::Spi),
        Selection::Test,
    ],
};
