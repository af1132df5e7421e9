//! Turns actions into states, from the last action back to the first.

use super::{
    Action, Row, Table,
    action::{Choices, Step, Value},
    graph::{Edge, Exit, Graph, StateId, Test},
    words::END,
};
use crate::{
    Baud,
    bus::BaudGenerator,
    decoder::{Notepad, Op, Rule, Wait},
    kit::Rom,
};

/// Where the actions that jump lead.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// The dialect's command table.
    commands: StateId,
    /// The start and the end of the innermost loop.
    innermost: Option<(StateId, Exit)>,
}

impl Scope {
    /// Waits for the next command.
    pub fn done(self) -> Exit {
        Exit {
            wait: Wait::Byte,
            state: self.commands,
        }
    }
}

#[derive(Default)]
pub(super) struct Compiler {
    graph: Graph,
    constants: Vec<u8>,
    rates: Vec<Baud>,
}

impl Compiler {
    /// Compiles a dialect's command table.
    pub fn commands(&mut self, rows: &[Row]) -> Scope {
        let scope = Scope {
            commands: self.graph.add(Vec::new()),
            innermost: None,
        };
        let start = self.rows(rows, scope.done(), scope);
        self.graph.close(scope.commands, start);
        scope
    }

    /// The way into `actions`, which go on to `after`.
    pub fn actions(&mut self, actions: &[Action], after: Exit, scope: Scope) -> Exit {
        (actions.iter().rev()).fold(after, |after, action| self.action(action, after, scope))
    }

    fn action(&mut self, action: &Action, after: Exit, scope: Scope) -> Exit {
        match &action.0 {
            &Step::Op(op, operand) => self.op(op, operand, after).into(),
            &Step::Rate(baud) => {
                let code = self.rate_code(baud);
                self.op(Op::Rate, code.into(), after).into()
            }
            Step::OpenText(text) => {
                let address = self.text(text);
                self.op(Op::Open, address.into(), after).into()
            }
            Step::Choose { first, choices } => {
                let bytes = match choices {
                    Choices::Bytes(bytes) => bytes.clone(),
                    Choices::Rates(rates) => rates.iter().map(|&r| self.rate_code(r)).collect(),
                    Choices::Texts(texts) => texts.iter().map(|text| self.text(text)).collect(),
                };
                let address = Value::counting(*first, self.constant(&bytes));
                self.op(Op::Open, address, after).into()
            }
            Step::All(actions) => self.actions(actions, after, scope),
            Step::If(condition, then, otherwise) => {
                let then = self.action(then, after, scope);
                let otherwise = self.action(otherwise, after, scope);
                // The way on comes last, where the next state may follow without a jump.
                let (test, first, last) = match then == after
                    || matches!(scope.innermost, Some((_, end)) if end == then)
                {
                    true => (Test::Unless(*condition), otherwise, then),
                    false => (Test::When(*condition), then, otherwise),
                };
                let edges = vec![Edge::jump(test, first), Edge::jump(Test::Always, last)];
                self.graph.add(edges).into()
            }
            Step::Match(wait, rows) => {
                let exit = self.rows(rows, after, scope);
                let state = self.state(exit);
                Exit { wait: *wait, state }
            }
            Step::Repeat(actions) => {
                let start = self.graph.add(Vec::new());
                let innermost = Some((start, after));
                let body = self.actions(actions, start.into(), Scope { innermost, ..scope });
                self.graph.close(start, body);
                start.into()
            }
            Step::Continue => scope.innermost.map_or(after, |(start, _)| start.into()),
            Step::Break => scope.innermost.map_or(after, |(_, end)| end),
            Step::Done => scope.done(),
            Step::Again => scope.commands.into(),
        }
    }

    pub fn op(&mut self, op: Op, operand: Value, exit: Exit) -> StateId {
        let test = Test::Always;
        self.graph.add(vec![Edge {
            test,
            op,
            operand,
            exit,
        }])
    }

    /// A state that is `exit`, or that leads there if it begins with a wait.
    fn state(&mut self, exit: Exit) -> StateId {
        match exit.wait {
            Wait::None => exit.state,
            _ => self.graph.add(vec![Edge::jump(Test::Always, exit)]),
        }
    }

    fn rows(&mut self, rows: &[Row], after: Exit, scope: Scope) -> Exit {
        let mut exits = [after; 256];
        for row in rows.iter().rev() {
            let exit = self.actions(&row.actions, after, scope);
            for &byte in &row.bytes.0 {
                exits[usize::from(byte)] = exit;
            }
        }
        self.branch(exits)
    }

