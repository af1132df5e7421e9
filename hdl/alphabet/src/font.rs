//! The core's own font, as it is for one ROM.

use std::{collections::BTreeMap, sync::LazyLock};

use crate::{
    drawings::{Dots, FONT},
    likeness::{is_greek, twins},
    rom::LcdRom,
};

/// The 64 characters whose UTF-8 differs only in its last byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Page {
    number: u8,
    first: char,
}

impl Page {
    /// Those that the font covers. The gateware counts on Greek's two coming first.
    #[rustfmt::skip]
    const FIRSTS: [char; 14] = [
        '\u{380}', 'π',                        // Greek
        '@',                                   // ASCII that a ROM may lack
        '\u{80}', 'À', 'Ā', 'ŀ', 'Ȁ',          // Latin
        'Ѐ', 'р', 'Ҁ',                         // Cyrillic
        '₀', 'ↀ', '▀',                         // the euro, arrows and blocks
    ];
    /// The number of the first.
    pub const GREEK: u8 = 2;
    const LENGTH: usize = 64;

    /// Every page, in the order of their numbers.
    pub fn all() -> impl Iterator<Item = Self> {
        (Self::GREEK..)
            .zip(Self::FIRSTS)
            .map(|(number, first)| Self { number, first })
    }

    /// The page that has `character`.
    pub fn of(character: char) -> Option<Self> {
        Self::all().find(|page| page.characters().any(|it| it == character))
    }

    /// Its number, from 2 to 15.
    pub fn number(self) -> u8 {
        self.number
    }

    /// Its characters, in order.
    pub fn characters(self) -> impl Iterator<Item = char> {
        (self.first..).take(Self::LENGTH)
    }
}

/// What stands beside a character. A Greek letter alone is a symbol, as in `5 μs`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Company {
    /// No Greek letter.
    Alone,
    /// A Greek letter.
    InWord,
}

/// How a character is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Look {
    /// The ROM's code for it, or for its stand-in.
    pub code: u8,
    /// The place of its true shape in [`Font::glyphs`], if the ROM lacks that.
    pub glyph: Option<usize>,
}

/// The drawings that one ROM needs.
pub struct Font {
    rom: LcdRom,
    glyphs: BTreeMap<char, Dots>,
}

impl Font {
    /// The font for an LCD with this ROM.
    pub fn of(rom: LcdRom) -> &'static Self {
        static FONTS: [LazyLock<Font>; 3] = [
            LazyLock::new(|| Font::new(LcdRom::A00)),
            LazyLock::new(|| Font::new(LcdRom::A02)),
            LazyLock::new(|| Font::new(LcdRom::Cyrillic)),
        ];
        &FONTS[rom as usize]
    }

    fn new(rom: LcdRom) -> Self {
        let is_needed = |it: char| rom.in_its_case(it) == it && rom.code_by_shape(it).is_none();
        let glyphs = (FONT.iter().filter(|(it, _)| is_needed(**it)))
            .map(|(&it, drawing)| (it, rom.on_baseline(it, drawing.dots)))
            .collect();
        Self { rom, glyphs }
    }

    /// Each character that is drawn, with its dots.
    pub fn glyphs(&self) -> impl Iterator<Item = (char, Dots)> {
        self.glyphs
            .iter()
            .map(|(&character, &dots)| (character, dots))
    }

    /// The character that has these dots.
    pub fn character(&self, dots: Dots) -> Option<char> {
        self.glyphs()
            .find(|glyph| glyph.1 == dots)
            .map(|glyph| glyph.0)
    }

    /// How `character` is shown. One that is wholly unknown is a question mark.
    pub fn look(&self, character: char, company: Company) -> Look {
        let rom = self.rom;
        let is_symbol = is_greek(character) && company == Company::Alone;
        let symbol = rom.code(character).filter(|_| is_symbol);
        let cased = rom.in_its_case(character);
        let nearest = |it| rom.repertoire().get(&it).copied().unwrap_or(b'?');
        let plain = |code| Look { code, glyph: None };
        let drawn = |it: char| {
            let glyph = self.glyphs.keys().position(|&other| other == it)?;
            let (code, glyph) = (nearest(FONT[&it].stand_in), Some(glyph));
            Some(Look { code, glyph })
        };
        (symbol.or(rom.code_by_shape(cased)).map(plain))
            .or_else(|| twins(cased).find_map(drawn))
            .unwrap_or(plain(nearest(character)))
    }
}
