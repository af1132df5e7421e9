//! What each module should do, in plain Rust.
//!
//! These models are written from the modules' datasheets. They share no code and no constant with
//! the gateware, know nothing of time, and take one byte after another.

mod lcd03;
mod lcds420;
mod parallax;
mod screen;
mod serdisp;
mod serlcd;

use lcd_backpack_hdl::{Bus, Size};
pub use parallax::{Note, PITCHES_HZ};
pub use screen::{Cell, Screen};

/// The five modules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    SerLcd,
    Lcds420,
    Parallax,
    Lcd03,
    SerDisp,
}

/// The way by which a byte arrives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    Host(Bus),
    Stream,
}

/// Everything that can be seen or heard from outside.
#[derive(Clone, Debug)]
pub struct Outside {
    pub screen: Screen,
    /// A start-up text is on the glass, for the first byte to clear.
    pub splash: bool,
    pub backlight_duty: f64,
    pub contrast_duty: f64,
    pub replies: Vec<u8>,
    pub notes: Vec<Note>,
    pub bits_per_second: u32,
    /// The 8-bit form, as the datasheets write it.
    pub i2c_write_byte: u8,
    /// The keys held, as the LCD03's sixteen bits.
    pub keys: u16,
}

impl Outside {
    fn show_splash<T: AsRef<[u8]>>(&mut self, lines: &[T]) {
        for (start, line) in [0x00, 0x40].into_iter().zip(lines) {
            self.screen.go_to_address(start);
            self.screen.write_raw(line.as_ref());
        }
        self.splash = true;
    }

    fn set_contrast(&mut self, level: u8) {
        self.contrast_duty = f64::from(50 - level) / 50.0;
    }
}

/// What a command set made of the bytes so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Parse {
    /// They were a whole command, good or bad.
    Done,
    /// The command needs another byte.
    More,
    /// All but the last byte were a whole command. The last begins the next.
    Again,
}

/// One module's commands and saved settings.
trait Commands {
    /// Applies the defaults and the saved settings.
    fn power_up(&mut self, outside: &mut Outside, bus: Bus);

    /// Looks at a command again each time that it grows by a byte.
    fn parse(&mut self, command: &[u8], route: Route, outside: &mut Outside) -> Parse;

    /// Whether the start-up text goes away by itself.
    fn splash_is_timed(&self) -> bool {
        false
    }
}

/// A module with its glass.
pub struct Module {
    pub outside: Outside,
    commands: Box<dyn Commands>,
    pending: Vec<u8>,
    size: Size,
    bus: Bus,
}

impl Module {
    /// Powers up a module fresh from the factory, with its jumpers set for `bus`.
    pub fn new(kind: Kind, size: Size, bus: Bus) -> Self {
        let commands: Box<dyn Commands> = match kind {
            Kind::SerLcd => Box::new(serlcd::SerLcd::new(size)),
            Kind::Lcds420 => Box::new(lcds420::Lcds420::default()),
            Kind::Parallax => Box::new(parallax::Parallax::default()),
            Kind::Lcd03 => Box::new(lcd03::Lcd03::default()),
            Kind::SerDisp => Box::new(serdisp::SerDisp::default()),
        };
        let mut module = Self {
            outside: Self::unpowered(size),
            commands,
            pending: Vec::new(),
            size,
            bus,
        };
        module.power_cycle();
        module
    }

    fn unpowered(size: Size) -> Outside {
        Outside {
            screen: Screen::new(size),
            splash: false,
            backlight_duty: 0.0,
            contrast_duty: 0.0,
            replies: Vec::new(),
            notes: Vec::new(),
            bits_per_second: 9600,
            i2c_write_byte: 0,
            keys: 0,
        }
    }

    /// Forgets all but the saved settings.
    pub fn power_cycle(&mut self) {
        self.pending.clear();
        self.outside = Outside {
            keys: self.outside.keys,
            ..Self::unpowered(self.size)
        };
        self.outside.set_contrast(40);
        self.commands.power_up(&mut self.outside, self.bus);
    }

    /// Lets the time of a timed splash run out.
    pub fn outwait_splash(&mut self) {
        if self.commands.splash_is_timed() {
            self.end_splash();
        }
    }

    fn end_splash(&mut self) {
        if std::mem::take(&mut self.outside.splash) {
            self.outside.screen.clear();
        }
    }

    pub fn receive(&mut self, byte: u8, route: Route) {
        self.end_splash();
        self.pending.push(byte);
        match (self.commands).parse(&self.pending, route, &mut self.outside) {
            Parse::More => {}
            Parse::Done => self.pending.clear(),
            Parse::Again => {
                self.pending.clear();
                self.receive(byte, route);
            }
        }
    }

    /// A bad stop bit or a break.
    pub fn framing_error(&mut self) {
        self.pending.clear();
    }
}

/// Stores the newest of `rows` at once, so that a load that is cut short keeps what it had.
fn load_glyph(screen: &mut Screen, slot: Option<u8>, rows: &[u8]) -> Parse {
    if let (Some(slot), Some(&dots)) = (slot, rows.last()) {
        screen.set_glyph_row(usize::from(slot) * 8 + rows.len() - 1, dots);
    }
    match rows.len() {
        8 => Parse::Done,
        _ => Parse::More,
    }
}
