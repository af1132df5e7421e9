//! What is shown for a character that has no shape of its own.

use std::ops::RangeInclusive;

/// Each stand-in, and the characters that it stands in for.
#[rustfmt::skip]
const STAND_INS: &[(char, &str)] = &[
    ('ä', "Ä"), ('ñ', "Ñ"), ('ö', "Ö"), ('ü', "Ü"), ('█', "■▀▄▅▆▇▉▊▋▌▐▒▓▙▚▛▜▞▟"), ('‖', "█"),
    (' ', "▁▂▃▍▎▏░▔▕▖▗▘▝"), ('^', "↑▲"), ('v', "↓▼"), ('-', "↔"), ('|', "↕"),
    ('+', "±"), ('C', "℃"),  ('E', "€"), ('S', "Ș"), ('s', "ș"), ('T', "Ț"), ('t', "ț"),
    (' ', "\u{2007}\u{2009}\u{202F}"), ('!', "¡"), ('"', "“”„″«»"), ('\'', "‘’‚′´"), ('.', "…"),
    ('-', "\u{AD}‐‑‒–—―−─━═"), ('|', "¦│┃║"),
    ('1', "¹"), ('2', "²"), ('3', "³"),
    ('A', "ÀÁÂÃÅÆĀĂĄ"), ('C', "ÇĆĈĊČ"), ('D', "ÐĎĐ"), ('E', "ÈÉÊËĒĔĖĘĚ"), ('G', "ĜĞĠĢ"), ('H', "ĤĦ"),
    ('I', "ÌÍÎÏĨĪĬĮİ"), ('J', "Ĵ"), ('K', "Ķ"), ('L', "ĹĻĽĿŁ"), ('N', "ŃŅŇ"), ('O', "ÒÓÔÕØŌŎŐŒ"),
    ('R', "ŔŖŘ"), ('S', "ŚŜŞŠ"), ('T', "ŢŤŦ"), ('U', "ÙÚÛŨŪŬŮŰŲ"), ('W', "Ŵ"), ('Y', "ÝŶŸ"), ('Z', "ŹŻŽ"),
    ('a', "àáâãåæāăąª"), ('c', "çćĉċč"), ('d', "ðďđ"), ('e', "èéêëēĕėęě"), ('g', "ĝğġģ"), ('h', "ĥħ"),
    ('i', "ìíîïĩīĭįı"), ('j', "ĵ"), ('k', "ķ"), ('l', "ĺļľŀł"), ('n', "ńņň"), ('o', "òóôõøōŏőœ"),
    ('r', "ŕŗř"), ('s', "śŝşš"), ('t', "ţťŧ"), ('u', "ùúûũūŭůűų"), ('w', "ŵ"), ('x', "×"), ('y', "ýÿŷ"), ('z', "źżž"),
];
/// The corners and crossings of boxes.
const CORNERS: [RangeInclusive<char>; 2] = ['┌'..='╋', '╒'..='╰'];

/// Each character that has a stand-in, with that.
pub(crate) fn all() -> impl Iterator<Item = (char, char)> {
    let listed = (STAND_INS.iter())
        .flat_map(|&(stand_in, characters)| characters.chars().map(move |it| (it, stand_in)));
    listed.chain(CORNERS.into_iter().flatten().map(|it| (it, '+')))
}
