//! The host buses: each turns its pins into bytes.

mod baud;
mod filter;
mod i2c;
mod i2c_lines;
mod spi;
mod uart_rx;
mod uart_tx;

pub(crate) use baud::BaudGenerator;
pub(crate) use i2c::I2c;
pub(crate) use spi::Spi;
pub(crate) use uart_rx::UartRx;
pub(crate) use uart_tx::UartTx;
#[cfg(test)]
pub(crate) use {baud::Pace, i2c_lines::I2cLines};
