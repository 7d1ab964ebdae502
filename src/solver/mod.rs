//! HiGHS, CBC and microlp behind one call.

use crate::error::Result;
use crate::names::named_enum;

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

impl Solver {
    /// Whether this build has the solver.
    pub fn is_available(self) -> bool {
        match self {
            Self::Highs => cfg!(feature = "highs"),
            Self::Cbc => cfg!(feature = "cbc"),
            Self::Microlp => true,
        }
    }

    pub(crate) fn require(self) -> Result<()> {
        Ok(())
    }
}
