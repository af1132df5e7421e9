//! The core: its ports, and the wires between its blocks.

use crate::{
    Config, Part,
    controls::Controls,
    decoder::{Decoder, Notepad, Op},
    display::{Painter, Screen, Sequencer},
    guard::Guard,
    host::Host,
    intake::Intake,
    keypad::Keypad,
    kit::*,
    outbox::{Deliveries, Outbox},
    pwm::Modulator,
    store::Store,
    supervisor::Supervisor,
    timebase::{TickRate, Timebase},
    tone::Tone,
};

/// The whole controller. The outputs of a part that is not built in stay idle.
#[macro_rules_derive(EagerBlock!)]
pub struct Core {
    /// Runs at the configuration's frequency.
    pub clock: Signal<In, Clock>,
    /// Synchronous, active high. One cycle is enough.
    pub reset: Signal<In, Bit>,
    /// Read on leaving reset: 0 for the built-in choice, or a [`strap`](crate::Dialect::strap).
    pub dialect: Signal<In, Bits<3>>,
    /// Read on leaving reset, unless `dialect` is 0: the module's jumpers or switches.
    pub jumpers: Signal<In, Bits<2>>,
    /// Read on leaving reset: 0 for the built-in choice, or a [`strap`](crate::Size::strap).
    pub size: Signal<In, Bits<3>>,
    /// From the host. Idle high.
    pub uart_rx: Signal<In, Bit>,
    /// To the host. Idle high.
    pub uart_tx: Signal<Out, Bit>,
    /// The level on SCL, which is never stretched.
    pub i2c_scl: Signal<In, Bit>,
    /// The level on SDA.
    pub i2c_sda: Signal<In, Bit>,
    /// 1 pulls SDA low.
    pub i2c_sda_low: Signal<Out, Bit>,
    /// The host's chip select, active low.
    pub spi_cs_n: Signal<In, Bit>,
    /// The host's clock, in mode 3 or 0.
    pub spi_sck: Signal<In, Bit>,
    /// The host's data.
    pub spi_mosi: Signal<In, Bit>,
    /// A byte from logic on the same chip.
    pub in_data: Signal<In, Bits<8>>,
    /// `in_data` is offered.
    pub in_valid: Signal<In, Bit>,
    /// An offered byte is taken at the next clock edge.
    pub in_ready: Signal<Out, Bit>,
    /// A byte of a reply to a command that came through `in_data`.
    pub out_data: Signal<Out, Bits<8>>,
    /// `out_data` is offered.
    pub out_valid: Signal<Out, Bit>,
    /// An offered byte is taken at the next clock edge.
    pub out_ready: Signal<In, Bit>,
    /// The LCD's register select.
    pub lcd_rs: Signal<Out, Bit>,
    /// The LCD's enable.
    pub lcd_e: Signal<Out, Bit>,
    /// The LCD's DB7 to DB4.
    pub lcd_data: Signal<Out, Bits<4>>,
    /// PWM, high for light.
    pub backlight: Signal<Out, Bit>,
    /// PWM, to be filtered into the LCD's V0.
    pub contrast: Signal<Out, Bit>,
    /// A square wave for a piezo. It rests low.
    pub tone: Signal<Out, Bit>,
    /// 1 pulls that row of the keypad low.
    pub keypad_row_low: Signal<Out, Bits<4>>,
    /// The keypad's columns, pulled up.
    pub keypad_column: Signal<In, Bits<3>>,
    /// The flash's chip select, active low.
    pub flash_cs_n: Signal<Out, Bit>,
    /// The flash's clock.
    pub flash_sck: Signal<Out, Bit>,
    /// To the flash.
    pub flash_mosi: Signal<Out, Bit>,
    /// From the flash.
    pub flash_miso: Signal<In, Bit>,
    /// A rising edge forgets every saved setting and restarts the core.
    pub factory_reset: Signal<In, Bit>,
    /// From bit 0: ready, byte received, line error or overflow seen, flash fault.
    pub status: Signal<Out, Bits<4>>,
    supervisor: Supervisor,
    timebase: Timebase,
    host: Host,
    guard: Guard,
    intake: Intake,
    decoder: Decoder,
    notepad: Notepad,
    controls: Controls,
    screen: Screen,
    painter: Painter,
    sequencer: Sequencer,
    backlight_pwm: Modulator<5>,
    contrast_pwm: Modulator<6>,
    outbox: Outbox,
    player: Tone,
    keypad: Keypad,
    store: Store,
    keys: Signal<Local, Word<12>>,
    contrast_steps: Constant<Word<6>>,
    has_stream_replies: Constant<Bit>,
    has_tone: Constant<Bit>,
    has_keypad: Constant<Bit>,
    has_flash: Constant<Bit>,
}

