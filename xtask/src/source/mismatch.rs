//! Why a module may not follow a capture, and what to type instead.

use lcd_backpack_captures::{Address, I2cTraffic, Line, SpiTraffic, Traffic, UartTraffic};
use lcd_backpack_hdl::{Baud, Dialect, Hertz, I2cAddress, Jumpers};
use lcd_backpack_sim::{Bench, Host, Replayed, pitfalls};

use super::Replay;
use crate::session::warnings::{self, Settings};

/// No board's clock is higher.
const BOARD_CLOCK: Hertz = Hertz::new(100_000_000);
/// The core follows a bus that is this much too fast, and an analyser's measure is no finer.
const MARGIN: f64 = 0.1;
const MOST_ADDRESSES_LISTED: usize = 4;

/// What is amiss in the capture, whatever the module.
pub fn in_capture(replay: &Replay) -> Vec<String> {
    let trace = &replay.trace;
    // Select alone may keep one level.
    let needed = match replay.traffic {
        Traffic::Uart(_) => &[Line::Rx][..],
        Traffic::I2c(_) => &[Line::Scl, Line::Sda],
        Traffic::Spi(_) => &[Line::Sck, Line::Mosi],
    };
    let never_changes = |&line: &Line| {
        let name = trace.signal(line).filter(|_| !trace.moves(line))?;
        Some(format!(
            "the signal `{name}`, taken for {line}, never changes; choose another with --signal"
        ))
    };
    let still: Vec<_> = needed.iter().filter_map(never_changes).collect();
    if !still.is_empty() {
        return still;
    }
    let warnings = match &replay.traffic {
        Traffic::Uart(uart) => vec![uart.rests_low.then(|| {
            "the signal is low before and after its traffic, but a UART rests high; it may be \
             inverted, as on RS-232"
                .to_owned()
        })],
        Traffic::I2c(i2c) => vec![i2c.scl.is_none().then(|| {
            "the capture holds no START with a whole byte; if SCL and SDA are swapped, use \
             --signal scl=NAME,sda=NAME"
                .to_owned()
        })],
        Traffic::Spi(spi) => about_spi(replay, spi),
    };
    warnings.into_iter().flatten().collect()
}

fn about_spi(replay: &Replay, spi: &SpiTraffic) -> Vec<Option<String>> {
    if spi.sck.is_none() {
        let warning = "the capture holds no whole byte while CS is low; if the lines are mixed \
                       up, use --signal sck=NAME,mosi=NAME,cs=NAME";
        return vec![Some(warning.to_owned())];
    }
    let (mode, broken) = (spi.mode, spi.broken_frames);
    let unreadable = (replay.spi_mode.is_none() && !mode.samples_on_rise()).then(|| {
        format!(
            "the capture is in SPI mode {mode}, but the module reads modes 0 and 3; set the host \
             to one of those, or use --spi-mode {mode} to see what it meant"
        )
    });
    let inverted = replay
        .spi_mode
        .filter(|it| !it.samples_on_rise())
        .map(|stated| {
            format!("SCK is played inverted: a real module cannot read SPI mode {stated}")
        });
    let unselected = replay.trace.signal(Line::Cs).is_none().then(|| {
        "no signal is named like CS, so select is held low; name one with --signal cs=NAME".into()
    });
    let partial = (broken > 0).then(|| {
        format!("select rises within a byte, whose bits are dropped, in {broken} of the frames")
    });
    vec![unreadable, inverted, unselected, partial]
}

pub fn about_clock(replay: &Replay, clock: Hertz) -> Option<String> {
    let (lowest, traffic) = replay.demand()?;
    let falls_short =
        |clock: Hertz| f64::from(clock.get()) < (1.0 - MARGIN) * f64::from(lowest.get());
    if falls_short(clock) {
        let typed = lowest.to_string().replace(' ', "");
        return Some(format!(
            "a clock of {clock} is too slow for the capture's {traffic}; use --clock {typed}"
        ));
    }
    falls_short(BOARD_CLOCK).then(|| {
        format!("the capture's {traffic} needs a clock of {lowest}, and no board has more than {BOARD_CLOCK}")
    })
}

