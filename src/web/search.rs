//! What a request for a solve or a sweep holds.

use std::time::Duration;

use serde::Deserialize;

use crate::error::{Error, Result};
use crate::milp::Formulation;
use crate::objective::Objective;
use crate::search::Annealing;
use crate::solver::Solver;
use crate::study::{Method, Settings, usual};
use crate::system::{Plan, Scenario, System};

use super::draft::Draft;

pub(super) const LONGEST_SECONDS: f64 = 86_400.0;
const MOST_SCENARIOS: usize = 200;

/// What is left out has its usual value.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Search {
    objective: Option<Objective>,
    then: Option<Objective>,
    pub formulation: Option<Formulation>,
    method: Method,
    solver: Option<Solver>,
    /// In seconds.
    time_limit: Option<f64>,
    gap_percent: f64,
    seed: u64,
    iterations: Option<u64>,
    severity: Option<f64>,
    acceptance: Option<f64>,
    cooling: Option<f64>,
    reheating: Option<f64>,
    epoch: Option<f64>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Sweep {
    #[serde(default)]
    pub search: Search,
    /// In per cent.
    demand: Vec<f64>,
    windows: Vec<String>,
}

impl Search {
    pub fn settings(&self) -> Result<Settings> {
        if let Some(seconds) = self.time_limit.filter(|seconds| !(0.0..=LONGEST_SECONDS).contains(seconds)) {
            return Err(Error::Request(format!("the time limit is {seconds} s; expected from 0 to {LONGEST_SECONDS}")));
        }
        let usual = Settings::default();
        let settings = Settings {
            then: self.then,
            method: self.method,
            formulation: self.formulation,
            solver: self.solver,
            time_limit: self.time_limit.map(Duration::from_secs_f64).or(usual.time_limit),
            gap: self.gap_percent / 100.0,
            seed: self.seed,
            annealing: Annealing {
                severity: self.severity.unwrap_or(usual.annealing.severity),
                acceptance: self.acceptance.unwrap_or(usual.annealing.acceptance),
                cooling: self.cooling.unwrap_or(usual.annealing.cooling),
                reheating: self.reheating.unwrap_or(usual.annealing.reheating),
                epoch: self.epoch.unwrap_or(usual.annealing.epoch),
                iterations: self.iterations,
            },
            ..usual
        };
        settings.chosen_method()?;
        Ok(settings)
    }

    pub fn objective(&self, system: &System) -> Objective {
        self.objective.unwrap_or_else(|| usual::objective(system))
    }

    /// Whether it asks for `deviation` in a system with no standing plan and no request to count from.
    pub fn counts_from_schedule(&self, system: &System) -> bool {
        [self.objective, self.then].contains(&Some(Objective::Deviation)) && Objective::Deviation.terms(system).is_err()
    }

    /// The draft's system with its scenario, and with its schedule as the plan where `deviation` has no other.
    pub fn system(&self, draft: &Draft) -> Result<System> {
        let mut system = draft.with_scenario()?;
        if self.counts_from_schedule(&system) {
            let lack =
                "deviation keeps near to the schedule on the page, and there is none; solve by another objective first";
            let schedule = draft.schedule.as_ref().ok_or_else(|| Error::Request(lack.into()))?;
            system = system.with_plan(Plan::from(schedule), None)?;
        }
        self.objective(&system).terms(&system)?;
        Ok(system)
    }
}

impl Sweep {
    /// Every demand with every setting of the windows, at this scenario's margin and crew.
    pub fn scenarios(&self, base: Scenario) -> Result<Vec<Scenario>> {
        let count = self.demand.len().saturating_mul(self.windows.len());
        if !(1..=MOST_SCENARIOS).contains(&count) {
            return Err(Error::Request(format!(
                "the sweep has {count} scenarios; expected from 1 to {MOST_SCENARIOS}"
            )));
        }
        let mut scenarios = Vec::new();
        for windows in &self.windows {
            let windows = windows.parse()?;
            scenarios.extend(self.demand.iter().map(|&demand_percent| Scenario { demand_percent, windows, ..base }));
        }
        Ok(crate::study::sweep::distinct(scenarios))
    }
}
