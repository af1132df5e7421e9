//! The flags that say which core to make.

use lcd_backpack_hdl::{
    Buses, Config, ConfigBuilder, Dialect, Hertz, I2cAddress, LcdRom, Only, PinMap, Rate, Size,
};

/// The device flags but for `--clock`, which a board decides.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Device")]
pub struct Device {
    #[arg(long, help = dialect_help())]
    pub dialect: Option<Dialect>,
    /// The LCD's columns and rows: 16x2, 20x2, 16x4, 20x4, 40x2, 8x2, 24x2, 16x1 or 40x4 [default: the dialect's]
    #[arg(long)]
    pub size: Option<Size>,
    /// How your code talks to it: uart, i2c or spi, or all for every one that the module has [default: uart; i2c if the module has no other]
    #[arg(long)]
    pub bus: Option<Buses>,
    /// The serial rate that it starts with, unless your code has saved another; auto finds your code's rate [default: the original's]
    #[arg(long)]
    pub baud: Option<Rate>,
    /// The I2C address that it starts with, such as 0x27, unless your code has saved another [default: the original's]
    #[arg(long, value_name = "0xNN")]
    pub i2c_address: Option<I2cAddress>,
    /// How a pcf8574's pins are wired to the LCD: usual, lcm1602, mjkdz, lcdxio or joy-it [default: usual]
    #[arg(long, value_name = "MAP")]
    pub pin_map: Option<PinMap>,
    /// Draw the letters that the LCD lacks, such as é, Ł or Ж. For terminal and pcf8574
    #[arg(long)]
    pub font: bool,
    /// The characters that are built into the LCD: a00, a02 or cyrillic [default: a00, as in nearly every LCD]
    #[arg(long)]
    pub rom: Option<LcdRom>,
    /// The LCD has a red, a green and a blue backlight
    #[arg(long)]
    pub rgb: bool,
    /// Save room on the FPGA by building in only these, such as serlcd,uart. The parts are uart, i2c, spi, stream, tone, keypad and flash
    #[arg(long, value_name = "LIST")]
    pub only: Option<Only>,
    /// Do not repaint the LCD every two seconds, which is what repairs it after a disturbance
    #[arg(long)]
    pub no_healing: bool,

    /// Wait longer for an old or slow LCD. Try it if characters go missing or turn to rubbish
    #[arg(long)]
    pub slow_lcd: bool,
}

fn dialect_help() -> String {
    let names: Vec<_> = Dialect::CATALOGUE.iter().map(|it| it.name()).collect();
    format!(
        "The module to stand in for: {} [default: {}]",
        names.join(", "),
        names[0]
    )
}

impl Device {
    /// The choices made so far.
    pub fn builder(&self) -> ConfigBuilder {
        Config::builder()
            .dialect(self.dialect)
            .size(self.size)
            .buses(self.bus)
            .rate(self.baud)
            .pin_map(self.pin_map)
            .font(self.font)
            .rom(self.rom)
            .i2c_address(self.i2c_address)
            .rgb(self.rgb)
            .only(self.only.clone())
            .healing(!self.no_healing)
            .slow_lcd(self.slow_lcd)
    }

    /// These choices as they would be typed.
    pub fn flags(&self) -> Vec<String> {
        let flags = [
            self.dialect.map(|dialect| format!("--dialect {dialect}")),
            self.size.map(|size| format!("--size {size}")),
            self.bus.map(|bus| format!("--bus {bus}")),
            self.baud.map(|baud| format!("--baud {baud}")),
            self.i2c_address
                .map(|address| format!("--i2c-address {address}")),
            self.pin_map.map(|map| format!("--pin-map {map}")),
            self.font.then(|| "--font".to_owned()),
            self.rom.map(|rom| format!("--rom {rom}")),
            self.rgb.then(|| "--rgb".to_owned()),
            self.only.as_ref().map(|only| format!("--only {only}")),
            self.no_healing.then(|| "--no-healing".to_owned()),
            self.slow_lcd.then(|| "--slow-lcd".to_owned()),
        ];
        flags.into_iter().flatten().collect()
    }
}

/// Every device flag.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct ClockedDevice {
    #[command(flatten)]
    pub device: Device,
    /// The frequency that the design runs at, such as 12MHz [default: a low one that is enough for the bus; 100MHz for `verilog`]
    #[arg(long, value_name = "HERTZ")]
    pub clock: Option<Hertz>,
}

impl ClockedDevice {
    /// The choices made so far.
    pub fn builder(&self) -> ConfigBuilder {
        self.device.builder().clock(self.clock)
    }
}
