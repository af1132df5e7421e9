//! All that ops drive beside the LCD: backlight, contrast, tone, keypad and replies.

pub(crate) mod keypad;
pub(crate) mod lights;
pub(crate) mod outbox;
pub(crate) mod presses;
mod pwm;
pub(crate) mod replies;
pub(crate) mod tone;
mod uart_tx;

use keypad::Keypad;
use lights::{LightPins, Lights};
pub(crate) use pwm::Modulator;
use replies::Replies;
pub(crate) use tone::Tone;
pub(crate) use uart_tx::UartTx;

use crate::{
    kit::*,
    timebase::{TickRate, Time},
    vocabulary::*,
};

/// The outputs of a part that is not built in stay at rest.
#[apply(block!)]
pub(crate) struct Peripherals {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// The keypad is not reset by a restart.
    pub cold_reset: Signal<In, Bit>,
    pub time: Signal<In, Time>,
    pub command: Signal<In, PeripheralsCommand>,
    pub from_decoder: Signal<In, DecoderReport>,
    pub host: Signal<In, HostLink>,
    pub report: Signal<Out, PeripheralsReport>,
    pub uart_tx: Signal<Out, Bit>,
    pub stream_data: Signal<Out, Word<8>>,
    pub stream_valid: Signal<Out, Bit>,
    pub stream_ready: Signal<In, Bit>,
    pub lights: Signal<Out, LightPins>,
    pub tone: Signal<Out, Bit>,
    pub keypad_row_low: Signal<Out, Word<4>>,
    pub keypad_column: Signal<In, Word<3>>,
    lamps: Lights,
    replies: Replies,
    player: Tone,
    keypad: Keypad,
    fast_keypad: Setting<1>,
    has_tone: Constant<Bit>,
    has_keypad: Constant<Bit>,
}

impl Peripherals {
    pub fn new(
        clock: Hertz,
        program: &Program,
        parts: &[Part],
        rgb: bool,
        has_all_buses: bool,
    ) -> Self {
        Self {
            lamps: Lights::new(clock, program, rgb),
            replies: Replies::new(program, parts, has_all_buses),
            player: Tone::new(TickRate::at(clock)),
            fast_keypad: Setting::new(Op::FastKeypad, program, 0),
            has_tone: Constant::new(program.has(Op::Note) && parts.contains(&Part::Tone)),
            has_keypad: Constant::new(parts.contains(&Part::Keypad)),
            ..Self::blank()
        }
    }
}

impl Logic for Peripherals {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, lamps, replies, player, keypad, fast_keypad);
        self.lamps.reset.next = self.reset.val();
        self.lamps.tick.next = self.time.val().tick;
        self.lamps.command.next = self.command.val();
        self.lights.next = self.lamps.pins.val();

        self.fast_keypad.reset.next = self.reset.val();
        self.fast_keypad.set.next = self.command.val().fast_keypad;
        self.fast_keypad.operand.next = self.command.val().operand;
        self.keypad.reset.next = self.cold_reset.val() || !self.has_keypad.val();
        self.keypad.time.next = self.time.val();
        self.keypad.fast.next = self.fast_keypad.value.val() == 1;
        self.keypad.column.next = self.keypad_column.val();
        self.keypad_row_low.next = self.keypad.row_low.val();

        self.replies.reset.next = self.reset.val();
        self.replies.command.next = self.command.val();
        self.replies.from_decoder.next = self.from_decoder.val();
        self.replies.host.next = self.host.val();
        self.replies.step.next = self.time.val().step;
        self.replies.keys.next = self.keypad.keys.val();
        self.replies.stream_ready.next = self.stream_ready.val();
        self.replies.note_ready.next = self.player.ready.val();
        self.report.next = self.replies.report.val();
        self.uart_tx.next = self.replies.uart_tx.val();
        self.stream_data.next = self.replies.stream_data.val();
        self.stream_valid.next = self.replies.stream_valid.val();

        self.player.reset.next = self.reset.val() || !self.has_tone.val();
        self.player.time.next = self.time.val();
        self.player.note.next = self.replies.note.val();
        self.player.valid.next = self.replies.note_valid.val();
        self.tone.next = self.player.out.val();
    }
}