    /// A short list of tests that sends each byte to its exit.
    pub fn branch(&mut self, exits: [Exit; 256]) -> Exit {
        let mut left: Vec<_> = (0..=u8::MAX).zip(exits).collect();
        let mut edges = Vec::new();
        while left.iter().any(|&(_, exit)| exit != left[0].1) {
            // A clear has the least time to spare. Otherwise, the test that settles most is first.
            let worth = |(_, bytes, exit): &(Test, Vec<u8>, Exit)| {
                let finishes = left.iter().filter(|(_, e)| e == exit).count() == bytes.len();
                let clears = self.graph.first_op(*exit) == Some(Op::Clear);
                (finishes && clears, finishes, bytes.len())
            };
            let Some((test, bytes, exit)) = candidates(&left).into_iter().rev().max_by_key(worth)
            else {
                break;
            };
            edges.push(Edge::jump(test, exit));
            left.retain(|(byte, _)| !bytes.contains(byte));
        }
        if edges.is_empty() {
            return left[0].1;
        }
        edges.push(Edge::jump(Test::Always, left[0].1));
        self.graph.add(edges).into()
    }

    fn rate_code(&mut self, baud: Baud) -> u8 {
        let known = self.rates.iter().position(|&rate| rate == baud);
        known.unwrap_or_else(|| {
            self.rates.push(baud);
            self.rates.len() - 1
        }) as u8
    }

    fn text(&mut self, text: &str) -> u8 {
        self.constant(&[text.as_bytes(), &[END]].concat())
    }

    /// The address of `bytes` among the constants. They lie in one page, which a read goes round.
    fn constant(&mut self, bytes: &[u8]) -> u8 {
        let page = usize::from(Notepad::PAGE);
        let fits = |address: usize| address % page + bytes.len() <= page;
        let mut places = self.constants.windows(bytes.len()).enumerate();
        if let Some((address, _)) = places.find(|&(at, known)| known == bytes && fits(at)) {
            return address as u8;
        }
        if !fits(self.constants.len()) {
            (self.constants).resize(self.constants.len().next_multiple_of(page), 0);
        }
        self.constants.extend(bytes);
        (self.constants.len() - bytes.len()) as u8
    }

    /// The finished table, or what it has too much of.
    pub fn finish(self, reset: StateId, abandon: StateId) -> Result<Table, String> {
        let table = Table {
            rules: self.graph.into_rules(reset, abandon),
            constants: self.constants,
            rates: self.rates,
        };
        let limits = [
            ("rules", table.rules.len(), Rom::<Rule>::CAPACITY),
            ("bytes of text", table.constants.len(), Notepad::CONSTANTS),
            ("baud rates", table.rates.len(), BaudGenerator::RATES),
        ];
        match limits.into_iter().find(|(_, needed, most)| needed > most) {
            Some((what, needed, most)) => Err(format!(
                "with the other dialects built in it needs {needed} {what}, and {most} fit"
            )),
            None => Ok(table),
        }
    }
}

/// Each test that holds only for bytes of one exit, among those `left`, with those bytes.
fn candidates(left: &[(u8, Exit)]) -> Vec<(Test, Vec<u8>, Exit)> {
    let bytes = |run: &[(u8, Exit)]| run.iter().map(|&(byte, _)| byte).collect::<Vec<_>>();
    let runs: Vec<_> = left.chunk_by(|a, b| a.1 == b.1).collect();
    let (low, high) = (runs[0], runs[runs.len() - 1]);
    let mut found = vec![
        (Test::UpTo(low[low.len() - 1].0), bytes(low), low[0].1),
        (Test::Above(high[0].0 - 1), bytes(high), high[0].1),
    ];
    for run in runs.iter().filter(|run| run.len() <= 2) {
        let (byte, exit) = run[0];
        found.push((Test::Is(byte), vec![byte], exit));
        if left.contains(&(byte ^ 0x20, exit)) {
            found.push((Test::Letter(byte), vec![byte, byte ^ 0x20], exit));
        }
        let mut others = left.to_vec();
        others.retain(|&(other, _)| other != byte);
        if others.iter().all(|other| other.1 == others[0].1) {
            found.push((Test::IsNot(byte), bytes(&others), others[0].1));
        }
    }
    found
}
