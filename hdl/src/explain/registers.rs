//! What the ops do, as far as it decides what later bytes mean.

use std::time::Duration;

use lcd_backpack_alphabet as alphabet;

use super::{Trouble, shadow::Shadow};
use crate::{
    input::guard::NOISE_MEMORY,
    kit::{Packed, Word},
    timebase::BEAT,
    vocabulary::*,
};

const PAGE: usize = Page::BYTES as usize;
const NOTEPAD_BYTES: usize = Page(Page::BANKS.end).start();

/// What an op did that is worth telling.
pub(super) enum Effect {
    Character {
        code: u8,
        name: char,
        on_glass: bool,
    },
    GlyphRow(u8),
    Trouble(Trouble),
}

/// The decoder's state, but for its place in the table.
pub(super) struct Registers {
    pub current: u8,
    pub no_byte: bool,
    pub beside_uart: bool,
    pub now: Duration,
    pub baud: Baud,
    /// No command changes `baud`.
    pub finds_baud: bool,
    /// In its 8-bit form.
    pub i2c_address: u8,
    pub shadow: Shadow,
    /// The row and the column of the last [`Op::Place`], on the glass or not.
    pub named_cell: (u8, u8),
    /// Of the last glyph row that was addressed or written.
    pub glyph_address: u8,
    pub backlight: u8,
    pub backlight_steps: u8,
    number: u8,
    flag: bool,
    rom: LcdRom,
    font_page: u8,
    notepad: Vec<u8>,
    page: u8,
    offset: u8,
    rates: Vec<Baud>,
    reset_at: Duration,
    start_ends: Option<Duration>,
    last_error: Option<Duration>,
    noisy_until: Duration,
}

impl Registers {
    /// The state at power-up. `constants` has the bytes and the rates that operands name.
    pub fn new(constants: &Program, shadow: Shadow, rom: LcdRom) -> Self {
        let mut notepad = vec![0; Page(Page::CONSTANTS.start).start()];
        notepad.extend(&constants.constants);
        notepad.resize(NOTEPAD_BYTES, 0);
        Self {
            current: 0,
            no_byte: true,
            beside_uart: false,
            rom,
            font_page: 0,
            now: Duration::ZERO,
            baud: constants.rates[0],
            finds_baud: false,
            i2c_address: 0,
            shadow,
            named_cell: (0, 0),
            glyph_address: 0,
            backlight: 0,
            backlight_steps: BACKLIGHT_STEPS,
            number: 0,
            flag: false,
            notepad,
            page: 0,
            offset: 0,
            rates: constants.rates.clone(),
            reset_at: Duration::ZERO,
            start_ends: None,
            last_error: None,
            noisy_until: Duration::ZERO,
        }
    }

    /// Starts afresh, now. The notepad stays, and so stands in for the flash.
    pub fn reset(&mut self, forget: bool) {
        self.shadow.reset();
        (self.reset_at, self.start_ends) = (self.now, None);
        (self.last_error, self.noisy_until) = (None, Duration::ZERO);
        (self.flag, self.no_byte) = (forget, true);
    }

    pub fn framing_error(&mut self) {
        let before = self.last_error.replace(self.now);
        if before.is_some_and(|at| self.now < at + NOISE_MEMORY) {
            self.noisy_until = self.now + NOISE_MEMORY;
        }
    }

    pub fn holds(&self, condition: Condition) -> bool {
        let display = self.shadow.report();
        match condition {
            Condition::RowStart => display.row_start,
            Condition::RowEnd => display.row_end,
            Condition::TopRow => display.top_row,
            Condition::BottomRow => display.bottom_row,
            Condition::WrapPending => display.wrap_pending,
            Condition::InGlyphs => display.in_glyphs,
            Condition::GlyphStart => display.glyph_start,
            Condition::LineEnd => self.offset == LINE_CELLS - 1,
            Condition::GlyphEnd => self.offset % 8 == 7,
            Condition::PageEnd => self.offset == Page::BYTES - 1,
            Condition::Noisy => self.now < self.noisy_until,
            Condition::Started => self.start_ends.is_some_and(|end| self.now >= end),
            Condition::NoByte => self.no_byte,
            Condition::BesideUart => self.beside_uart,
            Condition::Backlog => false,
            Condition::Flag => self.flag,
        }
    }

    pub fn fire(&mut self, op: Op, operand: u8) -> Option<Effect> {
        match op.target() {
            Target::Cursor | Target::Screen => return self.fire_at_display(op, operand),
            Target::Notepad => return self.fire_at_notepad(op, operand),
            Target::Number => self.number = arithmetic(op, self.number, operand),
            _ => {}
        }
        match op {
            Op::Load => self.current = operand,
            Op::Sense => self.current = self.sense(Reading::unpack(operand.into())),
            Op::Flag => self.flag = operand & 1 == 1,
            Op::Timer => {
                let past = ((self.now - self.reset_at).as_nanos() / BEAT.as_nanos()) as u32;
                let end = self.reset_at + BEAT * (past + u32::from(operand));
                self.start_ends = (operand > 0).then_some(end);
            }
            Op::Rate if !self.finds_baud => self.baud = self.rates[usize::from(operand)],
            Op::I2cAddress => self.i2c_address = operand,
            Op::Backlight => self.backlight = operand,
            Op::BacklightSteps => self.backlight_steps = operand,
            Op::Forget => {
                for page in Page::SPLASH.into_iter().chain(Page::BANKS.map(Page)) {
                    self.notepad[page.start()..][..PAGE].fill(0);
                }
            }
            _ => {}
        }
        None
    }

