//! The cursor: the HD44780's address counter, with moves that know the rows of the glass.

use super::{
    address::{AddressCounter, Unsplit},
    layout::{CellAddress, Locator, Whereabouts},
};
use crate::{kit::*, vocabulary::*};

/// A move has up to three cycles.
///
/// 1. Its op fires, and is noted.
/// 2. The address counter steps, or the cursor aims at a row and a column.
/// 3. The address counter takes the address of that cell.
///
/// Off the glass no row starts or ends, so there reading order is the address counter's own.
#[apply(block!)]
pub(crate) struct Cursor {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, CursorCommand>,
    pub entry_mode: Signal<In, EntryMode>,
    pub geometry: Signal<In, Geometry>,
    pub margins: Signal<In, Margins>,
    pub address: Signal<Out, Address>,
    /// The same, as if the glass were not split.
    pub unsplit_address: Signal<Out, Address>,
    /// That of the other controller, if each has its own.
    pub other_address: Signal<Out, Address>,
    /// These follow the address by a cycle.
    pub whereabouts: Signal<Out, Whereabouts>,
    pub wrap_pending: Signal<Out, Bit>,
    /// The move is not over.
    pub moving: Signal<Out, Bit>,
    /// The address is walking along line 0 for [`Op::Clear`].
    pub clearing: Signal<Out, Bit>,
    counter: AddressCounter,
    unsplit: Unsplit,
    locator: Locator,
    aimed_at: CellAddress,
    resplit: Unsplit,
    motion: DFF<Motion>,
    placing: DFF<Bit>,
    to_column: DFF<Bit>,
    to_row: DFF<Bit>,
    aim: DFF<Position>,
    aiming: DFF<Bit>,
    sweeping: DFF<Bit>,
    pending: DFF<Bit>,
    other: DFF<Address>,
    counted: Signal<Local, Address>,
    here: Signal<Local, Whereabouts>,
    operand: Signal<Local, Word<8>>,
    asked: Signal<Local, Position>,
    row_below: Signal<Local, Word<2>>,
    row_above: Signal<Local, Word<2>>,
    onward: Signal<Local, Bit>,
    backward: Signal<Local, Bit>,
    no_motion: Constant<Motion>,
    used_motions: Constant<Word<8>>,
    seam_column: Constant<Word<6>>,
    /// See [`Op::Switch`].
    is_apart: Constant<Bit>,
}

impl Cursor {
    pub fn new(program: &Program) -> Self {
        Self {
            counter: AddressCounter::new(),
            locator: Locator::new(),
            used_motions: word(program.varying_bits(Op::Step, 0)),
            seam_column: word(SEAM_COLUMN),
            is_apart: Constant::new(program.has(Op::Switch)),
            ..Self::blank()
        }
    }
}

