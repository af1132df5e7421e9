//! The whole design on a board: the core, its resets and the pads.

use lcd_backpack_hdl::{Config, Core};
use rust_hdl::prelude::*;

use crate::{board::Board, resets::Resets};

/// A pad that is pulled low or let go. rust-hdl's own `OpenDrainBuffer` synthesises to a pad
/// that is low for ever.
#[derive(LogicBlock, Default)]
struct OpenDrain {
    pub pad: Signal<InOut, Bit>,
    pub pull_low: Signal<In, Bit>,
    pub level: Signal<Out, Bit>,
    buffer: TristateBuffer<Bit>,
}

impl Logic for OpenDrain {
    #[hdl_gen]
    fn update(&mut self) {
        Signal::<InOut, Bit>::link(&mut self.pad, &mut self.buffer.bus);
        self.buffer.write_data.next = false;
        self.buffer.write_enable.next = self.pull_low.val();
        self.level.next = self.buffer.read_data.val();
    }
}

/// The design to synthesise for a board. [`Board::pads`] lists its ports.
#[derive(LogicBlock)]
pub struct Top {
    clock: Signal<In, Clock>,
    button_n: Signal<In, Bit>,
    dialect_n: Signal<In, Bits<3>>,
    jumpers_n: Signal<In, Bits<2>>,
    size_n: Signal<In, Bits<3>>,

    usb_rx: Signal<In, Bit>,
    usb_tx: Signal<Out, Bit>,
    uart_rx: Signal<In, Bit>,
    uart_tx: Signal<Out, Bit>,
    i2c_scl: Signal<In, Bit>,
    i2c_sda: Signal<InOut, Bit>,
    spi_cs_n: Signal<In, Bit>,
    spi_sck: Signal<In, Bit>,
    spi_mosi: Signal<In, Bit>,

    lcd_rs: Signal<Out, Bit>,
    lcd_e: Signal<Out, Bit>,
    lcd_e2: Signal<Out, Bit>,
    lcd_data: Signal<Out, Bits<4>>,
    backlight: Signal<Out, Bit>,
    backlight_green: Signal<Out, Bit>,
    backlight_blue: Signal<Out, Bit>,
    contrast: Signal<Out, Bit>,
    tone: Signal<Out, Bit>,
    keypad_row_0: Signal<InOut, Bit>,
    keypad_row_1: Signal<InOut, Bit>,
    keypad_row_2: Signal<InOut, Bit>,
    keypad_row_3: Signal<InOut, Bit>,
    keypad_column: Signal<In, Bits<3>>,

    flash_cs_n: Signal<Out, Bit>,
    flash_sck: Signal<Out, Bit>,
    flash_mosi: Signal<Out, Bit>,
    flash_miso: Signal<In, Bit>,
    flash_wp_n: Signal<Out, Bit>,
    flash_hold_n: Signal<Out, Bit>,

    led_alive: Signal<Out, Bit>,
    led_received: Signal<Out, Bit>,
    led_error: Signal<Out, Bit>,
    led_flash_fault: Signal<Out, Bit>,
    led_ready: Signal<Out, Bit>,
    led_backlight: Signal<Out, Bit>,
    led_strapped: Signal<Out, Bit>,
    led_reset: Signal<Out, Bit>,

    has_button: Constant<Bit>,
    has_straps: Constant<Bit>,
    led_off: Constant<Bit>,
    resets: Resets,
    core: Core,
    sda: OpenDrain,
    row_0: OpenDrain,
    row_1: OpenDrain,
    row_2: OpenDrain,
    row_3: OpenDrain,
}

impl Top {
    /// Puts a core on a board. Build `config` with [`Board::clock`].
    pub fn new(board: Board, config: &Config) -> Self {
        let pins = board.pins();
        Self {
            clock: Signal::default(),
            button_n: Signal::default(),
            dialect_n: Signal::default(),
            jumpers_n: Signal::default(),
            size_n: Signal::default(),
            usb_rx: Signal::default(),
            usb_tx: Signal::default(),
            uart_rx: Signal::default(),
            uart_tx: Signal::default(),
            i2c_scl: Signal::default(),
            i2c_sda: Signal::default(),
            spi_cs_n: Signal::default(),
            spi_sck: Signal::default(),
            spi_mosi: Signal::default(),
            lcd_rs: Signal::default(),
            lcd_e: Signal::default(),
            lcd_e2: Signal::default(),
            lcd_data: Signal::default(),
            backlight: Signal::default(),
            backlight_green: Signal::default(),
            backlight_blue: Signal::default(),
            contrast: Signal::default(),
            tone: Signal::default(),
            keypad_row_0: Signal::default(),
            keypad_row_1: Signal::default(),
            keypad_row_2: Signal::default(),
            keypad_row_3: Signal::default(),
            keypad_column: Signal::default(),
            flash_cs_n: Signal::default(),
            flash_sck: Signal::default(),
            flash_mosi: Signal::default(),
            flash_miso: Signal::default(),
            flash_wp_n: Signal::default(),
            flash_hold_n: Signal::default(),
            led_alive: Signal::default(),
            led_received: Signal::default(),
            led_error: Signal::default(),
            led_flash_fault: Signal::default(),
            led_ready: Signal::default(),
            led_backlight: Signal::default(),
            led_strapped: Signal::default(),
            led_reset: Signal::default(),
            has_button: Constant::new(pins.button.is_some()),
            has_straps: Constant::new(pins.straps.is_some()),
            led_off: Constant::new(board.facts.leds_active_low),
            resets: Resets::new(board.clock()),
            core: Core::new(config),
            sda: OpenDrain::default(),
            row_0: OpenDrain::default(),
            row_1: OpenDrain::default(),
            row_2: OpenDrain::default(),
            row_3: OpenDrain::default(),
        }
    }
}

