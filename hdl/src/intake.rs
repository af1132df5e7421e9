//! Merges the host bus and the on-chip stream into the input FIFO.

use crate::{fifo::Fifo, kit::*};

/// One entry of the input FIFO.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Token {
    pub data: Word<8>,
    /// The byte came over the stream, so a reply goes back that way.
    pub streamed: Bit,
    /// This is no byte, but marks where the UART saw a framing error.
    pub broken: Bit,
}

/// The 512-byte input FIFO and its two sources.
///
/// The stream is held back once fewer than 64 entries are free. That leaves room for the host
/// bus, which cannot be held back and loses its newest bytes instead.
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct Intake {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// Must hold still for three cycles after `bus_valid`.
    pub bus_data: Signal<In, Word<8>>,
    pub bus_valid: Signal<In, Bit>,
    pub bus_error: Signal<In, Bit>,
    pub stream_data: Signal<In, Word<8>>,
    pub stream_valid: Signal<In, Bit>,
    pub stream_ready: Signal<Out, Bit>,
    pub token: Signal<Out, Token>,
    pub token_valid: Signal<Out, Bit>,
    pub token_ready: Signal<In, Bit>,
    /// A byte from the host bus would be kept.
    pub room: Signal<Out, Bit>,
    /// The free entries, counted up to 64.
    pub free: Signal<Out, Word<8>>,
    /// A strobe for each byte from the host bus that found the FIFO full.
    pub overflow: Signal<Out, Bit>,
    fifo: Fifo<Token, 9, 10>,
    pending: DFF<Bit>,
    broken: DFF<Bit>,
    inviting: DFF<Bit>,
    has_room: DFF<Bit>,
    roomy: Signal<Local, Bit>,
    space: Signal<Local, Word<10>>,
    has_stream: Constant<Bit>,
}

impl Intake {
    pub fn new(has_stream: bool) -> Self {
        assemble!(Self {
            has_stream: Constant::new(has_stream);
            clock, reset, bus_data, bus_valid, bus_error, stream_data, stream_valid, stream_ready,
            token, token_valid, token_ready, room, free, overflow, fifo, pending, broken, inviting,
            has_room, roomy, space
        })
    }
}

impl Logic for Intake {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, pending, broken, inviting, has_room);
        clock!(self, clock, fifo);
        self.space.next = self.fifo.space.val();
        self.roomy.next = self.space.val().get_bits::<4>(6).any();
        self.has_room.d.next = self.space.val().any();

        self.fifo.reset.next = self.reset.val();
        self.fifo.in_data.next.streamed = self.inviting.q.val();
        self.fifo.in_data.next.broken = self.broken.q.val() && !self.inviting.q.val();
        self.overflow.next = false;
        if self.inviting.q.val() {
            self.fifo.in_data.next.data = self.stream_data.val();
            self.fifo.in_valid.next = self.stream_valid.val();
        } else {
            self.fifo.in_data.next.data = self.bus_data.val();
            self.fifo.in_valid.next = self.pending.q.val();
            if self.fifo.in_ready.val() || !self.has_room.q.val() {
                self.pending.d.next = false;
            }
            self.overflow.next = self.pending.q.val() && !self.has_room.q.val();
        }
        self.inviting.d.next = self.has_stream.val()
            && self.roomy.val()
            && !self.pending.q.val()
            && !(self.inviting.q.val() && self.stream_valid.val());
        if self.bus_valid.val() || self.bus_error.val() {
            self.pending.d.next = true;
            self.broken.d.next = self.bus_error.val();
        }
        if self.reset.val() {
            self.pending.d.next = false;
            self.inviting.d.next = false;
        }

        self.fifo.out_ready.next = self.token_ready.val();
        self.token.next = self.fifo.out_data.val();
        self.token_valid.next = self.fifo.out_valid.val();
        self.stream_ready.next = self.inviting.q.val();
        self.room.next = self.has_room.q.val();
        self.free.next = self.space.val().get_bits::<8>(0) & 63;
        if self.roomy.val() {
            self.free.next = 64.into();
        }
    }
}
