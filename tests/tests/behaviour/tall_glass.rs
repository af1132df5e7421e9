//! The two controllers of a 40x4.

use fastrand::Rng;
use lcd_backpack_hdl::{Config, ConfigError, Dialect, Size};
use lcd_backpack_sim::{Bench, LcdFault, LcdTarget, Position, Settle};

use crate::rig::{assert_no_violation, built, ms, us};

fn terminal() -> Bench {
    built(
        Config::builder()
            .dialect(Dialect::TERMINAL)
            .size(Size::S40x4),
    )
}

#[test]
fn only_one_controller_ever_shows_the_cursor() {
    let (mut bench, mut rng) = (terminal(), Rng::with_seed(1));
    bench.record_lcd_writes();
    bench.send("\x1B[?25h");
    for round in 0..100 {
        let (row, column) = (rng.u8(..4), rng.u8(..39));
        bench.send(format!("\x1B[{};{}Hx", row + 1, column + 1));
        bench.wait(us(rng.u64(..3000)));
        if round % 5 == 0 {
            bench.settle(Settle::Lcd);
            let (cursor, column) = (bench.screen().cursor, column + 1);
            assert_eq!(cursor.position, Some(Position { row, column }));
            assert!(cursor.underline);
        }
    }
    let mut shows = [false; 2];
    let mut handovers = 0;
    let is_style = |byte| (0x08..=0x0F).contains(&byte);
    for write in (bench.lcd_writes().iter())
        .filter(|it| it.target == LcdTarget::Instruction && is_style(it.byte))
    {
        shows[usize::from(write.is_lower)] = write.byte & 3 != 0;
        assert_ne!(shows, [true; 2], "{write:?}");
        handovers += usize::from(shows == [false; 2]);
    }
    assert!(handovers > 20);
    assert_no_violation(&bench);
}

#[test]
fn both_controllers_are_healed_within_three_seconds() {
    let (mut bench, mut rng) = (terminal(), Rng::with_seed(2));
    bench.send("\x1B[LG0010203040506071f;\x1B[?25h");
    bench.send(String::from_iter((0..150).map(|_| rng.alphanumeric())));
    bench.settle(Settle::Lcd);
    let wanted = bench.screen();
    assert_eq!(wanted.lower.unwrap().glyphs[0], [1, 2, 3, 4, 5, 6, 7, 31]);
    for fault in [
        LcdFault::Scramble,
        LcdFault::PowerCycle,
        LcdFault::StrayPulse,
    ] {
        bench.wait(ms(rng.u64(..2000)));
        bench.lcd_fault(fault);
        bench.wait(ms(2900));
        bench.settle(Settle::Lcd);
        assert_eq!(bench.screen(), wanted, "{fault:?}");
    }
    assert_no_violation(&bench);
}

#[test]
fn other_dialects_refuse_it() {
    let able = [
        Dialect::TERMINAL,
        Dialect::PCF8574,
        Dialect::MATRIX,
        Dialect::ADAFRUIT,
    ];
    for &dialect in Dialect::CATALOGUE {
        let built = Config::builder().dialect(dialect).size(Size::S40x4).build();
        let is_refused = matches!(built, Err(ConfigError::Unable { .. }));
        assert_eq!(is_refused, !able.contains(&dialect), "{dialect}");
    }
}
