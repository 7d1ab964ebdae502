//! Solves one system under many scenarios.

mod headroom;
mod neighbours;
pub(crate) mod parameters;
mod run;

pub use headroom::{Headroom, headroom};
pub(crate) use run::run;

use crate::error::{Error, Result};
use crate::objective::Objective;
use crate::system::{Scenario, System};

use super::{Method, Outcome, Settings};

/// The most objectives × scenarios in one sweep.
pub(crate) const MAX_CASES: usize = 10_000;

/// One scenario of a [`sweep`], solved for one objective.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// The changes to the system.
    pub scenario: Scenario,
    /// What was found for the changed system.
    pub outcome: Outcome,
}

/// A case that is yet to be solved.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Job {
    pub objective: Objective,
    pub scenario: Scenario,
}

/// Solves every scenario for every objective, and returns the cases in that order, objective by objective.
///
/// The cases share the threads, and each has the whole time limit. Each draws on the schedules and bounds of the others
/// where those hold for it. `piecewise` applies to the `energy` cases alone. Once the settings' control is stopped, the
/// cases that have not begun are left out.
///
/// ```
/// use overhaul::{Objective, Scenario, Settings, Status};
///
/// let scenarios = [100.0, 107.0].map(|percent| {
///     let mut scenario = Scenario::default();
///     scenario.demand_percent = percent;
///     scenario
/// });
/// let cases = overhaul::sweep(&overhaul::read("unit21")?, &[Objective::Risk], &scenarios, &Settings::default())?;
/// assert_eq!(cases[0].outcome.status, Status::Optimal);
/// assert_eq!(cases[1].outcome.status, Status::Infeasible);
/// # Ok::<(), overhaul::Error>(())
/// ```
///
/// # Errors
/// Those of [`solve`](crate::solve) and [`System::with_scenario`], and [`Error::TooLarge`] past 10 000 cases.
pub fn sweep(
    system: &System,
    objectives: &[Objective],
    scenarios: &[Scenario],
    settings: &Settings,
) -> Result<Vec<Case>> {
    run(system, &jobs(system, objectives, scenarios, settings)?, Vec::new(), settings, &|_| Ok(()))
}

/// The jobs of a sweep, once it is clear that each can run.
pub(crate) fn jobs(
    system: &System,
    objectives: &[Objective],
    scenarios: &[Scenario],
    settings: &Settings,
) -> Result<Vec<Job>> {
    check_count(objectives.len().saturating_mul(scenarios.len()))?;
    if settings.piecewise.is_some() && !objectives.contains(&Objective::Energy) {
        return Err(Error::Request(
            "only the energy objective has a piecewise form; choose the objective `energy`".into(),
        ));
    }
    settings.start.as_ref().map_or(Ok(()), |start| start.belongs_to(system))?;
    check_objectives(system, objectives, settings)?;
    scenarios.iter().try_for_each(|scenario| system.with_scenario(scenario).map(drop))?;
    let of = |&objective| scenarios.iter().map(move |&scenario| Job { objective, scenario });
    Ok(objectives.iter().flat_map(of).collect())
}

/// Refuses at the start what would otherwise end a run of many searches half-way.
pub(crate) fn check_objectives(system: &System, objectives: &[Objective], settings: &Settings) -> Result<()> {
    let by_milp = settings.chosen_method()? == Method::Milp;
    let lacks_milp = |objective: &&Objective| {
        [Objective::Lole, Objective::AreaLole].into_iter().any(|part| objective.includes(part, system))
    };
    match objectives.iter().filter(|_| by_milp).find(lacks_milp) {
        Some(objective) => {
            Err(Error::Request(format!("{objective} has no MILP; choose the method `auto`, `graph` or `anneal`")))
        }
        None => objectives.iter().try_for_each(|objective| objective.terms(system).map(drop)),
    }
}

pub(crate) fn check_count(cases: usize) -> Result<()> {
    if cases <= MAX_CASES {
        return Ok(());
    }
    Err(Error::TooLarge(format!("the sweep has {cases} scenarios, and the limit is {MAX_CASES}; take larger steps")))
}

impl Case {
    pub(crate) fn job(&self) -> Job {
        Job { objective: self.outcome.objective, scenario: self.scenario }
    }
}

/// Each item once, in the order in which they first come.
pub(crate) fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
