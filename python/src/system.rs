//! A system, and the ways to get and change one.

use std::path::PathBuf;
use std::sync::Arc;

use overhaul::{Diagnostic, Stored};
use pyo3::prelude::*;

use crate::errors::Result;
use crate::keywords::{Keywords, scenario};
use crate::tables::{Given, Parts};

#[pyclass(frozen, module = "overhaul._native")]
pub struct System(pub Arc<overhaul::System>);

/// The fields of [`Stored`].
type Files = (String, bool, Vec<(String, Vec<u8>)>);

/// A warning's file, row, column, text and message.
pub type Note = (String, Option<usize>, Option<String>, Option<String>, String);

pub fn notes(warnings: &[Diagnostic]) -> Vec<Note> {
    warnings.iter().cloned().map(|note| (note.file, note.row, note.column, note.text, note.message)).collect()
}

#[pymethods]
impl System {
    /// The system and its files.
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> Result<(Self, Files)> {
        let (system, Stored { name, is_workbook, files }) = py.detach(|| Stored::read(&path))?;
        Ok((Self(system.into()), (name, is_workbook, files)))
    }

    #[staticmethod]
    fn of_stored(py: Python<'_>, stored: Files, changes: Parts<'_>, removed: Vec<String>) -> Result<Self> {
        let ((name, is_workbook, files), changes) = (stored, changes.tables("")?);
        Ok(Self(py.detach(|| changes.read_over(&Stored { name, is_workbook, files }, &removed))?.into()))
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

    fn with_objective(&self, objective: &str) -> Result<Self> {
        Ok(Self(self.copy().with_objective(objective)?.into()))
    }

    fn with_arguments(&self, arguments: Vec<String>) -> Self {
        Self(self.copy().with_arguments(arguments).into())
    }

    fn with_input(&self, file: &str, bytes: &[u8]) -> Self {
        Self(self.copy().with_input(file, bytes).into())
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

    fn horizon(&self) -> usize {
        self.0.horizon()
    }
}

impl System {
    fn copy(&self) -> overhaul::System {
        (*self.0).clone()
    }
}
