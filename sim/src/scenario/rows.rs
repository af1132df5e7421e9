//! The text that a step expects on the glass.

use lcd_backpack_alphabet::{Company, Font};

use crate::{
    screen::{Screen, framed},
    straps::Module,
    text::{self, TextError, Typed},
};

/// The cells for a row as it is written. Without a font every one is a code.
pub(super) fn cells(module: Module, row: &str) -> Result<Vec<Typed>, TextError> {
    if !module.font {
        return Ok(text::in_codes(module.rom, row)?
            .into_iter()
            .map(Typed::Code)
            .collect());
    }
    let glyphs_as_codes = |typed| match typed {
        Typed::Character(glyph @ '₀'..='₇') => {
            Typed::Code((u32::from(glyph) - u32::from('₀')) as u8)
        }
        other => other,
    };
    text::unescape(row)
        .map(|typed| typed.map(glyphs_as_codes))
        .collect()
}

/// A character is right if it has the shape that the font gives it. A stand-in is not.
fn shows(screen: &Screen, font: &Font, (row, code): (u8, u8), wanted: Typed) -> bool {
    let looks_like = |character, company| {
        let look = font.look(character, company);
        match look.glyph.and_then(|place| font.glyphs().nth(place)) {
            Some((_, dots)) => screen.glyph(row, code) == Some(dots),
            None => look.code == code,
        }
    };
    match wanted {
        Typed::Code(wanted) => wanted == code,
        Typed::Character(it) => looks_like(it, Company::Alone) || looks_like(it, Company::InWord),
    }
}

/// A row that is `None` may hold anything.
pub(super) fn compare(
    wanted: &[Option<&[Typed]>],
    screen: &Screen,
    module: Module,
) -> Result<(), String> {
    let (columns, rows) = (screen.codes[0].len(), screen.codes.len());
    if wanted.len() > rows || wanted.iter().flatten().any(|row| row.len() > columns) {
        return Err(format!(
            "the expected text does not fit on {columns}x{rows}"
        ));
    }
    let cell = |row: usize, column| {
        Some(
            wanted
                .get(row)
                .copied()??
                .get(column)
                .copied()
                .unwrap_or(Typed::Code(b' ')),
        )
    };
    let font = Font::of(module.rom);
    let mut places = (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)));
    let Some((row, column, typed)) = places.find_map(|(row, column)| {
        let is_wrong =
            |&it: &Typed| !shows(screen, font, (row as u8, screen.codes[row][column]), it);
        Some((row, column, cell(row, column).filter(is_wrong)?))
    }) else {
        return Ok(());
    };
    let actual = screen.rows();
    let name = |typed| match typed {
        Typed::Code(code) => module.rom.character(code),
        Typed::Character(it) => it,
    };
    let expected = actual.iter().enumerate().map(|(row, text)| {
        (text.chars().enumerate())
            .map(|(column, own)| cell(row, column).map_or(own, name))
            .collect()
    });
    let expected = framed(&Vec::from_iter(expected));
    let instead = match typed {
        Typed::Code(code) => format!("{code:#04X}"),
        Typed::Character(it) => format!("`{it}`"),
    };
    let mut report = format!(
        "the screen differs: row {row}, column {column} holds code {:#04X}, not {instead}\n  {:width$}  actual",
        screen.codes[row][column],
        "expected",
        width = expected[0].chars().count()
    );
    for (left, right) in expected.iter().zip(framed(&actual)) {
        report += &format!("\n  {left}  {right}");
    }
    Err(report)
}
