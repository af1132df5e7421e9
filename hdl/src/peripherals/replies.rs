//! Where replies and key presses go: the UART, I2C reads or the stream.

use super::{UartTx, outbox::Outbox, presses::Presses, tone::Note};
use crate::{kit::*, vocabulary::*};

/// A key press as a reply.
#[apply(record!)]
struct KeyReply {
    letter: Word<7>,
    /// Set in the answer to a poll, if another press is held.
    more: Bit,
}

/// A reply goes back the way its command came, and a key press the way the last byte came.
///
/// An I2C read gets the oldest reply, or else the oldest key press. With several live buses its
/// replies move on to a mailbox, which drops those beyond 16, so that they never hold up the UART's.
#[apply(block!)]
pub(crate) struct Replies {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, PeripheralsCommand>,
    pub from_decoder: Signal<In, DecoderReport>,
    pub host: Signal<In, HostLink>,
    pub step: Signal<In, Bit>,
    pub keys: Signal<In, Word<12>>,
    pub report: Signal<Out, PeripheralsReport>,
    pub uart_tx: Signal<Out, Bit>,
    pub stream_data: Signal<Out, Word<8>>,
    pub stream_valid: Signal<Out, Bit>,
    pub stream_ready: Signal<In, Bit>,
    /// These three pass the outbox's notes on.
    pub note: Signal<Out, Note>,
    pub note_valid: Signal<Out, Bit>,
    pub note_ready: Signal<In, Bit>,
    outbox: Outbox,
    mailbox: Fifo<Word<8>, 4, 5>,
    presses: Presses,
    transmitter: UartTx,
    on_i2c: Setting<1>,
    delivery: Setting<2>,
    /// The press that is being posted.
    key: DFF<KeyReply>,
    /// A press is sent unasked in this cycle. The decoder has been waiting, so it posts nothing.
    sending_key: DFF<Bit>,
    /// A press was asked for in the cycle before.
    polled: DFF<Bit>,
    /// What I2C was offered a cycle ago is a reply, not a press.
    offered_reply: DFF<Bit>,
    /// The oldest reply moves to the mailbox in this cycle.
    mailing: DFF<Bit>,
    keys_go: Signal<Local, KeyDelivery>,
    /// The last byte came over I2C.
    by_i2c: Signal<Local, Bit>,
    /// The oldest reply is for the mailbox.
    is_mail: Signal<Local, Bit>,
    has_i2c_reply: Signal<Local, Bit>,
    took_reply: Signal<Local, Bit>,
    has_uart: Constant<Bit>,
    has_all_buses: Constant<Bit>,
    has_mailbox: Constant<Bit>,
}

impl Replies {
    pub fn new(program: &Program, parts: &[Part], has_all_buses: bool) -> Self {
        let replies = program.has(Op::Reply) || program.has(Op::ReplyKey);
        Self {
            outbox: Outbox::new(program, parts),
            presses: Presses::new(),
            mailbox: Fifo::new(),
            has_all_buses: Constant::new(has_all_buses),
            has_mailbox: Constant::new(has_all_buses && program.has(Op::ReplyOnI2c)),
            transmitter: UartTx::new(),
            on_i2c: Setting::new(Op::ReplyOnI2c, program, 0),
            delivery: Setting::new(Op::DeliverKeys, program, 0),
            has_uart: Constant::new(replies && parts.contains(&Part::Uart)),
            ..Self::blank()
        }
    }
}

