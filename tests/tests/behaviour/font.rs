//! The font, with random text in several languages, against a grid of characters.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use lcd_backpack_alphabet::{Company, Dots, Font};
use lcd_backpack_hdl::{Config, Dialect, LcdRom, Size};
use lcd_backpack_sim::{Bench, LcdFault, Route, Screen, Settle};

use crate::rig::{assert_no_violation, built, ms, us};

const LANGUAGES: [&str; 7] = [
    "Größe Ärger Übung çà été œuf ñandú",
    "Zażółć gęślą jaźń Łódź",
    "Příliš žluťoučký kůň úpěl ďábelské ódy",
    "Șapte țări în câmp, árvíztűrő Iğdır",
    "Съешь ещё этих мягких французских булок, їжак ґанок",
    "Ξεσκεπάζω την ψυχοφθόρα βδελυγμία 5 μs",
    "▁▂▃▄▅▆▇█▏▍▌▊ ←↑→↓ C:\\~€",
];
const SLOTS: usize = 8;
/// The dots of a glyph that the host defines, which are no letter's.
const HOSTS_DOTS: Dots = [1, 2, 4, 8, 16, 8, 4, 2];

/// What a cell of the glass looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    Rom(u8),
    Glyph(Dots),
}

fn shapes(screen: &Screen) -> Vec<Shape> {
    let row = |(row, codes): (usize, &Vec<u8>)| {
        let lower = screen.lower.filter(|_| row >= 2);
        let glyphs = lower.map_or(screen.glyphs, |it| it.glyphs);
        let shape = |&code: &u8| match code {
            0..16 => Shape::Glyph(glyphs[usize::from(code % 8)]),
            _ => Shape::Rom(code),
        };
        Vec::from_iter(codes.iter().map(shape))
    };
    screen.codes.iter().enumerate().flat_map(row).collect()
}

/// A terminal with the font, and the characters that it should hold.
struct Pair {
    bench: Bench,
    font: &'static Font,
    columns: usize,
    grid: Vec<char>,
    /// For each cell, the shapes of all that it has held since the glass last stood still.
    allowed: Vec<BTreeSet<Shape>>,
    free_slots: usize,
}

impl Pair {
    fn new(size: Size, rom: LcdRom) -> Self {
        let config = Config::builder().dialect(Dialect::TERMINAL).font(true);
        let mut bench = built(config.size(size).rom(rom));
        bench.host_mut().route = Route::Stream;
        bench.send("\x0C");
        bench.settle(Settle::Lcd);
        bench.record_lcd_writes();
        let cells = usize::from(size.columns() * size.rows());
        Self {
            bench,
            font: Font::of(rom),
            columns: size.columns().into(),
            grid: vec![' '; cells],
            allowed: vec![BTreeSet::from([Shape::Rom(b' ')]); cells],
            free_slots: SLOTS,
        }
    }

    /// The ROM's shape for a cell, and the true one if that is only a stand-in.
    fn wanted(&self, cell: usize, company: Company) -> (Shape, Option<Shape>) {
        let look = self.font.look(self.grid[cell], company);
        let glyph = look.glyph.and_then(|it| self.font.glyphs().nth(it));
        (Shape::Rom(look.code), glyph.map(|it| Shape::Glyph(it.1)))
    }

    /// Sends what has made the grid as it is now.
    fn send(&mut self, text: &str) {
        for cell in 0..self.grid.len() {
            for company in [Company::Alone, Company::InWord] {
                let (plain, drawn) = self.wanted(cell, company);
                self.allowed[cell].extend([plain].into_iter().chain(drawn));
            }
        }
        for byte in text.bytes() {
            self.bench.send([byte]);
            self.assert_no_wrong_letter();
        }
    }

    #[track_caller]
    fn assert_no_wrong_letter(&self) {
        let screen = self.bench.screen();
        for (cell, shape) in shapes(&screen).iter().enumerate() {
            assert!(
                self.allowed[cell].contains(shape),
                "cell {cell} of\n{screen}"
            );
        }
    }

    /// Looks at the glass after each write to the LCD.
    fn watch(&mut self, micros: u64) {
        let end = self.bench.now() + us(micros);
        while self.bench.now() < end {
            let (writes, left) = (self.bench.lcd_writes().len(), end - self.bench.now());
            if self
                .bench
                .wait_for(left, |it| it.lcd_writes().len() > writes)
            {
                self.assert_no_wrong_letter();
            }
        }
    }

