//! `--explain` follows the tables in software. On the same bytes, it and the gateware must agree.

use fastrand::Rng;
use lcd_backpack_hdl::{
    Config, Dialect, Hertz, Size,
    explain::{Explainer, Restart, Trouble},
};
use lcd_backpack_sim::{Bench, EngineKind, Host, Listener, Settle};

use crate::rig::{assert_duty, ms};

const BURSTS: usize = 30;
const WORDS_IN_A_BURST: usize = 12;

/// Commands, and starts of commands, that random bytes would hardly make. Spaces part them.
#[rustfmt::skip]
fn words(dialect: Dialect) -> &'static [u8] {
    match dialect.name() {
        "serlcd" => b"\xFE \x7C \xFE\x01 \xFE\xC3 \xFE\x80 \xFE\x07 \xFE\x06 \xFE\x18 \x7C\x03 \x7C\x05 \x7C\x0A",
        "lcds420" | "newhaven" => b"\xFE \xFE\x45 \xFE\x54 \xFE\x52 \xFE\x4E \xFE\x55 \xFE\x71 \xFE\x72 \xFE\x62",
        "parallax" => b"\x0C \x0D \x08 \x0A \x95 \xF9",
        "lcd03" | "lcd05" => b"\x02 \x03\x02 \x09 \x11 \x12 \x1B\x81 \x19\xA0\xAA\xA5 \x18 \x0C",
        "serdisp" => b"\r \r \rD1: \rD2: \rDAC: \rSC2:1 \rSC1:33\r \rCL:\r \rSS1: \n",
        "terminal" => b"\x1B[ \x1B[2 ;3H \x1B[K \x1B[2P \x1B[3@ \x1BM \x1B[4h \x1B[4l \x1B[12C \x1B[Lx3y1; \x1B[1L \
            \x1B7 \x1B8 \x1B]0; \x07 \r\n \t \xC2\xB0 \xE2\x86\x92 \xC3 \x1B[2;3r \x1Bc",
        "openlcd" => b"\x7C \xFE \x7C\x1C \x7C\x2B \x7C\x2C \x7C\x2D \x7C\x0A \x7C\x08 \x7C\x03 \xFE\xC2 \xFE\x07 \r",
        "matrix" | "adafruit" => b"\xFE \xFE\x47\x03\x02 \xFE\x51 \xFE\x44 \xFE\x68 \xFE\x7C\x02\x01\x00 \xFE\x76 \
            \xFE\x3D\x04 \xFE\x4E\x01 \xFE\x56 \xFE\x58 \r \n",
        "pcf8574" => b"\x2C\x28 \x4D\x49\x1D\x19 \x6D\x69\x2D\x29 \x3D\x39\x7D\x79 \xCC\xC8\x2C\x28 \x8C\x88 \xFF\xFB",
        other => panic!("{other} has no words yet"),
    }
}

fn word(dialect: Dialect, random: &mut Rng) -> Vec<u8> {
    let known: Vec<_> = words(dialect).split(|&byte| byte == b' ').collect();
    let word = match random.u8(..8) {
        0 => vec![random.u8(..)],
        1 => vec![random.u8(..8)],
        2..=3 => (0..random.usize(1..9))
            .map(|_| random.alphanumeric() as u8)
            .collect(),
        _ => random.choice(known).unwrap().to_vec(),
    };
    // A Parallax's notes would take seconds.
    let is_note = |byte: &u8| dialect == Dialect::PARALLAX && (220..=232).contains(byte);
    word.into_iter().filter(|byte| !is_note(byte)).collect()
}

fn pair(config: &Config) -> (Bench, Listener) {
    let mut bench = Bench::builder(config).start(EngineKind::Rust).unwrap();
    bench.wait_since_reset(ms(150));
    let listener = Listener::new(config, bench.module());
    (bench, listener)
}

fn agree(dialect: Dialect, size: Size) {
    let config = Config::builder().dialect(dialect).size(size);
    let (mut bench, listener) = pair(&config.build().unwrap());
    let (mut listener, host) = (listener.trusting_host(), Host::of(bench.module()));
    let mut random = Rng::with_seed(size.columns().into());
    let (mut sent, mut screens) = (Vec::new(), Vec::new());
    for _ in 0..BURSTS {
        for byte in (0..WORDS_IN_A_BURST).flat_map(|_| word(dialect, &mut random)) {
            listener.send(bench.now(), &[byte], &host);
            bench.stream_send([byte]);
            // An OpenLCD skips some screens while more bytes wait.
            if dialect == Dialect::OPENLCD && sent.last() == Some(&0x7C) {
                bench.settle(Settle::Lcd);
            }
            sent.push(byte);
        }
        bench.settle(Settle::Lcd);
        listener.pause(bench.now());
        let codes = bench.screen().codes;
        assert_eq!(
            listener.screen().codes,
            codes,
            "{dialect} {size}: {}",
            sent.escape_ascii()
        );
        screens.push(codes);
    }
    listener.finish();
    let explained = Vec::from_iter(
        listener
            .take_lines()
            .into_iter()
            .flat_map(|line| line.bytes),
    );
    assert_eq!(explained, sent, "{dialect}: every byte is in one line");
    screens.dedup();
    assert!(
        screens.len() > BURSTS / 5,
        "{dialect}: the traffic hardly shows"
    );
}

