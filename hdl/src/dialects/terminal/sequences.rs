//! Escape sequences, by the grammar of ECMA-48.

use super::{BEL, CAN, DEL, ESC, SUB, actions::*, controls, linux};
use crate::{
    kit::Word,
    table::{Action, Bytes, Row, Setup, words::*},
    vocabulary::{Edit, LINE_CELLS, Margins, Style},
};

/// A control sequence's first two numbers. A missing one is 0, and none is above 255.
const NUMBERS: [Cell; 2] = [Cell::scratch(4), Cell::scratch(5)];
/// Not 0 after `CSI ?`.
const PRIVATE: Cell = Cell::scratch(6);
/// The byte that ended a number.
const ENDING: Cell = Cell::scratch(7);

const FINAL: std::ops::RangeInclusive<u8> = 0x40..=0x7E;

/// Takes the sequence's next byte, which is 20 to 7E.
///
/// Controls act on the way. CAN and SUB abandon the sequence, and so do ESC and text beyond ASCII,
/// which are then obeyed.
fn next_byte() -> Action {
    let rows = [
        case(DEL, []),
        case([CAN, SUB], [BROKEN, DONE]),
        case(ESC, [BROKEN, AGAIN]),
        case(0x80..=0xFF, [BROKEN, AGAIN]),
    ];
    let others = which(rows.into_iter().chain(controls().map(Row::unlisted)));
    let rows = [case(b' '..=b'~', [BREAK]), case(.., [others])];
    routine([repeat([Action::next(rows)])])
}

/// Passes over bytes up to one of `last`, beginning with the current one.
fn swallow(last: std::ops::RangeInclusive<u8>) -> Action {
    repeat([which([case(last, [BREAK]), case(.., [next_byte()])])])
}

/// Passes over a string. The `ESC \` that ends it is a sequence of its own.
fn swallow_string(other_ends: &[u8]) -> Action {
    let ends = other_ends.iter().map(|&end| case(end, [DONE]));
    let rows = [
        case(ESC, [AGAIN]),
        case([CAN, SUB], [BROKEN, DONE]),
        case(.., []),
    ];
    repeat([Action::next(ends.chain(rows))])
}

#[rustfmt::skip]
pub fn escape(setup: Setup) -> Action {
    let row = |bytes: &[u8], meaning, action| {
        let spellings: Vec<_> = bytes.iter().map(|&byte| format!("ESC {}", char::from(byte))).collect();
        Row::new(Bytes::of(bytes), meaning, [action]).spelled(spellings.join(", "))
    };
    // Linux's two palette commands have no terminator.
    let hex_digits = all([op(Op::Load, 7), count_down([keeping_byte([Action::next([case(0x00..=0x1F, [BROKEN, AGAIN]), case(.., [])])])])]);
    let title = Action::next([case(b'0'..=b'9', [swallow_string(&[BEL])]), case(b'P', [hex_digits]), case(0x00..=0x1F, [AGAIN]), case(.., [])]);
    // Programs choose character sets and keypad modes as a matter of course.
    let unusual = which([case(Bytes::of(b"()=>\\"), []), case(.., [UNKNOWN])]);
    all([next_byte(), which([
        case(b'[', [control_sequence(setup)]),
        row(b"7", "Save the cursor's position", save_cursor()),
        row(b"8", "Restore the cursor's position", restore_cursor()),
        row(b"D", "Down, scrolling at the last row", index()),
        row(b"E", "To the start of the next row, scrolling at the last", new_line()),
        row(b"M", "Up, scrolling at the first row", reverse_index()),
        row(b"c", "Reset", reset(setup)),
        row(b"]", "A title or another string, up to BEL or `ESC \\`: ignored", title).says("A title or another string: ignored"),
        row(b"PX^_", "A string, up to `ESC \\`: ignored", swallow_string(&[])).says("A string: ignored"),
        Row::new(.., "Any other escape sequence: ignored", [unusual, swallow(0x30..=0x7E)]).spelled("ESC …"),
    ])])
}

/// Reads digits into `cell`, beginning with the current byte, and leaves the one after them.
fn take_number(cell: Cell) -> Action {
    let digit = [op(Op::Digit, Value::counting(b'0', 0)), next_byte()];
    all([
        op(Op::Keep, 0),
        repeat([which([case(b'0'..=b'9', digit), case(.., [BREAK])])]),
        ENDING.remember(),
        number(),
        cell.remember(),
        ENDING.recall(),
    ])
}

