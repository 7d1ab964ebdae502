//! The ways to find and prove schedules.

pub(crate) mod anneal;
pub(crate) mod auto;
mod by_milp;
mod control;
mod cores;
#[cfg(test)]
mod drawn;
mod forward;
pub(crate) mod graph;
mod large;
mod lbfgs;
pub(crate) mod local;
mod race;
#[cfg(test)]
mod samples;
mod soft;
mod split;
#[cfg(test)]
mod tests;

pub use anneal::Annealing;
pub(crate) use by_milp::MilpRun;
pub use control::{Control, Progress};
pub(crate) use race::{Budget, Race, Standing};

use crate::names::named_enum;

named_enum! {
    /// A way to find and prove schedules.
    #[derive(Default)]
    pub enum Method {
        /// Combines the others as the system needs.
        #[default]
        Auto = "auto",
        /// Gives the model to a MILP solver.
        Milp = "milp",
        /// Searches the graph of running outages: exact, where few can run at once.
        Graph = "graph",
        /// Simulated annealing with ejection chains.
        Anneal = "anneal",
    }
}
