//! Whose turn it is: the typesetter's, or a painter's.

use crate::kit::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Turn {
    Nobody,
    BeginSetting,
    Setting,
    BeginPainting,
    Painting,
}

/// In a round the typesetter works, and then each painter makes one pass.
///
/// So what has been set is all on the glass before any of it is set again.
#[apply(block!)]
pub(crate) struct Rota {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// A round is wanted.
    pub wanted: Signal<In, Bit>,
    /// The lower painter goes first.
    pub lower_first: Signal<In, Bit>,
    /// A strobe. `setting` answers it in the next cycle.
    pub begin_setting: Signal<Out, Bit>,
    pub setting: Signal<In, Bit>,
    /// A strobe for the painter whose turn it is. `painting` answers it in the next cycle.
    pub begin_painting: Signal<Out, Bit>,
    pub painting: Signal<In, Bit>,
    /// The turn is the lower painter's.
    pub lower: Signal<Out, Bit>,
    turn: DFF<Turn>,
    lower_turn: DFF<Bit>,
    one_more: DFF<Bit>,
    is_tall: Constant<Bit>,
}

impl Rota {
    pub fn new(is_tall: bool) -> Self {
        Self {
            is_tall: Constant::new(is_tall),
            ..Self::blank()
        }
    }
}

impl Logic for Rota {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, turn, lower_turn, one_more);
        match self.turn.q.val() {
            Turn::Nobody => {
                if self.wanted.val() {
                    self.turn.d.next = Turn::BeginSetting;
                }
            }
            Turn::BeginSetting => self.turn.d.next = Turn::Setting,
            Turn::Setting => {
                self.lower_turn.d.next = self.lower_first.val();
                self.one_more.d.next = self.is_tall.val();
                if !self.setting.val() {
                    self.turn.d.next = Turn::BeginPainting;
                }
            }
            Turn::BeginPainting => self.turn.d.next = Turn::Painting,
            _ => {
                if !self.painting.val() {
                    self.turn.d.next = Turn::Nobody;
                    if self.one_more.q.val() {
                        self.one_more.d.next = false;
                        self.lower_turn.d.next = !self.lower_turn.q.val();
                        self.turn.d.next = Turn::BeginPainting;
                    }
                }
            }
        }
        if self.reset.val() {
            self.turn.d.next = Turn::Nobody;
        }
        self.begin_setting.next = self.turn.q.val() == Turn::BeginSetting;
        self.begin_painting.next = self.turn.q.val() == Turn::BeginPainting;
        self.lower.next = self.is_tall.val() && self.lower_turn.q.val();
    }
}
