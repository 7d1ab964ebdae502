//! Simulated annealing.

mod parameters;

pub use parameters::Annealing;
