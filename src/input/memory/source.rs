//! Where one table comes from, when it is read by itself.

use std::path::PathBuf;

use crate::error::{Diagnostic, Result};
use crate::input::{self, Loaded};
use crate::schedule::Schedule;
use crate::system::{Plan, System};

use super::Table;

/// A schedule or a plan that is yet to be read: on the disk, or in memory.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Source {
    /// A file.
    Path(PathBuf),
    /// What messages call a file, and its bytes.
    Bytes(String, Vec<u8>),
    /// What messages call a table, and the table.
    Table(String, Table),
}

impl Source {
    /// As [`read_schedule`](crate::read_schedule), with the reader's warnings.
    ///
    /// # Errors
    /// As [`read_schedule`](crate::read_schedule).
    pub fn schedule(&self, system: &System) -> Result<(Schedule, Vec<Diagnostic>)> {
        self.load(|name, bytes| input::load_schedule_bytes(system, name, bytes))
    }

    /// As [`schedule`](Self::schedule), for [`check`](crate::check) alone: an outage with no row is no error here,
    /// and the checker reports it as missing.
    ///
    /// # Errors
    /// As [`read_schedule`](crate::read_schedule).
    pub fn partial_schedule(&self, system: &System) -> Result<(Schedule, Vec<Diagnostic>)> {
        let (starts, warnings) = self.load(|name, bytes| input::load_starts_bytes(system, name, bytes))?;
        Ok((Schedule::partial(starts), warnings))
    }

    /// As [`read_plan`](crate::read_plan), with the reader's warnings.
    ///
    /// # Errors
    /// As [`read_plan`](crate::read_plan).
    pub fn plan(&self, system: &System) -> Result<(Plan, Vec<Diagnostic>)> {
        self.load(|name, bytes| input::load_plan_bytes(system, name, bytes))
    }

    fn load<T>(&self, read: impl FnOnce(&str, &[u8]) -> Result<Loaded<T>>) -> Result<(T, Vec<Diagnostic>)> {
        let loaded = match self {
            Self::Path(path) => input::from_path(path, read),
            Self::Bytes(name, bytes) => read(name, bytes),
            Self::Table(name, table) => read(name, &table.csv(name)?),
        }?;
        Ok((loaded.value, loaded.warnings))
    }
}
