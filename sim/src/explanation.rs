//! What a module makes of its host's bytes, in words.

use std::{fmt, time::Duration};

use lcd_backpack_hdl::explain::{Explained, Trouble};

/// One command, or one run of text, in words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// When its first byte began.
    pub at: Duration,
    /// All of its bytes.
    pub bytes: Vec<u8>,
    /// What they do.
    pub meaning: String,
    /// Why that may not be what was meant.
    pub warning: Option<String>,
}

impl Explanation {
    /// Something that happened without any byte.
    pub(crate) fn event(at: Duration, meaning: &str) -> Self {
        Self {
            at,
            bytes: Vec::new(),
            meaning: meaning.to_owned(),
            warning: None,
        }
    }

    pub(crate) fn of_line(line: Explained) -> Self {
        let meaning = match line.meaning {
            _ if line.is_text() => format!("Text: \"{}\"", line.text),
            Some(meaning) => meaning,
            None if line.troubles.contains(&Trouble::Unfinished) => "The start of a command".into(),
            None if line.troubles.is_empty() => "The table does not describe it".into(),
            None => "Ignored".into(),
        };
        let troubles: Vec<_> = line.troubles.iter().map(Trouble::to_string).collect();
        Self {
            at: line.at,
            bytes: line.bytes,
            meaning,
            warning: (!troubles.is_empty()).then(|| troubles.join("; ")),
        }
    }
}

/// The time, the bytes and the meaning in columns. Further bytes and the warning go below.
impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const BYTES_IN_A_ROW: usize = 10;
        const WIDTH: usize = 3 * BYTES_IN_A_ROW;
        let hex = |row: &[u8]| row.iter().map(|byte| format!("{byte:02X} ")).collect();
        let mut rows = self.bytes.chunks(BYTES_IN_A_ROW).map(hex);
        let (millis, first): (_, String) =
            (1e3 * self.at.as_secs_f64(), rows.next().unwrap_or_default());
        write!(f, "{millis:9.1} ms  {first:WIDTH$} {}", self.meaning)?;
        for row in rows {
            write!(f, "\n{:14}{}", "", row.trim_end())?;
        }
        match &self.warning {
            Some(warning) => write!(f, "\n{:14}! {warning}", ""),
            None => Ok(()),
        }
    }
}
