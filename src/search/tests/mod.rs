//! Tests of all methods together.

mod audit;
mod example;

pub(super) use audit::{Audit, allows};
