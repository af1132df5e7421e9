//! Devantech LCD03, software version 9.

use lcd_backpack_hdl::Bus;

use super::{Cell, Commands, Outside, Parse, Route, Screen, load_glyph};

pub struct Lcd03 {
    i2c_write_byte: u8,
    message_on: bool,
    tab: u8,
}

impl Default for Lcd03 {
    fn default() -> Self {
        Self {
            i2c_write_byte: 0xC6,
            message_on: true,
            tab: 4,
        }
    }
}

impl Lcd03 {
    fn single(&mut self, code: u8, route: Route, outside: &mut Outside) {
        let screen = &mut outside.screen;
        let serial = route != Route::Host(Bus::I2c);
        match code {
            1 => screen.home(),
            4..=6 => screen.set_cursor_style(code == 5, code == 6),
            8 => {
                screen.reading_back();
                screen.blank();
            }
            9 => (0..self.tab).for_each(|_| screen.reading_forward()),
            10 => screen.go_down(1, None),
            11 => screen.go_down(screen.glass.rows - 1, None),
            12 => screen.clear(),
            13 => screen.go_down(1, Some(0)),
            14 if serial => outside.replies.push(64),
            15 if serial => outside.replies.push(9),
            16 if serial => outside.replies.extend(outside.keys.to_le_bytes()),
            17 => clear_column(screen),
            19 => outside.backlight_duty = 1.0,
            20 => outside.backlight_duty = 0.0,
            21 | 22 => self.message_on = code == 22,
            128..=135 => screen.write_reading(code - 128),
            32.. => screen.write_reading(code),
            _ => {}
        }
    }
}

fn clear_column(screen: &mut Screen) {
    for _ in 0..screen.glass.rows {
        screen.blank();
        screen.go_down(1, None);
    }
    screen.reading_forward();
}

impl Commands for Lcd03 {
    fn power_up(&mut self, outside: &mut Outside, bus: Bus) {
        self.tab = Self::default().tab;
        outside.i2c_write_byte = self.i2c_write_byte;
        outside.screen.blink = true;
        let address = format!("I2C address 0x{:02X}", self.i2c_write_byte);
        match (self.message_on, bus) {
            (false, _) => {}
            (true, Bus::I2c) => outside.show_splash(&["I2C mode", &address]),
            (true, _) => outside.show_splash(&["Serial mode"]),
        }
    }

    fn parse(&mut self, command: &[u8], route: Route, outside: &mut Outside) -> Parse {
        let screen = &mut outside.screen;
        match *command {
            [2 | 3 | 18 | 25 | 27] | [3, _] => return Parse::More,
            [25, 0xA0] | [25, 0xA0, 0xAA] | [25, 0xA0, 0xAA, 0xA5] => return Parse::More,
            [2, place @ 1..=255] => screen.go_to(Cell {
                row: (place - 1) / screen.glass.columns,
                column: (place - 1) % screen.glass.columns,
            }),
            [3, line @ 1..=255, column @ 1..=255] => screen.go_to(Cell {
                row: line - 1,
                column: column - 1,
            }),
            [18, tab @ 1..=10] => self.tab = tab,
            [25, _, _, _, address @ (0xC6 | 0xC8 | 0xCA | 0xCC | 0xCE)] => {
                (self.i2c_write_byte, outside.i2c_write_byte) = (address, address);
            }
            [27, place, ref rows @ ..] => {
                let slot = place.checked_sub(128).filter(|&slot| slot < 8);
                return load_glyph(screen, slot, rows);
            }
            [code] => self.single(code, route, outside),
            _ => {}
        }
        Parse::Done
    }
}
