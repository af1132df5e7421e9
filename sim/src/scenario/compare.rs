//! Comparing an expectation with the bench, and saying how they differ.

use std::{fmt::Debug, time::Duration};

use super::{
    expect::{Expectation, Note},
    rows,
};
use crate::{
    bench::Bench,
    models::{Pwm, Tone},
    text::escaped,
};

const DUTY_TOLERANCE: f64 = 0.005;
const PITCH_TOLERANCE: f64 = 0.005;
const TIME_TOLERANCE: f64 = 0.01;
/// The end of a note's slot may be silent for this long.
const SILENT_END_MS: f64 = 5.0;
/// A bit lasts a whole number of clock cycles, and at least 16.
const STOP_BIT_TOLERANCE: f64 = 0.35;

type Outcome = Result<(), String>;

/// What has come out of the module since it was last compared.
#[derive(Clone, Default)]
pub(super) struct Heard {
    pub replies: Vec<u8>,
    pub tones: Vec<Tone>,
}

impl Expectation {
    pub fn compare(&self, bench: &mut Bench, heard: &mut Heard) -> Outcome {
        let screen = bench.screen();
        let cursor = screen.cursor.position;
        let off_glass = "the cursor is off the glass";
        match self {
            Self::Rows(rows) => {
                let mut wanted: Vec<_> = rows.iter().map(|row| Some(&row[..])).collect();
                wanted.resize(rows.len().max(screen.codes.len()), Some(&[]));
                rows::compare(&wanted, &screen, bench.module())
            }
            Self::Row(index, row) => {
                let wanted = [vec![None; *index], vec![Some(&row[..])]].concat();
                rows::compare(&wanted, &screen, bench.module())
            }
            Self::Glyph(index, rows) => {
                let mut sets = [screen.glyphs]
                    .into_iter()
                    .chain(screen.lower.map(|it| it.glyphs));
                sets.try_for_each(|set| same(&format!("glyph {index}"), &rows[..], &set[*index]))
            }
            Self::CursorRow(row) => same("the cursor's row", *row, cursor.ok_or(off_glass)?.row),
            Self::CursorColumn(column) => {
                let actual = cursor.ok_or(off_glass)?.column;
                same("the cursor's column", *column, actual)
            }
            Self::Flag((name, read), wanted) => same(&format!("`{name}`"), *wanted, read(bench)),
            Self::Backlight(duty) => same_duty("backlight", *duty, bench.backlight()),
            Self::Colour(duties) => {
                let pins = bench
                    .colour()
                    .ok_or("`colour` needs `rgb = true` in `[device]`")?;
                let mut colours = ["red", "green", "blue"].into_iter().zip(duties).zip(pins);
                colours.try_for_each(|((name, duty), pin)| same_duty(name, *duty, pin))
            }
            Self::Contrast(duty) => same_duty("contrast", *duty, bench.contrast()),
            Self::Reply(wanted) => match std::mem::take(&mut heard.replies) {
                actual if actual == *wanted => Ok(()),
                actual => Err(format!(
                    "the reply differs\n  expected '{}'\n  actual   '{}'",
                    escaped(wanted),
                    escaped(&actual)
                )),
            },
            Self::ReplyStopBits(wanted) => match bench.reply_stop_bits() {
                Some(bits) if (bits - wanted).abs() < STOP_BIT_TOLERANCE => Ok(()),
                Some(bits) => Err(format!("replies had {bits:.1} stop bits, not {wanted}")),
                None => Err("stop bits show only between two reply bytes on the UART".into()),
            },
            Self::Tones(notes) => {
                heard.tones.extend(bench.take_tones());
                same_tune(notes, &std::mem::take(&mut heard.tones))
            }
            Self::FlashWrites(n) => same("the count of flash writes", *n, bench.flash().programs()),
            Self::FlashErases(n) => same("the count of flash erases", *n, bench.flash().erases()),
        }
    }
}

fn same<T: PartialEq + Debug>(what: &str, wanted: T, actual: T) -> Outcome {
    match wanted == actual {
        true => Ok(()),
        false => Err(format!("{what} is {actual:?}, not {wanted:?}")),
    }
}

fn same_duty(pin: &str, wanted: f64, Pwm { duty, .. }: Pwm) -> Outcome {
    match (duty - wanted).abs() <= DUTY_TOLERANCE {
        true => Ok(()),
        false => Err(format!("the {pin}'s duty is {duty:.3}, not {wanted}")),
    }
}

fn same_tune(wanted: &[Note], actual: &[Tone]) -> Outcome {
    let ms = |time: Duration| time.as_secs_f64() * 1e3;
    let start_ms = |tone: &Tone| ms(tone.start - actual[0].start);
    let near = |wanted: Option<f64>, actual: f64, share: f64, shorter: f64| {
        wanted.is_none_or(|w| (w * (1.0 - share) - shorter..=w * (1.0 + share)).contains(&actual))
    };
    let fits = |(note, tone): (&Note, &Tone)| {
        near(note.hz, tone.hz, PITCH_TOLERANCE, 0.0)
            && near(note.slot_ms, ms(tone.length), TIME_TOLERANCE, SILENT_END_MS)
            && near(note.start_ms, start_ms(tone), TIME_TOLERANCE, 0.0)
    };
    let mut report = match wanted.iter().zip(actual).position(|pair| !fits(pair)) {
        Some(index) => format!("note {index} differs"),
        None if wanted.len() == actual.len() => return Ok(()),
        None => format!("{} notes sounded, not {}", actual.len(), wanted.len()),
    };
    for (index, tone) in actual.iter().enumerate() {
        let (hz, length, start) = (tone.hz, ms(tone.length), start_ms(tone));
        report += &format!("\n  note {index}: {hz:.1} Hz for {length:.2} ms from {start:.2} ms");
    }
    Err(report)
}
