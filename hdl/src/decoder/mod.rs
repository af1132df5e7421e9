//! The decoder: one state machine that walks the dialects' table and fires ops.

mod notepad;
mod op;
mod rule;

pub(crate) use notepad::{Notepad, NotepadPort};
pub(crate) use op::{Command, Op};
pub(crate) use rule::{Condition, Rule, Wait};

use crate::{intake::Token, kit::*};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    /// The ROM is reading the rule at `place`.
    Fetch,
    /// The rule is tested, as soon as no block is busy.
    Test,
    /// Its op fires if it held.
    Act,
    /// Waiting for a byte.
    Listen,
    /// Waiting for a byte or the end of the start-up time.
    Splash,
    /// A framing error was taken from the FIFO, or the last rule of a state did not hold.
    Abandon,
}

/// Takes two cycles for each rule, plus the time for which its op keeps a block busy.
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct Decoder {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub beat: Signal<In, Bit>,
    /// The current byte after reset.
    pub straps: Signal<In, Word<8>>,
    pub i2c_address: Signal<In, Word<8>>,
    pub token: Signal<In, Token>,
    pub token_valid: Signal<In, Bit>,
    pub token_ready: Signal<Out, Bit>,
    /// The first eight [`Condition`]s.
    pub conditions: Signal<In, Word<8>>,
    pub busy: Signal<In, Bit>,
    /// Replaces the current byte while `fetched_valid`.
    pub fetched: Signal<In, Word<8>>,
    pub fetched_valid: Signal<In, Bit>,
    pub command: Signal<Out, Command>,
    pub current: Signal<Out, Word<8>>,
    /// The last byte came over the stream.
    pub streamed: Signal<Out, Bit>,
    /// Nothing is being decoded.
    pub waiting: Signal<Out, Bit>,
    /// The table has got as far as waiting for a byte, so the settings are in force.
    pub ready: Signal<Out, Bit>,
    rules: Rom<Rule>,
    phase: DFF<Phase>,
    place: DFF<Word<10>>,
    held: DFF<Word<8>>,
    op: DFF<Op>,
    operand: DFF<Word<8>>,
    fire: DFF<Bit>,
    taken: DFF<Bit>,
    from_stream: DFF<Bit>,
    beats_left: DFF<Word<4>>,
    started: DFF<Bit>,
    listened: DFF<Bit>,
    no_byte: DFF<Bit>,
    rule: Signal<Local, Rule>,
    offered: Signal<Local, Token>,
    key: Signal<Local, Word<8>>,
    sum: Signal<Local, Word<9>>,
    alike: Signal<Local, Word<8>>,
    addend: Signal<Local, Word<8>>,
    holds: Signal<Local, Bit>,
    going: Signal<Local, Word<10>>,
    mask: Constant<Word<10>>,
    abandon: Constant<Word<10>>,
    shows_address: Constant<Bit>,
}