/// For a capture that has just been played.
pub fn about_rate(uart: &UartTraffic, bench: &mut Bench, settings: Settings) -> Option<String> {
    let module = bench.module();
    let (measured, factory) = (Baud::new(uart.rates.first()?.0), module.mode.baud);
    if module.mode.finds_baud {
        return pitfalls::unfindable_rate(measured, bench.config().clock());
    }
    let missed = warnings::missed_input(bench);
    // The host may have switched the module's rate with its first few bytes.
    let switched = !missed && uart.opens_as_expected && module.dialect.rates().contains(&measured);
    let runs = format!("the capture runs at {measured} baud");
    let (min, max) = (Baud::MIN, Baud::MAX);
    if !(min..=max).contains(&measured) {
        return Some(format!(
            "{runs}, but --baud goes from {min} to {max}; check the signal and the unit of its times"
        ));
    }
    let instead = match jumpers_set_the_rate(bench) {
        true => " in place of --jumpers",
        false => "",
    };
    match (settings, warnings::rates_differ(measured, factory)) {
        (Settings::Factory, true) if !switched => Some(format!(
            "{runs}, but the module listens at {factory}; use --baud {measured}{instead}"
        )),
        (Settings::Saved, true) if missed => Some(format!(
            "{runs}, but the module listens at {factory} unless the flash holds another rate; use \
             --baud {measured}, without --flash"
        )),
        (Settings::Saved, false) if missed => Some(format!(
            "{runs}, and the flash may hold another rate; try without --flash"
        )),
        _ => None,
    }
}

fn jumpers_set_the_rate(bench: &Bench) -> bool {
    let module = bench.module();
    let rate = |jumpers| bench.config().strapped_mode(module.dialect, jumpers).baud;
    bench.inputs().dialect != 0 && Jumpers::ALL.map(rate) != [module.mode.baud; 4]
}

/// For a capture that has just been played.
pub fn about_address(
    i2c: &I2cTraffic,
    outcome: Replayed,
    bench: &Bench,
    settings: Settings,
) -> Option<String> {
    let typed =
        |&(it, written): &(Address, u64)| (I2cAddress::from_write_byte(it.write_byte()), written);
    let targets: Vec<_> = i2c.targets.iter().map(typed).collect();
    let (&(busiest, most), own) = (targets.first()?, Host::of(bench.module()).address);
    // A host that scans the bus finds the module, and may still write elsewhere.
    let only_scanned = most > 0 && targets.contains(&(own, 0)) && settings == Settings::Factory;
    if outcome.acknowledged && !only_scanned {
        return None;
    }
    let named: Vec<_> = (targets.iter())
        .filter(|it| it.1 > 0 || most == 0)
        .collect();
    let listed = named.iter().take(MOST_ADDRESSES_LISTED);
    let mut called = listed
        .map(|it| it.0.to_string())
        .collect::<Vec<_>>()
        .join(", ");
    if let more @ 1.. = named.len().saturating_sub(MOST_ADDRESSES_LISTED) {
        called += &format!(" and {more} more");
    }
    let calls = format!("the capture calls I2C address {called}");
    if named.iter().any(|it| it.0 == own) {
        return Some(match settings {
            Settings::Factory => format!("{calls}, but the module acknowledged nothing"),
            Settings::Saved => {
                format!("{calls}, but the flash may hold another; try without --flash")
            }
        });
    }
    let unless = match settings {
        Settings::Factory => "",
        Settings::Saved => " unless the flash holds another",
    };
    let slip = match busiest.get() == own.write_byte() {
        true => " (the host has taken a datasheet's 8-bit form for the address)",
        false => "",
    };
    let other = |it: &&Dialect| **it != bench.module().dialect && it.i2c_address() == Some(busiest);
    let or_dialect = (Dialect::ALL.iter().find(other)).map_or(String::new(), |dialect| {
        format!(", or --dialect {dialect}, whose address it is")
    });
    Some(format!(
        "{calls}, but the module answers at {own}{unless}{slip}; use --i2c-address {busiest}{or_dialect}"
    ))
}
