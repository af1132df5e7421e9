//! From bytes to ops: the rule machine and its registers.

mod dispatch;
pub(crate) mod machine;
pub(crate) mod notepad;
pub(crate) mod number;
mod reader;
pub(crate) mod senses;

use dispatch::Dispatch;
use machine::Machine;
use notepad::Notepad;
use number::Number;
use senses::Senses;

use crate::{kit::*, vocabulary::*};

/// Fires one op at a time, and waits while any subsystem is busy.
#[apply(block!)]
pub(crate) struct Decoder {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// This reset is for a factory reset.
    pub forget: Signal<In, Bit>,
    pub beat: Signal<In, Bit>,
    /// Read during reset.
    pub straps: Signal<In, Straps>,
    pub from_input: Signal<In, InputReport>,
    pub from_display: Signal<In, DisplayReport>,
    pub from_peripherals: Signal<In, PeripheralsReport>,
    pub from_settings: Signal<In, SettingsReport>,
    pub report: Signal<Out, DecoderReport>,
    pub to_input: Signal<Out, InputCommand>,
    pub to_cursor: Signal<Out, CursorCommand>,
    pub to_screen: Signal<Out, ScreenCommand>,
    pub to_peripherals: Signal<Out, PeripheralsCommand>,
    pub to_settings: Signal<Out, SettingsCommand>,
    pub peek: Signal<Out, Peek>,
    pub peeked: Signal<In, Word<8>>,
    pub saved_access: Signal<In, SavedAccess>,
    pub saved: Signal<Out, SavedReport>,
    machine: Machine,
    senses: Senses,
    number: Number,
    notepad: Notepad,
    for_machine: Dispatch<MachineCommand>,
    for_number: Dispatch<NumberCommand>,
    for_notepad: Dispatch<NotepadCommand>,
    for_input: Dispatch<InputCommand>,
    for_cursor: Dispatch<CursorCommand>,
    for_screen: Dispatch<ScreenCommand>,
    for_peripherals: Dispatch<PeripheralsCommand>,
    for_settings: Dispatch<SettingsCommand>,
}

impl Decoder {
    pub fn new(clock: Hertz, program: &Program) -> Self {
        Self {
            machine: Machine::new(clock, program),
            senses: Senses::new(program),
            notepad: Notepad::new(program),
            for_machine: Dispatch::new(program),
            for_number: Dispatch::new(program),
            for_notepad: Dispatch::new(program),
            for_input: Dispatch::new(program),
            for_cursor: Dispatch::new(program),
            for_screen: Dispatch::new(program),
            for_peripherals: Dispatch::new(program),
            for_settings: Dispatch::new(program),
            ..Self::blank()
        }
    }
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(
            self,
            clock,
            machine,
            senses,
            number,
            notepad,
            for_machine,
            for_number
        );
        clock!(self, clock, for_notepad, for_input, for_cursor, for_screen);
        clock!(self, clock, for_peripherals, for_settings);
        self.machine.reset.next = self.reset.val();
        self.machine.straps.next = self.straps.val();
        self.machine.token.next = self.from_input.val().token;
        self.machine.has_token.next = self.from_input.val().has_token;
        self.machine.conditions.next = self.senses.conditions.val();
        self.machine.busy.next = self.senses.fetched.val().valid
            || self.number.busy.val()
            || self.notepad.busy.val()
            || self.from_display.val().busy
            || self.from_peripherals.val().busy
            || self.from_settings.val().busy;
        self.machine.command.next = self.for_machine.command.val();
        self.machine.fetched.next = self.notepad.fetched.val();
        if self.senses.fetched.val().valid {
            self.machine.fetched.next = self.senses.fetched.val();
        }
        self.report.next = self.machine.report.val();

        self.for_machine.fired.next = self.machine.fired.val();
        self.for_number.fired.next = self.machine.fired.val();
        self.for_notepad.fired.next = self.machine.fired.val();
        self.for_input.fired.next = self.machine.fired.val();
        self.for_cursor.fired.next = self.machine.fired.val();
        self.for_screen.fired.next = self.machine.fired.val();
        self.for_peripherals.fired.next = self.machine.fired.val();
        self.for_settings.fired.next = self.machine.fired.val();
        self.to_input.next = self.for_input.command.val();
        self.to_cursor.next = self.for_cursor.command.val();
        self.to_cursor.next.put =
            self.for_cursor.command.val().put || self.for_notepad.command.val().put_and_read;
        self.to_cursor.next.fired =
            self.for_cursor.command.val().fired || self.for_notepad.command.val().put_and_read;
        self.to_screen.next = self.for_screen.command.val();
        self.to_peripherals.next = self.for_peripherals.command.val();
        self.to_settings.next = self.for_settings.command.val();

        self.senses.reset.next = self.reset.val();
        self.senses.forget.next = self.forget.val();
        self.senses.beat.next = self.beat.val();
        self.senses.command.next = self.for_machine.command.val();
        self.senses.from_input.next = self.from_input.val();
        self.senses.from_display.next = self.from_display.val();
        self.senses.keys.next = self.from_peripherals.val().keys;
        self.senses.number.next = self.number.value.val();
        self.senses.ends.next = self.notepad.ends.val();
        self.senses.no_byte.next = self.machine.no_byte.val();
        self.senses.beside_uart.next =
            self.machine.report.val().streamed || self.machine.report.val().clocked;
        self.number.reset.next = self.reset.val();
        self.number.command.next = self.for_number.command.val();

        self.notepad.reset.next = self.reset.val();
        self.notepad.command.next = self.for_notepad.command.val();
        self.notepad.current.next = self.machine.current.val();
        self.notepad.counter.next = self.from_display.val().counter;
        self.notepad.peeked.next = self.peeked.val();
        self.notepad.saved_access.next = self.saved_access.val();
        self.peek.next = self.notepad.peek.val();
        self.saved.next = self.notepad.saved.val();
    }
}
