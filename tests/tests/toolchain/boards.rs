//! The pin tables, and the files that are generated from them.

use std::{collections::BTreeSet, env, fs, path::Path};

use lcd_backpack_bsp::{Board, Pad};

/// Compares a file with what `generate` makes of it, or rewrites it when `UPDATE_EXPECT` is set.
fn assert_current(file: &str, generate: impl FnOnce(&str) -> String) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(file);
    let committed = fs::read_to_string(&path).unwrap_or_default();
    let generated = generate(&committed);
    if env::var_os("UPDATE_EXPECT").is_some() {
        fs::write(path, generated).unwrap();
    } else {
        assert!(
            committed == generated,
            "{file} is stale; run this test with UPDATE_EXPECT=1"
        );
    }
}

/// The usual pads, and then those that `--rgb` and a 40x4 add.
fn pads(board: Board) -> Vec<Pad> {
    let mut pads = board.pads();
    let extended = [board.with_rgb(), board.with_second_enable()];
    let all = extended.into_iter().flatten().flat_map(Board::pads);
    let added: Vec<_> = all.filter(|pad| !pads.contains(pad)).collect();
    pads.extend(added);
    pads
}

#[test]
fn rgb_and_a_40x4_add_pads_and_move_none() {
    for (board, added) in [
        (Board::CU, 3),
        (Board::CU_V2, 3),
        (Board::ICEBREAKER, 3),
        (Board::ICESTICK, 0),
    ] {
        let ports: Vec<_> = pads(board)
            .into_iter()
            .skip(board.pads().len())
            .map(|pad| pad.port)
            .collect();
        assert_eq!(
            ports,
            ["backlight_green", "backlight_blue", "lcd_e2"][..added],
            "{board}"
        );
    }
}

#[test]
fn constraint_files_are_current() {
    for board in Board::ALL {
        assert_current(&format!("constraints/{board}.pcf"), |_| board.constraints());
    }
}

#[test]
fn the_wiring_pages_pin_table_is_current() {
    let mut table = String::from("| Signal |");
    for board in Board::ALL {
        table += &format!(" `{board}` |");
    }
    table += &format!("\n|---|{}\n", "---|".repeat(Board::ALL.len()));
    let is_wired_by_user = |port: &String| {
        !["clock", "usb_", "flash_"]
            .iter()
            .any(|start| port.starts_with(start))
    };
    for port in pads(Board::CU)
        .into_iter()
        .map(|pad| pad.port)
        .filter(is_wired_by_user)
    {
        table += &format!("| `{port}` |");
        for board in Board::ALL {
            let pad = pads(*board).into_iter().find(|pad| pad.port == port);
            table += &format!(" {} |", pad.map_or("none", |pad| pad.label));
        }
        table += "\n";
    }
    assert_current("docs/wiring.md", |page| {
        let (before, rest) = page.split_once("| Signal | `").unwrap();
        let (_, after) = rest.split_once("\n\n").unwrap();
        format!("{before}{table}\n{after}")
    });
}

#[test]
fn no_ball_is_used_twice() {
    let with_rgb = Board::ALL.iter().filter_map(|board| board.with_rgb());
    for board in Board::ALL.iter().copied().chain(with_rgb) {
        let mut balls = BTreeSet::new();
        for pad in board.pads() {
            assert!(balls.insert(pad.ball.clone()), "{board}: {pad:?}");
        }
    }
}

#[test]
fn the_two_cus_differ_where_alchitry_moved_things() {
    let ball = |board: Board, label| {
        let pad = board.pads().into_iter().find(|pad| pad.label == label);
        pad.unwrap().ball
    };
    for (label, v1, v2) in [
        ("A3", "L1", "C1"),
        ("A23", "A3", "A3"),
        ("LED7", "N14", "K12"),
    ] {
        assert_eq!(
            [ball(Board::CU, label), ball(Board::CU_V2, label)],
            [v1, v2]
        );
    }
}
