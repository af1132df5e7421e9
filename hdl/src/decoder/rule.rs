//! One word of the decoder's table.

use super::Op;
use crate::kit::*;

/// What a rule can ask about, beside the current byte. Each is a bit of the decoder's conditions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Condition {
    /// The glass is 16 columns wide.
    Narrow,
    /// The glass is 40 columns wide.
    Wide,
    /// The glass has four rows.
    Tall,
    /// The cursor is in a row's first column.
    RowStart,
    /// The last address set was a CGRAM address.
    InGlyphs,
    /// The CGRAM address is that of a glyph's first row.
    GlyphStart,
    /// The notepad's offset is a line's last: 39.
    LineEnd,
    /// The noise guard is up.
    Noisy,
    /// The start-up time has ended.
    Started,
    /// No byte has come since reset, or the last wait ended with the start-up time instead.
    NoByte,
    /// The current byte is odd.
    Odd,
    /// The last byte came over the stream.
    Streamed,
}

/// What comes between a rule and its next state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, LogicState)]
pub(crate) enum Wait {
    /// Nothing: the next state sees the same byte.
    None,
    /// The next byte. A framing error goes to [`Rule::ABANDON`] instead.
    Byte,
    /// The next byte or the end of the start-up time. Framing errors are passed over.
    Splash,
}

/// If its test holds, a rule fires its op and leads to `next`. If not, the rule after it is tried.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Rule {
    /// The complement of a byte, which suits the carry chain, or a mask of conditions.
    pub key: Word<8>,
    /// Tests that the current byte is above the key's.
    pub above: Bit,
    /// Tests that it is the key's.
    pub equal: Bit,
    /// Tests the conditions.
    pub condition: Bit,
    /// With `equal`, a letter may have either case. With `condition`, the key is for 8 and up.
    pub variant: Bit,
    /// Turns the test round. With no test, this makes a rule that always holds.
    pub negate: Bit,
    /// If the test fails, the command is over: go to [`Rule::ABANDON`].
    pub last: Bit,
    pub op: Op,
    /// The operand, to which the current byte is added if `relative`.
    pub argument: Word<8>,
    pub relative: Bit,
    pub pause: Wait,
    pub next: Word<10>,
}

impl Rule {
    /// The state that finds the way back to the command table. State 0, of one rule, is entered
    /// after reset.
    pub const ABANDON: u32 = 1;
}
