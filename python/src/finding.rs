//! A result that owns its system, and so can give its report at any time.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use overhaul::{Case, Headroom, Options, Outcome, Report, Scenario, Schedule, Tradeoff};
use pyo3::prelude::*;

use crate::errors::Result;
use crate::system::System;

pub enum Kind {
    Inspect,
    Solve(Outcome),
    Check(Schedule),
    Options(Options),
    Sweep(Vec<Case>, Vec<(Scenario, Headroom)>),
    Tradeoff(Tradeoff),
    /// The outages and the tolerance.
    Fit(Vec<usize>, f64),
}

#[pyclass(frozen, module = "overhaul._native")]
pub struct Finding {
    system: Arc<overhaul::System>,
    kind: Kind,
}

impl Finding {
    pub fn new(system: &System, kind: Kind) -> Self {
        Self { system: system.0.clone(), kind }
    }

    fn schedule(&self) -> Option<&Schedule> {
        match &self.kind {
            Kind::Solve(outcome) => outcome.schedule.as_ref(),
            Kind::Check(schedule) => Some(schedule),
            _ => None,
        }
    }

    fn report(&self, warnings: &[String]) -> overhaul::Result<Report<'_>> {
        let system = &*self.system;
        let report = match &self.kind {
            Kind::Inspect => Ok(Report::inspect(system)),
            Kind::Solve(outcome) => Report::solve(system, outcome),
            Kind::Check(schedule) => Report::check(system, schedule),
            Kind::Options(options) => Report::options(system, options),
            Kind::Sweep(cases, headrooms) => Report::sweep(system, cases, headrooms),
            Kind::Tradeoff(tradeoff) => Report::tradeoff(system, tradeoff),
            Kind::Fit(outages, tolerance) => Report::fit(system, outages, *tolerance),
        };
        Ok(report?.with_warnings(warnings))
    }
}

/// `warnings` are those that arose in Python, for the report to repeat.
#[pymethods]
impl Finding {
    fn headline(&self, py: Python<'_>) -> Result<String> {
        py.detach(|| Ok(self.report(&[])?.headline()))
    }

    /// Those of the searches, each once.
    fn warnings(&self) -> BTreeSet<&String> {
        let outcomes = match &self.kind {
            Kind::Solve(outcome) | Kind::Options(Options { outcome, .. }) => vec![outcome],
            Kind::Tradeoff(tradeoff) => tradeoff.points.iter().collect(),
            Kind::Sweep(cases, _) => cases.iter().map(|case| &case.outcome).collect(),
            _ => Vec::new(),
        };
        outcomes.into_iter().flat_map(|outcome| &outcome.warnings).collect()
    }

    fn has_schedule(&self) -> bool {
        self.schedule().is_some()
    }

    fn text(&self, py: Python<'_>) -> Result<String> {
        py.detach(|| Ok(self.report(&[])?.to_string()))
    }

    fn render(&self, py: Python<'_>, format: &str, warnings: Vec<String>) -> Result<Vec<u8>> {
        py.detach(|| Ok(self.report(&warnings)?.render(format.parse()?)?))
    }

    fn save(&self, py: Python<'_>, path: PathBuf, warnings: Vec<String>) -> Result<()> {
        py.detach(|| Ok(self.report(&warnings)?.save(path)?))
    }

    /// By unit, the share of its capacity that is in service in each period; `None` with no schedule.
    fn availability(&self) -> Result<Option<Vec<Vec<f64>>>> {
        Ok(self.schedule().map(|schedule| self.system.availability(schedule)).transpose()?)
    }

    /// The single plans that it holds, each as the finding of a solve.
    fn outcomes(&self) -> Result<Vec<Self>> {
        let of = |system, outcome: &Outcome| Self { system, kind: Kind::Solve(outcome.clone()) };
        let of_case = |case: &Case| Ok(of(self.system.with_scenario(&case.scenario)?.into(), &case.outcome));
        match &self.kind {
            Kind::Options(options) => Ok(vec![of(self.system.clone(), &options.outcome)]),
            Kind::Tradeoff(tradeoff) => {
                Ok(tradeoff.points.iter().map(|point| of(self.system.clone(), point)).collect())
            }
            Kind::Sweep(cases, _) => cases.iter().map(of_case).collect(),
            _ => Ok(Vec::new()),
        }
    }
}
