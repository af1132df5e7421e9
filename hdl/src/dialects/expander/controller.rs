//! An HD44780 as its pins see it: nibbles, instructions, data and reads.

use super::{Data, PORT, Wiring, text::Text};
use crate::{
    dialects::hd44780,
    table::{Action, Bytes, Row, Setup, words::*},
    vocabulary::{Heading, LINE_CELLS, Style},
};

/// Two of the nibbles with which an initialisation begins.
const EIGHT_BITS_TWICE: u8 = 0x33;
/// What [`Op::Nibble`] needs to append four ones.
const ONES: u8 = 0xF0;
/// Each controller has this many cells, after as many that are not its own.
const CELLS: u8 = 12;

pub struct Controller {
    pub wiring: Wiring,
    /// The port during the strobe of a byte's high nibble, while the low one is due. Otherwise 0.
    high: Cell,
    /// The port and `high` with their data at the top. Where it is there anyway, they are those.
    data: Cell,
    high_data: Cell,
    eight_bit: Cell,
    decrement: Cell,
    one_line: Cell,
    /// 0 until a whole byte has been written. Till then the host may be initialising the LCD, or it
    /// may have done so before this module was up.
    in_step: Cell,
    text: Text,
}

impl Controller {
    pub fn new(wiring: Wiring, setup: Setup, number: u8) -> Self {
        let cell = |own: u8| Cell::scratch((number + 1) * CELLS + own);
        let [
            high,
            data,
            high_data,
            eight_bit,
            decrement,
            one_line,
            in_step,
        ] = [0, 1, 2, 3, 4, 5, 6].map(cell);
        let (data, high_data) = match wiring.data {
            Data::P4ToP7 => (PORT, high),
            _ => (data, high_data),
        };
        let text = Text {
            setup,
            decrement,
            count: cell(7),
            received: [8, 9, 10, 11].map(cell),
        };
        Self {
            wiring,
            high,
            data,
            high_data,
            eight_bit,
            decrement,
            one_line,
            in_step,
            text,
        }
    }

    pub fn start(&self) -> Action {
        let zeroed = [
            self.high,
            self.eight_bit,
            self.decrement,
            self.one_line,
            self.in_step,
            self.text.count,
        ];
        all([op(Op::Load, 0), all(zeroed.map(Cell::remember))])
    }

    /// Does `low` if the port's nibble is the second of a byte, and `high` if it is the first.
    ///
    /// RS and RW stay the same through a byte. Where they do not, a strobe was lost, and starting
    /// afresh brings the nibbles back into step.
    fn by_nibble(&self, high: Action, low: Action) -> Action {
        let Wiring { rs, rw, .. } = self.wiring;
        let by_lines = |action: &dyn Fn(u8) -> Action| {
            let by_rw = |rs| by_bit(rw, action(rs | rw), action(rs));
            by_bit(rs, by_rw(rs), by_rw(0))
        };
        let compare = |before: u8| {
            let same = |now| {
                if now == before {
                    low.clone()
                } else {
                    high.clone()
                }
            };
            all([PORT.recall(), by_lines(&same)])
        };
        self.high.unset(high.clone(), by_lines(&compare))
    }

    /// The port's nibble is a byte's first. The port is the current byte afterwards.
    fn keep_as_high(&self) -> Action {
        let data =
            (self.data != PORT).then(|| all([self.data.recall(), self.high_data.remember()]));
        all([all(data), PORT.recall(), self.high.remember()])
    }

    /// E has fallen, and the current byte is the port from before that.
    ///
    /// The byte that this completes, if any, is put together in the number.
    pub fn strobe(&self) -> Action {
        let Wiring { rs, rw, .. } = self.wiring;
        let append = |cell: Cell| all([cell.recall(), fire(Op::Nibble)]);
        let data =
            (self.data != PORT).then(|| all([self.wiring.data_to_the_top(), self.data.remember()]));
        // DB3 to DB0 are not wired, and read as ones.
        let whole = all([append(self.data), op(Op::Nibble, ONES), self.transfer()]);
        // Half of a read is no mistake: the port makes one as it leaves its power-up state.
        let high = all([self.keep_as_high(), by_bit(rw, nothing(), BEGUN)]);
        let low = all([
            append(self.high_data),
            append(self.data),
            self.high.set(0),
            self.transfer(),
        ]);
        // The LCD's busy flag is read with RW high and RS low.
        let patience = by_bit(rw, by_bit(rs, DISTURBS, POLLS), DISTURBS);
        all([
            patience,
            all(data),
            self.eight_bit.unset(self.by_nibble(high, low), whole),
        ])
    }

