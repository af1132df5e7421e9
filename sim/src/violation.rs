//! What the models complain of.

use std::{fmt, time::Duration};

/// A rule that a model checks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// The LCD is not written to until its supply has settled.
    LcdPowerOn,
    /// The LCD is initialised by instruction before anything else.
    LcdInitialisation,
    /// RS is steady before E rises, and while E is high.
    LcdAddressSetup,
    /// RS is steady after E falls.
    LcdAddressHold,
    /// The data lines are steady before E falls.
    LcdDataSetup,
    /// The data lines are steady after E falls.
    LcdDataHold,
    /// E stays high long enough.
    LcdPulseWidth,
    /// E does not rise too often.
    LcdCycleTime,
    /// The LCD is not written to while it executes.
    LcdBusy,
    /// Both halves of a byte have the same RS.
    LcdNibblePair,
    /// Only addresses that the LCD has are set.
    LcdAddress,
    /// The flash is woken, and given time to wake, before any other command.
    FlashAsleep,
    /// Only the status is read while the flash programs or erases.
    FlashBusy,
    /// A write follows a write enable.
    FlashWriteEnable,
    /// A write follows the global unlock.
    FlashLocked,
    /// Only commands that mean the same on every supported part are sent.
    FlashCommand,
    /// A command has its full length, in whole bytes.
    FlashFrame,
    /// The clock, chip select, data and power-up times are kept.
    FlashTiming,
    /// A program stays within its page.
    FlashPageWrap,
    /// A program never needs a bit to go from 0 to 1.
    FlashNotErased,
    /// No write touches the part of the flash that is left to the bitstream.
    FlashBitstream,
    /// A reply on the UART has its stop bit.
    UartFraming,
    /// The core moves SDA only while SCL is low, and in time.
    I2cTiming,
    /// What [`Bench::send`](crate::Bench::send) writes over I2C is acknowledged.
    I2cAcknowledge,
    /// A byte on offer at `out_data` stays until it is taken.
    StreamHandshake,
    /// The core does what is waited for, in the end.
    Progress,
}

/// A broken [`Rule`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The simulated time.
    pub at: Duration,
    /// The rule.
    pub rule: Rule,
    /// What happened, with the figures.
    pub detail: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ms = self.at.as_secs_f64() * 1e3;
        write!(f, "at {ms:.3} ms: {}", self.detail)
    }
}

/// Collects violations.
#[derive(Debug, Default)]
pub struct Complaints {
    kept: Vec<Violation>,
    excused_until: Option<Duration>,
}

impl Complaints {
    /// Later ones are mostly consequences, and a long run must not grow.
    const MOST_KEPT: usize = 100;

    /// The first violations, oldest first.
    pub fn all(&self) -> &[Violation] {
        &self.kept
    }

    pub(crate) fn take(&mut self) -> Vec<Violation> {
        std::mem::take(&mut self.kept)
    }

    /// A reset may cut any pulse or frame short.
    pub(crate) fn excuse_until(&mut self, time: Duration) {
        self.excused_until = Some(time);
    }

    pub(crate) fn report(&mut self, at: Duration, rule: Rule, detail: impl fmt::Display) {
        let excused = self.excused_until.is_some_and(|until| at <= until);
        if !excused && self.kept.len() < Self::MOST_KEPT {
            let detail = detail.to_string();
            self.kept.push(Violation { at, rule, detail });
        }
    }

    /// Complains if less than `limit` has passed between `since` and `at`.
    pub(crate) fn check(&mut self, limit: &Minimum, since: Option<Duration>, at: Duration) {
        let Minimum { rule, name, time } = *limit;
        if let Some(was) = since.map(|since| at - since).filter(|&was| was < time) {
            self.report(at, rule, format!("{name} was {was:?}; it needs {time:?}"));
        }
    }
}

/// A datasheet's minimum time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Minimum {
    pub rule: Rule,
    pub name: &'static str,
    pub time: Duration,
}

impl Minimum {
    pub const fn nanos(rule: Rule, name: &'static str, nanos: u64) -> Self {
        let time = Duration::from_nanos(nanos);
        Self { rule, name, time }
    }
}
