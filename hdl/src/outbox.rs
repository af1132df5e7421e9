//! The queue of replies and notes.

use crate::{
    decoder::{Command, Op},
    fifo::Fifo,
    kit::*,
    tone::Note,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Letter {
    /// A reply's byte, or a note's pitch.
    data: Word<8>,
    scale: Word<3>,
    length: Word<3>,
    is_note: Bit,
    streamed: Bit,
}

/// Where an [`Outbox`] has anything to deliver. The rest of it is left out of the design.
#[derive(Clone, Copy)]
pub(crate) struct Deliveries {
    pub uart: bool,
    pub stream: bool,
    pub tone: bool,
}

/// Holds 256 notes or reply bytes. One queue serves both, since no module has both.
///
/// With fewer than 64 entries free, replies to the UART are dropped whole, while replies to the
/// stream stall the decoder. Notes are dropped once it is full.
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct Outbox {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, Command>,
    pub busy: Signal<Out, Bit>,
    /// The decoder is between two bytes, and so between two replies.
    pub waiting: Signal<In, Bit>,
    /// The command came over the stream.
    pub streamed: Signal<In, Bit>,
    /// The host bus is the UART. Other buses take no replies.
    pub on_uart: Signal<In, Bit>,
    pub free: Signal<In, Word<8>>,
    pub keys: Signal<In, Word<12>>,
    pub note_length: Signal<In, Word<3>>,
    pub note_scale: Signal<In, Word<3>>,
    /// The reply for the UART or the stream.
    pub data: Signal<Out, Word<8>>,
    pub uart_valid: Signal<Out, Bit>,
    /// A strobe, only while `uart_valid`.
    pub uart_ready: Signal<In, Bit>,
    pub stream_valid: Signal<Out, Bit>,
    pub stream_ready: Signal<In, Bit>,
    pub note: Signal<Out, Note>,
    pub note_valid: Signal<Out, Bit>,
    /// A strobe, only while `note_valid`.
    pub note_ready: Signal<In, Bit>,
    queue: Fifo<Letter, 8, 9>,
    posting: DFF<Bit>,
    posting_note: DFF<Bit>,
    posting_register: DFF<Bit>,
    muted: DFF<Bit>,
    /// The newest entry is a reply to the stream.
    owing: DFF<Bit>,
    stalled: DFF<Bit>,
    offering: DFF<Bit>,
    op: Signal<Local, Op>,
    operand: Signal<Local, Word<8>>,
    oldest: Signal<Local, Letter>,
    oldest_data: Signal<Local, Word<8>>,
    backlog: Signal<Local, Bit>,
    to_uart: Constant<Bit>,
    to_stream: Constant<Bit>,
    to_tone: Constant<Bit>,
}

impl Outbox {
    pub fn new(deliveries: Deliveries) -> Self {
        assemble!(Self {
            to_uart: Constant::new(deliveries.uart),
            to_stream: Constant::new(deliveries.stream),
            to_tone: Constant::new(deliveries.tone);
            clock, reset, command, busy, waiting, streamed, on_uart, free, keys, note_length,
            note_scale, data, uart_valid, uart_ready, stream_valid, stream_ready, note, note_valid,
            note_ready, queue, posting, posting_note, posting_register, muted, owing, stalled,
            offering, op, operand, oldest, oldest_data, backlog
        })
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
            posting_register,
            muted,
            owing
        );
        dff_setup!(self, clock, stalled, offering);
        clock!(self, clock, queue);
        self.op.next = self.command.val().op;
        self.operand.next = self.command.val().operand;
        self.backlog.next = !self.queue.space.val().get_bits::<3>(6).any();
        if self.waiting.val() {
            self.muted.d.next = self.backlog.val();
        }
        self.posting_note.d.next = self.to_tone.val() && (self.op.val() == Op::Note);
        self.posting_register.d.next = self.op.val() == Op::ReplyRegister;
        self.posting.d.next = self.command.val().fire
            && ((self.to_tone.val() && (self.op.val() == Op::Note))
                || (((self.op.val() == Op::Reply) || (self.op.val() == Op::ReplyRegister))
                    && (self.streamed.val() || (self.on_uart.val() && !self.muted.q.val()))));
        if self.posting.q.val() {
            self.owing.d.next = self.streamed.val() && !self.posting_note.q.val();
        }
        self.stalled.d.next = self.to_stream.val() && self.owing.q.val() && self.backlog.val();

        self.queue.reset.next = self.reset.val();
        self.queue.in_valid.next = self.posting.q.val();
        self.queue.in_data.next.data = self.operand.val();
        if self.posting_register.q.val() {
            if self.operand.val().get_bit(1) {
                self.queue.in_data.next.data = bits_as::<8, 4>(self.keys.val().get_bits::<4>(8));
            } else if self.operand.val().get_bit(0) {
                self.queue.in_data.next.data = self.keys.val().get_bits::<8>(0);
            } else {
                self.queue.in_data.next.data = self.free.val();
            }
        }
        self.queue.in_data.next.scale = self.note_scale.val();
        self.queue.in_data.next.length = self.note_length.val();
        self.queue.in_data.next.is_note = self.posting_note.q.val();
        self.queue.in_data.next.streamed = self.streamed.val() && !self.posting_note.q.val();

        self.oldest.next = self.queue.out_data.val();
        self.oldest_data.next = self.oldest.val().data;
        self.offering.d.next = self.to_stream.val()
            && self.queue.out_valid.val()
            && self.oldest.val().streamed
            && !(self.offering.q.val() && self.stream_ready.val());
        self.queue.out_ready.next = self.uart_ready.val()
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
        self.data.next = self.oldest_data.val();
        self.uart_valid.next = self.to_uart.val()
            && self.queue.out_valid.val()
            && !self.oldest.val().streamed
            && !self.oldest.val().is_note;
        self.stream_valid.next = self.offering.q.val();
        self.note.next.pitch = self.oldest_data.val().get_bits::<4>(0);
        self.note.next.scale = self.oldest.val().scale;
        self.note.next.length = self.oldest.val().length;
        self.note_valid.next =
            self.to_tone.val() && self.queue.out_valid.val() && self.oldest.val().is_note;
    }
}
