//! Merges the host bus and the on-chip stream into the input FIFO.

use crate::{kit::*, vocabulary::Token};

/// The stream is held back once fewer entries than this are free.
const RESERVE: u8 = 64;

/// The 512-byte input FIFO and its two sources.
///
/// The [`RESERVE`] is for the host bus, which cannot be held back and loses its newest bytes instead.
#[apply(block!)]
pub(crate) struct Intake {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// Must hold still for three cycles after `bus_valid`.
    pub bus_data: Signal<In, Word<8>>,
    pub bus_valid: Signal<In, Bit>,
    /// A strobe for a mark, in place of a byte.
    pub bus_error: Signal<In, Bit>,
    /// Holds as the data does.
    pub bus_clocked: Signal<In, Bit>,
    pub stream_data: Signal<In, Word<8>>,
    pub stream_valid: Signal<In, Bit>,
    pub stream_ready: Signal<Out, Bit>,
    pub token: Signal<Out, Token>,
    pub token_valid: Signal<Out, Bit>,
    pub token_ready: Signal<In, Bit>,
    /// A byte from the host bus would be kept.
    pub room: Signal<Out, Bit>,
    /// The free entries.
    pub space: Signal<Out, Word<10>>,
    /// A strobe for each byte from the host bus that found the FIFO full.
    pub overflow: Signal<Out, Bit>,
    fifo: Fifo<Token, 9, 10>,
    /// The bus has a byte or an error for the FIFO.
    pending: DFF<Bit>,
    broken: DFF<Bit>,
    /// It is the stream's turn.
    inviting: DFF<Bit>,
    has_room: DFF<Bit>,
    reserve: Constant<Word<10>>,
    has_stream: Constant<Bit>,
    has_all_buses: Constant<Bit>,
}

impl Intake {
    pub fn new(has_stream: bool, has_all_buses: bool) -> Self {
        Self {
            has_all_buses: Constant::new(has_all_buses),
            fifo: Fifo::new(),
            reserve: word(RESERVE),
            has_stream: Constant::new(has_stream),
            ..Self::blank()
        }
    }
}

impl Logic for Intake {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, pending, broken, inviting, has_room);
        clock!(self, clock, fifo);
        self.space.next = self.fifo.space.val();
        self.has_room.d.next = self.space.val().any();

        self.fifo.reset.next = self.reset.val();
        self.fifo.in_data.next.streamed = self.inviting.q.val();
        self.fifo.in_data.next.broken = self.broken.q.val() && !self.inviting.q.val();
        self.fifo.in_data.next.clocked = self.bus_clocked.val() && !self.inviting.q.val();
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
            && (self.space.val() >= self.reserve.val())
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
        self.token.next.clocked = self.token.val().clocked && self.has_all_buses.val();
        self.token_valid.next = self.fifo.out_valid.val();
        self.stream_ready.next = self.inviting.q.val();
        self.room.next = self.has_room.q.val();
    }
}
