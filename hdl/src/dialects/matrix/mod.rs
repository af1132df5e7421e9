//! Matrix Orbital's character displays, and Adafruit's USB + Serial backpack.

mod bars;
mod glyphs;
mod screens;
mod settings;

use settings::*;

use crate::{
    table::{Action, Bytes, Commands, Module, Row, Saved, Setup, words::*},
    vocabulary::{Area, Baud, Bus, Edit, I2cAddress, Listening, Size},
};

pub(super) static MODULE: Module = MATRIX;

pub(super) static ADAFRUIT: Module = Module {
    name: "adafruit",
    size: Size::S16x2,
    baud: Baud::new(9600),
    ..MATRIX
};

const MATRIX: Module = Module {
    name: "matrix",
    size: Size::S20x4,
    baud: Baud::new(19200),
    rates: RATES,
    buses: &[Bus::Uart, Bus::I2c],
    i2c_address: I2cAddress::new(0x28),
    listening: Listening {
        reads_replies: true,
        ..Listening::DEAF
    },
    takes_tall_glass: true,
    saved: Some(Saved {
        area: Area::long(0),
        cells: &Cell::ALL_SAVED,
    }),
    start: |setup, _| start(setup),
    greeting: |setup, _| vec![screens::show(setup), WRAP.apply_with(set_wrap()), splash()],
    commands: Commands::For(commands),
    clearing: b"\xFE\x58",
    glyph: Some(|glyph| glyph.sent_with(&[0xFE, 0x4E, glyph.slot], &[glyph.slot])),
    ..Module::PLAIN
};

/// It means 1.9, and is no key's letter: LCDproc takes a late reply for a key.
const VERSION: u8 = 0x19;
/// A command's arguments, until all have come.
const ARGUMENTS: [Cell; 4] = [
    Cell::scratch(0),
    Cell::scratch(1),
    Cell::scratch(2),
    Cell::scratch(3),
];

#[rustfmt::skip]
fn commands(setup: Setup) -> Vec<Row> {
    let line_feed_after = Action::next([case(b'\n', []), case(.., [AGAIN])]);
    let prefixed = [display(setup), appearance(setup), glyphs::rows(), bars::rows(setup), host(setup), skipped()].concat();
    vec![
        case(0xFE, [Action::next(prefixed)]),
        Row::new(0x08, "Backspace", [Action::backspace()]),
        Row::new(0x0A, "Blank the rest of the row, and go to the next", [new_line()]),
        Row::new(0x0C, "Clear", [Action::clear()]),
        Row::new(0x0D, "Blank the rest of the row, and go to the next; a 0A straight after it is dropped", [new_line(), MAY_END, line_feed_after]).says("Blank the rest of the row, and go to the next"),
        Row::new(.., TEXT, [put()]),
    ]
}

/// Leaves the last row. Auto-scroll makes room for another, and without it `otherwise` is done.
fn scroll_or(otherwise: Action) -> Action {
    let scroll = all([op_with(Op::Edit, Edit::ScrollUp), op(Op::ToColumn, 0)]);
    SCROLL.live.unset(otherwise, scroll)
}

fn new_line() -> Action {
    let next_row = Action::carriage_return;
    let onward = either(Condition::BottomRow, scroll_or(next_row()), next_row());
    all([op_with(Op::Edit, Edit::EraseRowEnd), onward])
}

fn put() -> Action {
    let onward = WRAP.live.unset(Action::right(), go(Motion::RAW_RIGHT));
    let last_cell = [fire(Op::Overwrite), scroll_or(onward), DONE];
    all([
        when(Condition::RowEnd, [when(Condition::BottomRow, last_cell)]),
        Action::put_byte(),
    ])
}

