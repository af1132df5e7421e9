//! `bench`: measures the product against its targets.

use std::{
    fs,
    io::{self, Write},
    num::NonZero,
    path::Path,
    thread,
};

use anyhow::Context;
use clap::ValueEnum;
use lcd_backpack_toolchain::Tool;

use crate::{
    benchmark::{Figure, Group, tables},
    checkout, files,
};

const PAGE: &str = "docs/performance.md";
const FINDING_PAGE: &str = "docs/unknown-host.md";

#[derive(Debug, clap::Args)]
pub struct Args {
    /// What to measure [default: everything]
    #[arg(value_name = "GROUP", ignore_case = true)]
    groups: Vec<Group>,
    /// Print the figures as one JSON object
    #[arg(long)]
    json: bool,
    /// Also replace these groups' tables in the manual
    #[arg(long)]
    record: bool,
}

#[derive(serde::Serialize)]
struct Measured {
    group: Group,
    figures: Vec<Figure>,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let root = args.record.then(checkout::root).transpose()?;
    let groups = match &args.groups[..] {
        [] => Group::value_variants(),
        chosen => chosen,
    };
    let print =
        |text: String| writeln!(io::stdout(), "{text}").context("cannot write to standard output");
    let setup = setup()?;
    let mut all = Vec::new();
    for &group in groups {
        let figures = group.measure()?;
        if !args.json {
            print(format!("{group:?}\n\n{}", tables::beside_targets(&figures)))?;
        }
        if let Some(root) = &root {
            let page = if group == Group::Finding {
                FINDING_PAGE
            } else {
                PAGE
            };
            record(
                &root.join(page),
                &format!("{group:?}"),
                &tables::side_by_side(&figures),
            )?;
            record(
                &root.join(PAGE),
                "setup",
                &format!("Measured with {setup}.\n"),
            )?;
        }
        all.push(Measured { group, figures });
    }
    match args.json {
        true => print(serde_json::json!({ "setup": setup, "groups": all }).to_string()),
        false => print(format!("Measured with {setup}.")),
    }
}

/// The tools' versions and the computer.
fn setup() -> anyhow::Result<String> {
    let mut tools = Vec::new();
    for tool in [Tool::Yosys, Tool::Nextpnr, Tool::Verilator] {
        tools.push(format!("{} {}", tool.name(), tool.version()?));
    }
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    let cpuinfo = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let processor = (cpuinfo.lines())
        .find_map(|line| line.strip_prefix("model name")?.split_once(": "))
        .map_or(std::env::consts::ARCH, |(_, name)| name.trim());
    Ok(format!(
        "{}, on {cores} cores of {processor}",
        tools.join(", ")
    ))
}

/// Replaces what stands between the mark with this name and the next end mark.
fn record(page: &Path, mark: &str, text: &str) -> anyhow::Result<()> {
    let name = page.display();
    let old = fs::read_to_string(page).with_context(|| format!("cannot read {name}"))?;
    let start = format!("<!-- bench {mark} -->").to_lowercase();
    let end = "<!-- end -->";
    let (before, after) = (old.split_once(&start))
        .and_then(|(before, rest)| Some((before, rest.split_once(end)?.1)))
        .with_context(|| format!("{name} has no `{start}` followed by `{end}`"))?;
    files::replace(
        page,
        format!("{before}{start}\n\n{text}\n{end}{after}").as_bytes(),
    )
}
