//! SparkFun OpenLCD 1.4: the current SerLCD and Qwiic SerLCD.

use super::{
    hd44780,
    rescue::{self, RATE, RESCUE, RESCUE_RATE, SPLASH_BEATS},
};
use crate::{
    kit::Packed,
    table::{Action, Bytes, Commands, Module, Row, Saved, Setup, words::*},
    vocabulary::{Area, Baud, Bus, EntryMode, I2cAddress, Listening, Mode, Style},
};

pub(super) static MODULE: Module = Module {
    name: "openlcd",
    baud: RESCUE_RATE,
    rates: &RATES_IN_ORDER,
    buses: &[Bus::Uart, Bus::I2c, Bus::Spi],
    i2c_address: I2cAddress::new(0x72),
    listening: Listening {
        reads_exposed: true,
        ..Listening::DEAF
    },
    saved: Some(Saved {
        area: Area::long(7),
        cells: &Cell::ALL_SAVED,
    }),
    start,
    greeting,
    commands: Commands::For(commands),
    clearing: b"\xFE\x01",
    glyph: Some(|it| it.sent_with(&[0x7C, FIRST_GLYPH + it.slot], &[0x7C, 0x23 + it.slot])),
    ..Module::PLAIN
};

#[rustfmt::skip]
const RATES_IN_ORDER: [Baud; 13] = rates([1200, 2400, 4800, 9600, 14400, 19200, 38400, 57600, 115200, 230400, 460800, 921600, 1000000]);
#[rustfmt::skip]
const RATES: RateCodes = RateCodes {
    first: 0x0B,
    rates: &rates([2400, 4800, 9600, 14400, 19200, 38400, 57600, 115200, 230400, 460800, 921600, 1000000, 1200]),
};
const FACTORY_CONTRAST: u8 = 5;
/// The contrast pin is high for this many 510ths more than the level. That puts the factory's
/// level, which suits the original's 3.3 V glass, where the other dialects start.
const CONTRAST_OFFSET: u8 = 97;
const COLOUR_STEPS: u8 = 29;
const FIRST_GLYPH: u8 = 0x1B;
/// The addresses at which hosts expect the rows, whatever the width.
const ROW_STARTS: [u8; 4] = [0x80, 0xC0, 0x94, 0xD4];
const WIDEST: u8 = 20;

// The first two hold the byte of the command that set them.
const WIDTH: Cell = Cell::saved(1);
const LINES: Cell = Cell::saved(2);
const NO_SPLASH: Cell = Cell::saved(3);
const OWN_SPLASH: Cell = Cell::saved(4);
const CONTRAST: Level = Level::new(Cell::saved(5), FACTORY_CONTRAST);
/// The 7-bit address.
const ADDRESS: Cell = Cell::saved(6);
const COLOUR: [Level; 3] = Level::colours(7);
const GLYPHS: Page = Page::bank(0);

/// A command's arguments, until all have come.
const ARGUMENTS: [Cell; 3] = [Cell::scratch(1), Cell::scratch(2), Cell::scratch(3)];
const ENTRY: Cell = Cell::scratch(4);
/// The table's flag says that the timer is the start's, and not the version's.
const STARTING: Condition = Condition::Flag;

#[rustfmt::skip]
fn commands(setup: Setup) -> Vec<Row> {
    vec![
        case(0x7C, [RATES.expect(), Action::next(settings(setup))]),
        case(0xFE, [Action::next(instructions())]),
        Row::new(0x08, "Backspace", [Action::backspace()]),
        Row::new(0x0A, "Nothing, so that CR LF is one new line", []),
        Row::new(0x0D, "To the start of the next row", [Action::carriage_return()]),
        case(RESCUE, [when(STARTING, [unless(Condition::Started, [
            which([Row::new(RESCUE, "In the first 500 ms, go back to 9600 baud", [rescue::obey(setup), DONE])]),
        ])]), which([Row::new(.., TEXT, [Action::put_byte()])])]),
        Row::new(.., TEXT, [Action::put_byte()]),
    ]
}

