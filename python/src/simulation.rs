//! A simulation, with the handle that watches and stops it.

use overhaul::Schedule;
use pyo3::prelude::*;

use crate::errors::Result;
use crate::finding::{Finding, Kind};
use crate::keywords::Keywords;
use crate::system::{Note, System, notes};
use crate::tables::Given;

/// A schedule that has been read.
#[pyclass(frozen, module = "overhaul._native")]
pub struct Starts(Schedule);

#[pyfunction]
pub fn starts(system: &System, schedule: Given<'_>) -> Result<(Starts, Vec<Note>)> {
    let (schedule, warnings) = schedule.source()?.partial_schedule(&system.0)?;
    Ok((Starts(schedule), notes(&warnings)))
}

#[pyclass(frozen, module = "overhaul._native")]
pub struct SimulationSettings(overhaul::SimulationSettings);

#[pymethods]
impl SimulationSettings {
    #[new]
    fn new(keywords: Keywords, compare: Option<&Starts>) -> Result<Self> {
        let mut settings = overhaul::SimulationSettings::default();
        // In the library's order, so that `years` does not lift a time limit that was given.
        let mut keywords = Vec::from_iter(&keywords);
        keywords.sort_by_key(|(name, _)| overhaul::SimulationSettings::names().position(|own| own == name));
        keywords.into_iter().try_for_each(|(name, text)| settings.set(name, text))?;
        settings.compare = compare.map(|starts| starts.0.clone());
        Ok(Self(settings))
    }

    #[staticmethod]
    fn names() -> Vec<&'static str> {
        overhaul::SimulationSettings::names().collect()
    }

    fn stop(&self) {
        self.0.control.stop();
    }

    /// The years so far, their LOLH with its error, and the share of the work that is done.
    fn progress(&self) -> (u64, Option<f64>, Option<f64>, f64) {
        let progress = self.0.control.progress();
        (progress.years.unwrap_or(0), progress.value, progress.error, progress.done.unwrap_or(0.0))
    }
}

#[pyfunction]
pub fn simulate(
    py: Python<'_>,
    system: &System,
    schedule: Option<&Starts>,
    settings: &SimulationSettings,
) -> Result<Finding> {
    let simulation = py.detach(|| overhaul::simulate(&system.0, schedule.map(|starts| &starts.0), &settings.0))?;
    Ok(Finding::new(system, Kind::Simulate(simulation.into())))
}
