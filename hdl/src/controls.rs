//! The registers that ops set and other blocks obey.

use crate::{
    Bus,
    decoder::{Command, Op, Rule},
    kit::*,
};

/// The operand of [`Op::Listen`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Listening {
    pub bus: Option<Bus>,
    /// The I2C target has the LCD03's registers.
    pub registers: bool,
    pub two_stop_bits: bool,
}

impl Listening {
    /// A UART with one stop bit.
    pub const AT_RESET: u8 = 1;
}

impl From<Listening> for u8 {
    fn from(listening: Listening) -> Self {
        let bus = match listening.bus {
            None => 0,
            Some(Bus::Uart) => 1,
            Some(Bus::I2c) => 2,
            Some(Bus::Spi) => 4,
        };
        bus | (Self::from(listening.registers) << 3) | (Self::from(listening.two_stop_bits) << 4)
    }
}

/// The low `N` bits of the last operand of one op.
///
/// A bit that the table always gives the same value is that constant, and costs nothing.
#[macro_rules_derive(EagerBlock!)]
struct Setting<const N: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, Command>,
    pub value: Signal<Out, Word<N>>,
    kept: DFF<Word<N>>,
    op: Signal<Local, Op>,
    operand: Signal<Local, Word<8>>,
    own: Constant<Op>,
    at_reset: Constant<Word<N>>,
    varying: Constant<Word<N>>,
}

impl<const N: usize> Setting<N> {
    fn new(own: Op, rules: &[Rule], at_reset: u8) -> Self {
        let uses = rules.iter().filter(|rule| rule.op == own);
        let varying = uses.fold(0, |varying, rule| match rule.relative {
            true => u8::MAX,
            false => varying | (rule.argument.index() as u8 ^ at_reset),
        });
        assemble!(Self {
            own: Constant::new(own),
            at_reset: word(at_reset),
            varying: word(varying);
            clock, reset, command, value, kept, op, operand
        })
    }
}

impl<const N: usize> Logic for Setting<N> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, kept);
        self.op.next = self.command.val().op;
        self.operand.next = self.command.val().operand;
        if self.command.val().fire && (self.op.val() == self.own.val()) {
            self.kept.d.next = self.operand.val().get_bits::<N>(0) ^ self.at_reset.val();
        }
        if self.reset.val() {
            self.kept.d.next = 0.into();
        }
        self.value.next = (self.kept.q.val() & self.varying.val()) ^ self.at_reset.val();
    }
}

/// One register for each op that only sets something.
#[macro_rules_derive(EagerBlock!)]
pub(crate) struct Controls {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, Command>,
    /// As a [`Listening`].
    pub listening: Signal<Out, Word<5>>,
    pub rate: Signal<Out, Word<4>>,
    pub address: Signal<Out, Word<8>>,
    pub backlight: Signal<Out, Word<5>>,
    pub backlight_steps: Signal<Out, Word<5>>,
    pub contrast: Signal<Out, Word<6>>,
    pub fast_keypad: Signal<Out, Bit>,
    pub note_length: Signal<Out, Word<3>>,
    pub note_scale: Signal<Out, Word<3>>,
    set_listening: Setting<5>,
    set_rate: Setting<4>,
    set_address: Setting<8>,
    set_backlight: Setting<5>,
    set_steps: Setting<5>,
    set_contrast: Setting<6>,
    set_keypad: Setting<1>,
    set_length: Setting<3>,
    set_scale: Setting<3>,
}

impl Controls {
    /// The steps of the backlight's duty after reset.
    pub const BACKLIGHT_STEPS: u8 = 29;
    /// The steps of the contrast pin's duty.
    pub const CONTRAST_STEPS: u8 = 50;
    /// The factory setting.
    const CONTRAST: u8 = 40;
    /// A quarter note.
    const NOTE_LENGTH: u8 = 4;
    /// The scale in which A is 440 Hz.
    const NOTE_SCALE: u8 = 1;

    pub fn new(rules: &[Rule]) -> Self {
        assemble!(Self {
            set_listening: Setting::new(Op::Listen, rules, Listening::AT_RESET),
            set_rate: Setting::new(Op::Rate, rules, 0),
            set_address: Setting::new(Op::Address, rules, 0),
            set_backlight: Setting::new(Op::Backlight, rules, 0),
            set_steps: Setting::new(Op::BacklightSteps, rules, Self::BACKLIGHT_STEPS),
            set_contrast: Setting::new(Op::Contrast, rules, Self::CONTRAST),
            set_keypad: Setting::new(Op::KeypadRate, rules, 0),
            set_length: Setting::new(Op::NoteLength, rules, Self::NOTE_LENGTH),
            set_scale: Setting::new(Op::NoteScale, rules, Self::NOTE_SCALE);
            clock, reset, command, listening, rate, address, backlight, backlight_steps,
            contrast, fast_keypad, note_length, note_scale
        })
    }
}

impl Logic for Controls {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(
            self,
            clock,
            set_listening,
            set_rate,
            set_address,
            set_backlight
        );
        clock!(
            self,
            clock,
            set_steps,
            set_contrast,
            set_keypad,
            set_length,
            set_scale
        );
        self.set_listening.reset.next = self.reset.val();
        self.set_listening.command.next = self.command.val();
        self.listening.next = self.set_listening.value.val();
        self.set_rate.reset.next = self.reset.val();
        self.set_rate.command.next = self.command.val();
        self.rate.next = self.set_rate.value.val();
        self.set_address.reset.next = self.reset.val();
        self.set_address.command.next = self.command.val();
        self.address.next = self.set_address.value.val();
        self.set_backlight.reset.next = self.reset.val();
        self.set_backlight.command.next = self.command.val();
        self.backlight.next = self.set_backlight.value.val();
        self.set_steps.reset.next = self.reset.val();
        self.set_steps.command.next = self.command.val();
        self.backlight_steps.next = self.set_steps.value.val();
        self.set_contrast.reset.next = self.reset.val();
        self.set_contrast.command.next = self.command.val();
        self.contrast.next = self.set_contrast.value.val();
        self.set_keypad.reset.next = self.reset.val();
        self.set_keypad.command.next = self.command.val();
        self.fast_keypad.next = self.set_keypad.value.val().any();
        self.set_length.reset.next = self.reset.val();
        self.set_length.command.next = self.command.val();
        self.note_length.next = self.set_length.value.val();
        self.set_scale.reset.next = self.reset.val();
        self.set_scale.command.next = self.command.val();
        self.note_scale.next = self.set_scale.value.val();
    }
}
