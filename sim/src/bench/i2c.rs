//! The host's I2C controller, which also checks the core's timing against UM10204.

use std::time::Duration;

use lcd_backpack_hdl::I2cAddress;

use super::Bench;
use crate::violation::Rule;

/// The share of a period that SCL is low: t_LOW in Fast mode, and within it in the others.
const LOW: f64 = 0.52;
const HIGH: f64 = 1.0 - LOW;

/// A byte that was not acknowledged. The host sent a STOP after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Nack {
    /// Nothing answered at this address.
    #[error("nothing acknowledged I2C address {0}")]
    Address(I2cAddress),
    /// The byte with this index was refused.
    #[error("an I2C write was refused after {0} bytes")]
    Data(usize),
}

impl Bench {
    /// One write of exactly these bytes to the host's address.
    ///
    /// # Errors
    ///
    /// At the first byte that is not acknowledged.
    pub fn i2c_write(&mut self, bytes: impl AsRef<[u8]>) -> Result<(), Nack> {
        self.i2c_transfer(Some(bytes.as_ref()), None).map(drop)
    }

    /// One read of `count` bytes.
    ///
    /// # Errors
    ///
    /// When the address is not acknowledged.
    pub fn i2c_read(&mut self, count: usize) -> Result<Vec<u8>, Nack> {
        self.i2c_transfer(None, Some(count))
    }

    /// A write and a read, joined by a repeated START.
    ///
    /// # Errors
    ///
    /// At the first byte that is not acknowledged.
    pub fn i2c_write_read(
        &mut self,
        bytes: impl AsRef<[u8]>,
        count: usize,
    ) -> Result<Vec<u8>, Nack> {
        self.i2c_transfer(Some(bytes.as_ref()), Some(count))
    }

    /// A START, or a repeated START, for a transfer of your own. It leaves SCL low.
    pub fn i2c_start(&mut self) {
        if !self.driven.i2c_scl {
            self.i2c_rise(true);
        }
        self.driven.i2c_sda = false;
        self.i2c_hold(HIGH);
        self.i2c_fall();
    }

    /// One clock with SDA let go (`true`) or pulled low. Returns the level that SDA had.
    pub fn i2c_bit(&mut self, level: bool) -> bool {
        self.i2c_rise(level);
        let seen = self.inputs().i2c_sda;
        self.i2c_fall();
        seen
    }

    /// Eight bits and a ninth clock. Returns whether they were acknowledged.
    pub fn i2c_byte(&mut self, byte: u8) -> bool {
        let began = self.now;
        for bit in (0..8).rev() {
            self.i2c_bit(byte >> bit & 1 == 1);
        }
        let acknowledged = !self.i2c_bit(true);
        self.sent(began, byte);
        acknowledged
    }

    /// Reads eight bits, and acknowledges them if it wants more.
    pub fn i2c_read_byte(&mut self, wants_more: bool) -> u8 {
        let byte = (0..8).fold(0, |byte, _| byte << 1 | u8::from(self.i2c_bit(true)));
        self.i2c_bit(!wants_more);
        byte
    }

    /// A STOP, and the pause that must follow it.
    pub fn i2c_stop(&mut self) {
        self.i2c_rise(false);
        self.driven.i2c_sda = true;
        self.i2c_hold(LOW);
        self.touched();
    }

    /// Lets go of both lines, as a controller does that is reset in mid-transfer.
    pub fn i2c_abandon(&mut self) {
        if !self.driven.i2c_scl {
            self.i2c_rise(true);
        }
        self.driven.i2c_sda = true;
        self.i2c_hold(LOW);
    }

    /// A bus clear: up to nine clocks until SDA is high, then a START and a STOP.
    ///
    /// Returns the clocks that it took, or `None` if SDA stayed low.
    pub fn i2c_bus_clear(&mut self) -> Option<u8> {
        self.i2c_abandon();
        let mut clocks = 0;
        while !self.inputs().i2c_sda {
            if clocks == 9 {
                return None;
            }
            self.i2c_rise(true);
            clocks += 1;
        }
        self.i2c_start();
        self.i2c_stop();
        Some(clocks)
    }

    pub(crate) fn i2c_transfer(
        &mut self,
        write: Option<&[u8]>,
        read: Option<usize>,
    ) -> Result<Vec<u8>, Nack> {
        let outcome = self.i2c_phases(write, read);
        self.i2c_stop();
        outcome
    }

    fn i2c_phases(&mut self, write: Option<&[u8]>, read: Option<usize>) -> Result<Vec<u8>, Nack> {
        if let Some(bytes) = write {
            self.i2c_open(0)?;
            if let Some(index) = bytes.iter().position(|&byte| !self.i2c_byte(byte)) {
                return Err(Nack::Data(index));
            }
        }
        let Some(count) = read else {
            return Ok(Vec::new());
        };
        self.i2c_open(1)?;
        Ok((1..=count)
            .map(|nth| self.i2c_read_byte(nth < count))
            .collect())
    }

    fn i2c_open(&mut self, read_bit: u8) -> Result<(), Nack> {
        let address = self.host.address;
        self.i2c_start();
        match self.i2c_byte(address.write_byte() | read_bit) {
            true => Ok(()),
            false => Err(Nack::Address(address)),
        }
    }

    fn i2c_time(&self, periods: f64) -> Duration {
        Duration::from_secs_f64(periods / f64::from(self.host.scl.get().max(1)))
    }

    fn i2c_hold(&mut self, periods: f64) {
        self.wait(self.i2c_time(periods));
    }

    fn i2c_fall(&mut self) {
        if std::mem::replace(&mut self.driven.i2c_scl, false) {
            self.scl_fell = self.now;
        }
    }

    /// The low half of a clock, in which SDA takes `level`, and the high half.
    fn i2c_rise(&mut self, level: bool) {
        self.i2c_fall();
        let low = self.i2c_time(LOW);
        let hold = self.host.sda_hold.min(low);
        self.wait(hold);
        self.driven.i2c_sda = level;
        self.wait(low - hold);
        self.driven.i2c_scl = true;
        self.i2c_hold(HIGH);
    }

    pub(super) fn check_sda_change(&mut self) {
        // t_VD;DAT of Standard mode, Fast mode and Fast-mode Plus, as shares of their periods.
        let limit = self.i2c_time(match self.host.scl.get() {
            ..=100_000 => 0.345,
            100_001..=400_000 => 0.36,
            _ => 0.45,
        });
        let delay = self.now - self.scl_fell;
        let detail = match self.driven.i2c_scl {
            true => "the core moved SDA while SCL was high".to_owned(),
            false if delay > limit => {
                format!("the core moved SDA {delay:?} after SCL fell; the limit is {limit:?}")
            }
            false => return,
        };
        self.complaints.report(self.now, Rule::I2cTiming, detail);
    }
}
