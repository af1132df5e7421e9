//! The bytes from 80 up: UTF-8, with one cell for each code point.

use super::actions::{print, print_byte};
use crate::{
    dialects::utf8::{self, CONTINUATION},
    table::{Action, Row, Setup, words::*},
};

/// The bytes of a character so far, and the byte that breaks it off.
const RECEIVED: [Cell; 4] = [
    Cell::scratch(4),
    Cell::scratch(5),
    Cell::scratch(6),
    Cell::scratch(7),
];
const INTRUDER: Cell = Cell::scratch(8);

#[rustfmt::skip]
pub fn rows(setup: Setup) -> Vec<Row> {
    let lead = |(leads, length): (_, usize)| {
        let take_all = (1..length).map(|count| continuation(setup, count));
        let last = RECEIVED[length - 1].remember();
        Row::new(leads, TEXT, [all(take_all), last, utf8::several(setup, &RECEIVED[..length], DONE), print()])
    };
    let glyphs = Row::new(0x80..=0x87, "Glyph 0 to 7", [op(Op::Load, Value::counting(0x80, 0)), print_code(setup)]).says("Glyph {n}");
    [glyphs].into_iter().chain(utf8::LEADS.map(lead)).chain([Row::new(.., TEXT, [print_code(setup)])]).collect()
}

/// The current byte is not ASCII, so it needs no stand-in.
fn print_code(setup: Setup) -> Action {
    if setup.font {
        print_byte(setup)
    } else {
        print()
    }
}

/// Keeps the current byte, which is the last of `count`, and takes the next.
fn continuation(setup: Setup, count: usize) -> Action {
    let rows = [
        case(CONTINUATION, []),
        case(.., [show_strays(setup, count)]),
    ];
    all([RECEIVED[count - 1].remember(), Action::next(rows)])
}

/// Bytes that make no character are ROM codes, which keeps the common `\xDF` `C` working.
fn show_strays(setup: Setup, count: usize) -> Action {
    let strays = RECEIVED[..count]
        .iter()
        .flat_map(|cell| [cell.recall(), print_code(setup)]);
    all([INTRUDER.remember(), all(strays), INTRUDER.recall(), AGAIN])
}
