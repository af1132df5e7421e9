//! The core on a bench: the models wired to its outputs, and a host at its inputs.

mod builder;
mod effort;
mod i2c;
mod idle;
mod mishaps;
mod readings;
mod replay;
mod run;
mod settle;

mod spi;
mod stream;
mod uart;

use std::time::Duration;

use lcd_backpack_hdl::{Config, table::Demands};
use settle::Activity;

use crate::{
    engine::Engine,
    host::{Host, Route},
    models::{Flash, Hd44780, Keypad, Keys, Lcd, LcdWrite, PwmMeter, ToneMeter, UartReceiver},
    pins::{Inputs, Outputs},
    straps::{Module, Straps},
    violation::{Complaints, Rule},
};

pub use builder::BenchBuilder;
pub use i2c::Nack;
pub use readings::Status;
pub use replay::{Pauses, Replayed};
pub use run::Probe;
pub use settle::Settle;

/// The core with an LCD, a flash, a keypad, meters and a host, all of which see only its pins.
///
/// Each method that acts returns when the action is over in simulated time.
///
/// ```
/// use lcd_backpack_hdl::Config;
/// use lcd_backpack_sim::{Bench, EngineKind, Settle};
///
/// let config = Config::builder().build()?;
/// let mut bench = Bench::builder(&config).start(EngineKind::Rust)?;
/// bench.wait(std::time::Duration::from_millis(100));
/// bench.send("Hi");
/// bench.settle(Settle::Lcd);
/// assert_eq!(bench.screen().rows()[0].trim_end(), "Hi");
/// assert_eq!(bench.violations(), []);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Bench {
    engine: Box<dyn Engine>,
    config: Config,
    straps: Straps,
    module: Module,
    demands: Demands,
    host: Host,
    now: Duration,
    /// Rising clock edges so far.
    cycle: u64,
    /// The inputs as the host drives them, before the models have their say.
    driven: Inputs,
    outputs: Outputs,
    lcd: Lcd,
    flash: Flash,
    keypad: Keypad,
    /// Red or the only one, green and blue.
    backlights: [PwmMeter; 3],
    contrast: PwmMeter,
    tones: ToneMeter,
    receiver: UartReceiver,
    scl_fell: Duration,
    replies: Vec<u8>,
    lcd_writes: Option<Vec<LcdWrite>>,
    activity: Activity,
    complaints: Complaints,
    seeds: fastrand::Rng,
    probes: Vec<Box<dyn Probe>>,
}

impl Bench {
    /// Starts wiring a bench for a core of this configuration.
    pub fn builder(config: &Config) -> BenchBuilder {
        BenchBuilder {
            config: config.clone(),
            straps: Straps::default(),
            flash: Flash::default(),
            keys: Keys::default(),
            seed: 0,
            lcd_oscillator: match config.slow_lcd() {
                true => Hd44780::SLOW_OSCILLATOR,
                false => Hd44780::USUAL_OSCILLATOR,
            },
        }
    }

    fn power_up(wiring: BenchBuilder, engine: Box<dyn Engine>) -> Self {
        let module = wiring.straps.module(&wiring.config);
        let mut bench = Self {
            engine,
            demands: wiring.config.demands_of(module.dialect),
            config: wiring.config,
            straps: wiring.straps,
            module,
            host: Host::of(module),
            now: Duration::ZERO,
            cycle: 0,
            driven: Inputs::default(),
            outputs: Outputs::default(),
            lcd: Lcd::new(module.size, wiring.seed, wiring.lcd_oscillator),
            flash: wiring.flash,
            keypad: Keypad::default(),
            backlights: Default::default(),
            contrast: PwmMeter::default(),
            tones: ToneMeter::default(),
            receiver: UartReceiver::default(),
            scl_fell: Duration::ZERO,
            replies: Vec::new(),
            lcd_writes: None,
            activity: Activity::default(),
            complaints: Complaints::default(),
            seeds: fastrand::Rng::with_seed(wiring.seed),
            probes: Vec::new(),
        };
        // A chip taken from another bench comes with that bench's times.
        let end_of_write = bench.flash.busy_until().unwrap_or_default();
        bench.flash.advance(end_of_write);
        bench.flash.power_cycle(Duration::ZERO, 0);
        bench.hold_keys(wiring.keys);
        bench.reset();
        bench
    }

    /// The core's configuration.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// What the straps made of the core at its last reset.
    pub fn module(&self) -> Module {
        self.module
    }

    /// How the host talks.
    pub fn host(&self) -> &Host {
        &self.host
    }

    /// How the host talks, to change.
    pub fn host_mut(&mut self) -> &mut Host {
        &mut self.host
    }

    /// Holds these keys and lets go of the others.
    pub fn hold_keys(&mut self, keys: Keys) {
        if keys != self.keypad.keys() {
            self.activity.keys = self.now;
        }
        self.keypad.hold(self.now, keys);
    }

    /// Sends on the host's route, with no pause.
    ///
    /// Over SPI it is one frame. Over I2C it is one write, which for a module with registers starts
    /// with that of its commands, and a missing acknowledgement is a violation.
    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        if let Err(nack) = self.try_send(bytes.as_ref()) {
            self.complaints.report(self.now, Rule::I2cAcknowledge, nack);
        }
    }

    /// The same, but a missing acknowledgement is left to the caller.
    ///
    /// # Errors
    ///
    /// At the first byte over I2C that is not acknowledged.
    pub fn try_send(&mut self, bytes: &[u8]) -> Result<(), Nack> {
        match self.host.route {
            Route::Uart => self.uart_send(bytes),
            Route::Spi => self.spi_send(bytes),
            Route::Stream => self.stream_send(bytes),
            Route::I2c if self.module.dialect.has_i2c_registers() => {
                return self.i2c_write([&[0], bytes].concat());
            }
            Route::I2c => return self.i2c_write(bytes),
        }
        Ok(())
    }
}
