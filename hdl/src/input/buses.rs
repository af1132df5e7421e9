//! The three host buses, of which one is live, or all.

use super::{
    I2c, Spi,
    merger::{Arrival, Merger},
};
use crate::{
    kit::*,
    vocabulary::{Hertz, Listening, PeripheralsReport},
};

/// The lines that hosts drive. All are asynchronous.
#[apply(record!)]
pub(crate) struct HostPins {
    pub uart_rx: Bit,
    pub i2c_scl: Bit,
    pub i2c_sda: Bit,
    pub spi_cs_n: Bit,
    pub spi_sck: Bit,
    pub spi_mosi: Bit,
}

/// Holds I2C and SPI in reset unless they are live, and passes on their bytes and the UART's.
#[apply(block!)]
pub(crate) struct Buses {
    pub clock: Port<In, Clock>,
    pub listening: Signal<In, Listening>,

    pub address: Signal<In, Word<8>>,
    pub pins: Signal<In, HostPins>,
    pub i2c_sda_low: Signal<Out, Bit>,
    pub uart: Signal<In, Arrival>,
    /// Its error is also the mark of [`Listening::marks_writes`].
    pub arrival: Signal<Out, Arrival>,
    /// See [`Token::clocked`](crate::vocabulary::Token::clocked).
    pub is_clocked: Signal<Out, Bit>,
    pub room: Signal<In, Bit>,
    /// A strobe for a byte that was answered with a NACK, for want of `room`.
    pub refused: Signal<Out, Bit>,
    /// These three are what I2C can read.
    pub free: Signal<In, Word<8>>,
    pub exposed: Signal<In, Word<8>>,
    pub from_peripherals: Signal<In, PeripheralsReport>,
    /// A strobe: an I2C read has taken the reply that was on offer.
    pub took_reply: Signal<Out, Bit>,
    merger: Merger,
    i2c: I2c,
    spi: Spi,
    contents: DFF<Word<8>>,
    contents_are_a_reply: DFF<Bit>,
    keys: Signal<Local, Word<12>>,
    from_i2c: Signal<Local, Arrival>,
    from_spi: Signal<Local, Arrival>,
    has_uart: Constant<Bit>,
    has_all: Constant<Bit>,
    nothing: Constant<Arrival>,
}

impl Buses {
    pub fn new(clock: Hertz, has_uart: bool, has_all: bool) -> Self {
        Self {
            has_all: Constant::new(has_all),
            i2c: I2c::new(clock),
            spi: Spi::new(),
            has_uart: Constant::new(has_uart),
            ..Self::blank()
        }
    }
}

impl Logic for Buses {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, contents, contents_are_a_reply);
        clock!(self, clock, i2c, spi, merger);
        self.keys.next = self.from_peripherals.val().keys;
        self.contents.d.next = 0.into();
        if self.listening.val().registers && !self.i2c.selected.val().missing {
            match self.i2c.selected.val().number.index() {
                0 => self.contents.d.next = self.free.val(),
                1 => self.contents.d.next = self.keys.val().get_bits::<8>(0),
                2 => self.contents.d.next = bits_as::<8, 4>(self.keys.val().get_bits::<4>(8)),
                _ => self.contents.d.next = self.exposed.val(),
            }
        }
        if self.listening.val().reads_exposed {
            self.contents.d.next = self.exposed.val();
        }
        self.contents_are_a_reply.d.next = false;
        if self.listening.val().reads_replies && self.from_peripherals.val().has_reply {
            self.contents.d.next = self.from_peripherals.val().reply;
            self.contents_are_a_reply.d.next = true;
        }
        self.i2c.reset.next = !self.listening.val().i2c;
        self.i2c.scl.next = self.pins.val().i2c_scl;
        self.i2c.sda.next = self.pins.val().i2c_sda;
        self.i2c.address.next = self.address.val().get_bits::<7>(1);
        self.i2c.has_registers.next = self.listening.val().registers;
        self.i2c.readable.next = self.listening.val().registers
            || self.listening.val().reads_exposed
            || self.listening.val().reads_replies;
        self.i2c.contents.next = self.contents.q.val();
        self.i2c.room.next = self.room.val();
        self.i2c_sda_low.next = self.i2c.sda_low.val();
        self.refused.next = self.listening.val().i2c && self.i2c.refused.val();

        self.spi.reset.next = !self.listening.val().spi;
        self.spi.cs_n.next = self.pins.val().spi_cs_n;
        self.spi.sck.next = self.pins.val().spi_sck;
        self.spi.mosi.next = self.pins.val().spi_mosi;

        self.took_reply.next = self.contents_are_a_reply.q.val() && self.i2c.taken.val();
        self.from_i2c.next.data = self.i2c.data.val();
        self.from_i2c.next.valid = self.listening.val().i2c && self.i2c.valid.val();
        self.from_i2c.next.error = self.listening.val().marks_writes && self.i2c.opened.val();
        self.from_spi.next.data = self.spi.data.val();
        self.from_spi.next.valid = self.listening.val().spi && self.spi.valid.val();
        self.from_spi.next.error = false;
        self.merger.reset.next =
            !self.listening.val().uart && !self.listening.val().i2c && !self.listening.val().spi;
        self.is_clocked.next = self.has_all.val() && self.merger.is_clocked.val();
        if self.has_all.val() {
            self.merger.uart.next = self.uart.val();
            self.merger.i2c.next = self.from_i2c.val();
            self.merger.spi.next = self.from_spi.val();
            self.arrival.next = self.merger.merged.val();
        } else {
            self.merger.uart.next = self.nothing.val();
            self.merger.i2c.next = self.nothing.val();
            self.merger.spi.next = self.nothing.val();
            self.arrival.next.valid =
                self.uart.val().valid || self.from_i2c.val().valid || self.from_spi.val().valid;
            self.arrival.next.error = self.uart.val().error || self.from_i2c.val().error;
            self.arrival.next.data = self.i2c.data.val();
            if self.has_uart.val() && !self.listening.val().i2c {
                self.arrival.next.data = self.uart.val().data;
            }
            if self.listening.val().spi {
                self.arrival.next.data = self.spi.data.val();
            }
        }
    }
}
