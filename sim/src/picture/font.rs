//! The dots of each character, drawn in `font.txt` after the HD44780's A00 ROM.

use std::sync::LazyLock;

/// Each block of the drawing is a line of hex codes above eight lines of dots.
static ROM: LazyLock<[[u8; 8]; 256]> = LazyLock::new(|| {
    let mut rom = [[0; 8]; 256];
    let lines: Vec<_> = include_str!("font.txt").lines().collect();
    for block in lines.chunks(9) {
        for (row, line) in block[1..].iter().enumerate() {
            for (code, dots) in block[0].split_whitespace().zip(line.split_whitespace()) {
                let code = usize::from_str_radix(code, 16).expect("font.txt has hex headings");
                rom[code][row] = (dots.bytes()).fold(0, |on, dot| on << 1 | u8::from(dot == b'#'));
            }
        }
    }
    rom
});

/// Eight rows of five dots, with the leftmost in bit 4. Codes that the ROM lacks are blank.
pub(super) fn dots(code: u8) -> [u8; 8] {
    ROM[usize::from(code)]
}

#[cfg(test)]
mod tests {
    use super::dots;
    use crate::text::decode;

    #[test]
    fn every_character_has_a_shape_of_its_own() {
        for code in 0x10..=0xFF {
            let blank = decode(&[code]) == " ";
            assert_eq!(dots(code) == [0; 8], blank, "code {code:#04X}");
            let twin = (0x10..code).find(|&other| !blank && dots(other) == dots(code));
            // The katakana's long-vowel mark is a hyphen in the ROM too.
            assert_eq!(twin, (code == 0xB0).then_some(b'-'), "code {code:#04X}");
        }
    }
}
