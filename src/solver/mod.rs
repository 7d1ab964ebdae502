//! HiGHS, CBC and microlp behind one trait, each on a thread of its own so that our deadline holds even if theirs does not.

mod abort;
#[cfg(feature = "cbc")]
mod cbc;
#[cfg(feature = "highs")]
mod highs;
mod load;
mod microlp;
mod run;
mod scaling;
#[cfg(test)]
mod tests;

#[cfg(unix)]
pub(crate) use abort::hold_aborting_solver;
pub(crate) use run::{End, Event, Options, Watcher};

use crate::error::{Error, Result};
use crate::names::named_enum;

use run::Task;
use scaling::Sizes;

named_enum! {
    /// A MILP solver.
    pub enum Solver {
        /// HiGHS, with the `highs` feature.
        Highs = "highs",
        /// COIN-OR CBC, with the `cbc` feature.
        Cbc = "cbc",
        /// microlp, which is pure Rust and in every build.
        Microlp = "microlp",
    }
}

/// Why a solver gave up, for the log.
#[derive(Debug)]
struct Failure(String);

trait Backend: Sync {
    fn sizes(&self) -> Sizes {
        Sizes::WIDE
    }

    /// Solves the task's model, reporting points and bounds to the task as they come.
    fn solve(&self, task: &Task) -> Result<End, Failure>;
}

impl Solver {
    /// Whether this build has the solver.
    pub fn is_available(self) -> bool {
        self.backend().is_ok()
    }

    /// The strongest solver in this build.
    pub(crate) fn best() -> Self {
        Self::ALL.iter().copied().find(|solver| solver.is_available()).unwrap_or(Self::Microlp)
    }

    pub(crate) fn require(self) -> Result<()> {
        self.backend().map(drop)
    }

    fn backend(self) -> Result<&'static dyn Backend> {
        let backend: Option<&dyn Backend> = match self {
            #[cfg(feature = "highs")]
            Self::Highs => Some(&highs::Highs),
            #[cfg(not(feature = "highs"))]
            Self::Highs => None,
            #[cfg(feature = "cbc")]
            Self::Cbc => Some(&cbc::Cbc),
            #[cfg(not(feature = "cbc"))]
            Self::Cbc => None,
            Self::Microlp => Some(&microlp::Microlp),
        };
        backend.ok_or_else(|| {
            Error::Request(format!(
                "this build has no {self}; build with the cargo feature `{self}`, or choose another solver"
            ))
        })
    }
}
