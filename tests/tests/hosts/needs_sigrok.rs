//! sigrok's decoders read our waveforms, which checks the hosts and the VCD writer from outside.

use std::{path::PathBuf, process::Command};

use lcd_backpack_hdl::{Config, Dialect, Hertz, Jumpers};
use lcd_backpack_sim::{Bench, EngineKind, Recording, Settle, SpiMode, Straps};
use tempfile::TempDir;

use crate::ms;

struct Waves {
    bench: Bench,
    file: PathBuf,
    _folder: TempDir,
}

impl Waves {
    fn of(dialect: Dialect, jumpers: u8, act: impl FnOnce(&mut Bench)) -> Self {
        let config = Config::builder()
            .clock(Hertz::new(2_000_000))
            .build()
            .unwrap();
        let straps = Straps::new(dialect, Jumpers::new(jumpers).unwrap(), None);
        let wiring = Bench::builder(&config).straps(straps);
        let mut bench = wiring.start(EngineKind::Verilator).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("waves.vcd");
        let recording = Recording::vcd(&mut bench, &file).unwrap();
        bench.wait(ms(100));
        act(&mut bench);
        bench.settle(Settle::Lcd);
        recording.finish().unwrap();
        assert_eq!(bench.violations(), []);
        Self {
            bench,
            file,
            _folder: folder,
        }
    }

    /// The texts of a decoder's annotations.
    fn decode(&self, decoder: &str, annotations: &str) -> Vec<String> {
        let mut sigrok = Command::new("sigrok-cli");
        sigrok.args(["-I", "vcd", "-P", decoder, "-A", annotations, "-i"]);
        let output = sigrok
            .arg(&self.file)
            .output()
            .expect("cannot run sigrok-cli");
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && errors.is_empty(), "{errors}");
        let text = |line: &str| line.split_once(": ").unwrap().1.to_owned();
        String::from_utf8(output.stdout)
            .unwrap()
            .lines()
            .map(text)
            .collect()
    }
}

fn hex(bytes: &[u8]) -> Vec<String> {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}

#[test]
#[ignore = "needs sigrok-cli"]
fn uart_both_ways() {
    let waves = Waves::of(Dialect::SERDISP, 0, |bench| bench.send(b"D1:\xDF\r"));
    let uart = "uart:rx=uart_rx:tx=uart_tx:baudrate=9600";
    assert_eq!(
        waves.decode(uart, "uart=rx-data:rx-warnings"),
        hex(b"D1:\xDF\r")
    );
    assert_eq!(waves.decode(uart, "uart=tx-data:tx-warnings"), hex(b"OK\r"));
}

#[test]
#[ignore = "needs sigrok-cli"]
fn i2c_with_a_repeated_start() {
    let waves = Waves::of(Dialect::LCD03, 0, |bench| {
        assert_eq!(bench.i2c_write_read([3], 1), Ok(vec![9]));
    });
    let events = waves.decode("i2c:scl=i2c_scl:sda=i2c_sda", "i2c=addr-data:warnings");
    let expected = "Start, Write, Address write: 63, ACK, Data write: 03, ACK, \
        Start repeat, Read, Address read: 63, ACK, Data read: 09, NACK, Stop";
    assert_eq!(events.join(", "), expected);
}

#[test]
#[ignore = "needs sigrok-cli"]
fn spi_in_both_modes() {
    for (mode, options) in [
        (SpiMode::Mode0, "cpol=0:cpha=0"),
        (SpiMode::Mode3, "cpol=1:cpha=1"),
    ] {
        let waves = Waves::of(Dialect::LCDS420, 2, |bench| {
            bench.host_mut().spi_mode = mode;
            bench.send(b"\xFE\x51Hi");
        });
        let spi = format!("spi:clk=spi_sck:mosi=spi_mosi:cs=spi_cs_n:{options}");
        assert_eq!(waves.decode(&spi, "spi=mosi-transfer"), ["FE 51 48 69"]);
    }
}

#[test]
#[ignore = "needs sigrok-cli"]
fn a_save_to_the_flash() {
    let waves = Waves::of(Dialect::SERLCD, 0, |bench| {
        bench.send([0x7C, 0x8C]);
        bench.settle(Settle::Saves);
    });
    let spi = "spi:clk=flash_sck:mosi=flash_mosi:miso=flash_miso:cs=flash_cs_n";
    // Each transfer is listed twice: what the flash sent, then what the core sent.
    let transfers = waves.decode(spi, "spi=miso-transfer:mosi-transfer");
    let frames: Vec<_> = transfers
        .chunks(2)
        .map(|pair| (&pair[1], &pair[0]))
        .collect();
    let find = |command: &str| {
        frames
            .iter()
            .rposition(|frame| frame.0.starts_with(command))
            .unwrap()
    };
    assert_eq!(frames[0].0, "AB");
    assert_eq!(frames[find("9F")].1[..5], *"FF EF");
    assert!(find("98") < find("20") && find("20") < find("02"));

    let program = frames[find("02")].0;
    assert_eq!(frames[find("02") - 1].0, "06");
    let address = u32::from_str_radix(&program[3..11].replace(' ', ""), 16).unwrap();
    let length = program[12..].split(' ').count() as u32;
    let stored = hex(&waves.bench.flash().image().read(address..address + length)).join(" ");
    assert_eq!(program[12..], stored);
    assert_eq!(
        frames[find("03")].1[12..],
        stored,
        "the record is read back"
    );
}
