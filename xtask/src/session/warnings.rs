//! Why a run may not have done what was meant.

use lcd_backpack_hdl::{Baud, I2cAddress, SETTINGS_AREA};
use lcd_backpack_sim::{Bench, Host, Nack, pitfalls};
use lcd_backpack_text::console::printable;

/// The module is promised to follow a host whose rate is off by this share.
const TOLERANCE: f64 = 0.04;
/// The last byte shows in `status` within this many cycles of its stop bit.
const STATUS_LAG_CYCLES: u64 = 32;

/// Warnings that have been printed, and are kept for the JSON.
#[derive(Default)]
pub struct Warnings(pub Vec<String>);

impl Warnings {
    pub fn add(&mut self, warning: impl AsRef<str>) {
        let warning = printable(warning.as_ref());
        eprintln!("warning: {warning}");
        self.0.push(warning);
    }

    pub fn extend(&mut self, warnings: impl IntoIterator<Item = String>) {
        warnings.into_iter().for_each(|warning| self.add(warning));
    }
}

/// Where a module's rate and address come from.
#[derive(Clone, Copy, PartialEq)]
pub enum Settings {
    Factory,
    /// The flash holds some. The pins do not tell which.
    Saved,
}

impl Settings {
    pub fn of(bench: &Bench) -> Self {
        let area = bench.flash().image().read(SETTINGS_AREA);
        match area.iter().all(|&byte| byte == 0xFF) {
            true => Self::Factory,
            false => Self::Saved,
        }
    }
}

/// Whether a host's rate is further from a module's than the module can follow.
pub fn rates_differ(host: Baud, module: Baud) -> bool {
    (f64::from(host.get()) / f64::from(module.get()) - 1.0).abs() > TOLERANCE + 1e-9
}

/// Whether the module garbled the bytes that were just sent on the UART, or saw none.
pub fn missed_input(bench: &mut Bench) -> bool {
    bench.wait_cycles(STATUS_LAG_CYCLES);
    bench.status().error || !bench.status().received
}

/// A warning if the bytes that were just sent on the UART went at another rate than the module's.
pub fn about_rate(bench: &mut Bench, settings: Settings) -> Option<String> {
    let (host, factory) = (bench.host().baud, bench.module().mode.baud);
    if bench.module().mode.finds_baud {
        return pitfalls::unfindable_rate(host, bench.config().clock());
    }
    let missed = missed_input(bench);
    match settings {
        Settings::Factory => rates_differ(host, factory).then(|| {
            format!(
                "the host sends at {host} baud, but the module listens at {factory}; \
                 use --baud {host} to set both"
            )
        }),
        Settings::Saved => missed.then(|| {
            format!(
                "the host's {host} baud may not be the module's rate, which is {factory} unless \
                 the flash holds another; set the host's with --host-baud"
            )
        }),
    }
}

/// The refusal, and for an address the one to use instead.
pub fn about_nack(nack: Nack, bench: &Bench, settings: Settings) -> String {
    let Nack::Address(asked) = nack else {
        return nack.to_string();
    };
    let factory = Host::of(bench.module()).address;
    let slip = if I2cAddress::from_write_byte(asked.get()) == factory {
        ", which is a datasheet's 8-bit form".to_owned()
    } else if asked.get().to_string() == format!("{:x}", factory.get()) {
        format!(", which is {} in decimal", asked.get())
    } else {
        String::new()
    };
    match (asked == factory, settings) {
        (true, Settings::Factory) => nack.to_string(),
        (true, Settings::Saved) => format!("{nack}; the flash may hold another, for --address"),
        (false, Settings::Factory) => format!("{nack}{slip}; use --address {factory}"),
        (false, Settings::Saved) => {
            format!("{nack}{slip}; use --address {factory}, unless the flash holds another")
        }
    }
}
