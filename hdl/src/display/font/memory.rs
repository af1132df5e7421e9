//! The font in block ROM: an index of characters, and their dots.

use lcd_backpack_alphabet::{self as alphabet, Company, Font, Page};

use crate::{kit::*, vocabulary::*};

/// A drawing of the font, counted from 1.
pub(super) type GlyphNumber = Word<9>;

/// How a character is shown.
#[apply(record!)]
pub(super) struct Look {
    /// The ROM's code for it, or for its stand-in.
    pub code: Word<8>,
    /// Its true shape, or 0 if the code is that.
    pub glyph: GlyphNumber,
}

/// Where a character stands in the index.
///
/// No symbol has page 0 or 1, so those hold Greek again, as it looks when it stands alone.
#[apply(record!)]
struct Entry {
    place: Word<6>,
    page: Word<4>,
}

/// Two rows of a glyph, which make better use of a block RAM than one.
#[apply(record!)]
struct Rows {
    even: Word<5>,
    odd: Word<5>,
}

#[apply(record!)]
struct RowsAddress {
    pair: Word<2>,
    glyph: GlyphNumber,
}

/// Each answer follows its question by a cycle.
#[apply(block!)]
pub(super) struct FontMemory {
    pub clock: Port<In, Clock>,
    pub symbol: Signal<In, Symbol>,
    /// It is Greek, and no neighbour is.
    pub is_alone: Signal<In, Bit>,
    pub look: Signal<Out, Look>,
    pub glyph: Signal<In, GlyphNumber>,
    /// It must hold still for that cycle.
    pub row: Signal<In, Word<3>>,
    pub dots: Signal<Out, Word<5>>,
    index: Rom<Look>,
    drawings: Rom<Rows>,
    entry: Signal<Local, Entry>,
    rows_address: Signal<Local, RowsAddress>,
    row_number: Signal<Local, Word<3>>,
}

impl FontMemory {
    pub fn new(rom: LcdRom) -> Self {
        let font = Font::of(rom);
        let greek = Page::all()
            .take(Page::GREEK.into())
            .map(|page| (page, Company::Alone));
        let pages = greek.chain(Page::all().map(|page| (page, Company::InWord)));
        let looks = pages
            .flat_map(|(page, company)| page.characters().map(move |it| font.look(it, company)));
        let entry = |alphabet::Look { code, glyph }| Look {
            code: Word::new(code.into()),
            glyph: Word::new(glyph.map_or(0, |place| place as u32 + 1)),
        };
        let drawings = [[0; 8]]
            .into_iter()
            .chain(font.glyphs().map(|(_, dots)| dots));
        let rows: Vec<_> = drawings
            .flatten()
            .map(|row| Word::new(row.into()))
            .collect();
        let pair = |pair: &[Word<5>]| Rows {
            even: pair[0],
            odd: pair[1],
        };
        Self {
            index: Rom::new(&Vec::from_iter(looks.map(entry))),
            drawings: Rom::new(&Vec::from_iter(rows.chunks(2).map(pair))),
            ..Self::blank()
        }
    }
}

impl Logic for FontMemory {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, index, drawings);
        self.entry.next.place = bits_as::<6, 8>(self.symbol.val().code);
        self.entry.next.page = self.symbol.val().page;
        if self.is_alone.val() {
            self.entry.next.page = self.symbol.val().page & 1;
        }
        self.index.address.next = self.entry.val().into();
        self.look.next = self.index.data.val();

        self.row_number.next = self.row.val();
        self.rows_address.next.pair = self.row_number.val().get_bits::<2>(1);
        self.rows_address.next.glyph = self.glyph.val();
        self.drawings.address.next = self.rows_address.val().into();
        self.dots.next = self.drawings.data.val().even;
        if self.row_number.val().get_bit(0) {
            self.dots.next = self.drawings.data.val().odd;
        }
    }
}
