//! Tests of all methods together.

mod audit;
mod example;
mod general;

pub(super) use audit::{Audit, allows};
