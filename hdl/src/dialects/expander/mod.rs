//! An LCD behind a port expander, whose host makes every strobe itself.

mod controller;
mod text;
mod wiring;

use controller::Controller;
pub use wiring::{Data, Light, Wiring};

use crate::table::{Action, Setup, words::*};

/// The port, and the byte that is being written to it.
pub const PORT: Cell = Cell::scratch(0);
const NEW: Cell = Cell::scratch(1);
/// The table's flag says that the screen is turned to the lower controller.
const AT_LOWER: Condition = Condition::Flag;

pub struct Lcd {
    wiring: Wiring,
    upper: Controller,
    /// On a 40x4, whose RW is grounded, the pin for RW is this one's enable.
    lower: Option<Controller>,
}

impl Lcd {
    pub fn new(wiring: Wiring, setup: Setup) -> Self {
        let is_tall = setup.size.has_two_controllers();
        let upper = Wiring {
            rw: if is_tall { 0 } else { wiring.rw },
            ..wiring
        };
        let lower = Wiring {
            e: wiring.rw,
            ..upper
        };
        Self {
            wiring: upper,
            upper: Controller::new(upper, setup, 0),
            lower: is_tall.then(|| Controller::new(lower, setup, 1)),
        }
    }

    /// A port that powers up as all ones is in the middle of a read, if RW is wired.
    pub fn start(&self, setup: Setup, port: u8) -> Action {
        let lower = self.lower.as_ref().map(|lower| {
            all([
                fire(Op::Switch),
                Action::clear(),
                fire(Op::Switch),
                op(Op::Flag, 0),
                lower.start(),
            ])
        });
        all([
            raw_order(setup),
            self.upper.start(),
            all(lower),
            op(Op::Load, port),
            self.wiring.switch_light(),
            PORT.set(if self.wiring.rw == 0 { 0 } else { port }),
        ])
    }

    /// The port takes the current byte, which is the same afterwards.
    pub fn set_port(&self) -> Action {
        let if_e_fell = |controller: &Controller, turn: Action| {
            let (e, strobe) = (controller.wiring.e, all([turn, controller.strobe()]));
            let if_e_was_high = all([PORT.recall(), by_bit(e, strobe, nothing())]);
            all([by_bit(e, nothing(), if_e_was_high), NEW.recall()])
        };
        let turn = |to_lower: bool| [fire(Op::Switch), op(Op::Flag, u8::from(to_lower))];
        let strobes = match &self.lower {
            None => if_e_fell(&self.upper, nothing()),
            Some(lower) => all([
                if_e_fell(&self.upper, when(AT_LOWER, turn(false))),
                if_e_fell(lower, unless(AT_LOWER, turn(true))),
            ]),
        };
        all([
            NEW.remember(),
            self.wiring.switch_light(),
            strobes,
            PORT.remember(),
        ])
    }

    /// Makes the number the levels that the LCD allows its pins to have. The current byte is the port.
    pub fn levels(&self) -> Action {
        let floating = || op(Op::Keep, u8::MAX);
        by_bit(
            self.wiring.e,
            by_bit(self.wiring.rw, self.upper.answer(), floating()),
            floating(),
        )
    }
}