fn control_sequence(setup: Setup) -> Action {
    let ignored = || {
        Row::new(
            ..,
            "Any other control sequence: ignored",
            [UNKNOWN, swallow(FINAL)],
        )
        .spelled("CSI …")
    };
    let further_numbers = repeat([which([case(b'0'..=b';', [next_byte()]), case(.., [BREAK])])]);
    let second = [next_byte(), take_number(NUMBERS[1]), further_numbers];
    let finals =
        |rows: Vec<Row>| all([ENDING.recall(), which(rows.into_iter().chain([ignored()]))]);
    all([
        PRIVATE.set(0),
        NUMBERS[1].remember(),
        next_byte(),
        which([
            case(b'L', [linux::code(setup), DONE]),
            case(b'?', [PRIVATE.remember(), next_byte()]),
        ]),
        take_number(NUMBERS[0]),
        which([case(b';', second)]),
        ENDING.remember(),
        PRIVATE.unset(finals(functions(setup)), finals(private_modes())),
    ])
}

#[rustfmt::skip]
fn functions(setup: Setup) -> Vec<Row> {
    let row = |spelling: &str, meaning, action| {
        let finals = spelling.split(", ").filter_map(|one| one.bytes().last());
        Row::new(Bytes::of(&finals.collect::<Vec<_>>()), meaning, [action]).spelled(spelling)
    };
    let to_column_0 = || op(Op::ToColumn, 0);
    let [first, second] = NUMBERS;
    let by_mode = |rows: Vec<Row>| all([first.recall(), which(rows)]);
    // The edits are in the order of their modes.
    let erase = |modes, from: Edit| case(modes, [op(Op::Edit, Value::counting(0, from as u8))]);
    let inserting = |on: bool| by_mode(vec![case(4, [op(Op::Flag, u8::from(on))]), case(.., []).says("A mode that is ignored")]);
    let up = || each_row(keeping_byte([up()]));
    let down = || each_row(keeping_byte([down()]));
    let along = |towards| all([count(LINE_CELLS), fire(Op::Keep), sideways(towards)]);
    vec![
        row("CSI n A", "Up", up()).says("Up, to {cursor}"),
        row("CSI n B", "Down", down()).says("Down, to {cursor}"),
        row("CSI n C", "Right", along(Op::Add)).says("Right, to {cursor}"),
        row("CSI n D", "Left", along(Op::SubtractFrom)).says("Left, to {cursor}"),
        row("CSI n E", "Down, to the start of that row", all([to_column_0(), down()])).says("Down, to {cursor}"),
        row("CSI n F", "Up, to the start of that row", all([to_column_0(), up()])).says("Up, to {cursor}"),
        row("CSI n G", "To that column, counted from 1", move_to(first, Op::ToColumn)).says("Move to {cursor}"),
        row("CSI n d", "To that row, counted from 1", move_to(first, Op::ToRow)).says("Move to {cursor}"),
        row("CSI n;m H, CSI n;m f", "To that row and column", all([move_to(first, Op::ToRow), move_to(second, Op::ToColumn)])).says("Move to {cursor}"),
        row("CSI n J", "Erase the screen: 0 from the cursor, 1 up to it, 2 all, and go home", by_mode(vec![erase(0..=1, Edit::EraseScreenEnd), case(2, [Action::clear()])])).says("{digits:Erase the screen from the cursor on|Erase the screen up to the cursor|Erase the screen, and go home|Erase the lines that have scrolled off: ignored}"),
        row("CSI n K", "Erase the row: 0 from the cursor, 1 up to it, 2 all", by_mode(vec![erase(0..=2, Edit::EraseRowEnd)])).says("Erase the row{digits: from the cursor on| up to the cursor|, all of it}"),
        row("CSI n X", "Erase cells", cells(Edit::EraseCells)).says("Erase cells: {count}"),
        row("CSI n P", "Delete cells", cells(Edit::DeleteCells)).says("Delete cells: {count}"),
        row("CSI n @", "Insert cells", cells(Edit::InsertCells)).says("Insert cells: {count}"),
        row("CSI n b", "Repeat the last character", repeat_character(setup)).says("Repeat the last character: {count} more"),
        row("CSI n L", "Insert rows", all([to_column_0(), each_row(edit(Edit::InsertRow))])).says("Insert rows: {count}"),
        row("CSI n M", "Delete rows", all([to_column_0(), each_row(edit(Edit::DeleteRow))])).says("Delete rows: {count}"),
        row("CSI n S", "Scroll up", each_row(edit(Edit::ScrollUp))).says("Scroll up by {count}"),
        row("CSI n T", "Scroll down", each_row(edit(Edit::ScrollDown))).says("Scroll down by {count}"),
        row("CSI n;m r", "Scroll only rows n to m, and go home", set_margins()).says("Scroll only some rows, from row {count}, and go home"),
        Row::new(b's', "Save the cursor's position", [save_cursor()]).spelled("CSI s"),
        Row::new(b'u', "Restore the cursor's position", [restore_cursor()]).spelled("CSI u"),
        row("CSI 4 h", "Text is inserted", inserting(true)),
        row("CSI 4 l", "Text overwrites", inserting(false)),
        Row::new(b'm', "Colours and attributes: ignored", []).spelled("CSI … m"),
    ]
}

