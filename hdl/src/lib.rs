//! Synthesizable serial character-LCD controller, in rust-hdl.
