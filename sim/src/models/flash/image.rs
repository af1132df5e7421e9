//! The contents of a flash chip.

use std::{collections::BTreeMap, ops::Range};

pub(super) const SECTOR: u32 = 4096;
pub(super) const ERASED: u8 = 0xFF;
const BLANK_SECTOR: [u8; SECTOR as usize] = [ERASED; SECTOR as usize];

/// Bytes that would end beyond the chip.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the image would end at byte {0}, but the flash holds 4 MiB")]
pub struct ImageTooLarge(u64);

/// The contents of a 4 MiB flash. The default is all erased. A clone costs only what is written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FlashImage {
    /// Never a blank one, so that equal contents compare equal.
    sectors: BTreeMap<u32, Box<[u8; SECTOR as usize]>>,
}

impl FlashImage {
    /// The chip's size in bytes.
    pub const SIZE: u32 = 4 << 20;

    /// Replaces the bytes from `address` on.
    ///
    /// # Errors
    ///
    /// When they would end beyond the chip.
    pub fn write(&mut self, address: u32, bytes: &[u8]) -> Result<(), ImageTooLarge> {
        let end = u64::from(address) + bytes.len() as u64;
        if end > u64::from(Self::SIZE) {
            return Err(ImageTooLarge(end));
        }
        let (mut at, mut rest) = (address, bytes);
        while !rest.is_empty() {
            let offset = (at % SECTOR) as usize;
            let (part, later) = rest.split_at(rest.len().min(SECTOR as usize - offset));
            self.change_sector(at, |sector| {
                sector[offset..][..part.len()].copy_from_slice(part)
            });
            (at, rest) = (at + part.len() as u32, later);
        }
        Ok(())
    }

    /// The bytes at these addresses, which wrap at the chip's size.
    pub fn read(&self, addresses: Range<u32>) -> Vec<u8> {
        addresses.map(|address| self.byte(address)).collect()
    }

    pub(super) fn byte(&self, address: u32) -> u8 {
        let sector = self.sectors.get(&(address % Self::SIZE / SECTOR));
        sector.map_or(ERASED, |sector| sector[(address % SECTOR) as usize])
    }

    /// Changes the sector that holds `address`.
    pub(super) fn change_sector(&mut self, address: u32, change: impl FnOnce(&mut [u8])) {
        let index = address % Self::SIZE / SECTOR;
        let mut sector = (self.sectors.remove(&index)).unwrap_or_else(|| Box::new(BLANK_SECTOR));
        change(&mut *sector);
        if *sector != BLANK_SECTOR {
            self.sectors.insert(index, sector);
        }
    }
}
