//! What a row of a command table does.

use std::time::Duration;

use super::{Row, words};
use crate::vocabulary::{Baud, Condition, LINE_CELLS, Motion, Op, Style, Wait};

/// An op's operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Fixed(u8),
    /// The current byte plus this, modulo 256.
    BytePlus(u8),
}

impl Value {
    pub const BYTE: Self = Self::BytePlus(0);

    /// Counts up from `start` as the current byte counts up from `first`.
    pub const fn counting(first: u8, start: u8) -> Self {
        Self::BytePlus(start.wrapping_sub(first))
    }
}

impl From<u8> for Value {
    fn from(value: u8) -> Self {
        Self::Fixed(value)
    }
}

/// A list from which the current byte chooses, and which replaces it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Choices {
    Bytes(Vec<u8>),
    /// Operands of [`Op::Rate`].
    Rates(Vec<Baud>),
    /// Operands of [`Op::Open`].
    Texts(Vec<Vec<u8>>),
}

/// What a table says of a command. It costs no rule, and is there for `--explain`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Remark {
    Unknown,
    /// An argument is out of range.
    Illegal,
    /// The noise guard is up.
    Refused,
    /// It is broken off by a byte that cannot be part of it.
    Broken,
    /// It is complete, though the next byte may still belong to it.
    MayEnd,
    /// Bytes that have had no meaning so far are part of what follows. Alone they mean this.
    Part(&'static str),
    /// Such bytes have begun something, which must be finished.
    Begun,
    /// They end here, though the table goes on without leaving the command.
    Ends,
    /// The character that was written last was only the first byte of the one that follows.
    Replaces,
    /// By its datasheet, the original needs this long before it takes more.
    Pause(Duration),
    /// What the original cannot take during such a pause. Most modules can take no byte at all.
    Disturbs,
    /// The host asks whether the pause is over, and so would wait for that.
    Polls,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Step {
    Op(Op, Value),
    Rate(Baud),
    ExpectRate(Vec<(u8, Baud)>),
    Remark(Remark),
    /// Makes the first of these constant bytes the current one.
    Open(Vec<u8>),
    /// Reads the next of these constant bytes, which fill a page.
    ReadNextOf(Vec<u8>),
    /// The byte `first` chooses the first of the choices.
    Choose {
        first: u8,
        choices: Choices,
    },
    All(Vec<Action>),
    /// The same as its action, whose rules are stored once for all the places that use it.
    Routine(Box<Action>),
    If(Condition, Box<Action>, Box<Action>),
    /// Looks the current byte up, after the wait.
    Match(Wait, Vec<Row>),
    Repeat(Vec<Action>),
    /// Goes back to the start of the innermost [`Step::Repeat`].
    Continue,
    /// Leaves it.
    Break,
    /// Ends the command.
    Done,
    /// Ends the command, and reads the current byte as the start of another.
    Again,
}

/// One thing that a command does.
#[derive(Clone, Debug, PartialEq)]
pub struct Action(pub(crate) Step);

impl Action {
    /// Whether the current byte is sure to be the same afterwards.
    pub(super) fn keeps_byte(&self) -> bool {
        match &self.0 {
            Step::Op(op, _) => !op.loads_byte(),
            Step::Rate(_) | Step::ExpectRate(_) | Step::Remark(_) => true,
            Step::All(actions) => actions.iter().all(Self::keeps_byte),
            Step::If(_, then, otherwise) => then.keeps_byte() && otherwise.keeps_byte(),
            _ => false,
        }
    }

    /// Writes the byte just received at the cursor, and moves on in reading order.
    pub fn put_byte() -> Self {
        words::fire(Op::Put)
    }

    /// The same for the character `code`.
    pub fn put(code: u8) -> Self {
        words::op(Op::Put, code)
    }

    /// Blanks the screen and moves the cursor to the first cell.
    pub fn clear() -> Self {
        words::op(Op::Clear, b' ')
    }

    /// Moves the cursor to the first cell.
    pub fn home() -> Self {
        words::fire(Op::Home)
    }

    /// Moves the cursor back in reading order. Every move wraps round.
    pub fn left() -> Self {
        words::go(Motion::LEFT)
    }

    /// Moves the cursor on in reading order.
    pub fn right() -> Self {
        words::go(Motion::RIGHT)
    }

    /// Moves the cursor up a row.
    pub fn up() -> Self {
        words::go(Motion::UP)
    }

    /// Moves the cursor down a row.
    pub fn down() -> Self {
        words::go(Motion::DOWN)
    }

    /// Moves the cursor to the start of the next row.
    pub fn carriage_return() -> Self {
        words::go(Motion::NEW_ROW)
    }

    /// Moves the cursor back and blanks that cell.
    pub fn backspace() -> Self {
        words::all([Self::left(), words::op(Op::Overwrite, b' ')])
    }

    /// Moves the cursor to the cell that the byte just received numbers, if that is on the glass.
    ///
    /// The byte `first` is the first cell, and each row has `stride` numbers, at most 40.
    pub fn place(first: u8, stride: u8) -> Self {
        let stride = stride.clamp(1, LINE_CELLS);
        let row = |row: u8| {
            let start = first.checked_add(row * stride)?;
            let place = words::place(row, start);
            let bytes = start..=start.saturating_add(stride - 1);
            Some(words::case(bytes, [place]).says("Move to {cursor}"))
        };
        words::which((0..4).filter_map(row))
    }

    /// Switches the display on or off. Its text is kept.
    pub fn display(on: bool) -> Self {
        Style::PLAIN.switch(on)
    }

    /// Shows or hides the underline cursor.
    pub fn underline(on: bool) -> Self {
        let underline = Style {
            underline: true,
            ..Style::NONE
        };
        underline.switch(on)
    }

    /// Shows or hides the blinking cursor.
    pub fn blink(on: bool) -> Self {
        let blink = Style {
            blink: true,
            ..Style::NONE
        };
        blink.switch(on)
    }

    /// Switches the backlight fully on or off.
    pub fn backlight(on: bool) -> Self {
        words::Levels::ON_OFF.set(on.into())
    }

    /// Sends `bytes` back the way the command came. Keep a command's replies under 64 bytes.
    pub fn reply(bytes: &[u8]) -> Self {
        words::all(bytes.iter().map(|&byte| words::op(Op::Reply, byte)))
    }

    /// Waits for the next byte and looks it up in `rows`.
    pub fn next(rows: impl IntoIterator<Item = Row>) -> Self {
        Self(Step::Match(Wait::Byte, rows.into_iter().collect()))
    }
}
