//! The rule machine: it walks the table, and fires the op of each rule that holds.

use super::reader::Reader;
use crate::{kit::*, vocabulary::*};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    /// The first rule is being read, which takes two cycles.
    Seek,
    Fetch,
    /// The rule is tested, as soon as no block is busy.
    Test,
    /// Its op fires if it held.
    Act,
    /// Waiting for a byte.
    Listen,
    /// Waiting for a byte or the end of the start-up time.
    Splash,
    /// A framing error was taken from the FIFO.
    Abandon,
}

/// An op on its way to its target. The other fields mean nothing without `fire`.
#[apply(record!)]
pub(crate) struct Fired {
    pub fire: Bit,
    pub target: Target,
    pub verb: Word<4>,
    pub operand: Word<8>,
}

/// A new value for the current byte.
#[apply(record!)]
pub(crate) struct Fetched {
    pub data: Word<8>,
    pub valid: Bit,
}

/// Takes two cycles for each rule, plus the time for which its op keeps a block busy.
#[apply(block!)]
pub(crate) struct Machine {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// The current byte after reset.
    pub straps: Signal<In, Straps>,
    pub token: Signal<In, Token>,
    pub has_token: Signal<In, Bit>,
    pub conditions: Signal<In, Conditions>,
    pub busy: Signal<In, Bit>,
    pub command: Signal<In, MachineCommand>,
    pub fetched: Signal<In, Fetched>,
    pub fired: Signal<Out, Fired>,
    pub current: Signal<Out, Word<8>>,
    /// See [`Condition::NoByte`].
    pub no_byte: Signal<Out, Bit>,
    pub report: Signal<Out, DecoderReport>,
    reader: Reader,
    phase: DFF<Phase>,
    held: DFF<Word<8>>,
    op: DFF<Fired>,
    took_token: DFF<Bit>,
    streamed: DFF<Bit>,
    clocked: DFF<Bit>,
    listened: DFF<Bit>,
    byteless: DFF<Bit>,
    rule: Signal<Local, Rule>,
    sum: Signal<Local, Word<9>>,
    is_above: Signal<Local, Bit>,
    is_key: Signal<Local, Bit>,
    condition: Signal<Local, Word<4>>,
    truths: Signal<Local, Word<16>>,
    is_true: Signal<Local, Bit>,
    holds: Signal<Local, Bit>,
    asked_conditions: Constant<Word<16>>,
}

impl Machine {
    pub fn new(clock: Hertz, program: &Program) -> Self {
        Self {
            reader: Reader::new(clock, program),
            asked_conditions: word(program.conditions()),
            ..Self::blank()
        }
    }
}

impl Logic for Machine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, held, op);
        dff_setup!(
            self, clock, took_token, streamed, clocked, listened, byteless
        );
        clock!(self, clock, reader);
        self.reader.reset.next = self.reset.val();
        self.reader.turn.next.abandons = self.phase.q.val() == Phase::Abandon;
        self.reader.turn.next.seeks = self.phase.q.val() == Phase::Seek;
        self.reader.turn.next.fetches = self.phase.q.val() == Phase::Fetch;
        self.reader.turn.next.tests = (self.phase.q.val() == Phase::Test) && !self.busy.val();
        self.reader.turn.next.acts = self.phase.q.val() == Phase::Act;
        self.reader.turn.next.fires = self.op.q.val().fire;
        self.reader.turn.next.calls = self.command.val().call;

        self.rule.next = self.reader.rule.val();
        self.sum.next = bits_as::<9, 8>(self.held.q.val()) + bits_as::<9, 8>(self.rule.val().value);
        self.is_above.next = self.sum.val().get_bit(8);
        self.is_key.next = (self.held.q.val() ^ self.rule.val().value).all();
        self.condition.next = bits_as::<4, 8>(self.rule.val().value);
        self.truths.next = self.conditions.val().into();
        self.truths.next = self.truths.val() & self.asked_conditions.val();
        self.is_true.next = self.truths.val().get_bit(self.condition.val().index());
        match self.rule.val().test {
            Test::Always => self.holds.next = true,
            Test::HasBits => self.holds.next = (self.held.q.val() & self.rule.val().value).any(),
            Test::Above => self.holds.next = self.is_above.val(),
            Test::UpTo => self.holds.next = !self.is_above.val(),
            Test::Is => self.holds.next = self.is_key.val(),
            Test::IsNot => self.holds.next = !self.is_key.val(),
            Test::When => self.holds.next = self.is_true.val(),
            Test::Unless => self.holds.next = !self.is_true.val(),
        }
        self.op.d.next.target = self.rule.val().target;
        self.op.d.next.verb = self.rule.val().verb;
        if self.reader.turn.val().tests {
            if !self.rule.val().relative {
                self.op.d.next.operand = self.rule.val().value;
            } else if self.rule.val().test == Test::Always {
                self.op.d.next.operand = self.sum.val().get_bits::<8>(0);
            } else {
                self.op.d.next.operand = self.held.q.val();
            }
        }

        self.op.d.next.fire = false;
        self.took_token.d.next = false;
        match self.phase.q.val() {
            Phase::Seek => self.phase.d.next = Phase::Fetch,
            Phase::Fetch => self.phase.d.next = Phase::Test,
            Phase::Test => {
                if !self.busy.val() {
                    self.op.d.next.fire = self.holds.val();
                    self.phase.d.next = Phase::Act;
                }
            }
            Phase::Act => self.phase.d.next = Phase::Test,
            Phase::Abandon => self.phase.d.next = Phase::Seek,
            _ => {
                self.listened.d.next = self.listened.q.val() || !self.busy.val();
                if !self.busy.val() && !self.took_token.q.val() {
                    self.held.d.next = self.token.val().data;
                    self.byteless.d.next = !self.has_token.val();
                    if self.has_token.val() {
                        self.took_token.d.next = true;
                        self.streamed.d.next = self.token.val().streamed;
                        self.clocked.d.next = self.token.val().clocked;
                        if !self.token.val().broken {
                            self.phase.d.next = Phase::Test;
                        } else if self.phase.q.val() == Phase::Listen {
                            self.phase.d.next = Phase::Abandon;
                        }
                    } else if self.conditions.val().started && (self.phase.q.val() == Phase::Splash)
                    {
                        self.phase.d.next = Phase::Test;
                    }
                }
            }
        }
        if self.op.q.val().fire {
            match self.reader.pause.val() {
                Wait::Byte => self.phase.d.next = Phase::Listen,
                Wait::Splash => self.phase.d.next = Phase::Splash,
                _ => {}
            }
        }
        if self.command.val().load {
            self.held.d.next = self.op.q.val().operand;
        }
        if self.fetched.val().valid {
            self.held.d.next = self.fetched.val().data;
        }
        if self.reset.val() {
            self.phase.d.next = Phase::Seek;
            self.held.d.next = self.straps.val().into();
            self.op.d.next.fire = false;
            self.took_token.d.next = false;
            self.streamed.d.next = false;
            self.clocked.d.next = false;
            self.listened.d.next = false;
            self.byteless.d.next = true;
        }

        self.fired.next = self.op.q.val();
        self.current.next = self.held.q.val();
        self.no_byte.next = self.byteless.q.val();
        self.report.next.took_token = self.took_token.q.val();
        self.report.next.waiting =
            (self.phase.q.val() == Phase::Listen) || (self.phase.q.val() == Phase::Splash);
        self.report.next.streamed = self.streamed.q.val();
        self.report.next.clocked = self.clocked.q.val();
        self.report.next.ready = self.listened.q.val();
    }
}