impl Core {
    /// Builds the core that `config` describes.
    pub fn new(config: &Config) -> Self {
        let table = config.table();
        let ticks = TickRate::at(config.clock());
        let replies = table.has(Op::Reply) || table.has(Op::ReplyRegister);
        let deliveries = Deliveries {
            uart: replies && config.has(Part::Uart),
            stream: replies && config.has(Part::Stream),
            tone: table.has(Op::Note) && config.has(Part::Tone),
        };
        assemble!(Self {
            timebase: Timebase::new(config.clock()),
            host: Host::new(config, &table.rates, deliveries.uart),
            intake: Intake::new(config.has(Part::Stream)),
            decoder: Decoder::new(&table.rules),
            notepad: Notepad::new(&table.constants, table.has(Op::Capture)),
            controls: Controls::new(&table.rules),
            screen: Screen::new(table.moves_by_rows()),
            painter: Painter::new(config.healing()),
            sequencer: Sequencer::new(ticks),
            outbox: Outbox::new(deliveries),
            player: Tone::new(ticks),
            store: Store::new(config.clock()),
            contrast_steps: word(Controls::CONTRAST_STEPS),
            has_stream_replies: Constant::new(deliveries.stream),
            has_tone: Constant::new(deliveries.tone),
            has_keypad: Constant::new(config.has(Part::Keypad)),
            has_flash: Constant::new(config.has(Part::Flash));
            clock, reset, dialect, jumpers, size, uart_rx, uart_tx, i2c_scl, i2c_sda, i2c_sda_low,
            spi_cs_n, spi_sck, spi_mosi, in_data, in_valid, in_ready, out_data, out_valid,
            out_ready, lcd_rs, lcd_e, lcd_data, backlight, contrast, tone, keypad_row_low,
            keypad_column, flash_cs_n, flash_sck, flash_mosi, flash_miso, factory_reset, status,
            supervisor, guard, backlight_pwm, contrast_pwm, keypad, keys
        })
    }
}

impl Logic for Core {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(
            self, clock, supervisor, timebase, host, guard, intake, decoder, notepad, controls
        );
        clock!(
            self,
            clock,
            screen,
            painter,
            sequencer,
            backlight_pwm,
            contrast_pwm,
            outbox
        );
        clock!(self, clock, player, keypad, store);
        self.supervisor.reset.next = self.reset.val();
        self.supervisor.factory_reset.next = self.factory_reset.val();
        self.supervisor.store_idle.next = !self.has_flash.val() || self.store.idle.val();
        self.supervisor.beat.next = self.timebase.beat.val();
        self.supervisor.received.next =
            self.host.valid.val() || (self.in_valid.val() && self.intake.stream_ready.val());
        self.supervisor.lost.next =
            self.host.error.val() || self.host.refused.val() || self.intake.overflow.val();
        self.timebase.reset.next = self.supervisor.cold.val();

        self.keypad.reset.next = self.supervisor.cold.val() || !self.has_keypad.val();
        self.keypad.step.next = self.timebase.step.val();
        self.keypad.phase.next = self.timebase.phase.val();
        self.keypad.fast.next = self.controls.fast_keypad.val();
        self.keypad.column.next = self.keypad_column.val().into();
        self.keypad_row_low.next = self.keypad.row_low.val().into();
        self.keys.next = self.keypad.keys.val();

