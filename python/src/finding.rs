//! A result that owns what it is about, and so can give its report at any time.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use overhaul::{Case, Headroom, Options, Outcome, Period, Rates, Report, Scenario, Schedule, Simulation, Tradeoff};
use pyo3::prelude::*;

use crate::errors::Result;
use crate::system::System;

/// The fields of `overhaul._frozen.Availability`.
type Availability = (Vec<Vec<f64>>, Vec<String>, usize, &'static str, Vec<String>);

pub enum Kind {
    Inspect,
    Solve(Outcome),
    Check(Schedule),
    Simulate(Box<Simulation>),
    Options(Options),
    Sweep(Vec<Case>, Vec<(Scenario, Headroom)>),
    Tradeoff(Tradeoff),
    /// The outages and the tolerance.
    Fit(Vec<usize>, f64),
}

#[expect(clippy::large_enum_variant, reason = "there is one for each call")]
enum Subject {
    System(Arc<overhaul::System>, Kind),
    Log(Rates),
}

#[pyclass(frozen, module = "overhaul._native")]
pub struct Finding(Subject);

impl Finding {
    pub fn new(system: &System, kind: Kind) -> Self {
        Self(Subject::System(system.0.clone(), kind))
    }

    pub fn of_log(rates: Rates) -> Self {
        Self(Subject::Log(rates))
    }

    fn schedule(&self) -> Option<(&Arc<overhaul::System>, &Schedule)> {
        match &self.0 {
            Subject::System(system, Kind::Solve(outcome)) => Some((system, outcome.schedule.as_ref()?)),
            Subject::System(system, Kind::Check(schedule)) => Some((system, schedule)),
            _ => None,
        }
    }

    fn report(&self, warnings: &[String]) -> overhaul::Result<Report<'_>> {
        let (system, kind) = match &self.0 {
            Subject::System(system, kind) => (&**system, kind),
            Subject::Log(rates) => return Ok(Report::rates(rates).with_warnings(warnings)),
        };
        let report = match kind {
            Kind::Inspect => Ok(Report::inspect(system)),
            Kind::Solve(outcome) => Report::solve(system, outcome),
            Kind::Check(schedule) => Report::check(system, schedule),
            Kind::Simulate(simulation) => Report::simulate(system, simulation),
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

    /// Those of the searches or the simulation, each once.
    fn warnings(&self) -> BTreeSet<&String> {
        let Subject::System(_, kind) = &self.0 else { return BTreeSet::new() };
        let outcomes = match kind {
            Kind::Solve(outcome) | Kind::Options(Options { outcome, .. }) => vec![outcome],
            Kind::Simulate(simulation) => return simulation.warnings.iter().collect(),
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

    /// `None` with no schedule.
    fn availability(&self) -> Result<Option<Availability>> {
        let Some((system, schedule)) = self.schedule() else { return Ok(None) };
        let days = (1..=system.horizon()).filter_map(|number| system.days(Period::new(number)?));
        Ok(Some((
            system.availability(schedule)?,
            system.units().iter().map(|unit| unit.name.clone()).collect(),
            system.horizon(),
            system.period_length().name(),
            days.map(|(first, _)| first.to_string()).collect(),
        )))
    }

    /// The single plans that it holds, each as the finding of a solve.
    fn outcomes(&self) -> Result<Vec<Self>> {
        let Subject::System(system, kind) = &self.0 else { return Ok(Vec::new()) };
        let of = |system, outcome: &Outcome| Self(Subject::System(system, Kind::Solve(outcome.clone())));
        let of_case = |case: &Case| Ok(of(system.with_scenario(&case.scenario)?.into(), &case.outcome));
        match kind {
            Kind::Options(options) => Ok(vec![of(system.clone(), &options.outcome)]),
            Kind::Tradeoff(tradeoff) => Ok(tradeoff.points.iter().map(|point| of(system.clone(), point)).collect()),
            Kind::Sweep(cases, _) => cases.iter().map(of_case).collect(),
            _ => Ok(Vec::new()),
        }
    }
}
