//! iCEstick. The LCD is on the PMOD, the host on J1 and the keypad on J3. No pins are left for
//! straps, and there is no button.

use lcd_backpack_hdl::Hertz;

use crate::{
    facts::{Facts, Fpga},
    pins::{Pins, pin},
};

pub(crate) const FACTS: Facts = Facts {
    name: "icestick",
    title: "iCEstick",
    usb_product: None,
    fpga: Fpga {
        device: "hx1k",
        package: "tq144",
    },
    clock: Hertz::new(12_000_000),
    holds_everything: false,
    leds_active_low: false,
    pins,
};

fn pins() -> Pins {
    Pins {
        clock: pin("oscillator", 21),
        button: None,
        usb_rx: pin("USB", 9),
        usb_tx: pin("USB", 8),
        leds: vec![
            pin("LED D5", 95),
            pin("LED D1", 99),
            pin("LED D2", 98),
            pin("LED D3", 97),
            pin("LED D4", 96),
        ],

        flash_cs_n: pin("flash", 71),
        flash_sck: pin("flash", 70),
        flash_mosi: pin("flash", 67),
        flash_miso: pin("flash", 68),
        flash_wp_n: None,
        flash_hold_n: None,

        lcd_rs: pin("PMOD.1", 78),
        lcd_e: pin("PMOD.2", 79),
        lcd_e2: None,
        lcd_data: [
            pin("PMOD.7", 87),
            pin("PMOD.8", 88),
            pin("PMOD.9", 90),
            pin("PMOD.10", 91),
        ],
        backlight: pin("PMOD.3", 80),
        colours: None,
        contrast: pin("PMOD.4", 81),
        tone: Some(pin("J1.10", 119)),

        uart_rx: pin("J1.3", 112),
        uart_tx: pin("J1.4", 113),
        i2c_scl: pin("J1.5", 114),
        i2c_sda: pin("J1.6", 115),
        spi_cs_n: pin("J1.7", 116),
        spi_sck: pin("J1.8", 117),
        spi_mosi: pin("J1.9", 118),

        keypad_rows: [
            pin("J3.3", 62),
            pin("J3.4", 61),
            pin("J3.5", 60),
            pin("J3.6", 56),
        ],
        keypad_columns: [pin("J3.7", 48), pin("J3.8", 47), pin("J3.9", 45)],
        straps: None,
    }
}
