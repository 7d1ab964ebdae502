//! A system, and the ways to get and change one.

use std::path::PathBuf;
use std::sync::Arc;

use overhaul::{Diagnostic, Period};
use pyo3::prelude::*;

use crate::errors::Result;
use crate::keywords::{Keywords, scenario};
use crate::tables::{Given, Parts};

#[pyclass(frozen, module = "overhaul._native")]
pub struct System(pub Arc<overhaul::System>);

/// A warning's file, row, column, text and message.
pub type Note = (String, Option<usize>, Option<String>, Option<String>, String);

pub fn notes(warnings: &[Diagnostic]) -> Vec<Note> {
    warnings.iter().cloned().map(|note| (note.file, note.row, note.column, note.text, note.message)).collect()
}

#[pymethods]
impl System {
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> Result<Self> {
        Ok(Self(py.detach(|| overhaul::read(path))?.into()))
    }

    #[staticmethod]
    fn of_tables(py: Python<'_>, parts: Parts<'_>) -> Result<Self> {
        let tables = parts.tables("Fleet")?;
        Ok(Self(py.detach(|| tables.read())?.into()))
    }

    fn with_scenario(&self, keywords: Keywords) -> Result<Self> {
        Ok(Self(self.0.with_scenario(&scenario(&keywords)?)?.into()))
    }

    fn with_plan(&self, plan: Given<'_>, now: Option<&str>) -> Result<(Self, Vec<Note>)> {
        let now = now.map(|now| self.0.find_now(now)).transpose()?;
        let (plan, warnings) = plan.source()?.plan(&self.0)?;
        Ok((Self(self.0.with_plan(plan, now)?.into()), notes(&warnings)))
    }

    fn name(&self) -> &str {
        self.0.name()
    }

    fn summary(&self) -> String {
        self.0.summary()
    }

    fn warnings(&self) -> Vec<Note> {
        notes(self.0.warnings())
    }

    fn usual_objective(&self) -> &'static str {
        self.0.usual_objective().name()
    }

    fn unit_names(&self) -> Vec<&str> {
        self.0.units().iter().map(|unit| unit.name.as_str()).collect()
    }

    fn horizon(&self) -> usize {
        self.0.horizon()
    }

    fn period(&self) -> &'static str {
        self.0.period_length().name()
    }

    /// The first day of each period; none where the system has no dates.
    fn first_days(&self) -> Vec<String> {
        let days = (1..=self.0.horizon()).filter_map(|number| self.0.days(Period::new(number)?));
        days.map(|(first, _)| first.to_string()).collect()
    }
}
