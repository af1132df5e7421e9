//! Text as people type it, to and from the codes of the LCD's character ROM.

use std::{iter::Peekable, ops::RangeInclusive};

use lcd_backpack_hdl::{Dialect, LcdRom};
use unicode_normalization::UnicodeNormalization;

/// The marks of voiced kana, as they are typed by themselves.
const KANA_MARKS: [(char, char); 2] = [('゛', '\u{FF9E}'), ('゜', '\u{FF9F}')];
const KANA: RangeInclusive<char> = '\u{FF61}'..='\u{FF9F}';

/// What is typed for one code or one character.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Typed {
    /// An escape other than that of the backslash.
    Code(u8),
    Character(char),
}

/// Text that cannot be sent.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TextError {
    /// The ROM lacks this character.
    #[error(
        "the LCD's character ROM has no `{}` (U+{:04X}); use another character, or a code as \\xNN",
        .0.escape_debug(),
        u32::from(*.0)
    )]
    NotInRom(char),
    /// A backslash starts no known escape.
    #[error(r"`{0}` is not an escape; use \xNN with two hex digits, octal up to \377, \r, \n, \t, \e, \0 or \\")]
    BadEscape(String),
}

/// The bytes for `text`, which may hold the escapes `\xNN`, `\r`, `\n`, `\t`, `\0` and `\\`.
///
/// `printf`'s `\e`, `\a`, `\b`, `\f`, `\v` and octal `\1` to `\377` are read too, but `\0` is always
/// one code, even before digits.
///
/// ASCII goes as it is, and anything else as the A00 ROM's code for it.
///
/// ```
/// assert_eq!(lcd_backpack_sim::encode(r"\xFE\x015°").unwrap(), [0xFE, 1, b'5', 0xDF]);
/// ```
///
/// # Errors
///
/// For an unknown escape, or a character that the ROM lacks.
pub fn encode(text: &str) -> Result<Vec<u8>, TextError> {
    in_codes(LcdRom::A00, text)
}

/// The same as [`encode`], but for a dialect that reads UTF-8 the text stays UTF-8.
///
/// ```
/// use lcd_backpack_hdl::Dialect;
/// use lcd_backpack_sim::encode_for;
///
/// assert_eq!(encode_for(Dialect::TERMINAL, r"\e°").unwrap(), [0x1B, 0xC2, 0xB0]);
/// assert_eq!(encode_for(Dialect::SERLCD, r"\e°").unwrap(), [0x1B, 0xDF]);
/// ```
///
/// # Errors
///
/// As [`encode`].
pub fn encode_for(dialect: Dialect, text: &str) -> Result<Vec<u8>, TextError> {
    match dialect.reads_utf8() {
        true => in_utf8(text),
        false => encode(text),
    }
}

pub(crate) fn in_codes(rom: LcdRom, text: &str) -> Result<Vec<u8>, TextError> {
    encoded(text, |c| codes_of(rom, c).ok_or(TextError::NotInRom(c)))
}

pub(crate) fn in_utf8(text: &str) -> Result<Vec<u8>, TextError> {
    encoded(text, |c| Ok(c.to_string().into_bytes()))
}

fn encoded(
    text: &str,
    bytes_of: impl Fn(char) -> Result<Vec<u8>, TextError>,
) -> Result<Vec<u8>, TextError> {
    let mut bytes = Vec::with_capacity(text.len());
    for typed in unescape(text) {
        match typed? {
            Typed::Code(code) => bytes.push(code),
            Typed::Character(c) if c.is_ascii() => bytes.push(c as u8),
            Typed::Character(c) => bytes.extend(bytes_of(c)?),
        }
    }
    Ok(bytes)
}

pub(crate) fn unescape(text: &str) -> impl Iterator<Item = Result<Typed, TextError>> {
    let mut chars = text.nfc().peekable();
    std::iter::from_fn(move || {
        Some(match chars.next()? {
            '\\' if chars.next_if_eq(&'\\').is_none() => escape(&mut chars).map(Typed::Code),
            c => Ok(Typed::Character(c)),
        })
    })
}

fn escape(chars: &mut Peekable<impl Iterator<Item = char>>) -> Result<u8, TextError> {
    let bad = |rest: String| TextError::BadEscape(format!("\\{rest}"));
    match chars.next() {
        Some('r') => Ok(b'\r'),
        Some('n') => Ok(b'\n'),
        Some('t') => Ok(b'\t'),
        Some('a') => Ok(0x07),
        Some('b') => Ok(0x08),
        Some('v') => Ok(0x0B),
        Some('f') => Ok(0x0C),
        Some('e' | 'E') => Ok(0x1B),
        Some('0') => Ok(0),
        Some(first @ '1'..='7') => {
            let rest = std::iter::from_fn(|| chars.next_if(|c| c.is_digit(8)));
            let digits: String = std::iter::once(first).chain(rest.take(2)).collect();
            u8::from_str_radix(&digits, 8).map_err(|_| bad(digits))
        }

        Some('x') => {
            let digits: String = chars.take(2).collect();
            let whole = digits.len() == 2 && digits.bytes().all(|b| b.is_ascii_hexdigit());
            (u8::from_str_radix(&digits, 16).ok().filter(|_| whole))
                .ok_or_else(|| bad(format!("x{digits}")))
        }
        other => Err(bad(other.into_iter().collect())),
    }
}

/// A voiced kana takes two cells: the plain one, then its mark.
fn codes_of(rom: LcdRom, c: char) -> Option<Vec<u8>> {
    let c = KANA_MARKS
        .iter()
        .find(|mark| mark.0 == c)
        .map_or(c, |mark| mark.1);
    let named =
        (0..=u8::MAX).find(|&code| rom.character(code) == c && c != char::REPLACEMENT_CHARACTER);
    let narrow = |part| rom.code(KANA.clone().find(|kana| kana.nfkd().next() == Some(part))?);
    match named.or(rom.code(c)) {
        Some(code) => Some(vec![code]),
        None => c.nfd().map(narrow).collect(),
    }
}

/// Bytes in the form that [`encode`] reads.
pub fn escaped(bytes: &[u8]) -> String {
    let one = |&byte: &u8| match byte {
        b'\r' => r"\r".to_owned(),
        b'\n' => r"\n".to_owned(),
        b'\\' => r"\\".to_owned(),
        b' '..=b'}' => char::from(byte).to_string(),
        _ => format!("\\x{byte:02X}"),
    };
    bytes.iter().map(one).collect()
}
