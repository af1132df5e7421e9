//! Simulate, export, build and flash a serial character-LCD controller.

fn main() {}