impl Decoder {
    pub fn new(rules: &[Rule]) -> Self {
        let rom = Rom::new(rules);
        let shows_address = rules.iter().any(|rule| rule.op == Op::AddressDigit);
        assemble!(Self {
            mask: word(rom.last()),
            rules: rom,
            abandon: word(Rule::ABANDON),
            shows_address: Constant::new(shows_address);
            clock, reset, beat, straps, i2c_address, token, token_valid, token_ready, conditions, busy, fetched,
            fetched_valid, command, current, streamed, waiting, ready, listened, phase, place, held, op, operand,
            fire, taken, from_stream, beats_left, started, no_byte, rule, offered, key, sum,
            alike, addend, holds, going
        })
    }
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, place, held, op, operand, fire, taken);
        dff_setup!(
            self,
            clock,
            from_stream,
            beats_left,
            started,
            listened,
            no_byte
        );
        self.rule.next = self.rules.data.val();
        self.offered.next = self.token.val();
        self.key.next = self.rule.val().key;
        self.sum.next = bits_as::<9, 8>(self.held.q.val()) + bits_as::<9, 8>(self.key.val());
        self.alike.next = self.held.q.val() ^ self.key.val();
        if self.rule.val().variant {
            self.alike.next = self.alike.val() | 32;
        }
        self.holds.next = (self.rule.val().above && self.sum.val().get_bit(8))
            || (self.rule.val().equal && self.alike.val().all())
            || (self.rule.val().condition
                && !self.rule.val().variant
                && (self.key.val() & self.conditions.val()).any())
            || (self.rule.val().condition
                && self.rule.val().variant
                && ((self.key.val().get_bit(0) && self.started.q.val())
                    || (self.key.val().get_bit(1) && self.no_byte.q.val())
                    || (self.key.val().get_bit(2) && self.held.q.val().get_bit(0))
                    || (self.key.val().get_bit(3) && self.from_stream.q.val())));
        self.addend.next = 0.into();
        if self.rule.val().relative {
            self.addend.next = self.held.q.val();
        }
        if !self.busy.val() {
            self.op.d.next = self.rule.val().op;
            self.operand.d.next = self.rule.val().argument + self.addend.val();
        }

        self.going.next = self.place.q.val();
        self.fire.d.next = false;
        self.taken.d.next = false;
        match self.phase.q.val() {
            Phase::Fetch => self.phase.d.next = Phase::Test,
            Phase::Test => {
                if !self.busy.val() {
                    self.fire.d.next = self.holds.val() != self.rule.val().negate;
                    self.phase.d.next = Phase::Act;
                }
            }
            Phase::Act => {
                self.going.next = self.place.q.val() + 1;
                self.phase.d.next = Phase::Test;
                if self.rule.val().last && !self.fire.q.val() {
                    self.phase.d.next = Phase::Abandon;
                }
            }
            Phase::Abandon => {
                self.going.next = self.abandon.val();
                self.phase.d.next = Phase::Test;
            }
            _ => {
                self.listened.d.next = true;
                if !self.busy.val() && !self.taken.q.val() {
                    self.held.d.next = self.offered.val().data;
                    self.no_byte.d.next = !self.token_valid.val();
                    if self.token_valid.val() {
                        self.taken.d.next = true;
                        self.from_stream.d.next = self.offered.val().streamed;
                        if !self.offered.val().broken {
                            self.phase.d.next = Phase::Test;
                        } else if self.phase.q.val() == Phase::Listen {
                            self.phase.d.next = Phase::Abandon;
                        }
                    } else if self.started.q.val() && (self.phase.q.val() == Phase::Splash) {
                        self.phase.d.next = Phase::Test;
                    }
                }
            }
        }

        if self.beat.val() && self.beats_left.q.val().any() {
            self.beats_left.d.next = self.beats_left.q.val() - 1;
            self.started.d.next = self.beats_left.q.val() == 1;
        }
        if self.fire.q.val() {
            self.going.next = self.rule.val().next;
            match self.rule.val().pause {
                Wait::Byte => self.phase.d.next = Phase::Listen,
                Wait::Splash => self.phase.d.next = Phase::Splash,
                _ => {}
            }
            if self.op.q.val() == Op::Load {
                self.held.d.next = self.operand.q.val();
            }
            if self.shows_address.val() && (self.op.q.val() == Op::AddressDigit) {
                self.held.d.next = self.i2c_address.val() & 14;
                if self.operand.q.val().get_bit(0) {
                    self.held.d.next = self.i2c_address.val() >> 4;
                }
            }
            if self.op.q.val() == Op::Timer {
                self.beats_left.d.next = self.operand.q.val().get_bits::<4>(0);
            }
        }
        if self.fetched_valid.val() {
            self.held.d.next = self.fetched.val();
        }
        self.going.next = self.going.val() & self.mask.val();
        self.place.d.next = self.going.val();
        if self.reset.val() {
            self.phase.d.next = Phase::Fetch;
            self.place.d.next = 0.into();
            self.held.d.next = self.straps.val();
            self.fire.d.next = false;
            self.taken.d.next = false;
            self.beats_left.d.next = 0.into();
            self.started.d.next = false;
            self.listened.d.next = false;
            self.no_byte.d.next = true;
        }

        self.rules.clock.next = self.clock.val();
        self.rules.address.next = self.going.val();
        self.token_ready.next = self.taken.q.val();
        self.command.next.operand = self.operand.q.val();
        self.command.next.op = self.op.q.val();
        self.command.next.fire = self.fire.q.val();
        self.current.next = self.held.q.val();
        self.streamed.next = self.from_stream.q.val();
        self.ready.next = self.listened.q.val();
        self.waiting.next = self.phase.q.val() == Phase::Listen;
    }
}
