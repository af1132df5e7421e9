//! Alchitry Cu V2. Everything is on connector A.
//!
//! It has V1's FPGA, clock, button, USB and flash balls, but other balls for LEDs and connectors.

use super::cu;
use crate::{
    facts::Facts,
    pins::{Pins, Straps, pin},
};

pub(crate) const FACTS: Facts = Facts {
    name: "cu-v2",
    title: "Alchitry Cu V2",
    usb_product: Some("Alchitry Cu V2"),
    pins,
    ..cu::FACTS
};

const LED_BALLS: [&str; 8] = ["J11", "K11", "G12", "H12", "K14", "J12", "L14", "K12"];

fn pins() -> Pins {
    let leds = cu::LED_LABELS.into_iter().zip(LED_BALLS);
    Pins {
        leds: leds.map(|(label, ball)| pin(label, ball)).collect(),

        lcd_rs: pin("A3", "C1"),
        lcd_e: pin("A5", "D3"),
        lcd_e2: Some(pin("A40", "D7")),
        lcd_data: [
            pin("A9", "B1"),
            pin("A11", "A1"),
            pin("A15", "D4"),
            pin("A17", "A2"),
        ],
        backlight: pin("A21", "C3"),
        colours: Some([pin("A24", "D1"), pin("A28", "H4")]),
        contrast: pin("A23", "A3"),
        tone: Some(pin("A27", "C4")),

        uart_rx: pin("A4", "H3"),
        uart_tx: pin("A6", "J1"),
        i2c_scl: pin("A10", "G3"),
        i2c_sda: pin("A12", "F3"),
        spi_cs_n: pin("A16", "F4"),
        spi_sck: pin("A18", "E1"),
        spi_mosi: pin("A22", "E4"),

        keypad_rows: [
            pin("A29", "A4"),
            pin("A33", "C5"),
            pin("A35", "A5"),
            pin("A39", "C6"),
        ],
        keypad_columns: [pin("A30", "G4"), pin("A34", "D5"), pin("A36", "D6")],
        straps: Some(Straps {
            dialect: [pin("A51", "A10"), pin("A53", "C9"), pin("A57", "A11")],
            jumpers: [pin("A59", "C10"), pin("A63", "A12")],
            size: [pin("A52", "D10"), pin("A54", "D11"), pin("A58", "E11")],
        }),
        ..cu::pins()
    }
}
