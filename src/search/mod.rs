//! The ways to find and prove schedules.
//!
//! The [`scheduler`] alone decides which method runs when, for how long and on how many threads. A method knows of no
//! other. It is given a turn of the [`Race`], offers its schedules and bounds to that, and prunes by what it reads there.
//!
//! | method | gives |
//! |---|---|
//! | [`local`], [`improve`], [`anneal`] | schedules: a first one, better ones, and the published heuristic's |
//! | [`lagrangian`], [`mixes`] | bounds: the LP's on any problem, and a closer one on costs of periods |
//! | [`graph`], [`forward`], [`branch`], [`milp`], [`split`] | proofs |

mod anneal;
mod branch;
mod control;
mod cores;
#[cfg(test)]
mod drawn;
mod forward;
mod graph;
mod improve;
mod lagrangian;
mod local;
mod math;
mod method;
mod milp;
mod mixes;
mod race;
mod reduced;
#[cfg(test)]
mod samples;
pub(crate) mod scheduler;
mod split;
mod standing;
#[cfg(test)]
mod tests;

pub use anneal::Annealing;
pub use control::{Control, Progress};
pub(crate) use graph::PricedGraph;
pub use method::Method;
pub(crate) use milp::MilpRun;
pub(crate) use race::{Budget, Race};
pub(crate) use standing::{Scale, Standing};

use method::{Refusal, Search, tuning};
use reduced::ReducedCosts;
