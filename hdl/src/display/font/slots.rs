//! Who has each of the LCD's eight glyphs: the host, a drawing of the font, or nobody.

use super::memory::GlyphNumber;
use crate::{display::screen::Defining, kit::*};

/// One of the eight, or none.
#[apply(record!)]
pub(crate) struct Choice {
    pub slot: Word<3>,
    pub found: Bit,
}

/// What the typesetter tells the slots. The flags are strobes.
#[apply(record!)]
pub(crate) struct Orders {
    /// A new setting begins, so a slot that the last one did not use is on the glass no more.
    pub begin: Bit,
    /// `glyph` takes the slot that was chosen for it.
    pub occupy: Bit,
    pub glyph: GlyphNumber,
    /// The host has printed the code of `slot`.
    pub claim: Bit,
    pub slot: Word<3>,
    /// No slot is the host's any more.
    pub forget_claims: Bit,
}

#[apply(block!)]
struct Slot {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub orders: Signal<In, Orders>,
    pub defining: Signal<In, Defining>,
    pub chosen: Signal<In, Word<3>>,
    pub own_number: Signal<Out, Word<3>>,
    /// The drawing that it is lent to, or 0.
    pub tenant: Signal<Out, GlyphNumber>,
    /// Its tenant is the glyph of the cycle before, and may stay.
    pub fits: Signal<Out, Bit>,
    pub is_free: Signal<Out, Bit>,
    /// Its tenant is going to leave.
    pub is_leaving: Signal<Out, Bit>,
    lent_to: DFF<GlyphNumber>,
    lent: DFF<Bit>,
    /// A cell of this setting has its code.
    used: DFF<Bit>,
    claimed: DFF<Bit>,
    fitting: DFF<Bit>,
    number: Constant<Word<3>>,
}

impl Logic for Slot {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, lent_to, lent, used, claimed, fitting);
        self.fitting.d.next =
            (self.lent_to.q.val() == self.orders.val().glyph) && !self.claimed.q.val();
        if self.orders.val().occupy && (self.chosen.val() == self.number.val()) {
            self.lent_to.d.next = self.orders.val().glyph;
            self.lent.d.next = true;
            self.used.d.next = true;
        }
        if self.orders.val().begin {
            self.used.d.next = false;
        }
        if (self.orders.val().begin && !self.used.q.val()) || self.reset.val() {
            self.lent_to.d.next = 0.into();
            self.lent.d.next = false;
        }
        if (self.orders.val().claim && (self.orders.val().slot == self.number.val()))
            || (self.defining.val().valid && (self.defining.val().slot == self.number.val()))
        {
            self.claimed.d.next = true;
        }
        if self.orders.val().forget_claims {
            self.claimed.d.next = false;
        }
        self.own_number.next = self.number.val();
        self.tenant.next = self.lent_to.q.val();
        self.fits.next = self.fitting.q.val();
        self.is_free.next = !self.lent.q.val() && !self.claimed.q.val();
        self.is_leaving.next = self.lent.q.val() && (!self.used.q.val() || self.claimed.q.val());
    }
}

/// A slot changes its tenant only once a whole setting without it has been painted. So no cell on
/// the glass ever sees its glyph turn into another.
///
/// The highest free slot is lent first, since hosts take the lowest.
#[apply(block!)]
pub(crate) struct Slots {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub orders: Signal<In, Orders>,
    pub defining: Signal<In, Defining>,
    /// The slot that has the orders' glyph, or else a free one. It follows them by two cycles.
    pub choice: Signal<Out, Choice>,
    /// The tenant of the orders' slot, or 0. It follows them by a cycle.
    pub tenant: Signal<Out, GlyphNumber>,
    /// A tenant is going to leave, which takes another setting.
    pub is_unsettled: Signal<Out, Bit>,
    each: [Slot; 8],
    chosen: DFF<Choice>,
    asked_tenant: DFF<GlyphNumber>,
    unsettled: DFF<Bit>,
}

impl Slots {
    pub fn new() -> Self {
        let slot = |number| Slot {
            number: word(number as u8),
            ..Slot::blank()
        };
        Self {
            each: std::array::from_fn(slot),
            ..Self::blank()
        }
    }
}

impl Logic for Slots {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, chosen, asked_tenant, unsettled);
        self.chosen.d.next.slot = 0.into();
        self.chosen.d.next.found = false;
        self.unsettled.d.next = false;
        for n in 0..8 {
            self.each[n].clock.next = self.clock.val();
            self.each[n].reset.next = self.reset.val();
            self.each[n].orders.next = self.orders.val();
            self.each[n].defining.next = self.defining.val();
            self.each[n].chosen.next = self.chosen.q.val().slot;
            if self.each[n].is_free.val() {
                self.chosen.d.next.slot = self.each[n].own_number.val();
                self.chosen.d.next.found = true;
            }
            if self.each[n].own_number.val() == self.orders.val().slot {
                self.asked_tenant.d.next = self.each[n].tenant.val();
            }
            if self.each[n].is_leaving.val() {
                self.unsettled.d.next = true;
            }
        }
        for n in 0..8 {
            if self.each[n].fits.val() {
                self.chosen.d.next.slot = self.each[n].own_number.val();
                self.chosen.d.next.found = true;
            }
        }
        self.choice.next = self.chosen.q.val();
        self.tenant.next = self.asked_tenant.q.val();
        self.is_unsettled.next = self.unsettled.q.val();
    }
}
