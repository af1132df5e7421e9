//! The `[device]`, `[host]` and `[flash]` tables.

use std::path::Path;

use lcd_backpack_hdl::{
    Baud, Config, ConfigBuilder, Dialect, Hertz, I2cAddress, Jumpers, Only, Rate, Size,
};

use super::document::{Problem, Result, Table, Value};
use crate::{
    host::{Host, Route, SpiMode},
    models::{Flash, FlashFault, FlashImage, FlashPart},
    straps::Straps,
};

pub(super) const HOST_KEYS: [&str; 8] = [
    "bus",
    "baud",
    "baud_error",
    "stop_bits",
    "address",
    "scl",
    "sck",
    "spi_mode",
];

/// The core to build, but for its clock, which may depend on the steps.
#[derive(Clone, Debug)]
pub(super) struct Device {
    pub at: usize,
    pub choices: ConfigBuilder,
    pub straps: Straps,
    pub clock: Option<(usize, Hertz)>,
    pub lcd_oscillator: Option<Hertz>,
}

impl Device {
    pub fn read(file: &Table) -> Result<Self> {
        let keys = [
            "dialect",
            "size",
            "bus",
            "baud",
            "clock",
            "only",
            "jumpers",
            "healing",
            "slow_lcd",
            "lcd_oscillator",
            "rgb",
            "i2c_address",
            "font",
            "rom",
            "pin_map",
        ];
        let table = file.table("device", &keys)?;
        let at = file.get("device").map_or(0, |device| device.at);
        let size = table.read("size", Value::parsed)?;
        let choices = Config::builder()
            .dialect(table.read("dialect", Value::parsed)?)
            .size(size)
            .buses(table.read("bus", Value::parsed)?)
            .rate(table.read("baud", rate)?)
            .font(table.read("font", Value::flag)?.unwrap_or(false))
            .rom(table.read("rom", Value::parsed)?)
            .pin_map(table.read("pin_map", Value::parsed)?)
            .only(table.read("only", only)?)
            .healing(table.read("healing", Value::flag)?.unwrap_or(true))
            .slow_lcd(table.read("slow_lcd", Value::flag)?.unwrap_or(false))
            .rgb(table.read("rgb", Value::flag)?.unwrap_or(false))
            .i2c_address(table.read("i2c_address", Value::parsed)?);
        let jumpers = table.read("jumpers", Value::parsed)?;
        if let (Some(bus), Some(_)) = (table.get("bus"), jumpers) {
            return Err(bus.problem("the jumpers choose the bus; give `bus` or `jumpers`"));
        }
        let (choices, straps) =
            Straps::take_over(choices, jumpers, size).map_err(|error| Problem::new(at, error))?;
        Ok(Self {
            at,
            choices,
            straps,
            lcd_oscillator: table.read("lcd_oscillator", oscillator)?,
            clock: table.read("clock", |clock| Ok((clock.at, clock.parsed()?)))?,
        })
    }

    /// The core at the clock that the table names, or else at the lowest.
    pub fn first_config(&self) -> Result<Config> {
        match self.clock {
            Some((at, clock)) => self.config(Some(clock), at),
            None => self.config(None, self.at),
        }
    }

    /// A mistake is placed `at` that offset in the file.
    pub fn config(&self, clock: Option<Hertz>, at: usize) -> Result<Config> {
        (self.choices.clone().clock(clock).build()).map_err(|error| Problem::new(at, error))
    }
}

fn only(value: Value) -> Result<Only> {
    let Ok(names) = value.list("") else {
        return value.parsed();
    };
    let names = names.map(Value::text).collect::<Result<Vec<_>>>()?;
    names.join(",").parse().map_err(|e| value.problem(e))
}

