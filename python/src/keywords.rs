//! Python's keywords as the library's settings and scenarios.

use std::str::FromStr;
use std::time::Duration;

use overhaul::{Error, Scenario};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{RequestError, Result};
use crate::system::{Note, System, notes};
use crate::tables::Given;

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
    fn new(system: &System, keywords: &Bound<'_, PyDict>, start: Option<Given<'_>>) -> Result<Self> {
        let mut settings = overhaul::Settings::default();
        each(keywords, |key, value| set(&mut settings, key, value))?;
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

fn set(settings: &mut overhaul::Settings, key: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
    match key {
        "method" => settings.method = named(value)?,
        "solver" => settings.solver = Some(named(value)?),
        "formulation" => settings.formulation = Some(named(value)?),
        "then" => settings.then = Some(named(value)?),
        "piecewise" => settings.piecewise = value.extract()?,
        "time_limit" => settings.time_limit = value.extract::<Option<f64>>()?.map(seconds).transpose()?,
        "gap" => settings.gap = value.extract()?,
        "threads" => settings.threads = value.extract()?,
        "seed" => settings.seed = value.extract()?,
        "explain" => settings.explain = value.extract()?,
        "verbose" => settings.verbose = value.extract()?,
        "iterations" => settings.annealing.iterations = value.extract()?,
        "severity" => settings.annealing.severity = value.extract()?,
        "acceptance" => settings.annealing.acceptance = value.extract()?,
        "cooling" => settings.annealing.cooling = value.extract()?,
        "reheating" => settings.annealing.reheating = value.extract()?,
        "epoch" => settings.annealing.epoch = value.extract()?,
        _ => return Err(PyTypeError::new_err("there is no such setting")),
    }
    Ok(())
}

pub fn scenario(keywords: &Bound<'_, PyDict>) -> PyResult<Scenario> {
    let mut scenario = Scenario::default();
    each(keywords, |key, value| {
        match key {
            "demand" => scenario.demand_percent = value.extract()?,
            "margin" => scenario.safety_margin = value.extract()?,
            "crew" => scenario.crew = value.extract()?,
            "windows" => scenario.windows = named(value)?,
            _ => return Err(PyTypeError::new_err("a scenario has no such part")),
        }
        Ok(())
    })?;
    Ok(scenario)
}

/// Applies each keyword, and names the one whose value is refused.
fn each(keywords: &Bound<'_, PyDict>, mut apply: impl FnMut(&str, &Bound<'_, PyAny>) -> PyResult<()>) -> PyResult<()> {
    keywords.iter().try_for_each(|(key, value)| {
        let (py, key) = (keywords.py(), key.extract::<String>()?);
        apply(&key, &value).map_err(|error| match format!("{key}: {}", error.value(py)) {
            message if error.is_instance_of::<PyTypeError>(py) => PyTypeError::new_err(message),
            message => RequestError::new_err(message),
        })
    })
}

/// One of the choices that go by name, such as a method.
fn named<T: FromStr<Err = Error>>(value: &Bound<'_, PyAny>) -> PyResult<T> {
    value.str()?.to_cow()?.parse().map_err(|error: Error| RequestError::new_err(error.to_string()))
}

fn seconds(seconds: f64) -> PyResult<Duration> {
    // About thirty years: a deadline this far off still fits the clock.
    match (0.0..=1e9).contains(&seconds) {
        true => Ok(Duration::from_secs_f64(seconds)),
        false => {
            Err(RequestError::new_err(format!("{seconds} is out of range; expected seconds, or None for no limit")))
        }
    }
}
