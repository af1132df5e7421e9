//! The modules that the core stands in for.

mod expander;
mod hd44780;
mod lcd03;
mod lcd05;
mod lcds420;
mod matrix;
mod mcp23008;
mod openlcd;
mod parallax;
mod pcf8574;
mod rescue;
mod serdisp;
mod serlcd;
mod terminal;
mod utf8;

use std::{
    fmt,
    hash::{Hash, Hasher},
};

use crate::{
    table::{Glyph, GlyphBytes, Module, Selection},
    vocabulary::{Baud, Bus, I2cAddress, Jumpers, PinMap, Size},
};

/// A module's command language, defaults and jumpers.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub(crate) module: &'static Module,
}

impl Dialect {
    /// SparkFun SerLCD v2.5.
    pub const SERLCD: Self = Self::custom(&serlcd::MODULE);
    /// Mosaic LCDS-420, which is a Newhaven NHD-0420D3Z.
    pub const LCDS420: Self = Self::custom(&lcds420::MODULE);
    /// Parallax Serial LCD 27976, 27977 and 27979.
    pub const PARALLAX: Self = Self::custom(&parallax::MODULE);
    /// Devantech LCD03.
    pub const LCD03: Self = Self::custom(&lcd03::MODULE);
    /// Priority 1 Design SERDISP-4002.
    pub const SERDISP: Self = Self::custom(&serdisp::MODULE);
    /// A VT100 that reads UTF-8, with the codes of Linux's `/dev/lcd`.
    pub const TERMINAL: Self = Self::custom(&terminal::MODULE);
    /// The common I2C backpack: a PCF8574 with an HD44780 behind it.
    pub const PCF8574: Self = Self::custom(&pcf8574::MODULES[0]);
    /// SparkFun OpenLCD: the current SerLCD and Qwiic SerLCD.
    pub const OPENLCD: Self = Self::custom(&openlcd::MODULE);
    /// Matrix Orbital LK204-25 and its kin.
    pub const MATRIX: Self = Self::custom(&matrix::MODULE);
    /// Devantech LCD05.
    pub const LCD05: Self = Self::custom(&lcd05::MODULE);
    /// Newhaven NHD-0420D3Z: [`Self::LCDS420`] at 9600 baud, with backlight levels up to 15.
    pub const NEWHAVEN: Self = Self::custom(&lcds420::NEWHAVEN);
    /// Adafruit's USB + Serial backpack: [`Self::MATRIX`] at 9600 baud and 16x2.
    pub const ADAFRUIT: Self = Self::custom(&matrix::ADAFRUIT);
    /// Adafruit's I2C backpack: an MCP23008 with an HD44780 behind it.
    pub const MCP23008: Self = Self::custom(&mcp23008::MODULE);
    /// The dialects that have a strap code, in its order. A core holds these unless told otherwise.
    pub const ALL: &[Self] = Self::CATALOGUE.split_at(5).0;
    /// Every built-in dialect. One beyond [`Self::ALL`] is chosen when the core is built.
    pub const CATALOGUE: &[Self] = &[
        Self::SERLCD,
        Self::LCDS420,
        Self::PARALLAX,
        Self::LCD03,
        Self::SERDISP,
        Self::TERMINAL,
        Self::PCF8574,
        Self::OPENLCD,
        Self::MATRIX,
        Self::LCD05,
        Self::NEWHAVEN,
        Self::ADAFRUIT,
        Self::MCP23008,
    ];

    /// A dialect of your own. One core holds one at most.
    pub const fn custom(module: &'static Module) -> Self {
        Self { module }
    }

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.module.name
    }

    /// The value on the `dialect` port that selects this dialect.
    ///
    /// It is 0, the built-in choice, for a dialect that has no strap code.
    pub fn strap(self) -> u8 {
        self.module.strap
    }

    /// The module's own size.
    pub fn size(self) -> Size {
        self.module.size
    }

    /// The module's own factory rate.
    pub fn baud(self) -> Baud {
        self.module.baud
    }

    /// Every rate that the module's commands or switches can select, lowest first.
    pub fn rates(self) -> &'static [Baud] {
        match self.module.rates {
            [] => std::slice::from_ref(&self.module.baud),
            rates => rates,
        }
    }

    /// The buses that the module has.
    pub fn buses(self) -> &'static [Bus] {
        self.module.buses
    }

    /// The factory I2C address, if the module has that bus.
    pub fn i2c_address(self) -> Option<I2cAddress> {
        self.module.i2c_address
    }

    /// Whether an I2C write begins with a register's number, of which 0 takes the commands.
    pub fn has_i2c_registers(self) -> bool {
        self.module.listening.registers
    }

    /// Whether its text is UTF-8, rather than the codes of the LCD's character ROM.
    pub fn reads_utf8(self) -> bool {
        self.module.reads_utf8
    }

    /// The wirings that a [`ConfigBuilder::pin_map`](crate::ConfigBuilder::pin_map) may choose.
    pub fn pin_maps(self) -> &'static [PinMap] {
        self.module.rewired.map_or(&[], |_| PinMap::ALL)
    }

    pub(crate) fn wired(self, map: PinMap) -> Self {
        self.module
            .rewired
            .map_or(self, |module| Self::custom(module(map)))
    }

    /// Whether the `jumpers` port means anything to it.
    pub fn has_jumpers(self) -> bool {
        self.module.jumpers != [self.module.jumpers[0]; 4]
    }

    /// What a host sends to show `text` at the cursor, which for most modules is just the text.
    pub fn bytes_for_text(self, text: &[u8]) -> Vec<u8> {
        (self.module.show_text)(text)
    }

    /// What a host sends to clear the screen. For a dialect of your own it is empty.
    pub fn bytes_to_clear(self) -> &'static [u8] {
        self.module.clearing
    }

    /// What a host sends to define a glyph and to print it, if the module has glyphs.
    pub fn bytes_for_glyph(self, glyph: Glyph) -> Option<GlyphBytes> {
        self.module.glyph.map(|bytes| bytes(glyph))
    }

    pub(crate) fn selection(self, jumpers: Jumpers) -> Selection {
        self.module.jumpers[usize::from(jumpers.get())]
    }
}

impl PartialEq for Dialect {
    fn eq(&self, other: &Self) -> bool {
        (self.name(), self.strap()) == (other.name(), other.strap())
    }
}

impl Eq for Dialect {}

impl Hash for Dialect {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl fmt::Debug for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
