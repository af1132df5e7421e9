//! The settings log as docs/settings-format.md describes it.

use std::ops::Range;

use crc::{CRC_32_MPEG_2, Crc};
use lcd_backpack_hdl::Dialect;
use lcd_backpack_sim::FlashImage;

pub const CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_MPEG_2);
pub const SLOTS_PER_SECTOR: u32 = 32;
pub const SLOTS: u32 = 2 * SLOTS_PER_SECTOR;
pub const RECORD_BYTES: usize = 110;
const SLOT_BYTES: u32 = 128;
const CHECKED_BYTES: usize = RECORD_BYTES - 4;

/// The two sectors of a dialect.
pub fn area(dialect: Dialect) -> Range<u32> {
    let start = 0x10_0000 + u32::from(dialect.strap()) * SLOTS * SLOT_BYTES;
    start..start + SLOTS * SLOT_BYTES
}

pub fn read(image: &FlashImage, dialect: Dialect, slot: u32) -> Vec<u8> {
    let start = area(dialect).start + slot * SLOT_BYTES;
    image.read(start..start + RECORD_BYTES as u32)
}

pub fn write(image: &mut FlashImage, dialect: Dialect, slot: u32, record: &[u8]) {
    let start = area(dialect).start + slot * SLOT_BYTES;
    image.write(start, record).unwrap();
}

/// The record with the checksum that its other bytes call for.
pub fn sealed(record: &[u8]) -> Vec<u8> {
    let checked = &record[..CHECKED_BYTES];
    [checked, &CRC.checksum(checked).to_be_bytes()].concat()
}
