//! The MILP solvers, built in or programs of their own, behind one trait.
//!
//! Each runs on a thread of its own, so that our deadline holds even if theirs does not.

mod abort;
#[cfg(feature = "cbc")]
mod cbc;
mod choice;
#[cfg(feature = "highs")]
mod highs;
mod load;
mod microlp;
mod program;
mod run;
mod scaling;
#[cfg(test)]
mod tests;

#[cfg(unix)]
pub(crate) use abort::hold_aborting_solver;
pub(crate) use choice::Choice;
pub(crate) use run::{End, Event, Options, Watcher};

use crate::error::{Error, Result};
use crate::names::named_enum;

use run::Task;
use scaling::Sizes;

named_enum! {
    /// A MILP solver.
    pub enum Solver {
        /// HiGHS, built in with the `highs` feature, and else the program `highs`.
        Highs = "highs",
        /// COIN-OR CBC, built in with the `cbc` feature, and else the program `cbc`.
        Cbc = "cbc",
        /// microlp, which is pure Rust and in every build.
        Microlp = "microlp",
        /// The program `scip`.
        Scip = "scip",
        /// GLPK's program, `glpsol`.
        Glpk = "glpk",
        /// Gurobi's program, `gurobi_cl`.
        Gurobi = "gurobi",
        /// CPLEX's interactive optimizer, `cplex`.
        Cplex = "cplex",
    }
}

/// Why a solver gave up: for the log or, of a program, the end of a sentence for the user.
#[derive(Debug)]
struct Failure(String);

trait Backend: Sync {
    fn sizes(&self) -> Sizes {
        Sizes::WIDE
    }

    /// As far as it is known without running a program.
    fn version(&self) -> Option<String> {
        None
    }

    fn ask_version(&self) -> Option<String> {
        self.version()
    }

    /// A program can be killed, so it is never left behind.
    fn is_program(&self) -> bool {
        false
    }

    /// Why it cannot take one of the user's options, where that can be told beforehand.
    fn refuses(&self, _key: &str, _value: &str) -> Option<&'static str> {
        None
    }

    /// Solves the task's model, reporting points and bounds to the task as they come.
    fn solve(&self, task: &Task) -> Result<End, Failure>;
}

impl Solver {
    /// Whether it is built in, or its program is on the PATH.
    pub fn is_available(self) -> bool {
        self.backend().is_ok()
    }

    /// Whether this build has the solver, so that it needs no program.
    pub fn is_built_in(self) -> bool {
        self.executable().is_none()
    }

    /// Its version, where it is available and says so. A program is run to ask it.
    pub fn version(self) -> Option<String> {
        self.backend().ok()?.ask_version()
    }

    /// The strongest solver in this build. A search that solves many small models takes this, and never a program.
    pub(crate) fn best() -> Self {
        Self::ALL.iter().copied().find(|solver| solver.is_built_in()).unwrap_or(Self::Microlp)
    }

    /// For the `milp` method where none is named: the strongest in this build or, in one that has only microlp, the
    /// program of HiGHS or CBC.
    fn best_at_hand() -> Self {
        match Self::best() {
            Self::Microlp => Self::ALL.iter().copied().find(|solver| solver.is_available()).unwrap_or(Self::Microlp),
            best => best,
        }
    }

    /// The name of its program, where it is not built in.
    pub(crate) fn executable(self) -> Option<&'static str> {
        match self.home() {
            Home::BuiltIn(_) => None,
            Home::Program(program) => Some(program.executable),
        }
    }

    fn home(self) -> Home {
        match self {
            #[cfg(feature = "highs")]
            Self::Highs => Home::BuiltIn(&highs::Highs),
            #[cfg(not(feature = "highs"))]
            Self::Highs => Home::Program(&program::HIGHS),
            #[cfg(feature = "cbc")]
            Self::Cbc => Home::BuiltIn(&cbc::Cbc),
            #[cfg(not(feature = "cbc"))]
            Self::Cbc => Home::Program(&program::CBC),
            Self::Microlp => Home::BuiltIn(&microlp::Microlp),
            Self::Scip => Home::Program(&program::SCIP),
            Self::Glpk => Home::Program(&program::GLPK),
            Self::Gurobi => Home::Program(&program::GUROBI),
            Self::Cplex => Home::Program(&program::CPLEX),
        }
    }

    fn backend(self) -> Result<&'static dyn Backend> {
        match self.home() {
            Home::BuiltIn(backend) => Ok(backend),
            Home::Program(program) if program::locate(program.executable).is_some() => Ok(program),
            Home::Program(program) => {
                let feature = matches!(self, Self::Highs | Self::Cbc);
                let feature = if feature { format!(", build with the cargo feature `{self}`,") } else { String::new() };
                Err(Error::Request(format!(
                    "this build has no {self}, and there is no program `{}` on the PATH; install it{feature} or choose another solver",
                    program.executable
                )))
            }
        }
    }
}

enum Home {
    BuiltIn(&'static dyn Backend),
    Program(&'static program::Program),
}
