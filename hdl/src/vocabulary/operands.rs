//! What the operands of the ops mean.

use crate::kit::*;

/// The current byte after reset.
#[apply(record!)]
pub(crate) struct Straps {
    pub jumpers: Word<2>,
    pub dialect: Word<3>,
    pub size: Word<3>,
}

/// What [`Op::Sense`](super::Op::Sense) can read.
#[apply(choice!)]
pub(crate) enum Reading {
    Columns,
    LastRow,
    /// The cursor's column, counted from 0.
    Column,
    /// The cursor's row, counted from 0.
    Row,
    /// The DDRAM address, or the CGRAM address if that was set last.
    AddressCounter,
    /// The cursor's DDRAM address.
    Cursor,
    Number,
    /// The FIFO's free entries, up to the limit.
    Free,
    /// Keys 0 to 7.
    LowKeys,
    /// Keys 8 to 11.
    HighKeys,
    /// The upper hexadecimal digit of the 8-bit I2C address, 0 to 15.
    UpperAddressDigit,
    LowerAddressDigit,
}

/// A move of the cursor. Every one wraps round.
#[apply(record!)]
pub(crate) struct Motion {
    pub right: Bit,
    pub left: Bit,
    /// Right and left follow the HD44780's address counter, not reading order.
    pub raw: Bit,
    pub down: Bit,
    pub up: Bit,
    /// To the start of the next row.
    pub new_row: Bit,
}

impl Motion {
    pub const NONE: Self = Self {
        right: false,
        left: false,
        raw: false,
        down: false,
        up: false,
        new_row: false,
    };
    pub const RIGHT: Self = Self {
        right: true,
        ..Self::NONE
    };
    pub const LEFT: Self = Self {
        left: true,
        ..Self::NONE
    };
    pub const RAW_RIGHT: Self = Self {
        raw: true,
        ..Self::RIGHT
    };
    pub const RAW_LEFT: Self = Self {
        raw: true,
        ..Self::LEFT
    };
    pub const DOWN: Self = Self {
        down: true,
        ..Self::NONE
    };
    pub const UP: Self = Self {
        up: true,
        ..Self::NONE
    };
    pub const NEW_ROW: Self = Self {
        new_row: true,
        ..Self::NONE
    };
}

/// A cell of the glass, counted from 0.
#[apply(record!)]
pub(crate) struct Position {
    pub column: Word<6>,
    pub row: Word<2>,
}

/// Which way an address steps. Stepping the display's shift forward moves the text left.
#[apply(choice!)]
pub(crate) enum Heading {
    Forward,
    Back,
}

/// The HD44780's entry mode instruction, and one bit more.
#[apply(record!)]
pub(crate) struct EntryMode {
    /// Each character shifts the display.
    pub shift: Bit,
    pub increment: Bit,
    /// The bit that makes the instruction this one. It is ignored.
    pub opcode: Bit,
    /// Text goes on in the order of the address counter. It always does when it decrements.
    pub raw: Bit,
}

impl EntryMode {
    /// Left to right in reading order, with no shift.
    pub const PLAIN: Self = Self {
        shift: false,
        increment: true,
        opcode: false,
        raw: false,
    };
}

/// The HD44780's display control.
#[apply(record!)]
pub(crate) struct Style {
    pub blink: Bit,
    pub underline: Bit,
    pub display_on: Bit,
}

/// The HD44780's display control instruction, with a way to leave parts of the [`Style`] alone.
#[apply(record!)]
pub(crate) struct StyleChange {
    pub set: Word<3>,
    /// The bit that makes the instruction this one. It is ignored.
    pub opcode: Bit,
    pub keep: Word<3>,
}

/// The rows that scroll, counted from 0.
#[apply(record!)]
pub(crate) struct Margins {
    pub top: Word<2>,
    pub bottom: Word<2>,
}

impl Margins {
    /// Every row scrolls.
    pub const NONE: Self = Self {
        top: Word::new(0),
        bottom: Word::new(3),
    };
}

/// A change to many cells, as ECMA-48 has them. What is erased or uncovered becomes blank.
#[apply(choice!)]
pub(crate) enum Edit {
    /// From the cursor on.
    EraseRowEnd,
    /// Up to the cursor, and its cell.
    EraseRowStart,
    EraseRow,
    EraseScreenEnd,
    EraseScreenStart,
    EraseCells,
    DeleteCells,
    InsertCells,
    /// The rows between the margins move up by one.
    ScrollUp,
    ScrollDown,
    /// The same from the cursor's row down.
    DeleteRow,
    InsertRow,
}

/// Which buses are live, and how they behave.
#[apply(record!)]
pub(crate) struct Listening {
    pub uart: Bit,
    pub i2c: Bit,
    pub spi: Bit,
    pub two_stop_bits: Bit,
    /// I2C has four registers: the FIFO, two for the keys, and the exposed byte.
    pub registers: Bit,
    /// Every I2C read gives the exposed byte.
    pub reads_exposed: Bit,
    /// I2C reads give replies and key presses.
    pub reads_replies: Bit,
    /// Every I2C write begins a new command.
    pub marks_writes: Bit,
}

impl Listening {
    pub const DEAF: Self = Self {
        uart: false,
        i2c: false,
        spi: false,
        two_stop_bits: false,
        registers: false,
        reads_exposed: false,
        reads_replies: false,
        marks_writes: false,
    };
}

/// What becomes of key presses.
#[apply(record!)]
pub(crate) struct KeyDelivery {
    /// They are queued.
    pub held: Bit,
    /// They leave the queue as replies, unasked.
    pub sent: Bit,
}

/// A dialect's part of the flash.
#[apply(record!)]
pub(crate) struct Area {
    pub number: Word<3>,
    /// Its records are of format 2, which also holds the glyph banks.
    pub long: Bit,
}

impl Area {
    pub const fn short(number: u32) -> Self {
        Self {
            number: Word::new(number),
            long: false,
        }
    }

    pub const fn long(number: u32) -> Self {
        Self {
            long: true,
            ..Self::short(number)
        }
    }
}

/// The level at which the backlight is fully on, unless a table sets another.
pub(crate) const BACKLIGHT_STEPS: u8 = 29;
