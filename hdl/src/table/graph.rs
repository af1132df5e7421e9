//! The table as a graph of states, and its way into the ROM.

use std::collections::HashMap;

use super::action::Value;
use crate::{
    decoder::{Condition, Op, Rule, Wait},
    kit::Word,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct StateId(usize);

/// Where a rule leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Exit {
    pub wait: Wait,
    pub state: StateId,
}

impl From<StateId> for Exit {
    fn from(state: StateId) -> Self {
        Self {
            wait: Wait::None,
            state,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Test {
    Always,
    UpTo(u8),
    Above(u8),
    Is(u8),
    IsNot(u8),
    /// This byte, or the one that differs from it in bit 5.
    Letter(u8),
    When(Condition),
    Unless(Condition),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Edge {
    pub test: Test,
    pub op: Op,
    pub operand: Value,
    pub exit: Exit,
}

impl Edge {
    pub fn jump(test: Test, exit: Exit) -> Self {
        Self {
            test,
            op: Op::Nothing,
            operand: Value::Fixed(0),
            exit,
        }
    }

    fn is_jump(&self) -> bool {
        self.op == Op::Nothing && self.exit.wait == Wait::None
    }

    fn encode(&self, next: usize) -> Rule {
        let (argument, relative) = match self.operand {
            Value::Fixed(value) => (value, false),
            Value::BytePlus(value) => (value, true),
        };
        let key = match self.test {
            Test::Always => 0,
            Test::UpTo(byte) | Test::Above(byte) => !byte,
            Test::Is(byte) | Test::IsNot(byte) | Test::Letter(byte) => !byte,
            Test::When(condition) | Test::Unless(condition) => 1 << (condition as u8 % 8),
        };
        let group = match self.test {
            Test::When(condition) | Test::Unless(condition) => Some(condition as u8 / 8),
            _ => None,
        };
        Rule {
            key: u32::from(key).into(),
            above: matches!(self.test, Test::UpTo(_) | Test::Above(_)),
            equal: matches!(self.test, Test::Is(_) | Test::IsNot(_) | Test::Letter(_)),
            any_case: matches!(self.test, Test::Letter(_)),
            low_conditions: group == Some(0),
            high_conditions: group == Some(1),
            negate: matches!(
                self.test,
                Test::Always | Test::UpTo(_) | Test::IsNot(_) | Test::Unless(_)
            ),
            op: self.op,
            argument: u32::from(argument).into(),
            relative,
            pause: self.exit.wait,
            next: Word::from(next as u32),
        }
    }
}

/// Each state is a list of edges, of which the last always holds.
#[derive(Default)]
pub(super) struct Graph(Vec<Vec<Edge>>);

impl Graph {
    pub fn add(&mut self, edges: Vec<Edge>) -> StateId {
        self.0.push(edges);
        StateId(self.0.len() - 1)
    }

    /// Makes `state`, which was added empty so that a loop could lead to it, lead to `exit`.
    pub fn close(&mut self, state: StateId, exit: Exit) {
        self.0[state.0] = vec![Edge::jump(Test::Always, exit)];
    }

    /// The first op on the way from `exit`, if nothing is tested or awaited before it.
    pub fn first_op(&self, exit: Exit) -> Option<Op> {
        self.only_edge(exit.state).map(|edge| edge.op)
    }

    fn only_edge(&self, state: StateId) -> Option<Edge> {
        match self.0[state.0][..] {
            [edge] => Some(edge),
            _ => None,
        }
    }

    /// Folds a state of one edge into the edge that leads to it, where one rule can do both.
    fn fold(&self, edge: Edge) -> Option<Edge> {
        let then = self.only_edge(edge.exit.state)?;
        let wait = match (edge.exit.wait, then.exit.wait) {
            (Wait::None, wait) | (wait, Wait::None) => wait,
            _ => return None,
        };
        let exit = Exit { wait, ..then.exit };
        match (edge.is_jump(), then.op) {
            (true, _) => Some(Edge {
                test: edge.test,
                ..then
            }),
            (false, Op::Nothing) => Some(Edge { exit, ..edge }),
            _ => None,
        }
    }

    fn fold_all(&mut self) {
        for state in 0..self.0.len() {
            for place in 0..self.0[state].len() {
                // The bound ends a loop that does nothing.
                for _ in 0..8 {
                    match self.fold(self.0[state][place]) {
                        Some(folded) => self.0[state][place] = folded,
                        None => break,
                    }
                }
            }
        }
    }

    /// Leads every edge to the first of the states that behave like its target.
    fn merge_alike(&mut self) {
        let mut classes = vec![0; self.0.len()];
        let class_of = |classes: &[usize], mut edge: Edge| {
            edge.exit.state = StateId(classes[edge.exit.state.0]);
            edge
        };
        loop {
            let mut firsts = HashMap::new();
            let refined: Vec<_> = (self.0.iter().enumerate())
                .map(|(state, edges)| {
                    let edges: Vec<_> = edges.iter().map(|&e| class_of(&classes, e)).collect();
                    *firsts.entry((classes[state], edges)).or_insert(state)
                })
                .collect();
            if refined == classes {
                break;
            }
            classes = refined;
        }
        for edge in self.0.iter_mut().flatten() {
            *edge = class_of(&classes, *edge);
        }
    }

    /// The states that can be reached from `roots`, which come first.
    fn reachable(&self, roots: &[StateId]) -> Vec<StateId> {
        let mut found = roots.to_vec();
        let mut next = 0;
        while let Some(state) = found.get(next) {
            for edge in &self.0[state.0] {
                if !found.contains(&edge.exit.state) {
                    found.push(edge.exit.state);
                }
            }
            next += 1;
        }
        found
    }

    /// Lays the graph out with `reset`, a state of one edge, at 0 and `abandon` at 1.
    ///
    /// A state that ends in a jump runs straight on into its target where it can, and a state
    /// that is the tail of another shares its rules.
    pub fn into_rules(mut self, reset: StateId, abandon: StateId) -> Vec<Rule> {
        self.fold_all();
        self.merge_alike();
        let mut states = self.reachable(&[reset, abandon]);
        let ends_in_jump = |state: &StateId| self.0[state.0].last().is_some_and(Edge::is_jump);
        states[2..].sort_by_key(|s| (!ends_in_jump(s), usize::MAX - self.0[s.0].len()));
        let mut edges: Vec<Edge> = Vec::new();
        let mut addresses = HashMap::new();
        for mut state in states {
            while !addresses.contains_key(&state) {
                let own = &self.0[state.0];
                let shared = edges.windows(own.len()).position(|other| other == own);
                if let Some(address) = shared.filter(|_| state != abandon) {
                    addresses.insert(state, address);
                    break;
                }
                addresses.insert(state, edges.len());
                edges.extend(own);
                let unplaced =
                    |last: &mut Edge| last.is_jump() && !addresses.contains_key(&last.exit.state);
                if let Some(jump) = edges.pop_if(unplaced) {
                    state = jump.exit.state;
                    addresses.insert(state, edges.len());
                    edges.extend(&self.0[state.0]);
                }
            }
        }
        let encode = |edge: &Edge| edge.encode(addresses[&edge.exit.state]);
        edges.iter().map(encode).collect()
    }
}
