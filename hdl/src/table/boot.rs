//! Joins the dialects into one table, behind the rules that run after reset.

use super::{
    Action, Bytes, Table,
    compile::Compiler,
    graph::Exit,
    words::{self, Cell, Condition, Op, Value, all, case, op},
};
use crate::{
    Config, ConfigError, Dialect, Jumpers, Mode, Part, controls::Listening, dialects::Setup,
    display::Geometry,
};

/// What the straps choose, from the decoder's first byte: the dialect's code in bits 5 to 3 and
/// the jumpers in bits 2 and 1. Bit 0 asks for a factory reset.
fn choice(config: &Config, straps: u8) -> (Dialect, Mode) {
    let dialects = config.only().dialects();
    match dialects.iter().find(|d| d.strap() == straps >> 3) {
        Some(&dialect) => {
            let jumpers = Jumpers::ALL[usize::from(straps >> 1 & 3)];
            (dialect, config.strapped_mode(dialect, jumpers))
        }
        None => (config.dialect(), config.mode(None)),
    }
}

fn setup(config: &Config, dialect: Dialect) -> Setup {
    Setup {
        baud: config.baud_of(dialect),
        saves: config.has(Part::Flash),
    }
}

/// What every dialect begins with: a factory reset if one is asked for, and a blank screen.
fn common_start(config: &Config) -> Vec<Action> {
    let saving = |d: &&Dialect| config.has(Part::Flash) && !d.module.saved.is_empty();
    let dialects = config.only().dialects().iter().filter(saving);
    let forget = dialects.map(|dialect| op(Op::Forget, dialect.strap()));
    vec![
        words::when(Condition::Odd, forget),
        op(Op::GlyphAddress, 0),
        op(Op::Load, 64),
        words::count_down([op(Op::GlyphRow, 0)]),
        Action::clear(),
        Cell::STRAPS.recall(),
    ]
}

fn dialect_start(config: &Config, dialect: Dialect) -> Vec<Action> {
    let module = dialect.module;
    let restore = match (module.saved, config.has(Part::Flash)) {
        ([], _) => words::nothing(),
        (_, true) => op(Op::Restore, dialect.strap()),
        (cells, false) => all([op(Op::Load, 0), all(cells.iter().map(|c| c.remember()))]),
    };
    let mut modes = Vec::new();
    for (chosen, mode) in (0..=u8::MAX).map(|straps| choice(config, straps)) {
        if chosen == dialect && !modes.contains(&mode) {
            modes.push(mode);
        }
    }
    // Straps that choose another dialect never get here, so they go with the nearest mode.
    let rows = modes.iter().map(|&mode| {
        let own = dialect.strap() << 3;
        let nearest = |straps: u8| match choice(config, straps) {
            (chosen, mode) if chosen == dialect => mode,
            _ if dialect == config.dialect() => config.mode(None),
            _ => choice(config, straps.clamp(own, own + 7)).1,
        };
        let straps = Bytes::such_that(|straps| nearest(straps) == mode);
        case(straps, mode_start(config, dialect, mode))
    });
    vec![
        op(Op::DefaultGeometry, Geometry::of(config.size_of(dialect)).0),
        module.backlight.install(),
        restore,
        Cell::STRAPS.recall(),
        words::which(rows),
    ]
}

fn mode_start(config: &Config, dialect: Dialect, mode: Mode) -> Vec<Action> {
    let (module, setup) = (dialect.module, setup(config, dialect));
    let listening = Listening {
        bus: mode.bus,
        registers: module.i2c_registers,
        two_stop_bits: module.two_stop_bits,
    };
    vec![
        op(Op::Listen, u8::from(listening)),
        words::rate(mode.baud),
        all((module.start)(setup, mode)),
        op(Op::Ready, 1),
        all((module.greeting)(setup, mode)),
        all(mode.test.then(|| words::repeat([words::take()]))),
    ]
}

impl Table {
    pub fn compile(config: &Config) -> Result<Self, ConfigError> {
        let dialects = config.only().dialects();
        let mut compiler = Compiler::default();
        let mut ways: Vec<(Dialect, Exit, Exit)> = Vec::new();
        let mut any_scope = None;
        for &dialect in dialects {
            if let Some((other, ..)) = ways.iter().find(|way| way.0.strap() == dialect.strap()) {
                let problem = format!("{other} has its strap code; build in only one of them");
                return Err(ConfigError::Table { dialect, problem });
            }
            let scope = compiler.commands(&dialect.module.rows(setup(config, dialect)));
            let start = compiler.actions(&dialect_start(config, dialect), scope.done(), scope);
            ways.push((dialect, start, scope.done()));
            any_scope = Some(scope);
        }
        let way = |straps: usize| {
            let (dialect, _) = choice(config, straps as u8);
            ways[dialects.iter().position(|&d| d == dialect).unwrap_or(0)]
        };
        let mut start = compiler.branch(std::array::from_fn(|straps| way(straps).1));
        if let Some(scope) = any_scope {
            start = compiler.actions(&common_start(config), start, scope);
        }
        let reset = compiler.op(Op::Remember, Value::from(Cell::STRAPS), start);
        let idle = compiler.branch(std::array::from_fn(|straps| way(straps).2));
        let abandon = compiler.op(Op::Recall, Value::from(Cell::STRAPS), idle);
        compiler.finish(reset, abandon).map_err(|problem| {
            let dialect = *dialects
                .iter()
                .max_by_key(|d| d.strap())
                .unwrap_or(&ways[0].0);
            ConfigError::Table { dialect, problem }
        })
    }
}
