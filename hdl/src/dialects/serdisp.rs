//! Priority 1 Design SERDISP-4002.
//!
//! A line's name is matched as it arrives, and its data is kept. Nothing acts until its CR.

use super::{Commands, Module, Setup};
use crate::{
    Mode, Size,
    display::Geometry,
    table::{Action, Row, words::*},
};

pub(super) const MODULE: Module = Module {
    name: "serdisp",
    strap: 5,
    size: Size::S40x2,
    backlight: BACKLIGHT,
    saved: &[CURSOR, LIGHT, SPLASH_OPTION, OWN_SPLASH[0], OWN_SPLASH[1]],
    start,
    greeting,
    commands: Commands::Fixed(rows),
    ..Module::PLAIN
};

const BACKLIGHT: Levels = Levels(4);
const SPLASH_BEATS: u8 = 10;
const CR: u8 = b'\r';
const LF: u8 = b'\n';
const LINES: [u8; 2] = [0, LINE_2];

// The first three hold the digit of the command that set them.
const CURSOR: Cell = Cell::saved(0);
const LIGHT: Cell = Cell::saved(1);
const SPLASH_OPTION: Cell = Cell::saved(2);
const OWN_SPLASH: [Cell; 2] = [Cell::saved(3), Cell::saved(4)];
/// The place in [`commands`] of the one being received.
const COMMAND: Cell = Cell::scratch(0);

struct Command {
    name: &'static str,
    data: &'static str,
    meaning: &'static str,
    /// Checks the data, which is at [`Cell::LINE`], and then acts.
    action: Action,
}

#[rustfmt::skip]
fn commands() -> Vec<Command> {
    let command = |name, data, meaning, action| Command { name, data, meaning, action };
    let goto = |line: usize| all([length(0), op(Op::Goto, LINES[line])]);
    let set = |cell: Cell, highest, apply| all([unless_noisy(), digit(highest), cell.remember(), apply]);
    vec![
        command("D1", "text", "Show up to 40 characters on line 1, and blank the rest", show_line(0)),
        command("D2", "text", "The same on line 2", show_line(1)),
        command("DAC", "text", "Show up to 40 characters at the cursor", put_line(Cell::LINE)),
        command("CL", "", "Clear the screen", all([length(0), Action::clear()])),
        command("L1", "", "Move the cursor to the start of line 1", goto(0)),
        command("L2", "", "Move the cursor to the start of line 2", goto(1)),
        command("SC1", "nn", "Move the cursor to position 00 to 39 of line 1", set_position(0)),
        command("SC2", "nn", "The same on line 2", set_position(1)),
        command("CT", "n", "Set and save the cursor: 0 none, 1 underline, 2 blinking", set(CURSOR, b'2', cursor_type())),
        command("DB", "n", "Set and save the backlight: 0 to 4 quarters", set(LIGHT, b'4', BACKLIGHT.counting_from(b'0'))),
        command("SB", "n", "Set the backlight until reset", all([digit(b'4'), BACKLIGHT.counting_from(b'0')])),
        command("SS1", "text", "Save line 1 of the splash", save_splash(0)),
        command("SS2", "text", "Save line 2 of the splash", save_splash(1)),
        command("ST", "n", "Save the splash option: 0 none, 1 until the first byte, 2 for 1 s", set(SPLASH_OPTION, b'2', nothing())),
    ]
}

fn rows() -> Vec<Row> {
    let commands = commands();
    let action = |(number, command): (u8, &Command)| case(number, [command.action.clone()]);
    let actions = (0..).zip(&commands).map(action);
    let line = [
        which(name_rows(&commands, "")),
        COMMAND.remember(),
        next_in_line([case(b':', []), case(.., [reject_line()])]),
        keep_data(),
        COMMAND.recall(),
        which(actions),
        Action::reply(b"OK\r"),
    ];
    vec![case(LF, []), case(.., line)]
}

/// The rows for the letter after `prefix`. A whole name leaves its number as the current byte.
fn name_rows(commands: &[Command], prefix: &str) -> Vec<Row> {
    let mut rows = Vec::new();
    let mut seen = Vec::new();
    for (number, command) in (0_u8..).zip(commands) {
        let rest = command.name.strip_prefix(prefix).unwrap_or_default();
        let Some(letter) = rest.bytes().next().filter(|letter| !seen.contains(letter)) else {
            continue;
        };
        seen.push(letter);
        let cases = [letter, letter.to_ascii_lowercase()];
        rows.push(if rest.len() == 1 {
            let spelling = format!("{}:{}", command.name, command.data);
            Row::new(cases, command.meaning, [op(Op::Load, number)]).spelled(spelling)
        } else {
            let longer = &command.name[..=prefix.len()];
            case(cases, [next_in_line(name_rows(commands, longer))])
        });
    }
    rows.push(case(.., [reject_line()]));
    rows
}

