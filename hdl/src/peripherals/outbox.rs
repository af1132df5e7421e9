//! The queue of replies and notes.

use super::tone::Note;
use crate::{kit::*, vocabulary::*};

/// With fewer entries free than this, a new command's replies might not fit.
const RESERVE: u8 = 64;
/// A quarter note.
pub(crate) const NOTE_LENGTH: u8 = 4;
/// The scale in which A is 440 Hz.
const NOTE_SCALE: u8 = 1;

/// An entry of the queue.
#[apply(record!)]
pub(crate) struct Letter {
    /// A reply's byte, or a note's pitch.
    data: Word<8>,
    scale: Word<3>,
    length: Word<3>,
    is_note: Bit,
    streamed: Bit,
    clocked: Bit,
}

/// Holds 256 notes or reply bytes. One queue serves both, since no module has both.
///
/// Within the [`RESERVE`], replies to the host's bus are dropped whole, while replies to the stream
/// stall the decoder. Notes are dropped once it is full.
#[apply(block!)]
pub(crate) struct Outbox {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, PeripheralsCommand>,
    pub from_decoder: Signal<In, DecoderReport>,
    pub busy: Signal<Out, Bit>,
    /// The host's bus takes replies.
    pub bus_listens: Signal<In, Bit>,
    /// A strobe for a reply that is not the decoder's. It must not come with one of those.
    pub key_valid: Signal<In, Bit>,
    /// Holds for a cycle after `key_valid`.
    pub key_data: Signal<In, Word<8>>,
    /// The oldest reply, for the bus or the stream.
    pub data: Signal<Out, Word<8>>,
    pub bus_valid: Signal<Out, Bit>,
    /// Its command was [`Token::clocked`].
    pub is_clocked: Signal<Out, Bit>,
    /// A strobe, only while `bus_valid`.
    pub bus_ready: Signal<In, Bit>,
    pub stream_valid: Signal<Out, Bit>,
    pub stream_ready: Signal<In, Bit>,
    pub note: Signal<Out, Note>,
    pub note_valid: Signal<Out, Bit>,
    /// A strobe, only while `note_valid`.
    pub note_ready: Signal<In, Bit>,
    queue: Fifo<Letter, 8, 9>,
    note_length: Setting<3>,
    note_scale: Setting<3>,
    posting: DFF<Bit>,
    posting_note: DFF<Bit>,
    posting_key: DFF<Bit>,
    muted: DFF<Bit>,
    /// The newest entry is a reply to the stream.
    owing: DFF<Bit>,
    stalled: DFF<Bit>,
    offering: DFF<Bit>,
    oldest: Signal<Local, Letter>,
    is_crowded: Signal<Local, Bit>,
    streamed: Signal<Local, Bit>,
    reserve: Constant<Word<9>>,
    has_replies: Constant<Bit>,
    has_stream: Constant<Bit>,
    has_tone: Constant<Bit>,
}

impl Outbox {
    pub fn new(program: &Program, parts: &[Part]) -> Self {
        let has_replies = program.has(Op::Reply) || program.has(Op::ReplyKey);
        Self {
            queue: Fifo::new(),
            note_length: Setting::new(Op::NoteLength, program, NOTE_LENGTH),
            note_scale: Setting::new(Op::NoteScale, program, NOTE_SCALE),
            reserve: word(RESERVE),
            has_replies: Constant::new(has_replies),
            has_stream: Constant::new(has_replies && parts.contains(&Part::Stream)),
            has_tone: Constant::new(program.has(Op::Note) && parts.contains(&Part::Tone)),
            ..Self::blank()
        }
    }
}

impl Logic for Outbox {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            posting,
            posting_note,
            posting_key,
            muted,
            owing
        );
        dff_setup!(self, clock, stalled, offering);
        clock!(self, clock, queue, note_length, note_scale);
        self.note_length.reset.next = self.reset.val();
        self.note_length.set.next = self.command.val().note_length;
        self.note_length.operand.next = self.command.val().operand;
        self.note_scale.reset.next = self.reset.val();
        self.note_scale.set.next = self.command.val().note_scale;
        self.note_scale.operand.next = self.command.val().operand;

        self.is_crowded.next = self.queue.space.val() < self.reserve.val();
        self.streamed.next = self.has_stream.val() && self.from_decoder.val().streamed;
        if self.from_decoder.val().waiting {
            self.muted.d.next = self.is_crowded.val();
        }
        self.posting_note.d.next = self.has_tone.val() && self.command.val().note;
        self.posting_key.d.next = self.key_valid.val();
        self.posting.d.next = (self.has_tone.val() && self.command.val().note)
            || ((self.command.val().reply || self.key_valid.val())
                && (self.streamed.val() || (self.bus_listens.val() && !self.muted.q.val())));
        if self.posting.q.val() {
            self.owing.d.next = self.streamed.val() && !self.posting_note.q.val();
        }
        self.stalled.d.next = self.has_stream.val() && self.owing.q.val() && self.is_crowded.val();

        self.queue.reset.next = self.reset.val();
        self.queue.in_valid.next = self.posting.q.val();
        self.queue.in_data.next.data = self.command.val().operand;
        if self.posting_key.q.val() {
            self.queue.in_data.next.data = self.key_data.val();
        }
        self.queue.in_data.next.scale = self.note_scale.value.val();
        self.queue.in_data.next.length = self.note_length.value.val();
        self.queue.in_data.next.clocked = self.from_decoder.val().clocked;
        self.queue.in_data.next.is_note = self.posting_note.q.val();
        self.queue.in_data.next.streamed = self.streamed.val() && !self.posting_note.q.val();

        self.oldest.next = self.queue.out_data.val();
        self.offering.d.next = self.has_stream.val()
            && self.queue.out_valid.val()
            && self.oldest.val().streamed
            && !(self.offering.q.val() && self.stream_ready.val());
        self.queue.out_ready.next = self.bus_ready.val()
            || self.note_ready.val()
            || (self.offering.q.val() && self.stream_ready.val());
        if self.reset.val() {
            self.posting.d.next = false;
            self.muted.d.next = false;
            self.owing.d.next = false;
            self.stalled.d.next = false;
            self.offering.d.next = false;
        }

        self.busy.next = self.stalled.q.val();
        self.data.next = 0.into();
        if self.has_replies.val() {
            self.data.next = self.oldest.val().data;
        }
        self.bus_valid.next = self.has_replies.val()
            && self.queue.out_valid.val()
            && !self.oldest.val().streamed
            && !self.oldest.val().is_note;
        self.is_clocked.next = self.oldest.val().clocked;
        self.stream_valid.next = self.offering.q.val();
        self.note.next.pitch = bits_as::<4, 8>(self.oldest.val().data);
        self.note.next.scale = self.oldest.val().scale;
        self.note.next.length = self.oldest.val().length;
        self.note_valid.next =
            self.has_tone.val() && self.queue.out_valid.val() && self.oldest.val().is_note;
    }
}
