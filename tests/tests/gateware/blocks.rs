//! The public blocks, alone and at their pins.

use std::num::NonZeroU8;

use lcd_backpack_hdl::{
    Baud, ConfigError, Hertz, I2cAddress,
    blocks::{Hd44780, I2cTarget, Pwm, SpiTarget, ToneGenerator, Uart},
};
use rust_hdl::prelude::*;

/// One cycle is a microsecond.
const CLOCK: Hertz = Hertz::new(1_000_000);

macro_rules! cycle {
    ($block:ident) => {
        for level in [false, true] {
            $block.clock.next = level.into();
            assert!(simulate(&mut $block, 10));
        }
    };
}

macro_rules! reset {
    ($block:expr) => {{
        let mut block = $block.unwrap();
        block.connect_all();
        block.reset.next = true;
        cycle!(block);
        block.reset.next = false;
        block
    }};
}

#[test]
fn the_uart_hears_itself_at_its_rate() {
    let mut uart = reset!(Uart::new(CLOCK, Baud::new(50_000)));
    let (mut unsent, mut heard) = (&b"\x00U\xFFa"[..], Vec::new());
    for time in 0..1_000 {
        uart.rx.next = uart.tx.val();
        uart.tx_valid.next = !unsent.is_empty();
        uart.tx_data.next = unsent.first().map_or(0.into(), |byte| byte.to_bits());
        unsent = &unsent[usize::from(uart.tx_ready.val())..];
        cycle!(uart);
        assert!(!uart.rx_error.val());
        heard.extend(
            uart.rx_valid
                .val()
                .then(|| (uart.rx_data.val().to_u8(), time)),
        );
    }
    let (bytes, times): (Vec<_>, Vec<_>) = heard.into_iter().unzip();
    assert_eq!(bytes, b"\x00U\xFFa");
    assert!((598..=602).contains(&(times[3] - times[0])), "{times:?}");
}

#[test]
fn the_uart_tolerates_3_percent_from_9_cycles_per_bit_and_4_from_16() {
    let sent: Vec<u8> = (0..=u8::MAX).step_by(5).collect();
    for tenths in (90..200).step_by(5) {
        let baud = 10_000_000 / tenths;
        let error = if tenths < 160 { 0.03 } else { 0.04 };
        for host_baud in [1.0 - error, 1.0 + error].map(|share| share * f64::from(baud)) {
            let mut uart = reset!(Uart::new(CLOCK, Baud::new(baud)));
            let mut heard = Vec::new();
            for time in 0..12_000 {
                let bit = (f64::from(time) * host_baud / 1e6) as usize;
                let byte = (bit / 10).checked_sub(1).and_then(|frame| sent.get(frame));
                let frame = byte.map_or(u16::MAX, |&byte| 0x200 | u16::from(byte) << 1);
                uart.rx.next = frame >> (bit % 10) & 1 == 1;
                cycle!(uart);
                heard.extend(uart.rx_valid.val().then(|| uart.rx_data.val().to_u8()));
            }
            assert_eq!(heard, sent, "{host_baud} baud into {baud}");
        }
    }
}

#[test]
fn the_i2c_target_takes_writes_to_its_address_only() {
    let address = I2cAddress::new(0x3C).unwrap();
    let mut target = reset!(I2cTarget::new(CLOCK, Hertz::new(50_000), address));
    target.room.next = true;
    let mut heard = Vec::new();
    let mut hold = |scl: bool, sda: bool| {
        for _ in 0..10 {
            (target.scl.next, target.sda.next) = (scl, sda && !target.sda_low.val());
            cycle!(target);
            heard.extend(target.valid.val().then(|| target.data.val().to_u8()));
        }
        target.sda_low.val()
    };
    let mut acknowledged = Vec::new();
    for bytes in [[0x78, 0xA5], [0x7A, 0x11], [0x79, 0xFF]] {
        for (scl, sda) in [(false, true), (true, true), (true, false)] {
            hold(scl, sda);
        }
        for byte in bytes {
            for bit in (0..8).rev().map(|place| byte >> place & 1 == 1) {
                hold(false, bit);
                hold(true, bit);
            }
            hold(false, true);
            acknowledged.push(hold(true, true));
        }
    }
    assert_eq!(acknowledged, [true, true, false, false, false, false]);
    assert_eq!(heard, [0xA5]);
}

