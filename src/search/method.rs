//! What the methods have in common: a name, turns, a reason to decline, and one place for their tuning figures.

use crate::error::{Error, Result};
use crate::names::named_enum;
use crate::problem::Problem;

use super::Race;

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
        /// Extends schedules period by period: exact, where a few dozen outages are undecided at a time.
        Forward = "forward",
        /// Branch and cut on the starts: exact, and quickest where outages have dates that they prefer.
        Branch = "branch",
    }
}

/// A method that works in turns, and goes on where its last turn ended.
pub(super) trait Search {
    /// Works until the turn is over, on the turn's threads. Returns whether another turn could show more.
    fn run(&mut self, turn: &Race<'_>) -> Result<bool>;
}

/// Why a method does not take a problem.
#[derive(Debug, Clone, Copy)]
pub(super) struct Refusal(pub &'static str);

impl Refusal {
    /// The searches that go period by period take only a [plain](Problem::is_plain) problem.
    pub fn unless_plain(problem: &Problem) -> Result<(), Self> {
        let reason = match problem.jobs.iter() {
            _ if problem.is_plain() => return Ok(()),
            jobs if jobs.clone().any(|job| job.decline.is_some()) => "an outage may be declined",
            jobs if jobs.clone().any(|job| job.reach().end > problem.horizon) => {
                "an outage may run past the last period"
            }
            _ => "it has a buffer, a turnaround, a cap on starts or a cap over several periods",
        };
        Err(Self(reason))
    }

    pub fn error(self, method: Method) -> Error {
        Error::Request(format!(
            "the {method} method declines this system: {}; to go on by other means, choose the method `auto`",
            self.0
        ))
    }
}

/// Declares a method's `struct Tuning`, and the `TUNING` that holds its figures. No result's truth rests on them.
macro_rules! tuning {
    ($($(#[$doc:meta])* $name:ident: $kind:ty = $figure:expr,)*) => {
        pub(super) struct Tuning {
            $($(#[$doc])* pub $name: $kind,)*
        }

        pub(super) const TUNING: Tuning = Tuning { $($name: $figure,)* };
    };
}
pub(super) use tuning;
