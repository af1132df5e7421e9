//! The typesetter: from the symbols of the shadow screen to the codes and glyphs for the LCD.

use lcd_backpack_alphabet::Page;

use super::{
    memory::{FontMemory, Look},
    slots::Slots,
    sweep::Sweep,
};
use crate::{display::screen::Defining, kit::*, vocabulary::*};

/// The steps for one cell or one row of a glyph.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Step {
    Rest,
    Read,
    Take,
    /// A character of the ROM is set at once.
    Sort,
    /// These three wait for the font's memory and for the slots.
    LookUp,
    Compare,
    Choose,
    Set,
    /// Between the last cell and the glyphs.
    Turn,
    /// The slots have taken stock.
    Finish,
}

/// Sets the whole screen into a *proof*, which the painters then copy to the LCD.
///
/// A character that the ROM lacks gets a slot if it is on the glass and one is to be had, and
/// otherwise its stand-in. A code of the host's is blank until the font has left that slot.
#[apply(block!)]
pub(crate) struct Typesetter {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, ScreenCommand>,
    /// The screen is changing.
    pub touched: Signal<In, Bit>,
    pub defining: Signal<In, Defining>,
    pub shift: Signal<In, Word<6>>,
    pub lower_shift: Signal<In, Word<6>>,
    /// The proof is out of date.
    pub is_stale: Signal<Out, Bit>,
    /// A strobe, which does nothing unless it is.
    pub start: Signal<In, Bit>,
    pub is_working: Signal<Out, Bit>,
    /// These three join the screen, as a painter's do.
    pub screen_address: Signal<Out, RamAddress>,
    pub screen_data: Signal<In, Symbol>,
    pub borrowed: Signal<In, Bit>,
    /// The proof, to be read while it is at rest. Data follows its address by one cycle.
    pub read_address: Signal<In, RamAddress>,
    pub read_data: Signal<Out, Word<8>>,
    sweep: Sweep,
    font: FontMemory,
    slots: Slots,
    proof: Ram<Word<8>, 9>,
    extent: DFF<Word<6>>,
    step: DFF<Step>,
    stale: DFF<Bit>,
    /// The rows of the glyphs are set only if one may have changed.
    stale_glyphs: DFF<Bit>,
    symbol: DFF<Symbol>,
    look: DFF<Look>,
    /// It is reading the next cell, to see whether a Greek letter stands alone.
    looking_ahead: DFF<Bit>,
    after_greek: DFF<Bit>,
    alone: DFF<Bit>,
    /// What is written to the proof in this cycle, and where.
    writing: DFF<Bit>,
    written: DFF<Word<8>>,
    written_at: DFF<RamAddress>,
    place: Signal<Local, RamAddress>,
    offset: Signal<Local, Word<6>>,
    code: Signal<Local, Word<8>>,
    is_greek: Signal<Local, Bit>,
    is_hosts_glyph: Signal<Local, Bit>,
    done: Signal<Local, Bit>,
    asked: Signal<Local, RamAddress>,
    space: Constant<Word<8>>,
    greek_pages: Constant<Word<4>>,
}

impl Typesetter {
    /// Without a `font` it must never be told to begin.
    pub fn new(font: Option<LcdRom>, is_tall: bool) -> Self {
        Self {
            sweep: Sweep::new(is_tall),
            font: font.map_or_else(FontMemory::blank, FontMemory::new),
            slots: Slots::new(),
            space: word(b' '),
            greek_pages: word(Page::GREEK | 1),
            ..Self::blank()
        }
    }
}

