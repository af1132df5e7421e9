//! The HD44780's addresses, and how each size of glass shows them.

use std::fmt;

use crate::kit::*;

/// Cells in each of the two lines of the display RAM (DDRAM).
pub(crate) const LINE_CELLS: u8 = 40;
/// Rows of all eight glyphs: the glyph RAM (CGRAM).
pub(crate) const GLYPH_BYTES: u8 = 64;
/// The first column of a split glass's right half.
pub(crate) const SEAM_COLUMN: u8 = 8;

/// A DDRAM address: 00 to 27 for line 0 and 40 to 67 for line 1. Other offsets have no cell.
#[apply(record!)]
pub(crate) struct Address {
    pub offset: Word<6>,
    pub line: Bit,
    /// It is in the controller of a tall glass's rows 2 and 3.
    pub lower: Bit,
}

/// What a cell of the shadow screen holds.
#[apply(record!)]
pub(crate) struct Symbol {
    pub code: Word<8>,
    /// With 0 the code is the ROM's. Otherwise it is the last byte of UTF-8 in this page of the font.
    pub page: Word<4>,
}

/// A byte of either RAM: the instruction that addresses it, and then the controller.
#[apply(record!)]
pub(crate) struct RamAddress {
    pub offset: Word<6>,
    /// Always set for the CGRAM.
    pub line: Bit,
    pub ddram: Bit,
    pub lower: Bit,
}

/// The shape of a glass.
///
/// Row 0 starts at address 00 and row 1 at 40. Rows 2 and 3 go on where those end, unless
/// the glass is tall.
#[apply(record!)]
pub(crate) struct Geometry {
    pub columns: Word<6>,
    pub last_column: Word<6>,
    pub last_row: Word<2>,
    /// The right half of the one row is at address 40.
    pub split: Bit,
    /// Rows 2 and 3 have a controller of their own.
    pub tall: Bit,
}

/// The LCD's columns and rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Size {
    /// 16 columns, 2 rows.
    S16x2,
    /// 20 columns, 2 rows.
    S20x2,
    /// 16 columns, 4 rows.
    S16x4,
    /// 20 columns, 4 rows.
    S20x4,
    /// 40 columns, 2 rows.
    S40x2,
    /// 8 columns, 2 rows.
    S8x2,
    /// 16 columns in one row, of the common kind whose right half is the controller's second line.
    S16x1,
    /// 24 columns, 2 rows.
    S24x2,
    /// 40 columns, 4 rows. It has two controllers, which only some dialects can drive.
    S40x4,
}

impl Size {
    /// The sizes that have a strap code, in its order.
    pub const ALL: &[Self] = Self::CATALOGUE.split_at(5).0;

    /// The sizes with one controller. Those beyond [`Self::ALL`] are chosen when the core is built.
    pub const CATALOGUE: &[Self] = &[
        Self::S16x2,
        Self::S20x2,
        Self::S16x4,
        Self::S20x4,
        Self::S40x2,
        Self::S8x2,
        Self::S16x1,
        Self::S24x2,
    ];

    /// Columns, rows and strap code.
    const fn facts(self) -> (u8, u8, u8) {
        match self {
            Self::S16x2 => (16, 2, 1),
            Self::S20x2 => (20, 2, 2),
            Self::S16x4 => (16, 4, 3),
            Self::S20x4 => (20, 4, 4),
            Self::S40x2 => (40, 2, 5),
            Self::S8x2 => (8, 2, 0),
            Self::S16x1 => (16, 1, 0),
            Self::S24x2 => (24, 2, 0),
            Self::S40x4 => (40, 4, 0),
        }
    }

    /// Characters in a row.
    pub const fn columns(self) -> u8 {
        self.facts().0
    }

    /// Rows on the glass.
    pub const fn rows(self) -> u8 {
        self.facts().1
    }

    /// The value on the `size` port that selects this size.
    ///
    /// It is 0, the built-in choice, for a size that has no strap code.
    pub const fn strap(self) -> u8 {
        self.facts().2
    }

    /// Whether rows 3 and 4 have a controller of their own, whose enable is `lcd_e2`.
    pub const fn has_two_controllers(self) -> bool {
        matches!(self, Self::S40x4)
    }

    /// How many cells of each of a controller's two lines show.
    pub(crate) const fn visible_cells(self) -> u8 {
        match self.rows() {
            1 => SEAM_COLUMN,
            4 if !self.has_two_controllers() => 2 * self.columns(),
            _ => self.columns(),
        }
    }

    pub(crate) const fn is_split(self) -> bool {
        matches!(self, Self::S16x1)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}x{}", self.columns(), self.rows()))
    }
}