#[test]
fn both_show_the_same_screen_in_every_dialect() {
    // The stream cannot mark an MCP23008's writes, so that has the next test.
    for &dialect in Dialect::CATALOGUE
        .iter()
        .filter(|&&it| it != Dialect::MCP23008)
    {
        agree(dialect, dialect.size());
    }
}

#[test]
fn and_behind_an_mcp23008() {
    let config = Config::builder()
        .dialect(Dialect::MCP23008)
        .build()
        .unwrap();
    let (mut bench, listener) = pair(&config);
    let (mut listener, host) = (listener.trusting_host(), Host::of(bench.module()));
    let (mut random, mut screens) = (Rng::with_seed(1), Vec::new());
    for _ in 0..BURSTS {
        let stray = [random.u8(..12), random.u8(..), random.u8(..)];
        let text = Dialect::MCP23008.bytes_for_text(&[random.alphanumeric() as u8]);
        for write in [&stray[..], &[0x05, 0x00], &text] {
            listener.send(bench.now(), write, &host);
            bench.send(write);
        }
        bench.settle(Settle::Lcd);
        listener.pause(bench.now());
        assert_eq!(listener.screen().codes, bench.screen().codes);
        screens.push(bench.screen().codes);
    }
    screens.dedup();
    assert!(screens.len() > BURSTS / 5, "the traffic hardly shows");
}

#[test]
fn and_on_other_glass() {
    agree(Dialect::TERMINAL, Size::S20x4);
    agree(Dialect::SERLCD, Size::S16x1);
}

/// Sends 7C 80, which switches the backlight off, so long after so many bad frames.
fn is_refused(bad_frames: usize, later_ms: u64) -> bool {
    let config = Config::builder()
        .clock(Hertz::new(250_000))
        .build()
        .unwrap();
    let (mut bench, _) = pair(&config);
    let module = bench.module();
    let mut explainer = Explainer::new(&config, module.dialect, module.mode, module.size);
    for _ in 0..bad_frames {
        explainer.framing_error(bench.now(), 0x55);
        bench.uart_bad_frames([0x55]);
    }
    bench.wait(ms(later_ms));
    for byte in [0x7C, 0x80] {
        explainer.byte(bench.now(), byte);
        bench.send([byte]);
    }
    bench.settle(Settle::Lcd);
    let refused = explainer.take_lines().pop().unwrap().troubles == [Trouble::Refused];
    assert_duty(bench.backlight().duty, f64::from(u8::from(refused)));
    refused
}

#[test]
fn both_refuse_the_same_settings_after_noise() {
    let refusals = [(1, 10), (2, 10), (2, 90), (2, 115)].map(|(bad, ms)| is_refused(bad, ms));
    assert_eq!(refusals, [false, true, true, false]);
}

#[test]
fn both_keep_settings_over_a_power_cycle_and_forget_them_at_a_factory_reset() {
    let config = Config::builder().size(Size::S20x4).build().unwrap();
    let (mut bench, mut listener) = pair(&config);
    let mut send = |bench: &mut Bench, restart: Option<Restart>, bytes: &[u8]| {
        if let Some(how) = restart {
            listener.restart(bench.now(), how);
            match how {
                Restart::PowerCycle => bench.power_cycle(),
                _ => bench.factory_reset(),
            }
            bench.wait(ms(700));
        }
        listener.send(bench.now(), bytes, bench.host());
        bench.send(bytes);
        bench.settle(Settle::Saves);
        listener.pause(bench.now());
        assert_eq!(listener.screen().codes, bench.screen().codes);
        bench.screen().rows().swap_remove(0)
    };
    let text = b"0123456789abcdefghij";
    send(&mut bench, None, b"\x7C\x04");
    assert_eq!(
        send(&mut bench, Some(Restart::PowerCycle), text),
        "0123456789abcdef    "
    );
    assert_eq!(
        send(&mut bench, Some(Restart::FactoryReset), text),
        "0123456789abcdefghij"
    );
}
