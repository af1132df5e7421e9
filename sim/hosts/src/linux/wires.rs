//! A Raspberry Pi's I2C and SPI controllers, at the module's pins.

use std::time::Duration;

use lcd_backpack_hdl::{Bus, Hertz, I2cAddress};
use lcd_backpack_sim::Bench;
use rustix::io::{Errno, Result};

use super::{kernel::Direction, mismatch::Mismatches};

/// The controller divides 250 MHz by 65,536 at most.
const SLOWEST_SCK: Hertz = Hertz::new(3815);

pub struct I2cMessage {
    pub target: I2cAddress,
    pub direction: Direction,
    /// What is to be written, or the room for what is read.
    pub bytes: Vec<u8>,
}

impl I2cMessage {
    pub fn address_byte(&self) -> u8 {
        self.target.write_byte() | u8::from(self.direction == Direction::Read)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct SpiSetup {
    /// 0 to 3.
    pub mode: u8,
    pub selects_low: bool,
}

impl SpiSetup {
    pub fn samples_on_rise(self) -> bool {
        matches!(self.mode, 0 | 3)
    }
}

pub struct SpiTransfer {
    pub bytes: Vec<u8>,
    pub speed: Hertz,
    /// The pause after the last bit.
    pub delay: Duration,
    /// Select rises after it, or, if it is the last, stays low.
    pub changes_select: bool,
}

/// The fastest SPI that a core with this clock follows.
pub fn fastest_sck(clock: Hertz) -> Hertz {
    const SOME_RATE: Hertz = Hertz::new(1_000_000);
    let cycles_a_bit = Hertz::lowest_for_spi(SOME_RATE).get() / SOME_RATE.get();
    Hertz::new(clock.get() / cycles_a_bit)
}

/// Every bus is wired. The module ignores those that are not its own, so they seem empty.
pub struct Wires<'a> {
    pub bench: &'a mut Bench,
    pub mismatches: &'a mut Mismatches,
    /// The bytes that the module has been sent.
    pub sent: &'a mut Vec<u8>,
}

impl Wires<'_> {
    /// One transfer, with a repeated START between its messages.
    pub fn i2c(&mut self, messages: &mut [I2cMessage]) -> Result<()> {
        self.mismatches.uses(Bus::I2c);
        let outcome = messages.iter_mut().try_for_each(|it| self.i2c_message(it));
        self.bench.i2c_stop();
        outcome
    }

    fn i2c_message(&mut self, message: &mut I2cMessage) -> Result<()> {
        let bench = &mut *self.bench;
        bench.i2c_start();
        let is_there = bench.i2c_byte(message.address_byte());
        self.mismatches.calls(message, is_there);
        if !is_there {
            return Err(Errno::REMOTEIO);
        }
        bench.host_mut().address = message.target;
        if message.direction == Direction::Write {
            return message.bytes.iter().try_for_each(|&byte| {
                self.sent.push(byte);
                bench.i2c_byte(byte).then_some(()).ok_or(Errno::REMOTEIO)
            });
        }
        // A target holds on to SDA until a byte is refused, so even a read of none takes one.
        let count = message.bytes.len().max(1);
        for index in 0..count {
            let byte = bench.i2c_read_byte(index + 1 < count);
            if let Some(room) = message.bytes.get_mut(index) {
                *room = byte;
            }
        }
        Ok(())
    }

    /// One message. A setup that the module cannot read does not select it.
    pub fn spi(&mut self, setup: SpiSetup, transfers: &[SpiTransfer]) {
        let is_readable = setup.selects_low && setup.samples_on_rise();
        let is_heard = is_readable && self.bench.module().mode.listens_on(Bus::Spi);
        let rests_high = setup.mode >= 2;
        for (index, transfer) in transfers.iter().enumerate() {
            self.mismatches.clocks(setup, transfer.speed);
            // A slower clock changes nothing for the module, and keeps the simulated one low.
            let fastest = fastest_sck(self.bench.config().clock());
            let sck = transfer.speed.max(SLOWEST_SCK).min(fastest);
            self.bench.host_mut().sck = sck;
            let half_bit = Duration::from_nanos(500_000_000_u64.div_ceil(sck.get().into()));

            self.bench.inputs_mut().spi_sck = rests_high;
            self.bench.wait(half_bit);
            self.bench.inputs_mut().spi_cs_n = !is_readable;
            self.bench.wait(half_bit);
            transfer
                .bytes
                .iter()
                .for_each(|&byte| self.spi_byte(byte, half_bit));
            self.bench.inputs_mut().spi_sck = rests_high;
            self.bench.wait(half_bit + transfer.delay);
            if transfer.changes_select != (index + 1 == transfers.len()) {
                self.bench.inputs_mut().spi_cs_n = true;
                self.bench.wait(half_bit);
            }
            self.sent.extend(transfer.bytes.iter().filter(|_| is_heard));
        }
    }

    fn spi_byte(&mut self, byte: u8, half_bit: Duration) {
        let began = self.bench.now();
        for bit in (0..8).rev() {
            self.bench.inputs_mut().spi_mosi = byte >> bit & 1 == 1;
            for level in [false, true] {
                self.bench.inputs_mut().spi_sck = level;
                self.bench.wait(half_bit);
            }
        }
        self.bench.note_byte(began, byte);
    }
}
