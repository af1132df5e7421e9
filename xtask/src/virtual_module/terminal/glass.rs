//! The LCD in a terminal, as finely as there is room for.

use crossterm::style::{Attribute, Color, Stylize};
use lcd_backpack_sim::{Picture, Position, Screen};
use lcd_backpack_text::console;

/// The bits of a Braille character, by row and column.
const BRAILLE_DOTS: [[u32; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

pub struct Glass {
    screen: Screen,
    picture: Picture,
    /// The half of the time in which a blinking cursor is dark.
    blink: bool,
    /// The bare glass, a dot that is off and one that is on.
    colours: [Color; 3],
}

impl Glass {
    pub fn new(screen: Screen, picture: Picture, blink: bool) -> Self {
        Self {
            colours: picture.palette().map(|[r, g, b]| Color::Rgb { r, g, b }),
            screen,
            picture,
            blink,
        }
    }

    /// The finest drawing that fits, or else text.
    pub fn lines(&self, width: usize, height: usize) -> Vec<String> {
        let (columns, rows) = (self.screen.codes[0].len(), self.screen.codes.len());
        let (across, down) = (6 * columns + 1, 9 * rows + 1);
        if across <= width && down.div_ceil(2) <= height {
            self.half_blocks(across, down.div_ceil(2))
        } else if across.div_ceil(2) <= width && down.div_ceil(4) <= height {
            self.braille(across.div_ceil(2), down.div_ceil(4))
        } else {
            self.text(width)
        }
    }

    /// Whether a dot is on, or `None` between the cells. A row and a column of glass come first.
    fn dot(&self, x: usize, y: usize) -> Option<bool> {
        let (across, down) = ((x % 6).checked_sub(1)?, (y % 9).checked_sub(1)?);
        let (row, column) = ((y / 9) as u8, (x / 6) as u8);
        let dots = self.picture.dots(Position { row, column }, self.blink);
        (y / 9 < self.screen.codes.len()).then(|| dots[down] >> (4 - across) & 1 == 1)
    }

    fn half_blocks(&self, width: usize, height: usize) -> Vec<String> {
        let [glass, off, on] = self.colours;
        // The shapes alone tell the dots, for a terminal without colours.
        let pair = |x, y| match (self.dot(x, y), self.dot(x, y + 1)) {
            (Some(true), Some(true)) => ('█', off),
            (Some(true), below) => ('▀', below.map_or(glass, |_| off)),
            (above, Some(true)) => ('▄', above.map_or(glass, |_| off)),
            (above, below) => (' ', above.and(below).map_or(glass, |_| off)),
        };
        let paint = |run: &[(char, Color)]| {
            let shapes: String = run.iter().map(|pair| pair.0).collect();
            shapes.with(on).on(run[0].1).to_string()
        };
        let line = |y: usize| {
            let pairs: Vec<_> = (0..width).map(|x| pair(x, 2 * y)).collect();
            pairs.chunk_by(|a, b| a.1 == b.1).map(paint).collect()
        };
        (0..height).map(line).collect()
    }

    fn braille(&self, width: usize, height: usize) -> Vec<String> {
        let [glass, _, on] = self.colours;
        let eight_dots = |x: usize, y: usize| {
            let places = (0..4).flat_map(|down| [(0, down), (1, down)]);
            let lit = places.filter(|place| self.dot(x + place.0, y + place.1) == Some(true));
            let bits: u32 = lit.map(|(across, down)| BRAILLE_DOTS[down][across]).sum();
            char::from_u32(0x2800 + bits).unwrap_or(' ')
        };
        let line = |y: usize| (0..width).map(|x| eight_dots(2 * x, 4 * y)).collect();
        let painted = |line: String| line.with(on).on(glass).to_string();
        (0..height).map(line).map(painted).collect()
    }

    fn text(&self, width: usize) -> Vec<String> {
        let [glass, _, on] = self.colours;
        let cursor = self.screen.cursor;
        let cell = |row, column, character: char| {
            let shown = self.screen.shows_row(row);
            let mut styled = if shown { character } else { ' ' }.with(on).on(glass);
            let here = shown && cursor.position == Some(Position { row, column });
            if here && cursor.underline {
                styled = styled.attribute(Attribute::Underlined);
            }
            if here && cursor.blink && self.blink {
                styled = styled.attribute(Attribute::Reverse);
            }
            styled.to_string()
        };
        let line = |(row, text): (u8, String)| {
            let cells = (0..).zip(console::clipped(&text, width).chars());
            cells.map(|(column, c)| cell(row, column, c)).collect()
        };
        (0..)
            .zip(console::aligned(&self.screen.rows()))
            .map(line)
            .collect()
    }
}
