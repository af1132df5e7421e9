//! Priority 1 Design SERDISP-4002.

use lcd_backpack_hdl::Bus;

use super::{Commands, Outside, Parse, Route, Screen};

const LINE_LENGTH: usize = 40;

/// The saved settings, numbered as in their commands.
pub struct SerDisp {
    cursor_type: u8,
    backlight: u8,
    splash_option: u8,
    splash: [Vec<u8>; 2],
}

impl Default for SerDisp {
    fn default() -> Self {
        Self {
            cursor_type: 1,
            backlight: 4,
            splash_option: 2,
            splash: [b"lcd-backpack".into(), b"SERDISP mode".into()],
        }
    }
}

impl SerDisp {
    /// Obeys a line, or returns `None` and changes nothing.
    fn obey(&mut self, line: &[u8], outside: &mut Outside) -> Option<()> {
        let colon = line.iter().position(|&byte| byte == b':')?;
        let (name, data) = (line[..colon].to_ascii_uppercase(), &line[colon + 1..]);
        let screen = &mut outside.screen;
        match (&name[..], data) {
            _ if data.len() > LINE_LENGTH => return None,
            (b"DAC", _) => screen.write_raw(data),
            (b"CL", []) => screen.clear(),
            (b"CT", _) => {
                self.cursor_type = level(data, 2)?;
                self.apply_cursor_type(screen);
            }
            (b"DB", _) => {
                self.backlight = level(data, 4)?;
                set_backlight(self.backlight, outside);
            }
            (b"SB", _) => set_backlight(level(data, 4)?, outside),
            (b"ST", _) => self.splash_option = level(data, 2)?,
            (&[b'D', line], _) => {
                screen.go_to_address(line_start(line)?);
                screen.write_raw(&[b' '; LINE_LENGTH]);
                screen.go_to_address(line_start(line)?);
                screen.write_raw(data);
            }
            (&[b'L', line], []) => screen.go_to_address(line_start(line)?),
            (&[b'S', b'C', line], &[tens, ones]) => {
                let position = level(&[tens], 3)? * 10 + level(&[ones], 9)?;
                screen.go_to_address(line_start(line)? + position);
            }
            (b"SS1", _) => self.splash[0] = data.into(),
            (b"SS2", _) => self.splash[1] = data.into(),
            _ => return None,
        }
        Some(())
    }

    fn apply_cursor_type(&self, screen: &mut Screen) {
        screen.set_cursor_style(self.cursor_type == 1, self.cursor_type == 2);
    }
}

fn set_backlight(level: u8, outside: &mut Outside) {
    outside.backlight_duty = f64::from(level) / 4.0;
}

/// One digit, from 0 to `highest`.
fn level(data: &[u8], highest: u8) -> Option<u8> {
    let &[digit] = data else { return None };
    digit.checked_sub(b'0').filter(|&level| level <= highest)
}

fn line_start(digit: u8) -> Option<u8> {
    match digit {
        b'1' => Some(0x00),
        b'2' => Some(0x40),
        _ => None,
    }
}

impl Commands for SerDisp {
    fn power_up(&mut self, outside: &mut Outside, _: Bus) {
        self.apply_cursor_type(&mut outside.screen);
        set_backlight(self.backlight, outside);
        if self.splash_option != 0 {
            outside.show_splash(&self.splash);
        }
    }

    fn parse(&mut self, command: &[u8], _: Route, outside: &mut Outside) -> Parse {
        let [line @ .., b'\r'] = command else {
            return Parse::More;
        };
        let line: Vec<_> = line.iter().copied().filter(|&byte| byte != b'\n').collect();
        let reply = match self.obey(&line, outside) {
            Some(()) => b"OK\r",
            None => b"?0\r",
        };
        outside.replies.extend(reply);
        Parse::Done
    }

    fn splash_is_timed(&self) -> bool {
        self.splash_option == 2
    }
}
