//! Adafruit's I2C backpack: an MCP23008 port expander, and the HD44780 that is wired to it.

use super::expander::{Data, Lcd, Light, PORT, Wiring};
use crate::{
    table::{Action, Commands, GlyphBytes, Module, Row, Selection, Setup, Traffic, words::*},
    vocabulary::{Bus, I2cAddress, Listening, Mode},
};

pub(super) static MODULE: Module = Module {
    name: "mcp23008",
    buses: &[Bus::I2c],
    i2c_address: I2cAddress::new(0x20),
    listening: Listening {
        reads_exposed: true,
        marks_writes: true,
        ..Listening::DEAF
    },
    jumpers: [Selection::Bus(Bus::I2c); 4],
    start,
    commands: Commands::For(write),
    clearing: &CLEARING,
    glyph: Some(|glyph| {
        let GlyphBytes { define, print } = WIRING.glyph(glyph);
        GlyphBytes {
            define: one_write(&define),
            print: one_write(&print),
        }
    }),
    show_text: |text| one_write(&WIRING.text(text)),
    traffic: Traffic::Habits(|_| true),
    ..Module::PLAIN
};

const WIRING: Wiring = Wiring {
    rs: 1 << 1,
    rw: 0,
    e: 1 << 2,
    data: Data::P3ToP6,
    light: Light::High(1 << 7),
};

// The registers that matter here. The others are only stored.
const IODIR: u8 = 0x00;
const IOCON: u8 = 0x05;
const GPPU: u8 = 0x06;
const GPIO: u8 = 0x09;
const OLAT: u8 = 0x0A;
/// With this bit of IOCON set, the register's number does not step.
const SEQOP: u8 = 0x20;

/// The number of the register that is read or written next.
const POINTER: Cell = Cell::scratch(2);
const UNPULLED: Cell = Cell::scratch(3);

const fn register(number: u8) -> Cell {
    Cell::scratch(40 + number)
}

/// A write is a register's number, and then any number of values. The next write ends it.
fn write(setup: Setup) -> Vec<Row> {
    let expose = || unless(Condition::Backlog, [routine([expose_register()])]);
    let value = [
        take(),
        fire(Op::Keep),
        POINTER.recall(),
        which(registers(setup)),
        step(),
        expose(),
        ENDS,
    ];
    let choose = [
        POINTER.remember(),
        expose(),
        part("Choose a register"),
        ENDS,
        repeat(value),
    ];
    vec![
        case(IODIR..=OLAT, choose),
        case(.., [UNKNOWN, op(Op::Expose, 0), halt()]),
    ]
}

/// The number is the value, and the current byte says where it goes.
#[rustfmt::skip]
fn registers(setup: Setup) -> Vec<Row> {
    let store = |place: u8| all([number(), register(place).remember()]);
    // The LCD takes an input for a 0.
    let outputs = [register(IODIR).recall(), fire(Op::Keep), op(Op::SubtractFrom, u8::MAX), register(OLAT).recall(), fire(Op::Mask), number()];
    let set_port = || routine([all(outputs.clone()), Lcd::new(WIRING, setup).set_port()]);
    let others = (0x01..=0x04).chain([GPPU]).map(|number| case(number, [store(number), part("Set a register")]));
    [
        case(IODIR, [store(IODIR), set_port(), part("Choose which pins are outputs")]),
        case(IOCON, [store(IOCON), part("Choose whether the register's number steps")]),
        case(0x07..=0x08, [part("Set a register")]),
        case([GPIO, OLAT], [store(OLAT), set_port(), part("Set the port, and with it the backlight")]),
    ].into_iter().chain(others).collect()
}

fn step() -> Action {
    let next = [
        case(OLAT, [POINTER.set(IODIR)]),
        case(.., [POINTER.set(Value::BytePlus(1))]),
    ];
    all([
        register(IOCON).recall(),
        by_bit(SEQOP, nothing(), all([POINTER.recall(), which(next)])),
    ])
}

/// An input reads as 1 if the LCD or GPPU pulls it up. The backlight's transistor holds its pin low.
fn expose_register() -> Action {
    let by_the_lcd = WIRING.rs | WIRING.data_pins();
    let inputs = |pins: u8| all([register(IODIR).recall(), fire(Op::Keep), op(Op::Mask, pins)]);
    let pins = [
        all([
            inputs(!(by_the_lcd | WIRING.light.high_pin())),
            register(GPPU).recall(),
            fire(Op::Mask),
            number(),
            UNPULLED.remember(),
        ]),
        inputs(by_the_lcd),
        all([UNPULLED, PORT].map(|cell| all([cell.recall(), fire(Op::Add)]))),
        number(),
    ];
    let stored = op(Op::Recall, Value::counting(0, register(0).0));
    all([
        POINTER.recall(),
        which([case(GPIO, pins), case(.., [stored])]),
        fire(Op::Expose),
    ])
}

/// Every pin is an input, so the backlight is off.
fn start(setup: Setup, _: Mode) -> Vec<Action> {
    let zeroed = (IODIR + 1..=OLAT).map(|number| register(number).remember());
    vec![
        Lcd::new(WIRING, setup).start(setup, 0),
        POINTER.set(IODIR),
        all(zeroed),
        register(IODIR).set(u8::MAX),
        fire(Op::Expose),
        factory_address(setup),
    ]
}

/// The registers from IODIR to OLAT.
const LAP: usize = OLAT as usize + 1;

/// One write that makes every pin an output and gives the port these levels. It goes round the
/// registers, and passes GPIO and OLAT once for each pair.
///
/// It stops short of OLAT. So another may follow within the same write, whose first byte goes there.
fn one_write(port: &[u8]) -> Vec<u8> {
    let rest = &port[port.len().saturating_sub(1)..];
    let laps = (port.chunks(2).chain([rest])).flat_map(|levels| [&[0; LAP - 2], levels].concat());
    [IODIR].into_iter().chain(laps).collect()
}

/// What [`one_write`] makes of the strobes for a clear.
const CLEARING: [u8; 3 * LAP] = {
    let [a, b, c, d] = WIRING.clearing();
    let mut bytes = [0; _];
    (bytes[LAP - 1], bytes[LAP]) = (a, b);
    (bytes[2 * LAP - 1], bytes[2 * LAP]) = (c, d);
    bytes[3 * LAP - 1] = d;
    bytes
};
