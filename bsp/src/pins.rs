//! Where each port of the design leaves the FPGA.

use std::slice;

/// A place on a board.
#[derive(Clone, Debug)]
pub(crate) struct Pin {
    /// What the board's maker calls it.
    label: &'static str,
    ball: String,
}

pub(crate) fn pin(label: &'static str, ball: impl ToString) -> Pin {
    Pin {
        label,
        ball: ball.to_string(),
    }
}

/// How a pad is set up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PadKind {
    /// An input that the board always drives.
    Input,
    /// An input that reads high when nothing is wired.
    PulledUp,
    /// A push-pull output.
    Output,
    /// Pulled low or let go, with a weak pull-up.
    OpenDrain,
}

/// One bit of a port, and its place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pad {
    /// The port's name in Verilog, such as `lcd_data[2]`.
    pub port: String,
    /// The connector pin or on-board part.
    pub label: &'static str,
    /// The FPGA's ball or pin.
    pub ball: String,
    /// How it is set up.
    pub kind: PadKind,
}

pub(crate) struct Straps {
    pub dialect: [Pin; 3],
    pub jumpers: [Pin; 2],
    pub size: [Pin; 3],
}

/// What an LCD needs beyond the usual pins.
#[derive(Clone, Copy)]
pub(crate) struct Extras {
    pub rgb: bool,
    pub second_enable: bool,
}

/// A board's pin table. Arrays start at bit 0.
pub(crate) struct Pins {
    pub clock: Pin,
    pub button: Option<Pin>,
    pub usb_rx: Pin,
    pub usb_tx: Pin,
    /// As many as the board has, in the order of [`LEDS`].
    pub leds: Vec<Pin>,

    pub flash_cs_n: Pin,
    pub flash_sck: Pin,
    pub flash_mosi: Pin,
    pub flash_miso: Pin,
    pub flash_wp_n: Option<Pin>,
    pub flash_hold_n: Option<Pin>,

    pub lcd_rs: Pin,
    pub lcd_e: Pin,
    /// The second enable of a 40x4.
    pub lcd_e2: Option<Pin>,
    pub lcd_data: [Pin; 4],
    pub backlight: Pin,
    /// The green and the blue backlight. A board that is short of pins gives blue the tone's.
    pub colours: Option<[Pin; 2]>,
    pub contrast: Pin,
    pub tone: Option<Pin>,

    pub uart_rx: Pin,
    pub uart_tx: Pin,
    pub i2c_scl: Pin,
    pub i2c_sda: Pin,
    pub spi_cs_n: Pin,
    pub spi_sck: Pin,
    pub spi_mosi: Pin,

    pub keypad_rows: [Pin; 4],
    pub keypad_columns: [Pin; 3],
    pub straps: Option<Straps>,
}

/// The LED ports, most useful first.
const LEDS: [&str; 8] = [
    "led_alive",
    "led_received",
    "led_error",
    "led_flash_fault",
    "led_ready",
    "led_backlight",
    "led_strapped",
    "led_reset",
];
const KEYPAD_ROWS: [&str; 4] = [
    "keypad_row_0",
    "keypad_row_1",
    "keypad_row_2",
    "keypad_row_3",
];

impl Pins {
    /// The pins that are in use.
    pub(crate) fn for_lcd(mut self, extras: Extras) -> Self {
        self.colours.take_if(|_| !extras.rgb);
        self.lcd_e2.take_if(|_| !extras.second_enable);
        let colours = self.colours.iter().flatten();
        (self.tone).take_if(|tone| colours.clone().any(|pin| pin.ball == tone.ball));
        self
    }

    /// Every port of the design with its pins, of which a port that the board lacks has none.
    fn ports(&self) -> Vec<(&'static str, PadKind, &[Pin])> {
        use PadKind::{Input, OpenDrain, Output, PulledUp};
        let one = slice::from_ref;
        let straps = |pins: fn(&Straps) -> &[Pin]| self.straps.as_ref().map_or(&[][..], pins);
        let colour = |index| (self.colours.as_ref()).map_or(&[][..], |pins| one(&pins[index]));
        let mut ports = vec![
            ("lcd_rs", Output, one(&self.lcd_rs)),
            ("lcd_e", Output, one(&self.lcd_e)),
            ("lcd_e2", Output, self.lcd_e2.as_slice()),
            ("lcd_data", Output, &self.lcd_data),
            ("backlight", Output, one(&self.backlight)),
            ("backlight_green", Output, colour(0)),
            ("backlight_blue", Output, colour(1)),
            ("contrast", Output, one(&self.contrast)),
            ("tone", Output, self.tone.as_slice()),
            ("uart_rx", PulledUp, one(&self.uart_rx)),
            ("uart_tx", Output, one(&self.uart_tx)),
            ("i2c_scl", PulledUp, one(&self.i2c_scl)),
            ("i2c_sda", OpenDrain, one(&self.i2c_sda)),
            ("spi_cs_n", PulledUp, one(&self.spi_cs_n)),
            ("spi_sck", PulledUp, one(&self.spi_sck)),
            ("spi_mosi", PulledUp, one(&self.spi_mosi)),
        ];
        let rows = KEYPAD_ROWS.into_iter().zip(&self.keypad_rows);
        ports.extend(rows.map(|(port, pin)| (port, OpenDrain, one(pin))));
        ports.extend([
            ("keypad_column", PulledUp, &self.keypad_columns[..]),
            ("dialect_n", PulledUp, straps(|straps| &straps.dialect)),
            ("jumpers_n", PulledUp, straps(|straps| &straps.jumpers)),
            ("size_n", PulledUp, straps(|straps| &straps.size)),
            ("clock", Input, one(&self.clock)),
            ("button_n", PulledUp, self.button.as_slice()),
            ("usb_rx", PulledUp, one(&self.usb_rx)),
            ("usb_tx", Output, one(&self.usb_tx)),
            ("flash_cs_n", Output, one(&self.flash_cs_n)),
            ("flash_sck", Output, one(&self.flash_sck)),
            ("flash_mosi", Output, one(&self.flash_mosi)),
            ("flash_miso", PulledUp, one(&self.flash_miso)),
            ("flash_wp_n", Output, self.flash_wp_n.as_slice()),
            ("flash_hold_n", Output, self.flash_hold_n.as_slice()),
        ]);
        let led = |index| self.leds.get(index).map_or(&[][..], one);
        ports.extend(
            (0..)
                .zip(LEDS)
                .map(|(index, port)| (port, Output, led(index))),
        );
        ports
    }

    pub(crate) fn pads(&self) -> Vec<Pad> {
        let mut pads = Vec::new();
        for (port, kind, pins) in self.ports() {
            pads.extend(pins.iter().enumerate().map(|(bit, pin)| Pad {
                port: match pins {
                    [_] => port.to_owned(),
                    _ => format!("{port}[{bit}]"),
                },
                label: pin.label,
                ball: pin.ball.clone(),
                kind,
            }));
        }
        pads
    }

    pub(crate) fn unwired_ports(&self) -> Vec<&'static str> {
        (self.ports().into_iter())
            .filter(|(_, _, pins)| pins.is_empty())
            .map(|(port, _, _)| port)
            .collect()
    }
}
