//! The compiled tables have no gap and no trap.

use std::collections::HashSet;

use crate::{
    Baud, Config, ConfigError, Dialect, Hertz, Only, Part, Size,
    kit::Rom,
    table::{Action, Module, Row},
    vocabulary::{Op, Rule, Target, Test, Wait},
};

/// Everything built in, with each default; and each dialect alone, with and without the flash.
fn configs() -> Vec<Config> {
    let mut builders = Vec::new();
    for &dialect in Dialect::CATALOGUE {
        for &bus in dialect.buses() {
            builders.push(Config::builder().dialect(dialect).bus(bus));
        }
        let unusual = Config::builder()
            .baud(Baud::new(250_000))
            .size(Size::S16x1)
            .rgb(true);
        builders.push(unusual.dialect(dialect));
        for parts in [&[dialect.buses()[0].into()][..], Part::ALL] {
            builders.push(Config::builder().only(Only::new([dialect], parts.iter().copied())));
        }
    }
    builders.into_iter().map(|it| it.build().unwrap()).collect()
}

fn always_holds(rule: &Rule) -> bool {
    rule.test == Test::Always
}

/// The rules that can be tried after the one at `address`, whatever the byte and the conditions.
fn successors(rules: &[Rule], address: usize) -> Vec<usize> {
    let rule = &rules[address];
    let calls = (rule.target, rule.verb.index()) == (Target::Machine, Op::Call.verb().into());
    let following = Some(address + 1).filter(|_| calls || !always_holds(rule));
    let next = Some(rule.next.index()).filter(|_| rule.pause != Wait::Return);
    next.into_iter().chain(following).collect()
}

fn reachable(rules: &[Rule], from: usize) -> HashSet<usize> {
    let (mut found, mut open) = (HashSet::new(), vec![from]);
    while let Some(address) = open.pop() {
        if found.insert(address) && address < rules.len() {
            open.extend(successors(rules, address));
        }
    }
    found
}

/// The addresses that a walk can reach but that hold no rule.
fn gaps(rules: &[Rule]) -> Vec<usize> {
    let roots = [0, Rule::ABANDON as usize];
    let reached = roots.into_iter().flat_map(|root| reachable(rules, root));
    reached.filter(|&address| address >= rules.len()).collect()
}

/// The rules from which no bytes lead back to a command table.
fn traps(rules: &[Rule]) -> Vec<usize> {
    // The state after a framing error reads the straps, and then has a rule for each dialect.
    let mut idle = HashSet::new();
    for rule in &rules[rules[Rule::ABANDON as usize].next.index()..] {
        idle.insert(rule.next.index());
        if always_holds(rule) {
            break;
        }
    }
    if rules[Rule::ABANDON as usize].pause == Wait::Byte {
        idle = [rules[Rule::ABANDON as usize].next.index()].into();
    }
    idle.extend((0..rules.len()).filter(|&address| rules[address].pause == Wait::Return));
    loop {
        let leads_there = |address: &usize| {
            !idle.contains(address)
                && (successors(rules, *address).iter()).any(|next| idle.contains(next))
        };
        let more: Vec<_> = (0..rules.len()).filter(leads_there).collect();
        if more.is_empty() {
            return (0..rules.len()).filter(|it| !idle.contains(it)).collect();
        }
        idle.extend(more);
    }
}

#[test]
fn no_state_lacks_an_entry_for_any_byte() {
    for config in configs() {
        assert_eq!(gaps(&config.program().rules), [0; 0], "{config:?}");
    }
}

#[test]
fn every_state_gets_back_to_idle_but_those_of_the_test_modes() {
    for config in configs() {
        let rules = &config.program().rules;
        let has_test_mode = |dialect: &Dialect| {
            (crate::Jumpers::ALL.iter()).any(|&it| config.strapped_mode(*dialect, it).test)
        };
        // The mark at the start of the next write ends its loop.
        if config.dialect().module.listening.marks_writes {
            continue;
        }
        let traps = traps(rules);
        if !config.only().dialects().iter().any(has_test_mode) {
            assert_eq!(traps, [0; 0], "{config:?}");
        }
        // A test mode ignores input for good, and only the straps can choose it.
        for trap in traps {
            let waits = reachable(rules, trap).into_iter().map(|at| &rules[at]);
            for wait in waits.filter(|rule| rule.pause != Wait::None) {
                let halt = wait.next.index();
                assert_eq!(successors(rules, halt), [halt], "{config:?}");
            }
        }
    }
}

