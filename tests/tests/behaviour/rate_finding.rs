//! `--baud auto`. A SerLCD shows nearly every byte, so its glass tells what was received.

use fastrand::Rng;
use lcd_backpack_hdl::{Baud, Config, Dialect, Hertz, Rate, Size};
use lcd_backpack_sim::{Bench, EngineKind, Settle};

use crate::{
    reliability::line_noise::arduino_upload,
    rig::{assert_no_violation, flash_wear, ms, rows},
};

fn serlcd_at(clock: Option<Hertz>) -> Bench {
    let config = Config::builder()
        .rate(Rate::Auto)
        .size(Size::S40x2)
        .clock(clock);
    let bench = Bench::builder(&config.build().unwrap()).start(EngineKind::Verilator);
    let mut bench = bench.unwrap();
    bench.settle(Settle::Lcd);
    bench
}

fn serlcd() -> Bench {
    serlcd_at(None)
}

fn usual_rates() -> impl Iterator<Item = Baud> + Clone {
    [
        1200, 2400, 4800, 9600, 14_400, 19_200, 38_400, 57_600, 115_200,
    ]
    .map(Baud::new)
    .into_iter()
}

fn start_afresh(bench: &mut Bench, baud: Baud, error: f64) {
    bench.reset();
    bench.wait(ms(60));
    (bench.host_mut().baud, bench.host_mut().baud_error) = (baud, error);
}

fn words(rng: &mut Rng, length: usize) -> String {
    let character = |place| {
        if place % 6 == 5 {
            '.'
        } else {
            rng.alphanumeric()
        }
    };
    (0..length).map(character).collect()
}

#[track_caller]
fn assert_found(bench: &mut Bench, rates: impl Iterator<Item = Baud>) {
    let mut rng = Rng::with_seed(1);
    for baud in rates {
        for error in [-0.03, 0.0, 0.03] {
            start_afresh(bench, baud, error);
            let length = rng.usize(2..12);
            let text = words(&mut rng, length);
            bench.send([b"\xFE\x01", text.as_bytes()].concat());
            let is_shown =
                |bench: &Bench| bench.lcd_is_still() && bench.screen().rows()[0].trim_end() == text;
            let in_time = (0..10).any(|_| {
                bench.wait(ms(10));
                is_shown(bench)
            });
            assert!(
                in_time,
                "{text} at {baud}, {error} off:\n{}",
                bench.screen()
            );
            assert!(!bench.status().error);
        }
    }
    assert_no_violation(bench);
}

#[test]
fn a_short_message_appears_whole_within_100_ms() {
    assert_found(&mut serlcd(), usual_rates());
}

#[test]
fn thorough_fast_rates_are_found_at_a_fast_clock() {
    let rates = [1200, 230_400, 250_000, 460_800, 500_000, 921_600, 1_000_000].map(Baud::new);
    assert_found(
        &mut serlcd_at(Some(Hertz::new(24_000_000))),
        rates.into_iter(),
    );
}

#[test]
fn so_do_codes_from_80_up_if_they_fit_only_one_rate() {
    let mut bench = serlcd();
    for baud in usual_rates() {
        start_afresh(&mut bench, baud, 0.0);
        bench.send([0xD5, 0xA9]);
        bench.wait(ms(100));
        assert_eq!(bench.screen().codes[0][..3], [0xD5, 0xA9, b' '], "{baud}");
    }
}

#[test]
fn a_byte_that_fits_several_rates_is_held_until_more_come() {
    let mut bench = serlcd();
    start_afresh(&mut bench, Baud::new(19_200), 0.0);
    bench.send([0xFE]);
    bench.wait(ms(200));
    assert!(!bench.status().received);
    bench.send(b"\xC0Hi");
    assert_eq!(rows(&mut bench), ["", "Hi"]);
}

/// Each of these is also a sound frame at some other rate.
#[test]
fn it_never_leaves_a_rate_at_which_the_frames_are_sound() {
    let (mut bench, mut rng) = (serlcd(), Rng::with_seed(2));
    for baud in [4800, 38_400, 115_200].map(Baud::new) {
        start_afresh(&mut bench, baud, 0.0);
        bench.send("Hello");
        for code in [0x00, 0x80, 0xF0, 0xFF, 0xF8, 0x78, 0x66, 0xE6] {
            bench.send([0xFE, 0x01]);
            for _ in 0..20 {
                bench.send([code]);
                bench.wait(ms(12).mul_f64(rng.f64().powi(8)));
            }
            bench.settle(Settle::Lcd);
            let screen = bench.screen();
            assert_eq!(
                screen.codes[0],
                [[code; 20], [b' '; 20]].concat(),
                "{baud}:\n{screen}"
            );
        }
        assert!(!bench.status().error);
    }
}

#[test]
fn it_follows_a_change_within_a_line_of_text() {
    let (mut bench, mut rng) = (serlcd(), Rng::with_seed(3));
    let mut rates: Vec<_> = usual_rates().cycle().take(45).collect();
    rng.shuffle(&mut rates);
    for baud in rates {
        let before = std::mem::replace(&mut bench.host_mut().baud, baud);
        let (first, second) = (words(&mut rng, 16), words(&mut rng, 16));
        bench.send([first.as_bytes(), b"\xFE\x01", second.as_bytes()].concat());
        assert_eq!(rows(&mut bench), [&second, ""], "{before} to {baud}");
    }
    bench.settle(Settle::Saves);
    assert_eq!(flash_wear(&bench), (0, 0), "the rate is not saved");
    assert_no_violation(&bench);
}

#[test]
fn thorough_an_upload_between_messages_changes_no_setting() {
    let config = Config::builder().rate(Rate::Auto).dialect(Dialect::LCD03);
    let mut bench = Bench::builder(&config.build().unwrap())
        .start(EngineKind::Verilator)
        .unwrap();
    bench.wait(ms(100));
    for seed in 0..2 {
        bench.host_mut().baud = Baud::new(9600);
        bench.send("Before the upload\x0CHello");
        assert_eq!(rows(&mut bench)[0], "Hello");
        bench.host_mut().baud = Baud::new(115_200);
        arduino_upload(&mut bench, &mut Rng::with_seed(seed));
        bench.settle(Settle::Saves);
        assert_eq!(flash_wear(&bench), (0, 0), "seed {seed}");
    }
}
