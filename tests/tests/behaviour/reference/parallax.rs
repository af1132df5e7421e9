//! Parallax Serial LCD 27976, 27977 and 27979, switched to 9600 baud.

use std::time::Duration;

use lcd_backpack_hdl::Bus;
use lcd_backpack_sim::Tone;

use super::{Cell, Commands, Outside, Parse, Route, load_glyph};

/// The datasheet's table: scales 3 to 7, each from A to G#.
#[rustfmt::skip]
pub const PITCHES_HZ: [[u32; 12]; 5] = [
    [ 220,  233,  247,  262,  277,  294,  311,  330,  349,  370,  392,  415],
    [ 440,  466,  494,  523,  554,  587,  622,  659,  698,  740,  784,  831],
    [ 880,  932,  988, 1047, 1109, 1175, 1245, 1319, 1397, 1480, 1568, 1661],
    [1760, 1865, 1976, 2093, 2217, 2349, 2489, 2637, 2794, 2960, 3136, 3322],
    [3520, 3729, 3951, 4186, 4435, 4699, 4978, 5274, 5588, 5920, 6272, 6645],
];

const WHOLE_NOTE: Duration = Duration::from_secs(2);

/// One slot of a tune.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Note {
    /// `None` is a pause.
    pub hz: Option<u32>,
    pub slot: Duration,
}

impl Note {
    /// The pitch is within 0.5 %, the slot within 1 %, and no more than its last 5 ms are silent.
    pub fn sounds_like(&self, tone: &Tone) -> bool {
        let in_tune = |hz| (tone.hz / f64::from(hz) - 1.0).abs() <= 0.005;
        // The meter cannot tell the low half of the last period from silence.
        let last_low = Duration::from_secs_f64(0.5 / tone.hz.max(1.0));
        let shortest = self.slot.mul_f64(0.99) - Duration::from_millis(5);
        self.hz.is_some_and(in_tune)
            && tone.length + last_low >= shortest
            && tone.length <= self.slot.mul_f64(1.01)
    }
}

pub struct Parallax {
    slot: Duration,
    scale: [u32; 12],
}

impl Default for Parallax {
    fn default() -> Self {
        Self {
            slot: WHOLE_NOTE / 4,
            scale: PITCHES_HZ[1],
        }
    }
}

impl Commands for Parallax {
    fn power_up(&mut self, outside: &mut Outside, _: Bus) {
        *self = Self::default();
        outside.screen.underline = true;
    }

    fn parse(&mut self, command: &[u8], _: Route, outside: &mut Outside) -> Parse {
        let (code, screen) = (command[0], &mut outside.screen);
        match code {
            0..=7 | 32..=127 => screen.write_reading(code),
            8 => screen.reading_back(),
            9 => screen.reading_forward(),
            10 => screen.go_down(1, None),
            12 => screen.clear(),
            13 => screen.go_down(1, Some(0)),
            17 => outside.backlight_duty = 1.0,
            18 => outside.backlight_duty = 0.0,
            21 => screen.display_on = false,
            22..=25 => {
                screen.display_on = true;
                screen.set_cursor_style(matches!(code, 24 | 25), matches!(code, 23 | 25));
            }
            128..=207 => screen.go_to(Cell {
                row: (code - 128) / 20,
                column: (code - 128) % 20,
            }),
            208..=214 => self.slot = WHOLE_NOTE / (1 << (214 - code)),
            215..=219 => self.scale = PITCHES_HZ[usize::from(code - 215)],
            220..=232 => outside.notes.push(Note {
                hz: self.scale.get(usize::from(code - 220)).copied(),
                slot: self.slot,
            }),
            248..=255 => return load_glyph(screen, Some(code - 248), &command[1..]),
            11 | 14..=16 | 19 | 20 | 26..=31 | 233..=247 => {}
        }
        Parse::Done
    }
}
