//! Puts the bytes of three live buses in a row.

use crate::kit::*;

/// What a bus has received. The flags are strobes.
#[apply(record!)]
pub(crate) struct Arrival {
    pub data: Word<8>,
    pub valid: Bit,
    /// A framing error.
    pub error: Bit,
}

/// Passes on one arrival in four cycles, which is the FIFO's pace at its slowest.
///
/// SPI goes first and the UART second, each before its next bit has spoiled its byte. I2C's byte
/// would not last until its turn, so it is kept here.
#[apply(block!)]
pub(crate) struct Merger {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub uart: Signal<In, Arrival>,
    pub i2c: Signal<In, Arrival>,
    pub spi: Signal<In, Arrival>,
    pub merged: Signal<Out, Arrival>,
    /// It is not the UART's.
    pub is_clocked: Signal<Out, Bit>,
    uart_waits: DFF<Bit>,
    error_waits: DFF<Bit>,
    i2c_waits: DFF<Bit>,
    spi_waits: DFF<Bit>,
    i2c_data: DFF<Word<8>>,
    passing: DFF<Arrival>,
    clocked: DFF<Bit>,
    /// A 1 for each cycle until the next may pass.
    pause: DFF<Word<3>>,
}

impl Logic for Merger {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, uart_waits, error_waits, i2c_waits, spi_waits);
        dff_setup!(self, clock, i2c_data, passing, clocked, pause);
        self.passing.d.next.valid = false;
        self.passing.d.next.error = false;
        self.pause.d.next = self.pause.q.val() >> 1;
        if !self.pause.q.val().get_bit(0) {
            if self.spi_waits.q.val() {
                self.spi_waits.d.next = false;
                self.passing.d.next.data = self.spi.val().data;
                self.passing.d.next.valid = true;
                self.clocked.d.next = true;
                self.pause.d.next = 0b111.into();
            } else if self.uart_waits.q.val() || self.error_waits.q.val() {
                self.uart_waits.d.next = false;
                self.error_waits.d.next = false;
                self.passing.d.next.data = self.uart.val().data;
                self.passing.d.next.valid = self.uart_waits.q.val();
                self.passing.d.next.error = self.error_waits.q.val();
                self.clocked.d.next = false;
                self.pause.d.next = 0b111.into();
            } else if self.i2c_waits.q.val() {
                self.i2c_waits.d.next = false;
                self.passing.d.next.data = self.i2c_data.q.val();
                self.passing.d.next.valid = true;
                self.clocked.d.next = true;
                self.pause.d.next = 0b111.into();
            }
        }
        self.uart_waits.d.next =
            (self.uart_waits.d.val() || self.uart.val().valid) && !self.reset.val();
        self.error_waits.d.next =
            (self.error_waits.d.val() || self.uart.val().error) && !self.reset.val();
        self.spi_waits.d.next =
            (self.spi_waits.d.val() || self.spi.val().valid) && !self.reset.val();
        self.i2c_waits.d.next =
            (self.i2c_waits.d.val() || self.i2c.val().valid) && !self.reset.val();
        if self.i2c.val().valid {
            self.i2c_data.d.next = self.i2c.val().data;
        }
        self.merged.next = self.passing.q.val();
        self.is_clocked.next = self.clocked.q.val();
    }
}
