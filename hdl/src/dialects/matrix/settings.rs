//! The settings: where each is kept, and how it is put in force.

use crate::{
    table::{Action, Setup, words::*},
    vocabulary::{Baud, EntryMode, KeyDelivery},
};

pub const RATES: &[Baud] = &rates([1200, 2400, 4800, 9600, 19200, 28800, 38400, 57600, 115200]);
pub const RATE_CODES: [u8; 9] = [0x53, 0x29, 0xCF, 0x67, 0x33, 0x22, 0x19, 0x10, 0x08];
const MOST_COLUMNS: u8 = 20;

/// The table's flag is the module's Remember.
const REMEMBER: Condition = Condition::Flag;

/// The code of the rate.
pub const RATE: Cell = Cell::saved(0);
/// The 8-bit address.
pub const ADDRESS: Cell = Cell::saved(1);
pub const OWN_SCREEN: Cell = Cell::saved(2);
const COLUMNS: Cell = Cell::saved(3);
const ROWS: Cell = Cell::saved(4);
pub const COLOUR: [Level; 3] = Level::colours(5);
pub const BRIGHTNESS: Remembered = Remembered::new(8, u8::MAX);
pub const CONTRAST: Remembered = Remembered::new(9, 128);
// Each of these is 1 if it differs from the factory's.
pub const DARK: Remembered = Remembered::new(10, 0);
pub const UNDERLINE: Remembered = Remembered::new(11, 0);
pub const BLINK: Remembered = Remembered::new(12, 0);
pub const WRAP: Remembered = Remembered::new(13, 0);
pub const SCROLL: Remembered = Remembered::new(14, 0);
pub const POLLED: Remembered = Remembered::new(15, 0);
pub const TO_I2C: Cell = Cell::scratch(16);

/// A setting that is saved only while Remember is on, and so has a second cell for what is in force.
#[derive(Clone, Copy)]
pub struct Remembered {
    pub live: Cell,
    saved: Level,
}

impl Remembered {
    const fn new(number: u8, factory: u8) -> Self {
        Self {
            live: Cell::scratch(number),
            saved: Level::new(Cell::saved(number), factory),
        }
    }

    /// Leaves the value as the current byte, if the factory's is 0.
    pub fn set(self, value: impl Into<Value>) -> Action {
        let save = guarded([self.saved.keep()]);
        all([self.live.set(value), when(REMEMBER, [save])])
    }

    /// Sets and saves the current byte.
    pub fn save(self) -> Action {
        all([self.live.remember(), self.saved.keep()])
    }

    /// Takes up the saved value, and does `apply` with that as the current byte.
    pub fn apply_with(self, apply: Action) -> Action {
        all([self.saved.recall(), self.live.remember(), apply])
    }
}

pub fn rate_codes() -> impl Iterator<Item = (u8, Baud)> {
    RATE_CODES.into_iter().zip(RATES.iter().copied())
}

// For these four the current byte is the setting.

pub fn switch(cursor: fn(bool) -> Action) -> Action {
    which([case(0, [cursor(false)]), case(.., [cursor(true)])])
}

pub fn set_rate() -> Action {
    routine([which(
        rate_codes().map(|(code, baud)| case(code, [rate(baud)])),
    )])
}

pub fn set_wrap() -> Action {
    let entry = |raw| {
        EntryMode {
            raw,
            ..EntryMode::PLAIN
        }
        .set()
    };
    which([case(0, [entry(false)]), case(.., [entry(true)])])
}

pub fn set_delivery() -> Action {
    let deliver = |sent| op_with(Op::DeliverKeys, KeyDelivery { held: true, sent });
    which([case(0, [deliver(true)]), case(.., [deliver(false)])])
}

pub fn set_contrast() -> Action {
    all([CONTRAST.live.recall(), darkness()])
}

pub fn set_light(setup: Setup) -> Action {
    let brightness = DARK.live.unset(BRIGHTNESS.live.recall(), op(Op::Load, 0));
    routine([light(
        setup,
        |colour| COLOUR[colour].recall(),
        all([brightness, fire(Op::Scale)]),
    )])
}

/// A 40x4 keeps its size, since no command could give that back.
fn set_size(setup: Setup) -> Action {
    if setup.size.has_two_controllers() {
        return nothing();
    }
    let rows = [ROWS.recall(), op(Op::LastRow, Value::counting(1, 0))];
    COLUMNS.unset(nothing(), all([fire(Op::Columns), all(rows)]))
}

pub fn save_size(setup: Setup, columns: Cell, rows: Cell) -> Action {
    let check = |cell: Cell, most| {
        all([
            cell.recall(),
            which([case(1..=most, []), case(.., [ILLEGAL, DONE])]),
        ])
    };
    let keep = [
        ROWS.remember(),
        columns.recall(),
        COLUMNS.remember(),
        set_size(setup),
        Action::home(),
    ];
    all([check(columns, MOST_COLUMNS), check(rows, 4), guarded(keep)])
}

/// The line wrap waits until the start-up screen has been written.
pub fn start(setup: Setup) -> Vec<Action> {
    let if_set = |action| which([case(0, []), case(.., [action])]);
    vec![
        RATE.recall(),
        set_rate(),
        ADDRESS.unset(factory_address(setup), fire(Op::I2cAddress)),
        set_size(setup),
        op(Op::Flag, 0),
        TO_I2C.set(0),
        op(Op::FastKeypad, 1),
        POLLED.apply_with(set_delivery()),
        SCROLL.apply_with(nothing()),
        DARK.apply_with(nothing()),
        BRIGHTNESS.apply_with(set_light(setup)),
        CONTRAST.apply_with(darkness()),
        Action::display(true),
        UNDERLINE.apply_with(if_set(Action::underline(true))),
        BLINK.apply_with(if_set(Action::blink(true))),
        all(setup.saves.then(|| load_glyphs(Page::bank(0).read_next()))),
    ]
}