    #[rustfmt::skip]
    fn transfer(&self) -> Action {
        let Wiring { rs, rw, .. } = self.wiring;
        let step = all([self.text.break_off(), self.decrement.unset(hd44780::step(Heading::Forward), hd44780::step(Heading::Back))]);
        let read = |meaning, action| all([number(), which([Row::new(.., meaning, [action]).spelled("read")])]);
        let data = either(
            Condition::InGlyphs,
            which([Row::new(.., "A glyph row", [fire(Op::GlyphRow)]).says("Dots for {glyph row}").spelled("data")]),
            which([Row::new(.., TEXT, [self.text.put()]).spelled("data")]),
        );
        let reading = by_bit(rs, read("Read data, and step the address", step), read("Read the address counter; the busy flag is never set", nothing()));
        let slow = which([case(0x01..=0x03, [original_needs_micros(1520)])]);
        let instruction = all([self.text.break_off(), number(), slow, which(self.instructions())]);
        let write = all([original_needs_micros(37), PORT.recall(), by_bit(rs, all([number(), data]), instruction)]);
        let writing = repeat([self.in_step.unset(self.first_write(), nothing()), write, BREAK]);
        all([PORT.recall(), by_bit(rw, reading, writing)])
    }

    /// Two nibbles have been written, which are the first that make a byte.
    ///
    /// If they look like part of an initialisation, the first stood alone and the second is a high
    /// one. Any other byte is from a host that is under way, and has switched the display on before.
    fn first_write(&self) -> Action {
        let under_way = || all([self.in_step.set(1), Style::PLAIN.set()]);
        let lone_nibble = Bytes::such_that(|pair| matches!(pair, 0x20..=0x27 | 0x30..=0x3F));
        let instruction = which([
            case(EIGHT_BITS_TWICE, [self.in_step.remember()]),
            case(lone_nibble, [self.keep_as_high(), BEGUN, BREAK]),
            case(.., [under_way()]),
        ]);
        all([
            PORT.recall(),
            by_bit(self.wiring.rs, under_way(), all([number(), instruction])),
        ])
    }

    #[rustfmt::skip]
    fn instructions(&self) -> Vec<Row> {
        let flag = |cell: Cell, bit| by_bit(bit, cell.set(0), cell.set(1));
        let width = all([by_bit(0x10, self.eight_bit.set(1), self.eight_bit.set(0)), number()]);
        // One line of 80 cells is our two lines of 40, end to end.
        let second_half = 0x80 + LINE_CELLS..=0x80 + 2 * LINE_CELLS - 1;
        let in_one_line = which([
            case(second_half.clone(), [op(Op::Goto, Value::counting(*second_half.start(), LINE_2))]),
            case(.., [hd44780::set_address()]),
        ]);
        let function = |code: u8| format!("{} bits, {}", [4, 8][usize::from(code >> 4 & 1)], ["one line", "two lines"][usize::from(code >> 3 & 1)]);
        let function_sets = format!("Function set: {}", one_of((0x20..=0x3F).map(function)));
        let own = [
            Row::new(0x00, "Nothing", []),
            Row::new(0x01, "Clear display", [Action::clear(), self.decrement.set(0)]),
            Row::new(0x04..=0x07, "Entry mode: add 2 to increment, 1 to shift", [fire(Op::EntryMode), flag(self.decrement, 0x02)]).says(hd44780::ENTRY_MODES),
            Row::new(0x10..=0x13, "Move cursor left", [hd44780::step(Heading::Back)]),
            Row::new(0x14..=0x17, "Move cursor right", [hd44780::step(Heading::Forward)]),
            Row::new(0x20..=0x3F, "Function set: add 10 for 8 bits, 8 for two lines", [width, flag(self.one_line, 0x08)]).says(function_sets),
            Row::new(0x40..=0x7F, "Set CGRAM address", [fire(Op::GlyphAddress)]).says("Set CGRAM address: {glyph row}"),
            Row::new(0x80..=0xFF, "Set DDRAM address", [
                self.one_line.unset(all([number(), hd44780::set_address()]), all([number(), in_one_line])),
            ]).says("Set DDRAM address: {cursor}"),
        ];
        own.into_iter().chain(hd44780::common_instructions()).collect()
    }

    /// RW and E are high. Makes the number the nibble that is due at its pins, with ones elsewhere.
    pub fn answer(&self) -> Action {
        let counter = || sense(Reading::AddressCounter);
        let in_one_line = case(
            LINE_2..=u8::MAX,
            [op(Op::Load, Value::counting(LINE_2, LINE_CELLS))],
        );
        let status = self
            .one_line
            .unset(counter(), all([counter(), which([in_one_line])]));
        let byte = all([
            PORT.recall(),
            by_bit(self.wiring.rs, fire(Op::Peek), status),
        ]);
        let due = |into_low_half| all([byte.clone(), fire(into_low_half), op(Op::Nibble, ONES)]);
        let swap_halves =
            (self.wiring.data == Data::P0ToP3).then(|| all([number(), fire(Op::Nibble)]));
        all([
            self.by_nibble(due(Op::Nibble), due(Op::Keep)),
            all(swap_halves),
        ])
    }
}
