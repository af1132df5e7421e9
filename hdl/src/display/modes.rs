//! The HD44780's other registers: the CGRAM address, the shift, the entry mode and the style.

use super::address::AddressCounter;
use crate::{kit::*, vocabulary::*};

/// An address steps one cycle after its op fires.
#[apply(block!)]
pub(crate) struct Modes {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub cursor_command: Signal<In, CursorCommand>,
    pub command: Signal<In, ScreenCommand>,
    pub glyph_address: Signal<Out, Word<6>>,
    /// The last address set was a CGRAM address.
    pub in_glyphs: Signal<Out, Bit>,
    /// The offset that shows in the first column.
    pub shift: Signal<Out, Word<6>>,
    pub entry_mode: Signal<Out, EntryMode>,
    pub style: Signal<Out, Style>,
    cgram: DFF<Word<6>>,
    next_cgram: Neighbour<6>,
    addressed_cgram: DFF<Bit>,
    window: AddressCounter,
    entry: Setting<4>,
    flags: DFF<Word<3>>,
    stepping_cgram: DFF<Bit>,
    shifting: DFF<Bit>,
    back: DFF<Bit>,
    direction: Signal<Local, Heading>,
    change: Signal<Local, StyleChange>,
    new_entry: Signal<Local, EntryMode>,
    no_shift: Constant<Address>,
}

impl Modes {
    pub fn new(program: &Program) -> Self {
        Self {
            window: AddressCounter::new(),
            entry: Setting::new(Op::EntryMode, program, EntryMode::PLAIN.pack() as u8),
            ..Self::blank()
        }
    }
}

impl Logic for Modes {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            cgram,
            addressed_cgram,
            flags,
            stepping_cgram,
            shifting,
            back
        );
        clock!(self, clock, next_cgram, window, entry);
        self.entry_mode.next = self.entry.value.val().into();
        self.new_entry.next = self.command.val().operand.into();
        if !self.command.val().entry_mode {
            self.new_entry.next = self.entry_mode.val();
            self.new_entry.next.increment = true;
        }
        self.entry.reset.next = self.reset.val();
        self.entry.set.next = self.command.val().entry_mode || self.cursor_command.val().clear;
        self.entry.operand.next = self.new_entry.val().into();

        self.direction.next = self.command.val().operand.into();
        self.back.d.next = !self.entry_mode.val().increment;
        if self.command.val().glyph_step || self.command.val().shift {
            self.back.d.next = self.direction.val() == Heading::Back;
        }
        self.stepping_cgram.d.next = self.command.val().glyph_row || self.command.val().glyph_step;
        self.shifting.d.next = self.command.val().shift
            || (self.cursor_command.val().put && self.entry_mode.val().shift);

        self.next_cgram.value.next = self.cgram.q.val();
        self.next_cgram.below.next = self.back.q.val();
        if self.stepping_cgram.q.val() {
            self.cgram.d.next = self.next_cgram.result.val();
        }
        if self.command.val().glyph_address {
            self.cgram.d.next = bits_as::<6, 8>(self.command.val().operand);
            self.addressed_cgram.d.next = true;
        }
        self.window.step.next = self.shifting.q.val();
        self.window.crosses.next = false;
        self.window.back.next = self.back.q.val();
        self.window.set.next = self.cursor_command.val().home || self.cursor_command.val().clear;
        self.window.target.next = self.no_shift.val();
        if self.window.set.val() || self.cursor_command.val().goto {
            self.addressed_cgram.d.next = false;
        }

        self.change.next = self.command.val().operand.into();
        if self.command.val().style {
            self.flags.d.next =
                (self.flags.q.val() & self.change.val().keep) | self.change.val().set;
        }
        if self.reset.val() {
            self.cgram.d.next = 0.into();
            self.flags.d.next = 0.into();
        }
        self.glyph_address.next = self.cgram.q.val();
        self.in_glyphs.next = self.addressed_cgram.q.val();
        self.shift.next = self.window.address.val().offset;
        self.style.next = self.flags.q.val().into();
    }
}
