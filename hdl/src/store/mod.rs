//! The settings store: an append-only log in two flash sectors for each dialect.

mod frame;

pub(crate) use frame::{Frame, Job};

use crate::{
    Hertz,
    decoder::{Command, NotepadPort, Op},
    kit::*,
};

/// Each step but `Idle` and `Advance` is one frame.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Step {
    Wake,
    /// An erase may have outlived a reset.
    AwaitStart,
    Identify,
    Idle,
    Scan,
    Factory,
    AwaitFree,
    Compare,
    Advance,
    CheckBlank,
    EnableUnlock,
    Unlock,
    EnableErase,
    Erase,
    AwaitErase,
    EnableProgram,
    Program,
    AwaitProgram,
    Verify,
}

/// Loads the newest valid record when told to, and saves the notepad once it has been still for
/// 250 ms. docs/settings-format.md says why a power cut leaves the old or the new settings.
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct Store {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    pub command: Signal<In, Command>,
    /// From reset, [`Op::Restore`] or [`Op::Forget`] until it is next idle.
    pub busy: Signal<Out, Bit>,
    /// No frame is under way or half of a save.
    pub idle: Signal<Out, Bit>,
    /// The flash is missing, or the last save failed.
    pub fault: Signal<Out, Bit>,
    pub changed: Signal<In, Bit>,
    pub port: Signal<Out, NotepadPort>,
    pub port_busy: Signal<In, Bit>,
    pub stored: Signal<In, Word<8>>,
    pub cs_n: Signal<Out, Bit>,
    pub sck: Signal<Out, Bit>,
    pub mosi: Signal<Out, Bit>,
    pub miso: Signal<In, Bit>,
    frame: Frame,
    state: DFF<Step>,
    job: DFF<Job>,
    /// This step's frame has been started.
    framing: DFF<Bit>,
    area: DFF<Word<3>>,
    sector: DFF<Bit>,
    slot: DFF<Word<5>>,
    /// Turns over each time that sector 0 is begun again.
    lap: DFF<Bit>,
    /// The area has a valid record.
    found: DFF<Bit>,
    /// Sector 0 is being scanned again, for it has the newest record after all.
    returning: DFF<Bit>,
    /// This sector has the newest valid record, so the other may be erased.
    anchored: DFF<Bit>,
    forgetting: DFF<Bit>,
    holding: DFF<Bit>,
    dirty: DFF<Bit>,
    /// Nothing has changed for 80 steps, which is 250 ms.
    still: DFF<Bit>,
    retrying: DFF<Bit>,
    absent: DFF<Bit>,
    failed: DFF<Bit>,
    /// Steps since a change, or since the flash was given work.
    timer: DFF<Word<9>>,
    op: Signal<Local, Op>,
    operand: Signal<Local, Word<8>>,
    polling: Signal<Local, Bit>,
    answered: Signal<Local, Bit>,
    stride: Signal<Local, Word<5>>,
}

impl Store {
    pub fn new(clock: Hertz) -> Self {
        assemble!(Self {
            frame: Frame::new(clock);
            clock, reset, step, command, busy, idle, fault, changed, port, port_busy, stored, cs_n,
            sck, mosi, miso, state, job, framing, area, sector, slot, lap, found,
            returning, anchored, forgetting, holding, dirty, still, retrying, absent, failed, timer, op,
            operand, polling, answered, stride
        })
    }
}

