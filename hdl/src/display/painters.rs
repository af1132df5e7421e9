//! A painter for each controller, and how the two share the screen and the LCD's bus.

use super::{
    painter::{Painter, Progress},
    rota::Rota,
    screen::View,
    sequencer::Request,
};
use crate::{kit::*, vocabulary::*};

/// An offset that no cell has, so that a painter hides the cursor.
const NOWHERE: u8 = 0x3F;

/// Keeps one controller's view. It has the cursor only once the other controller has given that up.
#[apply(block!)]
struct HalfView {
    pub clock: Port<In, Clock>,
    pub whole: Signal<In, View>,
    pub is_lower: Signal<In, Bit>,
    pub other: Signal<In, Progress>,
    pub view: Signal<Out, View>,
    pub awaits_cursor: Signal<Out, Bit>,
    kept: DFF<View>,
    awaiting: DFF<Bit>,
    cursor: Signal<Local, Address>,
    has_cursor: Signal<Local, Bit>,
    nowhere: Constant<Word<6>>,
}

impl Logic for HalfView {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, kept, awaiting);
        self.cursor.next = self.whole.val().cursor;
        self.has_cursor.next = self.cursor.val().lower == self.is_lower.val();
        self.awaiting.d.next = self.has_cursor.val() && self.other.val().shows_cursor;
        if !self.has_cursor.val() || self.other.val().shows_cursor {
            self.cursor.next.offset = self.nowhere.val();
        }
        self.kept.d.next = self.whole.val();
        self.kept.d.next.cursor = self.cursor.val();
        self.view.next = self.kept.q.val();
        self.awaits_cursor.next = self.awaiting.q.val();
    }
}

/// To the outside it is one [`Painter`]. With one controller and no font, it is no more than that.
///
/// Both painters heal at the same time. The first to begin resynchronises both controllers.
#[apply(block!)]
pub(crate) struct Painters {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub beat: Signal<In, Bit>,
    pub touched: Signal<In, Bit>,
    pub view: Signal<In, View>,
    pub lower_view: Signal<In, View>,
    /// These two join the typesetter.
    pub begin_setting: Signal<Out, Bit>,
    pub setting: Signal<In, Bit>,
    pub read_address: Signal<Out, RamAddress>,
    pub read_data: Signal<In, Word<8>>,
    pub borrowed: Signal<In, Bit>,
    pub request: Signal<Out, Request>,
    pub ready: Signal<In, Bit>,
    pub idle: Signal<In, Bit>,
    rota: Rota,
    upper: Painter,
    lower: Painter,
    upper_half: HalfView,
    lower_half: HalfView,
    /// The other painter has resynchronised for this healing.
    resynchronised: DFF<Bit>,
    cursor: Signal<Local, Address>,
    is_spared: Signal<Local, Bit>,
    is_tall: Constant<Bit>,
    takes_turns: Constant<Bit>,
    no_view: Constant<View>,
}

impl Painters {
    pub fn new(heals: bool, is_tall: bool, has_font: bool) -> Self {
        let half = || HalfView {
            nowhere: word(NOWHERE),
            ..HalfView::blank()
        };
        Self {
            rota: Rota::new(is_tall),
            upper: Painter::new(heals),
            lower: Painter::new(heals),
            upper_half: half(),
            lower_half: half(),
            is_tall: Constant::new(is_tall),
            takes_turns: Constant::new(is_tall || has_font),
            ..Self::blank()
        }
    }
}

impl Logic for Painters {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, resynchronised);
        clock!(self, clock, rota, upper, lower, upper_half, lower_half);
        self.upper_half.whole.next = self.view.val();
        self.upper_half.is_lower.next = false;
        self.upper_half.other.next = self.lower.progress.val();
        self.lower_half.whole.next = self.lower_view.val();
        self.lower_half.is_lower.next = true;
        self.lower_half.other.next = self.upper.progress.val();

        self.request.next = self.upper.request.val();
        self.read_address.next = self.upper.read_address.val();
        self.rota.painting.next = !self.upper.progress.val().is_resting;
        if self.rota.lower.val() {
            self.request.next = self.lower.request.val();
            self.read_address.next = self.lower.read_address.val();
            self.rota.painting.next = !self.lower.progress.val().is_resting;
        }
        self.request.next.lower = self.rota.lower.val();
        self.read_address.next.lower = self.rota.lower.val();
        self.is_spared.next =
            self.is_tall.val() && self.request.val().resynchronise && self.resynchronised.q.val();
        self.request.next.valid = self.request.val().valid && !self.is_spared.val();
        if self.is_tall.val() && self.request.val().resynchronise && self.ready.val() {
            self.resynchronised.d.next = !self.resynchronised.q.val();
        }
        if self.reset.val() {
            self.resynchronised.d.next = false;
        }

        // A round begins as late as it can, when the LCD is free.
        self.cursor.next = self.view.val().cursor;
        self.rota.reset.next = self.reset.val();
        self.rota.wanted.next = self.takes_turns.val()
            && self.idle.val()
            && (self.upper.progress.val().has_work
                || (self.is_tall.val() && self.lower.progress.val().has_work));
        self.rota.lower_first.next = self.cursor.val().lower;
        self.rota.setting.next = self.setting.val();
        self.begin_setting.next = self.rota.begin_setting.val();

        self.upper.reset.next = self.reset.val();
        self.upper.beat.next = self.beat.val();
        self.upper.touched.next =
            self.touched.val() || (self.is_tall.val() && self.upper_half.awaits_cursor.val());
        self.upper.may_begin.next =
            !self.takes_turns.val() || (self.rota.begin_painting.val() && !self.rota.lower.val());
        self.upper.view.next = self.view.val();
        self.upper.read_data.next = self.read_data.val();
        self.upper.borrowed.next = self.borrowed.val();
        self.upper.ready.next = self.ready.val();
        self.upper.idle.next = self.idle.val();

        self.lower.reset.next = self.reset.val();
        self.lower.beat.next = self.beat.val();
        self.lower.touched.next =
            self.is_tall.val() && (self.touched.val() || self.lower_half.awaits_cursor.val());
        self.lower.may_begin.next = self.rota.begin_painting.val() && self.rota.lower.val();
        self.lower.view.next = self.no_view.val();
        self.lower.read_data.next = 0.into();
        self.lower.borrowed.next = self.is_tall.val() && self.borrowed.val();
        self.lower.ready.next = self.is_tall.val() && self.ready.val();
        self.lower.idle.next = self.is_tall.val() && self.idle.val();
        if self.is_tall.val() {
            self.upper.view.next = self.upper_half.view.val();
            self.lower.view.next = self.lower_half.view.val();
            self.lower.read_data.next = self.read_data.val();
        }
    }
}
