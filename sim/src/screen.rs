//! What an LCD shows.

use std::fmt;

use lcd_backpack_alphabet::{Dots, Font};
use lcd_backpack_hdl::LcdRom;
use lcd_backpack_text::console;

/// Codes below this show the eight glyphs, twice over.
const FIRST_ROM_CODE: u8 = 0x10;

/// A cell of the glass, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    /// The row.
    pub row: u8,
    /// The column.
    pub column: u8,
}

/// The LCD's cursor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cursor {
    /// Where it stands, unless that is off the glass.
    pub position: Option<Position>,
    /// Whether it is underlined.
    pub underline: bool,
    /// Whether its cell blinks.
    pub blink: bool,
}

/// The picture, as the LCD model decoded it from the `lcd_*` pins. It displays in a frame.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Screen {
    /// The character codes in the visible cells, row by row, even while the display is off.
    pub codes: Vec<Vec<u8>>,
    /// Whether the display is on.
    pub display_on: bool,
    /// The cursor.
    pub cursor: Cursor,
    /// The eight rows of five dots of each user glyph.
    pub glyphs: [[u8; 8]; 8],
    /// On a 40x4, `display_on` and `glyphs` are those of the upper two rows, and these the others'.
    pub lower: Option<LowerRows>,
    rom: LcdRom,
    /// A glyph may be a character of the core's font.
    font: bool,
}

/// What the second controller of a 40x4 has of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LowerRows {
    /// Whether they are on.
    pub display_on: bool,
    /// Their glyphs.
    pub glyphs: [[u8; 8]; 8],
}

impl Screen {
    /// A display that is on and shows these codes, with no cursor and blank glyphs.
    pub(crate) fn of_codes(codes: Vec<Vec<u8>>) -> Self {
        Self {
            codes,
            display_on: true,
            cursor: Cursor {
                position: None,
                underline: false,
                blink: false,
            },
            glyphs: Default::default(),
            lower: None,
            rom: LcdRom::default(),
            font: false,
        }
    }

    pub(crate) fn with_alphabet(self, rom: LcdRom, font: bool) -> Self {
        Self { rom, font, ..self }
    }

    /// The glass whose upper rows these are. Its cursor is the one that shows, or else any.
    pub(crate) fn above(mut self, lower: Self) -> Self {
        let merit = |it: Cursor| (it.position.is_some(), it.underline || it.blink);
        if merit(lower.cursor) > merit(self.cursor) {
            let rows = self.codes.len() as u8;
            let position = (lower.cursor.position).map(|it| Position {
                row: it.row + rows,
                ..it
            });
            self.cursor = Cursor {
                position,
                ..lower.cursor
            };
        }
        self.codes.extend(lower.codes);
        self.lower = Some(LowerRows {
            display_on: lower.display_on,
            glyphs: lower.glyphs,
        });
        self
    }

    /// Whether this row is switched on.
    pub fn shows_row(&self, row: u8) -> bool {
        self.lower
            .filter(|_| row >= 2)
            .map_or(self.display_on, |it| it.display_on)
    }

    /// The glyph that a code in this row shows, unless the code is the ROM's.
    pub(crate) fn glyph(&self, row: u8, code: u8) -> Option<Dots> {
        let glyphs = self
            .lower
            .as_ref()
            .filter(|_| row >= 2)
            .map_or(&self.glyphs, |it| &it.glyphs);
        (code < FIRST_ROM_CODE).then(|| glyphs[usize::from(code % 8)])
    }

    /// What a code in this row looks like.
    pub(crate) fn dots(&self, row: u8, code: u8) -> Dots {
        self.glyph(row, code).unwrap_or_else(|| self.rom.dots(code))
    }

    /// The character of the core's font that has these dots, if the core has a font.
    pub fn letter(&self, dots: [u8; 8]) -> Option<char> {
        self.font.then(|| Font::of(self.rom).character(dots))?
    }

    /// The codes as Unicode. A glyph is its character in the core's font, or else `₀` to `₇`.
    pub fn rows(&self) -> Vec<String> {
        let name = |row, code| {
            (self.glyph(row, code).and_then(|dots| self.letter(dots)))
                .unwrap_or(self.rom.character(code))
        };
        let text =
            |(row, codes): (u8, &Vec<u8>)| codes.iter().map(|&code| name(row, code)).collect();
        (0..).zip(&self.codes).map(text).collect()
    }
}

impl fmt::Display for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&framed(&self.rows()).join("\n"))
    }
}

/// The lines of a box around rows of text.
pub(crate) fn framed(rows: &[String]) -> Vec<String> {
    let rows = console::aligned(rows);
    let rule = "─".repeat(rows.first().map_or(0, |row| console::columns(row)));
    let rows = rows.iter().map(|row| format!("│{row}│"));
    (std::iter::once(format!("┌{rule}┐")).chain(rows))
        .chain([format!("└{rule}┘")])
        .collect()
}
