//! A running sketch, as the module's host.

use std::{process::ExitCode, time::Duration};

use lcd_backpack_hdl::explain::Restart;
use lcd_backpack_sim::{Bench, Route, ScenarioHost, Settle};

use super::{
    advice,
    emulator::{Deed, Emulator, Event, Order},
    pin::Pins,
    plan::Plan,
    stride::Stride,
    survey::Survey,
    wires::{self, Findings, IdleCycles, Rig, Timeline, Wire},
};
use crate::real_host::{RealHost, Turn};

const TURN: Duration = Duration::from_millis(10);
/// A turn runs on for this long at most, to end between two frames or transfers.
const LONGEST_OVERRUN: Duration = Duration::from_millis(40);
/// A hope that fails costs all the time so far again, so a run with no end has none.
const LONGEST_HOPE: Duration = Duration::from_secs(600);
/// More than a turn's worth, for a caller that never takes it.
const MOST_CONSOLE_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Running,
    /// The power has been cut, and the Uno has yet to hear of it.
    Unpowered,
    Ended,
}

/// An emulated Uno that runs a sketch, wired to the module.
pub struct Sketch {
    plan: Plan,
    emulator: Emulator,
    wire: Box<dyn Wire>,
    survey: Survey,
    timeline: Timeline,
    stride: Stride,
    state: State,
    /// These three are in the sketch's own time.
    now: Duration,
    ordered_until: Duration,
    limit: Duration,
    /// The bench's time when the sketch last ran.
    left_at: Duration,
    sent: Vec<u8>,
    console: Vec<u8>,
}

impl Sketch {
    /// Powers up the Uno, beside a module that is ready. It ends after `length` of its own time.
    ///
    /// # Errors
    ///
    /// When the emulator cannot be run.
    pub fn start(
        plan: Plan,
        bench: &mut Bench,
        idle_cycles: IdleCycles,
        length: Option<Duration>,
    ) -> anyhow::Result<Self> {
        bench.host_mut().route = plan.route();
        let mut survey = Survey::new(bench.module().mode.baud);
        survey.ignored = plan.trial.ignored;
        let mut sketch = Self {
            emulator: plan
                .firmware
                .power_up(length.unwrap_or_default().min(LONGEST_HOPE))?,
            wire: wires::connect(&plan, bench),
            plan,
            survey,
            timeline: Timeline::new(bench.now(), idle_cycles),
            stride: match bench.host().route {
                Route::I2c | Route::Spi => Stride::FREE,
                _ => Stride::LOCKED,
            },
            state: State::Running,
            now: Duration::ZERO,
            ordered_until: Duration::ZERO,
            limit: length.unwrap_or(Duration::MAX),
            left_at: bench.now(),
            sent: Vec::new(),
            console: Vec::new(),
        };
        (0..sketch.stride.ahead).try_for_each(|_| sketch.order_a_slice())?;
        Ok(sketch)
    }

    /// Runs for this long, and on to the end of a frame or a transfer.
    fn run(&mut self, bench: &mut Bench, time: Duration) -> anyhow::Result<()> {
        self.sent.clear();
        self.timeline.stand_still(bench.now() - self.left_at);
        if self.state == State::Unpowered {
            self.power_up(bench)?;
        }
        let due = self.now + time;
        let mut next = Some(due);
        while let Some(until) = next.filter(|&until| until <= due + LONGEST_OVERRUN) {
            while let Some(event) = self.emulator.next_event_by(until)? {
                self.handle(event, bench)?;
            }
            let (wire, mut rig) = self.rig(bench);
            wire.run_to(until, &mut rig);
            (self.now, next) = (until, self.wire.busy_until(until));
        }
        self.left_at = bench.now();
        Ok(())
    }