#[rustfmt::skip]
fn display(setup: Setup) -> Vec<Row> {
    let [column, row, ..] = ARGUMENTS;
    vec![
        Row::new(0x58, "Clear", [Action::clear()]),
        Row::new(0x48, "Home", [Action::home()]),
        Row::new(0x47, "Go to the column and row in the next 2 bytes, counted from 1", [take_into(column), take_into(row), routine([place_at(row, column)])]).says("Move to row {2}, column {1}"),
        Row::new(0x4C, "Cursor left", [Action::left()]),
        Row::new(0x4D, "Cursor right", [Action::right()]),
        Row::new(0x4A, "Underline on (R)", [UNDERLINE.set(1), switch(Action::underline)]),
        Row::new(0x4B, "Underline off (R)", [UNDERLINE.set(0), switch(Action::underline)]),
        Row::new(0x53, "Blinking cursor on (R)", [BLINK.set(1), switch(Action::blink)]),
        Row::new(0x54, "Blinking cursor off (R)", [BLINK.set(0), switch(Action::blink)]),
        Row::new(0x43, "Line wrap on: text goes in reading order (R)", [WRAP.set(0), set_wrap()]),
        Row::new(0x44, "Line wrap off: rows fill as 1, 3, 2, 4 (R)", [WRAP.set(1), set_wrap()]),
        Row::new(0x51, "Auto-scroll on (R)", [SCROLL.set(1)]),
        Row::new(0x52, "Auto-scroll off (R)", [SCROLL.set(0)]),
        Row::new(0x40, "Save a start-up screen: a byte for each cell, row by row", [screens::save(setup)]).says("Save a start-up screen"),
        Row::new(0xD1, "Save the columns, up to 20, and the rows in the next 2 bytes", [take_into(column), take_into(row), save_size(setup, column, row)]).says("Save the size: {1} columns and {2} rows"),
        case(0x93, [argument_in(Row::new(0..=1, "Remember off or on: commands marked (R) are then saved too", [fire(Op::Flag)]).says("Remember {n:off: settings last until reset|on: settings are saved too}"))]),
    ]
}

#[rustfmt::skip]
fn appearance(setup: Setup) -> Vec<Row> {
    let colours = &ARGUMENTS[..3];
    let keep_colours = colours.iter().zip(COLOUR).flat_map(|(argument, colour)| [argument.recall(), colour.keep()]);
    vec![
        case(0x42, [argument(.., "Backlight on, for good whatever the minutes (R)", [DARK.set(0), set_light(setup)])]),
        Row::new(0x46, "Backlight off (R)", [DARK.set(1), set_light(setup)]),
        case(0x99, [argument_in(Row::new(.., "Set the brightness (R)", [BRIGHTNESS.set(Value::BYTE), set_light(setup)]).says("Set the brightness to {byte} of 255"))]),
        case(0x98, [argument_in(Row::new(.., "Set and save the brightness", [guarded([BRIGHTNESS.save(), set_light(setup)])]).says("Set and save the brightness: {byte} of 255"))]),
        case(0x50, [argument_in(Row::new(.., "Set the contrast; higher is darker (R)", [CONTRAST.set(Value::BYTE), set_contrast()]).says("Set the contrast to {byte} of 255"))]),
        case(0x91, [argument_in(Row::new(.., "Set and save the contrast", [guarded([CONTRAST.save(), set_contrast()])]).says("Set and save the contrast: {byte} of 255"))]),
        Row::new(0xD0, "Set and save red, green and blue from the next 3 bytes", [
            all(colours.iter().copied().map(take_into)), guarded([all(keep_colours), set_light(setup)]),
        ]).says("Set and save red {1}, green {2} and blue {3}"),
    ]
}

#[rustfmt::skip]
fn host(setup: Setup) -> Vec<Row> {
    let addresses = Bytes::such_that(|byte| byte % 2 == 0 && !I2cAddress::from_write_byte(byte).is_reserved());
    let digits = |baud: Baud| Action::reply(baud.to_string().as_bytes());
    let rate_in_digits = rate_codes().map(|(code, baud)| case(code, [digits(baud)])).chain([case(.., [digits(setup.baud)])]);
    // A poll over I2C is answered there, wherever other replies go: the press would be lost otherwise.
    let poll = [op(Op::ReplyOnI2c, 1), fire(Op::ReplyKey), TO_I2C.recall(), fire(Op::ReplyOnI2c)];
    vec![
        Row::new(0x41, "Send key presses as they come (R)", [POLLED.set(0), set_delivery()]),
        Row::new(0x4F, "Hold up to 10 key presses for polling (R)", [POLLED.set(1), set_delivery()]),
        Row::new(0x26, "Reply with the oldest press, plus 80 if more wait, or with 00", poll),
        Row::new(0x45, "Forget the presses that are held", [fire(Op::ForgetKeys)]),
        Row::new(0x37, "Reply with the module type for this size", [reply_type(setup)]),
        Row::new(0x36, "Reply with the version, 19", [Action::reply(&[VERSION])]),
        Row::new(0x35, "Reply with the serial number, 00 00", [Action::reply(&[0, 0])]),
        Row::new(0xD2, "Reply with the baud rate in digits", [RATE.recall(), which(rate_in_digits)]),
        case(0x39, [expect_rate(rate_codes()), argument_in(Row::new(RATE_CODES, "Save the rate: 53 is 1200 baud, 29 2400, CF 4800, 67 9600, 33 19200, 22 28800, 19 38400, 10 57600, 08 115200", [
            guarded([RATE.remember(), set_rate()]),
        ]).says(format!("Save the rate: {} baud", one_of(RATES))))]),
        case(0x33, [argument_in(Row::new(addresses, "Save this even 8-bit I2C address", [guarded([ADDRESS.remember(), fire(Op::I2cAddress)])]).says("Save the I2C address {address}"))]),
        case(0xA0, [Action::next([
            Row::new(0, "Replies to commands from I2C wait there to be read", [TO_I2C.set(1), fire(Op::ReplyOnI2c)]),
            Row::new(1, "Replies to commands from I2C are dropped", [TO_I2C.set(0), fire(Op::ReplyOnI2c)]),
            case(.., [ILLEGAL]),
        ])]),
    ]
}

