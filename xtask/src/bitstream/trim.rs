//! Choosing what to build in, when a board has no room for everything.

use anyhow::{bail, ensure};
use lcd_backpack_bsp::Board;
use lcd_backpack_hdl::{Config, Dialect, Only, Part};

use super::Netlist;
use crate::device::Device;

/// Synthesises what the flags ask for. On a small board, what they leave open is cut until it fits.
pub fn fitting(board: Board, device: &Device, seed: u32) -> anyhow::Result<Netlist> {
    let builder = device.builder().clock(board.clock());
    let asked = builder.clone().build()?;
    ensure!(
        asked.bus().is_some(),
        "a board has no pins for the stream; add a bus to --only, as in --only {},uart",
        asked.only()
    );
    if device.only.is_none() && !asked.only().dialects().starts_with(Dialect::ALL) {
        eprintln!("With these flags, the five dialects that straps choose are left out");
    }
    let synthesise = |only: Only| {
        eprintln!("Synthesising {only} for the {}", board.title());
        Netlist::new(board, builder.clone().only(only).build()?)
    };
    let first_that_fits = || -> anyhow::Result<Option<Netlist>> {
        for only in reductions(&asked) {
            let netlist = synthesise(only)?;
            if netlist.fits(seed)? {
                return Ok(Some(netlist));
            }
        }
        Ok(None)
    };
    if device.only.is_none()
        && !board.holds_everything()
        && let Some(netlist) = first_that_fits()?
    {
        if !netlist.config.has(Part::Flash) {
            eprintln!("There is no room for the settings store, so settings last until reset");
        }
        return Ok(netlist);
    }
    let netlist = synthesise(asked.only().clone())?;
    if netlist.fits(seed)? {
        return Ok(netlist);
    }
    let problem = format!("{} do not fit the {}", netlist.usage, board.title());
    match first_that_fits()? {
        Some(smaller) => bail!(
            "{problem}; leave out {}, with --only {}",
            left_out(asked.only(), smaller.config.only()).join(", "),
            smaller.config.only()
        ),
        None => bail!("{problem}; use --no-healing, another dialect or bus, or a larger board"),
    }
}

/// Ever smaller choices that keep the dialect and the bus.
///
/// What those two cannot use goes first, then the settings store, then tones and keys.
fn reductions(config: &Config) -> Vec<Only> {
    let dialect = config.dialect();
    let by_need: Vec<_> = (config.bus().map(Part::from).into_iter())
        .chain(config.parts_used_by(dialect))
        .chain([Part::Flash])
        .filter(|&part| config.has(part))
        .collect();
    (1..=by_need.len())
        .rev()
        .map(|count| Only::new([dialect], by_need[..count].iter().copied()))
        .collect()
}

fn left_out(all: &Only, kept: &Only) -> Vec<String> {
    let dialects = (all.dialects().iter()).filter(|it| !kept.dialects().contains(it));
    let parts = all.parts().iter().filter(|it| !kept.parts().contains(it));
    (dialects.map(Dialect::to_string))
        .chain(parts.map(Part::to_string))
        .collect()
}
