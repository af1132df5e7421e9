//! The vocabulary of the built-in dialects, beyond the public [`Action`]s.

pub(crate) use super::action::Value;
use super::{
    Action, Bytes, Row,
    action::{Choices, Step},
};
pub(crate) use crate::decoder::{Condition, Op};
use crate::{
    Baud,
    controls::Controls,
    decoder::{Notepad, Wait},
    display::{Geometry, Motion},
};

/// Ends every text in the notepad. No line that a host sends can contain it.
pub(crate) const END: u8 = b'\r';
/// The first line of every factory splash.
pub(crate) const PRODUCT: &str = "lcd-backpack";
/// The DDRAM address of the second line.
pub(crate) const LINE_2: u8 = 0x40;

pub(crate) const CONTINUE: Action = Action(Step::Continue);
pub(crate) const BREAK: Action = Action(Step::Break);
pub(crate) const DONE: Action = Action(Step::Done);
pub(crate) const AGAIN: Action = Action(Step::Again);

/// The address of a byte in the notepad.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell(u8);

impl Cell {
    /// The first cells of the two lines of a saved splash.
    pub const SPLASH: [Self; 2] = [Self(0), Self(Notepad::PAGE)];
    /// The first cell of a line being received.
    pub const LINE: Self = Self(2 * Notepad::PAGE);
    /// The straps, as they were at reset.
    pub const STRAPS: Self = Self::scratch(63);

    /// One of the 16 saved settings. docs/settings-format.md lists them.
    pub const fn saved(number: u8) -> Self {
        assert!(number < 16);
        Self(48 + number)
    }

    /// A cell that is not saved, and holds anything after reset.
    pub const fn scratch(number: u8) -> Self {
        Self(3 * Notepad::PAGE + number)
    }

    /// The cell that is `offset` further round this one's page.
    pub const fn plus(self, offset: i8) -> Self {
        let within = Notepad::PAGE - 1;
        Self((self.0 & !within) | (self.0.wrapping_add_signed(offset) & within))
    }

    /// Makes this cell the current byte, and the place from which a line is read or written on.
    pub fn recall(self) -> Action {
        op(Op::Recall, self)
    }

    pub fn remember(self) -> Action {
        op(Op::Remember, self)
    }

    /// Sets the cell and the current byte.
    pub fn set(self, value: impl Into<Value>) -> Action {
        let load = Some(value.into()).filter(|&value| value != Value::BYTE);
        all([all(load.map(|value| op(Op::Load, value))), self.remember()])
    }

    /// Recalls the cell, and does `factory` if it is 0 or `otherwise` if not.
    pub fn unset(self, factory: Action, otherwise: Action) -> Action {
        let cases = [case(0, [factory]), case(.., [otherwise])];
        all([self.recall(), which(cases)])
    }
}

impl From<Cell> for Value {
    fn from(cell: Cell) -> Self {
        Self::Fixed(cell.0)
    }
}

/// A backlight with levels from 0 to this. They are scaled up to keep the PWM near one frequency.
#[derive(Clone, Copy)]
pub(crate) struct Levels(pub u8);

impl Levels {
    pub const ON_OFF: Self = Self(1);

    fn scaled(self, level: u8) -> u8 {
        level * (Controls::BACKLIGHT_STEPS / self.0)
    }

    pub fn install(self) -> Action {
        match self.scaled(self.0) {
            Controls::BACKLIGHT_STEPS => nothing(),
            steps => op(Op::BacklightSteps, steps),
        }
    }

    pub fn set(self, level: u8) -> Action {
        op(Op::Backlight, self.scaled(level))
    }

    /// Sets the level from the current byte, where `off` is level 0.
    pub fn counting_from(self, off: u8) -> Action {
        if self.scaled(1) == 1 {
            return op(Op::Backlight, Value::counting(off, 0));
        }
        let levels = Choices::Bytes((0..=self.0).map(|level| self.scaled(level)).collect());
        all([choose(off, levels), op(Op::Backlight, Value::BYTE)])
    }
}

pub(crate) fn op(op: Op, operand: impl Into<Value>) -> Action {
    Action(Step::Op(op, operand.into()))
}

pub(crate) fn all(actions: impl IntoIterator<Item = Action>) -> Action {
    Action(Step::All(actions.into_iter().collect()))
}

pub(crate) fn nothing() -> Action {
    all([])
}

pub(crate) fn either(condition: Condition, then: Action, otherwise: Action) -> Action {
    Action(Step::If(condition, then.into(), otherwise.into()))
}

pub(crate) fn when(condition: Condition, then: impl IntoIterator<Item = Action>) -> Action {
    either(condition, all(then), nothing())
}

/// Changes a saved setting, unless the noise guard is up.
pub(crate) fn guarded(actions: impl IntoIterator<Item = Action>) -> Action {
    either(Condition::Noisy, nothing(), all(actions))
}

pub(crate) fn repeat(actions: impl IntoIterator<Item = Action>) -> Action {
    Action(Step::Repeat(actions.into_iter().collect()))
}

