//! Reading what a step expects.

use std::time::Duration;

use super::document::{Result, Value};
use crate::{
    bench::{Bench, Settle},
    straps::Module,
    text::Typed,
};

/// One thing to compare.
#[derive(Clone, Debug)]
pub(super) enum Expectation {
    Rows(Vec<Vec<Typed>>),
    Row(usize, Vec<Typed>),
    Glyph(usize, Vec<u8>),
    CursorRow(u8),
    CursorColumn(u8),
    Flag(&'static Flag, bool),
    Backlight(f64),
    Colour([f64; 3]),
    Contrast(f64),
    Reply(Vec<u8>),
    ReplyStopBits(f64),
    Tones(Vec<Note>),
    FlashWrites(u32),
    FlashErases(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Note {
    pub hz: Option<f64>,
    pub slot_ms: Option<f64>,
    pub start_ms: Option<f64>,
}

/// The name of a yes-or-no reading, and how to take it.
pub(super) type Flag = (&'static str, fn(&Bench) -> bool);

const DISPLAY_FLAGS: &[Flag] = &[("display_on", |bench| {
    let screen = bench.screen();
    screen.display_on && screen.lower.is_none_or(|it| it.display_on)
})];
const CURSOR_FLAGS: &[Flag] = &[
    ("underline", |bench| bench.screen().cursor.underline),
    ("blink", |bench| bench.screen().cursor.blink),
    ("on_glass", |bench| bench.screen().cursor.position.is_some()),
];
const STATUS_FLAGS: &[Flag] = &[
    ("ready", |bench| bench.status().ready),
    ("received", |bench| bench.status().received),
    ("error", |bench| bench.status().error),
    ("flash_fault", |bench| bench.status().flash_fault),
];

const KEYS: [&str; 17] = [
    "rows",
    "row",
    "cursor",
    "display_on",
    "glyph",
    "backlight",
    "colour",
    "contrast",
    "reply",
    "reply_stop_bits",
    "tones",
    "ack",
    "status",
    "flash_writes",
    "flash_erases",
    "now",
    "within",
];

/// A step's `expect` table.
#[derive(Clone, Debug, Default)]
pub(super) struct Expectations {
    /// What to wait for before comparing.
    pub settle: Option<Settle>,
    /// How long they may take to come true.
    pub within: Option<Duration>,
    /// Each with its place in the file.
    pub list: Vec<(usize, Expectation)>,
    pub ack: Option<(usize, bool)>,
}

type Table<'a> = super::document::Table<'a>;
type Reader = fn(Value) -> Result<Expectation>;

impl Expectations {
    pub fn read(step: &Table, module: Module) -> Result<Self> {
        use Expectation as E;
        let table = step.table("expect", &KEYS)?;
        let cursor = table.table(
            "cursor",
            &["row", "column", "underline", "blink", "on_glass"],
        )?;
        let status = table.table("status", &["ready", "received", "error", "flash_fault"])?;
        let readers: [(&Table, &str, Reader); 10] = [
            (&cursor, "row", |v| v.whole(0..=3).map(E::CursorRow)),
            (&cursor, "column", |v| v.whole(0..=39).map(E::CursorColumn)),
            (&table, "backlight", |v| duty(v).map(E::Backlight)),
            (&table, "colour", colour),
            (&table, "contrast", |v| duty(v).map(E::Contrast)),
            (&table, "reply", |v| v.bytes().map(E::Reply)),
            (&table, "reply_stop_bits", |v| {
                v.number(1.0..=2.0).map(E::ReplyStopBits)
            }),
            (&table, "tones", tones),
            (&table, "flash_writes", |v| count(v).map(E::FlashWrites)),
            (&table, "flash_erases", |v| count(v).map(E::FlashErases)),
        ];
        let mut list =
            Vec::from_iter(table.read("rows", |value| Ok((value.at, rows(value, module)?)))?);
        for (table, key, read) in readers {
            list.extend(table.read(key, |value| Ok((value.at, read(value)?)))?);
        }
        for (table, flags) in [
            (&table, DISPLAY_FLAGS),
            (&cursor, CURSOR_FLAGS),
            (&status, STATUS_FLAGS),
        ] {
            for flag in flags {
                list.extend(table.read(flag.0, |v| Ok((v.at, E::Flag(flag, v.flag()?))))?);
            }
        }
        for (row, value) in numbered(&table, "row", 4)? {
            list.push((value.at, E::Row(row, value.cells(module)?)));
        }
        for (glyph, value) in numbered(&table, "glyph", 8)? {
            list.push((value.at, E::Glyph(glyph, glyph_rows(value)?)));
        }
        list.sort_by_key(|expectation| expectation.0);
        let now = table.read("now", Value::flag)?.unwrap_or(false);
        let within = table.read("within", |within| match (now, list.is_empty()) {
            (true, _) => Err(within.problem("give `within` or `now`, not both")),
            (_, true) => {
                Err(within.problem("`within` needs something to wait for, such as `rows`"))
            }
            _ => within.time(),
        })?;
        let settle = match table.get("tones") {
            Some(_) => Settle::Notes,
            None => Settle::Lcd,
        };
        Ok(Self {
            settle: (!now && within.is_none() && !list.is_empty()).then_some(settle),
            within,
            list,
            ack: table.read("ack", |ack| Ok((ack.at, ack.flag()?)))?,
        })
    }
}

fn duty(value: Value) -> Result<f64> {
    value.number(0.0..=1.0)
}

fn colour(value: Value) -> Result<Expectation> {
    let three = "three duties, such as [1, 0.5, 0]";
    let duties = value.list(three)?.map(duty).collect::<Result<Vec<_>>>()?;
    (duties.try_into().map(Expectation::Colour)).map_err(|_| value.wrong(three))
}

fn count(value: Value) -> Result<u32> {
    value.whole(0..=u32::MAX)
}

fn rows(value: Value, module: Module) -> Result<Expectation> {
    let rows = value.list(r#"a list of rows, such as ["Hello", "World"]"#)?;
    (rows.map(|row| row.cells(module)).collect::<Result<_>>()).map(Expectation::Rows)
}

fn glyph_rows(value: Value) -> Result<Vec<u8>> {
    Some(value.bytes()?)
        .filter(|rows| rows.len() == 8 && rows.iter().all(|&row| row < 32))
        .ok_or_else(|| value.problem("a glyph is eight numbers from 0 to 31"))
}

fn tones(value: Value) -> Result<Expectation> {
    let note = |value: Value| {
        let table = value.table(&["hz", "ms", "start_ms"])?;
        let number = |key| table.read(key, |number| number.number(0.0..=1e7));
        Ok(Note {
            hz: number("hz")?,
            slot_ms: number("ms")?,
            start_ms: number("start_ms")?,
        })
    };
    let notes = value.list("a list of notes, such as [{ hz = 440, ms = 500 }]")?;
    (notes.map(note).collect::<Result<_>>()).map(Expectation::Tones)
}

/// The entries of a table such as `row`, whose keys count from 0.
fn numbered<'a>(table: &Table<'a>, key: &str, count: usize) -> Result<Vec<(usize, Value<'a>)>> {
    let last = count - 1;
    let usage = |value: Value| value.problem(format!("use `{key}.0` to `{key}.{last}`"));
    let entries = table.read(key, |value| value.entries().map_err(|_| usage(value)))?;
    let number = |entry: Value<'a>| match entry.key.parse() {
        Ok(index) if index < count => Ok((index, entry)),
        _ => Err(usage(entry)),
    };
    entries.into_iter().flatten().map(number).collect()
}
