//! What a user asks for. Each function works without the GIL.

use overhaul::{Error, Objective, RateSettings, Scenario};
use pyo3::prelude::*;

use crate::errors::Result;
use crate::finding::{Finding, Kind};
use crate::keywords::{Keywords, Settings, scenario};
use crate::system::{Note, System, notes};
use crate::tables::{Given, Parts};

#[pyfunction]
pub fn solve(py: Python<'_>, system: &System, objective: &str, settings: &Settings) -> Result<Finding> {
    let outcome = py.detach(|| overhaul::solve(&system.0, objective.parse()?, &settings.inner))?;
    Ok(Finding::new(system, Kind::Solve(outcome)))
}

#[pyfunction]
pub fn check(system: &System, schedule: Given<'_>) -> Result<(Finding, Vec<Note>)> {
    let (schedule, warnings) = schedule.source()?.partial_schedule(&system.0)?;
    Ok((Finding::new(system, Kind::Check(schedule)), notes(&warnings)))
}

#[pyfunction]
pub fn inspect(system: &System) -> Finding {
    Finding::new(system, Kind::Inspect)
}

#[pyfunction]
pub fn options(
    py: Python<'_>,
    system: &System,
    objective: &str,
    units: Vec<String>,
    settings: &Settings,
) -> Result<Finding> {
    let outages = system.0.find_outages(&units)?;
    let options = py.detach(|| overhaul::options(&system.0, objective.parse()?, &outages, &settings.inner))?;
    Ok(Finding::new(system, Kind::Options(options)))
}

/// `limits` are the scenarios under which to find the headroom.
#[pyfunction]
pub fn sweep(
    py: Python<'_>,
    system: &System,
    objectives: Vec<String>,
    scenarios: Vec<Keywords>,
    limits: Vec<Keywords>,
    settings: &Settings,
) -> Result<Finding> {
    let objectives = objectives.iter().map(|name| name.parse()).collect::<overhaul::Result<Vec<Objective>>>()?;
    let read = |given: &[Keywords]| given.iter().map(scenario).collect::<Result<Vec<_>>>();
    let (scenarios, limits, settings) = (read(&scenarios)?, read(&limits)?, &settings.inner);
    let kind = py.detach(|| {
        let cases = overhaul::sweep(&system.0, &objectives, &scenarios, settings)?;
        let headroom = |limit: Scenario| Ok((limit, overhaul::headroom(&system.0.with_scenario(&limit)?, settings)?));
        let open = limits.into_iter().take_while(|_| !settings.control.is_stopped());
        Ok::<_, Error>(Kind::Sweep(cases, open.map(headroom).collect::<overhaul::Result<_>>()?))
    })?;
    Ok(Finding::new(system, kind))
}

#[pyfunction]
pub fn tradeoff(
    py: Python<'_>,
    system: &System,
    objectives: [String; 2],
    points: usize,
    settings: &Settings,
) -> Result<Finding> {
    let objectives = [objectives[0].parse()?, objectives[1].parse()?];
    let tradeoff = py.detach(|| overhaul::tradeoff(&system.0, objectives, points, &settings.inner))?;
    Ok(Finding::new(system, Kind::Tradeoff(tradeoff)))
}

#[pyfunction]
pub fn fit(system: &System, units: Vec<String>, tolerance: f64) -> Result<Finding> {
    Ok(Finding::new(system, Kind::Fit(system.0.find_outages(&units)?, tolerance)))
}

#[pyfunction]
pub fn rates(
    py: Python<'_>,
    log: Parts<'_>,
    span: (Option<String>, Option<String>),
    period: Option<&str>,
    units: Vec<String>,
) -> Result<(Finding, Vec<Note>)> {
    let (tables, mut settings) = (log.tables("Log")?, RateSettings::default());
    (settings.from, settings.to) = span;
    (settings.period, settings.units) = (period.map(str::parse).transpose()?, units);
    let rates = py.detach(|| tables.rates(&settings))?;
    let warnings = notes(&rates.warnings);
    Ok((Finding::of_log(rates), warnings))
}
