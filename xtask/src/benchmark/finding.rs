//! The share of first messages that `--baud auto` shows just as a module at the host's rate would.

use std::time::Duration;

use fastrand::Rng;
use lcd_backpack_hdl::{Baud, Config, Dialect, Rate};
use lcd_backpack_sim::{Bench, Screen, Settle};

use super::{Figure, in_parallel, rates::Reference, ready, workloads};

const FASTEST: Baud = Baud::new(115_200);
const ERRORS: [f64; 3] = [-0.03, 0.0, 0.03];
/// For each rate and error.
const MESSAGES: usize = 3;
/// The pause after a message, within which it has to show.
const PAUSE: Duration = Duration::from_millis(100);

type Message = fn(&mut Rng) -> Vec<u8>;

fn text(random: &mut Rng, length: usize) -> Vec<u8> {
    (0..length).map(|_| random.u8(b' '..=b'z')).collect()
}

/// A few of the dialect's commands, and a little text that shows whether they were understood.
fn commands(dialect: Dialect, random: &mut Rng) -> Vec<u8> {
    let known = workloads::commands(dialect);
    let some = (0..random.u8(1..5)).map(|_| known[random.usize(1..known.len())].1(random));
    [some.collect::<Vec<_>>().concat(), text(random, 3)].concat()
}

/// The cursor is left out, since a healing moves it.
fn dots(screen: Screen) -> impl PartialEq {
    (screen.codes, screen.glyphs)
}

#[rustfmt::skip]
const KINDS: [(&str, Dialect, Message); 6] = [
    ("A line of text", Dialect::SERLCD, |random| text(random, 16)),
    ("Two characters", Dialect::SERLCD, |random| text(random, 2)),
    ("One character", Dialect::SERLCD, |random| text(random, 1)),
    ("SerLCD commands, then text", Dialect::SERLCD, |random| commands(Dialect::SERLCD, random)),
    ("Matrix Orbital commands, then text", Dialect::MATRIX, |random| commands(Dialect::MATRIX, random)),
    ("Two codes from 80 up", Dialect::SERLCD, |random| vec![random.u8(0x80..0xFE), random.u8(0x80..0xFE)]),
];

pub fn measure() -> anyhow::Result<Vec<Figure>> {
    let figures = in_parallel(&KINDS, |&(name, dialect, message)| {
        eprintln!("Finding the rate from: {name}");
        let config = Config::builder()
            .dialect(dialect)
            .rate(Rate::Auto)
            .build()?;
        let mut bench = ready(Bench::builder(&config))?;
        let (mut reference, mut random) = (Reference::new(&bench)?, Rng::with_seed(7));
        let (mut right, mut waiting, mut all) = (0_u32, 0_u32, 0_u32);
        for &baud in Baud::USUAL.iter().filter(|&&it| it <= FASTEST) {
            for error in ERRORS.repeat(MESSAGES) {
                for module in [&mut bench, &mut reference.0] {
                    module.factory_reset();
                    module.settle(Settle::Lcd);
                }
                let (bytes, untouched) = (message(&mut random), dots(bench.screen()));
                (bench.host_mut().baud, bench.host_mut().baud_error) = (baud, error);
                bench.send(&bytes);
                bench.wait(PAUSE);
                let shown = dots(bench.screen());
                let is_right = shown == dots(reference.after(&bytes)?);
                right += u32::from(is_right);
                waiting += u32::from(!is_right && shown == untouched);
                all += 1;
            }
        }
        let shares = [
            ("right", right),
            ("held back", waiting),
            ("wrong", all - right - waiting),
        ];
        let percent = |count| (1000.0 * f64::from(count) / f64::from(all)).round() / 10.0;
        Ok(shares.map(|(outcome, count)| Figure::of(name, outcome, percent(count), "%")))
    })?;
    Ok(figures.concat())
}
