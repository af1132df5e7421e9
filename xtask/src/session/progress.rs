//! How far a long simulation has come, on standard error.

use std::{
    io::{self, IsTerminal},
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressStyle};
use lcd_backpack_sim::{Bench, Inputs, Outputs};

/// Reading the wall clock at every pin change would slow the simulation.
const LOOK_EVERY: Duration = Duration::from_millis(5);
const QUIET_AT_FIRST: Duration = Duration::from_secs(2);
const BETWEEN_LOG_LINES: Duration = Duration::from_secs(5);

/// A bar in a terminal, and otherwise a line now and then. It goes away when dropped.
pub struct Progress(ProgressBar);

impl Progress {
    /// Follows a bench that should be done at about the simulated time `expected`, if that is not 0.
    pub fn watch(bench: &mut Bench, expected: Duration) -> anyhow::Result<Self> {
        let bar = ProgressBar::new(expected.as_millis() as u64)
            .with_style(ProgressStyle::with_template("{msg}")?);
        let with_bar = ProgressStyle::with_template("{bar:30} {msg}, {eta} left")?;
        let plain = bar.style();
        let progress = Self(bar.clone());
        let in_terminal = io::stderr().is_terminal();
        let quiet = match in_terminal {
            true => QUIET_AT_FIRST,
            false => BETWEEN_LOG_LINES,
        };
        let (mut next_look, mut next_news) = (Duration::ZERO, Instant::now() + quiet);
        bench.attach(move |at: Duration, _: &Inputs, _: &Outputs| {
            if at < next_look {
                return;
            }
            next_look = at + LOOK_EVERY;
            if Instant::now() < next_news {
                return;
            }
            let mut news = format!("simulated {:.1} s", at.as_secs_f64());
            if at < expected {
                news += &format!(" of {:.1} s", expected.as_secs_f64());
            }
            if in_terminal {
                bar.set_style(if at < expected { &with_bar } else { &plain }.clone());
                bar.set_message(news);
                bar.set_position(at.min(expected).as_millis() as u64);
            } else {
                eprintln!("{news}");
                next_news = Instant::now() + BETWEEN_LOG_LINES;
            }
        });
        Ok(progress)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
