//! The flags that wire up a simulated module, and powering it up.

use std::path::PathBuf;

use anyhow::{Context, bail};
use lcd_backpack_hdl::{Bus, Config, ConfigError, Hertz, Jumpers};
use lcd_backpack_sim::{Bench, EngineKind, Host, Keys, Module, Recording, Settle, Straps};

use super::{FlashFile, Recorded, Session, make_room_for};
use crate::device::ClockedDevice;

/// The flags that wire up the simulated module.
#[derive(Debug, clap::Args)]
pub struct Wiring {
    #[command(flatten)]
    device: ClockedDevice,
    /// Set the original module's two jumpers or switches: 0 to 3, as its page in the manual lists them
    #[arg(long, value_name = "N", conflicts_with = "bus")]
    jumpers: Option<Jumpers>,
    /// Hold these keys of the keypad down from the start, such as "1#"
    #[arg(long)]
    keys: Option<Keys>,
    /// Keep the module's saved settings in this file, for the next run
    #[arg(long, value_name = "FILE")]
    flash: Option<PathBuf>,
    /// Record the pins, to look at in GTKWave or PulseView
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    vcd: Option<PathBuf>,
    /// Draw the module as it looks at the end
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    png: Option<PathBuf>,
    /// Record the notes that it plays
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    wav: Option<PathBuf>,
}

/// A flag and the file that it names, if it was given.
pub type NamedFile<'a> = (&'static str, &'a Option<PathBuf>);

impl Wiring {
    /// What a running module finishes at its end.
    pub fn ending(&self) -> Settle {
        match self.shows_saves() {
            true => Settle::Saves,
            false => Settle::Lcd,
        }
    }

    /// The clock that a program's serial traffic needs. It may switch to any rate that the dialect
    /// offers. Its rate is exact, so the lowest clock will do, and every cycle saved helps to keep up.
    pub fn clock_for_programs(&self) -> anyhow::Result<Option<Hertz>> {
        let Module { dialect, mode, .. } = self.module()?;
        let fastest = dialect.rates().iter().copied().max();
        Ok(fastest
            .filter(|_| mode.listens_on(Bus::Uart) && !mode.finds_baud)
            .map(Hertz::lowest_for_uart))
    }

    /// Whether a save to the flash would show in any file.
    pub fn shows_saves(&self) -> bool {
        self.flash.is_some() || self.vcd.is_some()
    }

    /// Whether the length of a pause would show: in a recording, or in the reports of held keys.
    pub fn shows_pauses(&self) -> bool {
        self.vcd.is_some() || self.wav.is_some() || self.keys.is_some()
    }

    /// The keys held from reset.
    pub fn keys(&self) -> Keys {
        self.keys.unwrap_or_default()
    }

    /// What the flags make of the core.
    pub fn module(&self) -> anyhow::Result<Module> {
        let size = self.device.device.size;
        let (choices, straps) = Straps::take_over(self.device.builder(), self.jumpers, size)?;
        Ok(straps.module(&choices.build()?))
    }

    /// Refuses to write one file over another of the same run.
    pub fn check_files_differ(&self, others: &[NamedFile]) -> anyhow::Result<()> {
        let own = [
            ("--flash", &self.flash),
            ("--vcd", &self.vcd),
            ("--png", &self.png),
            ("--wav", &self.wav),
        ];
        let mut seen: Vec<(&str, PathBuf)> = Vec::new();
        for (flag, path) in others.iter().chain(&own) {
            let Some(path) = path else { continue };
            let place = path.canonicalize().or_else(|_| std::path::absolute(path));
            let place = place.with_context(|| format!("{flag} needs a file name"))?;
            if let Some((first, _)) = seen.iter().find(|other| other.1 == place) {
                bail!("{first} and {flag} both name {}", path.display());
            }
            seen.push((flag, place));
        }
        Ok(())
    }

    /// The core and its straps. Unless told a clock, it gets at least the one that its input `needs`.
    pub fn config(&self, needs: Option<Hertz>) -> anyhow::Result<(Config, Straps)> {
        let size = self.device.device.size;
        let (choices, straps) = Straps::take_over(self.device.builder(), self.jumpers, size)?;
        let module = self.module()?;
        let (host, mode) = (Host::of(module), module.mode);
        let needs = needs.max(
            (mode.finds_baud && mode.listens_on(Bus::Uart)).then(|| mode.clock_for(mode.baud)),
        );
        let (lowest, purpose) = host.lowest_clock(host.route);
        let clock = match self.device.clock {
            Some(clock) if clock < lowest => bail!(ConfigError::ClockTooSlow {
                clock,
                purpose,
                lowest
            }),
            Some(clock) => clock,
            None => needs.map_or(lowest, |needed| lowest.max(needed)),
        };
        // With straps, the choices that they override still have to be possible.
        let config = match choices.clone().clock(clock).build() {
            Err(ConfigError::ClockTooSlow { lowest, .. })
                if self.jumpers.is_some() || self.device.clock.is_none() =>
            {
                choices.clock(lowest).build()
            }
            config => config,
        }?;
        Ok((config, straps))
    }

    /// Powers up the core of [`Self::config`].
    pub fn start(&self, engine: EngineKind, needs: Option<Hertz>) -> anyhow::Result<Session> {
        let (config, straps) = self.config(needs)?;
        let mut wiring = Bench::builder(&config).straps(straps).keys(self.keys());
        let flash_file = self.flash.as_deref().map(FlashFile::open).transpose()?;
        if let Some(file) = &flash_file {
            wiring = wiring.flash(file.chip());
        }
        if let Some(png) = &self.png {
            make_room_for(png)?;
        }
        let mut bench = wiring.start(engine)?;
        let mut recordings = Vec::new();
        if let Some(path) = &self.vcd {
            recordings.push(Recorded::start(path, |to| Recording::vcd(&mut bench, to))?);
        }
        if let Some(path) = &self.wav {
            recordings.push(Recorded::start(path, |to| Recording::wav(&mut bench, to))?);
        }
        Ok(Session {
            bench,
            engine,
            records_pins: self.vcd.is_some(),
            flash_file,
            recordings,
            png: self.png.clone(),
        })
    }
}