    fn sense(&self, reading: Reading) -> u8 {
        let display = self.shadow.report();
        let counter = Address {
            offset: display.counter.offset,
            line: display.counter.ddram && display.counter.line,
            lower: false,
        };
        let value = match reading {
            Reading::Columns => display.columns.pack(),
            Reading::LastRow => display.last_row.pack(),
            Reading::Column => display.column.pack(),
            Reading::Row => display.row.pack(),
            Reading::AddressCounter => counter.pack(),
            Reading::Cursor => display.cursor.pack(),
            Reading::Number => self.number.into(),
            Reading::UpperAddressDigit => (self.i2c_address >> 4).into(),
            Reading::LowerAddressDigit => (self.i2c_address & 0b1110).into(),
            // Tables only pass these on as replies.
            Reading::Free | Reading::LowKeys | Reading::HighKeys => 0,
        };
        value as u8
    }

    fn fire_at_display(&mut self, op: Op, operand: u8) -> Option<Effect> {
        let before = self.shadow.report();
        self.shadow.fire(op, operand);
        match op {
            Op::Put | Op::Print | Op::Overwrite => Some(Effect::Character {
                code: operand,
                name: self.name_of(operand),
                on_glass: self.shadow.cell_of(before.cursor).is_some(),
            }),
            Op::FontPage => {
                self.font_page = operand;
                None
            }
            Op::GlyphAddress => {
                self.glyph_address = operand;
                None
            }
            Op::GlyphRow => {
                self.glyph_address = before.counter.offset.index() as u8;
                Some(Effect::GlyphRow(operand))
            }
            Op::Place => {
                let Position { column, row } = Position::unpack(operand.into());
                self.named_cell = (row.index() as u8, column.index() as u8);
                let is_off = row > before.last_row || column >= before.columns;
                is_off.then_some(Effect::Trouble(Trouble::PlaceOffGlass))
            }
            _ => None,
        }
    }

    /// The character that is written with this code, which uses up the font's page.
    fn name_of(&mut self, code: u8) -> char {
        let number = std::mem::take(&mut self.font_page);
        let page = alphabet::Page::all().find(|page| page.number() == number);
        let in_page = page.and_then(|page| page.characters().nth(usize::from(code % 64)));
        in_page.unwrap_or(self.rom.character(code))
    }

    fn fire_at_notepad(&mut self, op: Op, operand: u8) -> Option<Effect> {
        let (named_page, named_offset) = (operand / Page::BYTES, operand % Page::BYTES);
        let next = (self.offset + 1) % Page::BYTES;
        (self.page, self.offset) = match op {
            Op::Recall | Op::Remember => (named_page, named_offset),
            Op::Open => (Page::CONSTANTS.start + named_page, named_offset),
            Op::Seek => (self.page, named_offset),
            Op::Read | Op::Store => (operand, self.offset),
            Op::ReadNext | Op::Append | Op::Capture => (operand, next),
            Op::PutAndRead => (self.page, next),
            _ => (self.page, self.offset),
        };
        let spot = Page(self.page).start() + usize::from(self.offset);
        let effect = (op == Op::PutAndRead).then(|| self.fire_at_display(Op::Put, operand));
        match op {
            Op::Seek => {}
            Op::Remember | Op::Store | Op::Append => self.notepad[spot] = self.current,
            Op::Peek => self.current = self.shadow.read(self.shadow.report().counter),
            Op::Capture => {
                self.current = self.shadow.read(RamAddress {
                    offset: Word::new(self.offset.into()),
                    line: self.page % 2 == 1,
                    ddram: true,
                    lower: false,
                });
                self.notepad[spot] = self.current;
            }
            _ => self.current = self.notepad[spot],
        }
        effect.flatten()
    }
}

fn arithmetic(op: Op, number: u8, operand: u8) -> u8 {
    match op {
        Op::Keep => operand,
        Op::Digit => number.saturating_mul(10).saturating_add(operand),
        Op::Nibble => number << 4 | operand >> 4,
        Op::Mask => number & operand,
        Op::Add => number.saturating_add(operand),
        Op::SubtractFrom => operand.saturating_sub(number),
        Op::AtLeast => number.max(operand),
        Op::Scale => (u16::from(number) * (u16::from(operand) + 1) / 256) as u8,
        _ => number,
    }
}
