//! The HD44780's 4-bit write bus, its initialisation and its resynchronisation.

use std::time::Duration;

use crate::{
    kit::*,
    timebase::{TickRate, Time},
};

/// What to wait for once E has fallen.
#[apply(choice!)]
enum Pause {
    /// Nothing but the cycle time: the byte's other half follows.
    Halfway,
    Execute,
    /// After the second function set of an initialisation.
    Second,
    /// After a clear, a home or the first function set.
    Long,
}

/// Which controllers the waits are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LcdSpeed {
    /// The datasheet's slowest, at 190 kHz. Real ones have needed 5 ms for a home all the same.
    Usual,
    /// 160 kHz, for which tables give 120 µs and 4.9 ms.
    Slow,
}

impl Pause {
    const ALL: [Self; 4] = [Self::Halfway, Self::Execute, Self::Second, Self::Long];

    /// What the controller needs, with a margin.
    fn time(self, speed: LcdSpeed) -> Duration {
        Duration::from_micros(match (self, speed) {
            (Self::Halfway, _) => 0,
            (Self::Execute, LcdSpeed::Usual) => 65,
            (Self::Second, LcdSpeed::Usual) => 110,
            (Self::Long, LcdSpeed::Usual) => 5000,
            (Self::Execute | Self::Second, LcdSpeed::Slow) => 130,
            (Self::Long, LcdSpeed::Slow) => 5300,
        })
    }
}

/// The datasheet's initialisation by instruction.
#[rustfmt::skip]
const INITIALISATION: [(u8, Pause); 12] = [
    (0x3, Pause::Long), (0x3, Pause::Second), (0x3, Pause::Execute),  // 8 bits, from any state
    (0x2, Pause::Execute),                                            // 4 bits
    (0x2, Pause::Halfway), (0x8, Pause::Execute),                     // two lines
    (0x0, Pause::Halfway), (0x8, Pause::Execute),                     // display off
    (0x0, Pause::Halfway), (0x1, Pause::Long),                        // clear
    (0x0, Pause::Halfway), (0x6, Pause::Execute),                     // increment
];

/// Brings a disturbed LCD back, and changes nothing that a sound one shows.
///
/// The first four nibbles end in 4-bit mode and in step from any state, and none can be a clear.
///
/// | The LCD is | And reads them as |
/// |---|---|
/// | in step | 83 82: two addresses |
/// | in 8-bit mode | 8F 3F 8F 2F: two addresses, 8 bits, 4 bits |
/// | halfway through a byte | ?8 38 2F: anything but a clear or a home, 8 bits, 4 bits |
#[rustfmt::skip]
const RESYNCHRONISATION: [(u8, Pause); 10] = [
    (0x8, Pause::Execute), (0x3, Pause::Execute), (0x8, Pause::Execute), (0x2, Pause::Execute),
    (0x2, Pause::Halfway), (0x8, Pause::Execute), // two lines
    (0x0, Pause::Halfway), (0x6, Pause::Execute), // increment
    (0x0, Pause::Halfway), (0x2, Pause::Long),    // home, which undoes a shift
];

/// The lines that a script may have.
const SCRIPT_LINES: usize = 16;
/// The timer's count in the second tick of a strobe.
const E_FALLS: u32 = 2;

/// A line of a script.
#[apply(record!)]
struct Cue {
    nibble: Word<4>,
    pause: Pause,
    is_last: Bit,
}

/// Where a [`Cue`] stands.
#[apply(record!)]
struct Line {
    number: Word<4>,
    resynchronising: Bit,
}

/// A byte for the LCD.
#[apply(record!)]
pub(crate) struct Request {
    pub data: Word<8>,
    /// `data` is a character or a glyph row, not an instruction.
    pub is_data: Bit,
    /// Instead of writing `data`, resynchronise.
    pub resynchronise: Bit,
    /// `data` is for the lower controller. Both take part in a resynchronisation.
    pub lower: Bit,
    pub valid: Bit,
}

/// Each nibble is set up for a tick, strobed for two and held for one at least.
///
/// It stays silent until the first beat, 100 ms after reset, and then initialises the LCD.
#[apply(block!)]
pub(crate) struct Sequencer {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub time: Signal<In, Time>,
    pub request: Signal<In, Request>,
    /// The request is a clear or a home.
    pub slow: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    /// `ready` comes with the next tick.
    pub idle: Signal<Out, Bit>,
    pub rs: Signal<Out, Bit>,
    pub e: Signal<Out, Bit>,
    /// The enable of the lower controller.
    pub lower_e: Signal<Out, Bit>,
    pub nibble: Signal<Out, Word<4>>,
    scripts: Lookup<Cue, 5>,
    /// The timer's last count for each pause.
    pauses: Lookup<Word<14>, 2>,
    /// Ticks since the nibble was put on the bus.
    timer: Timer<14>,
    line: DFF<Line>,
    /// No script is under way.
    scripted: DFF<Bit>,
    powered: DFF<Bit>,
    active: DFF<Bit>,
    pause: DFF<Pause>,
    /// `low_half` is still to go.
    halfway: DFF<Bit>,
    low_half: DFF<Word<4>>,
    is_slow: DFF<Bit>,
    setting_up: DFF<Bit>,
    strobe_begins: DFF<Bit>,
    register_select: DFF<Bit>,
    enable: DFF<Bit>,
    lower_enable: DFF<Bit>,
    skips_upper: DFF<Bit>,
    skips_lower: DFF<Bit>,
    bus: DFF<Word<4>>,
    data: Signal<Local, Word<8>>,
    begins: Signal<Local, Bit>,
    strobes: Signal<Local, Bit>,
}

