//! Recordings of real hardware and real host programs.

use std::{collections::BTreeMap, env, fs, path::PathBuf, time::Duration};

use lcd_backpack_captures::{Address, ByteKind, Protocol, Rate, Trace, Traffic};
use lcd_backpack_hdl::{
    self as hdl, Baud, Bus, Config, ConfigBuilder, Dialect, Hertz, Jumpers, Size,
};
use lcd_backpack_sim::{
    Bench, BenchBuilder, Capture, EngineKind, LcdTarget, LcdWrite, Rule, Screen, Settle, Straps,
    models::{Complaints, Hd44780, LcdPins},
};

use crate::{ms, rules};

pub fn capture(name: &str) -> PathBuf {
    let folder = env::var_os("LCD_BACKPACK_CAPTURES").expect("LCD_BACKPACK_CAPTURES is not set");
    PathBuf::from(folder).join(name)
}

/// Each byte that the LCD model executes with the screen before it, the last screen and the rules broken.
fn decode(name: &str) -> (Vec<(LcdWrite, Screen)>, Screen, Vec<Rule>) {
    let file = Capture::load(capture(&format!("hd44780/{name}.vcd"))).unwrap();
    let mut changes: BTreeMap<Duration, Vec<(usize, bool)>> = BTreeMap::new();
    for (bit, signal) in ["d4", "d5", "d6", "d7", "rs", "e"].into_iter().enumerate() {
        for (at, level) in file.levels(Some(signal)).unwrap() {
            changes.entry(at).or_default().push((bit, level));
        }
    }
    let (mut lcd, mut log) = (Hd44780::new(0), Complaints::default());
    let (mut levels, mut writes) = (0_u8, Vec::new());
    for (at, changes) in changes {
        for (bit, level) in changes {
            levels = levels & !(1 << bit) | u8::from(level) << bit;
        }
        let pins = LcdPins {
            data: levels & 15,
            rs: levels & 16 != 0,
            e: levels & 32 != 0,
        };
        // The LCD had power long before the analyser started.
        let before = lcd.screen(Size::S16x2);
        writes.extend(
            lcd.observe(ms(100) + at, pins, &mut log)
                .map(|write| (write, before)),
        );
    }
    (writes, lcd.screen(Size::S16x2), rules(log.all()))
}

fn first_row(screen: &Screen) -> String {
    screen.rows()[0].trim_end().to_owned()
}

#[test]
#[ignore = "needs the captures"]
fn the_lcd_model_follows_real_drivers() {
    assert_eq!(first_row(&decode("shiftcursor").1), "Hello, World?");

    let (writes, ..) = decode("textdirection");
    let mut after_text = writes
        .iter()
        .skip_while(|(write, _)| write.target == LcdTarget::Instruction);
    let home =
        after_text.find(|(write, _)| (write.target, write.byte) == (LcdTarget::Instruction, 2));
    assert_eq!(first_row(&home.unwrap().1), "abcdefstuvwxyz");

    let (_, screen, _) = decode("customcharacter");
    assert_eq!(screen.codes[0][..3], *b"I \0");
    assert_eq!(screen.glyphs[0], [0, 0x0A, 0x1F, 0x1F, 0x1F, 0x0E, 0x04, 0]);

    let (_, screen, broken) = decode("reset-init-hello");
    assert_eq!(first_row(&screen), "Hello LCD");
    // It writes `counter 0x0` to address 28, and then `00` there too.
    assert_eq!(screen.rows()[1].trim_end(), "00unter 0x0");
    assert!(broken.contains(&Rule::LcdAddress), "it uses address 28");
}

/// Straps choose the size, so that other tests share the compiled design.
fn serlcd(config: &Config, size: Size) -> BenchBuilder {
    Bench::builder(config).straps(Straps::new(Dialect::SERLCD, Jumpers::ALL[0], size))
}

/// The rate of a file under `uart`, and the bytes on the line.
fn uart_truth(name: &str) -> (u32, Vec<u8>) {
    let words: Vec<_> = name.split('_').collect();
    match words[..] {
        ["hello", baud @ ("115200" | "921600")] => {
            (baud.parse().unwrap(), b"Hello World!\r\n".repeat(3))
        }
        ["hello", baud] => (baud.parse().unwrap(), b"Hello World!\r\n".repeat(4)),
        ["ampel", "4800", _, "ok"] => (4800, b"AMPEL 64\n".to_vec()),
        ["ampel", "4800", _, "frame", "errors"] => (4800, b"64\n".to_vec()),
        ["glitch", ..] => {
            let codes = words.iter().filter_map(|word| word.strip_prefix("0x"));
            (
                115_200,
                codes
                    .map(|code| u8::from_str_radix(code, 16).unwrap())
                    .collect(),
            )
        }
        _ => panic!("the right result of {name} is not known"),
    }
}

#[test]
#[ignore = "needs the captures"]
fn every_uart_recording_replays_to_the_right_bytes() {
    assert_recordings_replay(|baud| Config::builder().baud(baud));
}

#[test]
#[ignore = "needs the captures"]
fn thorough_the_rate_of_every_uart_recording_is_found() {
    let fast_enough = |baud: Baud| (baud.get() > 115_200).then_some(Hertz::new(24_000_000));
    assert_recordings_replay(|baud| {
        Config::builder()
            .rate(hdl::Rate::Auto)
            .clock(fast_enough(baud))
    });
}