fn oscillator(value: Value) -> Result<Hertz> {
    Some(value.parsed()?)
        .filter(|it: &Hertz| (100_000..=600_000).contains(&it.get()))
        .ok_or_else(|| value.wrong(r#"a frequency from 100 to 600 kHz, such as "160kHz""#))
}

fn rate(value: Value) -> Result<Rate> {
    match value.parsed()? {
        Rate::Fixed(_) => baud(value).map(Rate::Fixed),
        other => Ok(other),
    }
}

fn baud(value: Value) -> Result<Baud> {
    Some(value.parsed()?)
        .filter(|baud| (Baud::MIN..=Baud::MAX).contains(baud))
        .ok_or_else(|| value.wrong(format!("a rate from {} to {}", Baud::MIN, Baud::MAX)))
}

pub(super) fn straps(value: Value) -> Result<Straps> {
    let table = value.table(&["dialect", "jumpers", "size"])?;
    let jumpers = table.read("jumpers", Value::parsed)?;
    let dialect = table.read("dialect", Value::parsed)?;
    if jumpers.is_some() && dialect.is_none() {
        return Err(value.problem("the jumpers are read only if `straps` has a `dialect`"));
    }
    let size: Option<Size> = table.read("size", Value::parsed)?;
    let unstrapped = (dialect
        .filter(|it: &Dialect| it.strap() == 0)
        .map(|it| it.to_string()))
    .or(size.filter(|it| it.strap() == 0).map(|it| it.to_string()));
    if let Some(name) = unstrapped {
        return Err(value.problem(format!("{name} has no strap code; choose it in `[device]`")));
    }
    Ok(Straps {
        module: dialect.map(|dialect| (dialect, jumpers.unwrap_or(Jumpers::ALL[0]))),
        size,
    })
}

pub(super) fn flash(file: &Table, folder: &Path) -> Result<Flash> {
    let table = file.table("flash", &["part", "fault", "image", "offset"])?;
    let parts = [
        ("w25q32", FlashPart::W25q32),
        ("sst26", FlashPart::Sst26),
        ("worst", FlashPart::Worst),
        ("w25q80", FlashPart::W25q80),
    ];
    let faults = [
        ("missing", FlashFault::Missing),
        ("stuck-low", FlashFault::StuckLow),
        ("stuck-busy", FlashFault::StuckBusy),
        ("read-only", FlashFault::ReadOnly),
    ];
    let offset = table.read("offset", |offset| offset.whole(0..=FlashImage::SIZE - 1))?;
    let mut image = FlashImage::default();
    if let Some(name) = table.get("image") {
        let bytes = name.file(folder, u64::from(FlashImage::SIZE >> 20))?;
        (image.write(offset.unwrap_or(0), &bytes)).map_err(|error| name.problem(error))?;
    }
    let part = table.read("part", |part| part.choice(&parts))?;
    let mut flash = Flash::new(part.unwrap_or_default(), image);
    flash.set_fault(table.read("fault", |fault| fault.choice(&faults))?);
    Ok(flash)
}

/// The host's settings that a table names.
#[derive(Clone, Copy, Debug)]
pub(super) struct HostChange {
    route: Option<Route>,
    baud: Option<Baud>,
    percent_fast: Option<f64>,
    stop_bits: Option<u8>,
    address: Option<I2cAddress>,
    scl: Option<Hertz>,
    sck: Option<Hertz>,
    spi_mode: Option<SpiMode>,
}

impl HostChange {
    pub fn read(table: &Table) -> Result<Self> {
        let routes = [
            ("uart", Route::Uart),
            ("i2c", Route::I2c),
            ("spi", Route::Spi),
            ("stream", Route::Stream),
        ];
        let modes = [("3", SpiMode::Mode3), ("0", SpiMode::Mode0)];
        Ok(Self {
            route: table.read("bus", |bus| bus.choice(&routes))?,
            baud: table.read("baud", baud)?,
            percent_fast: table.read("baud_error", |error| error.number(-50.0..=50.0))?,
            stop_bits: table.read("stop_bits", |bits| bits.whole(1..=2))?,
            address: table.read("address", Value::parsed)?,
            scl: table.read("scl", Value::parsed)?,
            sck: table.read("sck", Value::parsed)?,
            spi_mode: table.read("spi_mode", |mode| mode.choice(&modes))?,
        })
    }

    pub fn apply(&self, host: &mut Host) {
        *host = Host {
            route: self.route.unwrap_or(host.route),
            baud: self.baud.unwrap_or(host.baud),
            baud_error: self.percent_fast.map_or(host.baud_error, |p| p / 100.0),
            stop_bits: self.stop_bits.unwrap_or(host.stop_bits),
            address: self.address.unwrap_or(host.address),
            scl: self.scl.unwrap_or(host.scl),
            sck: self.sck.unwrap_or(host.sck),
            spi_mode: self.spi_mode.unwrap_or(host.spi_mode),
            ..*host
        };
    }
}
