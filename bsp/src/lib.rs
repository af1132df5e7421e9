//! Board support for the lcd-backpack core.