fn assert_recordings_replay(module_for: impl Fn(Baud) -> ConfigBuilder) {
    let files: Vec<_> = fs::read_dir(capture("uart")).unwrap().collect();
    assert!(!files.is_empty());
    for file in files {
        let path = file.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let (baud, bytes) = uart_truth(name);
        // A SerLCD shows CR and LF as characters, so the glass holds every byte.
        let config = module_for(Baud::new(baud)).build().unwrap();
        // The fastest rates take millions of cycles to reach the first picture.
        let engine = if baud > 19_200 {
            EngineKind::Verilator
        } else {
            EngineKind::Rust
        };
        let mut bench = serlcd(&config, Size::S40x2).start(engine).unwrap();
        bench.wait(ms(100));
        bench.uart_replay(Capture::load(&path).unwrap().levels(None).unwrap());
        bench.settle(Settle::Lcd);
        let screen = bench.screen();
        let cursor = screen.cursor.position.unwrap();
        let shown = &screen.codes.concat()[..usize::from(40 * cursor.row + cursor.column)];
        let damaged = name.ends_with("frame_errors");
        assert!(shown.ends_with(&bytes), "{name}:\n{screen}");
        assert!(damaged || shown.len() == bytes.len(), "{name}:\n{screen}");
        assert!(damaged || !bench.status().error, "{name}");
        assert_eq!(bench.violations(), [], "{name}");
    }
}

fn decoded(trace: &Trace, baud: u32) -> (Vec<u8>, Vec<ByteKind>) {
    let mut all = Vec::new();
    trace
        .bytes(Rate(baud), |it| all.push((it.byte, it.kind)))
        .unwrap();
    all.into_iter().unzip()
}

#[test]
#[ignore = "needs the captures"]
fn every_uart_recording_is_measured_and_decoded() {
    let files: Vec<_> = fs::read_dir(capture("uart")).unwrap().collect();
    assert!(!files.is_empty());
    for file in files {
        let path = file.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let (baud, truth) = uart_truth(name);
        let trace = Trace::read(&Capture::load(&path).unwrap(), Protocol::Uart, &[]).unwrap();
        for expected in [baud, 2400] {
            let Traffic::Uart(uart) = trace.measure(Rate(expected)).unwrap() else {
                panic!()
            };
            assert_eq!(uart.rates, [Rate(baud)], "{name}");
        }
        let (bytes, kinds) = decoded(&trace, baud);
        let damaged = name.ends_with("frame_errors");
        assert_eq!(kinds.contains(&ByteKind::FramingError), damaged, "{name}");
        assert!(
            bytes.ends_with(&truth) && (damaged || bytes == truth),
            "{name}: {bytes:?}"
        );
    }
}

#[test]
#[ignore = "needs the captures"]
fn pulseviews_sessions_are_decoded() {
    let trace = |name: &str, bus| {
        let file = Capture::load(capture(&format!("sr/{name}.sr"))).unwrap();
        Trace::read(&file, bus, &[]).unwrap()
    };
    let uart = trace("hello_world_8n1_9600", Protocol::Uart);
    assert_eq!(decoded(&uart, 9600).0, b"Hello World!\r\n".repeat(4));
    let spi = trace("spi_0x35_cpol0_cpha0_trigger_cs_falling_ok", Protocol::Spi);
    assert_eq!(decoded(&spi, 9600).0, [0x35; 3]);
    let written = ByteKind::Written(Address(0x25));
    let i2c = decoded(&trace("pca9571_simple", Protocol::I2c), 9600);
    assert_eq!(i2c, (vec![0x4A, 0xD0], vec![ByteKind::Address, written]));
}

#[track_caller]
fn assert_shows(bench: &mut Bench, top: &[u8], bar: &[u8], glyphs: &[(usize, u8)]) {
    bench.settle(Settle::Lcd);
    let screen = bench.screen();
    let padded = |row: &[u8]| [row, &[b' '; 20][row.len()..]].concat();
    assert_eq!(screen.codes, [top, bar, b"", b""].map(padded), "\n{screen}");
    for &(glyph, row) in glyphs {
        assert_eq!(screen.glyphs[glyph], [row; 8]);
    }
    assert_eq!(bench.violations(), []);
}

#[test]
#[ignore = "needs the captures"]
fn what_lcdproc_and_lcd4linux_sent_to_a_serlcd_shows_on_every_engine() {
    let config = Config::builder().build().unwrap();
    for &engine in EngineKind::ALL {
        let after = |name: &str| {
            let mut bench = serlcd(&config, Size::S20x4).start(engine).unwrap();
            bench.wait(ms(100));
            bench.send(fs::read(capture(name)).unwrap());
            bench
        };
        let mut bench = after("clients/lcdproc_serlcd_20x4.bin");
        let bar = [0, 0, 0, 0, 0, 0, 0, 0, 3];
        assert_shows(&mut bench, b"Hello a|b", &bar, &[(0, 0x1F), (3, 0x1C)]);
        let mut bench = after("clients/lcd4linux_serlcd_20x4.bin");
        assert_shows(&mut bench, b"Hello", &[255, 255, 255, 255, 0], &[(0, 0x10)]);
    }
}

#[test]
#[ignore = "needs the captures"]
fn what_lcd4linux_sent_over_i2c_shows_on_an_lcds420() {
    let config = Config::builder().dialect(Dialect::LCDS420).bus(Bus::I2c);
    let mut bench = Bench::builder(&config.build().unwrap())
        .start(EngineKind::Rust)
        .unwrap();
    bench.wait(ms(100));
    let writes = fs::read_to_string(capture("clients/lcd4linux_lcds420_i2c.txt")).unwrap();
    for line in writes.lines() {
        let bytes = line
            .split_whitespace()
            .map(|hex| u8::from_str_radix(hex, 16).unwrap());
        bench.i2c_write(bytes.collect::<Vec<_>>()).unwrap();
    }
    assert_shows(
        &mut bench,
        b"Hello",
        &[0, 0, 0, 0, 1],
        &[(0, 0x1F), (1, 0x10)],
    );
    assert_eq!(bench.backlight().duty, 1.0);
}