impl Sequencer {
    pub fn new(ticks: TickRate, speed: LcdSpeed) -> Self {
        let script = |lines: &'static [(u8, Pause)]| {
            (0..SCRIPT_LINES).map(move |number| {
                let (nibble, pause) = lines[number.min(lines.len() - 1)];
                Cue {
                    nibble: Word::new(nibble.into()),
                    pause,
                    is_last: number + 1 >= lines.len(),
                }
            })
        };
        // E cannot rise again until two ticks after the last count.
        let last = |pause: Pause| E_FALLS + ticks.ticks_in(pause.time(speed)).saturating_sub(2);
        Self {
            scripts: Lookup::new(script(&INITIALISATION).chain(script(&RESYNCHRONISATION))),
            pauses: Lookup::new(Pause::ALL.map(|pause| Word::new(last(pause)))),
            timer: Timer::up_to(last(Pause::Long)),
            ..Self::blank()
        }
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, line, scripted, powered, active, pause, halfway, low_half, is_slow
        );
        dff_setup!(
            self,
            clock,
            setting_up,
            strobe_begins,
            register_select,
            enable,
            bus
        );
        dff_setup!(self, clock, lower_enable, skips_upper, skips_lower);
        clock!(self, clock, timer);
        self.scripts.address.next = self.line.q.val().into();
        self.pauses.address.next = self.pause.q.val().into();
        self.timer.limit.next = self.pauses.data.val();
        self.timer.enable.next = self.time.val().tick;
        self.timer.restart.next = !self.active.q.val();
        self.data.next = self.request.val().data;
        self.idle.next = !self.active.q.val() && !self.halfway.q.val() && self.scripted.q.val();
        self.ready.next = self.idle.val() && self.time.val().tick;
        if self.time.val().beat {
            self.powered.d.next = true;
        }

        self.begins.next = false;
        self.strobes.next = self.setting_up.q.val() || self.strobe_begins.q.val();
        if self.time.val().tick {
            if self.active.q.val() {
                self.active.d.next = !self.timer.has_run_out.val();
            } else if self.halfway.q.val() {
                self.begins.next = true;
                self.bus.d.next = self.low_half.q.val();
                self.halfway.d.next = false;
                self.pause.d.next = Pause::Execute;
                if self.is_slow.q.val() {
                    self.pause.d.next = Pause::Long;
                }
            } else if self.scripted.q.val() {
                self.low_half.d.next = self.data.val().get_bits::<4>(0);
                self.is_slow.d.next = self.slow.val();
                self.pause.d.next = Pause::Halfway;
                self.line.d.next.number = 0.into();
                if self.request.val().valid && self.request.val().resynchronise {
                    self.scripted.d.next = false;
                    self.line.d.next.resynchronising = true;
                } else if self.request.val().valid {
                    self.begins.next = true;
                    self.bus.d.next = self.data.val().get_bits::<4>(4);
                    self.register_select.d.next = self.request.val().is_data;
                    self.skips_upper.d.next = self.request.val().lower;
                    self.skips_lower.d.next = !self.request.val().lower;
                    self.halfway.d.next = true;
                }
            } else {
                self.begins.next = self.powered.q.val();
                self.bus.d.next = self.scripts.data.val().nibble;
                self.register_select.d.next = false;
                self.skips_upper.d.next = false;
                self.skips_lower.d.next = false;
                self.pause.d.next = self.scripts.data.val().pause;
                if self.powered.q.val() {
                    self.line.d.next.number = self.line.q.val().number + 1;
                    self.scripted.d.next = self.scripts.data.val().is_last;
                }
            }
            self.setting_up.d.next = self.begins.val();
            self.strobe_begins.d.next = self.setting_up.q.val();
            self.enable.d.next = self.strobes.val() && !self.skips_upper.q.val();
            self.lower_enable.d.next = self.strobes.val() && !self.skips_lower.q.val();
        }
        if self.begins.val() {
            self.active.d.next = true;
        }
        if self.reset.val() {
            self.line.d.next.number = 0.into();
            self.line.d.next.resynchronising = false;
            self.scripted.d.next = false;
            self.powered.d.next = false;
            self.active.d.next = false;
            self.halfway.d.next = false;
            self.setting_up.d.next = false;
            self.strobe_begins.d.next = false;
            self.enable.d.next = false;
            self.lower_enable.d.next = false;
        }
        self.rs.next = self.register_select.q.val();
        self.e.next = self.enable.q.val();
        self.lower_e.next = self.lower_enable.q.val();
        self.nibble.next = self.bus.q.val();
    }
}
