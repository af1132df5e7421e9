//! The HD44780 model: each limit passes when met exactly, and is caught a nanosecond short.

use std::time::Duration;

use lcd_backpack_hdl::Size;
use lcd_backpack_sim::{
    LcdFault, Position, Rule,
    models::{Complaints, Hd44780, LcdPins},
};

use crate::{ms, ns, rules, us};

struct Driver {
    lcd: Hd44780,
    log: Complaints,
    now: Duration,
    pins: LcdPins,
}

impl Driver {
    fn cold() -> Self {
        Self {
            lcd: Hd44780::new(1),
            log: Complaints::default(),
            now: Duration::ZERO,
            pins: LcdPins::default(),
        }
    }

    fn ready() -> Self {
        let mut driver = Self::cold();
        driver
            .wait(ms(100))
            .resynchronise()
            .commands(&[0x28, 0x0C, 0x01]);
        driver
    }

    fn wait(&mut self, time: Duration) -> &mut Self {
        self.now += time;
        self
    }

    fn set(&mut self, change: impl FnOnce(&mut LcdPins)) -> &mut Self {
        change(&mut self.pins);
        self.lcd.observe(self.now, self.pins, &mut self.log);
        self
    }

    fn e(&mut self, level: bool) -> &mut Self {
        self.set(|pins| pins.e = level)
    }

    /// E rises 2 µs from now, and has just fallen on return.
    fn nibble(&mut self, rs: bool, data: u8) -> &mut Self {
        self.wait(us(1))
            .set(|pins| (pins.rs, pins.data) = (rs, data));
        self.wait(us(1)).e(true).wait(us(1)).e(false)
    }

    fn byte(&mut self, rs: bool, byte: u8) -> &mut Self {
        self.nibble(rs, byte >> 4).nibble(rs, byte & 15)
    }

    fn resynchronise(&mut self) -> &mut Self {
        ([3, 3, 3, 2].iter()).fold(self, |d, &nibble| d.nibble(false, nibble).wait(ms(5)))
    }

    fn commands(&mut self, codes: &[u8]) -> &mut Self {
        (codes.iter()).fold(self, |d, &code| d.byte(false, code).wait(ms(3)))
    }

    fn text(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        (text.as_ref().iter()).fold(self, |d, &code| d.byte(true, code).wait(us(70)))
    }

    fn broken(&self) -> Vec<Rule> {
        rules(self.log.all())
    }

    fn rows(&self, size: Size) -> Vec<String> {
        let rows = self.lcd.screen(size).rows();
        rows.iter().map(|row| row.trim_end().to_owned()).collect()
    }
}

#[track_caller]
fn limit(
    rule: Rule,
    least: Duration,
    start: fn() -> Driver,
    drive: impl Fn(&mut Driver, Duration),
) {
    for (time, expected) in [(least, vec![]), (least - ns(1), vec![rule])] {
        let mut driver = start();
        drive(&mut driver, time);
        assert_eq!(driver.broken(), expected, "after {time:?}");
    }
}

#[test]
fn pulse_width_and_cycle_time() {
    limit(Rule::LcdPulseWidth, ns(460), Driver::ready, |d, time| {
        d.e(true).wait(time).e(false);
    });
    limit(Rule::LcdCycleTime, ns(1200), Driver::ready, |d, time| {
        d.e(true)
            .wait(ns(500))
            .e(false)
            .wait(time - ns(500))
            .e(true);
    });
}

#[test]
fn address_setup_and_hold() {
    limit(Rule::LcdAddressSetup, ns(60), Driver::ready, |d, time| {
        d.set(|pins| pins.rs = true).wait(time).e(true);
    });
    limit(Rule::LcdAddressHold, ns(20), Driver::ready, |d, time| {
        d.nibble(true, 4).wait(time).set(|pins| pins.rs = false);
    });
    let mut driver = Driver::ready();
    driver.e(true).wait(us(1)).set(|pins| pins.rs = true);
    assert_eq!(driver.broken(), [Rule::LcdAddressSetup]);
}

#[test]
fn data_setup_and_hold() {
    limit(Rule::LcdDataSetup, ns(195), Driver::ready, |d, time| {
        d.e(true).wait(us(1)).set(|pins| pins.data = 8);
        d.wait(time).e(false);
    });
    limit(Rule::LcdDataHold, ns(10), Driver::ready, |d, time| {
        d.nibble(true, 4).wait(time).set(|pins| pins.data = 5);
    });
}

