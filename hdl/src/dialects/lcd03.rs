//! Devantech LCD03. Its datasheet counts in decimal.

use super::{Commands, Module, Selection, Setup};
use crate::{
    Bus, I2cAddress, Mode, Size,
    host::LCD03_VERSION,
    table::{Action, Row, words::*},
};

pub(super) const MODULE: Module = Module {
    name: "lcd03",
    strap: 4,
    size: Size::S20x4,
    buses: &[Bus::Uart, Bus::I2c],
    i2c_address: Some(FACTORY_ADDRESS),
    i2c_registers: true,
    two_stop_bits: true,
    jumpers: [
        Selection::Bus(Bus::I2c),
        Selection::Bus(Bus::Uart),
        Selection::Bus(Bus::I2c),
        Selection::Bus(Bus::Uart),
    ],
    saved: &[ADDRESS, NO_MESSAGE],
    start,
    greeting,
    commands: Commands::Fixed(commands),
    ..Module::PLAIN
};

const FACTORY_ADDRESS: I2cAddress = I2cAddress::from_write_byte(0xC6);

/// The 8-bit address.
const ADDRESS: Cell = Cell::saved(0);
const NO_MESSAGE: Cell = Cell::saved(1);
const TAB: Cell = Cell::scratch(0);

#[rustfmt::skip]
fn commands() -> Vec<Row> {
    let blank_and_down = || all([op(Op::Overwrite, b' '), Action::down()]);
    let set_address = argument(0xC6..=0xCE, "Change the I2C address to this even 8-bit one", [
        either(Condition::Odd, nothing(), guarded([ADDRESS.remember(), op(Op::Address, Value::BYTE)])),
    ]);
    vec![
        Row::new(1, "Cursor home", [Action::home()]),
        Row::new(2, "Set the cursor to the cell in the next byte, counted from 1", [go_to_cell()]),
        Row::new(3, "Set the cursor to the line and column in the next 2 bytes, counted from 1", [go_to_line_and_column()]),
        Row::new(4, "Hide cursor", [cursor(Cursor::Hidden)]),
        Row::new(5, "Show underline cursor", [cursor(Cursor::Underline)]),
        Row::new(6, "Show blinking cursor", [cursor(Cursor::Blinking)]),
        Row::new(8, "Backspace", [Action::backspace()]),
        Row::new(9, "Horizontal tab", [TAB.recall(), count_down([Action::right()])]),
        Row::new(10, "Line feed", [Action::down()]),
        Row::new(11, "Vertical tab", [Action::up()]),
        Row::new(12, "Clear screen", [Action::clear()]),
        Row::new(13, "Carriage return: to the start of the next row", [Action::carriage_return()]),
        Row::new(14, "Reply with the FIFO's free space", [op(Op::ReplyRegister, 0)]),
        Row::new(15, "Reply with the version", [Action::reply(&[LCD03_VERSION])]),
        Row::new(16, "Reply with the keys, low byte first", [op(Op::ReplyRegister, 1), op(Op::ReplyRegister, 2)]),
        Row::new(17, "Clear this column and move right", [op(Op::Load, 4), count_down([blank_and_down()]), Action::right()]),
        case(18, [argument(1..=10, "Set the tab size", [TAB.remember()])]),
        Row::new(19, "Backlight on", [Action::backlight(true)]),
        Row::new(20, "Backlight off", [Action::backlight(false)]),
        Row::new(21, "Disable the start-up message", [guarded([NO_MESSAGE.remember()])]),
        Row::new(22, "Enable the start-up message", [guarded([NO_MESSAGE.set(0)])]),
        case(25, [argument(0xA0, "", [argument(0xAA, "", [argument(0xA5, "", [set_address])])])]),
        case(27, [Action::next([
            Row::new(128..=135, "Build that custom character from the next 8 bytes", [define_glyph(128)]),
            case(.., [skip_glyph()]),
        ])]),
        Row::new(28, "Scan the keypad at 20 Hz", [op(Op::KeypadRate, 1)]),
        Row::new(29, "Scan the keypad at 10 Hz", [op(Op::KeypadRate, 0)]),
        Row::new(128..=135, "Custom character 0 to 7", [op(Op::Put, Value::counting(128, 0))]),
        Row::new(32..=255, "A character", [Action::put_byte()]),
    ]
}

fn go_to_cell() -> Action {
    let rows = |width: u8, count: u8| {
        let row = |row| case(0..=(row + 1) * width, [place(row, row * width + 1)]);
        which((0..count).map(row))
    };
    let not_narrow = either(Condition::Wide, rows(40, 2), rows(20, 4));
    let by_width = either(Condition::Narrow, rows(16, 4), not_narrow);
    Action::next([case(0, []), case(.., [by_width])])
}

fn go_to_line_and_column() -> Action {
    let (line, column) = (Cell::scratch(1), Cell::scratch(2));
    let row = |row: u8| case(row + 1, [column.recall(), place(row, 1)]);
    let go = [column.remember(), line.recall(), which((0..4).map(row))];
    all([take(), line.remember(), argument(1..=40, "", go)])
}

fn start(_: Setup, _: Mode) -> Vec<Action> {
    let factory = op(Op::Address, FACTORY_ADDRESS.write_byte());
    vec![
        ADDRESS.unset(factory, op(Op::Address, Value::BYTE)),
        TAB.set(4),
        cursor(Cursor::Blinking),
    ]
}

fn greeting(_: Setup, mode: Mode) -> Vec<Action> {
    let message = match mode.bus {
        Some(Bus::I2c) => all([
            text("I2C mode"),
            Action::carriage_return(),
            show_i2c_address(),
        ]),
        _ => text("Serial mode"),
    };
    vec![NO_MESSAGE.unset(all([message, splash()]), nothing())]
}
