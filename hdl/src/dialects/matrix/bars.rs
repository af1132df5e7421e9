//! Bar graphs. Drawing one leaves the cursor where it was.

use super::ARGUMENTS;
use crate::table::{Action, Bytes, Row, Setup, words::*};

const CELL_WIDTH: u8 = 5;
const ALL_DOTS: u8 = 0b11111;
const NARROW_DOTS: u8 = 0b00110;

/// An address that no cell has.
const NOWHERE: u8 = 0x7F;
const CURSOR: Cell = Cell::scratch(4);

#[rustfmt::skip]
pub fn rows(setup: Setup) -> Vec<Row> {
    vec![
        Row::new(0x68, "Load the glyphs for horizontal bars", [load(horizontal_dots)]),
        Row::new(0x76, "Load the glyphs for wide vertical bars", [load(|glyph, row| rising(glyph, row) * ALL_DOTS)]),
        Row::new(0x73, "Load the glyphs for narrow vertical bars", [load(|glyph, row| rising(glyph, row) * NARROW_DOTS)]),
        Row::new(0x7C, "Horizontal bar: column, row, 0 to grow right or 1 left, length in dots", [horizontal(setup)]).says("Horizontal bar of {4} dots, growing {3:right|left} from row {2}, column {1}"),
        Row::new(0x3D, "Vertical bar: column, height in dots", [vertical()]).says("Vertical bar of {2} dots in column {1}"),
    ]
}

/// Glyphs 0 to 3 have one to four columns lit from the left, and 4 to 7 four to one from the right.
fn horizontal_dots(glyph: u8, _row: u8) -> u8 {
    match glyph {
        0..=3 => ALL_DOTS & !(ALL_DOTS >> (glyph + 1)),
        _ => ALL_DOTS >> (glyph - 3),
    }
}

/// Glyph n has its lowest n + 1 rows lit.
fn rising(glyph: u8, row: u8) -> u8 {
    u8::from(row + glyph >= GLYPH_ROWS - 1)
}

fn load(dots: fn(u8, u8) -> u8) -> Action {
    let rows = (0..8).flat_map(|glyph| (0..GLYPH_ROWS).map(move |row| dots(glyph, row)));
    load_glyphs(read_next_of(rows.collect()))
}

/// Does `draw` from that cell, if it is on the glass.
fn at(row: Cell, column: Cell, draw: Action) -> Action {
    all([
        sense(Reading::Cursor),
        CURSOR.remember(),
        op(Op::Goto, NOWHERE),
        routine([place_at(row, column)]),
        sense(Reading::Cursor),
        which([case(NOWHERE, [ILLEGAL]), case(.., [draw])]),
        CURSOR.recall(),
        fire(Op::Goto),
    ])
}

/// Beyond its end, it blanks what is left of a longer bar.
fn horizontal(setup: Setup) -> Action {
    let full_block = setup.rom.repertoire()[&'█'];
    let [column, row, direction, length] = ARGUMENTS;
    let bar_cells = || Bytes::such_that(|code| code < 8 || code == full_block);
    let by_direction = |right, left| direction.unset(right, left);
    let erase = [
        case(bar_cells(), [op(Op::Overwrite, b' ')]),
        case(.., [BREAK]),
    ];
    let tip = |glyphs: [u8; 4]| all([length.recall(), translate(1, glyphs)]);
    let part = [
        by_direction(tip([0, 1, 2, 3]), tip([7, 6, 5, 4])),
        fire(Op::Overwrite),
        length.set(0),
    ];
    let whole = [
        op(Op::Overwrite, full_block),
        length.set(Value::counting(CELL_WIDTH, 0)),
    ];
    let cell = which([
        case(0, [fire(Op::Peek), which(erase)]),
        case(1..=CELL_WIDTH - 1, part),
        case(.., whole),
    ]);
    let step = |edge, motion| either(edge, BREAK, go(motion));
    let onward = by_direction(
        step(Condition::RowEnd, Motion::RIGHT),
        step(Condition::RowStart, Motion::LEFT),
    );
    let draw = at(row, column, repeat([length.recall(), cell, onward]));
    let directions = [case(0..=1, [draw]), case(.., [ILLEGAL])];
    all([
        all(ARGUMENTS.map(take_into)),
        direction.recall(),
        which(directions),
    ])
}

/// It takes the whole column.
fn vertical() -> Action {
    let [column, row, height, _] = ARGUMENTS;
    let cell = which([
        case(0, [op(Op::Overwrite, b' ')]),
        case(
            1..=GLYPH_ROWS,
            [op(Op::Overwrite, Value::counting(1, 0)), height.set(0)],
        ),
        case(
            ..,
            [
                op(Op::Overwrite, GLYPH_ROWS - 1),
                height.set(Value::counting(GLYPH_ROWS, 0)),
            ],
        ),
    ]);
    let upwards = repeat([
        height.recall(),
        cell,
        when(Condition::TopRow, [BREAK]),
        Action::up(),
    ]);
    let draw = all([op(Op::ToRow, u8::MAX), upwards]);
    all([
        take_into(column),
        take_into(height),
        row.set(1),
        at(row, column, draw),
    ])
}
