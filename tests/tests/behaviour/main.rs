//! The gateware against the datasheets: scenarios, reference models and the reliability promises.

#[allow(dead_code, unused_imports)]
mod reference;
