//! The core's ports.

use rust_hdl::prelude::*;

use crate::Config;

/// The ports of the controller, held idle.
#[derive(LogicBlock, Default)]
#[allow(missing_docs)]
pub struct Core {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub dialect: Signal<In, Bits<3>>,
    pub jumpers: Signal<In, Bits<2>>,
    pub size: Signal<In, Bits<3>>,
    pub uart_rx: Signal<In, Bit>,
    pub uart_tx: Signal<Out, Bit>,
    pub i2c_scl: Signal<In, Bit>,
    pub i2c_sda: Signal<In, Bit>,
    pub i2c_sda_low: Signal<Out, Bit>,
    pub spi_cs_n: Signal<In, Bit>,
    pub spi_sck: Signal<In, Bit>,
    pub spi_mosi: Signal<In, Bit>,
    pub in_data: Signal<In, Bits<8>>,
    pub in_valid: Signal<In, Bit>,
    pub in_ready: Signal<Out, Bit>,
    pub out_data: Signal<Out, Bits<8>>,
    pub out_valid: Signal<Out, Bit>,
    pub out_ready: Signal<In, Bit>,
    pub lcd_rs: Signal<Out, Bit>,
    pub lcd_e: Signal<Out, Bit>,
    pub lcd_data: Signal<Out, Bits<4>>,
    pub backlight: Signal<Out, Bit>,
    pub contrast: Signal<Out, Bit>,
    pub tone: Signal<Out, Bit>,
    pub keypad_row_low: Signal<Out, Bits<4>>,
    pub keypad_column: Signal<In, Bits<3>>,
    pub flash_cs_n: Signal<Out, Bit>,
    pub flash_sck: Signal<Out, Bit>,
    pub flash_mosi: Signal<Out, Bit>,
    pub flash_miso: Signal<In, Bit>,
    pub factory_reset: Signal<In, Bit>,
    pub status: Signal<Out, Bits<4>>,
}

impl Core {
    /// Builds the core.
    pub fn new(_config: &Config) -> Self {
        Self::default()
    }
}

impl Logic for Core {
    #[hdl_gen]
    fn update(&mut self) {
        self.uart_tx.next = !self.reset.val() || self.uart_rx.val();
        self.i2c_sda_low.next = false;
        self.in_ready.next = false;
        self.out_data.next = 0.into();
        self.out_valid.next = false;
        self.lcd_rs.next = false;
        self.lcd_e.next = false;
        self.lcd_data.next = 0.into();
        self.backlight.next = false;
        self.contrast.next = false;
        self.tone.next = false;
        self.keypad_row_low.next = 0.into();
        self.flash_cs_n.next = !self.reset.val() || self.uart_rx.val();
        self.flash_sck.next = false;
        self.flash_mosi.next = false;
        self.status.next = 0.into();
    }
}
