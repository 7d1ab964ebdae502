//! The ways to find and prove schedules.

mod anneal;
mod control;

pub use anneal::Annealing;
pub use control::{Control, Progress};
