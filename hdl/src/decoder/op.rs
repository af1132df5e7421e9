//! The ops: all that a dialect can make the other blocks do.

use crate::kit::*;

/// What to do with the operand of a [`Command`].
///
/// Ops of one block stand together, in eights, so that they share their decoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, LogicState)]
pub(crate) enum Op {
    Nothing,
    /// The operand becomes the decoder's current byte.
    Load,
    /// A hexadecimal digit of the I2C address becomes the current byte: the upper if bit 0 is set.
    AddressDigit,
    /// The start-up time ends after this many beats. With 0 it never does.
    Timer,
    /// Reads the saved settings of this area into the notepad.
    Restore,
    /// Saves factory settings in this area, if it has others.
    Forget,
    /// Replies with the operand.
    Reply,
    /// Queues a note of this pitch.
    Note,

    /// Writes a character at the cursor and moves on as the entry mode says.
    Put,
    /// [`Op::Put`], while the next byte of the notepad becomes the current byte.
    PutAndRead,
    /// Writes a character at the cursor and stays there.
    Overwrite,
    /// Moves the cursor by a [`Motion`](crate::display::Motion).
    Move,
    /// Moves the cursor to a DDRAM address.
    Goto,
    /// Moves the cursor to row (bits 7, 6) and column, if that is on the glass.
    Place,
    /// Moves the cursor to the first cell and undoes the shift.
    Home,
    /// Fills the screen with this character, then acts as [`Op::Home`] and sets increment.
    Clear,

    /// Sets the CGRAM address.
    GlyphAddress,
    /// Writes a row at the CGRAM address and moves on as the entry mode says.
    GlyphRow,
    /// Moves the CGRAM address by one: down if bit 0 is set.
    GlyphStep,
    /// Shifts the display: right if bit 0 is set.
    Shift,
    /// As the HD44780's: increment (bit 1) and shift (bit 0).
    EntryMode,
    /// Of display, underline and blink (bits 2 to 0), sets those that bits 6 to 4 do not keep.
    Display,
    /// Sets the parts of a [`Geometry`](crate::display::Geometry) that it names.
    Geometry,
    /// The same, unless the `size` straps have chosen one.
    DefaultGeometry,

    /// The cell at this address of the notepad becomes the current byte.
    Recall,
    /// The same, among the constants.
    Open,
    /// Writes the current byte at this address.
    Remember,
    /// Writes the current byte at the present offset of this page.
    Store,
    /// Reads the next offset of this page.
    ReadNext,
    /// Writes the current byte at the next offset of this page.
    Append,
    /// Copies a character from line 0 or 1 of the screen to the next offset of that page.
    Capture,
    /// The keypad is scanned at 20 Hz if bit 0 is set.
    KeypadRate,

    /// Sets the backlight's level.
    Backlight,
    /// Sets the level at which the backlight is fully on.
    BacklightSteps,
    /// Sets the contrast level: the fiftieths of the time for which its pin is low.
    Contrast,
    /// Chooses one of the table's rates.
    Rate,
    /// Chooses the host bus: a [`Listening`](crate::controls::Listening).
    Listen,
    /// Sets the I2C address from bits 7 to 1.
    Address,
    /// Sets the length of later notes.
    NoteLength,
    /// Sets the scale of later notes.
    NoteScale,

    /// Replies with register 0, 1 or 2: free space and the keys.
    ReplyRegister,
}

impl From<Op> for Word<6> {
    fn from(op: Op) -> Self {
        Self::from(op as u32)
    }
}

/// What the decoder tells every other block. `op` and `operand` mean nothing without `fire`.
///
/// A block that needs more than the cycle of `fire` raises its `busy` from the next cycle on. `op`
/// and a constant `operand` hold through that cycle, and then for as long as a block is busy.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Command {
    pub operand: Word<8>,
    pub op: Op,
    pub fire: Bit,
}
