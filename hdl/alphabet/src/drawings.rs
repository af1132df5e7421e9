//! The three files of drawings.

use std::{collections::BTreeMap, sync::LazyLock};

/// Eight rows of five dots, from the top, with the leftmost dot in bit 4.
pub type Dots = [u8; 8];

/// A character of the core's own font.
#[derive(Clone, Copy)]
pub(crate) struct Drawing {
    pub dots: Dots,
    /// It is ASCII.
    pub stand_in: char,
}

pub(crate) static FONT: LazyLock<BTreeMap<char, Drawing>> = LazyLock::new(|| {
    let drawing = |(heading, dots): (&str, Dots)| match heading.chars().collect::<Vec<_>>()[..] {
        [character, '=', stand_in] => (character, Drawing { dots, stand_in }),
        _ => panic!("font.txt has `{heading}` above a drawing, where it needs the like of `é=e`"),
    };
    read(include_str!("font.txt")).map(drawing).collect()
});

/// By their codes.
pub(crate) static A00: LazyLock<BTreeMap<u8, Dots>> = LazyLock::new(|| {
    let code = |heading| u8::from_str_radix(heading, 16).expect("a00.txt has hex headings");
    (read(include_str!("a00.txt")).map(|(heading, dots)| (code(heading), dots))).collect()
});

pub(crate) static OTHER_ROMS: LazyLock<BTreeMap<char, Dots>> = LazyLock::new(|| {
    let named = |(heading, dots): (&str, Dots)| Some((heading.chars().next()?, dots));
    read(include_str!("other_roms.txt"))
        .filter_map(named)
        .collect()
});

/// Each drawing with its heading. A block of them is a line of headings above eight lines of dots.
fn read(file: &str) -> impl Iterator<Item = (&str, Dots)> {
    let is_drawn = |line: &&str| !line.trim().is_empty() && !line.starts_with("//");
    let lines = file.lines().filter(is_drawn);
    let lines: Vec<Vec<_>> = lines
        .map(|line| line.split_whitespace().collect())
        .collect();
    let mut drawings = Vec::new();
    for block in lines.chunks(9) {
        for (column, &heading) in block[0].iter().enumerate() {
            let row = |row: usize| block.get(row + 1)?.get(column).copied().and_then(dots);
            let missing =
                || panic!("the drawing under `{heading}` needs eight rows of five `.` or `#`");
            drawings.push((
                heading,
                std::array::from_fn(|it| row(it).unwrap_or_else(missing)),
            ));
        }
    }
    drawings.into_iter()
}

fn dots(row: &str) -> Option<u8> {
    let is_sound = row.len() == 5 && row.bytes().all(|dot| b".#".contains(&dot));
    is_sound.then(|| {
        row.bytes()
            .fold(0, |on, dot| on << 1 | u8::from(dot == b'#'))
    })
}
