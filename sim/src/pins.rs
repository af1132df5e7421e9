//! The core's ports as plain values.

use lcd_backpack_captures::Line;
use lcd_backpack_hdl::{Config, Core};
use rust_hdl::prelude::{Bits, ToBits};

/// A port's name in Verilog and its width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Port {
    /// The name.
    pub name: &'static str,
    /// The width in bits.
    pub bits: u32,
}

/// Converts between the forms that a level takes in a pin struct, in rust-hdl and in C.
trait Level {
    fn from_word(word: u64) -> Self;
    fn word(self) -> u64;
}

impl Level for bool {
    fn from_word(word: u64) -> Self {
        word != 0
    }
    fn word(self) -> u64 {
        self.into()
    }
}

impl Level for u8 {
    fn from_word(word: u64) -> Self {
        word as u8
    }
    fn word(self) -> u64 {
        self.into()
    }
}

impl<const N: usize> Level for Bits<N> {
    fn from_word(word: u64) -> Self {
        word.to_bits()
    }
    fn word(self) -> u64 {
        self.index() as u64
    }
}

const fn mask(bits: u32) -> u64 {
    (1 << bits) - 1
}

macro_rules! pins {
    ($(#[$doc:meta])* $pins:ident[$count:literal] {
        $($(#[$port_doc:meta])* $port:ident: $level:ty [$bits:literal] = $idle:expr,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub struct $pins {
            $($(#[$port_doc])* pub $port: $level,)*
        }

        /// Every line at rest.
        impl Default for $pins {
            fn default() -> Self {
                Self { $($port: $idle,)* }
            }
        }

        impl $pins {
            /// The ports, in the order of the fields.
            pub(crate) const PORTS: [Port; $count] = [$(Port { name: stringify!($port), bits: $bits },)*];

            /// The levels, in the order of [`Self::PORTS`].
            pub(crate) fn words(&self) -> [u64; $count] {
                [$(self.$port.word() & mask($bits),)*]
            }

            /// Each port's name in the Verilog, and its level.
pub fn levels(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
                Self::PORTS.map(|port| port.name).into_iter().zip(self.words())
            }

            /// The inverse of [`Self::words`].
            pub(crate) fn from_words([$($port,)*]: [u64; $count]) -> Self {
                Self { $($port: Level::from_word($port & mask($bits)),)* }
            }

            /// The levels on these ports of a core, which may be part of a larger design.
            pub fn of(core: &Core) -> Self {
                Self::from_words([$(core.$port.val().word(),)*])
            }

            #[allow(dead_code, reason = "only inputs are driven")]
            pub(crate) fn drive(&self, core: &mut Core) {
                $(core.$port.next = Level::from_word(self.$port.word() & mask($bits));)*
            }
        }
    };
}

pins! {
    /// The levels on the core's inputs, but for `clock`. Bits beyond a port's width are ignored.
    Inputs[16] {
        /// Synchronous reset.
        reset: bool [1] = false,
        /// The dialect strap; 0 is the built-in choice.
        dialect: u8 [3] = 0,
        /// The strapped module's jumpers.
        jumpers: u8 [2] = 0,
        /// The size strap; 0 is the built-in choice.
        size: u8 [3] = 0,
        /// Serial data from the host.
        uart_rx: bool [1] = true,
        /// The I2C clock line.
        i2c_scl: bool [1] = true,
        /// The I2C data line, with the core's own pull included.
        i2c_sda: bool [1] = true,
        /// SPI chip select, active low.
        spi_cs_n: bool [1] = true,
        /// SPI clock.
        spi_sck: bool [1] = true,
        /// SPI data from the host.
        spi_mosi: bool [1] = false,
        /// A byte from logic on the same chip.
        in_data: u8 [8] = 0,
        /// `in_data` is on offer.
        in_valid: bool [1] = false,
        /// `out_data` can be taken.
        out_ready: bool [1] = true,
        /// The keypad's columns; a pressed key reads 0.
        keypad_column: u8 [3] = 0b111,
        /// Data from the flash.
        flash_miso: bool [1] = true,
        /// A rising edge restores the factory settings.
        factory_reset: bool [1] = false,
    }
}

pins! {
    /// The levels on the core's outputs.
    Outputs[19] {
        /// Serial data to the host.
        uart_tx: bool [1] = true,
        /// Pulls the I2C data line low.
        i2c_sda_low: bool [1] = false,
        /// `in_data` can be taken.
        in_ready: bool [1] = false,
        /// A reply to logic on the same chip.
        out_data: u8 [8] = 0,
        /// `out_data` is on offer.
        out_valid: bool [1] = false,
        /// The LCD's register select.
        lcd_rs: bool [1] = false,
        /// The LCD's enable strobe.
        lcd_e: bool [1] = false,
        /// The LCD's DB7 to DB4.
        lcd_data: u8 [4] = 0,
        /// Backlight PWM: the red one, if there are three.
        backlight: bool [1] = false,
        /// Contrast PWM.
        contrast: bool [1] = false,
        /// The piezo's square wave.
        tone: bool [1] = false,
        /// Each bit pulls a keypad row low.
        keypad_row_low: u8 [4] = 0,
        /// Flash chip select, active low.
        flash_cs_n: bool [1] = true,
        /// Flash clock.
        flash_sck: bool [1] = false,
        /// Data to the flash.
        flash_mosi: bool [1] = false,
        /// From bit 0: ready, byte received, line error or overflow seen, flash fault.
        status: u8 [4] = 0,
        /// The green backlight. It stays low unless there are three.
        backlight_green: bool [1] = false,
        /// The blue backlight.
        backlight_blue: bool [1] = false,
        /// The enable strobe of a 40x4's lower rows. It stays low with any other glass.
        lcd_e2: bool [1] = false,
    }
}

impl Inputs {
    /// The pin that a capture's line is played onto.
    pub(crate) fn pin_of(&mut self, line: Line) -> &mut bool {
        match line {
            Line::Rx => &mut self.uart_rx,
            Line::Scl => &mut self.i2c_scl,
            Line::Sda => &mut self.i2c_sda,
            Line::Sck => &mut self.spi_sck,
            Line::Mosi => &mut self.spi_mosi,
            Line::Cs => &mut self.spi_cs_n,
        }
    }
}

impl Outputs {
    /// The ports that the exported core has.
    pub(crate) fn ports(config: &Config) -> Vec<Port> {
        let absent = config.absent_ports();
        (Self::PORTS
            .into_iter()
            .filter(|port| !absent.contains(&port.name)))
        .collect()
    }
}
