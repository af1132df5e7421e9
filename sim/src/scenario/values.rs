//! The kinds of value in a scenario file.

use std::{fmt::Display, ops::RangeInclusive, path::Path, str::FromStr, time::Duration};

use lcd_backpack_text::files;
use lcd_backpack_typed as typed;
use toml::de::DeValue;

use super::{
    document::{Result, Value, same_name},
    rows,
};
use crate::{
    straps::Module,
    text::{TextError, Typed, encode},
};

const LONGEST_TIME: Duration = Duration::from_secs(3600);
const BYTES: &str =
    r#"text, or a list of texts and numbers from 0 to 255, such as [0xFE, 1, "Hi"]"#;
const TIME: &str = r#"a time of at most an hour, such as "250ms", "1.5s", "20us" or "50ns""#;

type Encoder<'a, T> = dyn Fn(&str) -> std::result::Result<Vec<T>, TextError> + 'a;

impl<'a> Value<'a> {
    pub fn text(self) -> Result<&'a str> {
        (self.toml.as_str()).ok_or_else(|| self.wrong("text in quotes"))
    }

    pub fn flag(self) -> Result<bool> {
        (self.toml.as_bool()).ok_or_else(|| self.wrong("true or false"))
    }

    fn as_integer(self) -> Option<i64> {
        let integer = self.toml.as_integer()?;
        i64::from_str_radix(integer.as_str(), integer.radix()).ok()
    }

    fn as_number(self) -> Option<f64> {
        let float = || self.toml.as_float()?.as_str().parse().ok();
        self.as_integer().map(|whole| whole as f64).or_else(float)
    }

    pub fn whole<T: TryFrom<i64> + PartialOrd + Display>(
        self,
        range: RangeInclusive<T>,
    ) -> Result<T> {
        let (low, high) = (range.start(), range.end());
        (self.as_integer().and_then(|whole| T::try_from(whole).ok()))
            .filter(|whole| range.contains(whole))
            .ok_or_else(|| self.wrong(format!("a whole number from {low} to {high}")))
    }

    pub fn number(self, range: RangeInclusive<f64>) -> Result<f64> {
        let (low, high) = (range.start(), range.end());
        (self.as_number().filter(|number| range.contains(number)))
            .ok_or_else(|| self.wrong(format!("a number from {low} to {high}")))
    }

    /// Text or a number, read as the command line would.
    pub fn parsed<T: FromStr<Err: Display>>(self) -> Result<T> {
        let text = match self.as_number() {
            Some(number) => number.to_string(),
            None => self.text()?.to_owned(),
        };
        text.parse().map_err(|error| self.problem(error))
    }

    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Result<T> {
        let text = self.parsed::<String>().unwrap_or_default();
        let chosen = choices.iter().find(|choice| same_name(choice.0, &text));
        chosen.map(|choice| choice.1).ok_or_else(|| {
            let names: Vec<_> = choices.iter().map(|choice| choice.0).collect();
            self.wrong(format!("one of {}", names.join(", ")))
        })
    }

    /// Bytes whose text is in the codes of the LCD's ROM.
    pub fn bytes(self) -> Result<Vec<u8>> {
        self.encoded(&encode, u8::from)
    }

    /// Bytes whose text is as `module` reads it.
    pub fn bytes_for(self, module: Module) -> Result<Vec<u8>> {
        self.encoded(&|text| module.encode(text), u8::from)
    }

    /// A row of `module`'s glass.
    pub fn cells(self, module: Module) -> Result<Vec<Typed>> {
        self.encoded(&|text| rows::cells(module, text), Typed::Code)
    }

    fn encoded<T: Clone>(self, encode: &Encoder<T>, code: fn(u8) -> T) -> Result<Vec<T>> {
        match self.toml {
            DeValue::String(text) => encode(text).map_err(|error| self.problem(error)),
            DeValue::Integer(_) => Ok(vec![code(
                self.whole(0..=255).map_err(|_| self.wrong(BYTES))?,
            )]),
            _ => {
                let parts = self.list(BYTES)?.map(|part| part.encoded(encode, code));
                Ok(parts.collect::<Result<Vec<_>>>()?.concat())
            }
        }
    }

    pub fn time(self) -> Result<Duration> {
        let text = self.parsed::<String>().map_err(|_| self.wrong(TIME))?;
        let time = typed::time(&text).map_err(|why| self.wrong(why.hint(TIME)))?;
        (Some(time).filter(|&time| time <= LONGEST_TIME)).ok_or_else(|| self.wrong(TIME))
    }

    /// The contents of the file that this names.
    pub fn file(self, folder: &Path, most_mib: u64) -> Result<Vec<u8>> {
        let path = folder.join(self.text()?);
        files::read_file(&path, most_mib)
            .map_err(|error| self.problem(format!("cannot read {}: {error}", path.display())))
    }
}
