//! Telling from the pins that the core has finished.

use std::time::Duration;

use super::{Bench, effort::Effort};
use crate::violation::Rule;

/// The longest pause inside a paint is the 5.3 ms that a slow LCD gets after a home.
const LONGEST_LCD_PAUSE: Duration = Duration::from_micros(5400);
/// The painter may look at every cell before it finds the one that changed.
const PAINTER_PASS_CYCLES: u64 = 1500;
/// The same with a font or two controllers, where it may take several rounds.
const ROUNDS_CYCLES: u64 = 6000;
/// A core that finds its rate decides in a pause of this length, within so many cycles.
const FINDING: (Duration, u64) = (Duration::from_millis(13), 30_000);
/// A save starts once the settings have been still for 250 ms.
const SAVE_DELAY: Duration = Duration::from_millis(270);
/// Longer than the time between two polls of the flash, or between two notes.
const LONGEST_GAP: Duration = Duration::from_millis(10);
/// The core is ready and driving the LCD by then, even with a stuck flash.
const LONGEST_START: Duration = Duration::from_secs(2);
/// A full queue of replies at 300 baud takes a third of this.
const LONGEST_WORK: Duration = Duration::from_secs(30);
/// A full queue of whole notes takes half of this.
const LONGEST_TUNE: Duration = Duration::from_secs(2100);

/// What to wait for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Settle {
    /// The picture and the replies.
    Lcd,
    /// Those, and the last note.
    Notes,
    /// Those of [`Self::Lcd`], and any save to the flash.
    Saves,
    /// All of them.
    All,
}

/// When each kind of pin last moved.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Activity {
    pub reset: Duration,
    /// By when the core has decoded all that was sent.
    pub input: Duration,
    pub effort: Effort,
    pub keys: Duration,
    pub lcd: Duration,
    pub lcd_started: bool,
    pub flash: Duration,
    pub tone: Duration,
    /// Until then the core may be reacting to one of its own timers.
    pub timer: Duration,
}

impl Activity {
    pub fn after_reset(at: Duration) -> Self {
        Self {
            reset: at,
            input: at,
            ..Self::default()
        }
    }

    /// Input waits in the FIFO until the core is ready.
    pub fn became_ready(&mut self, at: Duration) {
        self.input = self.input.max(at);
    }
}

impl Bench {
    /// Runs until the pins show that the core has finished. If it never does, that is a violation.
    pub fn settle(&mut self, what: Settle) {
        let started = |bench: &Self| bench.activity.lcd_started && bench.status().ready;
        if !self.wait_for(LONGEST_START, started) {
            let detail = "the core did not become ready and start the LCD";
            return self.complaints.report(self.now, Rule::Progress, detail);
        }
        let notes = matches!(what, Settle::Notes | Settle::All);
        let limit = if notes { LONGEST_TUNE } else { LONGEST_WORK };
        let give_up = self.now + limit;
        loop {
            let done = self.done_by(what);
            if done <= self.now {
                break;
            }
            if self.now >= give_up {
                let detail = format!("the core was still busy after {limit:?}");
                return self.complaints.report(self.now, Rule::Progress, detail);
            }
            self.run_until(done);
        }
        if notes {
            self.activity.effort.tune_ended();
        }
    }

    /// Runs until this long after the last reset, unless that is past.
    pub fn wait_since_reset(&mut self, time: Duration) {
        self.run_until(self.activity.reset + time);
    }

    /// Whether the LCD's pins have been still for so long that no paint is under way.
    pub fn lcd_is_still(&self) -> bool {
        self.now - self.activity.lcd > LONGEST_LCD_PAUSE
    }

    /// Whether the LCD is in the modes that it has once it is initialised.
    pub fn lcd_is_set_up(&self) -> bool {
        self.lcd.is_set_up()
    }

    /// When the core will have finished, unless a pin moves before then.
    pub(super) fn done_by(&self, what: Settle) -> Duration {
        let mut done = self.picture_done();
        if matches!(what, Settle::Notes | Settle::All) {
            done = done.max(self.notes_done());
        }
        if matches!(what, Settle::Saves | Settle::All) {
            done = done.max(self.saves_done());
        }
        done
    }

    fn picture_done(&self) -> Duration {
        let Activity { input, lcd, .. } = self.activity;
        let last = input.max(lcd).max(self.receiver.busy_until());
        let cycles = if self.has_more_to_do() {
            ROUNDS_CYCLES
        } else {
            PAINTER_PASS_CYCLES
        };
        let found =
            (self.module.mode.finds_baud).then(|| input + FINDING.0 + self.time_of(FINDING.1));
        last.max(found.unwrap_or_default()) + LONGEST_LCD_PAUSE + self.time_of(cycles)
    }

    /// Whether the core has more to do for each byte and each picture than the tables tell.
    fn has_more_to_do(&self) -> bool {
        self.module.font || self.module.size.has_two_controllers()
    }

    fn notes_done(&self) -> Duration {
        let Activity { input, tone, .. } = self.activity;
        let silence = self.activity.effort.longest_silence().min(LONGEST_TUNE / 2);
        input.max(tone) + LONGEST_GAP + silence
    }

    fn saves_done(&self) -> Duration {
        let Activity { input, flash, .. } = self.activity;
        let writing = self.flash.busy_until().unwrap_or_default();
        (input + SAVE_DELAY).max(flash.max(writing) + LONGEST_GAP)
    }

    /// Notes a byte that took from `began` until now to send.
    pub(super) fn sent(&mut self, began: Duration, byte: u8) {
        if self.activity.input < began {
            self.activity.effort.caught_up();
        }
        let factor = 1 + u32::from(self.has_more_to_do());
        let cycles = self.activity.effort.cycles_for(&mut self.demands, byte);
        let decoded = self.activity.input.max(began) + self.time_of(cycles) * factor;
        let full_fifo = self.time_of(self.activity.effort.cycles_for_full_fifo()) * factor;
        self.activity.input = decoded.clamp(self.now, self.now + full_fifo);
    }

    /// Notes that the host has just moved a pin.
    pub(super) fn touched(&mut self) {
        self.activity.input = self.activity.input.max(self.now);
    }
}
