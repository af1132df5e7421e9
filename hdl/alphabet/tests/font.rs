//! What the font covers, and that its letters can be told apart.

use std::{collections::HashMap, env, fmt::Write, fs, path::Path};

use lcd_backpack_alphabet::{Company, Dots, Font, LcdRom};

const ASCII_LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";
const RUSSIAN: &str = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя";
const GREEK: &str = "αβγδεζηθικλμνξοπρστυφχψωϊϋ";

fn shape(rom: LcdRom, character: char) -> Dots {
    let font = Font::of(rom);
    let look = font.look(character, Company::InWord);
    (look.glyph).map_or(rom.dots(look.code), |it| font.glyphs().nth(it).unwrap().1)
}

#[track_caller]
fn assert_distinct(rom: LcdRom, characters: impl IntoIterator<Item = char>) {
    let mut seen = HashMap::new();
    for character in characters {
        let other = seen.insert(shape(rom, character), character);
        assert_eq!(other, None, "{character} on {rom}");
    }
}

#[test]
fn every_promised_character_has_a_shape_and_a_stand_in() {
    let ranges = [
        '!'..='>',
        '@'..='~',
        '¡'..='¬',
        '®'..='¾',
        'À'..='ſ',
        'Ș'..='ț',
        'Ѐ'..='џ',
        'Ά'..='Ά',
        'Έ'..='Ί',
        'Ύ'..='Ρ',
        'Σ'..='ώ',
        '←'..='↓',
        '▁'..='▏',
    ];
    for &rom in LcdRom::ALL {
        for character in ranges.clone().into_iter().flatten().chain("ҐґΌ€".chars()) {
            let dots = shape(rom, character);
            assert!(
                dots != [0; 8] && dots != rom.dots(b'?'),
                "{character} on {rom}"
            );
            let look = Font::of(rom).look(character, Company::InWord);
            assert_ne!(look.code, b'?', "{character} on {rom}");
        }
    }
}

/// Where an alphabet is shown in capitals, both cases of one letter have the same shape.
#[test]
fn two_letters_of_one_language_never_share_a_shape() {
    for &rom in LcdRom::ALL {
        // No language has both the Icelandic and the Croatian barred D.
        let latin = ('A'..='z').chain('À'..='ſ').chain('Ș'..='ț');
        assert_distinct(rom, latin.filter(|&it| it.is_alphabetic() && it != 'Ð'));
        let cyrillic = || RUSSIAN.chars().chain("ґєіїўђјљњћџѓќѕѐѝ".chars());
        assert_distinct(rom, cyrillic());
        assert_distinct(rom, cyrillic().flat_map(char::to_uppercase));
        assert_distinct(rom, GREEK.chars());
    }
}

/// The simulator names a glyph by its dots alone.
#[test]
fn no_two_drawings_are_alike() {
    for &rom in LcdRom::ALL {
        let font = Font::of(rom);
        for (character, dots) in font.glyphs() {
            assert_eq!(font.character(dots), Some(character), "{rom}");
        }
    }
}

#[test]
fn every_character_of_the_usual_rom_has_its_own_dots() {
    let dots = |code| LcdRom::A00.dots(code);
    for code in 0x10..=0xFF {
        let blank = LcdRom::A00.character(code) == ' ';
        assert_eq!(dots(code) == [0; 8], blank, "code {code:#04X}");
        let twin = (0x10..code).find(|&other| !blank && dots(other) == dots(code));
        // The katakana's long-vowel mark is a hyphen in the ROM too.
        assert_eq!(twin, (code == 0xB0).then_some(b'-'), "code {code:#04X}");
    }
}

#[test]
fn what_the_rom_has_takes_no_slot() {
    let takes_none = |rom, text: &str| {
        (text.chars()).all(|it| Font::of(rom).look(it, Company::InWord).glyph.is_none())
    };
    assert!(takes_none(
        LcdRom::A00,
        &format!("{ASCII_LETTERS}äöüñ°→█авекмнорстхΑβΩ")
    ));
    assert!(!takes_none(LcdRom::A00, "é"));
    assert!(takes_none(LcdRom::A02, &format!("{RUSSIAN}éÅ\\~")));
    assert!(takes_none(
        LcdRom::Cyrillic,
        &(RUSSIAN.to_uppercase() + RUSSIAN)
    ));
}

#[test]
fn a_greek_letter_alone_is_a_symbol_and_stays_small() {
    let code = |company| Font::of(LcdRom::A00).look('μ', company).code;
    assert_eq!([Company::Alone, Company::InWord].map(code), [0xE4, b'M']);
}

#[test]
fn two_codes_tell_the_roms_apart() {
    let shown = |rom: &LcdRom| String::from_iter([0xB1, 0xFF].map(|code| rom.character(code)));
    assert_eq!(
        Vec::from_iter(LcdRom::ALL.iter().map(shown)),
        ["ｱ█", "±ÿ", "Я█"]
    );
}

/// The ROM's letters and then the whole font, as SVG.
fn picture() -> String {
    const IN_A_ROW: usize = 26;
    const CELL: (usize, usize) = (7, 15);
    let rom = LcdRom::A00;
    let letters = ('A'..='Z').chain('a'..='z').map(|it| (it, shape(rom, it)));
    let all: Vec<_> = letters.chain(Font::of(rom).glyphs()).collect();
    let (mut dots, mut names) = (String::new(), String::new());
    for (place, (character, rows)) in all.iter().enumerate() {
        let (x, y) = (2 + place % IN_A_ROW * CELL.0, 2 + place / IN_A_ROW * CELL.1);
        for (row, column) in (0..8).flat_map(|row| (0..5).map(move |column| (row, column))) {
            if rows[row] << column & 0x10 != 0 {
                write!(dots, "M{} {}h1", x + column, y + row).unwrap();
            }
        }
        write!(
            names,
            r#"<text x="{}.5" y="{}">{character}</text>"#,
            x + 2,
            y + 11
        )
        .unwrap();
    }
    let (width, height) = (2 + IN_A_ROW * CELL.0, all.len().div_ceil(IN_A_ROW) * CELL.1);
    let of_the_rom = 2 * CELL.1;
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{}">
<rect width="{width}" height="{height}" fill="#c4dc5a"/><rect width="{width}" height="{of_the_rom}" fill="#d8d8d0"/>
<path stroke="#1c2410" stroke-width=".88" stroke-dasharray=".88" d="{dots}"/>
<g font-size="3" font-family="sans-serif" text-anchor="middle" fill="#4a5530">{names}</g>
</svg>
"##,
        5 * width
    )
}

#[test]
fn the_manual_shows_the_whole_font() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/img/font.svg");
    if env::var_os("UPDATE_EXPECT").is_some() {
        fs::write(&path, picture()).unwrap();
    }
    let is_current = fs::read_to_string(path).unwrap() == picture();
    assert!(
        is_current,
        "the picture is stale; run this with UPDATE_EXPECT=1"
    );
}
