//! The three host buses, of which one is live.

use crate::{
    Baud, Config, Part,
    bus::{BaudGenerator, I2c, Spi, UartRx, UartTx},
    kit::*,
};

/// The LCD03's software version, which is its register 3.
pub(crate) const LCD03_VERSION: u8 = 9;

/// Holds every bus but the live one in reset, and passes on that one's bytes.
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct Host {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// No bus is live until this is high.
    pub ready: Signal<In, Bit>,
    /// As a [`Listening`](crate::controls::Listening).
    pub listening: Signal<In, Word<5>>,
    pub rate: Signal<In, Word<4>>,
    pub address: Signal<In, Word<8>>,
    pub uart_rx: Signal<In, Bit>,
    pub uart_tx: Signal<Out, Bit>,
    pub i2c_scl: Signal<In, Bit>,
    pub i2c_sda: Signal<In, Bit>,
    pub i2c_sda_low: Signal<Out, Bit>,
    pub spi_cs_n: Signal<In, Bit>,
    pub spi_sck: Signal<In, Bit>,
    pub spi_mosi: Signal<In, Bit>,
    pub data: Signal<Out, Word<8>>,
    pub valid: Signal<Out, Bit>,
    /// A strobe for a framing error.
    pub error: Signal<Out, Bit>,
    /// A strobe for that, or for any other sign of foreign traffic on the UART.
    pub noise: Signal<Out, Bit>,
    pub room: Signal<In, Bit>,
    /// A strobe for a byte that was answered with a NACK, for want of `room`.
    pub refused: Signal<Out, Bit>,
    pub reply: Signal<In, Word<8>>,
    pub reply_valid: Signal<In, Bit>,
    pub reply_ready: Signal<Out, Bit>,
    /// I2C register 0.
    pub free: Signal<In, Word<8>>,
    /// I2C registers 1 and 2.
    pub keys: Signal<In, Word<12>>,
    baud: BaudGenerator,
    receiver: UartRx,
    transmitter: UartTx,
    i2c: I2c,
    spi: Spi,
    live: DFF<Word<3>>,
    contents: DFF<Word<8>>,
    replies: Constant<Bit>,
    built: Constant<Word<3>>,
    version: Constant<Word<8>>,
}

impl Host {
    /// Without `replies` there is no transmitter.
    pub fn new(config: &Config, rates: &[Baud], replies: bool) -> Self {
        let built = |part, bit: u8| u8::from(config.has(part)) << bit;
        assemble!(Self {
            baud: BaudGenerator::new(config.clock(), rates),
            i2c: I2c::new(config.clock()),
            built: word(built(Part::Uart, 0) | built(Part::I2c, 1) | built(Part::Spi, 2)),
            replies: Constant::new(replies),
            version: word(LCD03_VERSION);
            clock, reset, ready, listening, rate, address, uart_rx, uart_tx, i2c_scl, i2c_sda,
            i2c_sda_low, spi_cs_n, spi_sck, spi_mosi, data, valid, error, noise, room, refused, reply,
            reply_valid, reply_ready, free, keys, receiver, transmitter, spi, live, contents
        })
    }
}

impl Logic for Host {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, live, contents);
        clock!(self, clock, baud, receiver, transmitter, i2c, spi);
        self.live.d.next = 0.into();
        if self.ready.val() && !self.reset.val() {
            self.live.d.next = self.listening.val().get_bits::<3>(0) & self.built.val();
        }

        self.baud.reset.next = !self.live.q.val().get_bit(0);
        self.baud.rate.next = self.rate.val();
        self.receiver.reset.next = !self.live.q.val().get_bit(0);
        self.receiver.pace.next = self.baud.pace.val();
        self.receiver.rx.next = self.uart_rx.val();
        self.transmitter.reset.next = !self.live.q.val().get_bit(0) || !self.replies.val();
        self.transmitter.pace.next = self.baud.pace.val();
        self.transmitter.two_stop_bits.next = self.listening.val().get_bit(4);
        self.transmitter.data.next = self.reply.val();
        self.transmitter.valid.next = self.reply_valid.val();
        self.reply_ready.next = self.transmitter.ready.val();
        self.uart_tx.next = self.transmitter.tx.val();
        self.error.next = self.live.q.val().get_bit(0) && self.receiver.error.val();
        self.noise.next = self.error.val() || self.receiver.ragged.val();

        match self.i2c.selected.val().index() {
            0 => self.contents.d.next = self.free.val(),
            1 => self.contents.d.next = self.keys.val().get_bits::<8>(0),
            2 => self.contents.d.next = bits_as::<8, 4>(self.keys.val().get_bits::<4>(8)),
            3 => self.contents.d.next = self.version.val(),
            _ => self.contents.d.next = 0.into(),
        }
        self.i2c.reset.next = !self.live.q.val().get_bit(1);
        self.i2c.scl.next = self.i2c_scl.val();
        self.i2c.sda.next = self.i2c_sda.val();
        self.i2c.address.next = self.address.val().get_bits::<7>(1);
        self.i2c.has_registers.next = self.listening.val().get_bit(3);
        self.i2c.contents.next = self.contents.q.val();
        self.i2c.room.next = self.room.val();
        self.i2c_sda_low.next = self.i2c.sda_low.val();
        self.refused.next = self.live.q.val().get_bit(1) && self.i2c.refused.val();

        self.spi.reset.next = !self.live.q.val().get_bit(2);
        self.spi.cs_n.next = self.spi_cs_n.val();
        self.spi.sck.next = self.spi_sck.val();
        self.spi.mosi.next = self.spi_mosi.val();

        self.valid.next = (self.live.q.val().get_bit(0) && self.receiver.valid.val())
            || (self.live.q.val().get_bit(1) && self.i2c.valid.val())
            || (self.live.q.val().get_bit(2) && self.spi.valid.val());
        self.data.next = 0.into();
        if self.built.val().get_bit(0) {
            self.data.next = self.receiver.data.val();
        }
        if self.live.q.val().get_bit(1) {
            self.data.next = self.i2c.data.val();
        }
        if self.live.q.val().get_bit(2) {
            self.data.next = self.spi.data.val();
        }
    }
}