        self.host.reset.next = self.supervisor.warm.val();
        self.host.ready.next = self.decoder.ready.val();
        self.host.listening.next = self.controls.listening.val();
        self.host.rate.next = self.controls.rate.val();
        self.host.address.next = self.controls.address.val();
        self.host.uart_rx.next = self.uart_rx.val();
        self.host.i2c_scl.next = self.i2c_scl.val();
        self.host.i2c_sda.next = self.i2c_sda.val();
        self.host.spi_cs_n.next = self.spi_cs_n.val();
        self.host.spi_sck.next = self.spi_sck.val();
        self.host.spi_mosi.next = self.spi_mosi.val();
        self.host.room.next = self.intake.room.val();
        self.host.reply.next = self.outbox.data.val();
        self.host.reply_valid.next = self.outbox.uart_valid.val();
        self.host.free.next = self.intake.free.val();
        self.host.keys.next = self.keys.val();
        self.uart_tx.next = self.host.uart_tx.val();
        self.i2c_sda_low.next = self.host.i2c_sda_low.val();
        self.guard.reset.next = self.supervisor.warm.val();
        self.guard.step.next = self.timebase.step.val();
        self.guard.error.next = self.host.noise.val();

        self.intake.reset.next = self.supervisor.warm.val();
        self.intake.bus_data.next = self.host.data.val();
        self.intake.bus_valid.next = self.host.valid.val();
        self.intake.bus_error.next = self.host.error.val();
        self.intake.stream_data.next = self.in_data.val().into();
        self.intake.stream_valid.next = self.in_valid.val();
        self.intake.token_ready.next = self.decoder.token_ready.val();
        self.in_ready.next = self.intake.stream_ready.val();

        self.decoder.reset.next = self.supervisor.warm.val();
        self.decoder.beat.next = self.timebase.beat.val();
        self.decoder.straps.next = bits_as::<8, 2>(self.jumpers.val().into())
            | (bits_as::<8, 3>(self.dialect.val().into()) << 2)
            | (bits_as::<8, 1>(self.supervisor.forget.val().into()) << 7);
        self.decoder.i2c_address.next = self.controls.address.val();
        self.decoder.token.next = self.intake.token.val();
        self.decoder.token_valid.next = self.intake.token_valid.val();
        self.decoder.conditions.next = bits_as::<8, 6>(self.screen.conditions.val())
            | (bits_as::<8, 1>(self.notepad.line_end.val().into()) << 6)
            | (bits_as::<8, 1>(self.guard.noisy.val().into()) << 7);
        self.decoder.busy.next = self.screen.busy.val()
            || self.notepad.busy.val()
            || self.outbox.busy.val()
            || (self.has_flash.val() && self.store.busy.val());
        self.decoder.fetched.next = self.notepad.fetched.val();
        self.decoder.fetched_valid.next = self.notepad.fetched_valid.val();
        self.notepad.reset.next = self.supervisor.warm.val();
        self.notepad.command.next = self.decoder.command.val();
        self.notepad.current.next = self.decoder.current.val();
        self.notepad.peeked.next = self.screen.read_data.val();
        self.notepad.port.next = self.store.port.val();
        self.controls.reset.next = self.supervisor.warm.val();
        self.controls.command.next = self.decoder.command.val();

