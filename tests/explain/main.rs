//! Holds explanations of infeasibility against enumeration, and reads their words.

#[path = "../support/oracle/mod.rs"]
mod oracle;

mod conflicts;
mod grids;
mod infeasible;
mod limits;
mod repairs;
mod words;

use overhaul::{Explanation, Objective, Settings, Status, System};

/// With no time limit, so that the answer does not depend on the machine.
fn patient() -> Settings {
    let mut settings = Settings::default();
    settings.time_limit = None;
    settings.threads = Some(1);
    settings
}

#[track_caller]
fn explain_with(system: &System, settings: &Settings) -> Explanation {
    let outcome = overhaul::solve(system, Objective::Reserve, settings).unwrap();
    assert_eq!(outcome.status, Status::Infeasible);
    outcome.explanation.unwrap()
}

#[track_caller]
fn explain(system: &System) -> Explanation {
    explain_with(system, &patient())
}
