//! A UART receiver that finds the host's rate. docs/unknown-host.md says what comes of it.

mod edges;
mod frames;

use edges::EdgeLog;
use frames::{FrameReader, Verdict};

use super::merger::Arrival;
use crate::{
    kit::*,
    vocabulary::{Baud, Hertz},
};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Hunt {
    /// Reads the kept edges at the candidate's rate, and passes nothing on.
    Try,
    /// They fit some rate but tell too little, so it waits for more.
    Hold,
    /// They fit no rate. It reads one frame as any receiver would, to get past it.
    Pass,
    /// Passes on each frame, until one is flawed.
    Follow,
}

/// Tries the rates from the lowest up, and takes the first at which four telling frames are sound.
/// In a pause, one byte from 01 to 7F is enough: its last edge can only be the stop bit's. So is any
/// telling frame, if no other rate fits.
///
/// Then it reads the kept edges again, so that no byte is lost.
#[apply(block!)]
pub(crate) struct RateFinder {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    /// Asynchronous.
    pub rx: Signal<In, Bit>,
    /// A strobe: a command has said that the rate is going to change.
    pub announced: Signal<In, Bit>,
    pub noisy: Signal<In, Bit>,
    pub arrival: Signal<Out, Arrival>,
    /// For the noise guard. A change that was not announced may be an upload, which begins with a few
    /// bytes and long pauses. So it keeps the guard up for seven bytes, and then until a pause.
    pub noise: Signal<Out, Bit>,
    /// The last rate found, as an index into [`Self::rates_at`].
    pub rate: Signal<Out, Word<4>>,
    log: EdgeLog,
    reader: FrameReader,
    hunt: DFF<Hunt>,
    candidate: DFF<Word<4>>,
    found: DFF<Word<4>>,
    has_found: DFF<Bit>,
    /// At the candidate's rate: a 1 for each telling frame, and whether one was from 01 to 7F.
    telling: DFF<Word<4>>,
    saw_ascii: DFF<Bit>,
    /// A 1 for each candidate that had no flaw.
    fits: DFF<Word<2>>,
    /// Just one had none, and they are being tried again to find it.
    recounting: DFF<Bit>,
    rewinding: DFF<Bit>,
    valid: DFF<Bit>,
    error: DFF<Bit>,
    expects_change: DFF<Bit>,
    /// Two strobes in a row raise the guard.
    alarm: DFF<Word<2>>,
    /// How many of the seven bytes are still to come.
    doubted: DFF<Word<3>>,
    wary: DFF<Bit>,
    verdict: Signal<Local, Verdict>,
    has_ended: Signal<Local, Bit>,
    /// The host has paused, and the candidate has read everything.
    is_through: Signal<Local, Bit>,
    /// What it has read is enough in a pause.
    is_enough: Signal<Local, Bit>,
    starts_over: Signal<Local, Bit>,
    last_candidate: Constant<Word<4>>,
    first_guess: Constant<Word<4>>,
}

impl RateFinder {
    /// The rates that it can find.
    pub fn rates_at(clock: Hertz) -> &'static [Baud] {
        &Baud::USUAL[..Baud::USUAL.partition_point(|&rate| Hertz::lowest_to_find(rate) <= clock)]
    }

    pub fn new(clock: Hertz) -> Self {
        let rates = Self::rates_at(clock);
        Self {
            log: EdgeLog::new(clock),
            reader: FrameReader::new(clock, rates),
            last_candidate: word(rates.len() as u8 - 1),
            first_guess: word(rates.partition_point(|&rate| rate < Baud::BEFORE_FINDING) as u8),
            ..Self::blank()
        }
    }
}

