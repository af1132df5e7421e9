//! Each crate uses only those below it, hides nothing, and leaves dialects' names to `hdl`.

use std::{fs, path::Path};

use lcd_backpack_hdl::Dialect;

use crate::{code_under, layers::Layers, root};

/// From the bottom up, by their folders.
const CRATES: Layers = &[
    &[
        "hdl/alphabet",
        "hdl/typed",
        "hdl/verilog",
        "sim/text",
        "sim/toolchain",
    ],
    &["sim/captures", "tests/lockstep"],
    &["hdl"],
    &["bsp", "sim"],
    &["sim/hosts"],
    &["tests", "xtask"],
];

fn manifest(folder: &str) -> String {
    fs::read_to_string(root().join(folder).join("Cargo.toml")).unwrap()
}

#[test]
fn no_crate_uses_one_beside_or_above_it_even_in_its_tests() {
    let workspace = manifest("");
    let members = workspace.split(['[', ']']).nth(3).unwrap();
    assert_eq!(members.matches(',').count(), CRATES.concat().len());
    for (layer, folders) in CRATES.iter().enumerate() {
        let below = CRATES[..layer].concat();
        for folder in *folders {
            let manifest = manifest(folder);
            let own = manifest
                .lines()
                .filter_map(|it| it.strip_prefix("lcd-backpack-"));
            for used in own.map(|line| line.split(['.', ' ']).next().unwrap()) {
                let is_it = |other: &&str| other.rsplit('/').next() == Some(used);
                assert!(below.iter().any(is_it), "{folder} uses {used}");
            }
        }
    }
}

#[test]
fn no_item_is_hidden_from_the_documentation() {
    for folder in CRATES.concat() {
        assert!(
            !code_under(&root().join(folder).join("src")).contains("doc(hidden)"),
            "{folder}"
        );
    }
}

/// The files that name a dialect, tests and the benchmark aside.
fn naming_a_dialect(path: &Path) -> Vec<String> {
    let may = ["hdl/src/dialects", "hdl/src/checks", "xtask/src/benchmark"];
    if may.iter().any(|folder| path.ends_with(folder)) {
        return Vec::new();
    }
    if let Ok(entries) = fs::read_dir(path) {
        return entries
            .flat_map(|it| naming_a_dialect(&it.unwrap().path()))
            .collect();
    }
    let code = code_under(path);
    let code = code.split("#[cfg(test)]mod tests {").next().unwrap();
    let names = |it: &Dialect| {
        [
            format!("Dialect::{}", it.name().to_uppercase()),
            format!("\"{it}\""),
        ]
    };
    let is_named = Dialect::CATALOGUE
        .iter()
        .flat_map(names)
        .any(|name| code.contains(&name));
    Vec::from_iter(is_named.then(|| path.display().to_string()))
}

#[test]
fn only_the_dialects_folder_knows_a_dialects_name() {
    let sources = CRATES
        .concat()
        .into_iter()
        .map(|it| root().join(it).join("src"));
    assert_eq!(
        sources
            .flat_map(|it| naming_a_dialect(&it))
            .collect::<Vec<_>>(),
        [""; 0]
    );
    assert_ne!(naming_a_dialect(&root().join("tests/tests")), [""; 0]);
}
