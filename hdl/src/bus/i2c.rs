//! The I2C target: a 7-bit address, and no clock stretching.

use super::i2c_lines::I2cLines;
use crate::{Hertz, kit::*};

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

/// Passes on the bytes written to it, and answers reads if it has registers.
///
/// With registers, a write's first byte selects one. Only what is written to register 0 is passed
/// on, and a read counts up from the register last selected.
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct I2c {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub scl: Signal<In, Bit>,
    pub sda: Signal<In, Bit>,
    pub sda_low: Signal<Out, Bit>,
    pub address: Signal<In, Word<7>>,
    pub has_registers: Signal<In, Bit>,
    /// The register that is read next: 0 to 3, or 4 and up for any other.
    pub selected: Signal<Out, Word<3>>,
    /// Its value, which may lag by a few cycles.
    pub contents: Signal<In, Word<8>>,
    /// Holds from `valid` until SCL next rises.
    pub data: Signal<Out, Word<8>>,
    pub valid: Signal<Out, Bit>,
    /// Without it, a byte is answered with a NACK and `refused` instead of `valid`.
    pub room: Signal<In, Bit>,
    pub refused: Signal<Out, Bit>,
    lines: I2cLines,
    role: DFF<Role>,
    /// Clocks of this byte so far. At 8, the acknowledge is next.
    count: DFF<Word<4>>,
    shifter: DFF<Word<8>>,
    ours: DFF<Bit>,
    pointer: DFF<Word<3>>,
    index: DFF<Word<3>>,
    low: DFF<Bit>,
    offered: DFF<Bit>,
}

impl I2c {
    pub fn new(clock: Hertz) -> Self {
        assemble!(Self {
            lines: I2cLines::new(clock);
            clock, reset, scl, sda, sda_low, address, has_registers, selected, contents, data,
            valid, room, refused, role, count, shifter, ours, pointer, index, low, offered
        })
    }
}

impl Logic for I2c {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, role, count, shifter, ours, pointer, index, low, offered
        );
        clock!(self, clock, lines);
        self.lines.reset.next = self.reset.val();
        self.lines.scl.next = self.scl.val();
        self.lines.sda.next = self.sda.val();
        self.ours.d.next = (self.shifter.q.val().get_bits::<7>(1) == self.address.val())
            && (self.has_registers.val() || !self.shifter.q.val().get_bit(0));
        self.offered.d.next = false;

        if self.lines.sample.val() {
            if self.count.q.val().get_bit(3) {
                self.count.d.next = 0.into();
                if self.has_registers.val() {
                    self.shifter.d.next = self.contents.val();
                }
                if !self.index.q.val().get_bit(2) {
                    self.index.d.next = self.index.q.val() + 1;
                }
                if self.lines.level.val() && (self.role.q.val() == Role::Read) {
                    self.role.d.next = Role::Bystander;
                }
            } else {
                self.count.d.next = self.count.q.val() + 1;
                self.shifter.d.next =
                    (self.shifter.q.val() << 1) | bits_as::<8, 1>(self.lines.level.val().into());
            }
        }
        if self.role.q.val() == Role::Address {
            self.index.d.next = self.pointer.q.val();
        }
        if self.lines.drive.val() {
            self.low.d.next = false;
            if self.count.q.val().get_bit(3) {
                match self.role.q.val() {
                    Role::Address => {
                        self.low.d.next = self.ours.q.val();
                        if !self.ours.q.val() {
                            self.role.d.next = Role::Bystander;
                        } else if !self.has_registers.val() {
                            self.role.d.next = Role::Write;
                        } else if self.shifter.q.val().get_bit(0) {
                            self.role.d.next = Role::Read;
                        } else {
                            self.role.d.next = Role::Pointer;
                        }
                    }
                    Role::Pointer => {
                        self.low.d.next = true;
                        self.pointer.d.next = self.shifter.q.val().get_bits::<3>(0) & 3;
                        if self.shifter.q.val().get_bits::<6>(2).any() {
                            self.pointer.d.next = self.shifter.q.val().get_bits::<3>(0) | 4;
                        }
                        self.role.d.next = Role::Write;
                    }
                    Role::Write => {
                        self.low.d.next = self.room.val() || self.pointer.q.val().any();
                        self.offered.d.next = !self.pointer.q.val().any();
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
            self.pointer.d.next = 0.into();
            self.low.d.next = false;
            self.offered.d.next = false;
        }
        self.sda_low.next = self.low.q.val();
        self.selected.next = self.index.q.val();
        self.data.next = self.shifter.q.val();
        self.valid.next = self.offered.q.val() && self.low.q.val();
        self.refused.next = self.offered.q.val() && !self.low.q.val();
    }
}
