//! The 3x4 keypad scanner.

use crate::kit::*;

/// Pulls each row low for one step and reads the columns at its end.
#[derive(Default)]
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct Keypad {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    /// Steps since the last beat.
    pub phase: Signal<In, Word<5>>,
    /// Scan twice in a beat, at 20 Hz, instead of once.
    pub fast: Signal<In, Bit>,
    pub row_low: Signal<Out, Word<4>>,
    /// Asynchronous. A pressed key reads 0.
    pub column: Signal<In, Word<3>>,
    /// Bit 3 x row + column is set while that key is pressed.
    pub keys: Signal<Out, Word<12>>,
    metastable: DFF<Word<3>>,
    driven: DFF<Word<4>>,
    rows: [DFF<Word<3>>; 4],
}

impl Logic for Keypad {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, metastable, driven);
        self.metastable.d.next = !self.column.val();
        self.driven.d.next = 0.into();
        if !self.reset.val()
            && !self.phase.val().get_bits::<2>(2).any()
            && (self.fast.val() || !self.phase.val().get_bit(4))
        {
            match self.phase.val().get_bits::<2>(0).index() {
                0 => self.driven.d.next = 1.into(),
                1 => self.driven.d.next = 2.into(),
                2 => self.driven.d.next = 4.into(),
                _ => self.driven.d.next = 8.into(),
            }
        }
        // These registers are the synchroniser's second stage.
        for row in 0..4 {
            self.rows[row].clock.next = self.clock.val();
            self.rows[row].d.next = self.rows[row].q.val();
            if self.step.val() && self.driven.q.val().get_bit(row) {
                self.rows[row].d.next = self.metastable.q.val();
            }
            if self.reset.val() {
                self.rows[row].d.next = 0.into();
            }
        }
        self.row_low.next = self.driven.q.val();
        self.keys.next = bits_as::<12, 3>(self.rows[0].q.val())
            | (bits_as::<12, 3>(self.rows[1].q.val()) << 3)
            | (bits_as::<12, 3>(self.rows[2].q.val()) << 6)
            | (bits_as::<12, 3>(self.rows[3].q.val()) << 9);
    }
}
