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

/// The first is plain text.
fn commands(dialect: Dialect) -> Vec<(&'static str, Command)> {
    let text: Command = |random| letters(random, 1);
    if dialect == Dialect::SERLCD {
        vec![
            ("text", text),
            ("clears", |_| vec![0xFE, 0x01]),
            ("shifts", |_| vec![0xFE, 0x18]),
            ("glyph loads", |random| {
                let rows = glyph(&[0xFE, 0x40 + 8 * random.u8(..8)], 0, random);
                [rows, vec![0xFE, 0x80]].concat()
            }),
        ]
    } else if dialect == Dialect::LCDS420 {
        vec![
            ("text", text),
            ("clears", |_| vec![0xFE, 0x51]),
            ("glyph loads", |random| {
                glyph(&[0xFE, 0x54, random.u8(..8)], 0, random)
            }),
            ("version screens", |_| vec![0xFE, 0x70]),
        ]
    } else if dialect == Dialect::PARALLAX {
        vec![
            ("text", text),
            ("clears", |_| vec![12]),
            ("glyph loads", |random| {
                glyph(&[random.u8(248..)], 0, random)
            }),
        ]
    } else if dialect == Dialect::LCD03 {
        vec![
            ("text", text),
            ("clears", |_| vec![12]),
            ("glyph loads", |random| {
                glyph(&[27, random.u8(128..136)], 0x80, random)
            }),
            ("column clears", |_| vec![17]),
        ]
    } else {
        vec![
            ("text", |random| line("DAC:", 40, random)),
            ("clears", |random| line("CL:", 0, random)),
            ("line fills", |random| line("D1:", 1, random)),
        ]
    }
}

/// Each ends in a little text, whose place on the glass shows whether the decoder kept count.
pub fn of(dialect: Dialect) -> Vec<Workload> {
    let mut random = Rng::with_seed(7);
    let commands = commands(dialect);
    let text = commands[0].1;
    let workload = |&(name, command): &(_, Command)| {
        let mut bytes = Vec::new();
        while bytes.len() < BYTES {
            bytes.extend(command(&mut random));
        }
        bytes.extend((0..7).flat_map(|_| text(&mut random)));
        Workload { name, bytes }
    };
    commands.iter().map(workload).collect()
}
