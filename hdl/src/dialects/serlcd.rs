//! SparkFun SerLCD v2.5.

use super::{Commands, Module, Setup};
use crate::{
    Baud, Mode, Size,
    display::{Geometry, Motion},
    table::{Action, Bytes, Row, words::*},
};

pub(super) const MODULE: Module = Module {
    name: "serlcd",
    strap: 1,
    size: Size::S16x2,
    baud: RESCUE_RATE,
    rates: RATES,
    backlight: BACKLIGHT,
    saved: &[RATE, WIDTH, LINES, LIGHT, NO_SPLASH, OWN_SPLASH],
    start,
    greeting: |setup, _| vec![apply_settings(setup)],
    commands: Commands::For(commands),
    ..Module::PLAIN
};

const RATES: &[Baud] = &[
    Baud::new(2400),
    Baud::new(4800),
    Baud::new(9600),
    Baud::new(14400),
    Baud::new(19200),
    Baud::new(38400),
];
const FIRST_RATE: u8 = 0x0B;
const RESCUE: u8 = 0x12;
const RESCUE_RATE: Baud = Baud::new(9600);
/// The command that sets [`RESCUE_RATE`].
const RESCUE_COMMAND: u8 = 0x0D;
const BACKLIGHT: Levels = Levels(29);
const SPLASH_BEATS: u8 = 5;

// The first four hold the byte of the command that set them.
const RATE: Cell = Cell::saved(0);
const WIDTH: Cell = Cell::saved(1);
const LINES: Cell = Cell::saved(2);
const LIGHT: Cell = Cell::saved(3);
const NO_SPLASH: Cell = Cell::saved(4);
const OWN_SPLASH: Cell = Cell::saved(5);

#[rustfmt::skip]
fn commands(setup: Setup) -> Vec<Row> {
    let bar = either(Condition::InGlyphs, op(Op::GlyphRow, b'|'), Action::put(b'|'));
    let after_bar = Bytes::such_that(|byte| matches!(byte, 0x20..=0x7F | 0xFE));
    vec![
        case(0xFE, [Action::next(instructions())]),
        case(0x7C, [Action::next([
            Row::new(after_bar, "A plain `|`; the second byte is read as usual", [bar, AGAIN]),
            case(.., [guarded([which(settings(setup))])]),
        ])]),
        case(.., [either(Condition::InGlyphs, op(Op::GlyphRow, Value::BYTE), which([
            Row::new(0x08, "Backspace", [Action::backspace()]),
            Row::new(RESCUE, "In the first 500 ms, go back to 9600 baud", [
                either(Condition::Started, Action::put_byte(), rescue(setup)),
            ]),
            Row::new(.., "A character", [Action::put_byte()]),
        ]))]),
    ]
}

/// The HD44780's instructions.
#[rustfmt::skip]
fn instructions() -> Vec<Row> {
    let step = |down: bool, motion| either(Condition::InGlyphs, op(Op::GlyphStep, u8::from(down)), go(motion));
    vec![
        Row::new(0x01, "Clear display", [Action::clear()]),
        Row::new(0x02..=0x03, "Home", [Action::home()]),
        Row::new(0x04..=0x07, "Entry mode: add 2 to increment, 1 to shift", [op(Op::EntryMode, Value::BYTE)]),
        Row::new(0x08..=0x0F, "Display control: add 4 for on, 2 for underline, 1 for blink", [op(Op::Display, Value::BYTE)]),
        Row::new(0x10..=0x13, "Move cursor left", [step(true, Motion::RawLeft)]),
        Row::new(0x14..=0x17, "Move cursor right", [step(false, Motion::RawRight)]),
        Row::new(0x18..=0x1B, "Scroll left", [shift_left()]),
        Row::new(0x1C..=0x1F, "Scroll right", [shift_right()]),
        Row::new(0x40..=0x7F, "Set CGRAM address: bytes are glyph rows until a clear, a home or a cursor position", [op(Op::GlyphAddress, Value::BYTE)]),
        case(0xA8, [op(Op::Goto, LINE_2)]),
        Row::new(0x80..=0xFF, "Set cursor position", [op(Op::Goto, Value::counting(0x80, 0))]),
    ]
}

