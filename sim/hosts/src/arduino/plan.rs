//! Trying a sketch with no module, to learn how to wire one to it.
//!
//! The first byte has to reach the right pin of a core whose clock can follow it, and a sketch
//! often prints on `Serial` before it writes to its display.

use std::time::Duration;

use anyhow::ensure;
use lcd_backpack_hdl::{Baud, Bus, Hertz, I2cAddress};
use lcd_backpack_sim::{Host, Module, Route};

use super::{
    emulator::{Deed, I2cStep, Order},
    firmware::Firmware,
    pin::{Pin, Pins},
    survey::Survey,
};

const SLICE: Duration = Duration::from_millis(10);
/// A sketch often raises its bus's rate just after it has set up the display.
const AFTER_FIRST_USE: Duration = Duration::from_millis(200);
/// How long a sketch that has used `Serial` is given to show another line.
const AFTER_SERIAL: Duration = Duration::from_millis(600);
const LONGEST: Duration = Duration::from_secs(3);
/// For a sketch that has prepared a pin as `SoftwareSerial` does.
const LONGEST_WITH_A_PIN: Duration = Duration::from_secs(6);
/// A sketch may switch the module to any rate up to this without warning.
const EVERYDAY_BAUD: Baud = Baud::new(115_200);

/// The pins that the user has named.
#[derive(Clone, Copy, Debug, Default)]
pub struct SketchPins {
    /// The one that sends to the module's serial input.
    pub tx: Option<Pin>,
    /// The one that selects the module on SPI.
    pub cs: Option<Pin>,
}

/// A sketch, and how a module is to be wired to it.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) firmware: Firmware,
    pub(super) named: SketchPins,
    pub(super) trial: Survey,
    module: Module,
}

impl Plan {
    /// Runs the sketch until it has shown how it uses this module's bus, or for a few seconds.
    ///
    /// # Errors
    ///
    /// When a pin is named for another bus, or the emulator cannot be installed or run.
    pub fn make(firmware: Firmware, module: Module, named: SketchPins) -> anyhow::Result<Self> {
        for (flag, pin, bus) in [
            ("--tx-pin", named.tx, Bus::Uart),
            ("--cs-pin", named.cs, Bus::Spi),
        ] {
            let fits = pin.is_none()
                || module.mode.listens_on(bus)
                || Host::of(module).route == bus.into();
            ensure!(fits, "{flag} needs a module that listens on --bus {bus}");
        }
        let mut plan = Self {
            firmware,
            named,
            trial: Survey::new(module.mode.baud),
            module,
        };
        plan.try_out()?;
        Ok(plan)
    }

    /// The one bus that is wired. Of several that are live, it is the one most like a display's, so
    /// that `Serial` stays the console.
    pub(super) fn route(&self) -> Route {
        let host = Host::of(self.module);
        let signs = [
            (Bus::Uart, self.named.tx.is_some()),
            (Bus::Spi, self.named.cs.is_some()),
            (Bus::I2c, self.trial.addresses.contains(&host.address.get())),
            (Bus::Uart, self.trial.soft_senders().next().is_some()),
            (Bus::Spi, self.trial.fastest_sck.is_some()),
        ];
        let used = signs
            .into_iter()
            .find(|&(bus, is_used)| is_used && self.module.mode.listens_on(bus));
        used.map_or(host.route, |(bus, _)| bus.into())
    }

    /// The lowest core clock that follows the sketch.
    pub fn clock(&self) -> Option<Hertz> {
        match self.route() {
            Route::Uart => {
                let offered = self.module.dialect.rates().iter().copied();
                let sender = self.tx().and_then(|pin| self.trial.senders.get(&pin));
                let reach = sender.map_or(EVERYDAY_BAUD, |it| it.fastest.max(EVERYDAY_BAUD));
                if self.module.mode.finds_baud {
                    return Some(self.module.mode.clock_for(reach));
                }
                let fastest = offered.filter(|&rate| rate <= reach).max();
                // An Uno's rates are off by a few per cent, which takes the usual clock.
                let factory = Hertz::usual_for_uart(self.module.mode.baud);
                fastest.map(Hertz::lowest_for_uart).max(Some(factory))
            }
            Route::I2c => self.trial.fastest_scl.map(Hertz::lowest_for_i2c),
            Route::Spi => self.trial.fastest_sck.map(Hertz::lowest_for_spi),
            _ => None,
        }
    }

    pub(super) fn tx(&self) -> Option<Pin> {
        self.named.tx.or(self.trial.likeliest_sender())
    }

    pub(super) fn cs(&self) -> Option<Pin> {
        self.named.cs.or(self.trial.selects.first().copied())
    }

    fn try_out(&mut self) -> anyhow::Result<()> {
        let mut emulator = self.firmware.power_up(Duration::ZERO)?;
        let (mut until, mut first_use) = (Duration::ZERO, None);
        while until < self.enough(self.route(), first_use) {
            until += SLICE;
            let watched = Pins::ALL.without(self.trial.ignored);
            emulator.order(Order::Run { until, watched })?;
            loop {
                let event = emulator.next_event()?;
                self.trial.observe(event);
                match event.deed {
                    Deed::Done { .. } => break,
                    Deed::I2c { step, .. } => stand_in(step, self.module)
                        .map_or(Ok(()), |answer| emulator.order(Order::Answer(answer)))?,
                    _ => {}
                }
            }
            first_use = first_use.or(self.has_used().then_some(until));
        }
        self.trial.judge_all();
        Ok(())
    }

    fn has_used(&self) -> bool {
        match self.route() {
            Route::Uart => (self.tx()).is_some_and(|pin| self.trial.senders.contains_key(&pin)),
            Route::I2c => self
                .trial
                .addresses
                .contains(&Host::of(self.module).address.get()),
            _ => self.trial.fastest_sck.is_some(),
        }
    }

    /// When the trial may end, as things stand.
    fn enough(&self, route: Route, first_use: Option<Duration>) -> Duration {
        let may_show_a_pin = route == Route::Uart
            && self.named.tx.is_none()
            && self.trial.soft_senders().next().is_none();
        let is_silent = |pin| !self.trial.selects.contains(&pin);
        match first_use {
            _ if may_show_a_pin && self.trial.prepared.iter().any(is_silent) => LONGEST_WITH_A_PIN,
            Some(at) if may_show_a_pin => at + AFTER_SERIAL,
            Some(at) => at + AFTER_FIRST_USE,
            None => LONGEST,
        }
    }
}

/// The answer of a device that is only there.
fn stand_in(step: I2cStep, module: Module) -> Option<u8> {
    match step {
        I2cStep::Address(byte) => {
            let is_ours = I2cAddress::from_write_byte(byte) == Host::of(module).address;
            Some(u8::from(is_ours && module.mode.listens_on(Bus::I2c)))
        }
        I2cStep::Write(_) => Some(1),
        _ => step.unanswered(),
    }
}
