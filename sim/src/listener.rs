//! Hears a bus as the module does: at the rate and the address that its commands have set.

use std::{io, time::Duration};

use lcd_backpack_captures::{
    ByteKind, CapturedByte, Change, Decoder, Levels, Line, Protocol, Rate, Trace,
};
use lcd_backpack_hdl::{
    Bus, Config,
    explain::{Explainer, Fit, Restart},
};

use crate::{
    explanation::Explanation,
    host::{Host, Route},
    pins::Inputs,
    screen::Screen,
    straps::{Module, Straps},
};

/// How many a module with I2C registers has.
const REGISTERS: u8 = 4;

fn protocol_of(bus: Bus) -> Protocol {
    match bus {
        Bus::I2c => Protocol::I2c,
        Bus::Spi => Protocol::Spi,
        _ => Protocol::Uart,
    }
}

/// Says what the traffic means, from the levels on the host's lines. Times count from power-up.
pub struct Listener {
    explainer: Explainer,
    module: Module,
    trusts_host: bool,
    /// One for each live bus.
    ears: Vec<(Bus, Decoder)>,
    levels: Levels,
    /// The register that the I2C write under way has chosen.
    register: Option<u8>,
    /// The lines from before the last restart.
    earlier: Vec<Explanation>,
}

impl Listener {
    /// For a module that has its factory settings.
    pub fn new(config: &Config, module: Module) -> Self {
        let explainer = Explainer::new(config, module.dialect, module.mode, module.size);
        let ear = |bus| {
            (
                bus,
                Decoder::new(protocol_of(bus), Rate(explainer.baud().get())),
            )
        };
        let first = module.mode.bus.unwrap_or(Bus::Uart);
        Self {
            ears: [first]
                .into_iter()
                .chain(module.mode.buses().skip(1))
                .map(ear)
                .collect(),
            earlier: Vec::new(),
            explainer,
            module,
            trusts_host: false,
            levels: Levels::IDLE,
            register: None,
        }
    }

    /// Takes the host's rate and address to be right, as for a module with saved settings.
    pub fn trusting_host(self) -> Self {
        let trusts_host = true;
        Self {
            trusts_host,
            ..self
        }
    }

    /// The host sends these bytes from `at` on, as [`Bench::send`](crate::Bench::send) does.
    pub fn send(&mut self, at: Duration, bytes: &[u8], host: &Host) {
        self.meet(host);
        if host.route == Route::I2c && host.address != self.explainer.i2c_address() {
            return;
        }
        if let Some(&(bus, _)) = self.ears.iter().find(|ear| host.route == ear.0.into()) {
            self.explainer.hear_on(bus);
        }
        if host.route == Route::I2c {
            self.explainer.new_write();
        }
        for (count, &byte) in (0..).zip(bytes) {
            let at = at + host.time_for(count);
            match host.route == Route::Uart && !self.follows_rate() {
                true => self.frame(at, byte, host),
                false => self.explainer.byte(at, byte),
            }
        }
    }

    /// A capture plays from `at` on. `each` is given the lines as they become complete.
    ///
    /// # Errors
    ///
    /// When a long trace's temporary file cannot be read.
    pub fn replay(
        &mut self,
        at: Duration,
        trace: &Trace,
        host: &Host,
        mut each: impl FnMut(Explanation),
    ) -> io::Result<()> {
        self.meet(host);
        trace.changes(|change| {
            let at = at + change.at;
            self.take_in(Change { at, ..change });
            self.take_lines().into_iter().for_each(&mut each);
        })
    }

    /// The pins have had each of these levels from its time on, as a [`Probe`](crate::Probe) saw.
    pub fn follow(&mut self, levels: impl IntoIterator<Item = (Duration, Inputs)>, host: &Host) {
        self.meet(host);
        for (at, mut inputs) in levels {
            let with = |levels: Levels, &line| levels.with(line, *inputs.pin_of(line));
            let lines = self
                .ears
                .iter()
                .flat_map(|ear| Line::of(protocol_of(ear.0)));
            self.move_to(at, lines.fold(self.levels, with));
            self.advance(at);
        }
    }

    /// The host has been silent until `now`.
    pub fn pause(&mut self, now: Duration) {
        self.move_to(now, self.levels);
        self.explainer.advance(now);
        self.explainer.pause();
    }

    /// Ends any line that has more than `most` bytes.
    pub fn limit(&mut self, most: usize) {
        self.explainer.limit(most);
    }

    /// The module starts afresh.
    pub fn restart(&mut self, at: Duration, how: Restart) {
        self.finish();
        self.explainer.restart(at, how);
        self.earlier = self.take_lines();
        self.earlier.push(Explanation::event(
            at,
            match how {
                Restart::FactoryReset => "Factory reset",
                _ => "Power cycle",
            },
        ));
    }

