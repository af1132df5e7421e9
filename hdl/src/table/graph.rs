//! The table as a graph of states, and how it is made small.

use std::collections::HashMap;

use super::action::Value;
use crate::decoder::{Condition, Op, Wait};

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

impl Test {
    fn opposite(self) -> Option<Self> {
        match self {
            Self::Always | Self::Letter(_) => None,
            Self::UpTo(byte) => Some(Self::Above(byte)),
            Self::Above(byte) => Some(Self::UpTo(byte)),
            Self::Is(byte) => Some(Self::IsNot(byte)),
            Self::IsNot(byte) => Some(Self::Is(byte)),
            Self::When(condition) => Some(Self::Unless(condition)),
            Self::Unless(condition) => Some(Self::When(condition)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Edge {
    pub test: Test,
    pub op: Op,
    pub operand: Value,
    pub exit: Exit,
    /// See [`Rule::last`](crate::decoder::Rule::last).
    pub last: bool,
}

impl Edge {
    pub fn jump(test: Test, exit: Exit) -> Self {
        Self {
            test,
            op: Op::Nothing,
            operand: Value::Fixed(0),
            exit,
            last: false,
        }
    }

    pub fn is_jump(&self) -> bool {
        self.op == Op::Nothing && self.exit.wait == Wait::None
    }
}

/// Each state is a list of edges, of which the last always holds or is marked as `last`.
#[derive(Default)]
pub(super) struct Graph(Vec<Vec<Edge>>);

impl Graph {
    pub fn add(&mut self, edges: Vec<Edge>) -> StateId {
        let same = |known: &Vec<Edge>| !edges.is_empty() && *known == edges;
        StateId(self.0.iter().position(same).unwrap_or_else(|| {
            self.0.push(edges);
            self.0.len() - 1
        }))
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
            [edge] if !edge.last => Some(edge),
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

    /// Drops each state's edge that only ends the command, and marks the one before it as last.
    ///
    /// This also makes the same command of two dialects alike.
    fn imply_endings(&mut self, endings: &[Exit], abandon: StateId) {
        let resolve = |&exit| {
            self.fold(Edge::jump(Test::Always, exit))
                .map_or(exit, |e| e.exit)
        };
        let endings: Vec<_> = endings.iter().map(resolve).collect();
        let ends = |edge: &Edge| edge.op == Op::Nothing && endings.contains(&edge.exit);
        let dispatch = self.0[abandon.0][0].exit.state;
        for (state, edges) in self.0.iter_mut().enumerate() {
            if state == dispatch.0 {
                continue;
            }
            if matches!(&edges[..], [.., before, _] if ends(before)) {
                swap_last_two(edges);
            }
            if let [.., before, last] = &mut edges[..]
                && ends(last)
            {
                before.last = true;
                edges.pop();
            }
        }
    }

    /// Lets a loop of one op go round in one rule.
    fn put_loops_first(&mut self) {
        for (state, edges) in self.0.iter_mut().enumerate() {
            if edges
                .last()
                .is_some_and(|last| last.exit == StateId(state).into())
            {
                swap_last_two(edges);
            }
        }
    }

    /// The graph at its smallest. `endings` are the exits that wait for a new command.
    pub fn simplified(mut self, endings: &[Exit], abandon: StateId) -> Self {
        self.fold_all();
        self.imply_endings(endings, abandon);
        self.put_loops_first();
        self.merge_alike();
        self
    }

    pub fn edges(&self, state: StateId) -> &[Edge] {
        &self.0[state.0]
    }
}

/// Turns round the choice between a state's last two edges, if their test has an opposite.
pub(super) fn swap_last_two(edges: &mut [Edge]) {
    if let [.., before, last] = edges
        && last.test == Test::Always
        && let Some(test) = before.test.opposite()
    {
        (*before, *last) = (
            Edge { test, ..*last },
            Edge {
                test: Test::Always,
                ..*before
            },
        );
    }
}
