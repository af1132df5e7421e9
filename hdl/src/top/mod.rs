//! The core: its ports, and the wires between its five subsystems.

mod supervisor;

pub(crate) use supervisor::Supervisor;

use crate::{
    config::Config, decoder::Decoder, display::Display, input::Input, kit::*,
    peripherals::Peripherals, settings::Settings, timebase::Timebase, vocabulary::Part,
};

/// The whole controller. The outputs of a part that is not built in stay idle.
#[apply(block!)]
pub struct Core {
    /// Runs at the configuration's frequency.
    pub clock: Port<In, Clock>,
    /// Synchronous, active high. One cycle is enough.
    pub reset: Port<In, Bit>,
    /// Read on leaving reset: 0 for the built-in choice, or a [`strap`](crate::Dialect::strap).
    pub dialect: Port<In, Bits<3>>,
    /// Read on leaving reset, unless `dialect` is 0: the module's jumpers or switches.
    pub jumpers: Port<In, Bits<2>>,
    /// Read on leaving reset: 0 for the built-in choice, or a [`strap`](crate::Size::strap).
    pub size: Port<In, Bits<3>>,
    /// From the host. Idle high.
    pub uart_rx: Port<In, Bit>,
    /// To the host. Idle high.
    pub uart_tx: Port<Out, Bit>,
    /// The level on SCL, which is never stretched.
    pub i2c_scl: Port<In, Bit>,
    /// The level on SDA.
    pub i2c_sda: Port<In, Bit>,
    /// 1 pulls SDA low.
    pub i2c_sda_low: Port<Out, Bit>,
    /// The host's chip select, active low.
    pub spi_cs_n: Port<In, Bit>,
    /// The host's clock, in mode 3 or 0.
    pub spi_sck: Port<In, Bit>,
    /// The host's data.
    pub spi_mosi: Port<In, Bit>,
    /// A byte from logic on the same chip.
    pub in_data: Port<In, Bits<8>>,
    /// `in_data` is offered.
    pub in_valid: Port<In, Bit>,
    /// An offered byte is taken at the next clock edge.
    pub in_ready: Port<Out, Bit>,
    /// A byte of a reply to a command that came through `in_data`.
    pub out_data: Port<Out, Bits<8>>,
    /// `out_data` is offered.
    pub out_valid: Port<Out, Bit>,
    /// An offered byte is taken at the next clock edge.
    pub out_ready: Port<In, Bit>,
    /// The LCD's register select.
    pub lcd_rs: Port<Out, Bit>,
    /// The LCD's enable.
    pub lcd_e: Port<Out, Bit>,
    /// The enable of a 40x4's rows 3 and 4. It stays low with any other glass.
    pub lcd_e2: Port<Out, Bit>,
    /// The LCD's DB7 to DB4.
    pub lcd_data: Port<Out, Bits<4>>,
    /// PWM, high for light. With [`rgb`](Config::rgb) it is the red one.
    pub backlight: Port<Out, Bit>,
    /// The same for green. It stays low without [`rgb`](Config::rgb).
    pub backlight_green: Port<Out, Bit>,
    /// The same for blue.
    pub backlight_blue: Port<Out, Bit>,
    /// PWM, to be filtered into the LCD's V0.
    pub contrast: Port<Out, Bit>,
    /// A square wave for a piezo. It rests low.
    pub tone: Port<Out, Bit>,
    /// 1 pulls that row of the keypad low.
    pub keypad_row_low: Port<Out, Bits<4>>,
    /// The keypad's columns, pulled up.
    pub keypad_column: Port<In, Bits<3>>,
    /// The flash's chip select, active low.
    pub flash_cs_n: Port<Out, Bit>,
    /// The flash's clock.
    pub flash_sck: Port<Out, Bit>,
    /// To the flash.
    pub flash_mosi: Port<Out, Bit>,
    /// From the flash.
    pub flash_miso: Port<In, Bit>,
    /// A rising edge forgets every saved setting and restarts the core.
    pub factory_reset: Port<In, Bit>,
    /// From bit 0: ready, byte received, line error or overflow seen, flash fault.
    pub status: Port<Out, Bits<4>>,
    /// For a CPU port's `KEYS` register.
    pub(crate) keys: Signal<Out, Word<12>>,
    supervisor: Supervisor,
    timebase: Timebase,
    inputs: Input,
    decoder: Decoder,
    display: Display,
    peripherals: Peripherals,
    settings: Settings,
}

impl Core {
    /// Builds the core that `config` describes.
    pub fn new(config: &Config) -> Self {
        let (clock, program, parts) = (config.clock(), config.program(), config.only().parts());
        Self {
            timebase: Timebase::new(clock),
            inputs: Input::new(clock, program, parts, config.hearing()),
            decoder: Decoder::new(clock, program),
            display: Display::new(clock, program, config.lcd()),
            peripherals: Peripherals::new(
                clock,
                program,
                parts,
                config.rgb(),
                config.hearing().all_buses,
            ),
            settings: Settings::new(clock, program, config.has(Part::Flash)),
            ..Self::blank()
        }
    }

    /// For a simulator: takes in the inputs, and runs `most` cycles or up to the first that
    /// changes an output.
    ///
    /// This is what toggling `clock` does, without rust-hdl's passes. Returns the cycles run.
    pub fn run(&mut self, most: u64) -> u64 {
        let mut moved = most > 0 && self.react();
        for cycle in 1..=most {
            moved |= self.clock_edge();
            if moved {
                return cycle;
            }
        }
        most
    }