#[rustfmt::skip]
fn settings(setup: Setup) -> Vec<Row> {
    let keep = |cell: Cell, value: Value| [cell.set(value), apply_settings(setup)];
    let capture = |line: Cell| all([line.plus(-1).recall(), repeat([op(Op::Capture, line), when(Condition::LineEnd, [BREAK])])]);
    let set_splash = all([OWN_SPLASH.remember(), all(Cell::SPLASH.map(capture))]);
    vec![
        Row::new(0x01, "Backlight fully on", keep(LIGHT, 0x9D.into())),
        Row::new(0x02, "Backlight off", keep(LIGHT, 0x80.into())),
        Row::new(0x03..=0x04, "20 or 16 characters wide", keep(WIDTH, Value::BYTE)),
        Row::new(0x05..=0x07, "4 lines, 2 lines or 1 line", keep(LINES, Value::BYTE)),
        Row::new(0x09, "Switch the splash off or on", [NO_SPLASH.unset(NO_SPLASH.set(1), NO_SPLASH.set(0))]),
        Row::new(0x0A, "Keep rows 1 and 2 as the splash", setup.saves.then_some(set_splash)),
        Row::new(0x0B..=0x10, "2400, 4800, 9600, 14400, 19200 or 38400 baud", [RATE.remember(), rate_from(FIRST_RATE, RATES)]),
        Row::new(0x80..=0x9D, "Backlight, from off to fully on", keep(LIGHT, Value::BYTE)),
    ]
}

/// Puts backlight, width and lines in force: after a command, or on the way to the splash.
fn apply_settings(setup: Setup) -> Action {
    all([
        LIGHT.unset(BACKLIGHT.set(BACKLIGHT.0), BACKLIGHT.counting_from(0x80)),
        WIDTH.recall(),
        which([
            case(0x03, [geometry(Geometry::COLUMNS_20)]),
            case(0x04, [geometry(Geometry::COLUMNS_16)]),
        ]),
        LINES.recall(),
        which([
            case(0x05, [geometry(Geometry::ROWS_4)]),
            case(0x06, [geometry(Geometry::ROWS_2)]),
            case(0x07, [geometry(Geometry::ROWS_1)]),
        ]),
        when(Condition::NoByte, [show_splash(setup)]),
    ])
}

fn rescue(setup: Setup) -> Action {
    let set = all([RATE.set(RESCUE_COMMAND), rate(RESCUE_RATE)]);
    match setup.baud {
        RESCUE_RATE => guarded([RATE.unset(nothing(), set)]),
        _ => guarded([set]),
    }
}

fn start(setup: Setup, _: Mode) -> Vec<Action> {
    let listen_for_rescue = RATE.unset(nothing(), rate(RESCUE_RATE));
    vec![
        op(Op::Timer, SPLASH_BEATS),
        cursor(Cursor::Hidden),
        all((setup.saves && setup.baud != RESCUE_RATE).then_some(listen_for_rescue)),
    ]
}

fn show_splash(setup: Setup) -> Action {
    let two_lines = |first, second| all([first, op(Op::Goto, LINE_2), second]);
    let factory = two_lines(text(PRODUCT), text("SerLCD mode"));
    if !setup.saves {
        return all([factory, splash()]);
    }
    let [first, second] = Cell::SPLASH.map(|line| {
        let put = op(Op::PutAndRead, Value::BYTE);
        let until_full = repeat([put, when(Condition::RowStart, [BREAK])]);
        all([line.recall(), until_full])
    });
    let any = OWN_SPLASH.unset(factory, two_lines(first, second));
    let cases = [
        case([0, RESCUE_COMMAND], [splash()]),
        case(.., [await_rescue()]),
    ];
    all([NO_SPLASH.unset(any, nothing()), RATE.recall(), which(cases)])
}

/// With another rate saved, the UART listens only for the rescue until the splash is over.
fn await_rescue() -> Action {
    let first_byte = Cell::scratch(0);
    let rescued = guarded([RATE.set(RESCUE_COMMAND), Action::clear(), DONE]);
    all([
        repeat([
            await_first_byte(),
            when(Condition::NoByte, [BREAK]),
            when(Condition::Streamed, [BREAK]),
            which([case(RESCUE, [rescued])]),
        ]),
        first_byte.remember(),
        RATE.recall(),
        rate_from(FIRST_RATE, RATES),
        first_byte.recall(),
        end_splash(),
    ])
}
