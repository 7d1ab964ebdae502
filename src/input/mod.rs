//! Files to a [`System`].

pub(crate) mod solution;

use std::path::Path;

use crate::error::{Diagnostic, Error, Result};
use crate::schedule::Schedule;
use crate::system::{Plan, System};

/// What was read, with what the user should be told about it.
#[derive(Debug, Clone)]
pub(crate) struct Loaded<T> {
    pub value: T,
    pub warnings: Vec<Diagnostic>,
    /// Every file that was read, so that no output overwrites one.
    pub files: Vec<std::path::PathBuf>,
}

/// Reads a system from a folder or a workbook, or takes a built-in one by name.
pub fn read(path: impl AsRef<Path>) -> Result<System> {
    load_system(path.as_ref()).map(|loaded| loaded.value)
}

pub(crate) fn load_system(_path: &Path) -> Result<Loaded<System>> {
    Err(Error::Internal("no reader yet".into()))
}

/// Reads a system from files held in memory, each with its name: a folder's files, or one workbook.
pub(crate) fn load_uploads(_files: &[(String, Vec<u8>)]) -> Result<Loaded<System>> {
    Err(Error::Internal("no reader yet".into()))
}

/// The names of the built-in systems.
pub(crate) fn builtin_names() -> Vec<&'static str> {
    Vec::new()
}

/// A built-in system, whatever paths exist.
pub(crate) fn load_builtin(_name: &str) -> Option<Result<Loaded<System>>> {
    None
}

/// Reads a schedule of this system: a table, a result of ours, or a solver's solution file.
pub(crate) fn load_schedule(_system: &System, _path: &Path) -> Result<Loaded<Schedule>> {
    Err(Error::Internal("no reader yet".into()))
}

/// Reads a standing plan, which may lack outages of this system and have others.
pub(crate) fn load_plan(_system: &System, _path: &Path) -> Result<Loaded<Plan>> {
    Err(Error::Internal("no reader yet".into()))
}

/// A period as typed in a flag: its number, or a date where the system has a start date.
pub(crate) fn parse_period(_system: &System, _text: &str) -> Result<crate::system::Period> {
    Err(Error::Internal("no reader yet".into()))
}
