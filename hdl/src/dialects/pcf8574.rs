//! The common I2C backpack: a PCF8574 port expander, and the HD44780 that is wired to it.

use super::expander::{Data, Lcd, Light, PORT, Wiring};
use crate::{
    table::{Action, Commands, Module, Row, Selection, Setup, Traffic, words::*},
    vocabulary::{Bus, I2cAddress, Listening},
};

const fn p(pin: u8) -> u8 {
    1 << pin
}

#[rustfmt::skip]
mod maps {
    use super::*;

    pub const USUAL:   Wiring = Wiring { rs: p(0), rw: p(1), e: p(2), data: Data::P4ToP7, light: Light::High(p(3)) };
    pub const LCM1602: Wiring = Wiring { rs: p(0), rw: p(1), e: p(2), data: Data::P4ToP7, light: Light::Low(p(3)) };
    pub const MJKDZ:   Wiring = Wiring { rs: p(6), rw: p(5), e: p(4), data: Data::P0ToP3, light: Light::Low(p(7)) };
    pub const LCDXIO:  Wiring = Wiring { rs: p(4), rw: p(5), e: p(6), data: Data::P0ToP3, light: Light::Low(p(7)) };
    pub const JOY_IT:  Wiring = Wiring { rs: p(4), rw: p(5), e: p(7), data: Data::P0ToP3, light: Light::Always };
}

macro_rules! modules {
    ($($wiring:ident),*) => {[$(Module {
        start: |setup, _| start(maps::$wiring, setup),
        commands: Commands::For(|setup| port_write(maps::$wiring, setup)),
        clearing: &maps::$wiring.clearing(),
        glyph: Some(|glyph| maps::$wiring.glyph(glyph)),
        show_text: |text| maps::$wiring.text(text),
        traffic: Traffic::Habits(|port| maps::$wiring.holds_still_for_e(port)),
        ..UNWIRED
    }),*]};
}

/// In the order of [`PinMap::ALL`](crate::PinMap::ALL).
pub(super) static MODULES: [Module; 5] = modules![USUAL, LCM1602, MJKDZ, LCDXIO, JOY_IT];

const UNWIRED: Module = Module {
    name: "pcf8574",
    buses: &[Bus::I2c],
    i2c_address: I2cAddress::new(0x27),
    listening: Listening {
        reads_exposed: true,
        ..Listening::DEAF
    },
    jumpers: [Selection::Bus(Bus::I2c); 4],
    takes_font: true,
    takes_tall_glass: true,
    rewired: Some(|map| &MODULES[map as usize]),
    ..Module::PLAIN
};

fn port_write(wiring: Wiring, setup: Setup) -> Vec<Row> {
    let lcd = Lcd::new(wiring, setup);
    let actions = [
        lcd.set_port(),
        expose_port(wiring, &lcd),
        part("Set the port, and with it the backlight"),
    ];
    vec![case(.., actions).says("Set the port, with the backlight {backlight}")]
}

/// Works out what a read gives: a pin is high unless something pulls it low. The current byte is
/// the port.
fn expose_port(wiring: Wiring, lcd: &Lcd) -> Action {
    let transistor = op(Op::Mask, !wiring.light.high_pin());
    all([
        lcd.levels(),
        PORT.recall(),
        fire(Op::Mask),
        transistor,
        number(),
        fire(Op::Expose),
    ])
}

fn start(wiring: Wiring, setup: Setup) -> Vec<Action> {
    // With every pin high, the LCD shows the high nibble of its first cell, which is a space.
    let shown = (b' ' >> 4) << wiring.data as u8 | !wiring.data_pins();
    let shown = if setup.size.has_two_controllers() {
        u8::MAX
    } else {
        shown
    };

    vec![
        Lcd::new(wiring, setup).start(setup, u8::MAX),
        factory_address(setup),
        op(Op::Expose, shown & !wiring.light.high_pin()),
    ]
}