    /// For a simulator: passes over up to `most` cycles in which the core would only wait, and
    /// returns how many.
    ///
    /// Whatever takes longer than a few milliseconds is counted in steps of 3.125 ms, and this stops
    /// short of the next one, so all of that keeps its time. Everything quicker stands still, so no
    /// byte, note or write to the LCD or the flash may be under way.
    pub fn skip(&mut self, most: u64) -> u64 {
        let skipped = self.timebase.skip(most.try_into().unwrap_or(u32::MAX));
        self.settle();
        skipped.into()
    }
}

impl Logic for Core {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(
            self,
            clock,
            supervisor,
            timebase,
            inputs,
            decoder,
            display,
            peripherals,
            settings
        );
        self.supervisor.reset.next = self.reset.val();
        self.supervisor.factory_reset.next = self.factory_reset.val();
        self.supervisor.beat.next = self.timebase.time.val().beat;
        self.supervisor.from_input.next = self.inputs.report.val();
        self.supervisor.from_decoder.next = self.decoder.report.val();
        self.supervisor.from_settings.next = self.settings.report.val();
        self.status.next = self.supervisor.status.val().into();
        self.timebase.reset.next = self.supervisor.cold.val();

        self.inputs.reset.next = self.supervisor.warm.val();
        self.inputs.step.next = self.timebase.time.val().step;
        self.inputs.command.next = self.decoder.to_input.val();
        self.inputs.from_decoder.next = self.decoder.report.val();
        self.inputs.from_peripherals.next = self.peripherals.report.val();
        self.inputs.pins.next.uart_rx = self.uart_rx.val();
        self.inputs.pins.next.i2c_scl = self.i2c_scl.val();
        self.inputs.pins.next.i2c_sda = self.i2c_sda.val();
        self.inputs.pins.next.spi_cs_n = self.spi_cs_n.val();
        self.inputs.pins.next.spi_sck = self.spi_sck.val();
        self.inputs.pins.next.spi_mosi = self.spi_mosi.val();
        self.inputs.stream_data.next = self.in_data.val().into();
        self.inputs.stream_valid.next = self.in_valid.val();
        self.in_ready.next = self.inputs.stream_ready.val();
        self.i2c_sda_low.next = self.inputs.i2c_sda_low.val();

        self.decoder.reset.next = self.supervisor.warm.val();
        self.decoder.forget.next = self.supervisor.forget.val();
        self.decoder.beat.next = self.timebase.time.val().beat;
        self.decoder.straps.next.dialect = self.dialect.val().into();
        self.decoder.straps.next.jumpers = self.jumpers.val().into();
        self.decoder.straps.next.size = self.size.val().into();
        self.decoder.from_input.next = self.inputs.report.val();
        self.decoder.from_display.next = self.display.report.val();
        self.decoder.from_peripherals.next = self.peripherals.report.val();
        self.decoder.from_settings.next = self.settings.report.val();
        self.decoder.peeked.next = self.display.peeked.val();
        self.decoder.saved_access.next = self.settings.saved_access.val();

        self.display.reset.next = self.supervisor.warm.val();
        self.display.cold_reset.next = self.supervisor.cold.val();
        self.display.time.next = self.timebase.time.val();
        self.display.cursor_command.next = self.decoder.to_cursor.val();
        self.display.screen_command.next = self.decoder.to_screen.val();
        self.display.peek.next = self.decoder.peek.val();
        self.lcd_rs.next = self.display.lcd_rs.val();
        self.lcd_e.next = self.display.lcd_e.val();
        self.lcd_e2.next = self.display.lcd_e2.val();
        self.lcd_data.next = self.display.lcd_data.val().into();

        self.peripherals.reset.next = self.supervisor.warm.val();
        self.peripherals.cold_reset.next = self.supervisor.cold.val();
        self.peripherals.time.next = self.timebase.time.val();
        self.peripherals.command.next = self.decoder.to_peripherals.val();
        self.peripherals.from_decoder.next = self.decoder.report.val();
        self.peripherals.host.next = self.inputs.host.val();
        self.peripherals.stream_ready.next = self.out_ready.val();
        self.peripherals.keypad_column.next = self.keypad_column.val().into();
        self.uart_tx.next = self.peripherals.uart_tx.val();
        self.out_data.next = self.peripherals.stream_data.val().into();
        self.out_valid.next = self.peripherals.stream_valid.val();
        self.backlight.next = self.peripherals.lights.val().red;
        self.backlight_green.next = self.peripherals.lights.val().green;
        self.backlight_blue.next = self.peripherals.lights.val().blue;
        self.contrast.next = self.peripherals.lights.val().contrast;
        self.tone.next = self.peripherals.tone.val();
        self.keys.next = self.peripherals.report.val().keys;
        self.keypad_row_low.next = self.peripherals.keypad_row_low.val().into();

        self.settings.reset.next = self.supervisor.warm.val();
        self.settings.step.next = self.timebase.time.val().step;
        self.settings.command.next = self.decoder.to_settings.val();
        self.settings.saved.next = self.decoder.saved.val();
        self.settings.miso.next = self.flash_miso.val();
        self.flash_cs_n.next = self.settings.pins.val().cs_n;
        self.flash_sck.next = self.settings.pins.val().sck;
        self.flash_mosi.next = self.settings.pins.val().mosi;
    }
}
