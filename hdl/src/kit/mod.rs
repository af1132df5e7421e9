//! What every kernel is written with: rust-hdl's prelude, plus words and memories that simulate
//! quickly.

mod eager;
mod memory;
mod word;

pub(crate) use eager::{EagerBlock, Member};
pub(crate) use macro_rules_attribute::macro_rules_derive;
pub(crate) use memory::{Lookup, Ram, Rom};
pub(crate) use rust_hdl::prelude::*;
pub(crate) use word::{Word, bits_as};

/// A constant word.
pub(crate) fn word<const N: usize>(value: impl Into<u32>) -> Constant<Word<N>> {
    Constant::new(Word::from(value.into()))
}

/// The bits that a counter needs to reach `last`.
///
/// A kernel cannot have a width chosen at run time. It ANDs a wide counter with this mask, and
/// synthesis removes the bits that stay zero.
pub(crate) fn mask_for<const N: usize>(last: u32) -> Constant<Word<N>> {
    word((last + 1).next_power_of_two() - 1)
}

/// Builds a block from the fields given before the semicolon; those after it take their defaults.
///
/// `..Default::default()` cannot do this, because a `Constant` has no default.
macro_rules! assemble {
    (Self { $($field:ident: $value:expr),*; $($plain:ident),* $(,)? }) => {
        Self { $($field: $value,)* $($plain: Default::default()),* }
    };
}
pub(crate) use assemble;
