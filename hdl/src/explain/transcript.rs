//! Cuts the bytes into lines, as the table says where commands end.

use std::{mem::take, sync::Arc, time::Duration};

use super::{
    Explained, Trouble,
    haste::Haste,
    registers::{Effect, Registers},
    wording::Saying,
};
use crate::table::{Remark, saying::Piece};

const GLYPH_ROWS: usize = 8;

/// The command under way.
#[derive(Default)]
struct Open {
    line: Explained,
    /// Stands in for the meaning, until there is one.
    topic: Option<&'static str>,
    saying: Option<Saying>,
    /// It would be no mistake if no more bytes came.
    may_end: bool,
    /// It goes on in the table's next command, unless it has a meaning by now.
    is_part: bool,
    /// How many of its bytes have begun something that must be finished.
    begun: Option<usize>,
    /// When the byte after those came.
    after_begun: Duration,
}

#[derive(Default)]
pub(super) struct Transcript {
    open: Open,
    last_byte_at: Duration,
    /// A finished line that the next may still join.
    run: Option<Explained>,
    lines: Vec<Explained>,
    pub haste: Haste,
}

impl Transcript {
    pub fn byte(&mut self, at: Duration, byte: u8) {
        if self.open.line.bytes.is_empty() {
            self.open = Open::default();
            self.open.line.at = at;
        }
        if self.open.begun == Some(self.open.line.bytes.len()) {
            self.open.after_begun = at;
        }
        self.open.line.bytes.push(byte);
        self.open.may_end = false;
        self.last_byte_at = at;
    }

    pub fn means(&mut self, meaning: &'static str) {
        self.open.line.legend = Some(meaning);
        self.open.saying = None;
    }

    /// The row with this saying was chosen for `byte`, which has this place among the row's.
    pub fn says(&mut self, pieces: Arc<[Piece]>, byte: u8, place: usize) {
        let received = self.open.line.bytes.len();
        self.open.saying = Some(Saying {
            pieces,
            byte,
            place,
            received,
        });
    }

    pub fn is_about(&mut self, topic: Option<&'static str>) {
        self.open.topic = topic.or(self.open.topic);
    }

    pub fn warn(&mut self, trouble: Trouble) {
        self.open.line.warn(trouble);
    }

    pub fn remark(&mut self, remark: Remark, registers: &Registers) {
        match remark {
            Remark::Unknown => self.warn(Trouble::Unknown),
            Remark::Illegal => self.warn(Trouble::Illegal(None)),
            Remark::Refused => self.warn(Trouble::Refused),
            Remark::Broken => self.warn(Trouble::BrokenOff),
            Remark::MayEnd => self.open.may_end = true,
            Remark::Begun => self.begin(),
            Remark::Ends => self.done(registers),
            Remark::Replaces => self.open.line.replaces = true,
            Remark::Pause(length) => self.haste.pause(self.last_byte_at, length),
            Remark::Disturbs => self.haste.disturbed(self.last_byte_at),
            Remark::Polls => self.haste.waited(),
            Remark::Part(topic) => {
                self.open.topic = Some(topic);
                self.open.is_part = true;
                self.open.may_end = self.open.begun.is_none();
            }
        }
    }

    /// What was begun before and never finished gets a line of its own.
    fn begin(&mut self) {
        if let Some(count) = self.open.begun {
            self.end_run();
            let line = &mut self.open.line;
            self.lines.push(Explained {
                at: std::mem::replace(&mut line.at, self.open.after_begun),
                bytes: line.bytes.drain(..count).collect(),
                meaning: Some("Half a byte by itself, as when the LCD is initialised".into()),
                is_fragment: true,
                ..Explained::default()
            });
        }
        self.open.begun = Some(self.open.line.bytes.len());
    }

    pub fn effect(&mut self, effect: Effect) {
        match effect {
            Effect::Character {
                code,
                name,
                on_glass,
            } => {
                self.open.line.text.push(name);
                self.open.line.characters.push(code);
                if !on_glass && (code != b' ' || self.open.line.is_text()) {
                    self.warn(Trouble::TextOffGlass);
                }
            }
            Effect::GlyphRow(row) => self.open.line.glyph_rows.push(row),
            Effect::Trouble(trouble) => self.warn(trouble),
        }
    }

    /// The table's command has ended.
    pub fn done(&mut self, registers: &Registers) {
        if !self.open.is_part || self.open.line.legend.is_some() {
            self.close(registers);
        }
    }

    /// It had ended before the last byte.
    pub fn again(&mut self, registers: &Registers) {
        let last = self.open.line.bytes.pop();
        self.close(registers);
        last.into_iter()
            .for_each(|it| self.byte(self.last_byte_at, it));
    }

    /// No more of the command will come, which is this trouble unless it may end here.
    pub fn cut_short(&mut self, trouble: Trouble, registers: &Registers) {
        if !self.open.may_end {
            self.warn(trouble);
        }
        self.close(registers);
    }

    pub fn close(&mut self, registers: &Registers) {
        let Open {
            mut line,
            topic,
            saying,
            is_part,
            ..
        } = take(&mut self.open);
        if line.bytes.is_empty() {
            return;
        }
        self.haste.ended(&line);
        line.is_fragment = is_part && line.legend.is_none();
        line.legend = line.legend.or(topic);
        let said = saying.and_then(|saying| saying.filled_in(&line, registers));
        line.meaning = said.or(line.legend.map(|legend| legend.replace('`', "")));
        let joins = |run: &&mut Explained| {
            (run.legend == line.legend || run.is_text() && line.is_text())
                && run.troubles == line.troubles
                && run.glyph_rows.len() < GLYPH_ROWS
        };
        match self.run.as_mut().filter(joins) {
            Some(run) if line.is_run() => run.extend(line),
            _ => {
                self.end_run();
                match line.is_run() {
                    true => self.run = Some(line),
                    false => self.lines.push(line),
                }
            }
        }
    }

    pub fn end_run(&mut self) {
        self.lines.extend(self.run.take());
    }

    /// Ends whatever may end here.
    pub fn pause(&mut self, registers: &Registers) {
        if self.open.may_end {
            self.close(registers);
        }
        self.end_run();
    }

    /// Ends a run or a command of more than `most` bytes. The rest of it makes another line.
    pub fn limit(&mut self, most: usize, registers: &Registers) {
        if self.open.line.bytes.len() > most {
            self.close(registers);
        }
        if self.run.as_ref().is_some_and(|run| run.bytes.len() > most) {
            self.end_run();
        }
    }

    pub fn take_lines(&mut self) -> Vec<Explained> {
        take(&mut self.lines)
    }
}
