//! One word of the decoder's table.

use super::Target;
use crate::kit::*;

macro_rules! conditions {
    ($($(#[$doc:meta])* $condition:ident,)*) => {
        pastey::paste! {
            /// What a rule can ask about, beside the current byte.
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub(crate) enum Condition {
                $($(#[$doc])* $condition,)*
            }

            /// Whether each [`Condition`] holds, in their order.
            #[apply(record!)]
            pub(crate) struct Conditions {
                $(pub [<$condition:snake>]: Bit,)*
            }
        }
    };
}

conditions! {
    /// The cursor is in a row's first column.
    RowStart,
    /// The cursor is in a row's last column.
    RowEnd,
    /// The cursor is in the top margin's row.
    TopRow,
    /// The cursor is in the bottom margin's row.
    BottomRow,
    /// A character was printed in the last column, and the cursor has not moved since.
    WrapPending,
    /// The last address set was a CGRAM address.
    InGlyphs,
    /// The CGRAM address is that of a glyph's first row.
    GlyphStart,
    /// The notepad's offset is that of a line's last cell.
    LineEnd,
    /// It is that of a glyph's last row.
    GlyphEnd,
    /// It is the last of its page.
    PageEnd,
    /// The noise guard is up.
    Noisy,
    /// The start-up time has ended.
    Started,
    /// No byte has come since reset, or the last wait ended with the start-up time instead.
    NoByte,
    /// The last byte came over the stream, or over a bus that is live beside the UART.
BesideUart,
    /// Another byte is waiting already.
    Backlog,
    /// The table's own flag. After reset it says that a factory reset was asked for.
    Flag,
}

/// What a rule asks of the current byte or the conditions.
#[apply(choice!)]
pub(crate) enum Test {
    Always,
    /// The current byte has one of the bits of the rule's byte.
    HasBits,
    // For these four the rule has the key's complement: adding that carries just above the key.
    Above,
    UpTo,
    Is,
    IsNot,
    // For these two it has the number of a condition.
    When,
    Unless,
}

/// What comes between a rule and its next state.
#[apply(choice!)]
pub(crate) enum Wait {
    /// Nothing: the next state sees the same byte.
    None,
    /// The next byte. A framing error goes to [`Rule::ABANDON`] instead.
    Byte,
    /// The next byte or the end of the start-up time. Framing errors are passed over.
    Splash,
    /// Nothing, and the next rule is the one after the last [`Op::Call`](super::Op::Call).
    Return,
}

/// If its test holds, a rule fires its op and leads to `next`. If not, the rule after it is tried.
///
/// It is 32 bits wide, so every 256 rules take two block RAMs. For that, a rule with a test has no
/// operand of its own: its op gets the current byte.
#[apply(record!)]
pub(crate) struct Rule {
    pub test: Test,
    /// The test's key, or else the operand.
    pub value: Word<8>,
    /// The current byte is added to the operand.
    pub relative: Bit,
    pub target: Target,
    pub verb: Word<4>,
    pub pause: Wait,
    pub next: Word<11>,
}

impl Rule {
    /// The state that finds the way back to the command table. State 0, of one rule, is entered
    /// after reset.
    pub const ABANDON: u32 = 1;
}
