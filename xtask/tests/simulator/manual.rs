//! The manual's examples and pictures, against the product.

use std::{fs, path::Path};

use lcd_backpack_bsp::Board;
use lcd_backpack_hdl::Dialect;

use crate::support::{Folder, text};

fn source(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)).unwrap()
}

/// The page's first block of code in this language.
fn block<'a>(page: &'a str, language: &str) -> &'a str {
    let (_, rest) = page.split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0
}

/// Runs the first command of `page`, and compares it with the output below, in which a line
/// `…` stands for what is cut.
fn check_example(page: &str) {
    let typed = block(page, "sh").strip_prefix("cargo xtask ").unwrap();
    let (flags, quoted) = typed.split_once('\'').unwrap();
    let folder = Folder::new();
    let output = folder
        .command(flags)
        .arg(quoted.trim_end().trim_end_matches('\''))
        .output()
        .unwrap();
    let (shown, printed) = (text(&output.stdout), block(page, "text"));
    let (start, end) = printed.split_once("…\n").unwrap_or((printed, ""));
    assert!(
        shown.starts_with(start) && shown.ends_with(end),
        "{typed}{shown}"
    );
    assert!(!text(&output.stderr).contains("warning"), "{output:?}");
}

#[test]
fn the_examples_of_explain_and_identify_print_what_is_below_them() {
    let page = source("docs/wrong.md");
    check_example(&page);
    check_example(page.split_once("## identify").unwrap().1);
}

#[test]
fn so_do_those_of_the_font_and_of_an_unknown_host() {
    check_example(&source("docs/alphabets.md"));
    check_example(&source("docs/unknown-host.md"));
}

#[test]
fn each_dialects_example_shows_the_screen_below_it() {
    let presets = [Dialect::NEWHAVEN, Dialect::ADAFRUIT];
    for dialect in Dialect::CATALOGUE.iter().filter(|it| !presets.contains(it)) {
        check_example(&source(&format!("docs/dialects/{dialect}.md")));
    }
}

#[test]
fn the_code_for_a_dialect_of_ones_own_is_the_tested_examples() {
    let squeezed = |code: &str| code.split_whitespace().collect::<String>();
    let example = squeezed(&source("sim/examples/own_dialect.rs"));
    for part in block(&source("docs/dialects/own.md"), "rust").split("\n\n") {
        assert!(example.contains(&squeezed(part)), "{part}");
    }
}

/// The texts in each of a picture's groups, after the group's attributes.
fn groups(picture: &str) -> Vec<(&str, Vec<&str>)> {
    let lines = picture
        .lines()
        .filter_map(|line| line.strip_prefix("<g")?.split_once('>'));
    let content = |element| str::rsplit_once(element, '>').map(|it| it.1);
    lines
        .map(|(attributes, inner)| {
            let elements = inner.trim_end_matches("</g>").split_terminator("</text>");
            (attributes, elements.filter_map(content).collect())
        })
        .collect()
}

fn label(board: Board, port: &str) -> &'static str {
    board
        .pads()
        .iter()
        .find(|pad| pad.port == port)
        .expect(port)
        .label
}

#[test]
fn the_schematic_names_each_boards_pins() {
    let picture = source("docs/img/wiring.svg");
    let rows = groups(&picture);
    assert_eq!(rows.len(), 8);
    for (_, row) in rows {
        let (port, labels) = row.split_last().unwrap();
        let boards = [Board::CU, Board::CU_V2, Board::ICEBREAKER, Board::ICESTICK];
        assert_eq!(labels, boards.map(|board| label(board, port)));
    }
}

#[test]
fn the_connector_maps_put_each_signal_on_its_pin() {
    let picture = source("docs/img/connectors.svg");
    let cells = groups(&picture);
    for board in [Board::CU, Board::CU_V2, Board::ICEBREAKER] {
        let tall = board
            .with_second_enable()
            .filter(|_| board != Board::ICEBREAKER);
        for pad in tall
            .unwrap_or(board)
            .pads()
            .iter()
            .filter(|pad| pad.label.starts_with(['A', 'P']))
        {
            let id = format!(" id=\"{board}.{}\"", pad.label);
            let (_, texts) = cells.iter().find(|cell| cell.0 == id).expect(&id);
            assert_eq!(texts[0], pad.label.rsplit(['A', '.']).next().unwrap());
            assert_eq!(texts[1], pad.port);
        }
    }
}
