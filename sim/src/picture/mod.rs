//! The module as it looks: dots on backlit glass, in a bezel, on a circuit board.

mod canvas;

mod optics;

use std::io::{self, Write};

use canvas::{Area, Canvas, mix};
use optics::{Backlight, Darkness, NORMAL_CONTRAST};

use crate::screen::{Position, Screen};

/// Red, green and blue.
type Colour = [u8; 3];

const INK: Colour = [18, 34, 22];
const BOARD: Colour = [18, 104, 62];
const GOLD: Colour = [214, 180, 96];
const BEZEL: Colour = [26, 27, 29];
const BEZEL_EDGE: Colour = [66, 68, 72];

/// Pixels from one dot to the next. A cell and its gap are 6 by 9 dots.
const PITCH: f32 = 6.0;
/// Pixels from the board's corner to the first dot.
const MARGIN: (f32, f32) = (76.0, 86.0);
const ALL_DOTS: u8 = 0x1F;

/// What someone who looks at the module sees.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    screen: Screen,
    backlight: Backlight,
    contrast: f64,
}

impl Picture {
    /// A screen in front of a backlight with this duty, from 0 to 1.
    pub fn new(screen: Screen, backlight: f64) -> Self {
        Self {
            screen,
            backlight: Backlight::Single(backlight),
            contrast: NORMAL_CONTRAST,
        }
    }

    /// The same backlight and contrast with another screen.
    #[must_use]
    pub fn with_screen(self, screen: Screen) -> Self {
        Self { screen, ..self }
    }

    /// The same with this duty at the `contrast` pin. Lower is darker, and 0.2 is normal.
    #[must_use]
    pub fn with_contrast(self, duty: f64) -> Self {
        Self {
            contrast: duty,
            ..self
        }
    }

    /// The same on untinted glass, before an RGB backlight with these red, green and blue duties.
    #[must_use]
    pub fn with_colour(self, duties: [f64; 3]) -> Self {
        Self {
            backlight: Backlight::Rgb(duties),
            ..self
        }
    }

    /// The backlight's red, green and blue duties, which are equal if it has one colour.
    pub fn colour(&self) -> [f64; 3] {
        match self.backlight {
            Backlight::Single(duty) => [duty; 3],
            Backlight::Rgb(duties) => duties,
        }
    }

    /// A cell's eight rows of dots, with the leftmost dot in bit 4 and the cursor included.
    ///
    /// `blink` is the half of the time in which a blinking cursor darkens its whole cell.
    pub fn dots(&self, cell: Position, blink: bool) -> [u8; 8] {
        let Screen { codes, cursor, .. } = &self.screen;
        let row = codes.get(usize::from(cell.row));
        let code = row.and_then(|row| row.get(usize::from(cell.column)));
        let Some(&code) = code.filter(|_| self.screen.shows_row(cell.row)) else {
            return [0; 8];
        };
        let mut dots = self.screen.dots(cell.row, code);
        if cursor.position == Some(cell) && cursor.underline {
            dots[7] = ALL_DOTS;
        }
        if cursor.position == Some(cell) && cursor.blink && blink {
            dots = [ALL_DOTS; 8];
        }
        dots
    }

    /// The colours of the bare glass, of a dot that is off and of one that is on.
    pub fn palette(&self) -> [Colour; 3] {
        let Darkness { off, on } = Darkness::at(self.contrast);
        [0.0, off, on].map(|darkness| mix(self.backlight.glass(), INK, darkness))
    }

    /// Writes the picture as a PNG. A blinking cursor is drawn half dark.
    ///
    /// # Errors
    ///
    /// When writing fails.
    pub fn write_png(&self, to: impl Write) -> io::Result<()> {
        let codes = &self.screen.codes;
        let (columns, rows) = (codes.first().map_or(0, Vec::len) as u8, codes.len() as u8);
        let (width, height) = (6.0 * f32::from(columns) - 1.0, 9.0 * f32::from(rows) - 1.0);
        let matrix = Area::new(MARGIN.0, MARGIN.1, width * PITCH, height * PITCH);
        let mut canvas = board(
            matrix.grown(MARGIN.0, MARGIN.1),
            if self.screen.lower.is_some() { 18 } else { 16 },
        );
        let [glass, ..] = self.palette();
        canvas.fill(matrix.grown(50.0, 48.0), 7.0, BEZEL_EDGE, 1.0);
        canvas.fill(matrix.grown(48.0, 46.0), 6.0, BEZEL, 1.0);
        for y in [matrix.y - 35.0, matrix.y + matrix.height + 31.0] {
            canvas.fill(
                Area::new(matrix.x, y, matrix.width, 4.0),
                2.0,
                BEZEL_EDGE,
                1.0,
            );
        }
        canvas.fill(matrix.grown(22.0, 20.0), 9.0, mix(glass, INK, 0.35), 1.0);
        canvas.fill(matrix.grown(20.0, 18.0), 8.0, glass, 1.0);
        for row in 0..rows {
            (0..columns).for_each(|column| self.draw_cell(&mut canvas, Position { row, column }));
        }
        canvas.write_png(to)
    }

    fn draw_cell(&self, canvas: &mut Canvas, cell: Position) {
        let (steady, blinking) = (self.dots(cell, false), self.dots(cell, true));
        let levels = Darkness::at(self.contrast);
        for (down, across) in (0..8_u8).flat_map(|down| (0..5_u8).map(move |across| (down, across)))
        {
            let is_on = |dots: [u8; 8]| dots[usize::from(down)] >> (4 - across) & 1 == 1;
            let darkness = match (is_on(steady), is_on(blinking)) {
                (true, _) => levels.on,
                (_, true) => levels.blinking(),
                _ => levels.off,
            };
            let x = MARGIN.0 + PITCH * f32::from(6 * u16::from(cell.column) + u16::from(across));
            let y = MARGIN.1 + PITCH * f32::from(9 * u16::from(cell.row) + u16::from(down));
            let dot = |shift| Area::new(x + shift, y + shift, PITCH - 1.0, PITCH - 1.0);
            // The dots float above the reflector, and cast a shadow on it.
            canvas.fill(dot(2.0), 0.5, INK, 0.15 * darkness);
            canvas.fill(dot(0.0), 0.5, INK, darkness);
        }
    }
}

/// The bare board, with its mounting holes and its pins.
fn board(area: Area, pins: u8) -> Canvas {
    let mut canvas = Canvas::new(area.width as usize, area.height as usize);
    canvas.fill(area, 8.0, BOARD, 1.0);
    let (right, bottom) = (area.width - 19.0, area.height - 19.0);
    let corners = [(19.0, 19.0), (right, 19.0), (19.0, bottom), (right, bottom)];
    for (x, y) in corners {
        canvas.fill(Area::around(x, y, 14.0), 14.0, GOLD, 1.0);
        canvas.drill(x, y, 9.5);
    }
    for x in (0..pins).map(|pin| 72.0 + 23.0 * f32::from(pin)) {
        canvas.fill(Area::around(x, 18.0, 7.5).grown(0.0, 3.5), 7.5, GOLD, 1.0);
        canvas.drill(x, 18.0, 4.0);
    }
    canvas
}