#[rustfmt::skip]
fn settings(setup: Setup) -> Vec<Row> {
    let reshape = |cell: Cell, apply| [guarded([cell.remember(), apply, restart_lcd()])];
    let keep_splash = [OWN_SPLASH.remember(), capture_lines(Page::SPLASH)];
    let step = |colour: usize, first: u8, meaning| {
        let levels = (0..=u16::from(COLOUR_STEPS)).map(|step| (step * 255 / u16::from(COLOUR_STEPS)) as u8);
        Row::new(first..=first + COLOUR_STEPS, meaning, [guarded([translate(first, levels), COLOUR[colour].keep(), set_light(setup)])])
            .says(format!("{} at {{n}} of {COLOUR_STEPS}", ["Red, or the only backlight,", "Green", "Blue"][colour]))
    };
    let take_colours = all(ARGUMENTS.map(take_into));
    let keep_colours = all((0..3).flat_map(|it| [ARGUMENTS[it].recall(), COLOUR[it].keep()]));
    vec![
        Row::new(0x03..=0x04, "20 or 16 characters wide", reshape(WIDTH, set_width())).says("{n:20|16} characters wide"),
        Row::new(0x05..=0x07, "4 lines, 2 lines or 1 line", reshape(LINES, set_lines())).says("{n:4 lines|2 lines|1 line}"),
        Row::new(0x08, "Restart, with the splash. The settings stay", [restart(setup)]),
        Row::new(0x09, "Switch the splash off or on", [guarded([toggle_splash(NO_SPLASH)])]),
        Row::new(0x0A, "Keep the screen as the splash; one that starts with FF is the factory's", [guarded(keep_splash)]).says("Keep the screen as the splash"),
        Row::new(RATES.codes(), "2400, 4800, 9600, 14400, 19200, 38400, 57600, 115200, 230400, 460800, 921600, 1000000 or 1200 baud", [
            guarded([RATE.remember(), RATES.set()]),
        ]).says(RATES.saying()),
        case(0x18, [argument_in(Row::new(.., "Set the contrast; lower is darker", [guarded([CONTRAST.keep(), set_contrast()])]).says("Set the contrast to {byte} of 255"))]),
        case(0x19, [Action::next([
            Row::new(0x08..=0x77, "Change the I2C address to this 7-bit one", [guarded([ADDRESS.remember(), set_address(setup)])]).says("Change the I2C address to {address}"),
            Row::new(Bytes::such_that(|byte| !matches!(byte, 1..=0x7F)), "Go back to the factory's I2C address", [guarded([ADDRESS.set(0), set_address(setup)])]),
            case(.., [ILLEGAL]),
        ])]),
        Row::new(0x1A, "Nothing: the factory reset is a pin here", []),
        Row::new(FIRST_GLYPH..=FIRST_GLYPH + 7, "Define and save glyph 0 to 7 from the next 8 bytes, and clear", [save_glyph()]).says("Define and save glyph {n}, and clear"),
        Row::new(0x23..=0x2A, "Print glyph 0 to 7", [op(Op::Put, Value::counting(0x23, 0))]).says("Print glyph {n}"),
        Row::new(0x2B, "Set red, green and blue from the next 3 bytes", [take_colours, guarded([keep_colours, set_light(setup)])]).says("Set red to {1}, green to {2} and blue to {3}"),
        Row::new(0x2C, "Show the version for 500 ms, or until the next byte", [unless(Condition::Backlog, [show_version()])]),
        Row::new(0x2D, "Clear", [clear()]),
        Row::new(0x2E..=0x2F, "Nothing: there are no messages to switch", []),
        Row::new(0x30, "Splash on", [guarded([NO_SPLASH.set(0)])]),
        Row::new(0x31, "Splash off", [guarded([NO_SPLASH.set(1)])]),
        Row::new(0x7C, "Print `|`", [Action::put_byte()]),
        step(0, 0x80, "Red, or the only backlight, from off to fully on"),
        step(1, 0x9E, "Green, from off to fully on"),
        step(2, 0xBC, "Blue, from off to fully on"),
        Row::new(0xFE, "The 7C is dropped, and the FE is obeyed", [AGAIN]),
    ]
}

#[rustfmt::skip]
fn instructions() -> Vec<Row> {
    // Text that shifts the display goes on in the order of the addresses.
    let raw = EntryMode { raw: true, ..EntryMode::default() }.pack() as u8;
    let entry = by_bit(0x01, op(Op::Load, Value::BytePlus(raw)), nothing());
    let in_row = |(row, start): (u8, u8)| {
        let meaning = ["Move to that column of row 1", "Move to that column of row 2", "Move to that column of row 3", "Move to that column of row 4"];
        // Off the glass, only the address counts.
        Row::new(start..=start + WIDEST - 1, meaning[usize::from(row)], [op(Op::Goto, Value::counting(0x80, 0)), place(row, start)]).says("Move to {cursor}")
    };
    let slot = |slot: u8| case(0x40 + 8 * slot..=0x47 + 8 * slot, [op(Op::Load, slot)]);
    let own = [
        Row::new(0x00, "Nothing", []),
        Row::new(0x01, "Clear display", [clear()]),
        Row::new(0x04..=0x07, "Entry mode: add 2 to increment, 1 to shift", [entry, ENTRY.remember(), fire(Op::EntryMode)]).says(hd44780::ENTRY_MODES),
        Row::new(0x10..=0x13, "Move cursor left, in reading order", [Action::left()]),
        Row::new(0x14..=0x17, "Move cursor right", [Action::right()]),
        Row::new(0x20..=0x3F, "Function set, which is ignored", []),
        Row::new(0x40..=0x7F, "Define the glyph in bits 5 to 3 from the next 8 bytes", [
            which((0..8).map(slot)), EntryMode::PLAIN.set(), define_glyph(0), ENTRY.recall(), fire(Op::EntryMode),
        ]).says("Define glyph {glyph}"),
    ];
    let elsewhere = case(0x80..=0xFF, [ILLEGAL, op(Op::Goto, 0)]).says("No row has this address, so move to the first cell");
    let positions = (0..).zip(ROW_STARTS).map(in_row).chain([elsewhere]);
    own.into_iter().chain(hd44780::common_instructions()).chain(positions).collect()
}

