//! The settings of a search that a result must record if it is to be repeated.

use serde::{Deserialize, Serialize};

use super::{Method, Settings};

/// Each is `None` for a result that needed no search.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct SearchRecord {
    /// Where a MILP solver was asked for, or gave the proof.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solver: Option<SolverUsed>,
    pub seed: Option<u64>,
    pub threads: Option<usize>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct SolverUsed {
    pub name: String,
    pub version: Option<String>,
}

impl SearchRecord {
    /// Of a search that has ended, and whose outcome names this method.
    pub fn of(settings: &Settings, method: Method) -> Self {
        let solver = match settings.chosen_method() {
            Ok(Method::Milp) => settings.solver_choice().ok(),
            _ => (method == Method::Milp).then(|| crate::solver::Solver::best().into()),
        };
        let solver = solver.map(|solver| SolverUsed { name: solver.to_string(), version: solver.version() });
        Self { solver, seed: Some(settings.seed), threads: Some(settings.thread_count()) }
    }
}
