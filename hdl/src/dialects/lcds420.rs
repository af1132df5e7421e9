//! Mosaic LCDS-420.

use super::{Commands, Module, Selection, Setup};
use crate::{
    Baud, Bus, I2cAddress, Mode, Size,
    display::Geometry,
    table::{Action, Row, words::*},
};

pub(super) const MODULE: Module = Module {
    name: "lcds420",
    strap: 2,
    size: Size::S20x4,
    baud: Baud::new(1200),
    rates: RATES,
    buses: &[Bus::Uart, Bus::I2c, Bus::Spi],
    i2c_address: Some(FACTORY_ADDRESS),
    jumpers: [
        Selection::Bus(Bus::Uart),
        Selection::Bus(Bus::I2c),
        Selection::Bus(Bus::Spi),
        Selection::Test,
    ],
    backlight: BACKLIGHT,
    saved: &[RATE, ADDRESS],
    start,
    greeting: |setup, mode| Vec::from_iter(mode.test.then(|| show_version(setup))),
    commands: Commands::For(commands),
    ..Module::PLAIN
};

const RATES: &[Baud] = &[
    Baud::new(300),
    Baud::new(1200),
    Baud::new(2400),
    Baud::new(9600),
    Baud::new(14400),
    Baud::new(19200),
    Baud::new(57600),
    Baud::new(115200),
];
const FACTORY_ADDRESS: I2cAddress = I2cAddress::from_write_byte(0x50);
/// The datasheet's brightness 1 to 8, less one.
const BACKLIGHT: Levels = Levels(7);

/// The argument of the command that set it.
const RATE: Cell = Cell::saved(0);
/// The 8-bit address plus one, since 0 is an address too.
const ADDRESS: Cell = Cell::saved(1);

#[rustfmt::skip]
fn commands(setup: Setup) -> Vec<Row> {
    let set_address = guarded([op(Op::Address, Value::BYTE), ADDRESS.set(Value::BytePlus(1))]);
    let prefixed = [
        Row::new(0x41, "Display on", [Action::display(true)]),
        Row::new(0x42, "Display off", [Action::display(false)]),
        case(0x45, [Action::next([
            case(0x28, [op(Op::Goto, LINE_2)]),
            Row::new(0x00..=0x67, "Set cursor", [op(Op::Goto, Value::BYTE)]),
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
        case(0x52, [argument(1..=50, "Set contrast", [op(Op::Contrast, Value::BYTE)])]),
        case(0x53, [argument(1..=8, "Set backlight, from off to fully on", [BACKLIGHT.counting_from(1)])]),
        case(0x54, [Action::next([
            Row::new(0..=7, "Load that custom character from the next 8 bytes", [define_glyph(0)]),
            case(.., [skip_glyph()]),
        ])]),
        Row::new(0x55, "Move display left", [shift_left()]),
        Row::new(0x56, "Move display right", [shift_right()]),
        case(0x61, [argument(1..=8, "300, 1200, 2400, 9600, 14400, 19200, 57600 or 115200 baud", [
            guarded([RATE.remember(), rate_from(1, RATES)]),
        ])]),
        case(0x62, [argument(.., "Change the I2C address to any even 8-bit one", [
            either(Condition::Odd, nothing(), set_address),
        ])]),
        Row::new(0x70, "Show the version", [Action::clear(), show_version(setup)]),
        Row::new(0x71, "Show the baud rate", [Action::clear(), show_rate(setup)]),
        Row::new(0x72, "Show the I2C address", [Action::clear(), show_address()]),
    ];
    vec![
        case(0xFE, [Action::next(prefixed)]),
        Row::new(.., "A character", [Action::put_byte()]),
    ]
}

// The self-test, which no byte has asked for, goes on from each of these three to the next.

fn show_version(setup: Setup) -> Action {
    let version = text(concat!("Version ", env!("CARGO_PKG_VERSION")));
    let rate = [Action::carriage_return(), show_rate(setup)];
    all([version, when(Condition::NoByte, rate), DONE])
}

fn show_rate(setup: Setup) -> Action {
    let rates = std::iter::once(&setup.baud).chain(RATES);
    let digits = text_from(0, rates.map(Baud::to_string));
    let address = [Action::carriage_return(), show_address()];
    let rest = when(Condition::NoByte, [when(Condition::Tall, address), halt()]);
    all([text("Baud "), RATE.recall(), digits, rest, DONE])
}

fn show_address() -> Action {
    all([show_i2c_address(), when(Condition::NoByte, [halt()]), DONE])
}

fn start(_: Setup, mode: Mode) -> Vec<Action> {
    let forgotten: &[Cell] = match mode.bus {
        Some(Bus::Uart) => &[ADDRESS],
        Some(Bus::I2c) => &[RATE],
        Some(Bus::Spi) => &[ADDRESS, RATE],
        None => &[],
    };
    vec![
        all(forgotten.iter().map(|cell| cell.set(0))),
        all((!mode.test).then(|| geometry(Geometry::RAW))),
        RATE.unset(nothing(), rate_from(1, RATES)),
        ADDRESS.unset(
            op(Op::Address, FACTORY_ADDRESS.write_byte()),
            op(Op::Address, Value::counting(1, 0)),
        ),
        BACKLIGHT.set(4),
        cursor(Cursor::Hidden),
    ]
}