impl Logic for Typesetter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            extent,
            step,
            stale,
            stale_glyphs,
            symbol,
            look,
            looking_ahead
        );
        dff_setup!(
            self,
            clock,
            after_greek,
            alone,
            writing,
            written,
            written_at
        );
        clock!(self, clock, sweep, font, slots);
        self.place.next = self.sweep.address.val();
        self.offset.next = self.place.val().offset;
        self.code.next = self.symbol.q.val().code;
        self.is_greek.next = (self.symbol.q.val().page | 1) == self.greek_pages.val();
        self.is_hosts_glyph.next =
            (self.symbol.q.val().page == 0) && (self.code.val().get_bits::<4>(4) == 0);
        if self.command.val().lend {
            self.extent.d.next = bits_as::<6, 8>(self.command.val().operand);
        }

        self.slots.orders.next.begin = false;
        self.slots.orders.next.occupy = false;
        self.slots.orders.next.claim = false;
        self.slots.orders.next.forget_claims = self.command.val().lend;
        self.slots.orders.next.glyph = self.look.q.val().glyph;
        self.slots.orders.next.slot = self.offset.val().get_bits::<3>(3);
        if self.place.val().ddram {
            self.slots.orders.next.slot = self.code.val().get_bits::<3>(0);
        }
        self.done.next = false;
        self.written.d.next = self.code.val();
        match self.step.q.val() {
            Step::Rest => {
                if self.start.val() && self.stale.q.val() {
                    self.slots.orders.next.begin = true;
                    self.stale.d.next = false;
                    self.stale_glyphs.d.next =
                        self.stale_glyphs.q.val() || self.slots.is_unsettled.val();
                    self.step.d.next = Step::Read;
                }
            }
            Step::Read => {
                if !self.borrowed.val() {
                    self.step.d.next = Step::Take;
                }
            }
            Step::Take => {
                if self.looking_ahead.q.val() {
                    self.alone.d.next = (self.screen_data.val().page | 1) != self.greek_pages.val();
                } else {
                    self.symbol.d.next = self.screen_data.val();
                    self.alone.d.next = false;
                }
                self.step.d.next = Step::Sort;
            }
            Step::Sort => {
                self.step.d.next = Step::LookUp;
                self.looking_ahead.d.next = false;
                if self.is_greek.val() && !self.after_greek.q.val() && !self.looking_ahead.q.val() {
                    self.looking_ahead.d.next = true;
                    self.step.d.next = Step::Read;
                }
                self.done.next = self.place.val().ddram
                    && (self.symbol.q.val().page == 0)
                    && !self.is_hosts_glyph.val();
            }
            Step::LookUp => {
                self.look.d.next = self.font.look.val();
                self.slots.orders.next.claim = self.place.val().ddram && self.is_hosts_glyph.val();
                self.step.d.next = Step::Compare;
            }
            Step::Compare => self.step.d.next = Step::Choose,
            Step::Choose => self.step.d.next = Step::Set,
            Step::Set => {
                self.done.next = true;
                if !self.place.val().ddram {
                    if self.slots.tenant.val().any() {
                        self.written.d.next = bits_as::<8, 5>(self.font.dots.val());
                    }
                } else if self.is_hosts_glyph.val() {
                    if self.slots.tenant.val().any() {
                        self.written.d.next = self.space.val();
                    }
                } else if self.look.q.val().glyph.any()
                    && self.sweep.is_visible.val()
                    && self.slots.choice.val().found
                {
                    self.slots.orders.next.occupy = true;
                    self.stale_glyphs.d.next = true;
                    self.written.d.next = bits_as::<8, 3>(self.slots.choice.val().slot);
                } else {
                    self.written.d.next = self.look.q.val().code;
                }
            }
            Step::Turn => {
                self.stale_glyphs.d.next = false;
                self.step.d.next = Step::Finish;
                if self.stale_glyphs.q.val() {
                    self.step.d.next = Step::Read;
                }
            }
            _ => {
                self.stale.d.next = self.stale.q.val() || self.slots.is_unsettled.val();
                self.step.d.next = Step::Rest;
            }
        }
        if self.done.val() {
            self.after_greek.d.next = self.is_greek.val() && !self.sweep.at_line_end.val();
            self.step.d.next = Step::Read;
            if self.sweep.at_last_cell.val() {
                self.step.d.next = Step::Turn;
            }
            if self.sweep.at_last_row.val() {
                self.step.d.next = Step::Finish;
            }
        }
        if self.touched.val() || self.reset.val() {
            self.stale.d.next = true;
        }
        if self.defining.val().valid || self.reset.val() {
            self.stale_glyphs.d.next = true;
        }
        if self.reset.val() {
            self.step.d.next = Step::Rest;
            self.looking_ahead.d.next = false;
        }

        self.sweep.restart.next = self.slots.orders.val().begin;
        self.sweep.advance.next = self.done.val();
        self.sweep.shift.next = self.shift.val();
        self.sweep.lower_shift.next = self.lower_shift.val();
        self.sweep.extent.next = self.extent.q.val();
        self.screen_address.next = self.place.val();
        if self.looking_ahead.q.val() {
            self.screen_address.next.offset = self.sweep.next_offset.val();
        }
        self.font.symbol.next = self.symbol.q.val();
        self.font.is_alone.next = self.alone.q.val();
        self.font.glyph.next = self.slots.tenant.val();
        self.font.row.next = self.offset.val().get_bits::<3>(0);
        self.slots.reset.next = self.reset.val();
        self.slots.defining.next = self.defining.val();
        self.is_stale.next = self.stale.q.val();
        self.is_working.next = self.step.q.val() != Step::Rest;

        self.writing.d.next = self.done.val();
        self.written_at.d.next = self.place.val();
        self.proof.write_clock.next = self.clock.val();
        self.proof.write_address.next = self.written_at.q.val().into();
        self.proof.write_data.next = self.written.q.val();
        self.proof.write_enable.next = self.writing.q.val();
        // Both controllers have the same glyphs.
        self.asked.next = self.read_address.val();
        self.asked.next.lower = self.read_address.val().lower && self.read_address.val().ddram;
        self.proof.read_clock.next = self.clock.val();
        self.proof.read_address.next = self.asked.val().into();
        self.read_data.next = self.proof.read_data.val();
    }
}
