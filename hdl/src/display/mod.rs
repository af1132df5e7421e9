//! From ops to the LCD: the shadow screen, the font, the painters and the HD44780 sequencer.

pub(crate) mod address;
pub(crate) mod cells;
pub(crate) mod cursor;
pub(crate) mod editor;
pub(crate) mod font;
pub(crate) mod layout;
pub(crate) mod modes;
pub(crate) mod painter;
mod painters;
mod rota;
pub(crate) mod screen;
mod sequencer;

use font::Typesetter;
use painters::Painters;
use screen::Screen;
pub(crate) use sequencer::{LcdSpeed, Sequencer};

use crate::{
    kit::*,
    timebase::{TickRate, Time},
    vocabulary::*,
};

/// The LCD that is driven, and how.
#[derive(Clone, Copy)]
pub(crate) struct Lcd {
    pub heals: bool,
    pub speed: LcdSpeed,
    /// It has two controllers.
    pub is_tall: bool,
    /// Its ROM, if the core has a font for what that lacks.
    pub font: Option<LcdRom>,
}

/// Ops change the shadow screen at once, and the LCD follows at its own pace.
#[apply(block!)]
pub(crate) struct Display {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// For the blocks that know the LCD's state, which a restart leaves alone.
    pub cold_reset: Signal<In, Bit>,
    pub time: Signal<In, Time>,
    pub cursor_command: Signal<In, CursorCommand>,
    pub screen_command: Signal<In, ScreenCommand>,
    pub report: Signal<Out, DisplayReport>,
    pub peek: Signal<In, Peek>,
    pub peeked: Signal<Out, Word<8>>,
    pub lcd_rs: Signal<Out, Bit>,
    pub lcd_e: Signal<Out, Bit>,
    pub lcd_e2: Signal<Out, Bit>,
    pub lcd_data: Signal<Out, Word<4>>,
    screen: Screen,
    typesetter: Typesetter,
    painters: Painters,
    sequencer: Sequencer,
    borrowed: Signal<Local, Bit>,
    is_tall: Constant<Bit>,
    has_font: Constant<Bit>,
    no_command: Constant<ScreenCommand>,
    no_symbol: Constant<Symbol>,
    no_address: Constant<RamAddress>,
}

impl Display {
    pub fn new(clock: Hertz, program: &Program, lcd: Lcd) -> Self {
        Self {
            screen: Screen::new(program, lcd.is_tall),
            typesetter: Typesetter::new(lcd.font, lcd.is_tall),
            painters: Painters::new(lcd.heals, lcd.is_tall, lcd.font.is_some()),
            sequencer: Sequencer::new(TickRate::at(clock), lcd.speed),
            is_tall: Constant::new(lcd.is_tall),
            has_font: Constant::new(lcd.font.is_some()),
            ..Self::blank()
        }
    }
}

impl Logic for Display {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, screen, typesetter, painters, sequencer);
        self.screen.reset.next = self.reset.val();
        self.screen.cursor_command.next = self.cursor_command.val();
        self.screen.command.next = self.screen_command.val();
        self.report.next = self.screen.report.val();
        self.peeked.next = self.screen.read_data.val().code;
        self.borrowed.next = self.peek.val().wanted || self.screen.editing.val();

        self.painters.reset.next = self.cold_reset.val();
        self.painters.beat.next = self.time.val().beat;
        self.painters.view.next = self.screen.view.val();
        self.painters.lower_view.next = self.screen.lower_view.val();
        self.painters.ready.next = self.sequencer.ready.val();
        self.painters.idle.next = self.sequencer.idle.val();
        self.typesetter.reset.next = self.cold_reset.val();
        self.typesetter.touched.next = self.has_font.val() && self.screen.report.val().busy;
        self.typesetter.defining.next = self.screen.defining.val();
        self.typesetter.shift.next = self.screen.view.val().shift;
        self.typesetter.lower_shift.next = self.screen.lower_view.val().shift;
        self.typesetter.start.next = self.has_font.val() && self.painters.begin_setting.val();
        self.typesetter.borrowed.next = self.has_font.val() && self.borrowed.val();

        // With a font the typesetter stands between the screen and the painters.
        if self.has_font.val() {
            self.screen.read_address.next = self.typesetter.screen_address.val();
            self.typesetter.command.next = self.screen_command.val();
            self.typesetter.screen_data.next = self.screen.read_data.val();
            self.typesetter.read_address.next = self.painters.read_address.val();
            self.painters.read_data.next = self.typesetter.read_data.val();
            self.painters.touched.next = self.typesetter.is_stale.val();
            self.painters.setting.next = self.typesetter.is_working.val();
            self.painters.borrowed.next = false;
        } else {
            self.screen.read_address.next = self.painters.read_address.val();
            self.typesetter.command.next = self.no_command.val();
            self.typesetter.screen_data.next = self.no_symbol.val();
            self.typesetter.read_address.next = self.no_address.val();
            self.painters.read_data.next = self.screen.read_data.val().code;
            self.painters.touched.next = self.screen.report.val().busy;
            self.painters.setting.next = false;
            self.painters.borrowed.next = self.borrowed.val();
        }
        if self.peek.val().wanted {
            self.screen.read_address.next = self.peek.val().address;
        }

        self.sequencer.reset.next = self.cold_reset.val();
        self.sequencer.time.next = self.time.val();
        self.sequencer.request.next = self.painters.request.val();
        self.sequencer.slow.next = false;
        self.lcd_rs.next = self.sequencer.rs.val();
        self.lcd_e.next = self.sequencer.e.val();
        self.lcd_e2.next = self.is_tall.val() && self.sequencer.lower_e.val();
        self.lcd_data.next = self.sequencer.nibble.val();
    }
}
