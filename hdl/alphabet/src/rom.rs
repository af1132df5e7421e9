//! The character ROMs that LCDs are sold with.

use std::{collections::BTreeMap, error::Error, fmt, str::FromStr, sync::LazyLock};

use crate::{
    charts::{self, Chart},
    drawings::{self, Dots},
    font::Page,
    likeness::{capital, is_cyrillic, is_greek, twins},
    stand_ins,
};

/// Codes below this show the eight glyphs, twice over.
const FIRST_CODE: u8 = 0x10;

/// The set of characters that is built into an LCD.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LcdRom {
    /// That of nearly every LCD, with katakana.
    #[default]
    A00,
    /// Hitachi's European one, with Latin-1 and the Russian capitals.
    A02,
    /// That of "English/Cyrillic" LCDs, with Russian in both cases.
    Cyrillic,
}

/// A chart, made quick to look up both ways.
struct Index {
    characters: Vec<char>,
    codes: BTreeMap<char, u8>,
}

impl Index {
    fn new(chart: Chart, aliases: &[(u8, &str)]) -> Self {
        let glyphs = ('₀'..='₇').chain('₀'..='₇');
        let characters: Vec<_> = glyphs.chain(chart.concat().chars()).collect();
        let own = (0..=u8::MAX).zip(&characters).skip(FIRST_CODE.into());
        let is_real = |it: &char| !matches!(it, ' ' | '�') && !charts::A00_NICKNAMES.contains(*it);
        let own = own
            .filter(|(_, it)| is_real(it))
            .map(|(code, &it)| (it, code));
        let others =
            (aliases.iter()).flat_map(|&(code, all)| all.chars().map(move |it| (it, code)));
        let codes = own.chain(others).chain([(' ', b' ')]).collect();
        Self { characters, codes }
    }
}

impl LcdRom {
    /// Every ROM.
    pub const ALL: &[Self] = &[Self::A00, Self::A02, Self::Cyrillic];

    fn index(self) -> &'static Index {
        static INDEXES: [LazyLock<Index>; 3] = [
            LazyLock::new(|| Index::new(charts::A00, charts::A00_ALIASES)),
            LazyLock::new(|| Index::new(charts::A02, charts::A02_ALIASES)),
            LazyLock::new(|| Index::new(charts::CYRILLIC, charts::CYRILLIC_ALIASES)),
        ];
        &INDEXES[self as usize]
    }

    /// What a code shows. The eight glyphs are `₀` to `₇`, and a sign without a name is `�`.
    pub fn character(self, code: u8) -> char {
        self.index().characters[usize::from(code)]
    }

    /// The code that shows `character`, or one of the same shape.
    ///
    /// A00 is taken to have no Cyrillic and no Greek capitals, though some are Latin in shape.
    pub fn code(self, character: char) -> Option<u8> {
        match self {
            Self::A00 => self.index().codes.get(&character).copied(),
            _ => self.code_by_shape(character),
        }
    }

    pub(crate) fn code_by_shape(self, character: char) -> Option<u8> {
        twins(character).find_map(|twin| self.index().codes.get(&twin).copied())
    }

    /// The letter itself, or its capital if this ROM lacks the small letters of its alphabet.
    pub(crate) fn in_its_case(self, letter: char) -> char {
        match is_greek(letter) || (is_cyrillic(letter) && self != Self::Cyrillic) {
            true => capital(letter),
            false => letter,
        }
    }

    /// The best that the ROM alone can show, for each character that it has an answer to.
    pub fn repertoire(self) -> &'static BTreeMap<char, u8> {
        static ALL: [LazyLock<BTreeMap<char, u8>>; 3] = [
            LazyLock::new(|| LcdRom::A00.nearest_codes()),
            LazyLock::new(|| LcdRom::A02.nearest_codes()),
            LazyLock::new(|| LcdRom::Cyrillic.nearest_codes()),
        ];
        &ALL[self as usize]
    }

    /// From the worst answer to the best, each of which replaces the one before.
    fn nearest_codes(self) -> BTreeMap<char, u8> {
        let mut codes = BTreeMap::new();
        // A00's answers are those that programs already count on.
        let letters = || (Page::all().flat_map(Page::characters)).filter(|_| self != Self::A00);
        let shape = |letter| twins(self.in_its_case(letter)).find_map(|it| drawings::FONT.get(&it));
        codes.extend(letters().filter_map(|it| Some((it, self.code(shape(it)?.stand_in)?))));
        for (character, stand_in) in stand_ins::all() {
            let lesser = codes.get(&character).or(codes.get(&stand_in)).copied();
            codes.extend(self.code(stand_in).or(lesser).map(|code| (character, code)));
        }
        codes.extend(letters().filter_map(|it| Some((it, self.code(self.in_its_case(it))?))));
        codes.extend(&self.index().codes);
        codes
    }

    /// What a code of the ROM looks like. The codes of the glyphs are blank.
    pub fn dots(self, code: u8) -> Dots {
        let of_a00 = |code| drawings::A00.get(&code).copied();
        if self == Self::A00 {
            return of_a00(code).unwrap_or_default();
        }
        let character = self.character(code);
        let drawn = (drawings::FONT.get(&character).map(|drawing| drawing.dots))
            .or(drawings::OTHER_ROMS.get(&character).copied())
            .or(Self::A00.code(character).and_then(of_a00));
        self.on_baseline(character, drawn.unwrap_or_default())
    }

    /// A02's letters stand a row lower. A drawing that has no row to spare stays, as do blocks.
    pub(crate) fn on_baseline(self, character: char, mut dots: Dots) -> Dots {
        let is_block = ('▀'..='▟').contains(&character);
        if self == Self::A02 && dots[7] == 0 && !is_block {
            dots.rotate_right(1);
        }
        dots
    }
}

impl fmt::Display for LcdRom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::A00 => "a00",
            Self::A02 => "a02",
            Self::Cyrillic => "cyrillic",
        })
    }
}

/// A name that is no ROM's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownRom(String);

impl fmt::Display for UnknownRom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "`{}` is not a character ROM; use one of a00, a02, cyrillic",
            self.0
        )
    }
}

impl Error for UnknownRom {}

impl FromStr for LcdRom {
    type Err = UnknownRom;

    fn from_str(text: &str) -> Result<Self, UnknownRom> {
        let is_named = |rom: &Self| rom.to_string().eq_ignore_ascii_case(text.trim());
        (Self::ALL.iter().copied().find(is_named)).ok_or_else(|| UnknownRom(text.to_owned()))
    }
}
