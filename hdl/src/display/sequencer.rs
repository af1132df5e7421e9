//! The HD44780's 4-bit write bus, and its initialisation by instruction.

use std::time::Duration;

use crate::{kit::*, timebase::TickRate};

/// What an instruction or a write takes on the slowest controller, with a margin.
const T_EXECUTE: Duration = Duration::from_micros(65);
/// The same for clear and home.
const T_CLEAR: Duration = Duration::from_micros(2300);
/// After the first function set: over 4.1 ms.
const T_FIRST: Duration = Duration::from_micros(4200);
/// After the second: over 100 us.
const T_SECOND: Duration = Duration::from_micros(110);

/// Three function sets for 8 bits and one for 4, which end in phase from any state; then two
/// lines, display off, clear and increment.
const INITIALISATION: [u8; 12] = [3, 3, 3, 2, 2, 8, 0, 8, 0, 1, 0, 6];

/// What to wait for once E has fallen.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Pause {
    Execute,
    Second,
    Clear,
    First,
}

/// Each nibble is set up for a tick, strobed for two and held for one at least.
///
/// It stays silent until the first beat, 100 ms after reset, and then initialises the LCD.
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct Sequencer {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,
    pub beat: Signal<In, Bit>,
    pub data: Signal<In, Word<8>>,
    /// `data` is a character or a glyph row, not an instruction.
    pub is_data: Signal<In, Bit>,
    /// `data` is a clear or a home.
    pub slow: Signal<In, Bit>,
    /// Instead of writing `data`, initialise again: with a home for the clear, and the display on.
    pub resynchronise: Signal<In, Bit>,
    pub valid: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    /// `ready` comes with the next tick.
    pub idle: Signal<Out, Bit>,
    pub rs: Signal<Out, Bit>,
    pub e: Signal<Out, Bit>,
    pub nibble: Signal<Out, Word<4>>,
    script: Lookup<Word<4>>,
    /// The next nibble of the initialisation. It is over at 12.
    stage: DFF<Word<4>>,
    powered: DFF<Bit>,
    again: DFF<Bit>,
    active: DFF<Bit>,
    /// Ticks since the nibble was put on the bus.
    count: DFF<Word<14>>,
    pause: DFF<Pause>,
    /// `low_half` is still to go.
    halfway: DFF<Bit>,
    low_half: DFF<Word<4>>,
    setting_up: DFF<Bit>,
    register_select: DFF<Bit>,
    enable: DFF<Bit>,
    bus: DFF<Word<4>>,
    over: Signal<Local, Bit>,
    execute: Constant<Word<14>>,
    second: Constant<Word<14>>,
    clear: Constant<Word<14>>,
    first: Constant<Word<14>>,
    mask: Constant<Word<14>>,
}

impl Sequencer {
    pub fn new(ticks: TickRate) -> Self {
        // E falls at count 3, and cannot rise again until two ticks after the last count.
        let last = |time| ticks.ticks_in(time) + 1;
        assemble!(Self {
            script: Lookup::new(INITIALISATION.map(|nibble| u32::from(nibble).into())),
            execute: word(last(T_EXECUTE)),
            second: word(last(T_SECOND)),
            clear: word(last(T_CLEAR)),
            first: word(last(T_FIRST)),
            mask: mask_for(last(T_FIRST));
            clock, reset, tick, beat, data, is_data, slow, resynchronise, valid, ready, idle, rs, e,
            nibble, stage, powered, again, active, count, pause, halfway, low_half, setting_up,
            register_select, enable, bus, over
        })
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, stage, powered, again, active, count, pause, halfway, low_half
        );
        dff_setup!(self, clock, setting_up, register_select, enable, bus);
        self.script.address.next = self.stage.q.val();
        self.idle.next = !self.active.q.val()
            && !self.halfway.q.val()
            && self.stage.q.val().get_bits::<2>(2).all();
        self.ready.next = self.idle.val() && self.tick.val();
        self.over.next = (self.count.q.val() & self.execute.val()) == self.execute.val();
        match self.pause.q.val() {
            Pause::Execute => {}
            Pause::Second => {
                self.over.next = (self.count.q.val() & self.second.val()) == self.second.val()
            }
            Pause::Clear => {
                self.over.next = (self.count.q.val() & self.clear.val()) == self.clear.val()
            }
            Pause::First => {
                self.over.next = (self.count.q.val() & self.first.val()) == self.first.val()
            }
        }
        if self.beat.val() {
            self.powered.d.next = true;
        }

        if self.tick.val() {
            self.count.d.next = (self.count.q.val() + 1) & self.mask.val();
            self.setting_up.d.next = false;
            self.enable.d.next =
                self.setting_up.q.val() || (self.enable.q.val() && !self.count.q.val().get_bit(0));
            if self.active.q.val() {
                if self.over.val()
                    || (self.halfway.q.val() && self.count.q.val().get_bits::<2>(0).all())
                {
                    self.active.d.next = false;
                }
            } else {
                self.count.d.next = 1.into();
                if self.halfway.q.val() {
                    self.bus.d.next = self.low_half.q.val();
                    self.halfway.d.next = false;
                    self.active.d.next = true;
                    self.setting_up.d.next = true;
                } else if self.idle.val() {
                    self.low_half.d.next = self.data.val().get_bits::<4>(0);
                    self.pause.d.next = Pause::Execute;
                    if self.slow.val() {
                        self.pause.d.next = Pause::Clear;
                    }
                    if self.valid.val() && self.resynchronise.val() {
                        self.stage.d.next = 0.into();
                        self.again.d.next = true;
                    } else if self.valid.val() {
                        self.bus.d.next = self.data.val().get_bits::<4>(4);
                        self.register_select.d.next = self.is_data.val();
                        self.halfway.d.next = true;
                        self.active.d.next = true;
                        self.setting_up.d.next = true;
                    }
                } else if self.powered.q.val() {
                    self.bus.d.next = self.script.data.val();
                    if self.again.q.val() && (self.stage.q.val() == 7) {
                        self.bus.d.next = 6.into();
                    }
                    if self.again.q.val() && (self.stage.q.val() == 9) {
                        self.bus.d.next = 2.into();
                    }
                    match self.stage.q.val().index() {
                        0 => self.pause.d.next = Pause::First,
                        1 => self.pause.d.next = Pause::Second,
                        9 => self.pause.d.next = Pause::Clear,
                        _ => self.pause.d.next = Pause::Execute,
                    }
                    self.register_select.d.next = false;
                    self.stage.d.next = self.stage.q.val() + 1;
                    self.active.d.next = true;
                    self.setting_up.d.next = true;
                } else {
                    self.bus.d.next = 0.into();
                    self.register_select.d.next = false;
                }
            }
        }
        if self.reset.val() {
            self.stage.d.next = 0.into();
            self.powered.d.next = false;
            self.again.d.next = false;
            self.active.d.next = false;
            self.halfway.d.next = false;
            self.setting_up.d.next = false;
            self.enable.d.next = false;
        }
        self.rs.next = self.register_select.q.val();
        self.e.next = self.enable.q.val();
        self.nibble.next = self.bus.q.val();
    }
}
