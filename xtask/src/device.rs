//! The flags that say which core to make.

use lcd_backpack_hdl::{Baud, Bus, Config, ConfigBuilder, Dialect, Hertz, Only, Size};

/// The device flags but for `--clock`, which a board decides.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Device")]
pub struct Device {
    /// The module to stand in for: serlcd, lcds420, parallax, lcd03 or serdisp [default: serlcd]
    #[arg(long)]
    pub dialect: Option<Dialect>,
    /// The LCD: 16x2, 20x2, 16x4, 20x4 or 40x2 [default: the dialect's]
    #[arg(long)]
    pub size: Option<Size>,
    /// The host's bus: uart, i2c or spi, where the module has it [default: uart]
    #[arg(long)]
    pub bus: Option<Bus>,
    /// The factory rate; one that the host has saved wins [default: the dialect's]
    #[arg(long)]
    pub baud: Option<Baud>,
    /// Build in only these: dialect names and uart, i2c, spi, stream, tone, keypad, flash
    #[arg(long, value_name = "LIST")]
    pub only: Option<Only>,
    /// Leave out the resynchronisation and repaint of the LCD every two seconds
    #[arg(long)]
    pub no_healing: bool,
}

impl Device {
    /// The choices made so far.
    pub fn builder(&self) -> ConfigBuilder {
        Config::builder()
            .dialect(self.dialect)
            .size(self.size)
            .bus(self.bus)
            .baud(self.baud)
            .only(self.only.clone())
            .healing(!self.no_healing)
    }

    /// These choices as they would be typed.
    pub fn flags(&self) -> Vec<String> {
        let flags = [
            self.dialect.map(|dialect| format!("--dialect {dialect}")),
            self.size.map(|size| format!("--size {size}")),
            self.bus.map(|bus| format!("--bus {bus}")),
            self.baud.map(|baud| format!("--baud {baud}")),
            self.only.as_ref().map(|only| format!("--only {only}")),
            self.no_healing.then(|| "--no-healing".to_owned()),
        ];
        flags.into_iter().flatten().collect()
    }
}

/// Every device flag.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct ClockedDevice {
    #[command(flatten)]
    pub device: Device,
    /// The core's clock, such as 12MHz [default: the lowest that serves; 100MHz for `verilog`]
    #[arg(long, value_name = "HERTZ")]
    pub clock: Option<Hertz>,
}

impl ClockedDevice {
    /// The choices made so far.
    pub fn builder(&self) -> ConfigBuilder {
        self.device.builder().clock(self.clock)
    }
}
