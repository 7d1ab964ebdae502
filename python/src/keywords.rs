//! Python's keywords as the library's settings and scenarios.

use overhaul::Scenario;
use pyo3::prelude::*;

use crate::errors::Result;
use crate::system::{Note, System, notes};
use crate::tables::Given;

/// Each name with a value, as the command's flag of that name takes it.
pub type Keywords = Vec<(String, String)>;

/// The settings of one search, and the handle that watches and stops it.
#[pyclass(frozen, module = "overhaul._native")]
pub struct Settings {
    pub inner: overhaul::Settings,
    /// What the reader said of the starting schedule.
    #[pyo3(get)]
    warnings: Vec<Note>,
}

#[pymethods]
impl Settings {
    #[new]
    fn new(system: &System, keywords: Keywords, start: Option<Given<'_>>) -> Result<Self> {
        let mut settings = overhaul::Settings::default();
        keywords.iter().try_for_each(|(name, text)| settings.set(name, text))?;
        let (start, warnings) = match start {
            Some(start) => Some(start.source()?.schedule(&system.0)?),
            None => None,
        }
        .unzip();
        settings.start = start;
        Ok(Self { inner: settings, warnings: notes(&warnings.unwrap_or_default()) })
    }

    fn stop(&self) {
        self.inner.control.stop();
    }

    /// The best value, the bound, the gap, and whether the search is now for the cause of an infeasibility.
    fn progress(&self) -> (Option<f64>, Option<f64>, Option<f64>, bool) {
        let progress = self.inner.control.progress();
        (progress.value, progress.bound.filter(|bound| bound.is_finite()), progress.gap, progress.explaining)
    }
}

pub fn scenario(keywords: &Keywords) -> Result<Scenario> {
    let mut scenario = Scenario::default();
    keywords.iter().try_for_each(|(name, text)| scenario.set(name, text))?;
    Ok(scenario)
}

/// The names of a scenario's parts, and of the settings.
#[pyfunction]
pub fn keyword_names() -> (Vec<&'static str>, Vec<&'static str>) {
    (Scenario::names().collect(), overhaul::Settings::names().collect())
}