/// LK204-25, LK202-25, LK402-12, LCD1641 and LK404-55; any other glass passes for an LK162-12.
fn reply_type(setup: Setup) -> Action {
    let widest = if setup.size.has_two_controllers() {
        0x0A
    } else {
        0x33
    };
    let by_rows = |tall: u8, other: u8| {
        let cases = [
            case(3, [Action::reply(&[tall])]),
            case(.., [Action::reply(&[other])]),
        ];
        [sense(Reading::LastRow), which(cases)]
    };
    let by_columns = [
        case(20, by_rows(0x09, 0x08)),
        case(40, [Action::reply(&[widest])]),
        case(.., by_rows(0x04, 0x34)),
    ];
    all([sense(Reading::Columns), which(by_columns)])
}

/// Commands for what this product lacks. Their arguments are taken, and nothing is done.
#[rustfmt::skip]
fn skipped() -> Vec<Row> {
    let skip = |opcodes: &[u8], count, meaning, names: &str| Row::new(Bytes::of(opcodes), meaning, [times(count, take())]).says(format!("{{n:{names}}}: skipped"));
    // Old models with one output take no number, and their hosts send none.
    let number_if_any = Action::next([case(1..=8, []), case(.., [AGAIN])]);
    let bits = ARGUMENTS[0];
    let one_byte_less = bits.set(Value::counting(8, 0));
    let data = repeat([bits.recall(), which([case(0, [BREAK]), case(1..=8, [take(), BREAK]), case(.., [one_byte_less, take()])])]);
    let one_wire = Action::next([case(0x01, [take(), take_into(bits), take(), data]), case(.., [])]);
    vec![
        skip(&[0x3B, 0x60, 0x6D, 0x6E], 0, "Skipped: flow control off, key repeat off, glyphs for digits", "Flow control off|Key repeat off|Glyphs for medium digits|Glyphs for large digits"),
        skip(&[0x3E, 0x3F, 0x55, 0x59, 0x7E, 0xC4, 0xC5], 1, "Skipped with 1 byte: flow control, debounce, tube brightness, key repeat, fans", "Flow control|Flow control|Debounce time|Tube brightness|Key repeat|A fan|A fan"),
        skip(&[0x23, 0x34, 0x3A, 0x3C, 0xA4, 0xC3], 2, "Skipped with 2 bytes: large digit, serial number, flow control, any baud rate, an output's start", "Large digit|Serial number|Flow control|Flow control|Any baud rate|An output's start"),
        skip(&[0x6F, 0x82, 0xCA, 0xCB], 3, "Skipped with 3 bytes: medium digit, a graphic model's colour, data lock", "Medium digit|A graphic model's colour|Data lock|Data lock"),
        skip(&[0xFD], 4, "Skipped with 4 bytes: restart", "Restart"),
        Row::new(0xD5, "Skipped with 50 bytes: key codes", [op(Op::Load, 50), count_down([keeping_byte([take()])])]),
        Row::new([0x56, 0x57], "Skipped, with the next byte if that is 01 to 08: an output off or on", [MAY_END, number_if_any]).says("Switch an output {n:off|on}: skipped"),
        Row::new(0xC8, "Skipped with all of its bytes: 1-Wire", [one_wire]),
    ]
}
