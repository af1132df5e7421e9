//! The painter: copies what changed from the shadow screen to the LCD.

use std::time::Duration;

use super::{address::BeyondLine, screen::View, sequencer::Request};
use crate::{
    kit::*,
    timebase::beats_in,
    vocabulary::{Address, LINE_CELLS, RamAddress, Style},
};

/// The time from one healing to the next.
const HEALING_PERIOD: Duration = Duration::from_secs(2);
/// The instruction that addresses the CGRAM's first row, where a pass begins.
const FIRST_POSITION: u8 = 0x40;
/// The instruction that sets the style.
const DISPLAY_CONTROL: u8 = 0x08;
/// No position lies in this portion, so a healing's first pass paints only what has changed.
const FIRST_PORTION: u8 = 1;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Chore {
    Rest,
    Resynchronise,
    /// Waits for the LCD, so that a cell is looked at as late as it can be.
    Read,
    Compare,
    Decide,
    /// Sets the LCD's address.
    Locate,
    Write,
    /// Sets display, underline and blink.
    Restyle,
}

/// How far a painter has got.
#[apply(record!)]
pub(crate) struct Progress {
    pub is_resting: Bit,
    pub has_work: Bit,
    /// Its controller has the underline or the blinking on.
    pub shows_cursor: Bit,
}

/// After any change, it makes a pass through the glyphs and both lines and writes the cells that
/// differ from its copy of the LCD. Then it sets the style if that differs, and goes through again
/// to find the cursor, unless there is more to paint.
///
/// The display shift is applied here, so the LCD has no state that a repaint would not restore.
///
/// A healing resynchronises the LCD and then repaints all of it, but only a portion of 32 positions
/// in each pass. So a new character never waits for more than one of those.
#[apply(block!)]
pub(crate) struct Painter {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub beat: Signal<In, Bit>,
    /// The screen is changing.
    pub touched: Signal<In, Bit>,
    /// Without this it stays at rest.
    pub may_begin: Signal<In, Bit>,
    pub progress: Signal<Out, Progress>,
    pub view: Signal<In, View>,
    pub read_address: Signal<Out, RamAddress>,
    pub read_data: Signal<In, Word<8>>,
    /// Another block has the screen's read port in this cycle.
    pub borrowed: Signal<In, Bit>,
    /// These three join the sequencer.
    pub request: Signal<Out, Request>,
    pub ready: Signal<In, Bit>,
    pub idle: Signal<In, Bit>,
    painted: Ram<Word<8>, 8>,
    beats: Counter<5>,
    cursor_check: BeyondLine,
    position_check: BeyondLine,
    chore: DFF<Chore>,
    /// The LCD's cell, as the instruction that addresses it.
    position: DFF<Word<8>>,
    /// The shadow's offset that belongs there.
    source: DFF<Word<6>>,
    stale: DFF<Bit>,
    /// Nothing has been painted since reset.
    first_pass: DFF<Bit>,
    healing_is_due: DFF<Bit>,
    /// The top three bits of the positions that this pass repaints. It is 0 between healings.
    portion: DFF<Word<3>>,
    /// This pass looks for the cursor.
    parking: DFF<Bit>,
    /// The LCD's address is `position`.
    located: DFF<Bit>,
    wanted: DFF<Bit>,
    spoiled: DFF<Bit>,
    /// The style that the LCD has.
    styled: DFF<Style>,
    restyle: DFF<Bit>,
    spot: Signal<Local, RamAddress>,
    cursor: Signal<Local, Address>,
    style: Signal<Local, Style>,
    in_last_portion: Signal<Local, Bit>,
    advance: Signal<Local, Bit>,
    heals: Constant<Bit>,
    first_position: Constant<Word<8>>,
    first_portion: Constant<Word<3>>,
    display_control: Constant<Word<8>>,
    last_in_line: Constant<Word<6>>,
}

impl Painter {
    pub fn new(heals: bool) -> Self {
        Self {
            beats: Counter::new(beats_in(HEALING_PERIOD)),
            cursor_check: BeyondLine::new(),
            position_check: BeyondLine::new(),
            heals: Constant::new(heals),
            first_position: word(FIRST_POSITION),
            first_portion: word(FIRST_PORTION),
            display_control: word(DISPLAY_CONTROL),
            last_in_line: word(LINE_CELLS - 1),
            ..Self::blank()
        }
    }
}

