//! SparkFun SerLCD v2.5.

use super::{
    hd44780,
    rescue::{self, RATE, RESCUE, RESCUE_RATE},
};
use crate::{
    table::{Action, Bytes, Commands, Glyph, GlyphBytes, Module, Row, Saved, Setup, words::*},
    vocabulary::{Area, EntryMode, Heading, Mode, Size, Style},
};

pub(super) static MODULE: Module = Module {
    name: "serlcd",
    strap: 1,
    size: Size::S16x2,
    baud: RESCUE_RATE,
    rates: RATES.rates,
    saved: Some(Saved {
        area: Area::short(1),
        cells: &[RATE, WIDTH, LINES, LIGHT, NO_SPLASH, OWN_SPLASH],
    }),
    start,
    greeting: |setup, _| vec![show_splash(setup)],
    commands: Commands::For(commands),
    clearing: b"\xFE\x01",
    glyph: Some(glyph_bytes),
    ..Module::PLAIN
};

const RATES: RateCodes = RateCodes {
    first: 0x0B,
    rates: &rates([2400, 4800, 9600, 14400, 19200, 38400]),
};
const BACKLIGHT: Levels = Levels(29);
const LIGHT_OFF: u8 = 0x80;
const LIGHT_FULL: u8 = 0x9D;

// The first three hold the byte of the command that set them.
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
        case(0x7C, [RATES.expect(), Action::next([
            Row::new(after_bar, "A plain `|`; the second byte is read as usual", [bar, AGAIN]),
            Row::new(0x08, "Initialise the LCD", [initialise()]),
        ].into_iter().chain(settings(setup)))]),
        case(.., [either(Condition::InGlyphs, which([Row::new(.., "After a CGRAM address, a glyph row", [fire(Op::GlyphRow)]).says("Dots, from {glyph row}")]), which([
            Row::new(0x08, "Backspace", [Action::backspace()]),
            Row::new(RESCUE, "In the first 500 ms, go back to 9600 baud", [
                either(Condition::Started, Action::put_byte(), rescue::obey(setup)),
            ]),
            Row::new(.., TEXT, [Action::put_byte()]),
        ]))]),
    ]
}

/// The HD44780's instructions.
#[rustfmt::skip]
fn instructions() -> Vec<Row> {
    let own = [
        Row::new(0x01, "Clear display", [Action::clear()]),
        Row::new(0x04..=0x07, "Entry mode: add 2 to increment, 1 to shift", [fire(Op::EntryMode)]).says(hd44780::ENTRY_MODES),
        Row::new(0x10..=0x13, "Move cursor left", [hd44780::step(Heading::Back)]),
        Row::new(0x14..=0x17, "Move cursor right", [hd44780::step(Heading::Forward)]),
        Row::new(0x20..=0x3F, "Function set, which is ignored", []),
        Row::new(0x40..=0x7F, "Set CGRAM address: bytes are glyph rows until a clear, a home or a cursor position", [fire(Op::GlyphAddress)]).says("Set CGRAM address: the next bytes are dots, from {glyph row}"),
        Row::new(0x80..=0xFF, "Set cursor position", [hd44780::set_address()]).says("Set cursor position: {cursor}"),
    ];
    own.into_iter().chain(hd44780::common_instructions()).collect()
}

#[rustfmt::skip]
fn settings(setup: Setup) -> Vec<Row> {
    let light = |level: Value| [guarded([LIGHT.set(level), set_light()])];
    let set_splash = [OWN_SPLASH.remember(), capture_lines(Page::SPLASH)];
    let low_bits = |first: u8| case(first..=first + 0x1D, light(Value::counting(first, LIGHT_OFF)));
    vec![
        Row::new(0x01, "Backlight fully on", light(LIGHT_FULL.into())),
        Row::new(0x02, "Backlight off", light(LIGHT_OFF.into())),
        Row::new(0x03..=0x04, "20 or 16 characters wide", [guarded([WIDTH.remember(), set_width()])]).says("{n:20|16} characters wide"),
        Row::new(0x05..=0x07, "4 lines, 2 lines or 1 line", [guarded([LINES.remember(), set_lines()])]).says("{n:4 lines|2 lines|1 line}"),
        Row::new(0x09, "Switch the splash off or on", [guarded([toggle_splash(NO_SPLASH)])]),
        Row::new(0x0A, "Keep rows 1 and 2 as the splash", setup.saves.then(|| guarded(set_splash))),
        Row::new(RATES.codes(), "2400, 4800, 9600, 14400, 19200 or 38400 baud", [guarded([RATE.remember(), RATES.set()])]).says(RATES.saying()),
        Row::new(0x80..=0xFF, "Backlight by the low five bits: from 80, off, to 9D and above, fully on", [
            which([0x80, 0xA0, 0xC0, 0xE0].map(low_bits).into_iter().chain([case(.., light(LIGHT_FULL.into()))])),
        ]).says("Backlight {backlight}"),
    ]
}

fn initialise() -> Action {
    all([Action::clear(), EntryMode::PLAIN.set(), Style::PLAIN.set()])
}

// For these three the current byte is that of the command.

fn set_light() -> Action {
    BACKLIGHT.counting_from(LIGHT_OFF)
}

fn set_width() -> Action {
    which([case(0x03, [columns(20)]), case(0x04, [columns(16)])])
}

fn set_lines() -> Action {
    which([(0x05, 4), (0x06, 2), (0x07, 1)].map(|(byte, lines)| case(byte, [rows(lines)])))
}

fn start(setup: Setup, _: Mode) -> Vec<Action> {
    vec![
        rescue::start(setup),
        Style::PLAIN.set(),
        LIGHT.unset(BACKLIGHT.set(BACKLIGHT.0), set_light()),
        WIDTH.unset(nothing(), set_width()),
        LINES.unset(nothing(), set_lines()),
    ]
}

fn show_splash(setup: Setup) -> Action {
    let factory = show_factory_splash(setup, "SerLCD mode");
    if !setup.saves {
        return all([factory, splash()]);
    }
    let [first, second] = Page::SPLASH.map(|line| {
        let put = fire(Op::PutAndRead);
        let until_full = repeat([put, when(Condition::RowStart, [BREAK])]);
        all([line.open(), until_full])
    });
    let any = OWN_SPLASH.unset(factory, all([first, op(Op::Goto, LINE_2), second]));
    all([
        NO_SPLASH.unset(any, nothing()),
        rescue::splash_or_rescue(setup, RATES),
    ])
}

/// Bytes go on being rows until the cursor is placed.
fn glyph_bytes(glyph: Glyph) -> GlyphBytes {
    let mut bytes = glyph.sent_with(&[0xFE, hd44780::glyph_address(glyph)], &[glyph.slot]);
    bytes.define.extend([0xFE, hd44780::FIRST_CELL]);
    bytes
}
