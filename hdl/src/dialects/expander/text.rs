//! The characters that a host writes to an HD44780. With a font they are UTF-8.

use crate::{
    dialects::utf8::{self, CONTINUATION, LEADS},
    table::{Action, Setup, words::*},
};

/// A first byte is shown at once as the ROM's code, since it may stay alone, as a degree sign does.
/// The whole character then takes its cell.
pub struct Text {
    pub setup: Setup,
    /// Not 0 while the address counts down.
    pub decrement: Cell,
    /// How many bytes of a character have come, and those.
    pub count: Cell,
    pub received: [Cell; 4],
}

impl Text {
    /// The byte is both the current one and the number.
    pub fn put(&self) -> Action {
        if !self.setup.font {
            return Action::put_byte();
        }
        let goes_on = [
            self.count.recall(),
            which([case(0, []), case(.., [self.go_on(), BREAK])]),
        ];
        let lead = *LEADS[0].0.start()..=*LEADS[2].0.end();
        let begin = [
            self.received[0].remember(),
            Action::put_byte(),
            self.count.set(1),
        ];
        let afresh = which([
            case(lead, begin),
            case(.., [utf8::single(self.setup), Action::put_byte()]),
        ]);
        repeat([
            which([case(CONTINUATION, goes_on)]),
            self.break_off(),
            number(),
            afresh,
            BREAK,
        ])
    }

    /// The number is one more byte, and the current byte is the count before it.
    fn go_on(&self) -> Action {
        let after = |count: usize| {
            let ends = case(LEADS[count - 1].0.clone(), [self.complete(count + 1)]);
            let by_lead = which([ends, case(.., [self.count.set(count as u8 + 1)])]);
            case(
                count as u8,
                [
                    number(),
                    self.received[count].remember(),
                    self.received[0].recall(),
                    by_lead,
                ],
            )
        };
        which((1..self.received.len()).map(after))
    }

    fn complete(&self, length: usize) -> Action {
        let step = |motion, other| self.decrement.unset(go(motion), go(other));
        let invisible = all([op(Op::Overwrite, b' '), BREAK]);
        all([
            self.count.set(0),
            step(Motion::RAW_LEFT, Motion::RAW_RIGHT),
            REPLACES,
            utf8::several(self.setup, &self.received[..length], invisible),
            fire(Op::Overwrite),
            step(Motion::RAW_RIGHT, Motion::RAW_LEFT),
        ])
    }

    /// What has come is no character, so each byte is the ROM's code. The number stays.
    pub fn break_off(&self) -> Action {
        let put = |cell: &Cell| all([cell.recall(), Action::put_byte()]);
        let after = |count: usize| {
            case(
                count as u8,
                [
                    all(self.received[1..count].iter().map(put)),
                    self.count.set(0),
                ],
            )
        };
        let by_count = which(
            [case(0, [])]
                .into_iter()
                .chain((1..self.received.len()).map(after)),
        );
        all(self
            .setup
            .font
            .then(|| all([self.count.recall(), by_count])))
    }
}
