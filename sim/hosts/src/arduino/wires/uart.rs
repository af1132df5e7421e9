//! `Serial` and `SoftwareSerial`: one of the Uno's pins drives the core's serial input.

use std::{collections::VecDeque, time::Duration};

use lcd_backpack_captures::ByteKind;
use lcd_backpack_hdl::{
    Hertz, SETTINGS_AREA,
    explain::{Explainer, Restart},
};
use lcd_backpack_sim::{Bench, pitfalls};

use super::{
    Findings, Rig, Wire,
    receiver::Receiver,
    replies::{Ear, Replies},
};
use crate::arduino::{
    advice::listed,
    emulator::{Cycles, Deed, Event, SerialFrame},
    pin::{Pin, Pins},
    plan::Plan,
    stride::Stride,
};

/// For this long after a byte, the bench keeps in step with the sketch, as a reply may come.
const CONVERSATION: Duration = Duration::from_millis(50);

pub struct Uart {
    /// Until it is known, the first to send becomes it.
    line: Option<Pin>,
    /// The rest of the USART's frames.
    edges: VecDeque<(Duration, bool)>,
    usart_free: Duration,
    /// Hears what the module hears.
    receiver: Receiver,
    /// Follows the commands that change the module's rate.
    module: Explainer,
    /// The flash holds settings, so the sketch may know the rate better.
    trusts_sketch: bool,
    replies: Replies,
}

impl Uart {
    pub fn new(plan: &Plan, bench: &mut Bench) -> Self {
        let (it, saved) = (bench.module(), bench.flash().image().read(SETTINGS_AREA));
        let trusts_sketch = saved.iter().any(|&byte| byte != 0xFF);
        let mut module = Explainer::new(bench.config(), it.dialect, it.mode, it.size);
        let sender = plan.tx().and_then(|pin| plan.trial.senders.get(&pin));
        if let Some(sender) = sender.filter(|_| trusts_sketch || it.mode.finds_baud) {
            module.assume_baud(sender.rate);
        }
        Self {
            line: plan.tx(),
            edges: VecDeque::new(),
            usart_free: Duration::ZERO,
            receiver: Receiver::new(),
            module,
            trusts_sketch,
            replies: Replies::new(bench),
        }
    }

    fn queue(&mut self, at: Duration, frame: SerialFrame) {
        // The USART holds one byte beside the one that it sends, and loses any more.
        if self.edges.len() > frame.levels().count() {
            return;
        }
        let start = at.max(self.usart_free);
        let time_of = |bits: usize| start + Cycles(frame.bit.0 * bits as u64).time();
        (self.edges).extend(
            frame
                .levels()
                .enumerate()
                .map(|(bit, level)| (time_of(bit), level)),
        );
        self.usart_free = time_of(frame.levels().count());
    }

    /// The line has this level from `at` on.
    fn drive(&mut self, at: Duration, high: bool, rig: &mut Rig) {
        rig.timeline.run_to(rig.bench, at);
        let (rate, now) = (self.module.baud(), rig.bench.now());
        let bit = Duration::from_secs(1) / rate.get();
        if let Some(frame) = self.receiver.observe(at, high, rate) {
            rig.bench
                .note_byte(now.saturating_sub(10 * bit), frame.byte);
            rig.sent.push(frame.byte);
            match frame.kind {
                ByteKind::FramingError => self.module.framing_error(now, frame.byte),
                _ => self.module.byte(now, frame.byte),
            }
            // Only its rate is wanted, and what it says of the bytes must not pile up.
            self.module.limit(0);
            self.module.take_lines();
        }
        if std::mem::replace(&mut rig.bench.inputs_mut().uart_rx, high) != high {
            rig.timeline.awake_until = at + 11 * bit;
        }
        self.follow_rate(rig);
    }

    fn follow_rate(&mut self, rig: &mut Rig) {
        let sender = self.line.and_then(|pin| rig.survey.senders.get(&pin));
        if let Some(sender) = sender.filter(|_| rig.bench.module().mode.finds_baud) {
            self.module.assume_baud(sender.rate);
        }
        self.module.advance(rig.bench.now());
        rig.survey.expect(self.module.baud());
        rig.bench.host_mut().baud = self.module.baud();
    }

    /// `SoftwareSerial`'s two pins are nearly always neighbours.
    fn ear(&self, listening: Pins, usart: Option<Cycles>) -> Option<Ear> {
        let line = self.line.unwrap_or(Pin::SERIAL_TX);
        let nearest = (listening.iter()).min_by_key(|pin| pin.number().abs_diff(line.number()));
        let (pin, usart) = (
            nearest.map(Ear::Pin),
            usart.map(|bit| Ear::Usart(bit.baud())),
        );
        match self.line {
            Some(Pin::SERIAL_TX) => usart.or(pin),
            Some(_) => pin,
            None => pin.or(usart),
        }
    }
}

