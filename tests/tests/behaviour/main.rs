//! The gateware against the datasheets: scenarios, reference models and the reliability promises.

mod all_buses;
mod baud_changes;
mod board_clock;
mod broken_sequences;
mod expander;
mod explained;
mod flash_log;
mod font;
mod haste;
mod host_bytes;
mod idling;
mod properties;
mod rate_finding;
mod reference;
mod reliability;
mod rig;
mod sayings;
mod scenarios;
mod settling;
mod stream;
mod tall_glass;
mod tones;
