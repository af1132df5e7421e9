//! What a module shows and has said, as JSON and as text.

use std::fmt;

use lcd_backpack_sim::{Bench, Explanation, Screen, Tone, escaped};
use serde::{Serialize, Serializer};

/// What has come out of the module so far.
#[derive(Debug, Default)]
pub struct Heard {
    pub reply: Vec<u8>,
    pub tones: Vec<Tone>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Report {
    #[serde(skip)]
    screen: Screen,
    rows: Vec<String>,
    codes: Vec<Vec<u8>>,
    display_on: bool,
    cursor: Cursor,
    glyphs: [[u8; 8]; 8],
    backlight: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    colour: Option<[f64; 3]>,
    contrast: f64,
    reply: Vec<u8>,
    tones: Vec<Note>,
    violations: Vec<String>,
    warnings: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "lines")]
    explained: Option<Vec<Explanation>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    console: Option<String>,
}

fn lines<S: Serializer>(lines: &Option<Vec<Explanation>>, to: S) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Explained<'a> {
        ms: f64,
        bytes: &'a [u8],
        meaning: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        warning: Option<&'a str>,
    }
    to.collect_seq(lines.iter().flatten().map(|line| Explained {
        ms: rounded(line.at.as_secs_f64() * 1e3, 3),
        bytes: &line.bytes,
        meaning: &line.meaning,
        warning: line.warning.as_deref(),
    }))
}

#[derive(Clone, Debug, PartialEq, Serialize)]
struct Cursor {
    row: Option<u8>,
    column: Option<u8>,
    underline: bool,
    blink: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
struct Note {
    hz: f64,
    ms: f64,
}

fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (value * scale).round() / scale
}

impl Report {
    pub fn new(bench: &Bench, heard: &Heard, warnings: Vec<String>) -> Self {
        let screen = bench.screen();
        let note = |tone: &Tone| Note {
            hz: rounded(tone.hz, 2),
            ms: rounded(tone.length.as_secs_f64() * 1e3, 2),
        };
        Self {
            rows: screen.rows(),
            codes: screen.codes.clone(),
            display_on: screen.display_on,
            cursor: Cursor {
                row: screen.cursor.position.map(|cell| cell.row),
                column: screen.cursor.position.map(|cell| cell.column),
                underline: screen.cursor.underline,
                blink: screen.cursor.blink,
            },
            glyphs: screen.glyphs,
            backlight: rounded(bench.backlight().duty, 4),
            colour: (bench.colour()).map(|pins| pins.map(|pin| rounded(pin.duty, 4))),
            contrast: rounded(bench.contrast().duty, 4),
            reply: heard.reply.clone(),
            tones: heard.tones.iter().map(note).collect(),
            violations: bench.violations().iter().map(|v| v.to_string()).collect(),
            warnings,
            explained: None,
            console: None,
            screen,
        }
    }

    /// Adds what the bytes meant, if that was asked for.
    pub fn explained(self, explained: Option<Vec<Explanation>>) -> Self {
        Self { explained, ..self }
    }

    /// Adds what the host printed, if it has a console.
    pub fn with_console(self, console: Option<String>) -> Self {
        Self { console, ..self }
    }

    pub fn screen(&self) -> &Screen {
        &self.screen
    }

    /// One line of JSON.
    pub fn json(&self) -> serde_json::Result<String> {
        Ok(serde_json::to_string(self)? + "\n")
    }

    /// An error that lists the violations, if there are any.
    pub fn verdict(&self) -> anyhow::Result<()> {
        let list = self.violations.join("\n  ");
        anyhow::ensure!(list.is_empty(), "the models saw violations:\n  {list}");
        Ok(())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for line in self.explained.iter().flatten() {
            writeln!(f, "{line}")?;
        }
        writeln!(f, "{}", self.screen)?;
        match (self.display_on, self.screen.shows_row(3)) {
            (true, true) => {}
            (false, false) => writeln!(f, "display    off")?,
            (false, true) => writeln!(f, "display    off in rows 1 and 2")?,
            (true, false) => writeln!(f, "display    off in rows 3 and 4")?,
        }
        let cursor = &self.cursor;
        let look = match (cursor.underline, cursor.blink) {
            (false, false) => "hidden",
            (true, false) => "underline",
            (false, true) => "blinking",
            (true, true) => "underline and blinking",
        };
        match cursor.row.zip(cursor.column) {
            Some((row, column)) => writeln!(
                f,
                "cursor     row {}, column {}, {look}",
                row + 1,
                column + 1
            )?,
            None => writeln!(f, "cursor     off the glass")?,
        }
        match self.colour.map(|duties| duties.map(|duty| 100.0 * duty)) {
            Some([red, green, blue]) => {
                writeln!(
                    f,
                    "backlight  red {red:.0} %, green {green:.0} %, blue {blue:.0} %"
                )?;
            }
            None => writeln!(f, "backlight  {:.0} %", 100.0 * self.backlight)?,
        }
        writeln!(f, "contrast   {:.0} % duty", 100.0 * self.contrast)?;
        let is_hosts = |rows: [u8; 8]| rows != [0; 8] && self.screen.letter(rows).is_none();
        for (index, rows) in self.glyphs.iter().enumerate().filter(|g| is_hosts(*g.1)) {
            let rows = rows.map(|row| format!("{row:02X}"));
            writeln!(f, "glyph {index}    {}", rows.join(" "))?;
        }
        if !self.reply.is_empty() {
            writeln!(f, "reply      {}", escaped(&self.reply))?;
        }
        for Note { hz, ms } in &self.tones {
            writeln!(f, "tone       {hz:.1} Hz for {ms:.1} ms")?;
        }
        Ok(())
    }
}
