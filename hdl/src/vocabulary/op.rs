//! The ops: all that a dialect can make the subsystems do.
//!
//! An op has a target and a verb. Each target gets a command: the operand, and a strobe for each
//! of its ops. A strobe lasts one cycle. A block that needs longer raises its `busy` from the next
//! cycle on, and the operand holds through that cycle and for as long as any block is busy.

use crate::kit::*;

/// A target's command, as the decoder packs it: the operand, `fired`, and a bit for each verb.
pub(crate) trait Command: Packed + From<Word<25>> {
    const TARGET: Target;

    /// What this target sees while `op`, which may be another's, fires.
    fn of(op: Option<Op>, operand: u8) -> Self {
        let own = op.filter(|op| op.target() == Self::TARGET);
        let strobes = own.map_or(0, |op| 1 | 2 << op.verb());
        Self::unpack(strobes << u8::BITS | u64::from(operand))
    }
}

macro_rules! ops {
    ($($(#[$doc:meta])* $target:ident { $($(#[$op_doc:meta])* $op:ident,)* })*) => {
        pastey::paste! {
            /// Whom an op is for.
            #[apply(choice!)]
            pub(crate) enum Target {
                $($(#[$doc])* $target,)*
            }

            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub(crate) enum Op {
                $($($(#[$op_doc])* $op,)*)*
            }

            impl Op {
                pub const ALL: &[Self] = &[$($(Self::$op,)*)*];

                pub fn target(self) -> Target {
                    match self {
                        $($(Self::$op)|* => Target::$target,)*
                    }
                }
            }

            $(
                $(#[$doc])*
                #[apply(record!)]
                pub(crate) struct [<$target Command>] {
                    pub operand: Word<8>,
                    /// Any of the strobes.
                    pub fired: Bit,
                    $(pub [<$op:snake>]: Bit,)*
                }

                impl Command for [<$target Command>] {
                    const TARGET: Target = Target::$target;
                }

                const _: () = assert!([<$target Command>]::BITS <= 25, "more than 16 verbs");
            )*
        }
    };
}

ops! {
    /// The rule machine itself.
    Machine {
        Nothing,
        /// The operand becomes the current byte.
        Load,
        /// A [`Reading`](super::Reading) becomes the current byte.
        Sense,
        /// The start-up time ends after this many beats. With 0 it never does.
        Timer,
        /// Sets or clears the table's own flag.
        Flag,
        /// Notes the rule after this one as the place to return to. There is room for one.
        Call,
    }

    /// A second register beside the current byte, for arguments that are numbers.
    Number {
        /// The operand becomes the number.
        Keep,
        /// Appends a decimal digit. The number stops at 255.
        Digit,
        /// Appends the operand's upper nibble, and loses its own.
        Nibble,
        /// Keeps only the bits that the operand has.
        Mask,
        /// Adds the operand. The number stops at 255.
        Add,
        /// Becomes the operand less the number, or 0.
        SubtractFrom,
        /// Becomes the operand, if that is larger.
        AtLeast,
        /// Multiplies by (operand + 1) / 256.
        Scale,
    }

    /// The decoder's memory. It keeps the page and the offset of its last access.
    Notepad {
        /// This [`Cell`](super::Cell) becomes the current byte.
        Recall,
        /// The same, among the first 256 constants.
        Open,
        /// Writes the current byte to this cell.
        Remember,
        /// Moves to this offset.
        Seek,
        /// The byte at the offset of this page becomes the current byte.
        Read,
        /// The same at the next offset.
        ReadNext,
        /// Writes the current byte at the offset of this page.
        Store,
        /// The same at the next offset.
        Append,
        /// [`Op::Put`], while the next byte of the page becomes the current byte.
        PutAndRead,
        /// Copies the next offset of the screen's line 0 or 1 to this even or odd page.
        Capture,
        /// The character or glyph row at the screen's address counter becomes the current byte.
        Peek,
    }

    /// The cursor, and the text that is written at it.
    Cursor {
        /// Writes a character, and moves on as the entry mode says.
        Put,
        /// Writes a character and moves right. At a row's end it stays, with a wrap pending.
        Print,
        /// Writes a character, and stays there.
        Overwrite,
        /// Moves by a [`Motion`](super::Motion).
        Step,
        /// Moves to a DDRAM [`Address`](super::Address).
        Goto,
        /// Moves to a [`Position`](super::Position), if that is on the glass.
        Place,
        /// Moves to this column, or to the last.
        ToColumn,
        /// Moves to this row, or to the last.
        ToRow,
        /// Moves to the first cell, and undoes the shift.
        Home,
        /// Fills the screen with this character, acts as [`Op::Home`] and sets increment.
        Clear,
        /// Turns to the other controller of a tall glass. In a program that has this op, each has
        /// a cursor and modes of its own, and is cleared by itself.
        Switch,
    }

    /// The rest of the screen: glyphs, modes, shape and edits.
    Screen {
        /// Sets the CGRAM address.
        GlyphAddress,
        /// Writes a row at the CGRAM address, and moves on as the entry mode says.
        GlyphRow,
        /// Moves the CGRAM address by one, in a [`Heading`](super::Heading).
        GlyphStep,
        /// Shifts the display in a [`Heading`](super::Heading).
        Shift,
        /// Sets the [`EntryMode`](super::EntryMode).
        EntryMode,
        /// Makes a [`StyleChange`](super::StyleChange).
        Style,
        /// Sets the number of columns.
        Columns,
        /// Sets the last row, counted from 0.
        LastRow,
        /// Says whether the glass is split.
        Split,
        /// Sets the [`Margins`](super::Margins).
        Margins,
        /// Sets how many cells later edits erase, insert or delete: 1 to 40.
        Count,
        /// Makes an [`Edit`](super::Edit). The cursor stays.
        Edit,
        /// Sets the page of the next [`Symbol`](super::Symbol) that is written.
        FontPage,
        /// Lets the font borrow every glyph, for this many cells at the start of each line.
        Lend,
    }

    /// The host buses.
    Input {
        /// Sets the [`Listening`](super::Listening).
        Listen,
        /// Chooses one of the program's rates.
        Rate,
        /// The next byte may be a code from this one of the program's lists of rates.
        ExpectRate,
        /// Sets the I2C address from bits 7 to 1.
        I2cAddress,
        /// Sets the byte that I2C reads: as register 3, or as the only one.
        Expose,
        /// Sets the most free space that the FIFO owns up to.
        FreeLimit,
    }

    /// Lights, sound, keys and replies.
    Peripherals {
        /// Sets the backlight's level.
        Backlight,
        /// Sets the level at which the backlight is fully on.
        BacklightSteps,
        /// Sets the first or only backlight, in 255ths, in place of that level.
        Red,
        Green,
        Blue,
        /// Sets the fiftieths of the time for which the contrast pin is low.
        Contrast,
        /// Sets the 510ths for which it is high, in place of that.
        FineContrast,
        /// Queues a note of this pitch.
        Note,
        /// Sets the length of later notes.
        NoteLength,
        /// Sets the scale of later notes.
        NoteScale,
        /// Replies with the operand.
        Reply,
        /// Says whether replies to commands from the I2C bus wait there to be read.
        ReplyOnI2c,
        /// Says whether the keypad is scanned at 20 Hz instead of 10.
        FastKeypad,
        /// Sets the [`KeyDelivery`](super::KeyDelivery).
        DeliverKeys,
        /// Replies with the oldest key press that is held, or with 0.
        ReplyKey,
        /// Forgets the key presses that are held.
        ForgetKeys,
    }

    /// The log in the flash.
    Settings {
        /// Reads the saved settings of an [`Area`](super::Area) into the notepad.
        Restore,
        /// Saves factory settings in an area, if it has others.
        Forget,
    }
}

impl Op {
    /// Whether it changes the current byte.
    pub fn loads_byte(self) -> bool {
        match self {
            Self::Load | Self::Sense => true,
            Self::Remember | Self::Seek | Self::Store | Self::Append => false,
            _ => self.target() == Target::Notepad,
        }
    }

    /// About how many cycles a rule with this op takes at most.
    pub fn cycles(self) -> u32 {
        match (self, self.target()) {
            (Self::Clear | Self::Edit, _) => 45,
            (Self::Scale, _) => 11,
            (_, Target::Cursor | Target::Screen | Target::Notepad) => 4,
            _ => 2,
        }
    }

    /// The op's place among those of its target.
    pub fn verb(self) -> u8 {
        let own = Self::ALL.iter().filter(|op| op.target() == self.target());
        own.take_while(|&&op| op != self).count() as u8
    }
}
