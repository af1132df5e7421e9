//! The tone generator: the Parallax module's 60 pitches and 7 lengths.

use crate::{kit::*, timebase::TickRate};

/// The pitch of A in the highest scale.
const TOP_A_HZ: f64 = 3520.0;
/// The accumulator's bit that turns over at the highest scale's pitch.
const TOP_SCALE_BIT: i32 = 17;
/// Increments keep at least this many units, which holds each pitch within 0.2 %.
const LEAST_INCREMENT: f64 = 256.0;

/// One note or rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Note {
    /// Semitones above A, 0 to 11. Anything higher is a rest.
    pub pitch: Word<4>,
    /// Octaves above 220 Hz, 0 to 4.
    pub scale: Word<3>,
    /// The slot lasts 2^`length` / 32 seconds, for 0 to 6.
    pub length: Word<3>,
}

/// Plays `note` straight from its source, which holds it until `ready`.
///
/// Slots start on a step, and their last step is silent.
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct Tone {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    pub note: Signal<In, Note>,
    pub valid: Signal<In, Bit>,
    /// A strobe as the note falls silent.
    pub ready: Signal<Out, Bit>,
    pub out: Signal<Out, Bit>,
    increments: Lookup<Word<22>>,
    increment: DFF<Word<22>>,
    phase: DFF<Word<22>>,
    /// Steps of this slot, from 1. A slot has 10 << `length`.
    steps: DFF<Word<10>>,
    playing: DFF<Bit>,
    over: DFF<Bit>,
    played: DFF<Bit>,
    high: DFF<Bit>,
    pitch: Signal<Local, Word<4>>,
    scale: Signal<Local, Word<3>>,
    length: Signal<Local, Word<3>>,
    octaves: Signal<Local, Word<8>>,
    ends: Signal<Local, Word<8>>,
    used: Constant<Word<22>>,
}

impl Tone {
    pub fn new(ticks: TickRate) -> Self {
        let top_a = TOP_A_HZ * 2_f64.powi(TOP_SCALE_BIT + 1) / ticks.per_second();
        let unit = 1_u32 << (top_a / LEAST_INCREMENT).log2() as u32;
        let increment = |semitones: u8| {
            let exact = top_a * (f64::from(semitones) / 12.0).exp2();
            Word::from((exact / f64::from(unit)).round() as u32 * unit)
        };
        assemble!(Self {
            increments: Lookup::new((0..12).map(increment)),
            used: word(!(unit - 1));
            clock, reset, tick, step, note, valid, ready, out, increment, phase, steps, playing,
            over, played, high, pitch, scale, length, octaves, ends
        })
    }
}

impl Logic for Tone {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, increment, phase, steps, playing, over, played, high
        );
        self.pitch.next = self.note.val().pitch;
        self.scale.next = !self.note.val().scale;
        self.length.next = self.note.val().length;
        self.increments.address.next = self.pitch.val();
        self.increment.d.next = self.increments.data.val();
        // Scale 0 is the top bit, and so the last of these eight.
        self.octaves.next = self.phase.q.val().get_bits::<8>(14) & 248;
        self.ends.next = self.steps.q.val().get_bits::<8>(1)
            & bits_as::<8, 7>(self.steps.q.val().get_bits::<7>(3));
        self.over.d.next = self.ends.val().get_bit(self.length.val().index());
        self.high.d.next = self.playing.q.val()
            && !self.pitch.val().get_bits::<2>(2).all()
            && !self.octaves.val().get_bit(self.scale.val().index());
        self.played.d.next = false;
        if self.playing.q.val() {
            if self.tick.val() {
                self.phase.d.next = (self.phase.q.val() + self.increment.q.val()) & self.used.val();
            }
            if self.step.val() {
                self.steps.d.next = self.steps.q.val() + 1;
            }
            if self.over.q.val() {
                self.playing.d.next = false;
                self.played.d.next = true;
            }
        } else {
            self.phase.d.next = 0.into();
            self.steps.d.next = 1.into();
            self.over.d.next = false;
            self.playing.d.next = self.step.val() && self.valid.val();
        }
        if self.reset.val() {
            self.playing.d.next = false;
            self.played.d.next = false;
            self.high.d.next = false;
        }
        self.ready.next = self.played.q.val();
        self.out.next = self.high.q.val();
    }
}
