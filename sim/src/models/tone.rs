//! Finds the notes on the tone pin.

use std::time::Duration;

/// A low longer than this parts two notes. The lowest pitch, 220 Hz, is low for 2.3 ms.
const GAP: Duration = Duration::from_micros(2700);

/// A note, as measured at the pin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tone {
    /// The time of its first rising edge.
    pub start: Duration,
    /// From there to its last falling edge.
    pub length: Duration,
    /// Its mean pitch; 0 for a lone click.
    pub hz: f64,
}

#[derive(Clone, Copy, Debug)]
struct Burst {
    start: Duration,
    rose: Duration,
    moved: Duration,
    periods: u32,
}

impl From<Burst> for Tone {
    fn from(burst: Burst) -> Self {
        let span = (burst.rose - burst.start).as_secs_f64();
        Self {
            start: burst.start,
            length: burst.moved - burst.start,
            hz: f64::from(burst.periods) / span.max(f64::MIN_POSITIVE),
        }
    }
}

/// The meter.
#[derive(Clone, Debug, Default)]
pub struct ToneMeter {
    level: bool,
    burst: Option<Burst>,
    ended: Vec<Tone>,
}

impl ToneMeter {
    /// Takes the level at a time.
    pub fn observe(&mut self, at: Duration, level: bool) {
        self.end_if_silent(at);
        if std::mem::replace(&mut self.level, level) == level {
            return;
        }
        let burst = self.burst.get_or_insert(Burst {
            start: at,
            rose: at,
            moved: at,
            periods: 0,
        });
        burst.moved = at;
        if level && at > burst.start {
            burst.rose = at;
            burst.periods += 1;
        }
    }

    /// The note that is sounding, as far as it has come.
    pub fn playing(&self, at: Duration) -> Option<Tone> {
        let sounding = |burst: &Burst| self.level || at - burst.moved <= GAP;
        self.burst.filter(sounding).map(Tone::from)
    }

    /// The notes that have ended since the last call.
    pub fn take(&mut self, at: Duration) -> Vec<Tone> {
        self.end_if_silent(at);
        std::mem::take(&mut self.ended)
    }

    fn end_if_silent(&mut self, at: Duration) {
        if self.playing(at).is_none() {
            self.ended.extend(self.burst.take().map(Tone::from));
        }
    }
}
