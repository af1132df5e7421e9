//! The shadow of the LCD's two RAMs.

use super::editor::{Editing, Fate, Spot};
use crate::{kit::*, vocabulary::*};

/// A write of the operand.
#[apply(record!)]
pub(crate) struct Write {
    pub offset: Word<6>,
    pub is_glyph: Bit,
    pub lower: Bit,
    pub to_line_0: Bit,
    pub to_line_1: Bit,
    pub data: Symbol,
}

/// A RAM for each line, so that a clear or an edit does both at once. Line 1's has the glyphs.
///
/// Its addresses are those of a glass that is not split.
#[apply(block!)]
pub(crate) struct Cells {
    pub clock: Port<In, Clock>,
    /// Never during an edit.
    pub write: Signal<In, Write>,
    pub editing: Signal<In, Editing>,
    /// Is passed over while the editor reads.
    pub read_address: Signal<In, RamAddress>,
    /// Follows `read_address` by one cycle.
    pub read_data: Signal<Out, Symbol>,
    line_0: Ram<Symbol, 8>,
    line_1: Ram<Symbol, 8>,
    read_line_1: DFF<Bit>,
    /// The editor read in the cycle before, and now writes.
    edited: DFF<Bit>,
    spot: Signal<Local, Spot>,
    read_0: Signal<Local, Spot>,
    read_1: Signal<Local, Spot>,
    fate_0: Signal<Local, Fate>,
    fate_1: Signal<Local, Fate>,
    space: Constant<Symbol>,
    is_tall: Constant<Bit>,
}

impl Cells {
    pub fn new(is_tall: bool) -> Self {
        let line = || Ram::holding([], if is_tall { 256 } else { 128 });
        Self {
            line_0: line(),
            line_1: line(),
            space: Constant::new(Symbol::unpack(b' '.into())),
            is_tall: Constant::new(is_tall),
            ..Self::blank()
        }
    }
}

impl Logic for Cells {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, read_line_1, edited);
        self.line_0.read_clock.next = self.clock.val();
        self.line_1.read_clock.next = self.clock.val();
        self.read_0.next.offset = self.read_address.val().offset;
        self.read_0.next.is_glyph = !self.read_address.val().ddram;
        self.read_0.next.lower = self.read_address.val().lower && self.read_address.val().ddram;
        self.read_1.next = self.read_0.val();
        if self.editing.val().reading {
            self.read_0.next = self.editing.val().read_0;
            self.read_1.next = self.editing.val().read_1;
        }
        self.read_0.next.lower = self.read_0.val().lower && self.is_tall.val();
        self.read_1.next.lower = self.read_1.val().lower && self.is_tall.val();
        self.line_0.read_address.next = self.read_0.val().into();
        self.line_1.read_address.next = self.read_1.val().into();
        self.read_line_1.d.next = self.read_address.val().line;
        self.read_data.next = self.line_0.read_data.val();
        if self.read_line_1.q.val() {
            self.read_data.next = self.line_1.read_data.val();
        }

        self.edited.d.next = self.editing.val().reading;
        self.fate_0.next = self.editing.val().fate_0;
        self.fate_1.next = self.editing.val().fate_1;
        self.spot.next.offset = self.write.val().offset;
        self.spot.next.is_glyph = self.write.val().is_glyph;
        self.spot.next.lower = self.write.val().lower;
        self.line_0.write_data.next = self.write.val().data;
        self.line_1.write_data.next = self.write.val().data;
        if self.edited.q.val() {
            self.spot.next = self.editing.val().written;
            self.line_0.write_data.next = self.line_0.read_data.val();
            self.line_1.write_data.next = self.line_1.read_data.val();
            if self.editing.val().crossed {
                self.line_0.write_data.next = self.line_1.read_data.val();
                self.line_1.write_data.next = self.line_0.read_data.val();
            }
            if self.fate_0.val().blank {
                self.line_0.write_data.next = self.space.val();
            }
            if self.fate_1.val().blank {
                self.line_1.write_data.next = self.space.val();
            }
        }
        self.spot.next.lower = self.spot.val().lower && self.is_tall.val();
        self.line_0.write_clock.next = self.clock.val();
        self.line_1.write_clock.next = self.clock.val();
        self.line_0.write_address.next = self.spot.val().into();
        self.line_1.write_address.next = self.spot.val().into();
        self.line_0.write_enable.next = self.write.val().to_line_0 || self.fate_0.val().written;
        self.line_1.write_enable.next = self.write.val().to_line_1 || self.fate_1.val().written;
    }
}
