//! Looking over a scenario's texts for what TOML or the reader would take wrongly.

use lcd_backpack_text::files;
use toml::de::DeValue;

use super::{
    action::Context,
    document::{Problem, Result, Value, same_name},
};
use crate::pitfalls;

/// The warnings for everything under `value`, which was read from `source`.
pub(super) fn proofread(value: Value, source: &str, context: Context) -> Result<Vec<Problem>> {
    if same_name(value.key, "i2c_address") || same_name(value.key, "address") {
        let typed = source[value.at..value.end].trim_matches(['"', '\'']);
        return Ok(Vec::from_iter(
            pitfalls::decimal_address(typed).map(|it| value.problem(it)),
        ));
    }
    let inner = match value.toml {
        DeValue::Table(_) => value.entries()?,
        DeValue::Array(_) => value.list("a list")?.collect(),
        DeValue::String(text) => return Ok(Vec::from_iter(warning(value, text, source, context)?)),
        _ => Vec::new(),
    };
    let warnings = inner.into_iter().map(|it| proofread(it, source, context));
    Ok(warnings
        .collect::<Result<Vec<_>>>()?
        .into_iter()
        .flatten()
        .collect())
}

fn warning(value: Value, text: &str, source: &str, context: Context) -> Result<Option<Problem>> {
    let warning = if same_name(value.key, "send_file") {
        let bytes = value.file(context.folder, files::MOST_MIB_TO_SEND)?;
        let misread = pitfalls::unicode_in_raw_bytes(context.module.dialect, &bytes);
        misread.map(|warning| format!("{text}: {warning}"))
    } else if let Some(code) = misread_code(&source[value.at..value.end]) {
        return Err(value.problem(format!(
            "in double quotes, TOML makes a Unicode character of \\x{code:02X}; for the byte, \
             put the text in single quotes"
        )));
    } else {
        pitfalls::octal_lookalike(text)
    };
    Ok(warning.map(|warning| value.problem(warning)))
}

/// Names a character that a web page or a word processor has put where TOML fails `at`.
pub(super) fn pasted_character(source: &str, at: usize) -> Option<String> {
    let (before, after) = source.split_at_checked(at)?;
    let start = before.rfind('\n').map_or(0, |end| end + 1);
    let line = source[start..].lines().next()?;
    // What is in quotes or in a comment is harmless.
    let word = after.split(['\n', '"', '\'', '#']).next()?;
    let key = line.split(['"', '\'', '#']).next()?;
    word.chars().chain(key.chars()).find_map(|c| {
        let (what, cure) = match c {
            '\u{A0}' | '\u{2007}' | '\u{202F}' => ("a no-break space", "type a plain space"),
            '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => {
                ("an invisible mark", "type the line again")
            }
            '‘' | '’' | '“' | '”' | '„' => ("a curly quote", "type a straight one"),
            _ if c.is_whitespace() && !c.is_ascii() => ("a special space", "type a plain space"),
            _ => return None,
        };
        let code = u32::from(c);
        Some(format!(
            "this line has {what} (U+{code:04X}), as text copied from a web page may; {cure}"
        ))
    })
}

/// The first `\xNN` in a double-quoted string that would not reach the module as that byte.
fn misread_code(written: &str) -> Option<u8> {
    let parts = written.strip_prefix('"')?.split(r"\\");
    (parts.flat_map(|part| part.split(r"\x").skip(1)))
        .filter_map(|rest| u8::from_str_radix(rest.get(..2)?, 16).ok())
        .find(|&code| !code.is_ascii() || code == b'\\')
}
