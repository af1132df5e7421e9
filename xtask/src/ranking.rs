//! The dialects in the order of their fit, as JSON and as text.

use std::fmt;

use lcd_backpack_hdl::{Dialect, PinMap, explain::Fit};
use lcd_backpack_sim::Screen;
use serde::Serialize;

/// With less of its bytes making sense, an input is in no dialect.
const LEAST_FIT: f64 = 0.8;

/// How an input fares in one dialect.
pub struct Candidate {
    pub dialect: Dialect,
    /// Unless it is the usual one.
    pub pin_map: Option<PinMap>,
    pub fit: Fit,
    /// The backlight is on at the end.
    pub is_lit: bool,
    /// The host has the module's own rate or address, which decides a tie.
    pub is_factory_set: bool,
    /// What to give `show` or `flash`.
    pub flags: String,
    pub screen: Screen,
}

impl Candidate {
    pub fn fits_well(&self) -> bool {
        self.fit.share() >= LEAST_FIT
    }
}

pub struct Ranking {
    /// The best first.
    candidates: Vec<Candidate>,
    warnings: Vec<String>,
}

impl Ranking {
    /// `candidates` is not empty. Those that are equal in all else keep their order.
    pub fn new(mut candidates: Vec<Candidate>, warnings: Vec<String>) -> Self {
        candidates.sort_by(|a, b| {
            let by_fit = b.fit.compare(&a.fit);
            by_fit.then(b.is_factory_set.cmp(&a.is_factory_set))
        });
        Self {
            candidates,
            warnings,
        }
    }

    fn is_plain_text(&self) -> bool {
        self.candidates[0].fit.is_plain_text()
            && self.best().filter(|it| it.fit.is_plain_text()).count() > 1
    }

    /// The first, and those that fit as well.
    fn best(&self) -> impl Iterator<Item = &Candidate> {
        let first = self.candidates[0].fit;
        (self.candidates.iter()).take_while(move |it| it.fit.compare(&first).is_eq())
    }

    fn verdict(&self) -> String {
        let names: Vec<_> = self.best().map(|it| it.dialect.name()).collect();
        match &names[..] {
            _ if self.is_plain_text() => {
                "This is plain text with no command, which fits all dialects that show text.".into()
            }
            _ if !self.candidates[0].fits_well() => {
                "No dialect fits well. Bytes that were read at the wrong rate look like this."
                    .into()
            }
            [others @ .., last] if !others.is_empty() => {
                format!("It fits {} and {last} equally well.", others.join(", "))
            }
            _ => match self.candidates[0].pin_map {
                Some(map) => format!("It fits {} best, with the pin map {map}.", names[0]),
                None => format!("It fits {} best.", names[0]),
            },
        }
    }

    /// One line of JSON.
    pub fn json(&self) -> serde_json::Result<String> {
        #[derive(Serialize)]
        struct Entry<'a> {
            dialect: &'a str,
            fit: f64,
            flags: &'a str,
            rows: Vec<String>,
        }
        let entries = self.candidates.iter().map(|it| Entry {
            dialect: it.dialect.name(),
            fit: (it.fit.share() * 1e4).floor() / 1e4,
            flags: &it.flags,
            rows: it.screen.rows(),
        });
        let json = serde_json::json!({
            "verdict": self.verdict(),
            "plain_text": self.is_plain_text(),
            "candidates": entries.collect::<Vec<_>>(),
            "warnings": self.warnings,
        });
        Ok(serde_json::to_string(&json)? + "\n")
    }
}

/// The verdict comes last, where a terminal leaves it in sight.
impl fmt::Display for Ranking {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let same = |a: &Candidate, b: &Candidate| a.screen == b.screen;
        for group in self.candidates.chunk_by(same) {
            for Candidate { fit, flags, .. } in group {
                writeln!(f, "{:3} %  {flags}", (100.0 * fit.share()).floor())?;
            }
            writeln!(f, "{}", group[0].screen)?;
        }
        writeln!(f, "{}", self.verdict())
    }
}
