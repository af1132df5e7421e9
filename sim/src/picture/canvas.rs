//! Smooth-edged shapes on a transparent ground.

use std::io::{self, Write};

use super::Colour;

/// A rectangle in pixels.
#[derive(Clone, Copy)]
pub(super) struct Area {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

impl Area {
    pub fn new(x: f32, y: f32, width: f32, height: f32) -> Self {
        Self {
            x,
            y,
            width,
            height,
        }
    }

    pub fn around(x: f32, y: f32, radius: f32) -> Self {
        Self::new(x, y, 0.0, 0.0).grown(radius, radius)
    }

    pub fn grown(self, dx: f32, dy: f32) -> Self {
        let (width, height) = (self.width + 2.0 * dx, self.height + 2.0 * dy);
        Self::new(self.x - dx, self.y - dy, width, height)
    }
}

pub(super) struct Canvas {
    width: usize,
    height: usize,
    /// Red, green, blue and opacity.
    pixels: Vec<[u8; 4]>,
}

impl Canvas {
    pub fn new(width: usize, height: usize) -> Self {
        let pixels = vec![[0; 4]; width * height];
        Self {
            width,
            height,
            pixels,
        }
    }

    /// Paints a rectangle with rounded corners.
    pub fn fill(&mut self, area: Area, radius: f32, colour: Colour, opacity: f32) {
        self.cover(area, radius, |pixel, coverage| {
            let (new, old) = (coverage * opacity, f32::from(pixel[3]) / 255.0);
            let total = new + old * (1.0 - new);
            let [r, g, b] = mix([pixel[0], pixel[1], pixel[2]], colour, new / total);
            *pixel = [r, g, b, (total * 255.0).round() as u8];
        });
    }

    /// Cuts a round hole.
    pub fn drill(&mut self, x: f32, y: f32, radius: f32) {
        self.cover(Area::around(x, y, radius), radius, |pixel, coverage| {
            pixel[3] = (f32::from(pixel[3]) * (1.0 - coverage)) as u8;
        });
    }

    fn cover(&mut self, area: Area, radius: f32, mut change: impl FnMut(&mut [u8; 4], f32)) {
        let core = area.grown(-radius, -radius);
        let span =
            |from: f32, length: f32, end| from as usize..((from + length).ceil() as usize).min(end);
        let beyond = |at: usize, from: f32, length: f32| {
            let centre = at as f32 + 0.5;
            (from - centre).max(centre - from - length).max(0.0)
        };
        for y in span(area.y, area.height, self.height) {
            for x in span(area.x, area.width, self.width) {
                let distance = beyond(x, core.x, core.width).hypot(beyond(y, core.y, core.height));
                let coverage = (radius + 0.5 - distance).min(1.0);
                if coverage > 0.0 {
                    change(&mut self.pixels[y * self.width + x], coverage);
                }
            }
        }
    }

    pub fn write_png(&self, to: impl Write) -> io::Result<()> {
        let mut encoder = png::Encoder::new(to, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgba);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        Ok(writer.finish()?)
    }
}

/// The colour that is `share` of the way from one to the other.
pub(super) fn mix(from: Colour, to: Colour, share: f32) -> Colour {
    [0, 1, 2].map(|n| (f32::from(from[n]) * (1.0 - share) + f32::from(to[n]) * share).round() as u8)
}
