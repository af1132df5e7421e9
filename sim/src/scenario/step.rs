//! One step: an action, and then what it expects.

use std::time::Duration;

use super::{
    action::{ACTION_KEYS, Action, Context},
    compare::Heard,
    document::{Problem, Result, Value},
    expect::Expectations,
    sketch::ScenarioHost,
};
use crate::bench::Bench;

const MOST_REPEATS: u32 = 1_000_000;
/// How often a step with `within` looks.
const GLANCE: Duration = Duration::from_millis(2);

#[derive(Clone, Debug)]
pub(super) struct Step {
    pub at: usize,
    pub action: Option<Action>,
    repeat: u32,
    pub expect: Expectations,
}

impl Step {
    pub fn read(value: Value, context: Context) -> Result<Self> {
        let table = value.table(&[&ACTION_KEYS[..], &["bits", "repeat", "expect"]].concat())?;
        let action = Action::read(&table, context)?;
        let expect = Expectations::read(&table, context.module)?;
        if action.is_none() {
            if let Some(repeat) = table.get("repeat") {
                return Err(repeat.problem("`repeat` belongs beside an action"));
            }
            if expect.list.is_empty() && expect.ack.is_none() {
                return Err(value.problem("this step does nothing and expects nothing"));
            }
        }
        let repeat = table.read("repeat", |repeat| repeat.whole(1..=MOST_REPEATS))?;
        Ok(Self {
            at: value.at,
            action,
            repeat: repeat.unwrap_or(1),
            expect,
        })
    }

    pub fn play(
        &self,
        bench: &mut Bench,
        host: &mut dyn ScenarioHost,
        heard: &mut Heard,
    ) -> Result<()> {
        let mut refusal = None;
        for action in (0..self.repeat).filter_map(|_| self.action.as_ref()) {
            let read = action.perform(bench, host);
            if let Some(time) = action.pause() {
                host.run_for(bench, time)
                    .map_err(|why| Problem::new(self.at, why))?;
            }
            heard.replies.extend(bench.take_replies());
            match read {
                Ok(bytes) => heard.replies.extend(bytes),
                Err(nack) => refusal = refusal.or(Some(nack)),
            }
        }
        if let Some(what) = self.expect.settle {
            bench.settle(what);
            heard.replies.extend(bench.take_replies());
        }
        self.check_rules(bench)?;
        match (self.expect.ack.unwrap_or((self.at, true)), refusal) {
            ((at, true), Some(nack)) => return Err(Problem::new(at, nack)),
            ((at, false), None) => return Err(Problem::new(at, "every byte was acknowledged")),
            _ => {}
        }
        match self.expect.within {
            Some(limit) => self.wait_until_met(limit, bench, host, heard),
            None => self.compare(bench, heard),
        }
    }

    fn wait_until_met(
        &self,
        limit: Duration,
        bench: &mut Bench,
        host: &mut dyn ScenarioHost,
        heard: &mut Heard,
    ) -> Result<()> {
        let deadline = bench.now() + limit;
        loop {
            heard.replies.extend(bench.take_replies());
            heard.tones.extend(bench.take_tones());
            // A comparison uses up what was heard, which only one that passes may do.
            let mut rest = heard.clone();
            match self.compare(bench, &mut rest) {
                Ok(()) => {
                    *heard = rest;
                    return Ok(());
                }
                Err(unmet) if bench.now() >= deadline => {
                    return Err(Problem::new(
                        unmet.at,
                        format!("after {limit:?}, {}", unmet.message),
                    ));
                }
                Err(_) => {}
            }
            (host.run_for(bench, GLANCE.min(deadline - bench.now())))
                .map_err(|why| Problem::new(self.at, why))?;
            self.check_rules(bench)?;
        }
    }

    fn check_rules(&self, bench: &Bench) -> Result<()> {
        let broken = |violation| Err(Problem::new(self.at, format!("violation {violation}")));
        bench.violations().first().map_or(Ok(()), broken)
    }

    fn compare(&self, bench: &mut Bench, heard: &mut Heard) -> Result<()> {
        self.expect.list.iter().try_for_each(|(at, expectation)| {
            (expectation.compare(bench, heard)).map_err(|report| Problem::new(*at, report))
        })
    }
}
