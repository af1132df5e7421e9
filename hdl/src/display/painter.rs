//! The painter: copies what changed from the shadow screen to the LCD.

use super::View;
use crate::kit::*;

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
    Style,
}

/// After any change, it goes once through the glyphs and both lines and writes the cells that
/// differ from its copy of the LCD. Then it sets the display flags if they differ, and goes through
/// again to find the cursor, unless there is more to paint.
///
/// The display shift is applied here, so the LCD has no state that a repaint would not restore.
/// With healing, every 20th beat resynchronises the LCD and repaints every cell.
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct Painter {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub beat: Signal<In, Bit>,
    /// The screen is changing.
    pub touched: Signal<In, Bit>,
    pub view: Signal<In, View>,
    pub read_address: Signal<Out, Word<8>>,
    pub read_data: Signal<In, Word<8>>,
    /// Another block has the screen's read port in this cycle.
    pub borrowed: Signal<In, Bit>,
    /// These six join the sequencer.
    pub data: Signal<Out, Word<8>>,
    pub is_data: Signal<Out, Bit>,
    pub resynchronise: Signal<Out, Bit>,
    pub valid: Signal<Out, Bit>,
    pub ready: Signal<In, Bit>,
    pub idle: Signal<In, Bit>,
    painted: Ram<Word<8>, 8>,
    chore: DFF<Chore>,
    /// The LCD's cell, as the instruction that addresses it.
    position: DFF<Word<8>>,
    /// The shadow's offset that belongs there.
    source: DFF<Word<6>>,
    stale: DFF<Bit>,
    /// `painted` cannot be trusted.
    everything: DFF<Bit>,
    parking: DFF<Bit>,
    /// The LCD's address is `position`.
    located: DFF<Bit>,
    wanted: DFF<Bit>,
    spoiled: DFF<Bit>,
    /// The flags that the LCD has.
    styled: DFF<Word<3>>,
    restyle: DFF<Bit>,
    beats: DFF<Word<5>>,
    due: DFF<Bit>,
    offset: Signal<Local, Word<6>>,
    flags: Signal<Local, Word<3>>,
    lost: Signal<Local, Bit>,
    advance: Signal<Local, Bit>,
    heals: Constant<Bit>,
}

impl Painter {
    pub fn new(heals: bool) -> Self {
        assemble!(Self {
            painted: Ram::new([]),
            heals: Constant::new(heals);
            clock, reset, beat, touched, view, read_address, read_data, borrowed, data, is_data,
            resynchronise, valid, ready, idle, chore, position, source, stale, everything, parking,
            located, wanted, spoiled, styled, restyle, beats, due, offset, flags, lost, advance
        })
    }
}

impl Logic for Painter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, chore, position, source, stale, everything, parking, located
        );
        dff_setup!(self, clock, wanted, spoiled, styled, restyle, beats, due);
        self.offset.next = self.view.val().offset;
        self.flags.next = self.view.val().flags;
        self.lost.next = self.offset.val().get_bit(5) && self.offset.val().get_bits::<2>(3).any();
        if self.lost.val() {
            self.flags.next = self.flags.val() & 4;
        }
        self.restyle.d.next = self.everything.q.val() || (self.flags.val() != self.styled.q.val());
        self.spoiled.d.next = self.borrowed.val();
        if self.parking.q.val() {
            self.wanted.d.next = self.lost.val()
                || (self.position.q.val().get_bit(7)
                    && (self.position.q.val().get_bit(6) == self.view.val().line)
                    && (self.source.q.val() == self.offset.val()));
        } else {
            self.wanted.d.next =
                self.everything.q.val() || (self.read_data.val() != self.painted.read_data.val());
        }

        self.data.next = self.position.q.val();
        self.is_data.next = false;
        self.resynchronise.next = false;
        self.valid.next = false;
        self.advance.next = false;
        match self.chore.q.val() {
            Chore::Rest => {
                self.parking.d.next = false;
                self.stale.d.next = false;
                if self.due.q.val() {
                    self.chore.d.next = Chore::Resynchronise;
                } else if self.stale.q.val() {
                    self.chore.d.next = Chore::Read;
                }
            }
            Chore::Resynchronise => {
                self.resynchronise.next = self.heals.val();
                self.valid.next = self.heals.val();
                self.everything.d.next = true;
                self.due.d.next = false;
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
                // A line has no cells from 40 up.
                if !self.wanted.q.val()
                    || (self.position.q.val().get_bit(7)
                        && self.position.q.val().get_bit(5)
                        && self.position.q.val().get_bits::<2>(3).any())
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
                self.valid.next = true;
                self.located.d.next = true;
                if self.ready.val() {
                    self.chore.d.next = Chore::Write;
                    if self.parking.q.val() {
                        self.chore.d.next = Chore::Rest;
                    }
                }
            }
            Chore::Write => {
                self.data.next = self.read_data.val();
                self.is_data.next = true;
                self.valid.next = !self.spoiled.q.val();
                self.advance.next = self.valid.val() && self.ready.val();
            }
            Chore::Style => {
                self.data.next = bits_as::<8, 3>(self.flags.val()) | 8;
                self.valid.next = self.restyle.q.val();
                self.parking.d.next = true;
                if self.ready.val() && self.restyle.q.val() {
                    self.styled.d.next = self.flags.val();
                }
                if self.ready.val() || !self.restyle.q.val() {
                    self.everything.d.next = false;
                    self.chore.d.next = Chore::Read;
                }
            }
        }
        if self.advance.val() {
            self.chore.d.next = Chore::Read;
            self.position.d.next = self.position.q.val() + 1;
            self.source.d.next = self.source.q.val() + 1;
            if self.position.q.val().get_bit(7) && ((self.source.q.val() & 39) == 39) {
                self.source.d.next = 0.into();
            }
            if self.position.q.val().get_bits::<6>(0).all() {
                self.source.d.next = self.view.val().shift;
                self.located.d.next = false;
                if self.position.q.val().get_bits::<2>(6).all() {
                    self.chore.d.next = Chore::Style;
                    if self.parking.q.val() {
                        self.chore.d.next = Chore::Rest;
                    }
                }
            }
        }
        if (self.chore.q.val() == Chore::Rest) || (self.chore.q.val() == Chore::Style) {
            self.position.d.next = 64.into();
            self.source.d.next = 0.into();
            self.located.d.next = false;
        }
        if self.touched.val() {
            self.stale.d.next = true;
        }
        if self.beat.val() {
            self.beats.d.next = self.beats.q.val() + 1;
            if (self.beats.q.val() & 19) == 19 {
                self.beats.d.next = 0.into();
                self.due.d.next = self.heals.val();
            }
        }
        if self.reset.val() {
            self.chore.d.next = Chore::Rest;
            self.stale.d.next = true;
            self.everything.d.next = true;
            self.beats.d.next = 0.into();
            self.due.d.next = false;
        }

        self.read_address.next =
            (self.position.q.val() & 192) | bits_as::<8, 6>(self.source.q.val());
        self.painted.read_clock.next = self.clock.val();
        self.painted.read_address.next = self.position.q.val();
        self.painted.write_clock.next = self.clock.val();
        self.painted.write_address.next = self.position.q.val();
        self.painted.write_data.next = self.read_data.val();
        // The last of these writes is in the cycle in which the sequencer takes the cell.
        self.painted.write_enable.next = self.is_data.val();
    }
}
