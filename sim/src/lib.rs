//! Pin-level simulation of the lcd-backpack core.
