//! What a user asks for: to solve, check, sweep, trade off, explain, or price each start.

pub(crate) mod answers;
mod cause;
mod check;
mod clock;
pub(crate) mod explain;
pub(crate) mod keys;
mod model;
pub(crate) mod moves;
pub(crate) mod options;
mod orders;
mod outcome;
pub(crate) mod pins;
mod pursue;
mod record;
mod settings;
mod solve;
pub(crate) mod stages;
pub(crate) mod sweep;
pub(crate) mod ties;
pub(crate) mod tradeoff;
pub(crate) mod usual;
mod variants;

pub use check::{Assessment, check};
pub use outcome::{Outcome, Status, Stop};
pub(crate) use pursue::{Found, pursue};
pub(crate) use record::SearchRecord;
pub use settings::Settings;
pub use solve::solve;
pub use ties::TieBreak;

pub use crate::search::Method;