#[test]
fn execution_times_of_the_slowest_controller() {
    for (rs, byte, micros) in [
        (true, b'A', 61),
        (false, 0x0C, 56),
        (false, 1, 2170),
        (false, 2, 2170),
    ] {
        limit(Rule::LcdBusy, us(micros), Driver::ready, |d, time| {
            d.byte(rs, byte).wait(time - us(2)).nibble(true, 4);
        });
    }
}

#[test]
fn power_on_and_initialisation_waits() {
    limit(Rule::LcdPowerOn, ms(40), Driver::cold, |d, time| {
        d.wait(time - us(2)).nibble(false, 3);
    });
    limit(Rule::LcdBusy, us(4100), Driver::cold, |d, time| {
        d.wait(ms(50)).nibble(false, 3);
        d.wait(time - us(2)).nibble(false, 3);
    });
    limit(Rule::LcdBusy, us(100), Driver::cold, |d, time| {
        d.wait(ms(50)).nibble(false, 3).wait(ms(5)).nibble(false, 3);
        d.wait(time - us(2)).nibble(false, 3);
    });
}

#[test]
fn relying_on_the_internal_reset_is_caught() {
    let mut driver = Driver::cold();
    driver.wait(ms(50)).nibble(false, 2);
    assert_eq!(driver.broken(), [Rule::LcdInitialisation]);
}

#[test]
fn halves_with_different_rs_are_caught() {
    let mut driver = Driver::ready();
    driver.nibble(false, 4).nibble(true, 1);
    assert_eq!(driver.broken(), [Rule::LcdNibblePair]);
}

#[test]
fn exactly_the_missing_addresses_are_caught() {
    for address in 0..0x80 {
        let exists = matches!(address, 0..=0x27 | 0x40..=0x67);
        let broken = Driver::ready().commands(&[0x80 | address]).broken();
        assert_eq!(
            broken,
            Vec::from_iter((!exists).then_some(Rule::LcdAddress))
        );
    }
}

#[test]
fn it_powers_up_dark_with_junk() {
    let screen = Driver::cold().lcd.screen(Size::S16x2);
    assert!(!screen.display_on);
    assert_ne!(screen.codes[0], [b' '; 16]);
    assert_ne!(screen.glyphs[0], [0; 8]);
}

#[test]
fn four_rows_fill_in_the_order_1_3_2_4() {
    let mut driver = Driver::ready();
    for letter in ["a", "b", "c", "d"] {
        driver.text(letter.repeat(20));
    }
    assert_eq!(
        driver.rows(Size::S20x4),
        ["a", "c", "b", "d"].map(|l| l.repeat(20))
    );
    assert_eq!(driver.rows(Size::S16x4)[2], "aaaabbbbbbbbbbbb");
}

#[test]
fn a_shift_rotates_each_line_on_itself() {
    let mut driver = Driver::ready();
    driver
        .text("ab")
        .commands(&[0xE7])
        .text("z")
        .commands(&[0x1C]);
    assert_eq!(driver.rows(Size::S16x2), [" ab", "z"]);
    driver.commands(&[0x18, 0x18]);
    assert_eq!(driver.rows(Size::S16x2), ["b", ""]);
    driver.commands(&[0x02]);
    assert_eq!(driver.rows(Size::S16x2), ["ab", ""]);
}

#[test]
fn decrement_wraps_to_the_other_line_and_clear_ends_it() {
    let mut driver = Driver::ready();
    driver.commands(&[0x04]).text("a");
    let cursor = driver.lcd.screen(Size::S40x2).cursor.position;
    assert_eq!(cursor, Some(Position { row: 1, column: 39 }));
    driver.commands(&[0x01]).text("bc");
    assert_eq!(driver.rows(Size::S16x2), ["bc", ""]);
}

#[test]
fn a_stray_pulse_garbles_text_until_a_resynchronisation() {
    let mut driver = Driver::ready();
    driver.lcd.inject(driver.now, LcdFault::StrayPulse);
    driver.wait(ms(1)).text("AB");
    assert_ne!(driver.rows(Size::S16x2)[0], "AB");
    driver.resynchronise().commands(&[0x28, 0x01]).text("AB");
    assert_eq!(driver.rows(Size::S16x2), ["AB", ""]);
    assert_eq!(driver.broken(), []);
    driver.byte(true, b'C').byte(true, b'D');
    assert_eq!(driver.broken(), [Rule::LcdBusy], "it is strict again");
}
