//! One transaction with the SPI flash, in mode 0.

use crate::{Hertz, decoder::NotepadPort, kit::*};

/// The fastest SCK.
const SCK_MAX_HZ: u32 = 12_500_000;

/// What a frame does. Its outcome is `differed`, whose meaning is given here.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, LogicState)]
pub(crate) enum Job {
    Wake,
    WriteEnable,
    Unlock,
    Erase,
    /// The status is not FF, which is what a missing chip reads as.
    Status,
    /// The maker's code is not 00.
    Identify,
    /// The slot is not blank.
    Blank,
    Program,
    /// The slot holds no valid record. Whatever it holds goes into the notepad.
    Load,
    /// The slot does not hold a valid record of what is in the notepad.
    Compare,
    /// [`Job::Load`] of factory settings, which are all zero. The flash is left alone.
    LoadFactory,
    /// The notepad does not hold factory settings. The flash is left alone.
    CompareFactory,
}

/// The byte on the wire.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Field {
    Instruction,
    AddressHigh,
    AddressMiddle,
    AddressLow,
    /// A record's version, or the answer to a one-byte instruction.
    First,
    Lap,
    Payload,
    Checksum,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Beat {
    Deselected,
    /// Waits for the notepad's port.
    Request,
    Fetch,
    Low,
    High,
    /// A byte is complete.
    Between,
}

/// Sends or checks a record bit by bit; docs/settings-format.md has its layout.
///
/// A frame that reads ends at the first byte that settles its outcome. The address's top byte is
/// a constant, so no frame can reach the bitstream.
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct Frame {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// Holds until `done`, as do `job`, `slot` and `lap`.
    pub start: Signal<In, Bit>,
    pub job: Signal<In, Job>,
    /// Area, sector and slot: bits 15 to 7 of the address.
    pub slot: Signal<In, Word<9>>,
    pub lap: Signal<In, Bit>,
    /// The notepad has changed: a record being programmed is left without its checksum.
    pub spoiled: Signal<In, Bit>,
    /// A strobe. The three outputs below hold from here until the next frame.
    pub done: Signal<Out, Bit>,
    pub differed: Signal<Out, Bit>,
    /// The status register's busy bit, after [`Job::Status`].
    pub flash_busy: Signal<Out, Bit>,
    pub record_lap: Signal<Out, Bit>,
    pub port: Signal<Out, NotepadPort>,
    pub port_busy: Signal<In, Bit>,
    pub stored: Signal<In, Word<8>>,
    pub cs_n: Signal<Out, Bit>,
    pub sck: Signal<Out, Bit>,
    pub mosi: Signal<Out, Bit>,
    pub miso: Signal<In, Bit>,
    beat: DFF<Beat>,
    field: DFF<Field>,
    /// The payload's byte; it counts on through the checksum.
    index: DFF<Word<7>>,
    bit_count: DFF<Word<3>>,
    divider: DFF<Word<4>>,
    half_over: DFF<Bit>,
    /// The byte to send, or the one expected, leaves at the top as the one received comes in.
    shifter: DFF<Word<8>>,
    crc_low: DFF<Word<16>>,
    crc_high: DFF<Word<16>>,
    sampled: DFF<Bit>,
    mismatch: DFF<Bit>,
    lap_seen: DFF<Bit>,
    selected: DFF<Bit>,
    strobing: DFF<Bit>,
    finished: DFF<Bit>,
    factory: Signal<Local, Bit>,
    outgoing: Signal<Local, Bit>,
    loading: Signal<Local, Bit>,
    last_half: Constant<Word<4>>,
    divider_mask: Constant<Word<4>>,
}

impl Frame {
    pub fn new(clock: Hertz) -> Self {
        let last_half = clock.get().div_ceil(2 * SCK_MAX_HZ) - 1;
        assemble!(Self {
            last_half: word(last_half),
            divider_mask: mask_for(last_half);
            clock, reset, start, job, slot, lap, spoiled, done, differed, flash_busy, record_lap,
            port, port_busy, stored, cs_n, sck, mosi, miso, beat, field, index, bit_count, divider,
            half_over, shifter, crc_low, crc_high, sampled, mismatch, lap_seen, selected, strobing,
            finished, factory, outgoing, loading
        })
    }
}

