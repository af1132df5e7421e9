//! The codes after `CSI L` that Linux's character-LCD driver has.

use super::actions::*;
use crate::{
    table::{Action, Bytes, Row, Setup, words::*},
    vocabulary::Edit,
};

/// A control ends any of these codes, and is then obeyed.
fn next(rows: impl IntoIterator<Item = Row>) -> Action {
    let is_text = |byte| matches!(byte, b' '..=b'~');
    let others = case(Bytes::such_that(|byte| !is_text(byte)), [BROKEN, AGAIN]);
    Action::next([others].into_iter().chain(rows))
}

#[rustfmt::skip]
pub fn code(setup: Setup) -> Action {
    let row = |letter: u8, meaning, action| Row::new(letter, meaning, [action]).spelled(format!("CSI L{}", char::from(letter)));
    // Without one of Linux's codes behind it, the sequence is ECMA-48's.
    let insert_row = Row::new(.., "Insert a row, once any other byte follows", [op(Op::ToColumn, 0), edit(Edit::InsertRow), AGAIN]).spelled("CSI L").says("Insert a row");
    Action::next([
        row(b'D', "Display on", Action::display(true)),
        row(b'd', "Display off", Action::display(false)),
        row(b'C', "Underline on", Action::underline(true)),
        row(b'c', "Underline off", Action::underline(false)),
        row(b'B', "Blink on", Action::blink(true)),
        row(b'b', "Blink off", Action::blink(false)),
        row(b'+', "Backlight on", Action::backlight(true)),
        row(b'-', "Backlight off", Action::backlight(false)),
        row(b'l', "Cursor left", unless(Condition::RowStart, [Action::left()])),
        row(b'r', "Cursor right", unless(Condition::RowEnd, [Action::right()])),
        row(b'L', "Shift the display left", shift_left()),
        row(b'R', "Shift the display right", shift_right()),
        row(b'k', "Erase to the end of the row", edit(Edit::EraseRowEnd)),
        row(b'I', "Reset", reset(setup)),
        Row::new(Bytes::of(b"*fFnN"), "A flash of light, the font and the line count: ignored", []).spelled("CSI L*, f, F, n, N").says("{n:A flash of light|The small font|The large font|One line|Two lines}: ignored"),
        Row::new([b'x', b'y'], "To column n and row m, counted from 0. Either may be left out", [position()]).spelled("CSI Lxnym;").says("Move to {cursor}"),
        Row::new(b'G', "Define glyph n, 0 to 7, from up to 16 hex digits", [glyph()]).spelled("CSI LGn…;").says("Define glyph {glyph}"),
        insert_row,
    ])
}

/// The current byte is `x` or `y`.
fn position() -> Action {
    let coordinate = |letter: u8, verb| {
        let digits = repeat([next([
            case(b'0'..=b'9', [op(Op::Digit, Value::counting(b'0', 0))]),
            case(.., [BREAK]),
        ])]);
        let ending = Cell::scratch(4);
        let go = [ending.remember(), number(), fire(verb), ending.recall()];
        case(letter, [op(Op::Keep, 0), digits, all(go)])
    };
    repeat([which([
        coordinate(b'x', Op::ToColumn),
        coordinate(b'y', Op::ToRow),
        case(b';', [DONE]),
        case(.., [ILLEGAL, DONE]),
    ])])
}

/// Rows that are left out stay as they were.
fn glyph() -> Action {
    let hex = |first: u8, values: std::ops::Range<u8>| {
        let digits = first..=first + (values.len() - 1) as u8;
        case(
            digits,
            [
                translate(first, values.map(|value| value << 4)),
                fire(Op::Nibble),
                BREAK,
            ],
        )
    };
    let digit = || {
        routine([repeat([next([
            hex(b'0', 0..10),
            hex(b'A', 10..16),
            hex(b'a', 10..16),
            case(b';', [DONE]),
            case(.., []),
        ])])])
    };
    let row = [
        digit(),
        digit(),
        number(),
        fire(Op::GlyphRow),
        when(Condition::GlyphStart, [BREAK]),
    ];
    let rest = repeat([next([case(b';', [DONE]), case(.., [])])]);
    let slots = [
        case(b'0'..=b'7', [address_glyph(b'0'), repeat(row)]),
        case(b';', [ILLEGAL, DONE]),
        case(.., [ILLEGAL]),
    ];
    all([next(slots), rest])
}
