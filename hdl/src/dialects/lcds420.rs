//! Mosaic LCDS-420, which is a Newhaven NHD-0420D3Z with another factory rate.

use crate::{
    table::{Action, Bytes, Commands, Module, Row, Saved, Selection, Setup, words::*},
    vocabulary::{Area, Baud, Bus, I2cAddress, Mode, Size, Style},
};

pub(super) static MODULE: Module = LCDS420;

pub(super) static NEWHAVEN: Module = Module {
    name: "newhaven",
    strap: 0,
    baud: Baud::new(9600),
    greeting: |setup, mode| {
        let lit = || all([BACKLIGHT.set(BACKLIGHT.0), self_test(setup)]);
        Vec::from_iter(mode.test.then(lit))
    },
    commands: Commands::For(|setup| commands(setup, newhaven_backlight())),
    ..LCDS420
};

const LCDS420: Module = Module {
    name: "lcds420",
    strap: 2,
    size: Size::S20x4,
    baud: Baud::new(1200),
    rates: RATES.rates,
    buses: &[Bus::Uart, Bus::I2c, Bus::Spi],
    i2c_address: Some(I2cAddress::from_write_byte(0x50)),
    jumpers: [
        Selection::Bus(Bus::Uart),
        Selection::Bus(Bus::I2c),
        Selection::Bus(Bus::Spi),
        Selection::Test,
    ],
    saved: Some(Saved {
        area: Area::short(2),
        cells: &[RATE, ADDRESS],
    }),
    start,
    greeting: |setup, mode| Vec::from_iter(mode.test.then(|| self_test(setup))),
    commands: Commands::For(|setup| commands(setup, None)),
    clearing: b"\xFE\x51",
    glyph: Some(|glyph| glyph.sent_with(&[0xFE, 0x54, glyph.slot], &[glyph.slot])),
    ..Module::PLAIN
};

const RATES: RateCodes = RateCodes {
    first: 1,
    rates: &rates([300, 1200, 2400, 9600, 14400, 19200, 57600, 115200]),
};
const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The datasheet's brightness 1 to 8, less one.
const BACKLIGHT: Levels = Levels(7);

/// The argument of the command that set it.
const RATE: Cell = Cell::saved(0);
/// The 8-bit address plus one.
const ADDRESS: Cell = Cell::saved(1);

#[rustfmt::skip]
fn commands(setup: Setup, more_levels: Option<Row>) -> Vec<Row> {
    let addresses = Bytes::such_that(|byte| byte % 2 == 0 && !I2cAddress::from_write_byte(byte).is_reserved());
    let prefixed = [
        Row::new(0x41, "Display on", [Action::display(true)]),
        Row::new(0x42, "Display off", [Action::display(false)]),
        case(0x45, [Action::next([
            case(0x28, [op(Op::Goto, LINE_2)]).says("Set cursor: {cursor}"),
            Row::new(0x00..=0x67, "Set cursor", [fire(Op::Goto)]).says("Set cursor: {cursor}"),
            case(.., [ILLEGAL]),
        ])]),
        Row::new(0x46, "Cursor home", [Action::home()]),
        Row::new(0x47, "Underline cursor on", [Action::underline(true)]),
        Row::new(0x48, "Underline cursor off", [Action::underline(false)]),
        Row::new(0x49, "Move cursor left", [Action::left()]),
        Row::new(0x4A, "Move cursor right", [Action::right()]),
        Row::new(0x4B, "Blinking cursor on", [Action::blink(true)]),
        Row::new(0x4C, "Blinking cursor off", [Action::blink(false)]),
        Row::new(0x4E, "Backspace", [Action::backspace()]),
        Row::new(0x51, "Clear screen", [Action::clear()]),
        case(0x52, [argument_in(Row::new(1..=50, "Set contrast", [fire(Op::Contrast)]).says("Set contrast to {byte} of 50"))]),
        case(0x53, [Action::next([
            Some(Row::new(1..=8, "Set backlight, from off to fully on", [BACKLIGHT.counting_from(1)]).says("Backlight {backlight}")),
            more_levels,
            Some(case(.., [ILLEGAL])),
        ].into_iter().flatten())]),
        case(0x54, [Action::next([
            Row::new(0..=7, "Load that custom character from the next 8 bytes", [define_glyph(0)]).says("Load custom character {n}"),
            case(.., [skip_glyph()]),
        ])]),
        Row::new(0x55, "Move display left", [shift_left()]),
        Row::new(0x56, "Move display right", [shift_right()]),
        case(0x61, [RATES.expect(), argument_in(Row::new(RATES.codes(), "Set the rate: 300, 1200, 2400, 9600, 14400, 19200, 57600 or 115200 baud", [
            guarded([RATE.remember(), RATES.set()]), original_needs_micros(20_000),
        ]).says(RATES.saying()))]),
        case(0x62, [argument_in(Row::new(addresses, "Change the I2C address: an even 8-bit one", [
            guarded([fire(Op::I2cAddress), ADDRESS.set(Value::BytePlus(1))]), original_needs_micros(20),
        ]).says("Change the I2C address to {address}"))]),
        Row::new(0x70, "Show the version", [Action::clear(), show_version()]),
        Row::new(0x71, "Show the baud rate", [Action::clear(), show_rate(setup)]),
        Row::new(0x72, "Show the I2C address", [Action::clear(), show_address()]),
    ];
    vec![
        case(0xFE, [Action::next(prefixed)]),
        Row::new(.., TEXT, [Action::put_byte()]),
    ]
}

/// Newhaven's older sample program, and those copied from it, use levels up to 15.
fn newhaven_backlight() -> Option<Row> {
    Some(Row::new(
        9..=15,
        "Backlight fully on",
        [BACKLIGHT.set(BACKLIGHT.0)],
    ))
}

fn show_version() -> Action {
    text(&format!("Version {VERSION}"))
}

fn show_rate(setup: Setup) -> Action {
    let rates = std::iter::once(&setup.baud).chain(RATES.rates);
    let digits = text_from(0, rates.map(Baud::to_string));
    all([text("Baud "), RATE.recall(), digits])
}

fn show_address() -> Action {
    all([text("I2C address 0x"), put_i2c_address()])
}

/// As many of the three as the glass has room for.
fn self_test(setup: Setup) -> Action {
    if setup.is_small() {
        return show_version();
    }
    let next_row = Action::carriage_return;
    let third_row = which([case(2..=3, [next_row(), show_address()])]);
    all([
        show_version(),
        next_row(),
        show_rate(setup),
        sense(Reading::LastRow),
        third_row,
    ])
}

fn start(setup: Setup, mode: Mode) -> Vec<Action> {
    let forgotten: &[Cell] = match mode.bus {
        _ if mode.buses().count() > 1 => &[],
        Some(Bus::Uart) => &[ADDRESS],
        Some(Bus::I2c) => &[RATE],
        Some(Bus::Spi) => &[ADDRESS, RATE],
        None => &[],
    };
    vec![
        all(forgotten.iter().map(|cell| cell.set(0))),
        all((!mode.test).then(|| raw_order(setup))),
        RATE.unset(nothing(), RATES.set()),
        ADDRESS.unset(
            factory_address(setup),
            op(Op::I2cAddress, Value::counting(1, 0)),
        ),
        BACKLIGHT.install(),
        BACKLIGHT.set(4),
        Style::PLAIN.set(),
    ]
}
