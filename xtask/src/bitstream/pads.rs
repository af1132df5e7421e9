//! Checking that open-drain pads are still open-drain once placed.
//!
//! yosys can turn one into a driven output without a warning, which no simulation of the source
//! shows, and which would jam an I2C bus or short two keypad rows.

use anyhow::{Context, ensure};
use lcd_backpack_bsp::{Board, PadKind};
use lcd_backpack_hdl::{Config, Part};
use serde_json::Value;

/// `SB_IO`'s `PIN_TYPE` for an output with an enable.
const TRISTATE: u64 = 0b10_1001;

pub(super) fn check(board: Board, config: &Config, routed: &str) -> anyhow::Result<()> {
    let design: Value = serde_json::from_str(routed).context("cannot read the routed design")?;
    let cells = &design["modules"]["top"]["cells"];
    for pad in board.pads() {
        if pad.kind != PadKind::OpenDrain {
            continue;
        }
        let cell = &cells[format!("{}$sb_io", pad.port)];
        let pin_type = (cell["parameters"]["PIN_TYPE"].as_str())
            .and_then(|bits| u64::from_str_radix(bits, 2).ok())
            .with_context(|| format!("the routed design has no pad for {}", pad.port))?;
        let has_enable =
            (cell["connections"]["OUTPUT_ENABLE"].as_array()).is_some_and(|net| !net.is_empty());
        let is_input = pin_type >> 2 == 0;
        let part = if pad.port.starts_with("i2c") {
            Part::I2c
        } else {
            Part::Keypad
        };
        ensure!(
            (pin_type == TRISTATE && has_enable) || (is_input && !config.has(part)),
            "{} was not placed as an open-drain pad (its PIN_TYPE is {pin_type:06b})",
            pad.port
        );
    }
    Ok(())
}
