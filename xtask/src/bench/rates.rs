//! The highest rate at which back-to-back bytes are all obeyed.

use lcd_backpack_hdl::{Baud, Bus, Config, Dialect, Hertz, Jumpers};
use lcd_backpack_sim::{Bench, Route, Screen, Settle, Straps};

use super::{
    Figure,
    figure::Target,
    in_parallel, no_violation, ready, wiring,
    workloads::{self, Workload},
};

/// The rates tried, in kilobits per second, the highest first.
fn ladder(bus: Bus) -> Vec<u32> {
    match bus {
        Bus::I2c => vec![5000, 3400, 2500, 2000, 1500, 1000, 400, 100],
        Bus::Spi => vec![
            25_000, 20_000, 16_000, 12_500, 10_000, 8000, 5000, 2000, 1000,
        ],
        _ => vec![12_000, 10_000, 8000, 6000, 4000, 3000, 2000, 1000, 500, 250],
    }
}

pub fn measure() -> anyhow::Result<Vec<Figure>> {
    let mut modules = Vec::new();
    for &bus in Bus::ALL {
        let dialects = Dialect::ALL.iter().filter(|it| it.buses().contains(&bus));
        modules.extend(dialects.map(|&dialect| (dialect, bus)));
    }
    in_parallel(&modules, |&(dialect, bus)| search(dialect, bus))
}

fn search(dialect: Dialect, bus: Bus) -> anyhow::Result<Figure> {
    let workloads = workloads::of(dialect);
    let mut limit = "the highest rate tried".to_owned();
    let mut found = 0;
    for rate in ladder(bus) {
        eprintln!("Trying {dialect} on {bus} at {rate} kbit/s");
        match first_loss(dialect, bus, rate * 1000, &workloads)? {
            Some(workload) => limit = format!("{rate} loses {workload}"),
            None => {
                found = rate;
                break;
            }
        }
    }
    let (unit, target, baseline) = match bus {
        Bus::I2c => ("kHz", 1000.0, "100 kHz"),
        Bus::Spi => ("kHz", 10_000.0, "100 kHz"),
        _ => ("kbaud", 3000.0, originals_rate(dialect)),
    };
    Ok(Figure::new(format!("{dialect} on {bus}"), found, unit)
        .target(Target::AtLeast(target))
        .detail(limit)
        .baseline(baseline))
}

fn originals_rate(dialect: Dialect) -> &'static str {
    let rates = [
        (
            Dialect::SERLCD,
            "38.4 kbaud; OpenLCD takes 1 Mbaud into 128 bytes",
        ),
        (Dialect::LCDS420, "115.2 kbaud"),
        (Dialect::PARALLAX, "19.2 kbaud"),
    ];
    (rates.into_iter().find(|(it, _)| *it == dialect)).map_or("9.6 kbaud", |(_, rate)| rate)
}

/// The name of the first workload that does not come through whole at `rate` bits per second.
fn first_loss(
    dialect: Dialect,
    bus: Bus,
    rate: u32,
    workloads: &[Workload],
) -> anyhow::Result<Option<&'static str>> {
    let baud = Baud::new(if bus == Bus::Uart { rate } else { 3_000_000 });
    let strapped = Config::builder().baud(baud).build()?;
    let jumpers = Jumpers::ALL.into_iter().find(|&jumpers| {
        let mode = strapped.strapped_mode(dialect, jumpers);
        (mode.bus, mode.baud) == (Some(bus), baud)
    });
    let mut bench = ready(wiring(dialect, jumpers, baud)?)?;
    (bench.host_mut().scl, bench.host_mut().sck) = (Hertz::new(rate), Hertz::new(rate));
    let mut reference = Reference::new(&bench)?;
    for Workload { name, bytes } in workloads {
        bench.send(bytes);
        bench.settle(Settle::Lcd);
        let is_clean = bench.violations().is_empty() && !bench.status().error;
        if !is_clean || bench.screen() != reference.after(bytes)? {
            return Ok(Some(name));
        }
    }
    Ok(None)
}

/// The same module fed through its stream port, which waits for the core and so loses nothing.
struct Reference(Bench);

impl Reference {
    fn new(measured: &Bench) -> anyhow::Result<Self> {
        let module = measured.module();
        let config = Config::builder().build()?;
        let takes_input = |&jumpers: &Jumpers| !config.strapped_mode(module.dialect, jumpers).test;
        let jumpers = Jumpers::ALL.into_iter().find(takes_input);
        let straps = Straps::new(
            module.dialect,
            jumpers.unwrap_or(Jumpers::ALL[0]),
            module.size,
        );
        let mut bench = ready(Bench::builder(&config).straps(straps))?;
        bench.host_mut().route = Route::Stream;
        Ok(Self(bench))
    }

    fn after(&mut self, bytes: &[u8]) -> anyhow::Result<Screen> {
        self.0.send(bytes);
        self.0.settle(Settle::Lcd);
        no_violation(&self.0)?;
        Ok(self.0.screen())
    }
}
