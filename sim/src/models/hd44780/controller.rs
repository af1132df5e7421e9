//! The HD44780's registers and memories, and what each byte does to them.

use lcd_backpack_hdl::Size;

use crate::screen::{Cursor, Position, Screen};

/// Characters in each line of the two-line mode.
const LINE: u8 = 40;
/// The address of the second line.
const SECOND_LINE: u8 = 0x40;

/// Where a byte written to the LCD went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LcdTarget {
    /// To the instruction register.
    Instruction,
    /// To this address of the display RAM.
    Ddram(u8),
    /// To this address of the glyph RAM.
    Cgram(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Counter {
    /// An index into the 80 bytes, which in two-line mode is not the address.
    Ddram(u8),
    Cgram(u8),
}

/// An instruction set an address that the controller does not have.
pub(super) struct NoSuchAddress(pub u8);

#[derive(Clone, Debug)]
pub(super) struct Controller {
    ddram: [u8; 2 * LINE as usize],
    cgram: [u8; 64],
    counter: Counter,
    /// How many cells the display has moved left, modulo 80.
    shift: u8,
    increment: bool,
    shift_on_write: bool,
    display_on: bool,
    underline: bool,
    blink: bool,
    pub two_lines: bool,
    pub eight_bit: bool,
}

/// One step round a ring of `length` places.
fn stepped(value: u8, up: bool, length: u8) -> u8 {
    (value + if up { 1 } else { length - 1 }) % length
}

impl Controller {
    /// The state after the internal reset, but with junk for the clear that a slow supply skips.
    pub fn new(junk: &mut fastrand::Rng) -> Self {
        let mut controller = Self {
            ddram: [0; 2 * LINE as usize],
            cgram: [0; 64],
            counter: Counter::Ddram(0),
            shift: 0,
            increment: true,
            shift_on_write: false,
            display_on: false,
            underline: false,
            blink: false,
            two_lines: false,
            eight_bit: true,
        };
        controller.scramble(junk);
        controller
    }

    pub fn scramble(&mut self, junk: &mut fastrand::Rng) {
        junk.fill(&mut self.ddram);
        junk.fill(&mut self.cgram);
    }

    pub fn scramble_registers(&mut self, junk: &mut fastrand::Rng) {
        self.counter = Counter::Ddram(junk.u8(..2 * LINE));
        self.shift = junk.u8(..2 * LINE);
        [self.increment, self.shift_on_write] = [junk.bool(), junk.bool()];
        [self.display_on, self.underline, self.blink] = [(); 3].map(|()| junk.bool());
    }

    pub fn instruction(&mut self, code: u8) -> Result<(), NoSuchAddress> {
        let bit = |n: u8| code >> n & 1 == 1;
        match code {
            0x00 => {}
            0x01..=0x03 => {
                (self.counter, self.shift) = (Counter::Ddram(0), 0);
                if code == 0x01 {
                    self.ddram.fill(b' ');
                    self.increment = true;
                }
            }
            0x04..=0x07 => (self.increment, self.shift_on_write) = (bit(1), bit(0)),
            0x08..=0x0F => [self.display_on, self.underline, self.blink] = [2, 1, 0].map(bit),
            0x10..=0x17 => self.count(bit(2)),
            0x18..=0x1F => self.shift = stepped(self.shift, !bit(2), 2 * LINE),
            0x20..=0x3F => (self.eight_bit, self.two_lines) = (bit(4), bit(3)),
            0x40..=0x7F => self.counter = Counter::Cgram(code & 0x3F),
            0x80.. => return self.set_ddram_address(code & 0x7F),
        }
        Ok(())
    }

    /// An address beyond a line's end runs on into the next, as some real firmware expects.
    fn set_ddram_address(&mut self, address: u8) -> Result<(), NoSuchAddress> {
        let index = match self.two_lines && address >= SECOND_LINE {
            true => address - SECOND_LINE + LINE,
            false => address,
        } % (2 * LINE);
        self.counter = Counter::Ddram(index);
        match self.address_of(index) == address {
            true => Ok(()),
            false => Err(NoSuchAddress(address)),
        }
    }

    fn address_of(&self, index: u8) -> u8 {
        match self.two_lines && index >= LINE {
            true => index - LINE + SECOND_LINE,
            false => index,
        }
    }

    pub fn data(&mut self, byte: u8) -> LcdTarget {
        let target = match self.counter {
            Counter::Ddram(index) => {
                self.ddram[usize::from(index)] = byte;
                if self.shift_on_write {
                    self.shift = stepped(self.shift, self.increment, 2 * LINE);
                }
                LcdTarget::Ddram(self.address_of(index))
            }
            Counter::Cgram(address) => {
                self.cgram[usize::from(address)] = byte;
                LcdTarget::Cgram(address)
            }
        };
        self.count(self.increment);
        target
    }

    fn count(&mut self, up: bool) {
        self.counter = match self.counter {
            Counter::Ddram(index) => Counter::Ddram(stepped(index, up, 2 * LINE)),
            Counter::Cgram(address) => Counter::Cgram(stepped(address, up, 64)),
        };
    }

    /// The byte of the display RAM that a cell shows. In one-line mode every other row is dark.
    fn index_at(&self, size: Size, Position { row, column }: Position) -> Option<u8> {
        // The common 16x1 is an 8x2 laid in a row.
        let (row, column) = match size {
            Size::S16x1 => (column / 8, column % 8),
            _ => (row, column),
        };
        let along = row / 2 * size.columns() + column + self.shift;
        match (self.two_lines, row % 2) {
            (true, line) => Some(line * LINE + along % LINE),
            (false, 0) => Some(along % (2 * LINE)),
            (false, _) => None,
        }
    }

    pub fn screen(&self, size: Size) -> Screen {
        let cells = |row| (0..size.columns()).map(move |column| Position { row, column });
        let index = |cell| self.index_at(size, cell);
        let code = |cell| index(cell).map_or(b' ', |index| self.ddram[usize::from(index)]);
        let under_cursor = |&cell: &_| index(cell).map(Counter::Ddram) == Some(self.counter);
        let rows = 0..size.rows();
        let mut screen = Screen::of_codes(
            rows.clone()
                .map(|row| cells(row).map(code).collect())
                .collect(),
        );
        screen.display_on = self.display_on;
        screen.cursor = Cursor {
            position: rows.flat_map(cells).find(under_cursor),
            underline: self.underline,
            blink: self.blink,
        };
        screen.glyphs = std::array::from_fn(|glyph| {
            std::array::from_fn(|row| self.cgram[8 * glyph + row] & 0x1F)
        });
        screen
    }
}
