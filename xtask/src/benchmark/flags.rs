//! What the font, a 40x4, all buses and a rate that is found cost in speed and in size.

use std::time::Duration;

use anyhow::ensure;
use fastrand::Rng;
use lcd_backpack_bsp::Board;
use lcd_backpack_hdl::{Baud, Bus, Buses, Dialect, LcdRom, PinMap, Rate, Size};
use lcd_backpack_sim::{Bench, BenchBuilder, Settle};

use super::{
    CLOCK, Figure, SIZE,
    figure::Target,
    in_parallel, micros, no_violation, rates, ready,
    size::{self, Design},
};
use crate::{bitstream::Netlist, device::Device};

const FAST: Baud = Baud::new(3_000_000);

pub fn measure_speed() -> anyhow::Result<Vec<Figure>> {
    Ok([highest_rates()?, latencies()?].concat())
}

pub fn measure_size() -> anyhow::Result<Vec<Figure>> {
    Ok([sizes()?, added_cells()?].concat())
}

fn plain(dialect: Dialect) -> Device {
    Device {
        dialect: Some(dialect),
        ..Device::default()
    }
}

fn with_font(device: Device) -> Device {
    Device {
        font: true,
        ..device
    }
}

fn tall(device: Device) -> Device {
    Device {
        size: Some(Size::S40x4),
        ..device
    }
}

fn on_all_buses(device: Device) -> Device {
    Device {
        bus: Some(Buses::All),
        ..device
    }
}

fn finding(device: Device) -> Device {
    Device {
        baud: Some(Rate::Auto),
        ..device
    }
}

fn name(device: &Device) -> String {
    device.flags().join(" ")
}

/// One build serves every bus.
fn wiring(device: &Device, baud: Baud) -> anyhow::Result<BenchBuilder> {
    let config = device
        .builder()
        .size(device.size.unwrap_or(SIZE))
        .buses(Buses::All);
    Ok(Bench::builder(
        &config
            .rate(device.baud.unwrap_or(Rate::Fixed(baud)))
            .clock(CLOCK)
            .build()?,
    ))
}

/// Only the promised rate is tried, and one below it.
fn highest_rates() -> anyhow::Result<Vec<Figure>> {
    let (uart, i2c): ((_, &[u32]), (_, &[u32])) =
        ((Bus::Uart, &[3000, 1000]), (Bus::I2c, &[1000, 400]));
    let terminal = || plain(Dialect::TERMINAL);
    let mut trials = Vec::new();
    for device in [
        with_font(terminal()),
        with_font(tall(terminal())),
        tall(plain(Dialect::MATRIX)),
    ] {
        trials.extend([(device.clone(), uart), (device, i2c)]);
    }
    trials.push((with_font(tall(plain(Dialect::PCF8574))), i2c));
    trials.push((finding(terminal()), (Bus::Uart, &[1000, 500])));
    in_parallel(&trials, |(device, (bus, ladder))| {
        let dialect = device.builder().build()?.dialect();
        let figure = rates::search(&name(device), dialect, *bus, ladder, |baud| {
            wiring(device, baud)
        })?;
        Ok(figure.target(Target::AtLeast(ladder[0].into())))
    })
}

/// From the end of a character's last byte until the LCD shows it, with nothing else to write.
fn latencies() -> anyhow::Result<Vec<Figure>> {
    let terminal = || plain(Dialect::TERMINAL);
    let trials = [
        (with_font(terminal()), "plain letter", ['x', 'o']),
        (with_font(terminal()), "drawn letter", ['é', 'Ж']),
        (with_font(tall(terminal())), "plain letter", ['x', 'o']),
        (with_font(tall(terminal())), "drawn letter", ['é', 'Ж']),
    ];
    in_parallel(&trials, |(device, kind, letters)| {
        let mut bench = ready(wiring(device, FAST)?)?;
        let (size, mut random) = (bench.module().size, Rng::with_seed(7));
        let mut worst = Duration::ZERO;
        for &letter in letters.iter().cycle().take(12) {
            let (row, column) = (random.u8(..size.rows()), random.u8(..size.columns()));
            bench.send(format!("\x0C\x1B[{};{}H", row + 1, column + 1));
            bench.settle(Settle::Lcd);
            bench.record_lcd_writes();
            bench.send(letter.to_string());
            let (sent, mut seen) = (bench.now(), usize::MAX);
            let is_shown = |bench: &Bench| {
                let is_new = std::mem::replace(&mut seen, bench.lcd_writes().len()) != seen;
                is_new && bench.screen().rows().concat().contains(letter)
            };
            ensure!(
                bench.wait_for(Duration::from_millis(100), is_shown),
                "a letter never reached the LCD"
            );
            worst = worst.max(bench.now() - sent);
        }
        no_violation(&bench)?;
        Ok(Figure::of(name(device), kind, micros(worst).round(), "µs"))
    })
}

/// Each dialect with every one of these flags that it takes.
fn sizes() -> anyhow::Result<Vec<Figure>> {
    let everywhere = |dialect| on_all_buses(finding(plain(dialect)));
    let devices = [
        with_font(tall(everywhere(Dialect::TERMINAL))),
        with_font(tall(Device {
            pin_map: Some(PinMap::Mjkdz),
            rom: Some(LcdRom::Cyrillic),
            ..plain(Dialect::PCF8574)
        })),
        tall(everywhere(Dialect::MATRIX)),
        everywhere(Dialect::OPENLCD),
    ];
    let designs = devices.map(|device| Design::flagged(device, 3200));
    Ok(in_parallel(&designs, size::figures)?.concat())
}

fn added_cells() -> anyhow::Result<Vec<Figure>> {
    let mut figures = Vec::new();
    for dialect in [Dialect::OPENLCD, Dialect::MATRIX] {
        let devices = [
            plain(dialect),
            on_all_buses(plain(dialect)),
            finding(plain(dialect)),
        ];
        let cells = in_parallel(&devices, |device| {
            eprintln!("Synthesising {}", name(device));
            let config = device.builder().clock(CLOCK).build()?;
            Ok(f64::from(
                Netlist::new(Board::CU, config)?.usage.logic_cells.used,
            ))
        })?;
        for (flag, with_it, most) in [
            ("--bus all", cells[1], 100.0),
            ("--baud auto", cells[2], 350.0),
        ] {
            let added = Figure::new(
                format!("{flag} adds to {dialect}"),
                with_it - cells[0],
                "cells",
            );
            figures.push(added.target(Target::AtMost(most)));
        }
    }
    Ok(figures)
}
