//! Dialects as data: write a [`Module`] of your own from [`Row`]s and [`Action`]s.
//!
//! ```
//! use lcd_backpack_hdl::table::{Action, Module, Row};
//! use lcd_backpack_hdl::{Baud, Config, Dialect, Size};
//!
//! static TYPEWRITER: Module = Module::new("typewriter", Size::S20x4, Baud::new(9600), || {
//!     vec![
//!         Row::new(b'\r', "Start the next row", [Action::carriage_return()]),
//!         Row::new(b' '..=b'~', "Text", [Action::put_byte()]),
//!     ]
//! });
//!
//! let config = Config::builder().dialect(Dialect::custom(&TYPEWRITER)).build()?;
//! # Ok::<(), lcd_backpack_hdl::ConfigError>(())
//! ```

mod action;
mod boot;
mod branch;
mod compile;
mod graph;
mod layout;
mod row;
pub(crate) mod words;

use std::{
    fmt,
    hash::{Hash, Hasher},
};

pub use action::Action;
#[cfg(test)]
pub(crate) use action::Step;
pub use row::{Bytes, Row};

pub use crate::dialects::Module;
use crate::{
    Baud,
    decoder::{Op, Rule},
    display::Motion,
};

/// Every built-in dialect, compiled into the contents of the core's memories.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Table {
    pub rules: Vec<Rule>,
    /// The notepad's constant pages.
    pub constants: Vec<u8>,
    /// What the operands of [`Op::Rate`] stand for.
    pub rates: Vec<Baud>,
}

impl Table {
    pub fn has(&self, op: Op) -> bool {
        self.rules.iter().any(|rule| rule.op == op)
    }

    /// Whether the cursor ever moves otherwise than by a step or to an address.
    pub fn moves_by_rows(&self) -> bool {
        let by_rows = |rule: &Rule| rule.op == Op::Move && rule.argument >= Motion::Down as u32;
        self.has(Op::Place) || self.rules.iter().any(by_rows)
    }
}

impl Eq for Table {}

impl Hash for Table {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.rules.len().hash(state);
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rules, constants) = (self.rules.len(), self.constants.len());
        write!(f, "{rules} rules, {constants} constant bytes")
    }
}
