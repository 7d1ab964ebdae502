//! What a user asks for: to solve, check, sweep, trade off or explain.

mod cause;
mod check;
pub(crate) mod explain;
pub(crate) mod moves;
mod outcome;
mod pursue;
mod settings;
mod solve;
pub(crate) mod sweep;
pub(crate) mod tradeoff;

pub use check::{Assessment, check};
pub use outcome::{Outcome, Status, Stop};
pub(crate) use pursue::{Found, pursue};
pub use settings::Settings;
pub use solve::solve;

pub use crate::search::Method;
