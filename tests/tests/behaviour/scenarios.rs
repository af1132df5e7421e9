//! The files under tests/scenarios.

use std::path::{Path, PathBuf};

use lcd_backpack_sim::{EngineKind, Scenario};

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("scenarios")
        .join(name)
}

/// Runs them all, so that one failure does not hide the others.
fn check(files: &[PathBuf], engine: EngineKind) {
    assert!(!files.is_empty());
    let failure = |file: &PathBuf| Scenario::load(file).and_then(|it| it.run(engine)).err();
    let failures: Vec<_> = (files.iter().filter_map(failure))
        .map(|error| error.to_string())
        .collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

macro_rules! folders {
    ($($folder:ident),*) => {
        $(mod $folder {
            use super::*;

            fn files() -> Vec<PathBuf> {
                Scenario::find(path(stringify!($folder))).unwrap()
            }

            #[test]
            fn on_rust() {
                check(&files(), EngineKind::Rust);
            }

            #[test]
            fn on_verilator() {
                check(&files(), EngineKind::Verilator);
            }
        })*

        /// So a new dialect's folder is run without being listed.
        #[test]
        fn every_other_file_on_rust_and_verilator() {
            let listed = [$(path(stringify!($folder)),)* path("glass"), path("builds"), path("flags")];
            let mut files = Scenario::find(path("")).unwrap();
            files.retain(|file| !listed.iter().any(|folder| file.starts_with(folder)));
            check(&files, EngineKind::Rust);
            check(&files, EngineKind::Verilator);
        }
    };
}

folders!(
    common, format_1, format_2, serlcd, lcds420, parallax, lcd03, serdisp, terminal, pcf8574,
    mcp23008, openlcd, matrix, lcd05, newhaven
);

/// Each size is a build of its own, and the split one has logic that the others lack.
#[test]
fn more_glass() {
    check(&Scenario::find(path("glass")).unwrap(), EngineKind::Rust);
    check(&[path("glass/16x1.toml")], EngineKind::Verilator);
}

#[test]
fn thorough_tour_of_each_strapped_dialect_on_the_netlist() {
    let tours = ["serlcd", "lcds420", "parallax", "lcd03", "serdisp"]
        .map(|dialect| path(dialect).join("tour.toml"));
    check(&tours, EngineKind::Gate);
}

/// Other buses, sizes and addresses of the dialects without a strap code. Each is a build of its own.
#[test]
fn more_builds() {
    check(&Scenario::find(path("builds")).unwrap(), EngineKind::Rust);
    check(&[path("builds/matrix-i2c.toml")], EngineKind::Verilator);
}

/// The font, other ROMs, the 40x4, all buses, a rate that is found, and pin maps. Most are a build of their own.
mod flags {
    use super::*;

    fn files() -> Vec<PathBuf> {
        Scenario::find(path("flags")).unwrap()
    }

    #[test]
    fn on_rust() {
        check(&files(), EngineKind::Rust);
    }

    #[test]
    fn thorough_on_verilator() {
        check(&files(), EngineKind::Verilator);
    }

    /// Between them these have every flag.
    #[test]
    fn thorough_tours_on_the_netlist() {
        let tours = ["terminal", "pcf8574"].map(|it| path(&format!("flags/tour-{it}.toml")));
        check(&tours, EngineKind::Gate);
    }
}

/// Each is a netlist of its own. A preset has the logic of the dialect that it is made from.
mod thorough_tour_on_the_netlist {
    use super::*;

    macro_rules! tours {
        ($($dialect:ident),*) => {$(
            #[test]
            fn $dialect() {
                check(&[path(stringify!($dialect)).join("tour.toml")], EngineKind::Gate);
            }
        )*};
    }

    tours!(terminal, pcf8574, mcp23008, openlcd, matrix, lcd05);
}
