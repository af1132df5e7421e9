//! The decoder's memory: saved settings, a line being received, and constant texts.

use super::{Command, Op};
use crate::kit::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Access {
    Idle,
    /// The word is being read, whatever the op: a write must know whether it changes anything.
    Address,
    Read,
    Write,
}

/// The settings store's way into the first two pages.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct NotepadPort {
    pub address: Word<7>,
    pub data: Word<8>,
    /// Only while the decoder is stalled.
    pub write: Bit,
}

/// Eight pages of 64 bytes, of which 0 and 1 are saved, 2 and 3 are not, and 4 to 7 are constant.
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct Notepad {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, Command>,
    /// What a write writes.
    pub current: Signal<In, Word<8>>,
    /// While this is low, `port` has the RAM, and `stored` answers it in the next cycle.
    pub busy: Signal<Out, Bit>,
    pub fetched: Signal<Out, Word<8>>,
    pub fetched_valid: Signal<Out, Bit>,
    pub line_end: Signal<Out, Bit>,
    /// Borrows the screen's read port for a DDRAM address. `peeked` answers in the next cycle.
    pub peek: Signal<Out, Bit>,
    pub peek_address: Signal<Out, Word<7>>,
    pub peeked: Signal<In, Word<8>>,
    pub port: Signal<In, NotepadPort>,
    pub stored: Signal<Out, Word<8>>,
    /// A strobe when a byte of the saved pages gets a new value.
    pub changed: Signal<Out, Bit>,
    pages: Ram<Word<8>, 9>,
    access: DFF<Access>,
    constant: DFF<Word<1>>,
    page: DFF<Word<2>>,
    offset: DFF<Word<6>>,
    at_line_end: DFF<Bit>,
    reading: DFF<Bit>,
    writing: DFF<Bit>,
    differed: DFF<Bit>,
    op: Signal<Local, Op>,
    operand: Signal<Local, Word<8>>,
    address: Signal<Local, Word<9>>,
    port_address: Signal<Local, Word<7>>,
    captures: Constant<Bit>,
}

impl Notepad {
    /// Bytes in a page.
    pub const PAGE: u8 = 64;
    /// Bytes in the four constant pages.
    pub const CONSTANTS: usize = 256;

    /// `captures` says whether the table has [`Op::Capture`].
    pub fn new(constants: &[u8], captures: bool) -> Self {
        let bytes = [0; Self::CONSTANTS].iter().chain(constants);
        assemble!(Self {
            pages: Ram::new(bytes.map(|&byte| u32::from(byte).into())),
            captures: Constant::new(captures);
            clock, reset, command, current, busy, fetched, fetched_valid, line_end, peek,
            peek_address, peeked, port, stored, changed, access, constant, page, offset,
            at_line_end, reading, writing, differed, op, operand, address, port_address
        })
    }
}

impl Logic for Notepad {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, access, constant, page, offset, at_line_end);
        dff_setup!(self, clock, reading, writing, differed);
        self.op.next = self.command.val().op;
        self.operand.next = self.command.val().operand;
        self.port_address.next = self.port.val().address;
        self.at_line_end.d.next = self.offset.q.val() == 39;
        self.differed.d.next = false;
        match self.access.q.val() {
            Access::Idle => {}
            Access::Address => {
                self.access.d.next = Access::Write;
                if self.reading.q.val() {
                    self.access.d.next = Access::Read;
                }
            }
            Access::Read => {
                self.access.d.next = Access::Idle;
                if self.captures.val() && self.writing.q.val() {
                    self.access.d.next = Access::Write;
                }
            }
            Access::Write => {
                self.access.d.next = Access::Idle;
                self.differed.d.next = !self.page.q.val().get_bit(1)
                    && (self.pages.read_data.val() != self.current.val());
            }
        }
        if self.command.val().fire {
            self.writing.d.next = (self.op.val() == Op::Remember)
                || (self.op.val() == Op::Store)
                || (self.op.val() == Op::Append)
                || (self.op.val() == Op::Capture);
            self.reading.d.next = (self.op.val() != Op::Remember)
                && (self.op.val() != Op::Store)
                && (self.op.val() != Op::Append);
            if (self.op.val() == Op::Recall)
                || (self.op.val() == Op::Open)
                || (self.op.val() == Op::Remember)
            {
                self.offset.d.next = self.operand.val().get_bits::<6>(0);
            }
            if (self.op.val() == Op::PutAndRead)
                || (self.op.val() == Op::ReadNext)
                || (self.op.val() == Op::Append)
                || (self.op.val() == Op::Capture)
            {
                self.offset.d.next = self.offset.q.val() + 1;
            }
            if self.op.val() == Op::PutAndRead {
                self.access.d.next = Access::Address;
            }
            if (self.op.val() == Op::Recall)
                || (self.op.val() == Op::Open)
                || (self.op.val() == Op::Remember)
                || (self.op.val() == Op::Store)
                || (self.op.val() == Op::ReadNext)
                || (self.op.val() == Op::Append)
                || (self.op.val() == Op::Capture)
            {
                self.access.d.next = Access::Address;
                self.page.d.next = self.operand.val().get_bits::<2>(6);
                self.constant.d.next = (self.op.val() == Op::Open).into();
            }
        }
        if self.reset.val() {
            self.access.d.next = Access::Idle;
            self.differed.d.next = false;
        }

        self.busy.next = self.access.q.val() != Access::Idle;
        self.address.next = bits_as::<9, 6>(self.offset.q.val())
            | (bits_as::<9, 2>(self.page.q.val()) << 6)
            | (bits_as::<9, 1>(self.constant.q.val()) << 8);
        self.peek_address.next = self.address.val().get_bits::<7>(0);
        self.pages.write_data.next = self.current.val();
        if !self.busy.val() {
            self.address.next = bits_as::<9, 7>(self.port_address.val());
            self.pages.write_data.next = self.port.val().data;
        }
        self.pages.read_clock.next = self.clock.val();
        self.pages.read_address.next = self.address.val();
        self.pages.write_clock.next = self.clock.val();
        self.pages.write_address.next = self.address.val() & 255;
        self.pages.write_enable.next =
            (self.access.q.val() == Access::Write) || self.port.val().write;
        self.stored.next = self.pages.read_data.val();
        self.fetched.next = self.pages.read_data.val();
        self.peek.next = false;
        if self.captures.val() && self.writing.q.val() && self.reading.q.val() {
            self.fetched.next = self.peeked.val();
            self.peek.next = self.access.q.val() == Access::Address;
        }
        self.fetched_valid.next = self.access.q.val() == Access::Read;
        self.line_end.next = self.at_line_end.q.val();
        self.changed.next = self.differed.q.val();
    }
}
