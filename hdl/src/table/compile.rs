//! Turns actions into states, from the last action back to the first.

use super::{
    Action, Row, Table,
    action::{Choices, Step, Value},
    branch,
    graph::{Edge, Exit, Graph, StateId, Test},
    layout,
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
    endings: Vec<Exit>,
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
        self.endings.push(scope.done());
        scope
    }

    /// The way into `actions`, which go on to `after`.
    pub fn actions(&mut self, actions: &[Action], after: Exit, scope: Scope) -> Exit {
        (actions.iter().rev()).fold(after, |after, action| self.action(action, after, scope))
    }

    fn action(&mut self, action: &Action, after: Exit, scope: Scope) -> Exit {
        match &action.0 {
            &Step::Op(op, operand) => self.op(op, operand, after).into(),
            Step::Rate(rates, choice) => {
                let first = self.rate_code(rates);
                self.op(Op::Rate, choice.plus(first), after).into()
            }
            Step::OpenText(text) => {
                let address = self.text(text);
                self.op(Op::Open, address.into(), after).into()
            }
            Step::Choose { first, choices } => {
                let bytes = match choices {
                    Choices::Bytes(bytes) => bytes.clone(),
                    Choices::Texts(texts) => texts.iter().map(|text| self.text(text)).collect(),
                };
                let address = Value::counting(*first, self.constant(&bytes));
                self.op(Op::Open, address, after).into()
            }
            Step::All(actions) => self.actions(actions, after, scope),
            Step::If(condition, then, otherwise) => {
                let then = self.action(then, after, scope);
                let otherwise = self.action(otherwise, after, scope);
                if then == otherwise {
                    return then;
                }
                let edges = vec![
                    Edge::jump(Test::When(*condition), then),
                    Edge::jump(Test::Always, otherwise),
                ];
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
        let jump = Edge::jump(Test::Always, exit);
        self.graph.add(vec![Edge {
            op,
            operand,
            ..jump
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
        self.branch(exits, Some(scope.done()))
    }

    /// A short list of tests that sends each byte to its exit.
    pub fn branch(&mut self, exits: [Exit; 256], ending: Option<Exit>) -> Exit {
        let clears = |exit| self.graph.first_op(exit) == Some(Op::Clear);
        match &branch::edges(&exits, clears, ending)[..] {
            [only] => only.exit,
            edges => self.graph.add(edges.into()).into(),
        }
    }

    /// The operand of [`Op::Rate`] for the first of `rates`; the others follow it.
    ///
    /// The first rate ever asked for is in force after reset.
    pub fn rate_code(&mut self, rates: &[Baud]) -> u8 {
        let known = self.rates.windows(rates.len()).position(|run| run == rates);
        known.unwrap_or_else(|| {
            self.rates.extend(rates);
            self.rates.len() - rates.len()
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
        let graph = self.graph.simplified(&self.endings, abandon);
        let table = Table {
            rules: layout::rules(&graph, reset, abandon),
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
