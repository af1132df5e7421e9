//! Joins the dialects into one table, behind the rules that run after reset.

use super::{
    Action, Bytes, Table,
    compile::Compiler,
    graph::Exit,
    words::{self, Cell, Op, Value, all, case, op},
};
use crate::{
    Config, ConfigError, Dialect, Jumpers, Mode, Part, controls::Listening, dialects::Setup,
    display::Geometry,
};

/// Set in the decoder's first byte when a factory reset is asked for.
const FORGET: u8 = 0x80;

/// What the rest of that byte chooses: the dialect's code is in bits 4 to 2, the jumpers below it.
fn choice(config: &Config, straps: u8) -> (Dialect, Mode) {
    let dialects = config.only().dialects();
    match dialects.iter().find(|d| d.strap() == straps >> 2) {
        Some(&dialect) => {
            let jumpers = Jumpers::ALL[usize::from(straps & 3)];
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
    let strip = op(Op::Load, Value::counting(FORGET, 0));
    vec![
        words::which([case(FORGET..=u8::MAX, forget.chain([strip]))]),
        Cell::STRAPS.remember(),
        op(Op::Load, 64),
        words::count_down([op(Op::GlyphRow, 0)]),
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
    let setup = setup(config, dialect);
    let start = |mode: Mode| {
        let listening = Listening {
            bus: mode.bus,
            registers: module.i2c_registers,
            two_stop_bits: module.two_stop_bits,
        };
        all([
            all((u8::from(listening) != Listening::AT_RESET)
                .then(|| op(Op::Listen, u8::from(listening)))),
            all((mode.baud != setup.baud).then(|| words::rate(mode.baud))),
            all((module.start)(setup, mode)),
        ])
    };
    let greeting = |mode: Mode| {
        let halt = mode.test.then(words::halt);
        all([all((module.greeting)(setup, mode)), all(halt)])
    };
    vec![
        op(Op::DefaultGeometry, Geometry::of(config.size_of(dialect)).0),
        module.backlight.install(),
        restore,
        all((setup.baud != config.baud()).then(|| words::rate(setup.baud))),
        by_mode(config, dialect, start),
        by_mode(config, dialect, greeting),
    ]
}

/// Does `action` for the mode that the straps choose.
fn by_mode(config: &Config, dialect: Dialect, action: impl Fn(Mode) -> Action) -> Action {
    // Straps that choose another dialect never get here, so they go with the nearest that do.
    let own = dialect.strap() << 2;
    let nearest = |straps: u8| match choice(config, straps) {
        (chosen, mode) if chosen == dialect => mode,
        _ if dialect == config.dialect() => config.mode(None),
        _ => choice(config, straps.clamp(own, own + 3)).1,
    };
    let mut modes: Vec<_> = (0..=u8::MAX).map(nearest).collect();
    modes.dedup();
    let mut actions: Vec<(Action, Vec<Mode>)> = Vec::new();
    for mode in modes {
        let action = action(mode);
        match actions.iter_mut().find(|(known, _)| *known == action) {
            Some((_, modes)) => modes.push(mode),
            None => actions.push((action, vec![mode])),
        }
    }
    if actions.len() == 1 {
        return actions.remove(0).0;
    }
    let row = |(action, modes): (Action, Vec<Mode>)| {
        let straps = Bytes::such_that(|straps| modes.contains(&nearest(straps)));
        case(straps, [action])
    };
    let rows = actions.into_iter().map(row);
    all([Cell::STRAPS.recall(), words::which(rows)])
}

impl Table {
    pub fn compile(config: &Config) -> Result<Self, ConfigError> {
        let dialects = config.only().dialects();
        let mut compiler = Compiler::default();
        compiler.rate_code(&[config.baud()]);
        let rows = |&dialect: &Dialect| dialect.module.rows(setup(config, dialect));
        let scopes: Vec<_> = dialects
            .iter()
            .map(|d| compiler.commands(&rows(d)))
            .collect();
        let mut ways: Vec<(Dialect, Exit, Exit)> = Vec::new();
        for (&dialect, &scope) in dialects.iter().zip(&scopes) {
            if let Some((other, ..)) = ways.iter().find(|way| way.0.strap() == dialect.strap()) {
                let problem = format!("{other} has its strap code; build in only one of them");
                return Err(ConfigError::Table { dialect, problem });
            }
            let start = compiler.actions(&dialect_start(config, dialect), scope.done(), scope);
            ways.push((dialect, start, scope.done()));
        }
        let way = |straps: usize| {
            let (dialect, _) = choice(config, straps as u8);
            ways[dialects.iter().position(|&d| d == dialect).unwrap_or(0)]
        };
        let start = compiler.branch(std::array::from_fn(|straps| way(straps).1), None);
        let start = compiler.actions(&common_start(config), start, scopes[0]);
        let reset = compiler.op(Op::Clear, Value::from(b' '), start);
        let idle = compiler.branch(std::array::from_fn(|straps| way(straps).2), None);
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
