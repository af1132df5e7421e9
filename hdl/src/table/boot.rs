//! Joins the dialects into one program, behind the rules that run after reset.

use std::ops::RangeInclusive;

use super::{Action, Bytes, Entry, Saved, compile::Compiler, graph::Exit, words::*};
use crate::{
    kit::{Packed, Word},
    vocabulary::{Area, Bus, GLYPH_BYTES, Listening, Mode, Program, Size, Straps},
};

/// All three straps. [`Cell::STRAPS`] lacks the size.
const ALL_STRAPS: Cell = Cell::scratch(62);

/// The byte of straps that has this size code and nothing else.
fn size_code(code: u8) -> u8 {
    let straps = Straps {
        size: Word::new(code.into()),
        ..Straps::default()
    };
    straps.pack() as u8
}

/// The place among `entries` of the dialect that [`Cell::STRAPS`] chooses.
fn chosen(entries: &[Entry], straps: u8) -> usize {
    let strapped = |entry: &Entry| straps < size_code(1) && entry.is_strapped_by(straps);
    (entries.iter().position(strapped))
        .or(entries.iter().position(|entry| entry.unstrapped.is_some()))
        .unwrap_or_default()
}

fn keep_straps() -> Action {
    let one_size_less = op(Op::Load, Value::counting(size_code(1), 0));
    let cases = [
        case(0..=size_code(1) - 1, [BREAK]),
        case(.., [one_size_less]),
    ];
    all([repeat([which(cases)]), Cell::STRAPS.remember()])
}

fn straps_for(size: Size) -> RangeInclusive<u8> {
    size_code(size.strap())..=size_code(size.strap() + 1) - 1
}

/// A core for two controllers drives no other glass.
fn strapped_sizes(entries: &[Entry]) -> &'static [Size] {
    match entries[0].setup.size.has_two_controllers() {
        true => &[],
        false => Size::ALL,
    }
}

/// Tells the font which cells show, which a table's own idea of the size may not.
fn lend_glyphs(entries: &[Entry]) -> Action {
    let lend = |size: Size| [op(Op::Lend, size.visible_cells())];
    let own = entries[chosen(entries, 0)].setup;
    let strapped = strapped_sizes(entries)
        .iter()
        .map(|&size| case(straps_for(size), lend(size)));
    let by_size = which(strapped.chain([case(.., lend(own.size))]));
    all(own.font.then(|| all([ALL_STRAPS.recall(), by_size])))
}

/// The size of the chosen dialect, unless the straps choose one.
fn set_size(entries: &[Entry]) -> Action {
    let own = entries.iter().enumerate().map(|(place, entry)| {
        let straps = Bytes::such_that(|straps| chosen(entries, straps) == place);
        case(straps, [resize(entry.setup, entry.setup.size)])
    });
    let strapped = strapped_sizes(entries)
        .iter()
        .map(|&size| case(straps_for(size), [resize(entries[0].setup, size)]));
    all([which(own), ALL_STRAPS.recall(), which(strapped)])
}

fn factory_reset(entries: &[Entry]) -> Action {
    let saving = entries.iter().filter(|entry| entry.setup.saves);
    let mut areas: Vec<Area> = (saving.filter_map(|entry| entry.module.saved))
        .map(|saved| saved.area)
        .collect();
    areas.sort_by_key(|area| area.number);
    areas.dedup();
    let forget = areas.into_iter().map(|area| op_with(Op::Forget, area));
    when(Condition::Flag, forget)
}

fn blank_screen() -> Action {
    let glyphs = count_down([op(Op::GlyphRow, 0)]);
    all([op(Op::Load, GLYPH_BYTES), glyphs, Action::clear()])
}

fn restore(entry: &Entry) -> Action {
    match entry.module.saved {
        None => nothing(),
        Some(Saved { area, .. }) if entry.setup.saves => op_with(Op::Restore, area),
        Some(Saved { cells, .. }) => {
            let zeroed = cells.iter().map(|cell| cell.remember());
            all([op(Op::Load, 0), all(zeroed)])
        }
    }
}

fn listen(entry: &Entry, live: impl Fn(Bus) -> bool) -> Action {
    let own = entry.module.listening;
    let listening = Listening {
        uart: live(Bus::Uart),
        i2c: live(Bus::I2c),
        spi: live(Bus::Spi),
        two_stop_bits: own.two_stop_bits && live(Bus::Uart),
        ..if live(Bus::I2c) { own } else { Listening::DEAF }
    };
    all((listening != Listening::DEAF).then(|| op_with(Op::Listen, listening)))
}

/// The UART and SPI listen while the flash is read. I2C must wait for its saved address.
pub(super) fn dialect_start(entry: &Entry) -> Vec<Action> {
    let Entry { module, setup, .. } = *entry;
    let open = |mode: Mode| {
        let rate = mode.listens_on(Bus::Uart).then(|| rate(mode.baud));
        all([
            all(rate),
            listen(entry, |bus| bus != Bus::I2c && mode.listens_on(bus)),
        ])
    };
    let start = |mode: Mode| all((module.start)(setup, mode));
    let greeting = |mode: Mode| {
        let halt = mode.test.then(halt);
        let i2c = (mode.listens_on(Bus::I2c)).then(|| listen(entry, |bus| mode.listens_on(bus)));
        all([all(i2c), all((module.greeting)(setup, mode)), all(halt)])
    };
    vec![
        by_mode(entry, open),
        restore(entry),
        by_mode(entry, start),
        by_mode(entry, greeting),
    ]
}

/// Does `action` for the mode that the straps choose.
fn by_mode(entry: &Entry, action: impl Fn(Mode) -> Action) -> Action {
    let mut modes: Vec<_> = (0..=u8::MAX).map(|straps| entry.mode(straps)).collect();
    modes.dedup();
    let actions: Vec<_> = modes.iter().map(|&mode| action(mode)).collect();
    if actions.iter().all(|other| *other == actions[0]) {
        return action(modes[0]);
    }
    let row = |(mode, action)| {
        let straps = Bytes::such_that(|straps| entry.mode(straps) == mode);
        case(straps, [action])
    };
    let rows = modes.into_iter().zip(actions).map(row);
    all([Cell::STRAPS.recall(), which(rows)])
}

/// What every dialect begins with. The straps are the current byte, before it and after it.
pub(super) fn common_start(entries: &[Entry]) -> Vec<Action> {
    vec![
        ALL_STRAPS.remember(),
        keep_straps(),
        set_size(entries),
        factory_reset(entries),
        blank_screen(),
        lend_glyphs(entries),
        Cell::STRAPS.recall(),
    ]
}

pub(super) fn program(entries: &[Entry]) -> Result<Program, String> {
    let mut compiler = Compiler::new(entries[chosen(entries, 0)].setup.baud);
    let (mut scopes, mut starts) = (Vec::new(), Vec::new());
    for entry in entries {
        let scope = compiler.commands(&entry.module.rows(entry.setup));
        starts.push(compiler.actions(&dialect_start(entry), scope.done(), scope));
        scopes.push(scope);
    }
    let by_straps = |exit: &dyn Fn(usize) -> Exit| {
        Vec::from_iter((0..size_code(1)).map(|straps| (straps, exit(chosen(entries, straps)))))
    };
    let start = compiler.branch(&by_straps(&|place| starts[place]));
    let reset = compiler.actions(&common_start(entries), start, scopes[0]);
    let idle = compiler.branch(&by_straps(&|place| scopes[place].done()));
    let abandon = compiler.actions(&[Cell::STRAPS.recall()], idle, scopes[0]);
    compiler.finish(reset.state, abandon.state)
}
