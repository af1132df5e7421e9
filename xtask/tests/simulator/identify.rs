//! `identify`.

use std::{env, fs, path::PathBuf};

use lcd_backpack_hdl::{Config, Dialect, PinMap};
use serde_json::Value;

use crate::{
    support::{Folder, rows, text},
    waves::{i2c, uart},
};

#[track_caller]
fn identify(folder: &Folder, arguments: &str) -> Value {
    let output = folder.run(&format!("identify --json {arguments}"));
    assert!(output.status.success(), "{}", text(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn best(ranking: &Value) -> &Value {
    &ranking["candidates"][0]
}

#[test]
fn a_few_commands_tell_the_dialect_and_its_screen_is_the_one_that_show_gives() {
    let folder = Folder::new();
    for (dialect, typed) in [
        ("serlcd", r"\xFE\x01Hello\xFE\xC0there"),
        ("lcds420", r"\xFE\x51Hello\xFE\x45\x40there"),
        ("parallax", r"\x16\x0CHello\x94there"),
        ("lcd03", r"\x0C\x13Hello\x03\x02\x01there"),
        ("serdisp", r"D1:Hello\rD2:there\r"),
        ("terminal", r"\e[2J\e[2;1HŁódź"),
        ("openlcd", r"|-Hello|+\x10\x20\x30"),
        ("matrix", r"\xFE\x58Hello\xFE\x47\x01\x02there"),
    ] {
        let ranking = identify(&folder, typed);
        assert_eq!(best(&ranking)["dialect"], dialect, "{ranking}");
        assert_eq!(ranking["plain_text"], false);
        let shown = folder.show(&format!("--dialect {dialect} {typed}"));
        assert_eq!(best(&ranking)["rows"], shown["rows"]);
    }
}

#[test]
fn plain_text_is_said_to_fit_them_all() {
    let folder = Folder::new();
    for typed in ["Hello", "-5°C"] {
        assert_eq!(identify(&folder, typed)["plain_text"], true);
    }
    let shown = text(&folder.run("identify Hello").stdout);
    assert!(shown.contains("100 %  --dialect terminal\n"), "{shown}");
    assert!(
        shown.ends_with("which fits all dialects that show text.\n"),
        "{shown}"
    );
}

#[test]
fn a_capture_gives_its_bus_its_rate_and_its_address_as_flags_that_work() {
    let folder = Folder::new();
    let serial = uart(&[(38_400, b"\xFE\x58Hello\xFE\x47\x01\x02there")]);
    let two_wire = i2c("SCL,SDA", 50.0, &[b"\xC8\x00\x0CHello\x03\x02\x01there"]);
    for (capture, flags) in [
        (serial, "--dialect matrix --baud 38400"),
        (two_wire, "--dialect lcd03 --bus i2c --i2c-address 0x64"),
    ] {
        folder.write("capture", capture);
        let ranking = identify(&folder, "--replay capture");
        assert_eq!(best(&ranking)["flags"], flags, "{ranking}");
        let shown = folder.show(&format!("--replay capture {flags}"));
        assert_eq!(rows(&shown)[..2], ["Hello", "there"]);
        assert_eq!(best(&ranking)["rows"], shown["rows"]);
    }
}

#[test]
fn no_input_is_refused() {
    let folder = Folder::new();
    folder.write("empty", "");
    folder.refuses("identify", "--replay");
    folder.refuses("identify --file empty", "the input holds no byte");
    folder.refuses("identify --file missing", "cannot read missing");
    folder.refuses(r"identify \xZZ", r"\x");
}

#[test]
#[ignore = "needs the captures"]
fn thorough_needs_captures_every_clients_recording_gets_its_dialect() {
    let clients = PathBuf::from(env::var_os("LCD_BACKPACK_CAPTURES").unwrap()).join("clients");
    let (folder, mut count) = (Folder::new(), 0);
    for path in fs::read_dir(clients).unwrap().map(|it| it.unwrap().path()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        let bytes = match name.rsplit('.').next() {
            Some("bin") => fs::read(&path).unwrap(),
            Some("txt") => {
                let lines = fs::read_to_string(&path).unwrap();
                let writes = lines.lines().filter(|line| !line.starts_with('r'));
                let words = writes.flat_map(str::split_whitespace);
                words
                    .map(|hex| u8::from_str_radix(hex, 16).unwrap())
                    .collect()
            }
            _ => continue,
        };
        let named = ["pcf8574", "openlcd", "matrix", "serlcd", "lcds420"];
        let dialect = named
            .into_iter()
            .find(|it| name.contains(it))
            .unwrap_or("terminal");
        folder.write("bytes", bytes);
        let ranking = identify(&folder, "--file bytes");
        assert_eq!(best(&ranking)["dialect"], dialect, "{name}: {ranking}");
        count += 1;
    }
    assert!(count >= 14, "{count} recordings");
}

#[test]
fn a_running_backpack_at_another_address_is_alone_at_the_top() {
    let strobed = |nibble: u8| [nibble | 0x0D, nibble | 0x09];
    let nibbles = b"Ready".iter().flat_map(|code| [code & 0xF0, code << 4]);
    let writes: Vec<_> = (nibbles.flat_map(strobed).map(|port| [0x3F << 1, port])).collect();
    let writes: Vec<_> = writes.iter().map(|it| &it[..]).collect();
    let folder = Folder::new();
    folder.write("capture", i2c("SCL,SDA", 5.0, &writes));
    let ranking = identify(&folder, "--replay capture");
    let (first, second) = (best(&ranking), &ranking["candidates"][1]);
    assert_eq!(
        first["flags"], "--dialect pcf8574 --i2c-address 0x3f",
        "{ranking}"
    );
    assert_eq!(rows(first)[0], "Ready");
    assert!(first["fit"].as_f64() > second["fit"].as_f64(), "{ranking}");
}

#[test]
fn a_splash_shows_the_address_that_the_flags_give() {
    let folder = Folder::new();
    folder.write("capture", i2c("SCL,SDA", 5.0, &[b"\xC8\x01Hi"]));
    let ranking = identify(&folder, "--replay capture");
    let candidates = ranking["candidates"].as_array().unwrap();
    let lcd03 = candidates
        .iter()
        .find(|it| it["dialect"] == "lcd03")
        .unwrap();
    assert!(lcd03["rows"].to_string().contains("C8"), "{lcd03}");
}

#[test]
fn the_pin_map_of_an_expander_is_named() {
    let folder = Folder::new();
    for &map in PinMap::ALL {
        let config = Config::builder().dialect(Dialect::PCF8574).pin_map(map);
        let bytes = config
            .build()
            .unwrap()
            .dialect()
            .bytes_for_text(b"Hello there");
        let typed: String = bytes.iter().map(|byte| format!(r"\x{byte:02X}")).collect();
        let ranking = identify(&folder, &typed);
        let flags = match map {
            PinMap::Usual => "--dialect pcf8574".to_owned(),
            _ => format!("--dialect pcf8574 --pin-map {map}"),
        };
        assert_eq!(best(&ranking)["flags"], flags, "{ranking}");
        assert_eq!(rows(best(&ranking))[0], "Hello there");
    }
}