/// Looks up the next byte that is not LF.
fn next_in_line(rows: impl IntoIterator<Item = Row>) -> Action {
    let skip_lf = repeat([Action::next([case(LF, [CONTINUE]), case(.., [BREAK])])]);
    all([skip_lf, which(rows)])
}

/// Copies the rest of the line, with its CR, to [`Cell::LINE`].
fn keep_data() -> Action {
    let append = || op(Op::Append, Cell::LINE);
    let data = either(Condition::LineEnd, reject_line(), append());
    let rows = [case(LF, []), case(CR, [append(), BREAK]), case(.., [data])];
    all([Cell::LINE.plus(-1).recall(), repeat([Action::next(rows)])])
}

/// Answers `?0` once the line, of which the current byte is a part, has ended.
fn reject_line() -> Action {
    repeat([which([case(CR, [reject()]), case(.., [take()])])])
}

fn reject() -> Action {
    all([Action::reply(b"?0\r"), DONE])
}

fn unless_noisy() -> Action {
    when(Condition::Noisy, [reject()])
}

/// Makes the data's byte at `place` the current one, and looks it up. Any other is rejected.
fn data_at(place: i8, rows: impl IntoIterator<Item = Row>) -> Action {
    let rows = rows.into_iter().chain([case(.., [reject()])]);
    all([Cell::LINE.plus(place).recall(), which(rows)])
}

/// Rejects longer data. Shorter data may pass, but has a CR where a digit is then looked for.
fn length(bytes: i8) -> Action {
    data_at(bytes, [case(END, [])])
}

fn digit(highest: u8) -> Action {
    all([length(1), data_at(0, [case(b'0'..=highest, [])])])
}

fn set_position(line: usize) -> Action {
    let tens = |tens: u8| {
        let position = Value::counting(b'0', LINES[line] + tens * 10);
        let ones = Cell::LINE.plus(1).recall();
        case(b'0' + tens, [ones, op(Op::Goto, position)])
    };
    all([
        length(2),
        data_at(1, [case(b'0'..=b'9', [])]),
        data_at(0, (0..4).map(tens)),
    ])
}

fn put_line(line: Cell) -> Action {
    all([line.recall(), put_rest()])
}

fn show_line(line: usize) -> Action {
    let goto = || op(Op::Goto, LINES[line]);
    let blank = repeat([Action::put(b' '), when(Condition::RowStart, [BREAK])]);
    all([goto(), blank, goto(), put_line(Cell::LINE)])
}

fn save_splash(line: usize) -> Action {
    let copy = [
        op(Op::ReadNext, Cell::LINE),
        op(Op::Store, Cell::SPLASH[line]),
        which([case(END, [BREAK])]),
    ];
    all([
        unless_noisy(),
        Cell::LINE.plus(-1).recall(),
        repeat(copy),
        OWN_SPLASH[line].set(1),
    ])
}

fn cursor_type() -> Action {
    which([
        case(b'0', [cursor(Cursor::Hidden)]),
        case(b'2', [cursor(Cursor::Blinking)]),
        case(.., [cursor(Cursor::Underline)]),
    ])
}

fn start(_: Setup, _: Mode) -> Vec<Action> {
    vec![
        geometry(Geometry::RAW),
        CURSOR.recall(),
        cursor_type(),
        LIGHT.unset(BACKLIGHT.set(BACKLIGHT.0), BACKLIGHT.counting_from(b'0')),
    ]
}

fn greeting(_: Setup, _: Mode) -> Vec<Action> {
    // The end of a full line 2 lies beyond what is saved.
    let put = op(Op::PutAndRead, Value::BYTE);
    let own = |line: usize| {
        let rows = [case(END, [BREAK]), case(.., [put.clone()])];
        let until_full = repeat([which(rows), when(Condition::RowStart, [BREAK])]);
        all([Cell::SPLASH[line].recall(), until_full])
    };
    vec![
        SPLASH_OPTION.recall(),
        which([
            case(b'0', [DONE]),
            case(b'1', []),
            case(.., [op(Op::Timer, SPLASH_BEATS)]),
        ]),
        OWN_SPLASH[0].unset(product_name(), put_line(Cell::SPLASH[0])),
        op(Op::Goto, LINE_2),
        OWN_SPLASH[1].unset(text("SERDISP mode"), own(1)),
        splash(),
    ]
}
