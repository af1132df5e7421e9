//! The decoder's memory: saved settings, a line being received, and constant texts.

use super::machine::Fetched;
use crate::{kit::*, vocabulary::*};

/// The cycle that an access is in. A capture reads and then writes.
#[apply(record!)]
struct Access {
    /// The byte is being read, whatever the op: a write must know whether it changes anything.
    address: Bit,
    read: Bit,
    write: Bit,
    /// Any of those. It is kept in a register, as the decoder has no time to work it out.
    under_way: Bit,
}

/// A byte of the notepad.
#[apply(record!)]
struct Spot {
    offset: Word<6>,
    page: Word<5>,
}

/// What the offset is the last of.
#[apply(record!)]
pub(crate) struct Ends {
    pub line: Bit,
    pub glyph: Bit,
    pub page: Bit,
}

/// Up to 32 [`Page`]s, as many as the program uses. An access keeps it busy for two cycles.
#[apply(block!)]
pub(crate) struct Notepad {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, NotepadCommand>,
    /// What a write writes.
    pub current: Signal<In, Word<8>>,
    pub busy: Signal<Out, Bit>,
    pub fetched: Signal<Out, Fetched>,
    pub ends: Signal<Out, Ends>,
    /// The screen's address counter.
    pub counter: Signal<In, RamAddress>,
    pub peek: Signal<Out, Peek>,
    pub peeked: Signal<In, Word<8>>,
    pub saved_access: Signal<In, SavedAccess>,
    pub saved: Signal<Out, SavedReport>,
    pages: Ram<Word<8>, 11>,
    access: DFF<Access>,
    spot: DFF<Spot>,
    reached: DFF<Ends>,
    /// What the access under way does.
    reading: DFF<Bit>,
    capturing: DFF<Bit>,
    peeking: DFF<Bit>,
    changed: DFF<Bit>,
    named: Signal<Local, Spot>,
    accessed: Signal<Local, Spot>,
    offset: Signal<Local, Word<6>>,
    page: Signal<Local, Word<5>>,
    by_cell: Signal<Local, Bit>,
    by_page: Signal<Local, Bit>,
    is_saved: Signal<Local, Bit>,
    /// Where a byte of a record's payload lies: two pages at the start, and the rest in the banks.
    saved_spot: Signal<Local, Spot>,
    address: Signal<Local, Word<11>>,
    captured: Signal<Local, RamAddress>,
    no_access: Constant<Access>,
    first_constants: Constant<Word<5>>,
    /// The pages of the splash come before this one, and in a record the banks follow them.
    after_splash: Constant<Word<5>>,
    first_bank: Constant<Word<5>>,
    bank_distance: Constant<Word<5>>,
    last_in_line: Constant<Word<6>>,
    page_mask: Constant<Word<5>>,
}

impl Notepad {
    pub fn new(program: &Program) -> Self {
        let (bytes, after_splash) = (program.notepad_bytes(), Page::SPLASH[1].0 + 1);
        let cells = std::iter::repeat_n(&0, Page(Page::CONSTANTS.start).start());
        let contents = (cells.chain(&program.constants)).map(|&byte| Word::new(byte.into()));
        Self {
            pages: Ram::holding(contents, bytes),
            first_constants: word(Page::CONSTANTS.start),
            after_splash: word(after_splash),
            first_bank: word(Page::BANKS.start),
            bank_distance: word(Page::BANKS.start - after_splash),
            last_in_line: word(LINE_CELLS - 1),
            page_mask: word((bytes / usize::from(Page::BYTES) - 1) as u32),
            ..Self::blank()
        }
    }
}

