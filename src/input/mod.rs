//! Files to a [`System`], a [`Schedule`] or a [`Plan`].
//!
//! `source` turns a file into cells, `value` knows their spellings, and `table` gives them columns.
//! `settings` says what a system's files mean, `parts` finds its tables, and `series` puts timed rows in even steps.
//! `system` and `schedule` read those tables, and note every problem before they give up.
//! `doubts` asks whether the result is plausible, and `import` drafts the settings for files that have none.

mod builtin;
mod columns;
mod doubts;
#[cfg(any(fuzzing, test))]
pub mod fuzzing;
pub(crate) mod import;
pub(crate) mod limits;
mod locate;
mod log;
mod memory;
mod notes;
mod opening;
mod part;
mod parts;
mod schedule;
mod series;
mod settings;
pub(crate) mod solution;
mod source;
mod system;
mod table;
mod value;

pub(crate) use crate::system::reading;
pub(crate) use builtin::{Files, STARTER, builtin_files, builtin_names};
pub(crate) use locate::{load_builtin, load_system, load_system_beside, load_uploads};
pub(crate) use log::load_rates;
pub use log::{RateSettings, rates};
pub use memory::{Cell, Source, Stored, Table, Tables};
pub(crate) use opening::{is_workbook, load_schedule_sheet, unreadable};
pub(crate) use parts::is_part_of_system;
pub(crate) use source::bytes as file_bytes;
pub(crate) use value::names::looks_like_formula;

use std::path::{Path, PathBuf};

use crate::error::{Diagnostic, Error, Result};
use crate::schedule::Schedule;
use crate::system::{Input, Period, Plan, System};

use notes::Notes;
use table::Frame;

/// What was read, with what the user should be told about it.
#[derive(Debug, Clone)]
pub(crate) struct Loaded<T> {
    pub value: T,
    pub warnings: Vec<Diagnostic>,
    /// Every file that was read, or would have been, so that no output overwrites one.
    pub files: Vec<PathBuf>,
    pub reading: reading::Reading,
}

/// Reads a system from a folder or a workbook, or takes a built-in one by name: `unit21`, `ieee-rts`, `eskom` or `aldermere`.
///
/// ```
/// let system = overhaul::read("ieee-rts")?;
/// assert_eq!((system.units().len(), system.horizon()), (32, 52));
/// # Ok::<(), overhaul::Error>(())
/// ```
///
/// # Errors
/// [`Error::Input`] with every problem in the files, [`Error::TooLarge`] or [`Error::Io`].
pub fn read(path: impl AsRef<Path>) -> Result<System> {
    load_system(path.as_ref()).map(|loaded| loaded.value)
}

/// As [`read`], with the warnings that the command prints, such as of a column that seems misspelt and was ignored.
///
/// # Errors
/// As [`read`].
pub fn read_with_warnings(path: impl AsRef<Path>) -> Result<(System, Vec<Diagnostic>)> {
    load_system(path.as_ref()).map(|loaded| (loaded.value, loaded.warnings))
}

/// Reads a schedule of this system: a table, a JSON result or result workbook, or a solver's solution of an exported model.
///
/// # Errors
/// As [`read`]. An outage that is missing or unknown is an [`Error::Input`].
pub fn read_schedule(system: &System, path: impl AsRef<Path>) -> Result<Schedule> {
    load_schedule(system, path.as_ref()).map(|loaded| loaded.value)
}

/// Reads a standing plan for [`System::with_plan`], from any file that [`read_schedule`] takes.
/// It may lack outages of this system and have others: a row goes by its outage's name or number, or else where it fits best.
///
/// # Errors
/// As [`read`].
pub fn read_plan(system: &System, path: impl AsRef<Path>) -> Result<Plan> {
    load_plan(system, path.as_ref()).map(|loaded| loaded.value)
}

pub(crate) fn load_schedule(system: &System, path: &Path) -> Result<Loaded<Schedule>> {
    from_path(path, |file, bytes| load_schedule_bytes(system, file, bytes))
}

/// As [`load_schedule`], but an outage with no row is `None`, and no error.
pub(crate) fn load_starts(system: &System, path: &Path) -> Result<Loaded<Vec<Option<Period>>>> {
    from_path(path, |file, bytes| load_starts_bytes(system, file, bytes))
}

pub(crate) fn load_starts_bytes(system: &System, file: &str, bytes: &[u8]) -> Result<Loaded<Vec<Option<Period>>>> {
    let notes = Notes::default();
    let starts = schedule::starts(system, file, bytes, &notes)?;
    notes.finish(starts, Vec::new())
}

pub(crate) fn load_plan(system: &System, path: &Path) -> Result<Loaded<Plan>> {
    from_path(path, |file, bytes| load_plan_bytes(system, file, bytes))
}

pub(crate) fn load_schedule_bytes(system: &System, file: &str, bytes: &[u8]) -> Result<Loaded<Schedule>> {
    let notes = Notes::default();
    let schedule = schedule::schedule(system, file, bytes, &notes)?;
    notes.finish(schedule, Vec::new())
}

pub(crate) fn load_plan_bytes(system: &System, file: &str, bytes: &[u8]) -> Result<Loaded<Plan>> {
    let notes = Notes::default();
    let plan = schedule::plan(system, file, bytes, &notes)?;
    notes.finish(plan, Vec::new())
}

/// A period as typed in a flag: its number, or a date where the system has a start date.
pub(crate) fn parse_period(system: &System, text: &str) -> Result<Period> {
    let frame = frame(system);
    let number = frame.parse(text.trim()).and_then(|moment| frame.period(moment));
    let period = number.and_then(|number| usize::try_from(number).ok().and_then(Period::new).ok_or(frame.expected()));
    period.map_err(|cause| Error::Request(format!("{text:?} is not a period of this system: {cause}")))
}

impl System {
    /// The period with this number or, where the system has a start date, the one that holds this date.
    ///
    /// # Errors
    /// [`Error::Request`] where the text is neither.
    pub fn find_period(&self, text: &str) -> Result<Period> {
        parse_period(self, text)
    }

    /// The `now` of [`with_plan`](Self::with_plan) for a period's number or today's date. A date after its period's first day
    /// gives the next period, so that what began in its own stays, and nothing else starts there.
    ///
    /// # Errors
    /// [`Error::Request`] where the text is neither, or lies outside the horizon.
    pub fn find_now(&self, text: &str) -> Result<Period> {
        let (holding, horizon) = (parse_period(self, text)?, self.horizon());
        if holding.number() > horizon {
            return Err(Error::Request(format!("now is period {holding}; expected a period from 1 to {horizon}")));
        }
        let is_inside = parse_day(self, text).is_some_and(|day| Some(day) != self.calendar.first_day(holding));
        Ok(Period::at(holding.index() + usize::from(is_inside)))
    }
}

/// The day that a period as typed names, where it is a date.
pub(crate) fn parse_day(system: &System, text: &str) -> Option<jiff::civil::Date> {
    match frame(system).parse(text.trim()) {
        Ok(table::Moment::Date(time)) => Some(time.date),
        _ => None,
    }
}

fn from_path<T>(path: &Path, load: impl FnOnce(&str, &[u8]) -> Result<Loaded<T>>) -> Result<Loaded<T>> {
    let (file, bytes) = (path.display().to_string(), source::bytes(path)?);
    let mut loaded = load(&file, &bytes)?;
    loaded.reading.origin.add_inputs([Input::new(&file, &bytes)]);
    Ok(Loaded { files: vec![path.into()], ..loaded })
}

fn frame(system: &System) -> Frame {
    Frame { calendar: system.calendar, horizon: system.horizon() }
}