impl Logic for Frame {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, beat, field, index, bit_count, divider, half_over, shifter
        );
        dff_setup!(
            self, clock, crc_low, crc_high, sampled, mismatch, lap_seen, selected
        );
        dff_setup!(self, clock, strobing, finished);
        self.factory.next =
            (self.job.val() == Job::LoadFactory) || (self.job.val() == Job::CompareFactory);
        self.loading.next = (self.job.val() == Job::Load) || (self.job.val() == Job::LoadFactory);
        self.divider.d.next = (self.divider.q.val() + 1) & self.divider_mask.val();
        self.half_over.d.next = false;
        if (self.divider.q.val() & self.last_half.val()) == self.last_half.val() {
            self.divider.d.next = 0.into();
            self.half_over.d.next = true;
        }
        self.outgoing.next = self.shifter.q.val().get_bit(7);
        if (self.field.q.val() == Field::Checksum) && (self.job.val() != Job::Blank) {
            self.outgoing.next = self.crc_high.q.val().get_bit(15);
        }
        self.finished.d.next = false;

        match self.beat.q.val() {
            Beat::Deselected => {
                self.field.d.next = Field::Instruction;
                self.index.d.next = 0.into();
                self.bit_count.d.next = 0.into();
                if self.start.val() && self.half_over.q.val() {
                    self.mismatch.d.next = false;
                    self.beat.d.next = Beat::Request;
                }
            }
            Beat::Request => {
                if !self.port_busy.val() && self.half_over.q.val() {
                    self.beat.d.next = Beat::Fetch;
                }
            }
            Beat::Fetch => {
                self.selected.d.next = !self.factory.val();
                self.beat.d.next = Beat::Low;
                match self.field.q.val() {
                    Field::Instruction => match self.job.val() {
                        Job::Wake => self.shifter.d.next = 0xAB.into(),
                        Job::WriteEnable => self.shifter.d.next = 0x06.into(),
                        Job::Unlock => self.shifter.d.next = 0x98.into(),
                        Job::Erase => self.shifter.d.next = 0x20.into(),
                        Job::Status => self.shifter.d.next = 0x05.into(),
                        Job::Identify => self.shifter.d.next = 0x9F.into(),
                        Job::Program => self.shifter.d.next = 0x02.into(),
                        _ => self.shifter.d.next = 0x03.into(),
                    },
                    Field::AddressHigh => self.shifter.d.next = 0x10.into(),
                    Field::AddressMiddle => self.shifter.d.next = self.slot.val().get_bits::<8>(1),
                    Field::AddressLow => {
                        self.shifter.d.next = self.slot.val().get_bits::<8>(0) << 7
                    }
                    _ => {
                        if (self.job.val() == Job::Status) || (self.job.val() == Job::Blank) {
                            self.shifter.d.next = 0xFF.into();
                        } else if self.field.q.val() == Field::First {
                            self.shifter.d.next = 0.into();
                            if self.job.val() != Job::Identify {
                                self.shifter.d.next = 1.into();
                            }
                        } else if self.field.q.val() == Field::Lap {
                            self.shifter.d.next = bits_as::<8, 1>(self.lap.val().into());
                        } else {
                            self.shifter.d.next = self.stored.val();
                        }
                    }
                }
            }
            Beat::Low => {
                // A frame that programs hears itself, so the checksum covers what it sends.
                self.sampled.d.next = self.miso.val() && !self.factory.val();
                if self.job.val() == Job::Program {
                    self.sampled.d.next = self.outgoing.val();
                }
                if self.half_over.q.val() {
                    self.strobing.d.next = !self.factory.val();
                    self.beat.d.next = Beat::High;
                }
            }
            Beat::High => {
                if self.half_over.q.val() {
                    self.strobing.d.next = false;
                    self.bit_count.d.next = self.bit_count.q.val() + 1;
                    self.beat.d.next = Beat::Low;
                    if self.bit_count.q.val().all() {
                        self.beat.d.next = Beat::Between;
                    }
                    self.shifter.d.next =
                        (self.shifter.q.val() << 1) | bits_as::<8, 1>(self.sampled.q.val().into());
                    // CRC-32/MPEG-2. Fed its own top bit, it just shifts that bit out.
                    self.crc_low.d.next = self.crc_low.q.val() << 1;
                    self.crc_high.d.next =
                        (self.crc_high.q.val() << 1) | (self.crc_low.q.val() >> 15);
                    if self.sampled.q.val() != self.crc_high.q.val().get_bit(15) {
                        self.crc_low.d.next = (self.crc_low.q.val() << 1) ^ 0x1DB7;
                        self.crc_high.d.next =
                            ((self.crc_high.q.val() << 1) | (self.crc_low.q.val() >> 15)) ^ 0x04C1;
                    }
                    if (self.sampled.q.val() != self.outgoing.val())
                        && (((self.field.q.val() == Field::Payload) && !self.loading.val())
                            || ((self.field.q.val() == Field::Lap)
                                && (self.job.val() == Job::Blank))
                            || (((self.field.q.val() == Field::First)
                                || (self.field.q.val() == Field::Checksum))
                                && !self.factory.val()))
                    {
                        self.mismatch.d.next = true;
                    }
                    if self.field.q.val() == Field::Lap {
                        self.lap_seen.d.next = self.sampled.q.val();
                    }
                }
            }
            _ => {
                self.beat.d.next = Beat::Request;
                self.finished.d.next = self.mismatch.q.val();
                match self.field.q.val() {
                    Field::Instruction => {
                        self.field.d.next = Field::AddressHigh;
                        if (self.job.val() == Job::Status) || (self.job.val() == Job::Identify) {
                            self.field.d.next = Field::First;
                        }
                        self.finished.d.next = self.job.val() < Job::Erase;
                    }
                    Field::AddressHigh => self.field.d.next = Field::AddressMiddle,
                    Field::AddressMiddle => self.field.d.next = Field::AddressLow,
                    Field::AddressLow => {
                        self.field.d.next = Field::First;
                        self.finished.d.next = self.job.val() == Job::Erase;
                    }
                    Field::First => {
                        self.field.d.next = Field::Lap;
                        if (self.job.val() == Job::Status) || (self.job.val() == Job::Identify) {
                            self.finished.d.next = true;
                        }
                    }
                    Field::Lap => self.field.d.next = Field::Payload,
                    Field::Payload => {
                        self.index.d.next = self.index.q.val() + 1;
                        if (self.index.q.val() & 103) == 103 {
                            self.field.d.next = Field::Checksum;
                        }
                        if self.spoiled.val() && (self.job.val() == Job::Program) {
                            self.finished.d.next = true;
                        }
                    }
                    Field::Checksum => {
                        self.index.d.next = self.index.q.val() + 1;
                        if self.index.q.val().get_bits::<2>(0).all() {
                            self.finished.d.next = true;
                        }
                    }
                }
            }
        }
        if self.field.q.val() == Field::AddressLow {
            self.crc_low.d.next = 0xFFFF.into();
            self.crc_high.d.next = 0xFFFF.into();
        }
        if self.reset.val() {
            self.divider.d.next = 0.into();
        }
        if self.finished.q.val() || self.reset.val() {
            self.beat.d.next = Beat::Deselected;
            self.selected.d.next = false;
            self.strobing.d.next = false;
            self.finished.d.next = false;
        }

        self.done.next = self.finished.q.val();
        self.differed.next = self.mismatch.q.val();
        self.flash_busy.next = self.shifter.q.val().get_bit(0);
        self.record_lap.next = self.lap_seen.q.val();
        self.port.next.address = self.index.q.val();
        self.port.next.data = self.shifter.q.val();
        self.port.next.write = self.loading.val()
            && (self.beat.q.val() == Beat::Between)
            && (self.field.q.val() == Field::Payload);
        self.cs_n.next = !self.selected.q.val();
        self.mosi.next = self.selected.q.val() && self.outgoing.val();
        self.sck.next = self.strobing.q.val();
    }
}
