//! Long runs of text, and of each dialect's costliest commands.

use fastrand::Rng;
use lcd_backpack_hdl::Dialect;

/// The least length of a run.
pub const BYTES: usize = 20_000;

/// One kind of traffic.
pub struct Workload {
    pub name: &'static str,
    pub bytes: Vec<u8>,
}

type Command = fn(&mut Rng) -> Vec<u8>;

pub fn letters(random: &mut Rng, count: usize) -> Vec<u8> {
    (0..count).map(|_| random.alphanumeric() as u8).collect()
}

fn glyph(start: &[u8], row_bits: u8, random: &mut Rng) -> Vec<u8> {
    let rows = (0..8).map(|_| row_bits | random.u8(..32));
    start.iter().copied().chain(rows).collect()
}

fn line(command: &str, length: usize, random: &mut Rng) -> Vec<u8> {
    [command.as_bytes(), &letters(random, length), b"\r"].concat()
}

/// A byte through a PCF8574: each nibble with E high and then low, and the backlight on.
fn strobed(byte: u8, is_data: bool) -> Vec<u8> {
    let nibbles = [byte & 0xF0, byte << 4].map(|nibble| nibble | 0x08 | u8::from(is_data));
    nibbles
        .iter()
        .flat_map(|port| [port | 0x04, *port])
        .collect()
}

/// The same for an MCP23008, whose RS, E, data and backlight are GP1, GP2, GP3 to GP6 and GP7.
fn strobed_by_mcp(byte: u8, is_data: bool) -> Vec<u8> {
    let rewired = |port: u8| 0x80 | port >> 4 << 3 | port & 0x04 | (port & 0x01) << 1;
    strobed(byte, is_data).into_iter().map(rewired).collect()
}

/// What a host sends first.
fn opening(dialect: Dialect) -> Vec<u8> {
    match dialect.name() {
        "pcf8574" => [0x33, 0x32, 0x28, 0x0C]
            .map(|it| strobed(it, false))
            .concat(),
        "mcp23008" => [0x33, 0x32, 0x28, 0x0C]
            .map(|it| strobed_by_mcp(it, false))
            .concat(),
        "matrix" => vec![0xFE, 0x51],
        _ => Vec::new(),
    }
}

/// The first is plain text.
#[rustfmt::skip]
pub fn commands(dialect: Dialect) -> Vec<(&'static str, Command)> {
    let text: Command = |random| letters(random, 1);
    match dialect.name() {
        "serlcd" => vec![
            ("text", text),
            ("clears", |_| vec![0xFE, 0x01]),
            ("initialisations", |_| vec![0x7C, 0x08]),
            ("shifts", |_| vec![0xFE, 0x18]),
            ("glyph loads", |random| [glyph(&[0xFE, 0x40 + 8 * random.u8(..8)], 0, random), vec![0xFE, 0x80]].concat()),
        ],
        "lcds420" => vec![
            ("text", text),
            ("clears", |_| vec![0xFE, 0x51]),
            ("glyph loads", |random| glyph(&[0xFE, 0x54, random.u8(..8)], 0, random)),
            ("version screens", |_| vec![0xFE, 0x70]),
        ],
        "parallax" => vec![
            ("text", text),
            ("clears", |_| vec![12]),
            ("glyph loads", |random| glyph(&[random.u8(248..)], 0, random)),
        ],
        "lcd03" | "lcd05" => vec![
            ("text", text),
            ("clears", |_| vec![12]),
            ("glyph loads", |random| glyph(&[27, random.u8(128..136)], 0x80, random)),
            ("column clears", |_| vec![17]),
            ("tabs of 10", |_| [&[18, 10][..], &[9; 98]].concat()),
        ],
        "serdisp" => vec![
            ("text", |random| line("DAC:", 40, random)),
            ("clears", |random| line("CL:", 0, random)),
            ("line fills", |random| line("D1:", 1, random)),
        ],
        "terminal" => vec![
            ("text", text),
            ("scrolls", |_| b"\n".into()),
            ("clears", |_| b"\x0C".into()),
            ("reverse scrolls", |_| b"\x1BM".into()),
            ("UTF-8", |random| ["é", "→", "😀"][random.usize(..3)].into()),
            ("deletions of rows", |_| b"\x1B[4M".into()),
            ("inserted text", |random| [&b"\x1B[4h"[..], &letters(random, 92), b"\x1B[4l"].concat()),
        ],
        "pcf8574" => vec![
            ("text", |random| strobed(random.alphanumeric() as u8, true)),
            ("clears", |_| strobed(0x01, false)),
        ],
        "mcp23008" => vec![
            ("text", |random| strobed_by_mcp(random.alphanumeric() as u8, true)),
            ("clears", |_| strobed_by_mcp(0x01, false)),
        ],
        "openlcd" => vec![
            ("text", text),
            ("clears", |_| vec![0x7C, 0x2D]),
            ("glyph saves", |random| glyph(&[0x7C, random.u8(0x1B..=0x22)], 0, random)),
            ("colour steps", |random| vec![0x7C, random.u8(0x80..=0xD9)]),
        ],
        "matrix" => vec![
            ("text", text),
            ("scrolls", |_| b"\n".into()),
            ("clears", |_| b"\x0C".into()),
            ("bars", |random| vec![0xFE, 0x7C, 1, random.u8(1..=4), 0, random.u8(..=100)]),
            ("bar glyph loads", |_| vec![0xFE, 0x68]),
        ],
        _ => vec![("text", text)],
    }
}

/// Each ends in a little text, whose place on the glass shows whether the decoder kept count.
pub fn of(dialect: Dialect) -> Vec<Workload> {
    let mut random = Rng::with_seed(7);
    let commands = commands(dialect);
    let text = commands[0].1;
    let mut opening = opening(dialect);
    // An MCP23008 gets every pin as an output and no stepping, and then each run is written to GPIO.
    let (set_up, register): (&[u8], &[u8]) = match dialect == Dialect::MCP23008 {
        true => (&[0x00, 0, 0, 0, 0, 0, 0x20], &[0x09]),
        false => (&[], &[]),
    };
    let set_up = (!set_up.is_empty()).then(|| Workload {
        name: "its set-up",
        bytes: set_up.to_vec(),
    });
    let workload = |&(name, command): &(_, Command)| {
        let mut bytes = [register, &std::mem::take(&mut opening)].concat();
        while bytes.len() < BYTES {
            bytes.extend(command(&mut random));
        }
        bytes.extend((0..7).flat_map(|_| text(&mut random)));
        Workload { name, bytes }
    };
    set_up
        .into_iter()
        .chain(commands.iter().map(workload))
        .collect()
}
