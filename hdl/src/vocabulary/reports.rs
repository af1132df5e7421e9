//! What the five subsystems tell each other, beside the decoder's commands.

use super::{Address, RamAddress};
use crate::kit::*;

/// One entry of the input FIFO.
#[apply(record!)]
pub(crate) struct Token {
    pub data: Word<8>,
    /// The byte came over the stream, so a reply goes back that way.
    pub streamed: Bit,
    /// It came over I2C or SPI, in a core that has several buses live.
    pub clocked: Bit,
    /// This is no byte, but marks where the UART saw a framing error or an I2C write began.
    pub broken: Bit,
}

/// From the input, to the decoder and the status outputs.
#[apply(record!)]
pub(crate) struct InputReport {
    /// The oldest entry of the FIFO, while `has_token`.
    pub token: Token,
    pub has_token: Bit,
    /// The FIFO's free entries, up to the limit.
    pub free: Word<8>,
    /// In its 8-bit form.
    pub i2c_address: Word<8>,
    /// The noise guard is up.
    pub noisy: Bit,
    /// A strobe for each byte.
    pub received: Bit,
    /// A strobe for a framing error, or for a byte that found no room.
    pub lost: Bit,
}

/// How far a UART's bit advances in one cycle: 0, 1 or 2 sixteenths.
#[apply(record!)]
pub(crate) struct Pace {
    /// One sixteenth in every cycle, at 16 or fewer cycles per bit.
    pub whole: Word<1>,
    /// One more, whenever the fractions have added up to it.
    pub carry: Word<1>,
}

/// From the input, to whatever replies on the host's bus.
#[apply(record!)]
pub(crate) struct HostLink {
    pub on_uart: Bit,
    pub pace: Pace,
    pub two_stop_bits: Bit,
    pub on_i2c: Bit,
    /// A strobe: an I2C read has taken the byte that was on offer.
    pub read: Bit,
}

/// From the decoder, to all.
#[apply(record!)]
pub(crate) struct DecoderReport {
    /// A strobe: the oldest token has been taken.
    pub took_token: Bit,
    /// It is between two bytes, and so between two replies.
    pub waiting: Bit,
    /// The last byte came over the stream.
    pub streamed: Bit,
    /// See [`Token::clocked`].
    pub clocked: Bit,
    /// The table has got as far as waiting for a byte, so the settings are in force.
    pub ready: Bit,
}

/// The decoder's way into the shadow screen. The byte follows one cycle after `wanted`.
#[apply(record!)]
pub(crate) struct Peek {
    pub address: RamAddress,
    pub wanted: Bit,
}

/// From the display, to the decoder. The flags are the conditions of the same names.
#[apply(record!)]
pub(crate) struct DisplayReport {
    pub busy: Bit,
    pub columns: Word<6>,
    pub last_row: Word<2>,
    pub column: Word<6>,
    pub row: Word<2>,
    pub cursor: Address,
    /// The cursor's address, or the CGRAM address if that was set last.
    pub counter: RamAddress,
    pub row_start: Bit,
    pub row_end: Bit,
    pub top_row: Bit,
    pub bottom_row: Bit,
    pub wrap_pending: Bit,
    pub in_glyphs: Bit,
    pub glyph_start: Bit,
}

/// From the peripherals, to the decoder and the I2C target.
#[apply(record!)]
pub(crate) struct PeripheralsReport {
    pub busy: Bit,
    /// Bit 3 x row + column is set while that key is pressed.
    pub keys: Word<12>,
    /// What an I2C read gives next, if `has_reply`.
    pub reply: Word<8>,
    pub has_reply: Bit,
}

/// The settings log's way into the notepad's saved pages.
#[apply(record!)]
pub(crate) struct SavedAccess {
    /// A byte of a record's payload.
    pub index: Word<9>,
    pub data: Word<8>,
    /// Only while the decoder is stalled.
    pub write: Bit,
}

/// From the notepad, to the settings log.
#[apply(record!)]
pub(crate) struct SavedReport {
    /// While this is low the log has the RAM, and `data` answers it in the next cycle.
    pub in_use: Bit,
    pub data: Word<8>,
    /// A strobe when a saved byte gets a new value.
    pub changed: Bit,
}

/// From the settings log, to the decoder and the supervisor.
#[apply(record!)]
pub(crate) struct SettingsReport {
    /// From an op until its work is done. A save in the background is not.
    pub busy: Bit,
    /// No frame is under way, nor half of a save.
    pub idle: Bit,
    /// The flash is missing or too small, or the last save failed.
    pub fault: Bit,
}
