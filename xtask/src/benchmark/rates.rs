//! The highest rate at which back-to-back bytes are all obeyed.

use lcd_backpack_hdl::{Baud, Bus, Config, Dialect, Hertz};
use lcd_backpack_sim::{Bench, BenchBuilder, EngineKind, Route, Screen, Settle};

use super::{
    Figure,
    figure::Target,
    in_parallel, no_violation, ready, wiring,
    workloads::{self, Workload},
};

/// The presets have the tables of the dialects that they are made from.
const PRESETS: [Dialect; 2] = [Dialect::NEWHAVEN, Dialect::ADAFRUIT];

/// The rates tried, in kilobits per second, the highest first.
fn ladder(bus: Bus) -> &'static [u32] {
    match bus {
        Bus::I2c => &[5000, 3400, 2000, 1000, 400, 100],
        Bus::Spi => &[16_000, 12_500, 10_000, 8000, 5000, 1000],
        _ => &[12_000, 6000, 3000, 1000, 250],
    }
}

/// The least rate that is promised, in kilobits per second.
fn promised(dialect: Dialect, bus: Bus) -> f64 {
    match (bus, Dialect::ALL.contains(&dialect)) {
        (Bus::I2c, true) => 3400.0,
        (Bus::I2c, false) => 1000.0,
        (Bus::Spi, true) => 12_500.0,
        (Bus::Spi, false) => 10_000.0,
        (_, true) => 12_000.0,
        (_, false) => 3000.0,
    }
}

pub fn measure() -> anyhow::Result<Vec<Figure>> {
    let mut modules = Vec::new();
    for &bus in Bus::ALL {
        let dialects = (Dialect::CATALOGUE.iter())
            .filter(|it| it.buses().contains(&bus) && !PRESETS.contains(it));
        modules.extend(dialects.map(|&dialect| (dialect, bus)));
    }
    in_parallel(&modules, |&(dialect, bus)| {
        let figure = search(dialect.name(), dialect, bus, ladder(bus), |baud| {
            wiring(dialect, bus, baud)
        })?;
        Ok(figure
            .target(Target::AtLeast(promised(dialect, bus)))
            .baseline(originals_rate(dialect).filter(|_| bus == Bus::Uart)))
    })
}

/// The first rate of `ladder` that loses nothing, on the module that `wiring` gives for a baud rate.
pub fn search(
    name: &str,
    dialect: Dialect,
    bus: Bus,
    ladder: &[u32],
    wiring: impl Fn(Baud) -> anyhow::Result<BenchBuilder>,
) -> anyhow::Result<Figure> {
    let workloads = workloads::of(dialect);
    let mut limit = "the highest rate tried".to_owned();
    let mut found = 0;
    for &rate in ladder {
        eprintln!("Trying {name} on {bus} at {rate} kbit/s");
        let baud = Baud::new(if bus == Bus::Uart {
            rate * 1000
        } else {
            3_000_000
        });
        let mut bench = ready(wiring(baud)?)?;
        let (host, clock) = (bench.host_mut(), Hertz::new(rate * 1000));
        (host.route, host.baud, host.scl, host.sck) = (bus.into(), baud, clock, clock);
        match first_loss(bench, &workloads)? {
            Some(workload) => limit = format!("{rate} loses {workload}"),
            None => {
                found = rate;
                break;
            }
        }
    }
    let unit = if bus == Bus::Uart { "kbaud" } else { "kHz" };
    Ok(Figure::new(format!("{name} on {bus}"), found, unit)
        .placed(name, bus.to_string().to_uppercase())
        .detail(limit))
}

fn originals_rate(dialect: Dialect) -> Option<&'static str> {
    Some(match dialect.name() {
        "serlcd" => "38.4 kbaud",
        "lcds420" | "matrix" => "115.2 kbaud",
        "parallax" => "19.2 kbaud",
        "openlcd" => "1 Mbaud, into 128 bytes",
        "terminal" => return None,
        _ => "9.6 kbaud",
    })
}

/// The name of the first workload that does not come through whole.
fn first_loss(mut bench: Bench, workloads: &[Workload]) -> anyhow::Result<Option<&'static str>> {
    let mut reference = Reference::new(&bench)?;
    for Workload { name, bytes } in workloads {
        bench.send(bytes);
        bench.settle(Settle::Lcd);
        let is_clean = bench.violations().is_empty() && !bench.status().error;
        if !is_clean || !look_alike(&bench.screen(), &reference.after(bytes)?) {
            return Ok(Some(name));
        }
    }
    Ok(None)
}

/// Which slot a letter of the font has depends on when it came.
fn look_alike(a: &Screen, b: &Screen) -> bool {
    let has_letters = |it: &Screen| it.glyphs.iter().any(|&dots| it.letter(dots).is_some());
    a == b || (has_letters(a) && (a.rows(), a.cursor) == (b.rows(), b.cursor))
}

/// The same module fed through its stream port, which waits for the core and so loses nothing.
pub struct Reference(pub Bench);

impl Reference {
    pub fn new(measured: &Bench) -> anyhow::Result<Self> {
        let module = measured.module();
        let config = Config::builder()
            .dialect(module.dialect)
            .size(module.size)
            .font(module.font);
        let mut bench = Bench::builder(&config.build()?).start(EngineKind::Rust)?;
        bench.settle(Settle::Lcd);
        // The stream cannot mark an MCP23008's writes, so that gets them slowly.
        if module.dialect != Dialect::MCP23008 {
            bench.host_mut().route = Route::Stream;
        }
        Ok(Self(bench))
    }

    pub fn after(&mut self, bytes: &[u8]) -> anyhow::Result<Screen> {
        self.0.send(bytes);
        self.0.settle(Settle::Lcd);
        no_violation(&self.0)?;
        Ok(self.0.screen())
    }
}