impl Logic for Store {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, state, job, framing, area, sector, slot, lap, found
        );
        dff_setup!(
            self, clock, returning, anchored, forgetting, holding, dirty, still, retrying
        );
        dff_setup!(self, clock, absent, failed, timer);
        clock!(self, clock, frame);
        self.op.next = self.command.val().op;
        self.operand.next = self.command.val().operand;
        self.job.d.next = Job::Status;
        match self.state.q.val() {
            Step::Wake => self.job.d.next = Job::Wake,
            Step::Identify => self.job.d.next = Job::Identify,
            Step::Scan => self.job.d.next = Job::Load,
            Step::Factory => self.job.d.next = Job::LoadFactory,
            Step::Compare => {
                self.job.d.next = Job::CompareFactory;
                if self.found.q.val() {
                    self.job.d.next = Job::Compare;
                }
            }
            Step::CheckBlank => self.job.d.next = Job::Blank,
            Step::EnableUnlock => self.job.d.next = Job::WriteEnable,
            Step::Unlock => self.job.d.next = Job::Unlock,
            Step::EnableErase => self.job.d.next = Job::WriteEnable,
            Step::Erase => self.job.d.next = Job::Erase,
            Step::EnableProgram => self.job.d.next = Job::WriteEnable,
            Step::Program => self.job.d.next = Job::Program,
            Step::Verify => self.job.d.next = Job::Compare,
            _ => {}
        }
        self.polling.next = (self.state.q.val() == Step::AwaitStart)
            || (self.state.q.val() == Step::AwaitFree)
            || (self.state.q.val() == Step::AwaitErase)
            || (self.state.q.val() == Step::AwaitProgram);
        self.idle.next = self.state.q.val() == Step::Idle;
        // Waiting for a step spaces the polls, and covers the flash's power-up and wake times.
        if !self.idle.val()
            && (self.state.q.val() != Step::Advance)
            && (self.step.val() || !(self.polling.val() || (self.state.q.val() == Step::Wake)))
        {
            self.framing.d.next = true;
        }
        self.answered.next = self.frame.differed.val() && !self.frame.flash_busy.val();
        if self.step.val() {
            self.timer.d.next = self.timer.q.val() + 1;
        }
        self.stride.next = 31.into();
        if self.state.q.val() == Step::Advance {
            self.stride.next = 1.into();
        }

        if self.idle.val() {
            self.holding.d.next = false;
            self.retrying.d.next = false;
            self.forgetting.d.next = self.op.val() == Op::Forget;
            if self.dirty.q.val() && self.still.q.val() && !self.absent.q.val() {
                self.dirty.d.next = false;
                self.forgetting.d.next = false;
                self.state.d.next = Step::AwaitFree;
            }
            if self.command.val().fire
                && ((self.op.val() == Op::Restore) || (self.op.val() == Op::Forget))
            {
                self.holding.d.next = true;
                self.area.d.next = self.operand.val().get_bits::<3>(0);
                self.sector.d.next = false;
                self.slot.d.next = 31.into();
                self.found.d.next = false;
                self.returning.d.next = false;
                self.anchored.d.next = true;
                self.state.d.next = Step::Scan;
                if self.absent.q.val() {
                    self.state.d.next = Step::Factory;
                }
            }
        }
        if self.state.q.val() == Step::Advance {
            self.slot.d.next = self.slot.q.val() + self.stride.val();
            self.state.d.next = Step::CheckBlank;
            if self.slot.q.val().all() {
                self.state.d.next = Step::EnableUnlock;
                self.anchored.d.next = false;
                if self.anchored.q.val() {
                    self.sector.d.next = !self.sector.q.val();
                    self.lap.d.next = self.lap.q.val() != self.sector.q.val();
                }
            }
        }
        if self.frame.done.val() {
            self.framing.d.next = false;
            match self.state.q.val() {
                Step::Wake => self.state.d.next = Step::AwaitStart,
                Step::AwaitStart => {
                    if self.answered.val() {
                        self.state.d.next = Step::Identify;
                    } else if !self.frame.differed.val() || ((self.timer.q.val() & 192) == 192) {
                        self.state.d.next = Step::Idle;
                    }
                }
                Step::Identify => {
                    self.absent.d.next = !self.frame.differed.val();
                    self.state.d.next = Step::Idle;
                }
                Step::Scan => {
                    // Each sector is read from its top down, as far as its first valid record.
                    if !self.frame.differed.val()
                        && (self.returning.q.val()
                            || (self.sector.q.val()
                                && (!self.found.q.val()
                                    || (self.frame.record_lap.val() == self.lap.q.val()))))
                    {
                        self.found.d.next = true;
                        self.lap.d.next = self.frame.record_lap.val();
                        self.state.d.next = Step::Idle;
                        if self.forgetting.q.val() {
                            self.state.d.next = Step::Factory;
                        }
                    } else if self.frame.differed.val() && self.slot.q.val().any() {
                        self.slot.d.next = self.slot.q.val() + self.stride.val();
                    } else {
                        self.slot.d.next = 31.into();
                        if !self.sector.q.val() && !self.returning.q.val() {
                            self.found.d.next = !self.frame.differed.val();
                            self.lap.d.next =
                                self.frame.record_lap.val() || self.frame.differed.val();
                            self.sector.d.next = true;
                        } else if self.found.q.val() && !self.returning.q.val() {
                            self.returning.d.next = true;
                            self.sector.d.next = false;
                        } else {
                            self.found.d.next = false;
                            self.state.d.next = Step::Factory;
                        }
                    }
                }
                Step::Factory => {
                    self.state.d.next = Step::Idle;
                    if self.forgetting.q.val() && self.found.q.val() {
                        self.state.d.next = Step::Compare;
                    }
                }
                Step::Compare => {
                    self.state.d.next = Step::Idle;
                    if self.frame.differed.val() {
                        self.state.d.next = Step::Advance;
                    }
                }
                Step::CheckBlank => {
                    self.state.d.next = Step::EnableUnlock;
                    if self.frame.differed.val() {
                        self.state.d.next = Step::Advance;
                    }
                }
                Step::EnableUnlock => self.state.d.next = Step::Unlock,
                Step::Unlock => {
                    self.state.d.next = Step::EnableErase;
                    if self.slot.q.val().any() {
                        self.state.d.next = Step::EnableProgram;
                    }
                }
                Step::EnableErase => self.state.d.next = Step::Erase,
                Step::Erase => self.state.d.next = Step::AwaitErase,
                Step::EnableProgram => self.state.d.next = Step::Program,
                Step::Program => self.state.d.next = Step::AwaitProgram,
                Step::Verify => {
                    self.state.d.next = Step::Idle;
                    if !self.frame.differed.val() {
                        self.found.d.next = true;
                        self.anchored.d.next = true;
                        self.failed.d.next = false;
                    } else if !self.dirty.q.val() {
                        self.failed.d.next = self.failed.q.val() || self.retrying.q.val();
                        self.retrying.d.next = true;
                        if !self.retrying.q.val() {
                            self.state.d.next = Step::Advance;
                        }
                    }
                }
                _ => {
                    if !self.answered.val() {
                        if (self.timer.q.val() & 384) == 384 {
                            self.failed.d.next = true;
                            self.state.d.next = Step::Idle;
                        }
                    } else if self.state.q.val() == Step::AwaitFree {
                        self.state.d.next = Step::Compare;
                    } else if self.state.q.val() == Step::AwaitErase {
                        self.state.d.next = Step::EnableProgram;
                    } else {
                        self.state.d.next = Step::Verify;
                    }
                }
            }
        }
        if (self.timer.q.val() & 80) == 80 {
            self.still.d.next = true;
        }
        // What changed during a long erase goes into this record after all.
        if self.still.q.val() && (self.state.q.val() == Step::EnableProgram) {
            self.dirty.d.next = false;
        }
        if self.changed.val() {
            self.dirty.d.next = true;
            self.still.d.next = false;
        }
        if self.changed.val() || (self.state.q.val() == Step::Unlock) || self.reset.val() {
            self.timer.d.next = 0.into();
        }
        if self.reset.val() {
            self.state.d.next = Step::Wake;
            self.framing.d.next = false;
            self.holding.d.next = true;
            self.dirty.d.next = false;
            self.absent.d.next = true;
            self.failed.d.next = false;
        }

        self.frame.reset.next = self.reset.val();
        self.frame.start.next = self.framing.q.val();
        self.frame.job.next = self.job.q.val();
        self.frame.slot.next = bits_as::<9, 5>(self.slot.q.val())
            | (bits_as::<9, 1>(self.sector.q.val().into()) << 5)
            | (bits_as::<9, 3>(self.area.q.val()) << 6);
        self.frame.lap.next = self.lap.q.val();
        self.frame.spoiled.next = self.dirty.q.val();
        self.frame.port_busy.next = self.port_busy.val();
        self.frame.stored.next = self.stored.val();
        self.frame.miso.next = self.miso.val();
        self.port.next = self.frame.port.val();
        self.cs_n.next = self.frame.cs_n.val();
        self.sck.next = self.frame.sck.val();
        self.mosi.next = self.frame.mosi.val();
        self.busy.next = self.holding.q.val();
        self.fault.next = self.failed.q.val() || (self.absent.q.val() && !self.holding.q.val());
    }
}
