//! Alchitry Cu V1. All but the green and blue backlights is on connector A, which has no more room.
//! I2C also reaches the Qwiic socket.

use lcd_backpack_hdl::Hertz;
use rust_hdl::core::{atom::Atom, constraint::Constraint};
use rust_hdl_bsp_alchitry_cu::pins as alchitry;

use crate::{
    facts::{Facts, Fpga},
    pins::{Pin, Pins, Straps, pin},
};

pub(crate) const FACTS: Facts = Facts {
    name: "cu",
    title: "Alchitry Cu V1",
    usb_product: Some("Alchitry Cu"),
    fpga: Fpga {
        device: "hx8k",
        package: "cb132",
    },
    clock: Hertz::new(alchitry::CLOCK_SPEED_100MHZ as u32),
    holds_everything: true,
    leds_active_low: false,
    pins,
};

pub(super) const LED_LABELS: [&str; 8] = [
    "LED0", "LED1", "LED2", "LED3", "LED4", "LED5", "LED6", "LED7",
];

/// The balls to which the Alchitry crate ties one of its signals, from bit 0.
fn balls(signal: &dyn Atom) -> impl Iterator<Item = String> + use<> {
    (signal.constraints().into_iter()).filter_map(|bit| match bit.constraint {
        Constraint::Location(ball) => Some(ball),
        _ => None,
    })
}

fn header(label: &'static str) -> Pin {
    pin(label, alchitry::map_alchitry_pin_to_cu_pad(label))
}

pub(super) fn pins() -> Pins {
    let leds = LED_LABELS.into_iter().zip(balls(&alchitry::leds()));
    Pins {
        clock: pin("oscillator", balls(&alchitry::clock()).collect::<String>()),
        button: Some(pin("reset button", "P8")),
        usb_rx: pin("USB", "P14"),
        usb_tx: pin("USB", "M9"),
        leds: leds.map(|(label, ball)| pin(label, ball)).collect(),

        flash_cs_n: pin("flash", "P13"),
        flash_sck: pin("flash", "P12"),
        flash_mosi: pin("flash", "M11"),
        flash_miso: pin("flash", "P11"),
        flash_wp_n: None,
        flash_hold_n: None,

        lcd_rs: header("A2"),
        lcd_e: header("A3"),
        lcd_e2: Some(header("A49")),
        lcd_data: ["A5", "A6", "A8", "A9"].map(header),
        backlight: header("A11"),
        colours: Some([pin("B2", "A6"), pin("B3", "A7")]),
        contrast: header("A12"),
        tone: Some(header("A14")),

        uart_rx: header("A17"),
        uart_tx: header("A15"),
        i2c_scl: header("A24"),
        i2c_sda: header("A23"),
        spi_cs_n: header("A18"),
        spi_sck: header("A20"),
        spi_mosi: header("A21"),

        keypad_rows: ["A27", "A28", "A30", "A31"].map(header),
        keypad_columns: ["A33", "A34", "A36"].map(header),
        straps: Some(Straps {
            dialect: ["A37", "A39", "A40"].map(header),
            jumpers: ["A42", "A43"].map(header),
            size: ["A45", "A46", "A48"].map(header),
        }),
    }
}
