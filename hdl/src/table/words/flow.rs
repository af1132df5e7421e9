//! Ops, choices and loops.

use std::time::Duration;

use crate::{
    kit::Packed,
    table::{
        Action, Bytes, Row,
        action::{Remark, Step, Value},
    },
    vocabulary::{Condition, Op, Reading, Wait},
};

pub(crate) const CONTINUE: Action = Action(Step::Continue);
pub(crate) const BREAK: Action = Action(Step::Break);
pub(crate) const DONE: Action = Action(Step::Done);
pub(crate) const AGAIN: Action = Action(Step::Again);
pub(crate) const ILLEGAL: Action = Action(Step::Remark(Remark::Illegal));
pub(crate) const UNKNOWN: Action = Action(Step::Remark(Remark::Unknown));
pub(crate) const BROKEN: Action = Action(Step::Remark(Remark::Broken));
pub(crate) const MAY_END: Action = Action(Step::Remark(Remark::MayEnd));
pub(crate) const BEGUN: Action = Action(Step::Remark(Remark::Begun));
pub(crate) const ENDS: Action = Action(Step::Remark(Remark::Ends));
pub(crate) const REPLACES: Action = Action(Step::Remark(Remark::Replaces));
pub(crate) const REFUSED: Action = Action(Step::Remark(Remark::Refused));
pub(crate) const DISTURBS: Action = Action(Step::Remark(Remark::Disturbs));
pub(crate) const POLLS: Action = Action(Step::Remark(Remark::Polls));

/// See [`Remark::Pause`].
pub(crate) fn original_needs_micros(micros: u64) -> Action {
    Action(Step::Remark(Remark::Pause(Duration::from_micros(micros))))
}

/// See [`Remark::Part`].
pub(crate) fn part(alone: &'static str) -> Action {
    Action(Step::Remark(Remark::Part(alone)))
}

pub(crate) fn op(op: Op, operand: impl Into<Value>) -> Action {
    Action(Step::Op(op, operand.into()))
}

/// An op whose operand is a record or a choice.
pub(crate) fn op_with(verb: Op, operand: impl Packed) -> Action {
    op(verb, operand.pack() as u8)
}

/// An op on the current byte, or one that has no operand.
pub(crate) fn fire(verb: Op) -> Action {
    op(verb, Value::BYTE)
}

/// Makes `reading` the current byte.
pub(crate) fn sense(reading: Reading) -> Action {
    op_with(Op::Sense, reading)
}

pub(crate) fn all(actions: impl IntoIterator<Item = Action>) -> Action {
    Action(Step::All(actions.into_iter().collect()))
}

/// A long action that a table uses in many places. It then costs two cycles more, and far fewer rules.
pub(crate) fn routine(actions: impl IntoIterator<Item = Action>) -> Action {
    Action(Step::Routine(all(actions).into()))
}

pub(crate) fn nothing() -> Action {
    all([])
}

pub(crate) fn times(count: u8, action: Action) -> Action {
    all(std::iter::repeat_n(action, count.into()))
}

pub(crate) fn either(condition: Condition, then: Action, otherwise: Action) -> Action {
    Action(Step::If(condition, then.into(), otherwise.into()))
}

pub(crate) fn when(condition: Condition, then: impl IntoIterator<Item = Action>) -> Action {
    either(condition, all(then), nothing())
}

pub(crate) fn unless(condition: Condition, then: impl IntoIterator<Item = Action>) -> Action {
    either(condition, nothing(), all(then))
}

/// Changes a saved setting, unless the noise guard is up.
pub(crate) fn guarded(actions: impl IntoIterator<Item = Action>) -> Action {
    either(Condition::Noisy, REFUSED, all(actions))
}

pub(crate) fn repeat(actions: impl IntoIterator<Item = Action>) -> Action {
    Action(Step::Repeat(actions.into_iter().collect()))
}

/// Does `actions` as many times as the current byte says, which is at least 1.
pub(crate) fn count_down(actions: impl IntoIterator<Item = Action>) -> Action {
    let less = op(Op::Load, Value::counting(1, 0));
    repeat([all(actions), which([case(1, [BREAK]), case(.., [less])])])
}

/// A row that the manual does not list.
pub(crate) fn case(bytes: impl Into<Bytes>, actions: impl IntoIterator<Item = Action>) -> Row {
    Row::new(bytes, "", actions)
}

/// Looks the current byte up in `rows`.
pub(crate) fn which(rows: impl IntoIterator<Item = Row>) -> Action {
    Action(Step::Match(Wait::None, rows.into_iter().collect()))
}

/// Takes one more byte, and does `actions` if it is one of `bytes`.
pub(crate) fn argument(
    bytes: impl Into<Bytes>,
    meaning: &'static str,
    actions: impl IntoIterator<Item = Action>,
) -> Action {
    argument_in(Row::new(bytes, meaning, actions))
}

/// The same for a row that has more to it.
pub(crate) fn argument_in(row: Row) -> Action {
    Action::next([row, case(.., [ILLEGAL])])
}

/// Takes one more byte, whatever it is.
pub(crate) fn take() -> Action {
    Action::next([case(.., [])])
}

/// Ignores every byte from here on.
pub(crate) fn halt() -> Action {
    repeat([take()])
}
