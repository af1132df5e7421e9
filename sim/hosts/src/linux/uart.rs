//! The program's serial writes on the module's line, as far apart as the program made them.

use std::{io, time::Duration};

use lcd_backpack_hdl::Bus;
use lcd_backpack_sim::{Bench, Route};
use rustix::io::Errno;

use super::{kernel::Caller, mismatch::Mismatches, pauses::Moment, serial_line::SerialLine};
use crate::{
    real_host::{RealHost, Turn},
    serial::{PseudoTerminal, SerialHost, SerialPort},
};

pub struct Uart {
    pub host: SerialHost,
    line: SerialLine,
    /// When the last burst was written, or the last wait for the line ended.
    in_step: Moment,
    /// When the last byte ended.
    silent_since: Duration,
    /// Those who wait for that.
    held: Vec<Caller>,
}

impl Uart {
    pub fn open(bench: &Bench) -> anyhow::Result<Self> {
        let line = SerialLine::new(PseudoTerminal::open(bench.module().mode.baud, None)?);
        Ok(Self {
            host: SerialHost::new(vec![Box::new(line.clone())], bench),
            line,
            in_step: Moment::now(bench),
            silent_since: Duration::ZERO,
            held: Vec::new(),
        })
    }

    pub fn line(&self) -> SerialLine {
        self.line.clone()
    }

    /// Lets this call go on once everything has been sent.
    pub fn hold(&mut self, caller: Caller) {
        self.held.push(caller);
    }

    /// Nothing more is taken from the program.
    pub fn cut(&mut self) -> io::Result<()> {
        self.held
            .drain(..)
            .for_each(|it| it.answer(Err(Errno::NODEV)));
        self.line.cut()
    }

    /// When the next burst may begin, if the line is free for one.
    pub fn next_due(&self) -> io::Result<Option<Duration>> {
        let written = self
            .line
            .next_written()?
            .filter(|_| !self.line.is_sending());
        Ok(written.map(|at| self.in_step.due(at)))
    }

    pub fn begin_burst(&mut self, bench: &Bench) {
        let Some(wall) = self.line.release() else {
            return;
        };
        // One that had to queue would have done so on a real port too, which shortens the next gap.
        let due = self.in_step.due(wall);
        let simulated = if due < self.silent_since {
            due + (bench.now() - self.silent_since)
        } else {
            bench.now()
        };
        self.in_step = Moment { wall, simulated };
    }

    /// Sends a little of the burst. Returns whether there was anything to send, now or later.
    pub fn send(
        &mut self,
        bench: &mut Bench,
        mismatches: &mut Mismatches,
        sent: &mut Vec<u8>,
    ) -> anyhow::Result<bool> {
        let is_sending = self.line.is_sending();
        if is_sending && !mismatches.uses(Bus::Uart) {
            self.line.read(usize::MAX)?;
        } else if let Turn::Took(bytes) = self.host.take_turn(bench)? {
            if bench.host().route == Route::Uart {
                mismatches.sends_at(bench.host().baud, bench.config().clock());
            }
            self.silent_since = bench.now();
            sent.extend(bytes);
        } else if is_sending {
            // The module is still starting.
            return Ok(false);
        }
        let is_busy = self.line.is_sending() || self.line.next_written()?.is_some();
        if !is_busy && !self.held.is_empty() {
            self.in_step = Moment::now(bench);
            self.held.drain(..).for_each(Caller::go_on);
        }
        Ok(is_sending || is_busy)
    }
}