        self.screen.reset.next = self.supervisor.warm.val();
        self.screen.size.next = self.size.val().into();
        self.screen.command.next = self.decoder.command.val();
        self.screen.read_address.next = self.painter.read_address.val();
        if self.notepad.peek.val() {
            self.screen.read_address.next = bits_as::<8, 7>(self.notepad.peek_address.val()) | 128;
        }
        self.painter.reset.next = self.supervisor.cold.val();
        self.painter.beat.next = self.timebase.beat.val();
        self.painter.touched.next = self.screen.busy.val();
        self.painter.view.next = self.screen.view.val();
        self.painter.read_data.next = self.screen.read_data.val();
        self.painter.borrowed.next = self.notepad.peek.val();
        self.painter.ready.next = self.sequencer.ready.val();
        self.painter.idle.next = self.sequencer.idle.val();
        self.sequencer.reset.next = self.supervisor.cold.val();
        self.sequencer.tick.next = self.timebase.tick.val();
        self.sequencer.beat.next = self.timebase.beat.val();
        self.sequencer.data.next = self.painter.data.val();
        self.sequencer.is_data.next = self.painter.is_data.val();
        self.sequencer.slow.next = false;
        self.sequencer.resynchronise.next = self.painter.resynchronise.val();
        self.sequencer.valid.next = self.painter.valid.val();
        self.lcd_rs.next = self.sequencer.rs.val();
        self.lcd_e.next = self.sequencer.e.val();
        self.lcd_data.next = self.sequencer.nibble.val().into();

        self.backlight_pwm.reset.next = self.supervisor.cold.val();
        self.backlight_pwm.tick.next = self.timebase.tick.val();
        self.backlight_pwm.steps.next = self.controls.backlight_steps.val();
        self.backlight_pwm.level.next = self.controls.backlight.val();
        self.backlight.next = self.backlight_pwm.out.val();
        self.contrast_pwm.reset.next = self.supervisor.cold.val();
        self.contrast_pwm.tick.next = self.timebase.tick.val();
        self.contrast_pwm.steps.next = self.contrast_steps.val();
        self.contrast_pwm.level.next = self.controls.contrast.val();
        self.contrast.next = !self.contrast_pwm.out.val();

        self.outbox.reset.next = self.supervisor.warm.val();
        self.outbox.command.next = self.decoder.command.val();
        self.outbox.waiting.next = self.decoder.waiting.val();
        self.outbox.streamed.next = self.decoder.streamed.val();
        self.outbox.on_uart.next = self.controls.listening.val().get_bit(0);
        self.outbox.free.next = self.intake.free.val();
        self.outbox.keys.next = self.keys.val();
        self.outbox.note_length.next = self.controls.note_length.val();
        self.outbox.note_scale.next = self.controls.note_scale.val();
        self.outbox.uart_ready.next = self.host.reply_ready.val();
        self.outbox.stream_ready.next = self.out_ready.val();
        self.outbox.note_ready.next = self.player.ready.val();
        self.out_data.next = 0.into();
        if self.has_stream_replies.val() {
            self.out_data.next = self.outbox.data.val().into();
        }
        self.out_valid.next = self.outbox.stream_valid.val();
        self.player.reset.next = self.supervisor.warm.val() || !self.has_tone.val();
        self.player.tick.next = self.timebase.tick.val();
        self.player.step.next = self.timebase.step.val();
        self.player.note.next = self.outbox.note.val();
        self.player.valid.next = self.outbox.note_valid.val();
        self.tone.next = self.player.out.val();

        self.store.reset.next = self.supervisor.warm.val() || !self.has_flash.val();
        self.store.step.next = self.timebase.step.val();
        self.store.command.next = self.decoder.command.val();
        self.store.changed.next = self.notepad.changed.val();
        self.store.port_busy.next = self.notepad.busy.val();
        self.store.stored.next = self.notepad.stored.val();
        self.store.miso.next = self.flash_miso.val();
        self.flash_cs_n.next = self.store.cs_n.val();
        self.flash_sck.next = self.store.sck.val();
        self.flash_mosi.next = self.store.mosi.val();

        self.status.next = (bits_as::<4, 1>(self.decoder.ready.val().into())
            | (bits_as::<4, 1>(self.supervisor.activity.val().into()) << 1)
            | (bits_as::<4, 1>(self.supervisor.trouble.val().into()) << 2)
            | (bits_as::<4, 1>(self.store.fault.val().into()) << 3))
            .into();
    }
}
