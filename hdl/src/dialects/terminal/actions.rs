//! What a terminal can do to its screen.

use crate::{
    dialects::utf8,
    table::{Action, Setup, words::*},
    vocabulary::{Edit, LINE_CELLS, Margins, Style},
};

/// The table's flag says that text is inserted.
pub const INSERTING: Condition = Condition::Flag;
pub const NO_WRAP: Cell = Cell::scratch(0);
const SAVED_ROW: Cell = Cell::scratch(1);
const SAVED_COLUMN: Cell = Cell::scratch(2);

/// The code that was printed last.
pub const PRINTED: Cell = Cell::scratch(3);

const TAB: u8 = 8;
/// No glass has more rows, so no count beyond this makes a difference.
pub const MOST_ROWS: u8 = 4;

pub fn reset(setup: Setup) -> Action {
    routine([
        Action::clear(),
        Style::PLAIN.set(),
        op_with(Op::Margins, Margins::NONE),
        op(Op::Flag, 0),
        NO_WRAP.set(0),
        SAVED_ROW.remember(),
        SAVED_COLUMN.remember(),
        all(setup.font.then(|| utf8::PAGE.remember())),
        PRINTED.set(b' '),
    ])
}

pub fn edit(edit: Edit) -> Action {
    op_with(Op::Edit, edit)
}

/// Shows the current byte. The last column's character wraps only when another follows it.
pub fn print() -> Action {
    let wrap = keeping_byte([NO_WRAP.unset(new_line(), nothing())]);
    let make_room = [op(Op::Count, 1), edit(Edit::InsertCells)];
    let stay = keeping_byte([NO_WRAP.unset(nothing(), to_same_column())]);
    routine([
        when(Condition::WrapPending, [wrap]),
        when(INSERTING, make_room),
        fire(Op::Print),
        PRINTED.remember(),
        when(Condition::WrapPending, [stay]),
    ])
}

/// The same for a byte that is no part of a longer character.
pub fn print_byte(setup: Setup) -> Action {
    all([utf8::single(setup), print()])
}

/// Shows the last character once more.
pub fn print_again(setup: Setup) -> Action {
    let page = setup
        .font
        .then(|| all([utf8::PAGE.recall(), fire(Op::FontPage)]));
    all([all(page), PRINTED.recall(), print()])
}

/// A move that goes nowhere, but ends a pending wrap.
fn to_same_column() -> Action {
    all([sense(Reading::Column), fire(Op::ToColumn)])
}

pub fn tab() -> Action {
    let stops = (0..LINE_CELLS).map(|column| (column / TAB + 1) * TAB);
    all([
        sense(Reading::Column),
        translate(0, stops),
        fire(Op::ToColumn),
    ])
}

/// Goes down a row, and does `at_margin` instead in the bottom margin's row.
fn down_or(at_margin: Action) -> Action {
    let down = all([sense(Reading::Row), op(Op::ToRow, Value::BytePlus(1))]);
    either(Condition::BottomRow, at_margin, down)
}

fn up_or(at_margin: Action) -> Action {
    let cases = [
        case(0, [fire(Op::ToRow)]),
        case(.., [op(Op::ToRow, Value::counting(1, 0))]),
    ];
    let up = all([sense(Reading::Row), which(cases)]);
    either(Condition::TopRow, at_margin, up)
}

pub fn down() -> Action {
    down_or(to_same_column())
}

pub fn up() -> Action {
    up_or(to_same_column())
}

pub fn new_line() -> Action {
    all([op(Op::ToColumn, 0), down_or(edit(Edit::ScrollUp))])
}

pub fn index() -> Action {
    down_or(all([to_same_column(), edit(Edit::ScrollUp)]))
}

pub fn reverse_index() -> Action {
    up_or(all([to_same_column(), edit(Edit::ScrollDown)]))
}

/// Moves along the row. `towards` makes the new column of the old one and the number.
pub fn sideways(towards: Op) -> Action {
    all([
        sense(Reading::Column),
        fire(towards),
        number(),
        fire(Op::ToColumn),
    ])
}

pub fn save_cursor() -> Action {
    let row = [sense(Reading::Row), SAVED_ROW.remember()];
    all(row
        .into_iter()
        .chain([sense(Reading::Column), SAVED_COLUMN.remember()]))
}

pub fn restore_cursor() -> Action {
    all([
        SAVED_ROW.recall(),
        fire(Op::ToRow),
        SAVED_COLUMN.recall(),
        fire(Op::ToColumn),
    ])
}