impl Logic for Cursor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, motion, placing, to_column, to_row, aim, aiming, sweeping, pending, other
        );
        clock!(self, clock, counter, unsplit, locator, aimed_at, resplit);
        self.counter.crosses.next = self.geometry.val().tall && !self.is_apart.val();
        self.counted.next = self.counter.address.val();
        self.counted.next.lower = self.counted.val().lower && self.geometry.val().tall;
        self.unsplit.split.next = self.geometry.val().split;
        self.unsplit.address.next = self.counted.val();
        self.locator.geometry.next = self.geometry.val();
        self.locator.margins.next = self.margins.val();
        self.locator.address.next = self.unsplit.result.val();
        self.here.next = self.locator.whereabouts.val();
        self.operand.next = self.command.val().operand;

        // 1. The op fires.
        self.motion.d.next = self.no_motion.val();
        if self.command.val().step {
            self.motion.d.next = (self.operand.val() & self.used_motions.val()).into();
        }
        if self.command.val().put {
            self.motion.d.next.right = self.entry_mode.val().increment;
            self.motion.d.next.left = !self.entry_mode.val().increment;
            self.motion.d.next.raw = self.entry_mode.val().raw || !self.entry_mode.val().increment;
        }
        self.placing.d.next = self.command.val().place;
        self.to_column.d.next = self.command.val().to_column;
        self.to_row.d.next = self.command.val().to_row;
        if self.command.val().print {
            self.motion.d.next.right = !self.here.val().row_end;
        }

        // 2. The counter steps, or the cursor aims.
        self.row_below.next = self.here.val().row + 1;
        if self.here.val().row == self.geometry.val().last_row {
            self.row_below.next = 0.into();
        }
        self.row_above.next = self.here.val().row - 1;
        if self.here.val().row == 0 {
            self.row_above.next = self.geometry.val().last_row;
        }
        self.onward.next = self.motion.q.val().right && !self.motion.q.val().raw;
        self.backward.next = self.motion.q.val().left && !self.motion.q.val().raw;
        self.asked.next = self.operand.val().into();
        self.aim.d.next.row = self.row_below.val();
        self.aim.d.next.column = 0.into();
        self.aiming.d.next =
            self.motion.q.val().new_row || (self.onward.val() && self.here.val().row_end);
        if self.motion.q.val().left {
            self.aim.d.next.row = self.row_above.val();
            self.aim.d.next.column = self.geometry.val().last_column;
            self.aiming.d.next = self.backward.val() && self.here.val().row_start;
        }
        if self.motion.q.val().down || self.motion.q.val().up {
            self.aim.d.next.column = self.here.val().column;
            self.aiming.d.next = true;
        }
        if self.motion.q.val().up {
            self.aim.d.next.row = self.row_above.val();
        }
        if self.onward.val() && self.here.val().before_seam {
            self.aim.d.next.row = 0.into();
            self.aim.d.next.column = self.seam_column.val();
            self.aiming.d.next = true;
        }
        if self.backward.val() && self.here.val().after_seam {
            self.aim.d.next.row = 0.into();
            self.aim.d.next.column = self.seam_column.val() - 1;
            self.aiming.d.next = true;
        }
        self.counter.back.next = self.motion.q.val().left;
        self.counter.step.next = self.sweeping.q.val()
            || ((self.motion.q.val().right || self.motion.q.val().left) && !self.aiming.d.val());
        if self.placing.q.val() {
            self.aim.d.next = self.asked.val();
            self.aiming.d.next = (self.asked.val().row <= self.geometry.val().last_row)
                && (self.asked.val().column < self.geometry.val().columns);
        }
        if self.to_column.q.val() {
            self.aim.d.next.row = self.here.val().row;
            self.aim.d.next.column = self.asked.val().column;
            if self.operand.val() >= bits_as::<8, 6>(self.geometry.val().columns) {
                self.aim.d.next.column = self.geometry.val().last_column;
            }
            self.aiming.d.next = true;
        }
        if self.to_row.q.val() {
            self.aim.d.next.row = self.operand.val().get_bits::<2>(0);
            self.aim.d.next.column = self.here.val().column;
            if self.operand.val() > bits_as::<8, 2>(self.geometry.val().last_row) {
                self.aim.d.next.row = self.geometry.val().last_row;
            }
            self.aiming.d.next = true;
        }

        // 3. The counter takes an address: the one aimed at, or that of an op that names it.
        self.aimed_at.geometry.next = self.geometry.val();
        self.aimed_at.position.next = self.aim.q.val();
        self.resplit.split.next = self.geometry.val().split;
        self.resplit.address.next = self.aimed_at.address.val();
        self.counter.set.next = self.aiming.q.val() || self.command.val().goto;
        self.counter.target.next = self.operand.val().into();
        if self.aiming.q.val() {
            self.counter.target.next = self.resplit.result.val();
        }
        if self.command.val().home
            || self.command.val().clear
            || (self.sweeping.q.val() && self.counter.at_line_end.val())
        {
            self.counter.set.next = true;
            self.counter.target.next.line = false;
            self.counter.target.next.offset = 0.into();
            // A clear goes on from the upper controller to the lower.
            self.counter.target.next.lower =
                self.counter.crosses.val() && self.sweeping.q.val() && !self.counted.val().lower;
            self.sweeping.d.next = self.command.val().clear || self.counter.target.val().lower;
        }
        if self.is_apart.val() {
            self.counter.target.next.lower = self.counted.val().lower;
        }
        if self.command.val().switch {
            self.counter.set.next = true;
            self.counter.target.next = self.other.q.val();
            self.counter.target.next.lower = !self.counted.val().lower;
            self.other.d.next = self.counted.val();
        }
        if self.command.val().print {
            self.pending.d.next = self.here.val().row_end;
        } else if self.counter.set.val() || self.counter.step.val() {
            self.pending.d.next = false;
        }
        if self.reset.val() {
            self.sweeping.d.next = false;
        }

        self.address.next = self.counted.val();
        self.other_address.next = self.other.q.val();
        self.unsplit_address.next = self.unsplit.result.val();
        self.whereabouts.next = self.here.val();
        self.wrap_pending.next = self.pending.q.val();
        self.clearing.next = self.sweeping.q.val();
        self.moving.next = self.motion.q.val().right
            || self.motion.q.val().left
            || self.motion.q.val().down
            || self.motion.q.val().up
            || self.motion.q.val().new_row
            || self.placing.q.val()
            || self.to_column.q.val()
            || self.to_row.q.val()
            || self.aiming.q.val()
            || self.sweeping.q.val();
    }
}
