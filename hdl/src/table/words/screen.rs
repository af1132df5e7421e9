//! The cursor, glyphs, the shape of the glass, and splashes.

use super::{cells::*, flow::*};
use crate::{
    kit::{Packed, Word},
    table::{
        Action, Setup,
        action::{Step, Value},
    },
    vocabulary::*,
};

/// The DDRAM address of the second line.
pub(crate) const LINE_2: u8 = 0x40;
pub(crate) const GLYPH_ROWS: u8 = 8;

pub(crate) fn go(motion: Motion) -> Action {
    op_with(Op::Step, motion)
}

/// Moves to `row`, counted from 0, where the current byte `first` is its first column.
pub(crate) fn place(row: u8, first: u8) -> Action {
    let start = Position {
        column: Word::new(0),
        row: Word::new(row.into()),
    };
    op(Op::Place, Value::counting(first, start.pack() as u8))
}

/// Takes a coordinate into `cell`.
pub(crate) fn take_into(cell: Cell) -> Action {
    all([take(), cell.remember()])
}

/// Moves to the row and the column in these cells, both counted from 1, if that is on the glass.
pub(crate) fn place_at(row: Cell, column: Cell) -> Action {
    let in_row = |row: u8| case(row + 1, [column.recall(), place(row, 1)]);
    let rows = (0..4).map(in_row).chain([case(.., [ILLEGAL])]);
    let cases = [
        case(1..=LINE_CELLS, [row.recall(), which(rows)]),
        case(.., [ILLEGAL]),
    ];
    all([column.recall(), which(cases)])
}

pub(crate) fn columns(count: u8) -> Action {
    op(Op::Columns, count)
}

pub(crate) fn rows(count: u8) -> Action {
    op(Op::LastRow, count - 1)
}

/// Takes the glass to be of this size. `setup` tells whether it may have been split before.
pub(crate) fn resize(setup: Setup, size: Size) -> Action {
    let split = (setup.size.is_split()).then(|| op(Op::Split, u8::from(size.is_split())));
    all([columns(size.columns()), rows(size.rows()), all(split)])
}

/// Makes reading order the order of the HD44780's address counter, whatever the glass.
pub(crate) fn raw_order(setup: Setup) -> Action {
    match setup.size.has_two_controllers() {
        true => nothing(),
        false => resize(setup, Size::S40x2),
    }
}

impl Style {
    pub const NONE: Self = Self {
        blink: false,
        underline: false,
        display_on: false,
    };
    /// The display is on, with no cursor.
    pub const PLAIN: Self = Self {
        display_on: true,
        ..Self::NONE
    };
    pub const BLINKING: Self = Self {
        blink: true,
        ..Self::PLAIN
    };
    pub const UNDERLINED: Self = Self {
        underline: true,
        ..Self::PLAIN
    };

    pub fn set(self) -> Action {
        op_with(Op::Style, self)
    }

    /// Switches the parts that are set in `self`, and leaves the others.
    pub fn switch(self, on: bool) -> Action {
        let parts: Word<3> = self.into();
        let change = StyleChange {
            set: if on { parts } else { Word::new(0) },
            opcode: false,
            keep: !parts,
        };
        op_with(Op::Style, change)
    }
}

pub(crate) fn shift_left() -> Action {
    op_with(Op::Shift, Heading::Forward)
}

pub(crate) fn shift_right() -> Action {
    op_with(Op::Shift, Heading::Back)
}

/// Addresses the glyph that the current byte chooses, where `first` is glyph 0.
pub(crate) fn address_glyph(first: u8) -> Action {
    let starts = (0..GLYPH_BYTES).step_by(GLYPH_ROWS.into());
    all([translate(first, starts), fire(Op::GlyphAddress)])
}

/// Takes eight rows for the glyph that the current byte chooses, where `first` is glyph 0.
pub(crate) fn define_glyph(first: u8) -> Action {
    let last = when(Condition::GlyphStart, [BREAK]);
    let rows = repeat([take(), fire(Op::GlyphRow), last]);
    all([address_glyph(first), rows])
}

/// Takes the eight rows of a glyph that does not exist.
pub(crate) fn skip_glyph() -> Action {
    all([ILLEGAL, times(GLYPH_ROWS, take())])
}

/// Puts the 8-bit I2C address as two hexadecimal digits.
pub(crate) fn put_i2c_address() -> Action {
    let put = |first, digit| op(Op::Put, Value::counting(first, digit));
    let digit = |reading| {
        let cases = [case(0..=9, [put(0, b'0')]), case(.., [put(10, b'A')])];
        all([sense(reading), which(cases)])
    };
    all([Reading::UpperAddressDigit, Reading::LowerAddressDigit].map(digit))
}

/// The two lines of a factory splash: the product's name and `mode`, or on a small glass the name.
pub(crate) fn factory_splash(setup: Setup, mode: &str) -> [&str; 2] {
    match setup.is_small() {
        true => ["lcd-back", "pack"],
        false => ["lcd-backpack", mode],
    }
}

pub(crate) fn show_factory_splash(setup: Setup, mode: &str) -> Action {
    let [first, second] = factory_splash(setup, mode).map(text);
    all([first, op(Op::Goto, LINE_2), second])
}

/// Waits for a byte, or for the time that [`Op::Timer`] has set.
pub(crate) fn await_first_byte() -> Action {
    Action(Step::Match(Wait::Splash, vec![case(.., [])]))
}

/// Leaves the screen as it is until the first byte or the timer, and then clears it.
pub(crate) fn splash() -> Action {
    all([await_first_byte(), end_splash()])
}

/// Clears the splash, and obeys the current byte if one has come.
pub(crate) fn end_splash() -> Action {
    all([Action::clear(), either(Condition::NoByte, DONE, AGAIN)])
}

/// Switches the splash off or on. The cell is 0 while it is on.
pub(crate) fn toggle_splash(off: Cell) -> Action {
    let cases = [
        case(0, [off.set(1)]).says("Switch the splash off"),
        case(.., [off.set(0)]).says("Switch the splash on"),
    ];
    all([off.recall(), which(cases)])
}
