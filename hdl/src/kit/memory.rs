//! rust-hdl's memories with a vector behind them.
//!
//! The Verilog is the stock widget's own. Every word has an initial value, because Verilog reads
//! `x` where the Rust simulation reads 0.

use rust_hdl::prelude::*;

use super::{Member, Word, eager::commit};

fn filled<D: Synth>(words: impl IntoIterator<Item = D>, depth: usize) -> Vec<D> {
    let mut words: Vec<_> = words.into_iter().collect();
    words.resize(depth, D::default());
    words
}

/// A block RAM. Data follows its address by one cycle.
///
/// No block may depend on what a word reads as in the cycle in which it is written.
#[derive(LogicBlock, Default)]
pub(crate) struct Ram<D: Synth, const N: usize> {
    pub read_clock: Signal<In, Clock>,
    pub read_address: Signal<In, Word<N>>,
    pub read_data: Signal<Out, D>,
    pub write_clock: Signal<In, Clock>,
    pub write_address: Signal<In, Word<N>>,
    pub write_data: Signal<In, D>,
    pub write_enable: Signal<In, Bit>,
    _words: Vec<D>,
}

impl<D: Synth, const N: usize> Ram<D, N> {
    /// A RAM that powers up holding `words`, then zeros.
    pub fn new(words: impl IntoIterator<Item = D>) -> Self {
        Self {
            _words: filled(words, 1 << N),
            ..Self::default()
        }
    }
}

impl<D: Synth, const N: usize> Member for Ram<D, N> {
    #[inline]
    fn react(&mut self) -> bool {
        (commit(&mut self.read_clock) | commit(&mut self.write_clock)) && {
            self.read_address.update_all();
            self.write_address.update_all();
            self.write_data.update_all();
            self.write_enable.update_all();
            self.update();
            commit(&mut self.read_data)
        }
    }
}

impl<D: Synth, const N: usize> Logic for Ram<D, N> {
    fn update(&mut self) {
        if self.read_clock.pos_edge() {
            self.read_data.next = self._words[self.read_address.val().index()];
        }
        if self.write_clock.pos_edge() && self.write_enable.val() {
            self._words[self.write_address.val().index()] = self.write_data.val();
        }
    }

    fn connect(&mut self) {
        self.read_data.connect();
    }

    fn hdl(&self) -> Verilog {
        RAM::<D, N>::from(self._words.iter().copied()).hdl()
    }
}

/// A block ROM of 256, 512 or 1,024 words. Data follows its address by one cycle.
#[derive(LogicBlock, Default)]
pub(crate) struct Rom<D: Synth> {
    pub clock: Signal<In, Clock>,
    pub address: Signal<In, Word<10>>,
    pub data: Signal<Out, D>,
    _words: Vec<D>,
}

impl<D: Synth> Rom<D> {
    /// The most words that a ROM holds.
    pub const CAPACITY: usize = 1024;

    /// The smallest ROM that holds `words`.
    pub fn new(words: &[D]) -> Self {
        let depth = words.len().next_power_of_two().clamp(256, Self::CAPACITY);
        Self {
            _words: filled(words.iter().copied(), depth),
            ..Self::default()
        }
    }

    /// The highest address.
    pub fn last(&self) -> u32 {
        self._words.len() as u32 - 1
    }
}

impl<D: Synth> Member for Rom<D> {
    #[inline]
    fn react(&mut self) -> bool {
        commit(&mut self.clock) && {
            self.address.update_all();
            self.update();
            commit(&mut self.data)
        }
    }
}

impl<D: Synth> Logic for Rom<D> {
    fn update(&mut self) {
        if self.clock.pos_edge() {
            self.data.next = self._words[self.address.val().index() % self._words.len()];
        }
    }

    fn connect(&mut self) {
        self.data.connect();
    }

    fn hdl(&self) -> Verilog {
        let words = self._words.iter().copied();
        match self._words.len() {
            256 => SyncROM::<D, 8>::from(words).hdl(),
            512 => SyncROM::<D, 9>::from(words).hdl(),
            _ => SyncROM::<D, 10>::from(words).hdl(),
        }
    }
}

/// Up to 16 constants, chosen without a clock.
#[derive(LogicBlock, Default)]
pub(crate) struct Lookup<D: Synth> {
    pub address: Signal<In, Word<4>>,
    pub data: Signal<Out, D>,
    _words: Vec<D>,
}

impl<D: Synth> Lookup<D> {
    /// A table of `words`, then zeros.
    pub fn new(words: impl IntoIterator<Item = D>) -> Self {
        Self {
            _words: filled(words, 16),
            ..Self::default()
        }
    }
}

impl<D: Synth> Member for Lookup<D> {
    #[inline]
    fn react(&mut self) -> bool {
        self.address.update_all();
        self.update();
        commit(&mut self.data)
    }
}

impl<D: Synth> Logic for Lookup<D> {
    fn update(&mut self) {
        self.data.next = self._words[self.address.val().index()];
    }

    fn connect(&mut self) {
        self.data.connect();
    }

    fn hdl(&self) -> Verilog {
        ROM::<D, 4>::from(self._words.iter().copied()).hdl()
    }
}
