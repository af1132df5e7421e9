//! All that makes a dialect: its facts, its start and its commands.

use super::{Action, Glyph, GlyphBytes, Row};
use crate::vocabulary::{Area, Baud, Bus, Cell, I2cAddress, LcdRom, Listening, Mode, PinMap, Size};

/// What a jumper setting selects.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Selection {
    Bus(Bus),
    Uart(Baud),
    Test,
}

/// What a dialect's table may depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Setup {
    /// The factory rate that the core is built with.
    pub baud: Baud,
    /// The factory address, if the module has I2C.
    pub i2c_address: Option<I2cAddress>,
    /// The glass, unless the `size` port chooses another.
    pub size: Size,
    /// Whether settings outlive a reset.
    pub saves: bool,
    /// Whether the backlight has three colours.
    pub rgb: bool,
    pub rom: LcdRom,
    /// Whether the core has a font for what the ROM lacks.
    pub font: bool,
    /// Whether the UART finds its rate, whatever a command has saved.
    pub finds_baud: bool,
}

impl Setup {
    /// Whether the glass lacks room for two lines of 16 characters.
    pub fn is_small(self) -> bool {
        self.size.columns() * self.size.rows() < 32
    }
}

/// Where a module saves its settings.
#[derive(Clone, Copy)]
pub(crate) struct Saved {
    pub area: Area,
    /// The cells that hold them. Each is 0 from the factory.
    pub cells: &'static [Cell],
}

/// A module's facts and its table, from which [`Dialect::custom`](crate::Dialect::custom) makes a
/// dialect.
pub struct Module {
    pub(crate) name: &'static str,
    /// 0 if only `--dialect` can choose it.
    pub(crate) strap: u8,
    pub(crate) size: Size,
    pub(crate) baud: Baud,
    pub(crate) rates: &'static [Baud],
    pub(crate) buses: &'static [Bus],
    pub(crate) i2c_address: Option<I2cAddress>,
    /// How its buses behave. The mode says which one is live.
    pub(crate) listening: Listening,
    /// Its text is UTF-8, not the codes of the LCD's ROM.
    pub(crate) reads_utf8: bool,
    /// Its table knows [`Setup::font`].
    pub(crate) takes_font: bool,
    /// Its table knows a glass with two controllers.
    pub(crate) takes_tall_glass: bool,
    /// The same module with another wiring, if it is sold with several.
    pub(crate) rewired: Option<fn(PinMap) -> &'static Module>,
    pub(crate) jumpers: [Selection; 4],
    pub(crate) saved: Option<Saved>,
    /// Puts the settings in force.
    pub(crate) start: fn(Setup, Mode) -> Vec<Action>,
    /// Shows and ends a splash, if there is one.
    pub(crate) greeting: fn(Setup, Mode) -> Vec<Action>,
    pub(crate) commands: Commands,
    /// What a host sends to show these bytes of text.
    pub(crate) show_text: fn(&[u8]) -> Vec<u8>,
    /// What a host sends to clear the screen, if that is known.
    pub(crate) clearing: &'static [u8],
    /// What a host sends for a glyph, if the module has any.
    pub(crate) glyph: Option<fn(Glyph) -> GlyphBytes>,
    pub(crate) traffic: Traffic,
}

/// How to tell a module's traffic from other bytes.
#[derive(Clone, Copy)]
pub(crate) enum Traffic {
    /// By its commands, since chance seldom makes a sound one of several bytes.
    Commands,
    /// Any bytes mean something to it. This says whether a real host would send those of a command.
    Habits(fn(&[u8]) -> bool),
}

/// The rows that each byte outside a command is looked up in.
#[derive(Clone, Copy)]
pub(crate) enum Commands {
    Fixed(fn() -> Vec<Row>),
    For(fn(Setup) -> Vec<Row>),
}

impl Module {
    /// A module with a UART, no saved settings and the strap code 6, whose commands are `rows`.
    ///
    /// It starts blank, with the display and the backlight on and no cursor.
    pub const fn new(name: &'static str, size: Size, baud: Baud, rows: fn() -> Vec<Row>) -> Self {
        Self {
            name,
            strap: 6,
            size,
            baud,
            rates: &[],
            buses: &[Bus::Uart],
            i2c_address: None,
            listening: Listening::DEAF,
            reads_utf8: false,
            takes_font: false,
            takes_tall_glass: false,
            rewired: None,
            jumpers: [Selection::Bus(Bus::Uart); 4],
            saved: None,
            start: |_, _| vec![Action::display(true), Action::backlight(true)],
            greeting: |_, _| Vec::new(),
            commands: Commands::Fixed(rows),
            show_text: <[u8]>::to_vec,
            clearing: &[],
            glyph: None,
            traffic: Traffic::Commands,
        }
    }

    /// The defaults that the built-in modules start from.
    pub(crate) const PLAIN: Self = Self {
        strap: 0,
        ..Self::new("", Size::S16x2, Baud::new(9600), Vec::new)
    };

    pub(crate) fn rows(&self, setup: Setup) -> Vec<Row> {
        match self.commands {
            Commands::Fixed(rows) => rows(),
            Commands::For(rows) => rows(setup),
        }
    }
}
