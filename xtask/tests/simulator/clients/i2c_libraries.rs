//! Python's libraries for I2C displays, under `run`.

use lcd_backpack_toolchain::python_environment;
use serde_json::json;

use crate::{
    linux::{python, report},
    support::{Folder, rows},
};

#[track_caller]
fn assert_rplcd_drives(dialect: &str, expander: &str) {
    let script = include_str!("rplcd.py").replace(r#""PCF8574", 0x27"#, expander);
    let report = python(&format!("--dialect {dialect}"), &script);
    assert_eq!(rows(&report), ["Hello from RPLCD", "₁ 21°C"]);
    let cursor = json!({"row": 1, "column": 9, "underline": true, "blink": false});
    assert_eq!(report["cursor"], cursor);
    assert_eq!(report["backlight"], 0.0);
    assert_eq!(report["glyphs"][1], json!([0, 10, 31, 31, 14, 4, 0, 0]));
}

#[test]
fn rplcd_drives_a_pcf8574() {
    assert_rplcd_drives("pcf8574", r#""PCF8574", 0x27"#);
}

#[test]
fn rplcd_drives_an_mcp23008() {
    assert_rplcd_drives("mcp23008", r#""MCP23008", 0x20"#);
}

#[test]
fn adafruits_circuitpython_library_drives_an_mcp23008() {
    let pins = include_str!("../../pins/circuitpython.txt");
    let python = python_environment("circuitpython", &[pins])
        .unwrap()
        .join("python");
    let program = [
        "env",
        "BLINKA_FORCEBOARD=GENERIC_LINUX_PC",
        "BLINKA_FORCECHIP=GENERIC_X86",
        python.to_str().unwrap(),
        "-c",
        include_str!("circuitpython.py"),
    ];
    let (report, _) = report(&Folder::new(), "--dialect mcp23008", &program);
    assert_eq!(rows(&report), ["Hello from", "CircuitPython ₁"]);
    let cursor = json!({"row": 0, "column": 3, "underline": false, "blink": true});
    assert_eq!(report["cursor"], cursor);
    assert_eq!(report["backlight"], 1.0);
    assert_eq!(report["glyphs"][1], json!([0, 10, 31, 31, 14, 4, 0, 0]));
}

#[test]
fn sparkfuns_library_drives_an_openlcd() {
    let report = python(
        "--dialect openlcd --bus i2c --rgb --size 16x2",
        include_str!("qwiic.py"),
    );
    assert_eq!(rows(&report), ["Hello, Qwiic", "    21 C"]);
    assert_eq!(report["colour"], json!([1.0, 0.0, 0.0]));
}
