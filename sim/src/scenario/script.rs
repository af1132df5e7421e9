//! A whole scenario file, read and checked.

use std::{path::Path, time::Duration};

use lcd_backpack_hdl::{Config, ConfigError, Hertz};
use toml::de::{DeTable, DeValue};

use super::{
    action::{Action, Context},
    compare::Heard,
    document::{Problem, Result, Value},
    proofread::{pasted_character, proofread},
    setup::{self, Device, HOST_KEYS, HostChange},
    sketch::{SKETCH_KEYS, ScenarioHost, ScenarioSketch},
    step::Step,
};
use crate::{
    bench::{Bench, BenchBuilder},
    host::{Host, Route},
};

const DEFAULT_AFTER: Duration = Duration::from_millis(100);

#[derive(Clone, Debug)]
pub(super) struct Script {
    pub title: Option<String>,
    pub warnings: Vec<Problem>,
    pub wiring: BenchBuilder,
    pub sketch: Option<ScenarioSketch>,
    device: Device,
    host: HostChange,
    after: Duration,
    steps: Vec<Step>,
}

impl Script {
    pub fn read(text: &str, folder: &Path) -> Result<Self> {
        let root = DeTable::parse(text).map_err(|error| {
            let at = error.span().map_or(0, |span| span.start);
            if let Some(message) = pasted_character(text, at) {
                return Problem::new(at, message);
            }
            match error.message() {
                message if message.contains("escape") => Problem::new(
                    at,
                    format!(r"{message}; text with \xNN or \0 goes in single quotes"),
                ),
                message => Problem::new(at, message),
            }
        })?;
        let root = Value {
            key: "the file",
            at: 0,
            end: text.len(),
            toml: &DeValue::Table(root.into_inner()),
        };
        let file = root.table(&["title", "device", "host", "flash", "step"])?;
        let device = Device::read(&file)?;
        let host_table = file.table(
            "host",
            &[&["after", "keys"], &HOST_KEYS[..], &SKETCH_KEYS].concat(),
        )?;
        let host = HostChange::read(&host_table)?;
        let after = (host_table.read("after", Value::time)?).unwrap_or(DEFAULT_AFTER);
        let first_config = device.first_config()?;
        let sketch =
            ScenarioSketch::read(&host_table, folder, device.straps.module(&first_config))?;
        let (mut straps, mut warnings, mut steps) = (device.straps, Vec::new(), Vec::new());
        let mut context = Context {
            folder,
            after,
            module: straps.module(&first_config),
        };
        for table in ["device", "host"].into_iter().filter_map(|it| file.get(it)) {
            warnings.extend(proofread(table, text, context)?);
        }
        let values = file.read("step", |steps| steps.list("double brackets: [[step]]"))?;
        for value in values.into_iter().flatten() {
            warnings.extend(proofread(value, text, context)?);
            let step = Step::read(value, context)?;
            if sketch.is_some() && step.action.as_ref().is_some_and(Action::is_the_hosts) {
                return Err(value.problem(
                    "the sketch is the host, so a step cannot send or rewire; use `wait`, `keys` and `expect`",
                ));
            }
            match step.action {
                Some(Action::Straps(rewired)) => straps = rewired,
                Some(Action::Restart { .. }) => {
                    context.module = straps.module(&first_config);
                }
                _ => {}
            }
            steps.push(step);
        }
        if steps.is_empty() {
            return Err(root.problem("the file has no [[step]]"));
        }
        let mut wiring = Bench::builder(&config(&device, &host, &steps)?)
            .straps(device.straps)
            .flash(setup::flash(&file, folder)?)
            .keys(host_table.read("keys", Value::parsed)?.unwrap_or_default());
        if let Some(oscillator) = device.lcd_oscillator {
            wiring = wiring.lcd_oscillator(oscillator);
        }
        Ok(Self {
            title: file.read("title", Value::parsed)?,
            warnings,
            wiring,
            sketch,
            device,
            host,
            after,
            steps,
        })
    }

    /// The wiring with at least this clock, unless the file names one.
    pub fn wiring_at(&self, clock: Hertz) -> Result<BenchBuilder> {
        let mut wiring = self.wiring.clone();
        if self.device.clock.is_none() && clock > wiring.config.clock() {
            wiring.config = self.device.config(Some(clock), self.device.at)?;
        }
        Ok(wiring)
    }

    pub fn play(&self, bench: &mut Bench, host: &mut dyn ScenarioHost) -> Result<()> {
        self.host.apply(bench.host_mut());
        bench.wait_since_reset(self.after);
        let mut heard = Heard::default();
        (self.steps.iter()).try_for_each(|step| step.play(bench, host, &mut heard))
    }
}

/// Follows the host through the steps, to find the clock that they need.
fn config(device: &Device, first: &HostChange, steps: &[Step]) -> Result<Config> {
    let config = device.first_config()?;
    let (mut straps, mut clock) = (device.straps, config.clock());
    let mut module = straps.module(&config);
    let mut host = Host::of(module);
    first.apply(&mut host);
    for step in steps {
        match step.action {
            Some(Action::Host(change)) => change.apply(&mut host),
            Some(Action::Straps(rewired)) => straps = rewired,
            Some(Action::Restart { .. }) if straps.module(&config) != module => {
                module = straps.module(&config);
                host.follow(module);
            }
            _ => {}
        }
        let route = step.action.as_ref().and_then(|action| action.route(&host));
        if let Some((at, _)) = step.expect.ack.filter(|_| route != Some(Route::I2c)) {
            return Err(Problem::new(at, "`ack` belongs beside an I2C transfer"));
        }
        let Some(route) = route else { continue };
        let (lowest, purpose) = host.lowest_clock(route);
        // Sending at a rate that the core cannot follow is a fair test of noise.
        let noise = route == Route::Uart && host.baud != module.mode.baud;
        match device.clock {
            Some((at, clock)) if clock < lowest && !noise => {
                let error = ConfigError::ClockTooSlow {
                    clock,
                    purpose,
                    lowest,
                };
                return Err(Problem::new(at, error));
            }
            Some(_) => {}
            None => {
                let own = match route {
                    Route::Uart => module.mode.clock_for(module.mode.baud.max(host.baud)),
                    _ => lowest,
                };
                clock = clock.max(lowest).max(own);
            }
        }
    }
    device.config(Some(clock), device.at)
}
