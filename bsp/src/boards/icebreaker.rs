//! iCEBreaker. The LCD is on PMOD 1A and the host on 1B. No pins are left for straps.
//!
//! The keypad is on PMOD 2, which the snap-off LEDs and buttons share until they are removed.

use lcd_backpack_hdl::Hertz;

use crate::{
    facts::{Facts, Fpga},
    pins::{Pins, pin},
};

pub(crate) const FACTS: Facts = Facts {
    name: "icebreaker",
    title: "iCEBreaker",
    usb_product: None,
    fpga: Fpga {
        device: "up5k",
        package: "sg48",
    },
    clock: Hertz::new(12_000_000),
    holds_everything: true,
    leds_active_low: true,
    pins,
};

fn pins() -> Pins {
    Pins {
        clock: pin("oscillator", 35),
        button: Some(pin("user button", 10)),
        usb_rx: pin("USB", 6),
        usb_tx: pin("USB", 9),
        leds: vec![pin("green LED", 37), pin("red LED", 11)],

        flash_cs_n: pin("flash", 16),
        flash_sck: pin("flash", 15),
        flash_mosi: pin("flash", 14),
        flash_miso: pin("flash", 17),
        flash_wp_n: Some(pin("flash", 12)),
        flash_hold_n: Some(pin("flash", 13)),

        lcd_rs: pin("PMOD1A.1", 4),
        lcd_e: pin("PMOD1A.2", 2),
        // The green backlight has the same pin, so a build has one or the other.
        lcd_e2: Some(pin("PMOD2.10", 18)),
        lcd_data: [
            pin("PMOD1A.7", 3),
            pin("PMOD1A.8", 48),
            pin("PMOD1A.9", 46),
            pin("PMOD1A.10", 44),
        ],
        backlight: pin("PMOD1A.3", 47),
        colours: Some([pin("PMOD2.10", 18), pin("PMOD1B.10", 28)]),
        contrast: pin("PMOD1A.4", 45),
        tone: Some(pin("PMOD1B.10", 28)),

        uart_rx: pin("PMOD1B.1", 43),
        uart_tx: pin("PMOD1B.2", 38),
        i2c_scl: pin("PMOD1B.3", 34),
        i2c_sda: pin("PMOD1B.4", 31),
        spi_cs_n: pin("PMOD1B.7", 42),
        spi_sck: pin("PMOD1B.8", 36),
        spi_mosi: pin("PMOD1B.9", 32),

        keypad_rows: [
            pin("PMOD2.1", 27),
            pin("PMOD2.2", 25),
            pin("PMOD2.3", 21),
            pin("PMOD2.4", 19),
        ],
        keypad_columns: [pin("PMOD2.7", 26), pin("PMOD2.8", 23), pin("PMOD2.9", 20)],
        straps: None,
    }
}