impl Logic for Painter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            chore,
            position,
            source,
            stale,
            first_pass,
            healing_is_due
        );
        dff_setup!(
            self, clock, portion, parking, located, wanted, spoiled, styled, restyle
        );
        clock!(self, clock, beats, cursor_check, position_check);
        self.spot.next = self.position.q.val().into();
        self.position_check.offset.next = self.spot.val().offset;
        self.cursor.next = self.view.val().cursor;
        self.cursor_check.offset.next = self.cursor.val().offset;
        self.style.next = self.view.val().style;
        if self.cursor_check.is_beyond.val() {
            self.style.next.underline = false;
            self.style.next.blink = false;
        }
        self.in_last_portion.next = self.portion.q.val().all();
        self.restyle.d.next = self.first_pass.q.val()
            || self.in_last_portion.val()
            || (self.style.val() != self.styled.q.val());
        self.spoiled.d.next = self.borrowed.val();
        if self.parking.q.val() {
            self.wanted.d.next = self.cursor_check.is_beyond.val()
                || (self.spot.val().ddram
                    && (self.spot.val().line == self.cursor.val().line)
                    && (self.source.q.val() == self.cursor.val().offset));
        } else {
            self.wanted.d.next = self.first_pass.q.val()
                || (self.position.q.val().get_bits::<3>(5) == self.portion.q.val())
                || (self.read_data.val() != self.painted.read_data.val());
        }

        self.request.next.data = self.position.q.val();
        self.request.next.is_data = false;
        self.request.next.resynchronise = false;
        self.request.next.lower = false;
        self.request.next.valid = false;
        self.advance.next = false;
        match self.chore.q.val() {
            Chore::Rest => {
                self.parking.d.next = false;
                if self.may_begin.val() {
                    self.stale.d.next = false;
                    if self.healing_is_due.q.val() {
                        self.chore.d.next = Chore::Resynchronise;
                    } else if self.stale.q.val() {
                        self.chore.d.next = Chore::Read;
                    }
                }
            }
            Chore::Resynchronise => {
                self.request.next.resynchronise = self.heals.val();
                self.request.next.valid = self.heals.val();
                self.healing_is_due.d.next = false;
                if self.heals.val() {
                    self.portion.d.next = self.first_portion.val();
                }
                if self.ready.val() {
                    self.chore.d.next = Chore::Read;
                }
            }
            Chore::Read => {
                if self.idle.val() && !self.borrowed.val() {
                    self.chore.d.next = Chore::Compare;
                }
                if self.parking.q.val() && self.stale.q.val() {
                    self.chore.d.next = Chore::Rest;
                }
            }
            Chore::Compare => self.chore.d.next = Chore::Decide,
            Chore::Decide => {
                if !self.wanted.q.val()
                    || (self.spot.val().ddram && self.position_check.is_beyond.val())
                {
                    self.located.d.next = false;
                    self.advance.next = true;
                } else if self.located.q.val() {
                    self.chore.d.next = Chore::Write;
                } else {
                    self.chore.d.next = Chore::Locate;
                }
            }
            Chore::Locate => {
                self.request.next.valid = true;
                self.located.d.next = true;
                if self.ready.val() {
                    self.chore.d.next = Chore::Write;
                    if self.parking.q.val() {
                        self.chore.d.next = Chore::Rest;
                    }
                }
            }
            Chore::Write => {
                self.request.next.data = self.read_data.val();
                self.request.next.is_data = true;
                self.request.next.valid = !self.spoiled.q.val();
                self.advance.next = self.request.val().valid && self.ready.val();
            }
            Chore::Restyle => {
                self.request.next.data = self.style.val().into();
                self.request.next.data = self.request.val().data | self.display_control.val();
                self.request.next.valid = self.restyle.q.val();
                self.parking.d.next = true;
                if self.ready.val() && self.restyle.q.val() {
                    self.styled.d.next = self.style.val();
                }
                if self.ready.val() || !self.restyle.q.val() {
                    self.first_pass.d.next = false;
                    self.chore.d.next = Chore::Read;
                    if self.portion.q.val().any() {
                        self.portion.d.next = self.portion.q.val() + 1;
                    }
                }
            }
        }
        if self.advance.val() {
            self.chore.d.next = Chore::Read;
            self.position.d.next = self.position.q.val() + 1;
            self.source.d.next = self.source.q.val() + 1;
            if self.spot.val().ddram && (self.source.q.val() == self.last_in_line.val()) {
                self.source.d.next = 0.into();
            }
            if self.spot.val().offset.all() {
                self.source.d.next = self.view.val().shift;
                self.located.d.next = false;
                if self.spot.val().ddram && self.spot.val().line {
                    self.chore.d.next = Chore::Restyle;
                    if self.parking.q.val() {
                        self.chore.d.next = Chore::Rest;
                    }
                }
            }
        }
        if (self.chore.q.val() == Chore::Rest) || (self.chore.q.val() == Chore::Restyle) {
            self.position.d.next = self.first_position.val();
            self.source.d.next = 0.into();
            self.located.d.next = false;
        }
        if self.touched.val() || self.portion.q.val().any() {
            self.stale.d.next = true;
        }
        self.beats.restart.next = self.reset.val();
        self.beats.enable.next = self.beat.val();
        if self.beat.val() && self.beats.at_last.val() {
            self.healing_is_due.d.next = self.heals.val();
        }
        if self.reset.val() {
            self.chore.d.next = Chore::Rest;
            self.stale.d.next = true;
            self.first_pass.d.next = true;
            self.healing_is_due.d.next = false;
            self.portion.d.next = 0.into();
        }

        self.progress.next.is_resting = self.chore.q.val() == Chore::Rest;
        self.progress.next.has_work = self.stale.q.val() || self.healing_is_due.q.val();
        self.progress.next.shows_cursor =
            self.styled.q.val().underline || self.styled.q.val().blink;
        self.read_address.next = self.spot.val();
        self.read_address.next.offset = self.source.q.val();
        self.painted.read_clock.next = self.clock.val();
        self.painted.read_address.next = self.position.q.val();
        self.painted.write_clock.next = self.clock.val();
        self.painted.write_address.next = self.position.q.val();
        self.painted.write_data.next = self.read_data.val();
        // The last of these writes is in the cycle in which the sequencer takes the cell.
        self.painted.write_enable.next = self.request.val().is_data;
    }
}
