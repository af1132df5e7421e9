//! The pins that choose a module at reset, and the module that they choose.

use lcd_backpack_hdl::{Config, ConfigBuilder, ConfigError, Dialect, Jumpers, LcdRom, Mode, Size};

/// What the `dialect`, `jumpers` and `size` ports are tied to. The default ties all to 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Straps {
    /// The module and its jumpers, unless the built-in choice applies.
    pub module: Option<(Dialect, Jumpers)>,
    /// The size, unless the built-in choice applies.
    pub size: Option<Size>,
}

impl Straps {
    /// Selects a module, its jumpers and perhaps a size.
    pub fn new(dialect: Dialect, jumpers: Jumpers, size: impl Into<Option<Size>>) -> Self {
        Self {
            module: Some((dialect, jumpers)),
            size: size.into(),
        }
    }

    /// With jumpers, moves the choice of dialect and size from the build to the straps.
    ///
    /// # Errors
    ///
    /// When the choices cannot work together, or the dialect has no jumpers.
    pub fn take_over(
        choices: ConfigBuilder,
        jumpers: Option<Jumpers>,
        size: Option<Size>,
    ) -> Result<(ConfigBuilder, Self), ConfigError> {
        let Some(jumpers) = jumpers else {
            return Ok((choices, Self::default()));
        };
        let dialect = choices.clone().clock(None).build()?.dialect();
        if dialect.strap() == 0 && !dialect.has_jumpers() {
            return Err(ConfigError::NoJumpers { dialect });
        }
        let strapped = size.filter(|size| size.strap() != 0);
        let built_in = size.filter(|_| strapped.is_none());
        let straps = Self::new(dialect, jumpers, strapped);
        let unstrapped = Some(dialect).filter(|dialect| dialect.strap() == 0);
        Ok((choices.dialect(unstrapped).size(built_in), straps))
    }

    /// The module that a core of this configuration becomes.
    pub fn module(self, config: &Config) -> Module {
        let built_in = |(dialect, _): &(Dialect, _)| config.only().dialects().contains(dialect);
        let (dialect, mode) = match self.module.filter(built_in) {
            Some((dialect, jumpers)) => (dialect, config.strapped_mode(dialect, jumpers)),
            None => (config.dialect(), config.mode(None)),
        };
        Module {
            dialect,
            rom: config.rom(),
            font: config.font(),
            size: (self
                .size
                .filter(|size| size.strap() != 0 && !config.size().has_two_controllers()))
            .unwrap_or(config.size_of(dialect)),
            mode,
        }
    }
}

/// What the core stands in for, before any saved setting applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Module {
    /// The dialect.
    pub dialect: Dialect,
    /// The size of the glass.
    pub size: Size,
    /// The bus and rate.
    pub mode: Mode,
    /// The characters that are built into the LCD.
    pub rom: LcdRom,
    /// Whether the core draws those that it lacks.
    pub font: bool,
}