impl Wire for Uart {
    fn carry(&mut self, Event { at, deed }: Event, rig: &mut Rig) -> anyhow::Result<bool> {
        match deed {
            Deed::Serial(frame) if *self.line.get_or_insert(Pin::SERIAL_TX) == Pin::SERIAL_TX => {
                self.run_to(at, rig);
                self.queue(at, frame);
            }
            Deed::Pins { .. } => {
                let survey = &*rig.survey;
                let starting = || survey.prepared.iter().find(|&pin| survey.is_low(pin));
                self.line = self
                    .line
                    .or_else(starting)
                    .or_else(|| survey.likeliest_sender());
                let high = self.line.is_none_or(|pin| !survey.is_low(pin));
                if self.edges.is_empty() && high != rig.bench.inputs().uart_rx {
                    self.drive(at, high, rig);
                }
            }
            Deed::Done { receiving, .. } => {
                let is_talking =
                    at < rig.timeline.awake_until + CONVERSATION || !self.edges.is_empty();
                if is_talking || self.replies.is_active(rig.bench.now()) {
                    self.run_to(at, rig);
                }
                let (ear, next) = (
                    self.ear(rig.survey.listening, receiving),
                    at..at + Stride::LOCKED.slice,
                );
                self.replies
                    .forward(rig.bench.now(), next, ear, rig.emulator)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn run_to(&mut self, at: Duration, rig: &mut Rig) {
        while let Some(&(edge, high)) = self.edges.front().filter(|edge| edge.0 <= at) {
            self.edges.pop_front();
            self.drive(edge, high, rig);
        }
        self.drive(at, rig.bench.inputs().uart_rx, rig);
    }

    fn busy_until(&self, now: Duration) -> Option<Duration> {
        self.receiver.frame_end.filter(|&end| now < end)
    }

    fn let_go(&mut self, rig: &mut Rig) {
        self.edges.clear();
        rig.bench.inputs_mut().uart_rx = true;
    }

    fn module_restarts(&mut self, at: Duration, how: Restart) {
        self.module.restart(at, how);
    }

    fn pin(&self) -> Option<Pin> {
        self.line
    }

    fn notices(
        &self,
        Findings {
            bench,
            plan,
            survey,
            ..
        }: Findings,
    ) -> Vec<String> {
        let Some(line) = self.line else {
            return Vec::new();
        };
        let (place, sender) = (line.place(), survey.senders.get(&line));
        let has_sent = sender.is_some() || plan.trial.senders.contains_key(&line);
        let is_rival = |&&pin: &&Pin| pin != line && !(has_sent && pin == Pin::SERIAL_TX);
        let rivals: Vec<_> = survey.senders.keys().filter(is_rival).collect();
        let places = listed(&Vec::from_iter(rivals.iter().map(|pin| pin.place())), "and");
        let flags = format!("use --tx-pin {}", listed(&rivals, "or"));
        let pin = match has_sent {
            _ if rivals.is_empty() => None,
            false => Some(format!("the sketch sends on {places}, and not on {place}; {flags}")),
            true => plan.named.tx.is_none().then(|| {
                format!("the module is on {place}, but the sketch also sends on {places}; for a display there, {flags}")
            }),
        };
        let misfit = sender.and_then(|it| it.misfit);
        let rate = (misfit.filter(|_| !self.trusts_sketch || bench.status().error)).map(|(own, modules)| {
            format!("the sketch sends at {own} baud on {place}, but the module listens at {modules}; use --baud {own}")
        });
        let needed = sender
            .filter(|_| misfit.is_none())
            .map(|it| (it.fastest, Hertz::lowest_for_uart(it.fastest)));
        let clock = needed
            .filter(|it| it.1 > bench.config().clock())
            .map(|(rate, clock)| {
                format!(
                    "the sketch's {rate} baud is too quick for the core's clock; use --clock {}",
                    clock.get()
                )
            });
        let format = (survey.odd_frame.filter(|_| line == Pin::SERIAL_TX)).map(|frame| {
            format!(
                "the sketch sends {} data bits{}; the module takes SERIAL_8N1",
                frame.data_bits,
                frame.parity.words()
            )
        });
        let (rate, clock) = match bench.module().mode.finds_baud {
            true => (
                sender.and_then(|it| pitfalls::unfindable_rate(it.rate, bench.config().clock())),
                None,
            ),
            false => (rate, clock),
        };
        [pin, rate, clock, format].into_iter().flatten().collect()
    }
}
