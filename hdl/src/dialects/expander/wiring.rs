//! Which pins of an expander's port lead to the LCD, and what a host writes to them.

use crate::{
    dialects::hd44780,
    table::{Action, Glyph, GlyphBytes, words::*},
};

/// How the backlight is switched.
#[derive(Clone, Copy, PartialEq)]
pub enum Light {
    /// On while this pin is high. The transistor holds the pin low, so it reads as 0.
    High(u8),
    /// On while this pin is low.
    Low(u8),
    Always,
}

impl Light {
    /// The pin of [`Self::High`], or else 0.
    pub const fn high_pin(self) -> u8 {
        match self {
            Self::High(pin) => pin,
            _ => 0,
        }
    }
}

/// Where DB4 to DB7 are.
#[derive(Clone, Copy, PartialEq)]
pub enum Data {
    P0ToP3 = 0,
    P3ToP6 = 3,
    P4ToP7 = 4,
}

/// Each pin is given as its bit.
#[derive(Clone, Copy)]
pub struct Wiring {
    pub rs: u8,
    /// 0 if the LCD's RW is grounded.
    pub rw: u8,
    pub e: u8,
    pub data: Data,
    pub light: Light,
}

impl Wiring {
    pub const fn data_pins(self) -> u8 {
        0x0F << self.data as u8
    }

    /// Moves the data of the current byte to its upper half. It may spoil the number.
    pub(super) fn data_to_the_top(self) -> Action {
        match self.data {
            Data::P0ToP3 => all([fire(Op::Keep), op(Op::Nibble, 0), number()]),
            Data::P3ToP6 => all([
                fire(Op::Keep),
                op(Op::Mask, self.data_pins()),
                number(),
                fire(Op::Add),
                number(),
            ]),
            Data::P4ToP7 => nothing(),
        }
    }

    /// Sets the backlight from the current byte.
    pub fn switch_light(self) -> Action {
        let [on, off] = [true, false].map(Action::backlight);
        match self.light {
            Light::High(pin) => by_bit(pin, on, off),
            Light::Low(pin) => by_bit(pin, off, on),
            Light::Always => on,
        }
    }

    /// The port writes with which a host sends a nibble, with the backlight on.
    const fn strobe(self, nibble: u8, rs: u8) -> [u8; 2] {
        let port = nibble << self.data as u8 | self.light.high_pin() | rs;
        [port | self.e, port]
    }

    fn strobes(self, bytes: &[u8], rs: u8) -> Vec<u8> {
        let nibbles = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0x0F]);
        nibbles.flat_map(|nibble| self.strobe(nibble, rs)).collect()
    }

    /// From any mode to four bits, two lines, display on and counting up. The text stays.
    fn set_up(self) -> Vec<u8> {
        let four_bits = [3, 3, 3, 2].map(|nibble| self.strobe(nibble, 0)).concat();
        [four_bits, self.strobes(&[0x28, 0x0C, 0x06], 0)].concat()
    }

    pub const fn clearing(self) -> [u8; 4] {
        let ([a, b], [c, d]) = (self.strobe(0, 0), self.strobe(1, 0));
        [a, b, c, d]
    }

    pub fn text(self, text: &[u8]) -> Vec<u8> {
        [self.set_up(), self.strobes(text, self.rs)].concat()
    }

    pub fn glyph(self, glyph: Glyph) -> GlyphBytes {
        let [address, back] =
            [hd44780::glyph_address(glyph), hd44780::FIRST_CELL].map(|it| self.strobes(&[it], 0));
        GlyphBytes {
            define: [
                self.set_up(),
                address,
                self.strobes(&glyph.rows, self.rs),
                back,
            ]
            .concat(),
            print: self.strobes(&[glyph.slot], self.rs),
        }
    }

    /// Whether these port writes could be a driver's, which holds the other pins while E is high.
    pub fn holds_still_for_e(self, port: &[u8]) -> bool {
        (port.windows(2)).all(|pair| pair[0] & self.e == 0 || (pair[0] ^ pair[1]) & !self.e == 0)
    }
}