impl Logic for Notepad {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, access, spot, reached, changed);
        dff_setup!(self, clock, reading, capturing, peeking);
        self.page.next = self.spot.q.val().page & self.page_mask.val();
        self.is_saved.next = (self.page.val() < self.after_splash.val())
            || (self.page.val() >= self.first_bank.val());
        self.offset.next = self.spot.q.val().offset;
        self.reached.d.next.line = self.offset.val() == self.last_in_line.val();
        self.reached.d.next.glyph = self.offset.val().get_bits::<3>(0).all();
        self.reached.d.next.page = self.offset.val().all();
        self.changed.d.next = self.access.q.val().write
            && self.is_saved.val()
            && (self.pages.read_data.val() != self.current.val());

        self.named.next = self.command.val().operand.into();
        self.by_cell.next =
            self.command.val().recall || self.command.val().open || self.command.val().remember;
        self.by_page.next = self.command.val().read
            || self.command.val().read_next
            || self.command.val().store
            || self.command.val().append
            || self.command.val().capture;
        if self.by_cell.val() || self.command.val().seek {
            self.spot.d.next.offset = self.named.val().offset;
        }
        if self.command.val().read_next
            || self.command.val().append
            || self.command.val().capture
            || self.command.val().put_and_read
        {
            self.spot.d.next.offset = self.spot.q.val().offset + 1;
        }
        if self.command.val().open {
            self.spot.d.next.page = self.named.val().page | self.first_constants.val();
        } else if self.by_cell.val() {
            self.spot.d.next.page = self.named.val().page;
        } else if self.by_page.val() {
            self.spot.d.next.page = bits_as::<5, 8>(self.command.val().operand);
        }
        if !self.access.q.val().under_way {
            self.reading.d.next = !(self.command.val().remember
                || self.command.val().store
                || self.command.val().append);
            self.capturing.d.next = self.command.val().capture;
            self.peeking.d.next = self.command.val().peek;
        }
        self.access.d.next.address = self.by_cell.val()
            || self.by_page.val()
            || self.command.val().put_and_read
            || self.command.val().peek;
        self.access.d.next.read = self.access.q.val().address && self.reading.q.val();
        self.access.d.next.write = (self.access.q.val().address && !self.reading.q.val())
            || (self.access.q.val().read && self.capturing.q.val());
        self.access.d.next.under_way =
            self.access.d.val().address || self.access.d.val().read || self.access.d.val().write;
        if self.reset.val() {
            self.access.d.next = self.no_access.val();
            self.changed.d.next = false;
        }

        self.busy.next = self.access.q.val().under_way;
        self.saved_spot.next = self.saved_access.val().index.into();
        if self.saved_spot.val().page >= self.after_splash.val() {
            self.saved_spot.next.page = self.saved_spot.val().page | self.bank_distance.val();
        }
        self.accessed.next = self.spot.q.val();
        self.pages.write_data.next = self.current.val();
        if !self.busy.val() {
            self.accessed.next = self.saved_spot.val();
            self.pages.write_data.next = self.saved_access.val().data;
        }
        self.accessed.next.page = self.accessed.val().page & self.page_mask.val();
        self.address.next = self.accessed.val().into();
        self.pages.read_clock.next = self.clock.val();
        self.pages.read_address.next = self.address.val();
        self.pages.write_clock.next = self.clock.val();
        self.pages.write_address.next = self.address.val();
        self.pages.write_enable.next = self.access.q.val().write || self.saved_access.val().write;

        self.captured.next.offset = self.spot.q.val().offset;
        self.captured.next.line = self.page.val().get_bit(0);
        self.captured.next.ddram = true;
        self.captured.next.lower = false;
        self.peek.next.address = self.captured.val();
        if self.peeking.q.val() {
            self.peek.next.address = self.counter.val();
        }
        self.peek.next.wanted = false;
        self.fetched.next.data = self.pages.read_data.val();
        if self.capturing.q.val() || self.peeking.q.val() {
            self.peek.next.wanted = self.access.q.val().address;
            self.fetched.next.data = self.peeked.val();
        }
        self.fetched.next.valid = self.access.q.val().read;
        self.ends.next = self.reached.q.val();
        self.saved.next.in_use = self.busy.val();
        self.saved.next.data = self.pages.read_data.val();
        self.saved.next.changed = self.changed.q.val();
    }
}