impl Logic for Replies {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            key,
            sending_key,
            polled,
            offered_reply,
            mailing
        );
        clock!(
            self,
            clock,
            outbox,
            mailbox,
            presses,
            transmitter,
            on_i2c,
            delivery
        );
        self.on_i2c.reset.next = self.reset.val();
        self.on_i2c.set.next = self.command.val().reply_on_i2c;
        self.on_i2c.operand.next = self.command.val().operand;
        self.delivery.reset.next = self.reset.val();
        self.delivery.set.next = self.command.val().deliver_keys;
        self.delivery.operand.next = self.command.val().operand;
        self.keys_go.next = self.delivery.value.val().into();

        self.by_i2c.next = self.host.val().on_i2c
            && (self.from_decoder.val().clocked || !self.has_all_buses.val());
        self.took_reply.next = self.host.val().read && self.offered_reply.q.val();
        self.is_mail.next = self.has_mailbox.val() && self.outbox.is_clocked.val();
        self.mailing.d.next =
            self.is_mail.val() && self.outbox.bus_valid.val() && !self.mailing.q.val();
        self.mailbox.reset.next = self.reset.val();
        self.mailbox.in_data.next = self.outbox.data.val();
        self.mailbox.in_valid.next = self.mailing.q.val();
        self.mailbox.out_ready.next = self.took_reply.val();
        self.has_i2c_reply.next = self.outbox.bus_valid.val();
        if self.has_mailbox.val() {
            self.has_i2c_reply.next = self.mailbox.out_valid.val();
        }

        self.sending_key.d.next = self.keys_go.val().sent
            && self.presses.valid.val()
            && self.from_decoder.val().waiting
            && !self.sending_key.q.val()
            && !self.polled.q.val()
            && (!self.by_i2c.val() || self.from_decoder.val().streamed);
        self.key.d.next.letter = 0.into();
        self.key.d.next.more = false;
        if self.presses.valid.val() {
            self.key.d.next.letter = self.presses.letter.val();
            self.key.d.next.more = self.presses.more.val() && !self.sending_key.q.val();
        }
        self.offered_reply.d.next = self.has_i2c_reply.val();
        self.presses.reset.next = !self.keys_go.val().held;
        self.presses.command.next = self.command.val();
        self.presses.step.next = self.step.val();
        self.presses.keys.next = self.keys.val();
        self.polled.d.next = self.command.val().reply_key;
        self.presses.ready.next = self.sending_key.q.val()
            || self.polled.q.val()
            || (self.host.val().read && !self.offered_reply.q.val());

        self.outbox.reset.next = self.reset.val();
        self.outbox.command.next = self.command.val();
        self.outbox.from_decoder.next = self.from_decoder.val();
        self.outbox.bus_listens.next = (self.host.val().on_uart
            && !self.from_decoder.val().clocked)
            || (self.by_i2c.val() && (self.on_i2c.value.val() == 1));
        self.outbox.key_valid.next = self.sending_key.q.val() || self.command.val().reply_key;
        self.outbox.key_data.next = self.key.q.val().into();
        self.outbox.bus_ready.next = self.transmitter.ready.val()
            || self.mailing.q.val()
            || (self.took_reply.val() && !self.has_mailbox.val());
        self.outbox.stream_ready.next = self.stream_ready.val();
        self.outbox.note_ready.next = self.note_ready.val();
        self.stream_data.next = self.outbox.data.val();
        self.stream_valid.next = self.outbox.stream_valid.val();
        self.note.next = self.outbox.note.val();
        self.note_valid.next = self.outbox.note_valid.val();

        self.transmitter.reset.next = !self.has_uart.val() || !self.host.val().on_uart;
        self.transmitter.pace.next = self.host.val().pace;
        self.transmitter.two_stop_bits.next = self.host.val().two_stop_bits;
        self.transmitter.data.next = self.outbox.data.val();
        self.transmitter.valid.next = self.outbox.bus_valid.val() && !self.is_mail.val();
        self.uart_tx.next = self.transmitter.tx.val();

        self.report.next.busy = self.outbox.busy.val();
        self.report.next.keys = self.keys.val();
        self.report.next.has_reply = self.has_i2c_reply.val() || self.presses.valid.val();
        self.report.next.reply = bits_as::<8, 7>(self.presses.letter.val());
        if self.has_i2c_reply.val() {
            self.report.next.reply = self.outbox.data.val();
            if self.has_mailbox.val() {
                self.report.next.reply = self.mailbox.out_data.val();
            }
        }
    }
}
