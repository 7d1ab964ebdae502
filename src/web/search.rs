//! What a request for a solve or a sweep holds.

use serde::Deserialize;
use serde_json::{Map, Value};

use crate::error::{Error, Result};
use crate::milp::Formulation;
use crate::objective::Objective;
use crate::solver::Solver;
use crate::study::keys::Keyed;
use crate::study::{Method, Settings, usual};
use crate::system::{Plan, Scenario, System};

use super::draft::Draft;

pub(super) const LONGEST_SECONDS: f64 = 86_400.0;
const MOST_SCENARIOS: usize = 200;

/// An objective, and the [keys](crate::study::keys) that a request may set. What is left out has its usual value.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(try_from = "Map<String, Value>")]
pub(super) struct Search {
    objective: Option<Objective>,
    pub then: Option<Objective>,
    pub formulation: Option<Formulation>,
    /// Each search makes its own settings of these, so that none shares another's means to stop it.
    fields: Map<String, Value>,
}

impl TryFrom<Map<String, Value>> for Search {
    type Error = Error;

    fn try_from(mut fields: Map<String, Value>) -> Result<Self> {
        let objective = serde_json::from_value(fields.remove("objective").unwrap_or_default());
        let objective = objective.map_err(|cause| Error::Request(format!("objective: {cause}")))?;
        let Settings { then, formulation, .. } = Settings::from_fields(&fields)?;
        Ok(Self { objective, then, formulation, fields })
    }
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
    /// As a request gives it.
    pub fn json(&self) -> Value {
        let objective = self.objective.map(|objective| ("objective".to_owned(), objective.to_string().into()));
        Value::Object(objective.into_iter().chain(self.fields.clone()).collect())
    }

    pub fn settings(&self) -> Result<Settings> {
        let mut settings = Settings::from_fields(&self.fields)?;
        // No request may have a program run, by naming it or by naming none.
        if let Some(solver) = settings.solver.filter(|solver| !solver.is_built_in()) {
            return Err(Error::Request(format!("this build has no {solver}, and the page runs no other program")));
        }
        if settings.method == Method::Milp || settings.formulation.is_some() {
            settings.solver.get_or_insert_with(Solver::best);
        }
        let seconds = settings.time_limit.map_or(f64::INFINITY, |limit| limit.as_secs_f64());
        if seconds > LONGEST_SECONDS {
            return Err(Error::Request(format!("the time limit is {seconds} s; expected from 0 to {LONGEST_SECONDS}")));
        }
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