/// A row that the manual does not list.
pub(crate) fn case(bytes: impl Into<Bytes>, actions: impl IntoIterator<Item = Action>) -> Row {
    Row::new(bytes, "", actions)
}

/// Looks the current byte up in `rows`.
pub(crate) fn which(rows: impl IntoIterator<Item = Row>) -> Action {
    Action(Step::Match(Wait::None, rows.into_iter().collect()))
}

/// Takes one more byte, and does `actions` if it is one of `bytes`.
pub(crate) fn argument(
    bytes: impl Into<Bytes>,
    meaning: &'static str,
    actions: impl IntoIterator<Item = Action>,
) -> Action {
    Action::next([Row::new(bytes, meaning, actions)])
}

/// Takes one more byte, whatever it is.
pub(crate) fn take() -> Action {
    Action::next([])
}

/// Ignores every byte from here on.
pub(crate) fn halt() -> Action {
    repeat([take()])
}

fn choose(first: u8, choices: Choices) -> Action {
    Action(Step::Choose { first, choices })
}

pub(crate) fn go(motion: Motion) -> Action {
    op(Op::Move, motion as u8)
}

/// Moves to `row`, counted from 0, where the current byte `first` is its first column.
pub(crate) fn place(row: u8, first: u8) -> Action {
    op(Op::Place, Value::counting(first, row << 6))
}

pub(crate) fn geometry(geometry: Geometry) -> Action {
    op(Op::Geometry, geometry.0)
}

/// Switches the display on, with this cursor.
pub(crate) fn cursor(style: Cursor) -> Action {
    op(Op::Display, style as u8)
}

/// The flags of [`Op::Display`], with the display on.
#[derive(Clone, Copy)]
pub(crate) enum Cursor {
    Hidden = 0b100,
    Blinking = 0b101,
    Underline = 0b110,
}

pub(crate) fn shift_left() -> Action {
    op(Op::Shift, 0)
}

pub(crate) fn shift_right() -> Action {
    op(Op::Shift, 1)
}

pub(crate) fn rate(baud: Baud) -> Action {
    Action(Step::Rate(vec![baud], 0.into()))
}

/// Sets the rate from the current byte, where `first` is the first of `rates`.
pub(crate) fn rate_from(first: u8, rates: &[Baud]) -> Action {
    Action(Step::Rate(rates.into(), Value::counting(first, 0)))
}

/// Puts the notepad's bytes from the current one up to [`END`].
pub(crate) fn put_rest() -> Action {
    let put = op(Op::PutAndRead, Value::BYTE);
    repeat([which([case(END, [BREAK]), case(.., [put])])])
}

/// Makes the first byte of `text` the current one.
pub(crate) fn open_text(text: &str) -> Action {
    Action(Step::OpenText(text.into()))
}

pub(crate) fn text(text: &str) -> Action {
    all([open_text(text), put_rest()])
}

/// Puts the text that the current byte chooses, where `first` is the first of `texts`.
pub(crate) fn text_from(first: u8, texts: impl IntoIterator<Item = String>) -> Action {
    let texts = Choices::Texts(texts.into_iter().collect());
    all([choose(first, texts), op(Op::Open, Value::BYTE), put_rest()])
}

/// Takes eight rows for the glyph that the current byte chooses, where `first` is glyph 0.
pub(crate) fn define_glyph(first: u8) -> Action {
    let starts = Choices::Bytes((0..8).map(|glyph| glyph * 8).collect());
    all([
        choose(first, starts),
        op(Op::GlyphAddress, Value::BYTE),
        eight_rows(op(Op::GlyphRow, Value::BYTE)),
    ])
}

/// Takes eight rows and ignores them.
pub(crate) fn skip_glyph() -> Action {
    all([op(Op::GlyphAddress, 0), eight_rows(op(Op::GlyphStep, 0))])
}

fn eight_rows(each: Action) -> Action {
    repeat([take(), each, when(Condition::GlyphStart, [BREAK])])
}

/// Does `actions` as many times as the current byte says, which is at least 1.
pub(crate) fn count_down(actions: impl IntoIterator<Item = Action>) -> Action {
    let less = op(Op::Load, Value::counting(1, 0));
    repeat([all(actions), which([case(1, [BREAK]), case(.., [less])])])
}

pub(crate) fn show_i2c_address() -> Action {
    let digit = |upper: u8| {
        let put = |first, digit| op(Op::Put, Value::counting(first, digit));
        let cases = [case(0..=9, [put(0, b'0')]), case(.., [put(10, b'A')])];
        all([op(Op::AddressDigit, upper), which(cases)])
    };
    all([text("I2C address 0x"), digit(1), digit(0)])
}

/// Waits for a byte, or for the time that [`Op::Timer`] has set.
pub(crate) fn await_first_byte() -> Action {
    Action(Step::Match(Wait::Splash, Vec::new()))
}

/// Leaves the screen as it is until the first byte or the timer, and then clears it.
pub(crate) fn splash() -> Action {
    all([await_first_byte(), end_splash()])
}

/// Clears the splash, and obeys the current byte if one has come.
pub(crate) fn end_splash() -> Action {
    all([Action::clear(), either(Condition::NoByte, DONE, AGAIN)])
}