    fn rig<'a>(&'a mut self, bench: &'a mut Bench) -> (&'a mut dyn Wire, Rig<'a>) {
        let rig = Rig {
            bench,
            emulator: &mut self.emulator,
            timeline: &mut self.timeline,
            survey: &mut self.survey,
            sent: &mut self.sent,
        };
        (&mut *self.wire, rig)
    }

    fn handle(&mut self, event: Event, bench: &mut Bench) -> anyhow::Result<()> {
        let (wire, mut rig) = self.rig(bench);
        rig.survey.observe(event);
        let was_carried = wire.carry(event, &mut rig)?;
        match event.deed {
            Deed::WatchdogReset => {
                wire.run_to(event.at, &mut rig);
                wire.let_go(&mut rig);
            }
            Deed::Serial(frame) if !was_carried && self.console.len() < MOST_CONSOLE_BYTES => {
                self.console.push(frame.byte);
            }
            Deed::I2c { .. } if was_carried => {}
            deed => self.keep_going(deed)?,
        }
        Ok(())
    }

    /// Gives the emulator what it waits for after an event that has not reached the module.
    fn keep_going(&mut self, deed: Deed) -> anyhow::Result<()> {
        match deed {
            Deed::Done { .. } => self.order_a_slice(),
            Deed::I2c { step, .. } => {
                (step.unanswered()).map_or(Ok(()), |it| self.emulator.order(Order::Answer(it)))
            }
            _ => Ok(()),
        }
    }

    fn order_a_slice(&mut self) -> anyhow::Result<()> {
        self.ordered_until += self.stride.slice;
        let watched = Pins::ALL.without(self.survey.ignored);
        self.emulator.order(Order::Run {
            until: self.ordered_until,
            watched: self.wire.pin().map_or(watched, |pin| watched.with(pin)),
        })
    }

    /// What the Uno has done in running ahead never happened.
    fn power_up(&mut self, bench: &mut Bench) -> anyhow::Result<()> {
        self.emulator.order(Order::PowerCycle)?;
        let event = loop {
            match self.emulator.next_event()? {
                event if matches!(event.deed, Deed::PowerUp) => break event,
                event => self.keep_going(event.deed)?,
            }
        };
        let (wire, mut rig) = self.rig(bench);
        wire.let_go(&mut rig);
        self.survey.observe(event);
        bench.settle(Settle::Lcd);
        self.timeline.meet(event.at, bench.now());
        (self.now, self.state) = (event.at, State::Running);
        Ok(())
    }
}

impl RealHost for Sketch {
    fn name(&self) -> String {
        self.plan.firmware.name.clone()
    }

    fn take_turn(&mut self, bench: &mut Bench) -> anyhow::Result<Turn> {
        if self.state == State::Ended || self.now >= self.limit {
            return Ok(Turn::Ended);
        }
        self.run(bench, TURN.min(self.limit - self.now))?;
        Ok(Turn::Took(self.sent.clone()))
    }

    /// It has them already, edge by edge.
    fn hear(&mut self, _replies: &[u8]) -> anyhow::Result<()> {
        Ok(())
    }

    fn end(&mut self, _bench: &mut Bench) -> anyhow::Result<ExitCode> {
        self.survey.judge_all();
        self.state = State::Ended;
        Ok(ExitCode::SUCCESS)
    }

    fn take_console(&mut self) -> Option<Vec<u8>> {
        Some(std::mem::take(&mut self.console))
    }

    /// The two share a supply, so a power cycle restarts the sketch too.
    fn module_restarts(&mut self, at: Duration, how: Restart) {
        self.wire.module_restarts(at, how);
        if how == Restart::PowerCycle && self.state == State::Running {
            self.state = State::Unpowered;
        }
    }

    fn notices(&self, bench: &Bench) -> Vec<String> {
        let (plan, survey) = (&self.plan, &self.survey);
        let now = Some(self.now).filter(|_| self.state != State::Ended);
        let mut notices = Vec::from_iter(advice::about_bus([&plan.trial, survey], bench.module()));
        if now.is_none() && notices.is_empty() && advice::is_silent(survey) {
            notices.push(format!(
                "the sketch has sent nothing on Serial, SoftwareSerial, Wire or SPI in {:.1?}; \
                 give it longer, unless it is stuck or drives an LCD's own pins",
                self.now
            ));
        }
        notices.extend(self.wire.notices(Findings {
            bench,
            plan,
            survey,
            now,
        }));
        notices.extend(
            (survey.watchdog_resets > 0).then(|| "the watchdog has reset the sketch".into()),
        );
        notices
    }
}

impl ScenarioHost for Sketch {
    fn run_for(&mut self, bench: &mut Bench, time: Duration) -> Result<(), String> {
        self.run(bench, time).map_err(|error| format!("{error:#}"))
    }

    fn module_restarts(&mut self, at: Duration, how: Restart) {
        RealHost::module_restarts(self, at, how);
    }
}
