//! Priority 1 Design SERDISP-4002.
//!
//! A line's name is matched as it arrives, and its data is kept. Nothing acts until its CR.

use super::{Commands, Module, Setup};
use crate::{
    Mode, Size,
    display::Geometry,
    table::{Action, Bytes, Row, words::*},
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

// The first three hold the digit of the command that set them.
const CURSOR: Cell = Cell::saved(0);
const LIGHT: Cell = Cell::saved(1);
const SPLASH_OPTION: Cell = Cell::saved(2);
const OWN_SPLASH: [Cell; 2] = [Cell::saved(3), Cell::saved(4)];
/// The place in [`commands`] of the one being received.
const COMMAND: Cell = Cell::scratch(0);

/// What follows a command's colon.
#[derive(Clone, Copy, PartialEq)]
enum Data {
    Nothing,
    /// Two digits, 00 to 39.
    Position,
    /// A digit, 0 to 4.
    Digit,
    Text,
}

struct Command {
    name: &'static str,
    data: Data,
    /// It changes a saved setting.
    saves: bool,
    meaning: &'static str,
    /// The data has been checked, and is at [`Cell::LINE`].
    action: Action,
}

/// Commands that are checked alike stand together.
#[rustfmt::skip]
fn commands() -> Vec<Command> {
    use Data::{Digit, Nothing, Position, Text};
    let command = |name, data, meaning, action| Command { name, data, saves: false, meaning, action };
    let setting = |name, data, meaning, action| Command { name, data, saves: true, meaning, action };
    let up_to_2 = || data_at(0, [case(0..=b'2', [])]);
    let light = || BACKLIGHT.counting_from(b'0');
    vec![
        command("CL", Nothing, "Clear the screen", Action::clear()),
        command("L1", Nothing, "Move the cursor to the start of line 1", op(Op::Goto, 0)),
        command("L2", Nothing, "The same on line 2", op(Op::Goto, LINE_2)),
        command("SC1", Position, "Move the cursor to position 00 to 39 of line 1", nothing()),
        command("SC2", Position, "The same on line 2", Action::down()),
        command("SB", Digit, "Set the backlight, 0 to 4 quarters, until reset", all([Cell::LINE.recall(), light()])),
        setting("DB", Digit, "Set and save the backlight", all([Cell::LINE.recall(), LIGHT.remember(), light()])),
        setting("CT", Digit, "Set and save the cursor: 0 none, 1 underline, 2 blinking", all([up_to_2(), CURSOR.remember(), cursor_type()])),
        setting("ST", Digit, "Save the splash option: 0 none, 1 until the first byte, 2 for 1 s", all([up_to_2(), SPLASH_OPTION.remember()])),
        setting("SS1", Text, "Save line 1 of the splash", save_splash(0)),
        setting("SS2", Text, "Save line 2 of the splash", save_splash(1)),
        command("D1", Text, "Show up to 40 characters on line 1, and blank the rest", show_line(0)),
        command("D2", Text, "The same on line 2", show_line(LINE_2)),
        command("DAC", Text, "Show up to 40 characters at the cursor", put_line(Cell::LINE)),
    ]
}

fn rows() -> Vec<Row> {
    let commands = commands();
    let those = |wanted: &dyn Fn(&Command) -> bool| {
        let command = |number| &commands[usize::from(number).min(commands.len() - 1)];
        Bytes::such_that(|number| wanted(command(number)))
    };
    let check = |data, action| case(those(&|c| c.data == data), [action, COMMAND.recall()]);
    let act =
        |command: &Command| case(those(&|c| c.name == command.name), [command.action.clone()]);
    let line = [
        which(name_rows(&commands, "")),
        COMMAND.remember(),
        next_in_line([case(b':', []), case(.., [reject_line()])]),
        keep_data(),
        COMMAND.recall(),
        when(
            Condition::Noisy,
            [which([case(those(&|c| c.saves), [reject()])])],
        ),
        which([
            check(Data::Nothing, length(0)),
            check(Data::Position, go_to_position()),
            check(
                Data::Digit,
                all([length(1), data_at(0, [case(b'0'..=b'4', [])])]),
            ),
        ]),
        which(commands.iter().map(act)),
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
            let data = match command.data {
                Data::Nothing => "",
                Data::Position => "nn",
                Data::Digit => "n",
                Data::Text => "text",
            };
            let spelling = format!("{}:{data}", command.name);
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

/// Makes the data's byte at `place` the current one, and looks it up. Any other is rejected.
fn data_at(place: i8, rows: impl IntoIterator<Item = Row>) -> Action {
    let rows = rows.into_iter().chain([case(.., [reject()])]);
    all([Cell::LINE.plus(place).recall(), which(rows)])
}

/// Rejects longer data. Shorter data may pass, but has a CR where a digit is then looked for.
fn length(bytes: i8) -> Action {
    data_at(bytes, [case(END, [])])
}

/// Checks a position, and moves the cursor to it on line 1.
fn go_to_position() -> Action {
    let tens = |tens: u8| case(b'0' + tens, [op(Op::Goto, tens * 10)]);
    let step = [op(Op::Load, Value::counting(1, 0)), Action::right()];
    all([
        length(2),
        data_at(1, [case(b'0'..=b'9', [])]),
        data_at(0, (0..4).map(tens)),
        Cell::LINE.plus(1).recall(),
        repeat([which([case(b'0', [BREAK]), case(.., step)])]),
    ])
}

fn put_line(line: Cell) -> Action {
    all([line.recall(), put_rest()])
}

fn show_line(start: u8) -> Action {
    // Blanking a line leaves the cursor at the start of the other.
    let blank = repeat([Action::put(b' '), when(Condition::RowStart, [BREAK])]);
    let back = Action::down();
    all([op(Op::Goto, start), blank, back, put_line(Cell::LINE)])
}

fn save_splash(line: usize) -> Action {
    let copy = [
        op(Op::ReadNext, Cell::LINE),
        op(Op::Store, Cell::SPLASH[line]),
        which([case(END, [BREAK])]),
    ];
    all([
        Cell::LINE.plus(-1).recall(),
        repeat(copy),
        OWN_SPLASH[line].remember(),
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
    let open = |line: usize, factory| {
        OWN_SPLASH[line].unset(open_text(factory), Cell::SPLASH[line].recall())
    };
    // The end of a full line 2 lies beyond what is saved.
    let rows = [
        case(END, [BREAK]),
        case(.., [op(Op::PutAndRead, Value::BYTE)]),
    ];
    let until_full = repeat([which(rows), when(Condition::RowStart, [BREAK])]);
    vec![
        SPLASH_OPTION.recall(),
        which([
            case(b'0', [DONE]),
            case(b'1', []),
            case(.., [op(Op::Timer, SPLASH_BEATS)]),
        ]),
        open(0, PRODUCT),
        put_rest(),
        op(Op::Goto, LINE_2),
        open(1, "SERDISP mode"),
        until_full,
        splash(),
    ]
}