fn private_modes() -> Vec<Row> {
    let switch = |on: bool| {
        let cursor = match on {
            true => Action::underline(true),
            false => Style {
                underline: true,
                blink: true,
                ..Style::NONE
            }
            .switch(false),
        };
        let [wraps, shows] = match on {
            true => ["Wrap at the row's end", "Show the cursor"],
            false => ["Do not wrap at the row's end", "Hide the cursor"],
        };
        let modes = [
            case(7, [NO_WRAP.set(u8::from(!on))]).says(wraps),
            case(25, [cursor]).says(shows),
            case(.., []).says("A mode that is ignored"),
        ];
        [NUMBERS[0].recall(), which(modes)]
    };
    vec![
        Row::new(
            b'h',
            "7: wrap at the row's end. 25: show the cursor",
            switch(true),
        )
        .spelled("CSI ? n h"),
        Row::new(b'l', "7: do not wrap. 25: hide the cursor", switch(false)).spelled("CSI ? n l"),
    ]
}

/// Makes the first number the current byte, as a count: 0 means 1, and none is above `most`.
fn count(most: u8) -> Action {
    let cases = [
        case(0, [op(Op::Load, 1)]),
        case(1..=most, []),
        case(.., [op(Op::Load, most)]),
    ];
    routine([NUMBERS[0].recall(), which(cases)])
}

fn repeat_character(setup: Setup) -> Action {
    let left = NUMBERS[0];
    let once = [left.remember(), print_again(setup), left.recall()];
    all([left.unset(op(Op::Load, 1), nothing()), count_down(once)])
}

fn cells(change: Edit) -> Action {
    all([count(LINE_CELLS), fire(Op::Count), edit(change)])
}

/// Does `action`, which must keep the current byte, as many times as the first number counts rows.
fn each_row(action: Action) -> Action {
    all([count(MOST_ROWS), count_down([action])])
}

/// Gives `verb` this number, which counts from 1, as a place that counts from 0.
fn move_to(number: Cell, verb: Op) -> Action {
    let cases = [
        case(0, [fire(verb)]),
        case(.., [op(verb, Value::counting(1, 0))]),
    ];
    all([number.recall(), which(cases)])
}

/// Margins with less than two rows of the glass between them are ignored.
fn set_margins() -> Action {
    let set = |top: u8, bottom: u8| {
        let [top, bottom] = [top, bottom].map(|row| Word::new(u32::from(row) - 1));
        all([
            op_with(Op::Margins, Margins { top, bottom }),
            op(Op::Goto, 0),
        ])
    };
    let from = |top: u8| {
        let bottoms = (top + 1..MOST_ROWS).map(|bottom| case(bottom, [set(top, bottom)]));
        let rows = [case(1..=top, [ILLEGAL]), case(.., [set(top, MOST_ROWS)])];
        let by_bottom = [NUMBERS[1].recall(), which(bottoms.chain(rows))];
        case(
            0..=top,
            [
                sense(Reading::LastRow),
                which([case(top..=u8::MAX, by_bottom)]),
            ],
        )
    };
    all([NUMBERS[0].recall(), which((1..MOST_ROWS).map(from))])
}
