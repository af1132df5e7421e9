//! Input that has a meaning, but probably not the one that was meant.

use lcd_backpack_hdl::{Baud, Dialect, Hertz, I2cAddress};
use lcd_backpack_text::files::wide_encoding;
use lcd_backpack_typed as typed;

use crate::text::{encode, escaped};

/// A warning if `text` has `\0` before an octal digit, which `printf` reads as one code.
pub fn octal_lookalike(text: &str) -> Option<String> {
    // Splitting at each escaped backslash leaves only backslashes that start an escape.
    let mut after_zeros = text.split(r"\\").flat_map(|part| part.split(r"\0").skip(1));
    after_zeros.find_map(|rest| {
        let count = rest.chars().take(2).take_while(|c| c.is_digit(8)).count();
        let digits = &rest[..count];
        let code = u8::from_str_radix(digits, 8).ok()?;
        Some(format!(
            "`\\0{digits}` is sent as code 0 and then the text `{digits}`; type \\x{code:02X} for \
             the octal code, or \\x00{digits} if that was meant"
        ))
    })
}

/// A warning if an I2C address is typed in decimal, but looks like the hex that scanners print.
pub fn decimal_address(typed: &str) -> Option<String> {
    let read = I2cAddress::new(typed.trim().parse().ok()?)?;
    let meant = I2cAddress::new(typed::bare_hex(typed)?)?;
    let is_usual =
        |address| (Dialect::CATALOGUE.iter()).any(|it| it.i2c_address() == Some(address));
    // Whoever types 39 for 0x27 knows what they are doing.
    (read != meant && (is_usual(meant) || !is_usual(read))).then(|| {
        let (decimal, meant) = (read.get(), meant.get());
        format!(
            "the I2C address {decimal} is read as decimal, which is 0x{decimal:02X}; if it is hex, \
             as a bus scanner prints it, type 0x{meant:02X}"
        )
    })
}

/// A warning if a core with this clock, which finds its rate, cannot find this one.
pub fn unfindable_rate(baud: Baud, clock: Hertz) -> Option<String> {
    /// A host may be off by this share.
    const TOLERANCE: f64 = 0.035;
    let is_near =
        |usual: &Baud| (f64::from(baud.get()) / f64::from(usual.get()) - 1.0).abs() <= TOLERANCE;
    match Baud::USUAL
        .into_iter()
        .find(is_near)
        .map(Hertz::lowest_to_find)
    {
        None => Some(format!(
            "{baud} baud is not one of the rates that --baud auto finds; use --baud {baud}"
        )),
        Some(lowest) => (lowest > clock).then(|| {
            format!(
                "a clock of {clock} is too slow to find {baud} baud; use --clock {}",
                lowest.get()
            )
        }),
    }
}

/// A warning if a file that is sent as raw bytes seems to be in an encoding that `dialect` misreads.
pub fn unicode_in_raw_bytes(dialect: Dialect, bytes: &[u8]) -> Option<String> {
    if dialect.reads_utf8() {
        let advice = |encoding| format!("it looks like {encoding}; save it as UTF-8 for {dialect}");
        return wide_encoding(bytes).map(advice);
    }
    let (encoding, effect) = match wide_encoding(bytes) {
        Some(encoding) => (encoding, "its zero bytes show as glyphs".to_owned()),
        None if bytes.starts_with("\u{FEFF}".as_bytes()) => (
            "UTF-8 with a byte-order mark",
            "the mark shows as three characters".to_owned(),
        ),
        None => {
            let c = utf8_character(bytes)?.to_string();
            let code = encode(&c).map(|code| format!(" (the LCD's code is {})", escaped(&code)));
            let (shown, count) = (c.escape_debug(), c.len());
            let effect = format!("`{shown}` shows as {count} other characters");
            ("UTF-8", effect + &code.unwrap_or_default())
        }
    };
    Some(format!(
        "it looks like {encoding} but is sent as raw bytes, so {effect}; save it as ASCII and the \
         LCD's own codes, or give the text itself in place of a file"
    ))
}

/// The first character beyond ASCII. Among commands, only one that the LCD has counts.
fn utf8_character(bytes: &[u8]) -> Option<char> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.chars().find(|c| !c.is_ascii());
    }
    let mut after_prefix = false;
    bytes.utf8_chunks().find_map(|chunk| {
        // The byte after FE is a command, whatever it would spell with the next.
        let skipped = std::mem::replace(&mut after_prefix, chunk.invalid() == [0xFE]);
        let mut characters = chunk.valid().chars().skip(skipped.into());
        characters.find(|c| !c.is_ascii() && encode(&c.to_string()).is_ok())
    })
}