#[test]
fn the_spi_target_drops_a_partial_byte() {
    let mut target = reset!(SpiTarget::new(CLOCK, Hertz::new(100_000)));
    let mut heard = Vec::new();
    for (word, bits) in [(0b101, 3), (0xC35A, 16)] {
        let clocks = (0..bits)
            .rev()
            .flat_map(|place| [(false, place), (true, place)]);
        let frame = clocks.map(|(sck, place)| (false, sck, word >> place & 1 == 1));
        for levels in frame.chain([(true, true, false)]) {
            (target.cs_n.next, target.sck.next, target.mosi.next) = levels;
            for _ in 0..5 {
                cycle!(target);
                heard.extend(target.valid.val().then(|| target.data.val().to_u8()));
            }
        }
    }
    assert_eq!(heard, [0xC3, 0x5A]);
}

#[test]
fn the_sequencer_initialises_and_waits_longer_after_a_clear() {
    let mut lcd = reset!(Hd44780::new(CLOCK));
    let (mut unsent, mut strobes) = (&[(false, 0x01_u8), (true, 0x01), (true, 0x48)][..], vec![]);
    for time in 0..120_000 {
        let (is_data, byte) = unsent.first().copied().unwrap_or_default();
        (lcd.is_data.next, lcd.data.next) = (is_data, byte.to_bits());
        lcd.valid.next = !unsent.is_empty();
        unsent = &unsent[usize::from(lcd.valid.next && lcd.ready.val())..];
        let was_high = lcd.lcd_e.val();
        cycle!(lcd);
        if was_high && !lcd.lcd_e.val() {
            strobes.push((time, lcd.lcd_rs.val(), lcd.lcd_data.val().to_u8()));
        }
    }
    let nibbles: Vec<_> = strobes.iter().map(|strobe| strobe.2).collect();
    assert_eq!(nibbles[..12], [3, 3, 3, 2, 2, 8, 0, 8, 0, 1, 0, 6]);
    assert_eq!(nibbles[12..], [0, 1, 0, 1, 4, 8]);
    assert_eq!(strobes.iter().position(|strobe| strobe.1), Some(14));
    let pause_after = |strobe: usize| strobes[strobe + 1].0 - strobes[strobe].0;
    assert!(strobes[0].0 >= 100_000 && pause_after(0) > 4_100 && pause_after(1) > 100);
    assert!(pause_after(13) >= 2_300 && (65..80).contains(&pause_after(15)));
}

#[test]
fn the_pwm_runs_from_steady_low_to_steady_high() {
    let mut pwm = reset!(Pwm::new(CLOCK, NonZeroU8::new(10).unwrap()));
    for level in 0..=10_u8 {
        pwm.level.next = level.to_bits();
        let mut high = 0;
        for time in 0..110 {
            cycle!(pwm);
            high += u8::from(time >= 10 && pwm.out.val());
        }
        assert_eq!(high, level * 10);
    }
}

#[test]
fn the_tone_generator_plays_a_440_for_an_eighth_of_a_second() {
    let mut tone = reset!(ToneGenerator::new(CLOCK));
    (tone.octave.next, tone.length.next, tone.valid.next) = (1.into(), 2.into(), true);
    let mut rises = Vec::new();
    for time in 0..140_000 {
        let was_high = tone.out.val();
        tone.valid.next &= !tone.ready.val();
        cycle!(tone);
        rises.extend((tone.out.val() && !was_high).then_some(time));
    }
    // 122 ms of sound hold 54 periods of 2,273 us.
    assert_eq!(rises.len(), 54);
    assert!((2_262..=2_284).contains(&((rises[53] - rises[0]) / 53)));
}

#[test]
fn a_clock_that_is_too_slow_is_an_error() {
    let (slow, fast) = (Hertz::new(1_000), Hertz::new(400_000));
    let errors = [
        Uart::new(CLOCK, Baud::new(115_200)).err(),
        I2cTarget::new(CLOCK, fast, I2cAddress::from_write_byte(2)).err(),
        SpiTarget::new(CLOCK, fast).err(),
        Hd44780::new(slow).err(),
        Pwm::new(slow, NonZeroU8::MIN).err(),
        ToneGenerator::new(slow).err(),
    ];
    let lowest = errors.map(|error| match error {
        Some(ConfigError::ClockTooSlow { lowest, .. }) => lowest.get(),
        other => panic!("{other:?}"),
    });
    assert_eq!(
        lowest,
        [1_036_800, 8_000_000, 4_000_000, 250_000, 250_000, 250_000]
    );
}
