//! Random values for every type of port.

use fastrand::Rng;

use crate::{
    Config,
    bus::Pace,
    decoder::{Command, NotepadPort, Op},
    display::View,
    intake::Token,
    kit::*,
    store::Job,
    tone::Note,
};

pub(super) trait Random {
    fn random(rng: &mut Rng) -> Self;
}

impl Random for Bit {
    fn random(rng: &mut Rng) -> Self {
        rng.bool()
    }
}

impl<const N: usize> Random for Word<N> {
    fn random(rng: &mut Rng) -> Self {
        rng.u32(..).into()
    }
}

impl<const N: usize> Random for Bits<N> {
    fn random(rng: &mut Rng) -> Self {
        Word::random(rng).into()
    }
}

impl Random for Op {
    fn random(rng: &mut Rng) -> Self {
        thread_local! {
            static USED: Vec<Op> = {
                let config = Config::builder().build().unwrap();
                let mut ops: Vec<_> = config.table().rules.iter().map(|rule| rule.op).collect();
                ops.sort();
                ops.dedup();
                ops
            };
        }
        USED.with(|ops| ops[rng.usize(..ops.len())])
    }
}

impl Random for Job {
    fn random(rng: &mut Rng) -> Self {
        use Job::*;
        let short = [Wake, WriteEnable, Unlock, Erase, Status, Identify];
        let long = [Blank, Program, Load, Compare, LoadFactory, CompareFactory];
        [short, long][rng.usize(..2)][rng.usize(..6)]
    }
}

macro_rules! field_by_field {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl Random for $name {
            fn random(rng: &mut Rng) -> Self {
                Self { $($field: Random::random(rng)),* }
            }
        }
    )*};
}

field_by_field! {
    Command { operand, op, fire }
    Note { pitch, scale, length }
    NotepadPort { address, data, write }
    Pace { whole, carry }
    Token { data, streamed, broken }
    View { offset, line, shift, flags }
}
