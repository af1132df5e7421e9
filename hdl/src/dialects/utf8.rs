//! From UTF-8 to what a cell holds: a code of the LCD's ROM, or a character in a page of the font.

use std::{collections::BTreeMap, ops::RangeInclusive};

use lcd_backpack_alphabet::Page;

use crate::table::{Action, Bytes, Setup, words::*};

/// The first bytes of the characters of each length.
pub const LEADS: [(RangeInclusive<u8>, usize); 3] =
    [(0xC2..=0xDF, 2), (0xE0..=0xEF, 3), (0xF0..=0xF4, 4)];
pub const CONTINUATION: RangeInclusive<u8> = 0x80..=0xBF;
/// With a font, the page of the last character.
pub const PAGE: Cell = Cell::scratch(9);

/// These take no cell: combining marks, joiners, variation selectors and the byte-order mark.
const INVISIBLE: [RangeInclusive<char>; 4] = [
    '\u{300}'..='\u{36F}',
    '\u{200B}'..='\u{200F}',
    '\u{FE00}'..='\u{FE0F}',
    '\u{FEFF}'..='\u{FEFF}',
];

/// With more runs of one code than this after a prefix, a list takes less room than rules.
const FEW_RUNS: usize = 12;

#[derive(Clone, Copy, PartialEq)]
enum Shown {
    Invisible,
    Code(u8),
    /// The font decides, from the last byte and this page.
    InPage(u8),
}

/// The UTF-8 of each character that is known.
type Known = BTreeMap<Vec<u8>, Shown>;

fn known(setup: Setup) -> Known {
    let codes = (setup.rom.repertoire().iter()).map(|(&it, &code)| (it, Shown::Code(code)));
    let invisible = INVISIBLE
        .into_iter()
        .flatten()
        .map(|it| (it, Shown::Invisible));
    let pages = (Page::all().filter(|_| setup.font)).flat_map(|page| {
        page.characters()
            .map(move |it| (it, Shown::InPage(page.number())))
    });
    (codes.chain(invisible).chain(pages))
        .map(|(it, shown)| (it.to_string().into_bytes(), shown))
        .collect()
}

/// Spoils the current byte.
fn turn_to(page: u8) -> Action {
    all([PAGE.set(page), fire(Op::FontPage)])
}

/// Readies the current byte, which stands alone, to be written. It is ASCII or the ROM's code.
pub fn single(setup: Setup) -> Action {
    let is_missing =
        |byte: u8| byte.is_ascii_graphic() && setup.rom.character(byte) != char::from(byte);
    if setup.font {
        let ascii = Page::of('~').map_or(0, Page::number);
        let [missing, others] = [ascii, 0].map(|page| [keeping_byte([turn_to(page)])]);
        return which([
            case(Bytes::such_that(is_missing), missing),
            case(.., others),
        ]);
    }
    let stand_in = |byte| {
        Some(case(
            byte,
            [op(
                Op::Load,
                *setup.rom.repertoire().get(&char::from(byte))?,
            )],
        ))
    };
    which(
        (0..=u8::MAX)
            .filter(|&byte| is_missing(byte))
            .filter_map(stand_in),
    )
}

/// The same for the character whose bytes are in `received`, or else does `invisible`.
pub fn several(setup: Setup, received: &[Cell], invisible: Action) -> Action {
    let decoder = Decoder {
        known: known(setup),
        received,
        invisible,
    };
    all([all(setup.font.then(|| turn_to(0))), decoder.after(&[])])
}

struct Decoder<'a> {
    known: Known,
    received: &'a [Cell],
    invisible: Action,
}

impl Decoder<'_> {
    /// For a character that begins with `prefix`.
    fn after(&self, prefix: &[u8]) -> Action {
        let (length, cell) = (self.received.len(), self.received[prefix.len()]);
        let fits = |(bytes, _): &(&Vec<u8>, _)| bytes.len() == length && bytes.starts_with(prefix);
        let next: BTreeMap<u8, Shown> = (self.known.iter().filter(fits))
            .map(|(bytes, &shown)| (bytes[prefix.len()], shown))
            .collect();
        let by_byte = match next.values().next() {
            None => return op(Op::Load, b'?'),
            Some(_) if prefix.len() < length - 1 => {
                let longer = |&byte| case(byte, [self.after(&[prefix, &[byte]].concat())]);
                which(
                    next.keys()
                        .map(longer)
                        .chain([case(.., [op(Op::Load, b'?')])]),
                )
            }
            Some(&Shown::InPage(page)) => return all([turn_to(page), cell.recall()]),
            Some(_) => self.last_byte(&next),
        };
        all([cell.recall(), by_byte])
    }

    fn last_byte(&self, codes: &BTreeMap<u8, Shown>) -> Action {
        let code = |byte| match codes.get(&byte) {
            Some(&Shown::Code(code)) => Some(code),
            _ => None,
        };
        let listed: Vec<_> = CONTINUATION
            .map(|byte| code(byte).unwrap_or(b'?'))
            .collect();
        let mut distances: Vec<_> = CONTINUATION
            .filter_map(|byte| Some(code(byte)?.wrapping_sub(byte)))
            .collect();
        distances.dedup();
        let load = |byte| match (code(byte), &distances[..]) {
            (Some(_), &[distance]) if codes.len() > 1 => {
                case(byte, [op(Op::Load, Value::BytePlus(distance))])
            }
            (code, _) => case(byte, [op(Op::Load, code.unwrap_or(b'?'))]),
        };
        let visible = match distances.len() > 1 && listed.chunk_by(u8::eq).count() > FEW_RUNS {
            true => translate(*CONTINUATION.start(), listed),
            false => which(
                CONTINUATION
                    .map(load)
                    .chain([case(.., [op(Op::Load, b'?')])]),
            ),
        };
        let invisible = codes
            .iter()
            .filter(|(_, shown)| **shown == Shown::Invisible);
        let cases = invisible.map(|(&byte, _)| case(byte, [self.invisible.clone()]));
        which(cases.chain([case(.., [visible])]))
    }
}