/// A clear also makes text go from left to right.
fn clear() -> Action {
    let increment = EntryMode::PLAIN.pack() as u8;
    let incrementing = by_bit(increment, nothing(), ENTRY.set(Value::BytePlus(increment)));
    all([Action::clear(), ENTRY.recall(), incrementing])
}

fn restart_lcd() -> Action {
    let plain = ENTRY.set(EntryMode::PLAIN.pack() as u8);
    all([
        Action::clear(),
        plain,
        fire(Op::EntryMode),
        Style::PLAIN.set(),
    ])
}

fn save_glyph() -> Action {
    let slot = ARGUMENTS[0];
    let seek = || all([slot.recall(), seek_glyph(FIRST_GLYPH)]);
    let address = all([slot.recall(), address_glyph(FIRST_GLYPH)]);
    let copy = for_each_row([op(Op::Store, GLYPHS.0), fire(Op::GlyphRow)]);
    all([
        slot.remember(),
        seek(),
        take_rows(),
        guarded([restart_lcd(), address, seek(), copy]),
    ])
}

fn set_width() -> Action {
    which([case(0x03, [columns(20)]), case(0x04, [columns(16)])])
}

fn set_lines() -> Action {
    which([(0x05, 4), (0x06, 2), (0x07, 1)].map(|(byte, lines)| case(byte, [rows(lines)])))
}

fn set_light(setup: Setup) -> Action {
    light(setup, |colour| COLOUR[colour].recall(), nothing())
}

fn set_contrast() -> Action {
    let sum = [fire(Op::Keep), op(Op::Add, CONTRAST_OFFSET), number()];
    all([CONTRAST.recall(), all(sum), fire(Op::FineContrast)])
}

fn set_address(setup: Setup) -> Action {
    let doubled = [
        fire(Op::Keep),
        fire(Op::Add),
        number(),
        fire(Op::I2cAddress),
    ];
    ADDRESS.unset(factory_address(setup), all(doubled))
}

/// The screen is put aside meanwhile, and comes back before the next byte is obeyed.
fn show_version() -> Action {
    let [cursor, byte, _] = ARGUMENTS;
    let blank = || all([Page::LINE.read_next(), op(Op::Load, b' ')]);
    all([
        sense(Reading::Cursor),
        cursor.remember(),
        capture_lines(Page::SPARE),
        write_lines([blank(), blank()]),
        text(concat!("Version ", env!("CARGO_PKG_VERSION"))),
        op(Op::Flag, 0),
        op(Op::Timer, SPLASH_BEATS),
        MAY_END,
        await_first_byte(),
        byte.remember(),
        show_lines(Page::SPARE),
        all([
            cursor.recall(),
            fire(Op::Goto),
            ENTRY.recall(),
            fire(Op::EntryMode),
        ]),
        byte.recall(),
        either(Condition::NoByte, DONE, AGAIN),
    ])
}

fn restart(setup: Setup) -> Action {
    let with_splash = [
        op(Op::Timer, SPLASH_BEATS),
        op(Op::Flag, 1),
        show_splash(setup),
        MAY_END,
        splash(),
    ];
    all([restart_lcd(), unless(Condition::Backlog, with_splash)])
}

fn start(setup: Setup, _: Mode) -> Vec<Action> {
    vec![
        rescue::start(setup),
        op(Op::Flag, 1),
        op(Op::Expose, 0),
        set_address(setup),
        set_light(setup),
        set_contrast(),
        WIDTH.unset(nothing(), set_width()),
        LINES.unset(nothing(), set_lines()),
        all(setup.saves.then(|| load_glyphs(GLYPHS.read_next()))),
        restart_lcd(),
    ]
}

fn show_splash(setup: Setup) -> Action {
    let factory = || show_factory_splash(setup, "OpenLCD mode");
    let own = [
        case(0xFF, [factory()]),
        case(.., [show_lines(Page::SPLASH)]),
    ];
    let any = OWN_SPLASH.unset(factory(), all([Page::SPLASH[0].open(), which(own)]));
    NO_SPLASH.unset(any, nothing())
}

fn greeting(setup: Setup, mode: Mode) -> Vec<Action> {
    let end = match mode.bus {
        Some(Bus::Uart) if setup.saves => rescue::splash_or_rescue(setup, RATES),
        _ => splash(),
    };
    vec![show_splash(setup), end]
}