    /// The input ends.
    pub fn finish(&mut self) {
        self.hear_each(Decoder::finish);
        self.explainer.finish();
    }

    /// The lines that have become complete since the last call.
    pub fn take_lines(&mut self) -> Vec<Explanation> {
        let newer = self
            .explainer
            .take_lines()
            .into_iter()
            .map(Explanation::of_line);
        self.earlier.drain(..).chain(newer).collect()
    }

    /// See [`Explainer::take_timing_warnings`].
    pub fn take_timing_warnings(&mut self) -> Vec<String> {
        self.explainer.take_timing_warnings()
    }

    /// How well the lines that have been taken fit the dialect.
    pub fn fit(&self) -> Fit {
        self.explainer.fit()
    }

    /// The characters on the glass. The cursor and the glyphs are left out.
    pub fn screen(&mut self) -> Screen {
        Screen::of_codes(self.explainer.codes()).with_alphabet(self.module.rom, false)
    }

    /// Whether the backlight is on, if it has no colours.
    pub fn is_lit(&self) -> bool {
        self.explainer.is_lit()
    }

    fn follows_rate(&self) -> bool {
        self.trusts_host || self.module.mode.finds_baud
    }

    fn meet(&mut self, host: &Host) {
        match host.route {
            Route::Uart if self.follows_rate() => self.explainer.assume_baud(host.baud),
            Route::I2c if self.trusts_host => self.explainer.assume_address(host.address),
            _ => {}
        }
        self.tune();
    }

    /// One frame of the host's UART, which the module may hear as others.
    fn frame(&mut self, at: Duration, byte: u8, host: &Host) {
        let bit_time = Duration::from_secs(1) / host.baud.get();
        self.drive(at, true);
        self.advance(at);
        let data = (0..8).map(|bit| byte >> bit & 1 == 1);
        for (bit, level) in (0..).zip([false].into_iter().chain(data).chain([true])) {
            if level != self.levels.is_high(Line::Rx) {
                self.drive(at + bit_time * bit, level);
            }
        }
    }

    fn drive(&mut self, at: Duration, level: bool) {
        self.move_to(at, self.levels.with(Line::Rx, level));
    }

    /// The end of a splash may change the rate.
    fn advance(&mut self, to: Duration) {
        self.explainer.advance(to);
        self.tune();
    }

    fn tune(&mut self) {
        let rate = Rate(self.explainer.baud().get());
        self.ears
            .iter_mut()
            .for_each(|(_, decoder)| decoder.set_baud(rate));
    }

    fn move_to(&mut self, at: Duration, after: Levels) {
        let before = std::mem::replace(&mut self.levels, after);
        self.take_in(Change { at, before, after });
    }

    fn take_in(&mut self, change: Change) {
        self.hear_each(|decoder| decoder.take_in(change));
    }

    fn hear_each(&mut self, next_byte: impl Fn(&mut Decoder) -> Option<CapturedByte>) {
        for place in 0..self.ears.len() {
            let (bus, decoder) = &mut self.ears[place];
            if let Some(byte) = next_byte(decoder) {
                self.explainer.hear_on(*bus);
                self.hear(byte);
            }
        }
    }

    fn hear(&mut self, CapturedByte { at, byte, kind }: CapturedByte) {
        match kind {
            ByteKind::Data => self.explainer.byte(at, byte),
            ByteKind::FramingError => self.explainer.framing_error(at, byte),
            ByteKind::Address => {
                if byte == self.explainer.i2c_address().write_byte() {
                    self.explainer.new_write();
                }
                self.register = (!self.module.dialect.has_i2c_registers()).then_some(0);
            }
            ByteKind::Written(to) if to.0 == self.explainer.i2c_address().get() => {
                match self.register {
                    None if byte < REGISTERS => self.register = Some(byte),
                    Some(0) => self.explainer.byte(at, byte),
                    _ => {
                        self.register.get_or_insert(byte);
                        self.explainer.wrong_register();
                    }
                }
            }
            ByteKind::Written(_) | ByteKind::Read(_) | ByteKind::Partial(_) => {}
        }
        self.tune();
    }
}

impl Explanation {
    /// What `bytes` mean to a core of this configuration, soon after its first power-up.
    ///
    /// ```
    /// # use lcd_backpack_hdl::Config;
    /// # use lcd_backpack_sim::Explanation;
    /// let lines = Explanation::of(&Config::builder().build()?, b"\xFE\x01Hi");
    /// assert_eq!(lines[0].meaning, "Clear display");
    /// # Ok::<(), lcd_backpack_hdl::ConfigError>(())
    /// ```
    pub fn of(config: &Config, bytes: &[u8]) -> Vec<Self> {
        let module = Straps::default().module(config);
        let mut listener = Listener::new(config, module).trusting_host();
        listener.send(Duration::ZERO, bytes, &Host::of(module));
        listener.finish();
        listener.take_lines()
    }
}