impl Logic for Top {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, resets, core);
        self.resets.button.next = self.has_button.val() && !self.button_n.val();
        self.core.reset.next = self.resets.reset.val();
        self.core.factory_reset.next = self.resets.factory_reset.val();

        self.core.dialect.next = 0.into();
        self.core.jumpers.next = 0.into();
        self.core.size.next = 0.into();
        if self.has_straps.val() {
            self.core.dialect.next = !self.dialect_n.val();
            self.core.jumpers.next = !self.jumpers_n.val();
            self.core.size.next = !self.size_n.val();
        }

        // Both lines rest high, so whichever host talks is heard.
        self.core.uart_rx.next = self.usb_rx.val() && self.uart_rx.val();
        self.usb_tx.next = self.core.uart_tx.val();
        self.uart_tx.next = self.core.uart_tx.val();
        Signal::<InOut, Bit>::link(&mut self.i2c_sda, &mut self.sda.pad);
        self.sda.pull_low.next = self.core.i2c_sda_low.val();
        self.core.i2c_sda.next = self.sda.level.val();
        self.core.i2c_scl.next = self.i2c_scl.val();
        self.core.spi_cs_n.next = self.spi_cs_n.val();
        self.core.spi_sck.next = self.spi_sck.val();
        self.core.spi_mosi.next = self.spi_mosi.val();
        self.core.in_data.next = 0.into();
        self.core.in_valid.next = false;
        self.core.out_ready.next = true;

        self.lcd_rs.next = self.core.lcd_rs.val();
        self.lcd_e.next = self.core.lcd_e.val();
        self.lcd_e2.next = self.core.lcd_e2.val();
        self.lcd_data.next = self.core.lcd_data.val();
        self.backlight.next = self.core.backlight.val();
        self.backlight_green.next = self.core.backlight_green.val();
        self.backlight_blue.next = self.core.backlight_blue.val();
        self.contrast.next = self.core.contrast.val();
        self.tone.next = self.core.tone.val();

        Signal::<InOut, Bit>::link(&mut self.keypad_row_0, &mut self.row_0.pad);
        Signal::<InOut, Bit>::link(&mut self.keypad_row_1, &mut self.row_1.pad);
        Signal::<InOut, Bit>::link(&mut self.keypad_row_2, &mut self.row_2.pad);
        Signal::<InOut, Bit>::link(&mut self.keypad_row_3, &mut self.row_3.pad);
        self.row_0.pull_low.next = self.core.keypad_row_low.val().get_bit(0);
        self.row_1.pull_low.next = self.core.keypad_row_low.val().get_bit(1);
        self.row_2.pull_low.next = self.core.keypad_row_low.val().get_bit(2);
        self.row_3.pull_low.next = self.core.keypad_row_low.val().get_bit(3);
        self.core.keypad_column.next = self.keypad_column.val();

        self.flash_cs_n.next = self.core.flash_cs_n.val();
        self.flash_sck.next = self.core.flash_sck.val();
        self.flash_mosi.next = self.core.flash_mosi.val();
        self.core.flash_miso.next = self.flash_miso.val();
        self.flash_wp_n.next = true;
        self.flash_hold_n.next = true;

        self.led_alive.next = self.resets.heartbeat.val() ^ self.led_off.val();
        self.led_ready.next = self.core.status.val().get_bit(0) ^ self.led_off.val();
        self.led_received.next = self.core.status.val().get_bit(1) ^ self.led_off.val();
        self.led_error.next = self.core.status.val().get_bit(2) ^ self.led_off.val();
        self.led_flash_fault.next = self.core.status.val().get_bit(3) ^ self.led_off.val();
        self.led_backlight.next = self.core.backlight.val() ^ self.led_off.val();
        self.led_strapped.next = self.core.dialect.val().any() ^ self.led_off.val();
        self.led_reset.next = self.resets.reset.val() ^ self.led_off.val();
    }
}
