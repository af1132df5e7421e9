//! What a table can read of the core, and its start-up timer and flag.

use super::{machine::Fetched, notepad::Ends};
use crate::{kit::*, vocabulary::*};

/// One bit for each [`Reading`], in their order.
#[apply(record!)]
struct Wanted {
    columns: Bit,
    last_row: Bit,
    column: Bit,
    row: Bit,
    address_counter: Bit,
    cursor: Bit,
    number: Bit,
    free: Bit,
    low_keys: Bit,
    high_keys: Bit,
    upper_address_digit: Bit,
    lower_address_digit: Bit,
}

/// Gathers the conditions, and answers [`Op::Sense`] in the next cycle.
#[apply(block!)]
pub(crate) struct Senses {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// The flag after reset.
    pub forget: Signal<In, Bit>,
    pub beat: Signal<In, Bit>,
    pub command: Signal<In, MachineCommand>,
    pub from_input: Signal<In, InputReport>,
    pub from_display: Signal<In, DisplayReport>,
    pub keys: Signal<In, Word<12>>,
    pub number: Signal<In, Word<8>>,
    pub ends: Signal<In, Ends>,
    pub no_byte: Signal<In, Bit>,
    pub beside_uart: Signal<In, Bit>,
    pub conditions: Signal<Out, Conditions>,
    pub fetched: Signal<Out, Fetched>,
    answer: DFF<Fetched>,
    beats_left: DFF<Word<4>>,
    started: DFF<Bit>,
    flag: DFF<Bit>,
    wanted: Signal<Local, Wanted>,
    counter: Signal<Local, RamAddress>,
    address: Signal<Local, Address>,
    i2c_address: Signal<Local, Word<8>>,
    value: Signal<Local, Word<8>>,
    first_reading: Constant<Word<16>>,
    used_readings: Constant<Word<16>>,
}

impl Senses {
    pub fn new(program: &Program) -> Self {
        let readings = program.operands(Op::Sense).flatten();
        Self {
            first_reading: word(1_u8),
            used_readings: word(readings.fold(0_u16, |used, reading| used | 1 << reading)),
            ..Self::blank()
        }
    }
}

impl Logic for Senses {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, answer, beats_left, started, flag);
        self.wanted.next = ((self.first_reading.val()
            << bits_as::<4, 8>(self.command.val().operand))
            & self.used_readings.val())
        .into();
        self.counter.next = self.from_display.val().counter;
        self.address.next.offset = self.counter.val().offset;
        self.address.next.line = self.counter.val().ddram && self.counter.val().line;
        self.address.next.lower = false;
        self.i2c_address.next = self.from_input.val().i2c_address;
        self.value.next = 0.into();
        if self.wanted.val().columns {
            self.value.next = bits_as::<8, 6>(self.from_display.val().columns);
        }
        if self.wanted.val().last_row {
            self.value.next = bits_as::<8, 2>(self.from_display.val().last_row);
        }
        if self.wanted.val().column {
            self.value.next = bits_as::<8, 6>(self.from_display.val().column);
        }
        if self.wanted.val().row {
            self.value.next = bits_as::<8, 2>(self.from_display.val().row);
        }
        if self.wanted.val().address_counter {
            self.value.next = self.address.val().into();
        }
        if self.wanted.val().cursor {
            self.value.next = self.from_display.val().cursor.into();
        }
        if self.wanted.val().number {
            self.value.next = self.number.val();
        }
        if self.wanted.val().free {
            self.value.next = self.from_input.val().free;
        }
        if self.wanted.val().low_keys {
            self.value.next = self.keys.val().get_bits::<8>(0);
        }
        if self.wanted.val().high_keys {
            self.value.next = bits_as::<8, 4>(self.keys.val().get_bits::<4>(8));
        }
        if self.wanted.val().upper_address_digit {
            self.value.next = self.i2c_address.val() >> 4;
        }
        if self.wanted.val().lower_address_digit {
            self.value.next = self.i2c_address.val() & 0b1110;
        }
        self.answer.d.next.data = self.value.val();
        self.answer.d.next.valid = self.command.val().sense;

        if self.beat.val() && self.beats_left.q.val().any() {
            self.beats_left.d.next = self.beats_left.q.val() - 1;
            self.started.d.next = self.beats_left.q.val() == 1;
        }
        if self.command.val().timer {
            self.beats_left.d.next = bits_as::<4, 8>(self.command.val().operand);
            self.started.d.next = false;
        }
        if self.command.val().flag {
            self.flag.d.next = bits_as::<1, 8>(self.command.val().operand) == 1;
        }
        if self.reset.val() {
            self.beats_left.d.next = 0.into();
            self.started.d.next = false;
            self.flag.d.next = self.forget.val();
        }

        self.fetched.next = self.answer.q.val();
        self.conditions.next.row_start = self.from_display.val().row_start;
        self.conditions.next.row_end = self.from_display.val().row_end;
        self.conditions.next.top_row = self.from_display.val().top_row;
        self.conditions.next.bottom_row = self.from_display.val().bottom_row;
        self.conditions.next.wrap_pending = self.from_display.val().wrap_pending;
        self.conditions.next.in_glyphs = self.from_display.val().in_glyphs;
        self.conditions.next.glyph_start = self.from_display.val().glyph_start;
        self.conditions.next.line_end = self.ends.val().line;
        self.conditions.next.glyph_end = self.ends.val().glyph;
        self.conditions.next.page_end = self.ends.val().page;
        self.conditions.next.noisy = self.from_input.val().noisy;
        self.conditions.next.started = self.started.q.val();
        self.conditions.next.no_byte = self.no_byte.val();
        self.conditions.next.beside_uart = self.beside_uart.val();
        self.conditions.next.backlog = self.from_input.val().has_token;
        self.conditions.next.flag = self.flag.q.val();
    }
}
