//! A program or erase under way, and what is left of it when the power fails.

use std::time::Duration;

use super::image::{ERASED, FlashImage, SECTOR};

pub(super) const PAGE: u32 = 256;

#[derive(Clone, Debug)]
pub(super) enum Change {
    Program(Vec<u8>),
    Erase,
}

#[derive(Clone, Debug)]
pub(super) struct Write {
    pub address: u32,
    pub change: Change,
    pub began: Duration,
    pub takes: Duration,
}

/// The address of a program's `index`th byte, which wraps within the page.
pub(super) fn in_page(address: u32, index: usize) -> u32 {
    address / PAGE * PAGE + (address + index as u32) % PAGE
}

impl Write {
    pub fn ends(&self) -> Duration {
        self.began + self.takes
    }

    /// Changes the cells as far as the write has come by `at`. Each bit flips at a random moment.
    pub fn apply(&self, at: Duration, image: &mut FlashImage, rng: &mut fastrand::Rng) {
        let progress = (at - self.began).div_duration_f64(self.takes);
        let mut some_bits = |share: f64| match share {
            1.0.. => u8::MAX,
            _ => (0..8).fold(0, |bits, _| bits << 1 | u8::from(rng.f64() < share)),
        };
        image.change_sector(self.address, |sector| match &self.change {
            Change::Program(bytes) => {
                for (index, byte) in bytes.iter().enumerate() {
                    let offset = in_page(self.address, index) % SECTOR;
                    sector[offset as usize] &= byte | !some_bits(progress);
                }
            }
            // A NOR flash first programs the whole sector, so that all cells erase alike.
            Change::Erase if progress < 0.5 => {
                (sector.iter_mut()).for_each(|byte| *byte &= !some_bits(2.0 * progress));
            }
            Change::Erase => sector.fill_with(|| ERASED & some_bits(2.0 * progress - 1.0)),
        });
    }
}
