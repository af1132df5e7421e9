//! SparkFun SerLCD v2.5.

use super::{Module, Selection};
use crate::{Baud, Bus, Size};

pub(super) const MODULE: Module = Module {
    strap: 1,
    size: Size::S16x2,
    baud: Baud::new(9600),
    rates: &[
        Baud::new(2400),
        Baud::new(4800),
        Baud::new(9600),
        Baud::new(14400),
        Baud::new(19200),
        Baud::new(38400),
    ],
    buses: &[Bus::Uart],
    i2c_address: None,
    jumpers: [Selection::Bus(Bus::Uart); 4],
};