    /// Text, an erasure or a scroll. The last column stays blank, so nothing wraps.
    fn change(&mut self, rng: &mut Rng) {
        let (columns, rows) = (self.columns, self.grid.len() / self.columns);
        let (row, column) = (rng.usize(..rows), rng.usize(..columns - 1));
        self.send(&format!("\x1B[{};{}H", row + 1, column + 1));
        let (cell, row_end) = (row * columns + column, (row + 1) * columns);
        match rng.u8(..10) {
            0 => {
                self.grid.fill(' ');
                self.send("\x1B[2J");
            }
            1..3 => {
                self.grid[cell..row_end].fill(' ');
                self.send("\x1B[K");
            }
            3..5 => {
                self.grid.drain(..columns);
                self.grid.resize(rows * columns, ' ');
                self.send(&format!("\x1B[{rows}H\n"));
            }
            _ => {
                let words = LANGUAGES[rng.usize(..LANGUAGES.len())].chars().cycle();
                let text = words.skip(rng.usize(..50)).take(rng.usize(1..20));
                for (cell, character) in (cell..row_end - 1).zip(text) {
                    self.grid[cell] = character;
                    self.send(&character.to_string());
                }
            }
        }
    }

    /// As many letters as there are slots have their true shape everywhere, and the rest a stand-in.
    #[track_caller]
    fn assert_settled(&mut self) {
        let screen = self.bench.screen();
        let is_greek = |cell: usize| {
            self.grid
                .get(cell)
                .is_some_and(|it| ('Ά'..='ώ').contains(it))
        };
        let mut has_slot = BTreeMap::new();
        for (cell, shape) in shapes(&screen).into_iter().enumerate() {
            let company = match is_greek(cell.wrapping_sub(1)) || is_greek(cell + 1) {
                true => Company::InWord,
                false => Company::Alone,
            };
            let (plain, drawn) = self.wanted(cell, company);
            let is_drawn = drawn.is_some_and(|it| *has_slot.entry(it).or_insert(it == shape));
            let wanted = drawn.filter(|_| is_drawn).unwrap_or(plain);
            assert_eq!(
                shape, wanted,
                "cell {cell}, {} of\n{screen}",
                self.grid[cell]
            );
            self.allowed[cell] = [plain].into_iter().chain(drawn).collect();
        }
        let lent = has_slot.values().filter(|&&it| it).count();
        assert_eq!(lent, has_slot.len().min(self.free_slots), "\n{screen}");
    }

    /// Changes come in bursts, so that some meet a repaint half done.
    fn run(&mut self, seed: u64, rounds: usize) {
        let mut rng = Rng::with_seed(seed);
        for _ in 0..rounds {
            for _ in 0..rng.u8(1..5) {
                self.change(&mut rng);
                self.watch(rng.u64(..8000));
            }
            self.watch(40_000);
            self.bench.settle(Settle::Lcd);
            self.assert_settled();
        }
        assert_no_violation(&self.bench);
    }
}

#[test]
fn random_text_never_shows_a_wrong_letter() {
    Pair::new(Size::S20x4, LcdRom::A00).run(1, 60);
    Pair::new(Size::S16x2, LcdRom::A02).run(2, 20);
    Pair::new(Size::S16x2, LcdRom::Cyrillic).run(3, 20);
}

#[test]
fn both_controllers_of_a_40x4_get_the_letters() {
    Pair::new(Size::S40x4, LcdRom::A00).run(4, 30);
}

#[test]
fn thorough_random_text_on_every_size() {
    for (seed, &size) in (10..).zip(Size::CATALOGUE.iter().chain([&Size::S40x4])) {
        Pair::new(size, LcdRom::A00).run(seed, 150);
    }
}

#[test]
fn a_glyph_that_the_host_defines_stays_the_hosts() {
    let mut pair = Pair::new(Size::S20x4, LcdRom::A00);
    pair.run(5, 10);
    let rows: String = HOSTS_DOTS.iter().map(|row| format!("{row:02x}")).collect();
    pair.send(&format!("\x1B[LG7{rows};\x1B[LG2{rows};"));
    pair.free_slots -= 2;
    pair.run(6, 20);
    let glyphs = pair.bench.screen().glyphs;
    assert_eq!([glyphs[2], glyphs[7]], [HOSTS_DOTS; 2]);
}

#[test]
fn healing_brings_the_letters_back() {
    let mut pair = Pair::new(Size::S40x4, LcdRom::A00);
    for (seed, fault) in [(7, LcdFault::Scramble), (8, LcdFault::PowerCycle)] {
        pair.run(seed, 5);
        let before = pair.bench.screen().rows();
        assert!(!before.concat().is_ascii());
        pair.bench.lcd_fault(fault);
        assert_ne!(pair.bench.screen().rows(), before);
        pair.bench.wait(ms(2900));
        pair.bench.settle(Settle::Lcd);
        assert_eq!(pair.bench.screen().rows(), before);
    }
}
