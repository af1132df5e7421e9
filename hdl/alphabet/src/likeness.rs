//! Letters that look alike, and the capitals of Cyrillic and Greek.

/// The characters of each group have one shape.
#[rustfmt::skip]
const TWINS: &[&str] = &[
    "AАΑ", "BВΒ", "CС", "EЕΕ", "HНΗ", "IІΙ", "JЈ", "KКΚ", "MМΜ", "NΝ", "OОΟ", "PРΡ", "SЅ", "TТΤ", "XХΧ", "YΥ", "ZΖ",
    "aа", "cс", "eе", "iі", "jј", "oо", "pр", "sѕ", "xх", "yу", "·\u{387}", "'\u{384}",
    "ГΓ", "ПΠ", "ФΦ", "ËЁ", "ëё", "ÈЀ", "ÏЇΪ", "ŸΫ", "ÐĐ",
    // Five dots cannot show eighths.
    "▏▎", "▌▋", "▊▉", "█■",
];

/// Greek in capitals is written without the tonos.
const WITH_TONOS: &str = "ΆΈΉΊΌΎΏΐΰ";
const WITHOUT_TONOS: &str = "ΑΕΗΙΟΥΩΪΫ";

/// The character itself, and then those of the same shape.
pub(crate) fn twins(character: char) -> impl Iterator<Item = char> {
    let group = TWINS.iter().find(|group| group.contains(character));
    std::iter::once(character).chain(group.into_iter().flat_map(|group| group.chars()))
}

pub(crate) fn is_greek(character: char) -> bool {
    ('Ά'..='ώ').contains(&character)
}

pub(crate) fn is_cyrillic(character: char) -> bool {
    ('Ѐ'..='ґ').contains(&character)
}

pub(crate) fn capital(letter: char) -> char {
    let mut upper = letter.to_uppercase();
    let upper = upper.next().filter(|_| upper.len() == 0).unwrap_or(letter);
    let mut plain = WITH_TONOS.chars().zip(WITHOUT_TONOS.chars());
    plain
        .find(|pair| pair.0 == upper)
        .map_or(upper, |pair| pair.1)
}
