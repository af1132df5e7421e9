//! Why the module may not hear a program, and what to type instead.

use std::time::{Duration, Instant};

use lcd_backpack_hdl::{Baud, Bus, Dialect, Hertz, I2cAddress};
use lcd_backpack_sim::{Host, Module, Route, pitfalls};

use super::{
    kernel::Direction,
    wires::{I2cMessage, SpiSetup, fastest_sck},
};

/// A program that has called no address for this long has finished its search.
const SEARCH: Duration = Duration::from_secs(1);
/// More addresses than this are a scan of the bus.
const MOST_ADDRESSES: usize = 4;

/// Each is said once, and stays.
pub struct Mismatches {
    module: Module,
    board_clock: Hertz,
    notices: Vec<String>,
    is_found: bool,
    /// The addresses that did not answer and were sent nothing.
    probed: Vec<I2cAddress>,
    last_probe: Instant,
    /// Those that did not answer a write.
    refused: Vec<I2cAddress>,
    first_baud: Option<Baud>,
    is_too_fast: bool,
}

fn add<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

fn name(bus: Bus) -> &'static str {
    match bus {
        Bus::I2c => "I2C",
        Bus::Spi => "SPI",
        _ => "a serial port",
    }
}

impl Mismatches {
    pub fn new(module: Module, board_clock: Hertz) -> Self {
        Self {
            module,
            board_clock,
            notices: Vec::new(),
            is_found: false,
            probed: Vec::new(),
            last_probe: Instant::now(),
            refused: Vec::new(),
            first_baud: None,
            is_too_fast: false,
        }
    }

    pub fn note(&mut self, notice: String) {
        add(&mut self.notices, notice);
    }

    /// All that there is to say by now.
    pub fn notices(&self, has_ended: bool) -> Vec<String> {
        let has_searched = has_ended || self.last_probe.elapsed() > SEARCH;
        let is_vain = has_searched && !self.is_found && self.probed.len() <= MOST_ADDRESSES;
        let missed = (self.probed.iter()).filter(|it| is_vain && !self.refused.contains(it));
        let addresses = self.refused.iter().take(MOST_ADDRESSES).chain(missed);
        let notices = self.notices.iter().cloned();
        notices
            .chain(addresses.map(|&it| self.about_address(it)))
            .collect()
    }

    /// Returns whether the module listens there. With no bus, a serial port feeds its stream.
    pub fn uses(&mut self, bus: Bus) -> bool {
        if self.listens_on(bus) {
            return true;
        }
        let Module { dialect, mode, .. } = self.module;
        let advice = match dialect.buses().contains(&bus) {
            true => format!("use --bus {bus}"),
            false => {
                let able = Dialect::CATALOGUE
                    .iter()
                    .filter(|it| it.buses().contains(&bus));
                let able: Vec<_> = able.map(|it| it.name()).collect();
                format!(
                    "use --bus {bus} with a --dialect that has it: {}",
                    able.join(", ")
                )
            }
        };
        let (theirs, own) = (name(bus), mode.bus.map_or("no bus", name));
        self.note(format!(
            "the program uses {theirs}, but the module listens on {own}; {advice}"
        ));
        false
    }

    fn listens_on(&self, bus: Bus) -> bool {
        let route = Host::of(self.module).route;
        self.module.mode.listens_on(bus)
            || route == bus.into()
            || (route, bus) == (Route::Stream, Bus::Uart)
    }

    pub fn calls(&mut self, message: &I2cMessage, is_there: bool) {
        self.is_found |= is_there;
        if is_there || !self.listens_on(Bus::I2c) {
            return;
        }
        self.last_probe = Instant::now();
        match message.direction == Direction::Write && !message.bytes.is_empty() {
            true => add(&mut self.refused, message.target),
            false => add(&mut self.probed, message.target),
        }
    }

    fn about_address(&self, called: I2cAddress) -> String {
        let own = Host::of(self.module).address;
        let calls = format!("the program calls I2C address {called}");
        if called == own {
            return format!(
                "{calls}, and the module did not answer; it may have been given another"
            );
        }
        let owns_it =
            |it: &&Dialect| **it != self.module.dialect && it.i2c_address() == Some(called);
        let owner = Dialect::CATALOGUE.iter().find(owns_it);
        let or_dialect = owner.map_or(String::new(), |it| {
            format!(", or --dialect {it}, whose address it is")
        });
        format!(
            "{calls}, but the module's is {own}; if that is meant for the display, use \
             --i2c-address {called}{or_dialect}"
        )
    }

    pub fn clocks(&mut self, setup: SpiSetup, speed: Hertz) {
        if !self.uses(Bus::Spi) {
            return;
        }
        if !setup.samples_on_rise() {
            self.note(format!(
                "the program uses SPI mode {}, but the module reads modes 0 and 3; set one of those",
                setup.mode
            ));
        }
        if !setup.selects_low {
            self.note(
                "the program does not pull SPI's chip select low; leave cshigh and no_cs off"
                    .into(),
            );
        }
        let (clock, fastest) = (self.board_clock, fastest_sck(self.board_clock));
        if speed > fastest && !std::mem::replace(&mut self.is_too_fast, true) {
            self.note(format!(
                "the program runs SPI at {speed}, but a real module with a clock of {clock} \
                 follows {fastest} at most; set max_speed_hz lower"
            ));
        }
    }

    /// A later rate may be one that the program has switched the module to.
    pub fn sends_at(&mut self, baud: Baud, clock: Hertz) {
        let Module { dialect, mode, .. } = self.module;
        if mode.finds_baud {
            return pitfalls::unfindable_rate(baud, clock)
                .into_iter()
                .for_each(|it| self.note(it));
        }
        let is_first = *self.first_baud.get_or_insert(baud) == baud;
        if baud != mode.baud && (is_first || !dialect.rates().contains(&baud)) {
            self.note(format!(
                "the program sends at {baud} baud, but the module's factory rate is {}; use --baud {baud}",
                mode.baud
            ));
        }
    }
}
