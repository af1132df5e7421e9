//! `flash`, against a stand-in for openFPGALoader.

use std::fs;

use crate::{build::SMALL, support::Folder};

const CU: &str = "001 007    0x0403:0x6010 FTDI2232   Alchitry     FT4ZS6I3 Alchitry Cu";
const CU_V2: &str = "003 012    0x0403:0x6010 FTDI2232   Alchitry     FT9XK2QA Alchitry Cu V2";
const PLAIN: &str = "002 004    0x0403:0x6010 FTDI2232   Lattice      none     Lattice FTUSB Cable";
const OTHER: &str = "002 005    0x09fb:0x6001 usb-blaster Altera      none     USB-Blaster";

/// A programmer that lists `devices`, logs each other call, keeps its image and then runs `end`.
fn programmer(devices: &[&str], end: &str) -> Folder {
    let folder = Folder::new();
    let heading = "empty\nBus device vid:pid       probe_type manufacturer serial product\n";
    fs::write(
        folder.path("usb"),
        format!("{heading}{}\n", devices.join("\n")),
    )
    .unwrap();
    let script = format!(
        r#"[ "$1" = --scan-usb ] && exec cat "$HERE/usb"
           echo "$@" >> "$HERE/calls"
           for word; do offset=$image; image=$word; done
           cp "$image" "$HERE/written-at-$offset"
           {end}"#
    );
    folder.stand_in("openFPGALoader", &script);
    folder
}

#[test]
fn the_bitstream_is_written_and_the_settings_are_left_alone() {
    let folder = programmer(&[OTHER, CU, CU_V2, PLAIN], "");
    folder.cli("flash").succeeds();
    assert_eq!(
        folder.read("calls"),
        "--board ice40_generic --busdev-num 1:7 --write-flash --unprotect-flash --verify \
         --offset 0 image.bin\n"
    );
    let written = fs::read(folder.path("written-at-0")).unwrap();
    assert_eq!(
        written,
        fs::read(folder.path("target/cu/lcd_backpack.bin")).unwrap()
    );
    assert!(written.len() < 0x10_0000);
}

#[test]
fn factory_reset_blanks_the_sectors_of_every_dialect() {
    let folder = programmer(&[PLAIN], "");
    folder
        .cli(&format!("flash {SMALL} --factory-reset"))
        .succeeds();
    let blank = fs::read(folder.path(&format!("written-at-{}", 0x10_0000))).unwrap();
    assert_eq!(blank, [0xFF; 8 * 0x2000]);
    assert!(folder.path("written-at-0").exists());
}

#[test]
fn the_wrong_board_or_none_is_not_programmed() {
    let locked = "Error: can't open device with vid:vid = 0x0403:0x6010. Error code -3";
    for (devices, flags, cause) in [
        (&[CU_V2, PLAIN][..], "--board cu", "use --board cu-v2\n"),
        (&[CU], "--board cu-v2", "use --board cu\n"),
        (&[CU], SMALL, "the attached board is an Alchitry Cu V1"),
        (&[], SMALL, "no board is attached"),
        (&[OTHER], SMALL, "no board is attached"),
        (&[PLAIN, PLAIN], SMALL, "unplug all but one"),
        (&[locked], SMALL, "udev rules"),
    ] {
        let folder = programmer(devices, "");
        folder
            .cli(&format!("flash --factory-reset {flags}"))
            .fails_with(cause);
        assert!(!folder.path("calls").exists());
    }
}

#[test]
fn the_programmers_failure_is_ours() {
    for (end, cause) in [
        ("echo 'Error: flash stuck'; exit 1", "Error: flash stuck"),
        (
            "echo 'Verification failed at 4096'",
            "Verification failed at 4096",
        ),
    ] {
        programmer(&[PLAIN], end)
            .cli(&format!("flash {SMALL}"))
            .fails_with(cause);
    }
}
