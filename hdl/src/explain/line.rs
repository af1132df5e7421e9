//! What is said of one command.

use std::{fmt, time::Duration};

use crate::table::{Bytes, TEXT};

/// A command, or a run of text or of glyph rows.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Explained {
    /// When its first byte came.
    pub at: Duration,
    /// All of its bytes.
    pub bytes: Vec<u8>,
    /// The description in the dialect's table.
    pub(super) legend: Option<&'static str>,
    /// What it did, in words.
    pub meaning: Option<String>,
    /// It only leads up to something that never came.
    pub(super) is_fragment: bool,
    /// What is wrong with it.
    pub troubles: Vec<Trouble>,
    /// The character codes that it wrote.
    pub characters: Vec<u8>,
    /// What those stand for.
    pub text: String,
    /// Its text takes the place of the last character before it.
    pub(super) replaces: bool,
    /// The glyph rows that it wrote.
    pub glyph_rows: Vec<u8>,
}

impl Explained {
    /// Whether its bytes are there to be shown.
    pub fn is_text(&self) -> bool {
        self.legend == Some(TEXT) || (self.characters == self.bytes && !self.bytes.is_empty())
    }

    pub(super) fn warn(&mut self, trouble: Trouble) {
        let is_known =
            |other: &Trouble| std::mem::discriminant(other) == std::mem::discriminant(&trouble);
        if !self.troubles.iter().any(is_known) {
            self.troubles.push(trouble);
        }
    }

    /// Whether more of the same kind would make one line with it.
    pub(super) fn is_run(&self) -> bool {
        self.is_text() || self.glyph_rows.len() == 1 || self.troubles == [Trouble::FramingError]
    }

    pub(super) fn extend(&mut self, more: Self) {
        self.bytes.extend(more.bytes);
        if more.replaces {
            self.characters.pop();
            self.text.pop();
        }
        self.characters.extend(more.characters);
        self.text += &more.text;
        self.glyph_rows.extend(more.glyph_rows);
    }
}

/// Why a command may not have done what was meant.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Trouble {
    /// The dialect has no such command.
    Unknown,
    /// An argument is out of range: this byte, where those are legal, if that is known.
    Illegal(Option<(u8, Bytes)>),
    /// The input ended in the middle of it.
    Unfinished,
    /// A framing error, or a byte that cannot be part of it, came in the middle of it.
    BrokenOff,
    /// It wrote a character into a cell that the glass does not show.
    TextOffGlass,
    /// It names a cell that the glass does not have.
    PlaceOffGlass,
    /// The UART found no stop bit.
    FramingError,
    /// The noise guard was up.
    Refused,
}

impl fmt::Display for Trouble {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// More ranges than these are no help.
        const MOST_RANGES: usize = 5;
        match self {
            Self::Unknown => f.write_str("unknown command"),
            Self::Illegal(None) => f.write_str("illegal argument"),
            Self::Illegal(Some((byte, legal))) => {
                let range = |run: &[u8]| match run {
                    [first, .., last] => format!("{first:02X} to {last:02X}"),
                    _ => format!("{:02X}", run[0]),
                };
                let ranges: Vec<_> = legal.0.chunk_by(|a, b| a + 1 == *b).map(range).collect();
                write!(f, "illegal argument {byte:02X}")?;
                match ranges.len() {
                    1..=MOST_RANGES => write!(f, ", where {} would do", ranges.join(" or ")),
                    _ => Ok(()),
                }
            }
            Self::Unfinished => f.write_str("unfinished command: the module waits for more bytes"),
            Self::BrokenOff => f.write_str("the command was broken off"),
            Self::TextOffGlass => f.write_str("the text lands off the glass"),
            Self::PlaceOffGlass => f.write_str("that position is off the glass"),
            Self::FramingError => f.write_str("lost to a framing error; do the baud rates match?"),
            Self::Refused => {
                f.write_str("the noise guard refused the setting, after framing errors")
            }
        }
    }
}