impl Logic for RateFinder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, hunt, candidate, found, has_found, telling, saw_ascii, fits
        );
        dff_setup!(
            self,
            clock,
            recounting,
            rewinding,
            valid,
            error,
            expects_change,
            alarm,
            doubted,
            wary
        );
        clock!(self, clock, log, reader);
        self.verdict.next = self.reader.verdict.val();
        self.has_ended.next = self.verdict.val().is_sound
            || self.verdict.val().is_flawed
            || self.verdict.val().is_glitch;
        self.is_through.next =
            self.reader.is_idle.val() && self.log.is_paused.val() && !self.has_ended.val();
        self.is_enough.next =
            self.saw_ascii.q.val() || (self.recounting.q.val() && self.telling.q.val().get_bit(0));
        self.rewinding.d.next = false;
        self.valid.d.next = false;
        self.error.d.next = self.log.overflowed.val();
        self.alarm.d.next = self.alarm.q.val() >> 1;
        if self.valid.q.val() && self.doubted.q.val().any() {
            self.doubted.d.next = self.doubted.q.val() - 1;
            self.alarm.d.next = 0b11.into();
        }
        self.log.forget.next = false;
        self.starts_over.next = self.log.overflowed.val();
        if self.rewinding.q.val() {
            self.telling.d.next = 0.into();
            self.saw_ascii.d.next = false;
        } else {
            match self.hunt.q.val() {
                Hunt::Try => {
                    if self.verdict.val().is_sound && self.verdict.val().is_telling {
                        self.telling.d.next = (self.telling.q.val() << 1) | 1;
                        self.saw_ascii.d.next =
                            self.saw_ascii.q.val() || !self.reader.data.val().get_bit(7);
                    }
                    if self.telling.q.val().get_bit(3)
                        || (self.is_through.val() && self.is_enough.val())
                    {
                        self.hunt.d.next = Hunt::Follow;
                        self.rewinding.d.next = true;
                        self.found.d.next = self.candidate.q.val();
                        self.has_found.d.next = true;
                        self.expects_change.d.next = false;
                        if !self.expects_change.q.val()
                            && (self.candidate.q.val() != self.found.q.val())
                        {
                            self.doubted.d.next = 7.into();
                        }
                    } else if self.verdict.val().is_flawed || self.is_through.val() {
                        self.rewinding.d.next = true;
                        if self.is_through.val() {
                            self.fits.d.next = (self.fits.q.val() << 1) | 1;
                        }
                        if self.candidate.q.val() != self.last_candidate.val() {
                            self.candidate.d.next = self.candidate.q.val() + 1;
                        } else if (self.fits.d.val() == 1) && !self.recounting.q.val() {
                            self.recounting.d.next = true;
                            self.candidate.d.next = 0.into();
                        } else if self.fits.d.val().any() {
                            self.hunt.d.next = Hunt::Hold;
                        } else {
                            self.hunt.d.next = Hunt::Pass;
                            if self.has_found.q.val() {
                                self.candidate.d.next = self.found.q.val();
                            }
                        }
                    }
                }
                Hunt::Hold => {
                    self.starts_over.next = self.starts_over.val() || !self.log.is_paused.val()
                }
                Hunt::Pass => {
                    self.log.forget.next = self.has_ended.val();
                    self.valid.d.next = self.verdict.val().is_sound && self.has_found.q.val();
                    if self.has_ended.val() && self.has_found.q.val() {
                        self.error.d.next = self.verdict.val().is_flawed;
                        self.hunt.d.next = Hunt::Follow;
                    } else if self.has_ended.val() {
                        self.error.d.next = true;
                        self.starts_over.next = true;
                    }
                }
                Hunt::Follow => {
                    self.log.forget.next =
                        self.verdict.val().is_sound || self.verdict.val().is_glitch;
                    self.valid.d.next = self.verdict.val().is_sound;
                    self.starts_over.next = self.starts_over.val() || self.verdict.val().is_flawed;
                }
            }
        }
        if self.starts_over.val() || self.reset.val() {
            self.hunt.d.next = Hunt::Try;
            self.candidate.d.next = 0.into();
            self.fits.d.next = 0.into();
            self.recounting.d.next = false;
            self.rewinding.d.next = true;
        }
        self.wary.d.next = self.alarm.q.val().get_bit(0) || (self.wary.q.val() && self.noisy.val());
        if self.announced.val() || self.reset.val() {
            self.expects_change.d.next = true;
        }
        if self.reset.val() {
            self.found.d.next = self.first_guess.val();
            self.doubted.d.next = 0.into();
            self.has_found.d.next = false;
            self.valid.d.next = false;
            self.error.d.next = false;
        }

        self.log.reset.next = self.reset.val();
        self.log.step.next = self.step.val();
        self.log.rx.next = self.rx.val();
        self.log.pass.next = self.reader.pass.val();
        self.log.rewind.next = self.rewinding.q.val();
        self.reader.restart.next = self.rewinding.q.val();
        self.reader.rate.next = self.candidate.q.val();
        self.reader.is_strict.next = self.hunt.q.val() != Hunt::Pass;
        self.reader.is_low.next = self.log.is_low.val();
        self.reader.horizon.next = self.log.horizon.val();
        self.arrival.next.data = self.reader.data.val();
        self.arrival.next.valid = self.valid.q.val();
        self.arrival.next.error = self.error.q.val();
        self.noise.next = self.error.q.val()
            || self.alarm.q.val().get_bit(0)
            || (self.wary.q.val() && self.valid.q.val());
        self.rate.next = self.found.q.val();
    }
}
