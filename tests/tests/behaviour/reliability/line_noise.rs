//! Traffic that is not meant for the module leaves its saved settings alone.

use fastrand::Rng;
use lcd_backpack_hdl::Baud;
use lcd_backpack_sim::{Bench, Settle};

use crate::{
    reference::Kind,
    rig::{Rig, assert_no_violation, flash_wear, ms, rows},
};

const UPLOAD: Baud = Baud::new(115_200);
const MODULE: Baud = Baud::new(9600);

/// Machine code is not uniform: it is rich in 00, FF and small numbers.
fn firmware(rng: &mut Rng, length: usize) -> Vec<u8> {
    let byte = |_| match rng.u8(0..8) {
        0 => 0x00,
        1 => 0xFF,
        2 => rng.u8(0..16),
        _ => rng.u8(..),
    };
    (0..length).map(byte).collect()
}

/// An Arduino's upload by STK500: short commands, then pages, each followed by a wait for the
/// answer, and then the requests that read it all back.
pub fn arduino_upload(bench: &mut Bench, rng: &mut Rng) {
    let (pages, mut code) = (32_u16, rng.fork());
    let mut ask = |bytes: &[u8], answer_ms| {
        bench.uart_send(bytes);
        bench.wait(ms(answer_ms).mul_f64(0.75 + rng.f64() / 2.0));
    };
    for _ in 0..3 {
        ask(b"0 ", 250);
    }
    for command in [&b"A\x80 "[..], b"A\x81 ", b"A\x82 ", b"P ", b"u "] {
        ask(command, 4);
    }
    for verifying in [false, true] {
        for page in 0..pages {
            let [low, high] = (page * 64).to_le_bytes();
            ask(&[b'U', low, high, b' '], 4);
            match verifying {
                false => ask(
                    &[b"d\0\x80F", &firmware(&mut code, 128)[..], b" "].concat(),
                    8,
                ),
                true => ask(b"t\0\x80F ", 16),
            }
        }
    }
    ask(b"Q ", 4);
}

/// A loader that streams its image with no pause.
fn streamed_upload(bench: &mut Bench, rng: &mut Rng) {
    bench.uart_send(firmware(rng, 8192));
}

fn breaks(bench: &mut Bench, rng: &mut Rng) {
    for _ in 0..20 {
        bench.uart_low(ms(1) + ms(40).mul_f64(rng.f64()));
        bench.wait(ms(150).mul_f64(rng.f64()));
    }
}

/// Ends whatever command the noise left half done, and shows `OK`.
fn greeting(kind: Kind) -> &'static [u8] {
    match kind {
        Kind::SerLcd => b"  \xFE\x06\xFE\x01OK",
        Kind::Lcds420 => b"\0\0\0\0\0\0\0\0\0\0\xFE\x51OK",
        Kind::SerDisp => b"?\rCL:\rD1:OK\r",
        Kind::Lcd03 | Kind::Parallax => b"\0\0\0\0\0\0\0\0\0\0\x0COK",
    }
}

fn assert_settings_survive(noise: fn(&mut Bench, &mut Rng), runs: u64) {
    for kind in [Kind::SerLcd, Kind::Lcds420, Kind::Lcd03, Kind::SerDisp] {
        let mut bench = Rig::serial(kind).painted();
        if kind == Kind::Lcds420 {
            bench.send([0xFE, 0x61, 4]);
        }
        bench.wait(ms(1000));
        let wear = flash_wear(&bench);
        for seed in 0..runs {
            bench.host_mut().baud = UPLOAD;
            noise(&mut bench, &mut Rng::with_seed(seed));
            bench.host_mut().baud = MODULE;
            bench.settle(Settle::Saves);
            assert!(bench.status().error, "the noise made framing errors");
            assert_eq!(flash_wear(&bench), wear, "{kind:?}, seed {seed}");
            bench.send(greeting(kind));
            assert_eq!(rows(&mut bench)[0], "OK", "{kind:?}, seed {seed}");
        }
        assert_no_violation(&bench);
    }
}

#[test]
fn an_arduino_upload_at_115200_baud_changes_no_setting() {
    assert_settings_survive(arduino_upload, 3);
}

#[test]
fn a_streamed_upload_at_115200_baud_changes_no_setting() {
    assert_settings_survive(streamed_upload, 3);
}

#[test]
fn breaks_change_no_setting() {
    assert_settings_survive(breaks, 1);
}

/// An upload's first bytes come before any framing error, and one byte can change an LCD03's
/// settings. A guard that counted only bad stop bits would let about one page in 100 through.
#[test]
fn the_first_page_of_an_upload_changes_no_setting() {
    let mut bench = Rig::serial(Kind::Lcd03).painted();
    bench.host_mut().baud = UPLOAD;
    for seed in 0..300 {
        let page = firmware(&mut Rng::with_seed(seed), 128);
        bench.uart_send([&b"d\0\x80F"[..], &page, b" "].concat());
        bench.wait(ms(110));
    }
    bench.settle(Settle::Saves);
    assert_eq!(flash_wear(&bench), (0, 0));
    assert_no_violation(&bench);
}

/// Uploads seldom spell a command, so here every other byte pair in the noise is one.
#[test]
fn every_serlcd_setting_among_framing_errors_is_ignored() {
    let mut bench = Rig::serial(Kind::SerLcd).painted();
    bench.uart_bad_frames([0x55]);
    for code in (0x01..=0x10).chain(0x80..=0x9D) {
        bench.uart_bad_frames([0x55]);
        bench.send([0x7C, code]);
    }
    bench.send("Seventeen letters");
    bench.settle(Settle::Saves);
    assert_eq!(rows(&mut bench), ["Seventeen letter", "s"]);
    assert_eq!(bench.backlight().duty, 1.0);
    assert_eq!(flash_wear(&bench), (0, 0));
    assert_no_violation(&bench);
}