#[test]
fn the_checks_find_a_gap_and_a_trap() {
    let config = Config::builder().only("serlcd,uart".parse().ok()).build();
    let mut rules = config.unwrap().program().rules.clone();
    let end = rules.len() - 1;
    rules[end] = Rule {
        test: Test::Always,
        next: (end as u32).into(),
        ..Rule::default()
    };
    assert!(traps(&rules).contains(&end));
    rules[end].test = Test::Is;
    assert!(gaps(&rules).contains(&(end + 1)));
}

#[test]
fn a_dialect_of_ones_own_takes_one_more_bank_of_rules_at_most() {
    static ECHO: Module = Module::new("echo", Size::S16x2, Baud::new(9600), || {
        let row = |byte| Row::new(byte, "", [Action::put_byte(), Action::reply(&[byte])]);
        (b'0'..=b'z').map(row).collect()
    });
    let depth = |dialect| {
        let config = Config::builder().dialect(dialect).build().unwrap();
        let (first, second) = Rom::<Rule>::depths(config.program().rules.len());
        first + second
    };
    assert_eq!(depth(Dialect::custom(&ECHO)), depth(Dialect::SERLCD) + 256);
}

#[test]
fn a_program_is_compiled_once_whatever_the_clock() {
    let [slow, fast] = [1, 100].map(|megahertz| {
        let clock = Hertz::new(megahertz * 1_000_000);
        Config::builder().clock(clock).build().unwrap()
    });
    assert!(std::ptr::eq(slow.program(), fast.program()));
}

#[test]
fn a_dialect_without_a_strap_code_must_be_the_chosen_one() {
    let only = |list: &str| Config::builder().only(list.parse().ok());
    let config = only("serlcd,terminal,uart").build().unwrap();
    assert_eq!(config.dialect(), Dialect::TERMINAL);
    let error = only("terminal,matrix,uart").build().unwrap_err();
    assert_eq!(
        error,
        ConfigError::NoStrap {
            dialect: Dialect::MATRIX
        }
    );
}

#[test]
fn a_table_that_is_too_large_is_refused() {
    static CHATTY: Module = Module::new("chatty", Size::S16x2, Baud::new(9600), || {
        let row = |byte| Row::new(byte, "", [Action::reply(&[byte; 8])]);
        (0..=u8::MAX).map(row).collect()
    });
    let error = Config::builder().dialect(Dialect::custom(&CHATTY)).build();
    let message = error.unwrap_err().to_string();
    assert!(
        message.starts_with("the table of chatty is wrong"),
        "{message}"
    );
    assert!(message.ends_with("rules, and 2048 fit"), "{message}");
}

#[test]
fn an_impossible_rate_is_refused_in_any_dialect_that_is_built_in() {
    static HASTY: Module = Module::new("hasty", Size::S16x2, Baud::new(u32::MAX), Vec::new);
    let only = Only::new([Dialect::SERLCD, Dialect::custom(&HASTY)], [Part::Uart]);
    let error = Config::builder().only(only).build().unwrap_err();
    assert_eq!(error, ConfigError::BaudOutOfRange(Baud::new(u32::MAX)));
}

#[test]
fn two_dialects_of_ones_own_are_refused() {
    static FIRST: Module = Module::new("first", Size::S16x2, Baud::new(9600), Vec::new);
    static SECOND: Module = Module::new("second", Size::S16x2, Baud::new(9600), Vec::new);
    let [first, second] = [&FIRST, &SECOND].map(Dialect::custom);
    let only = Only::new([first, second], [Part::Uart]);
    let error = Config::builder().only(only).build().unwrap_err();
    assert!(matches!(error, ConfigError::Table { dialect, .. } if dialect == second));
}

/// They fill 12 block RAMs, which leaves as many for the other memories.
#[test]
fn the_strapped_dialects_and_any_other_fit_1536_rules() {
    for &dialect in &Dialect::CATALOGUE[Dialect::ALL.len()..] {
        for &bus in dialect.buses() {
            // Colours and another factory rate each take rules, and a fixed size spares some.
            for baud in [None, Some(Baud::new(1_000_000))] {
                let config = Config::builder().dialect(dialect).bus(bus).baud(baud);
                let rules = config.rgb(true).build().unwrap().program().rules.len();
                assert!(rules <= 1536, "{dialect}, {bus}, {baud:?}: {rules} rules");
            }
        }
    }
}
