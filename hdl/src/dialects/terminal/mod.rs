//! A plain terminal: a VT100 that reads UTF-8, with the `CSI L` codes of Linux's `/dev/lcd`.

mod actions;
mod linux;
mod sequences;
mod unicode;

use actions::*;

use crate::{
    table::{Action, Commands, Glyph, GlyphBytes, Module, Row, Setup, words::*},
    vocabulary::{Bus, I2cAddress, Listening, Mode},
};

pub(super) static MODULE: Module = Module {
    name: "terminal",
    buses: &[Bus::Uart, Bus::I2c, Bus::Spi],
    i2c_address: I2cAddress::new(0x28),
    listening: Listening {
        reads_exposed: true,
        ..Listening::DEAF
    },
    reads_utf8: true,
    takes_font: true,
    takes_tall_glass: true,
    start,
    commands: Commands::For(commands),
    clearing: b"\x0C",
    glyph: Some(glyph_bytes),
    ..Module::PLAIN
};

const BEL: u8 = 0x07;
const CAN: u8 = 0x18;
const SUB: u8 = 0x1A;
const ESC: u8 = 0x1B;
const DEL: u8 = 0x7F;

/// Sorting the bytes into three kinds first leaves time to scroll on each of them.
fn commands(setup: Setup) -> Vec<Row> {
    let escape = case(ESC, [sequences::escape(setup)]);
    vec![
        Row::new(b' '..=b'~', TEXT, [print_byte(setup)]),
        case(0x00..=0x1F, [which([escape].into_iter().chain(controls()))]),
        Row::new(DEL, "Nothing", []),
        case(.., [which(unicode::rows(setup))]),
    ]
}

/// These act inside a sequence too.
#[rustfmt::skip]
fn controls() -> [Row; 6] {
    [
        Row::new(0x08, "Backspace: left, without erasing", [unless(Condition::RowStart, [Action::left()])]),
        Row::new(0x09, "Tab: to column 9, 17 and so on, or the last", [tab()]).says("Tab: to {cursor}"),
        Row::new([0x0A, 0x0B], "Line feed: to the start of the next row, scrolling at the last", [new_line()]),
        Row::new(0x0C, "Form feed: clear and home", [Action::clear()]),
        Row::new(0x0D, "Carriage return: to the start of this row", [op(Op::ToColumn, 0)]),
        Row::new(0x00..=0x1F, "Nothing", []),
    ]
}

fn start(setup: Setup, _: Mode) -> Vec<Action> {
    // Some bus scanners look for a module by reading from it.
    vec![
        factory_address(setup),
        op(Op::Expose, 0),
        Action::backlight(true),
        reset(setup),
    ]
}

/// Codes 0 and 7 are a terminal's padding and bell, so the glyphs are at 80.
fn glyph_bytes(Glyph { slot, rows }: Glyph) -> GlyphBytes {
    let digits = rows.map(|row| format!("{row:02x}")).concat();
    GlyphBytes {
        define: format!("\x1B[LG{slot}{digits};").into(),
        print: vec![0x80 + slot],
    }
}
