//! A host's UART receiver: 8N1, one sample in the middle of each bit.

use std::time::Duration;

use lcd_backpack_hdl::Baud;

const STOP_BIT: u32 = 9;

/// What a receiver made of one start bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    /// The data bits.
    pub byte: u8,
    /// Whether the stop bit was high.
    pub stopped: bool,
}

#[derive(Clone, Copy, Debug)]
struct Reception {
    start: Duration,
    bit_time: Duration,
    next_bit: u32,
    byte: u8,
}

/// The receiver.
#[derive(Clone, Debug, Default)]
pub struct UartReceiver {
    low: bool,
    reception: Option<Reception>,
    last: Option<Reception>,
    shortest_stop: Option<f64>,
}

impl UartReceiver {
    /// Takes the level at a time, and returns the frame that ended by then.
    pub fn observe(&mut self, at: Duration, level: bool, baud: Baud) -> Option<Frame> {
        let frame = self.sample_until(at);
        if !level && !self.low && self.reception.is_none() {
            if let Some(last) = self.last {
                let bits = (at - last.start).div_duration_f64(last.bit_time) - f64::from(STOP_BIT);
                self.shortest_stop = Some(self.shortest_stop.map_or(bits, |b| b.min(bits)));
            }
            self.reception = Some(Reception {
                start: at,
                bit_time: Duration::from_secs(1) / baud.get().max(1),
                next_bit: 0,
                byte: 0,
            });
        }
        self.low = !level;
        frame
    }

    /// The shortest gap between two frames so far, in bits.
    pub fn shortest_stop(&self) -> Option<f64> {
        self.shortest_stop
    }

    /// The time by which a frame that follows the latest one without a pause has begun.
    pub(crate) fn busy_until(&self) -> Duration {
        let latest = self.reception.or(self.last);
        latest.map_or(Duration::ZERO, |frame| frame.start + frame.bit_time * 12)
    }

    /// Forgets a frame that its sender will never finish.
    pub(crate) fn abandon(&mut self) {
        (self.reception, self.last) = (None, None);
    }

    fn sample_until(&mut self, at: Duration) -> Option<Frame> {
        loop {
            let frame = self.reception.as_mut()?;
            if frame.start + frame.bit_time * (2 * frame.next_bit + 1) / 2 > at {
                return None;
            }
            if frame.next_bit == STOP_BIT {
                let (byte, stopped) = (frame.byte, !self.low);
                self.last = self.reception.take();
                return Some(Frame { byte, stopped });
            }
            frame.byte = frame.byte >> 1 | u8::from(!self.low) << 7;
            frame.next_bit += 1;
            if frame.next_bit == 1 && !self.low {
                self.reception = None;
            }
        }
    }
}
