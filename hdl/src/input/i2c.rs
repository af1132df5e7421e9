//! The I2C target: a 7-bit address, and no clock stretching.

use super::i2c_lines::I2cLines;
use crate::{kit::*, vocabulary::Hertz};

/// What the next byte on the bus is to us.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Role {
    /// Nothing, until the next START.
    Bystander,
    Address,
    /// The first byte of a write, which selects a register.
    Pointer,
    Write,
    Read,
}

/// One of the four registers, or none.
#[apply(record!)]
pub(crate) struct Register {
    pub number: Word<2>,
    pub missing: Bit,
}

/// Passes on the bytes written to it, and answers reads if it is readable.
///
/// With registers, a write's first byte selects one. Only what is written to register 0 is passed
/// on, and a read counts up from the register last selected.
#[apply(block!)]
pub(crate) struct I2c {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub scl: Signal<In, Bit>,
    pub sda: Signal<In, Bit>,
    pub sda_low: Signal<Out, Bit>,
    pub address: Signal<In, Word<7>>,
    pub has_registers: Signal<In, Bit>,
    pub readable: Signal<In, Bit>,
    /// The register that is read next.
    pub selected: Signal<Out, Register>,
    /// The next byte of a read, which may lag `selected` by a few cycles.
    pub contents: Signal<In, Word<8>>,
    /// A strobe: `contents` is taken, and will be sent.
    pub taken: Signal<Out, Bit>,
    /// Holds from `valid` until SCL next rises.
    pub data: Signal<Out, Word<8>>,
    pub valid: Signal<Out, Bit>,
    /// Without it, a byte is answered with a NACK and `refused` instead of `valid`.
    pub room: Signal<In, Bit>,
    pub refused: Signal<Out, Bit>,
    /// A strobe: a write to us has begun.
    pub opened: Signal<Out, Bit>,
    lines: I2cLines,
    role: DFF<Role>,
    /// Clocks of this byte so far. At 8, the acknowledge is next.
    count: DFF<Word<4>>,
    shifter: DFF<Word<8>>,
    ours: DFF<Bit>,
    pointer: DFF<Register>,
    /// The [`Register`] to read next. Counting on from the last one makes it missing.
    index: DFF<Word<3>>,
    low: DFF<Bit>,
    offered: DFF<Bit>,
    opening: DFF<Bit>,
    at_acknowledge: Signal<Local, Bit>,
    asks_to_read: Signal<Local, Bit>,
    writes_to_fifo: Signal<Local, Bit>,
}

impl I2c {
    pub fn new(clock: Hertz) -> Self {
        Self {
            lines: I2cLines::new(clock),
            ..Self::blank()
        }
    }
}

impl Logic for I2c {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, role, count, shifter, ours, pointer, index, low, offered, opening
        );
        clock!(self, clock, lines);
        self.lines.reset.next = self.reset.val();
        self.lines.scl.next = self.scl.val();
        self.lines.sda.next = self.sda.val();
        self.at_acknowledge.next = self.count.q.val() >= 8;
        self.asks_to_read.next = self.shifter.q.val().get_bit(0);
        self.writes_to_fifo.next =
            (self.pointer.q.val().number == 0) && !self.pointer.q.val().missing;
        self.selected.next = self.index.q.val().into();
        self.ours.d.next = (self.shifter.q.val().get_bits::<7>(1) == self.address.val())
            && (self.readable.val() || !self.asks_to_read.val());
        self.offered.d.next = false;
        self.opening.d.next = false;
        self.taken.next = false;

        if self.lines.sample.val() {
            if self.at_acknowledge.val() {
                self.count.d.next = 0.into();
                if self.readable.val() {
                    self.shifter.d.next = self.contents.val();
                }
                if !self.selected.val().missing {
                    self.index.d.next = self.index.q.val() + 1;
                }
                if self.role.q.val() == Role::Read {
                    self.taken.next = !self.lines.level.val();
                    if self.lines.level.val() {
                        self.role.d.next = Role::Bystander;
                    }
                }
            } else {
                self.count.d.next = self.count.q.val() + 1;
                self.shifter.d.next =
                    (self.shifter.q.val() << 1) | bits_as::<8, 1>(self.lines.level.val().into());
            }
        }
        if self.role.q.val() == Role::Address {
            self.index.d.next = self.pointer.q.val().into();
        }
        if self.lines.drive.val() {
            self.low.d.next = false;
            if self.at_acknowledge.val() {
                match self.role.q.val() {
                    Role::Address => {
                        self.low.d.next = self.ours.q.val();
                        if !self.ours.q.val() {
                            self.role.d.next = Role::Bystander;
                        } else if self.readable.val() && self.asks_to_read.val() {
                            self.role.d.next = Role::Read;
                        } else if self.has_registers.val() {
                            self.role.d.next = Role::Pointer;
                        } else {
                            self.opening.d.next = true;
                            self.role.d.next = Role::Write;
                        }
                    }
                    Role::Pointer => {
                        self.low.d.next = true;
                        if self.has_registers.val() {
                            self.pointer.d.next.number = self.shifter.q.val().get_bits::<2>(0);
                            self.pointer.d.next.missing = self.shifter.q.val() >= 4;
                        }
                        self.role.d.next = Role::Write;
                    }
                    Role::Write => {
                        self.low.d.next = self.room.val() || !self.writes_to_fifo.val();
                        self.offered.d.next = self.writes_to_fifo.val();
                    }
                    _ => {}
                }
            } else if self.role.q.val() == Role::Read {
                self.low.d.next = !self.shifter.q.val().get_bit(7);
            }
        }
        if self.lines.boundary.val() {
            self.count.d.next = 0.into();
            self.low.d.next = false;
            self.role.d.next = Role::Address;
            if self.lines.level.val() {
                self.role.d.next = Role::Bystander;
            }
        }
        if self.reset.val() {
            self.role.d.next = Role::Bystander;
            self.pointer.d.next.number = 0.into();
            self.pointer.d.next.missing = false;
            self.low.d.next = false;
            self.offered.d.next = false;
        }
        self.sda_low.next = self.low.q.val();
        self.opened.next = self.opening.q.val();
        self.data.next = self.shifter.q.val();
        self.valid.next = self.offered.q.val() && self.low.q.val();
        self.refused.next = self.offered.q.val() && !self.low.q.val();
    }
}
