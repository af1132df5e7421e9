//! The gateware's own shadow screen, driven one op at a time.

use crate::{display::screen::Screen, kit::*, vocabulary::*};

pub(super) struct Shadow {
    screen: Box<Screen>,
    /// The real glass, whatever the table takes it to be.
    size: Size,
}

impl Shadow {
    pub fn new(program: &Program, size: Size) -> Self {
        let mut screen = Box::new(Screen::new(program, size.has_two_controllers()));
        screen.connect_all();
        Self { screen, size }
    }

    pub fn reset(&mut self) {
        self.screen.reset.next = true;
        self.cycle();
        self.screen.reset.next = false;
    }

    fn cycle(&mut self) {
        self.screen.react();
        self.screen.clock_edge();
    }

    /// Fires an op for the cursor or the screen, and waits until it is done.
    pub fn fire(&mut self, op: Op, operand: u8) {
        self.offer(operand, Some(op));
        self.cycle();
        self.offer(operand, None);
        while self.report().busy {
            self.cycle();
        }
        // The column follows the rest by a cycle.
        self.cycle();
        self.cycle();
    }

    fn offer(&mut self, operand: u8, op: Option<Op>) {
        self.screen.cursor_command.next = Command::of(op, operand);
        self.screen.command.next = Command::of(op, operand);
    }

    pub fn report(&self) -> DisplayReport {
        self.screen.report.val()
    }

    pub fn read(&mut self, address: RamAddress) -> u8 {
        self.screen.read_address.next = address;
        self.cycle();
        self.screen.read_data.val().code.index() as u8
    }

    /// The address that shows in this cell of the glass.
    fn address_at(&self, row: u8, column: u8) -> Address {
        let lower = self.size.has_two_controllers() && row >= 2;
        let (line, offset) = match self.size.is_split() {
            true => (column / SEAM_COLUMN, column % SEAM_COLUMN),
            false if lower => (row % 2, column),
            false => (row % 2, row / 2 * self.size.columns() + column),
        };
        let view = if lower {
            &self.screen.lower_view
        } else {
            &self.screen.view
        };
        let shift = view.val().shift.index() as u8;
        Address {
            offset: Word::new(((offset + shift) % LINE_CELLS).into()),
            line: line == 1,
            lower,
        }
    }

    /// The row and the column that show an address, if any do.
    pub fn cell_of(&self, address: Address) -> Option<(u8, u8)> {
        let cells = |row| (0..self.size.columns()).map(move |column| (row, column));
        (0..self.size.rows())
            .flat_map(cells)
            .find(|&(row, column)| self.address_at(row, column) == address)
    }

    pub fn cursor_address(&self) -> u64 {
        self.report().cursor.pack()
    }

    pub fn style(&self) -> Style {
        match self.report().cursor.lower {
            true => self.screen.lower_view.val().style,
            false => self.screen.view.val().style,
        }
    }

    /// The codes on the glass, row by row.
    pub fn codes(&mut self) -> Vec<Vec<u8>> {
        let size = self.size;
        let mut code = |row, column| {
            let Address {
                offset,
                line,
                lower,
            } = self.address_at(row, column);
            let ddram = true;
            self.read(RamAddress {
                offset,
                line,
                ddram,
                lower,
            })
        };
        let row = |row| (0..size.columns()).map(|it| code(row, it)).collect();
        (0..size.rows()).map(row).collect()
    }
}
