//! Everything that can go wrong, typed so that a caller can tell bad input from a fault of ours.

use std::fmt::{self, Display};
use std::path::PathBuf;

use serde::Serialize;

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a request could not be served. A system with no schedule is an outcome, not an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Every problem found in the input files.
    #[error("{}", lines(.0))]
    Input(Vec<Diagnostic>),
    /// Every problem found in a system that was built in code.
    #[error("{}", lines(.0))]
    System(Vec<Fault>),
    /// The objective needs a column that the system lacks.
    #[error("the {objective} objective needs `{column}` {place}")]
    #[non_exhaustive]
    MissingData {
        /// The objective's name.
        objective: &'static str,
        /// The column's name.
        column: &'static str,
        /// Where the column belongs, and what to do without it.
        place: String,
    },
    /// A setting is out of range, or the settings do not go together.
    #[error("{0}")]
    Request(String),
    /// The request is past one of the documented size limits.
    #[error("{0}")]
    TooLarge(String),
    /// A file could not be read or written.
    #[error("{}: {source}", path.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// What the operating system said.
        source: std::io::Error,
    },
    /// A fault in this crate or in a solver.
    #[error("internal fault: {0}")]
    Internal(String),
}

impl Error {
    /// For `map_err`: names the file that an I/O error is about.
    pub(crate) fn io(path: impl Into<PathBuf>) -> impl FnOnce(std::io::Error) -> Self {
        let path = path.into();
        |source| Self::Io { path, source }
    }
}

fn lines(items: &[impl Display]) -> String {
    let lines: Vec<_> = items.iter().map(ToString::to_string).collect();
    lines.join("\n")
}

/// A problem or a warning about one place in an input file.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The file, with the sheet where it is a workbook.
    pub file: String,
    /// The row as a spreadsheet counts it, from 1.
    pub row: Option<usize>,
    /// The column's heading, or the key.
    pub column: Option<String>,
    /// The offending text.
    pub text: Option<String>,
    /// The cause, and what was expected.
    pub message: String,
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.file)?;
        if let Some(row) = self.row {
            write!(f, ", row {row}")?;
        }
        if let Some(column) = &self.column {
            write!(f, ", column {}", column.escape_debug())?;
        }
        if let Some(text) = &self.text {
            write!(f, ": {text:?}")?;
        }
        write!(f, ": {}", self.message)
    }
}

/// One reason why a [`SystemBuilder`](crate::SystemBuilder) does not describe a valid system.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The item at fault.
    pub place: Place,
    /// The item's field, named as its column is in the files.
    pub field: String,
    /// The cause, and what was expected.
    pub message: String,
}

/// An item given to a [`SystemBuilder`](crate::SystemBuilder). Positions count from 0, in the order given.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// The system as a whole.
    System,
    /// A unit.
    Unit(usize),
    /// An outage.
    Outage(usize),
    /// A period's demand, price, load or limit.
    Period(usize),
    /// An exclusion group.
    Exclusion(usize),
    /// A precedence.
    Precedence(usize),
    /// A blackout.
    Blackout(usize),
    /// A rating.
    Rating(usize),
    /// A series of load.
    Load(usize),
    /// A series of load, and one of its periods.
    LoadPeriod(usize, usize),
    /// An area's demand, reserve and imports.
    AreaDemand(usize),
    /// The same, and one of its periods.
    AreaPeriod(usize, usize),
    /// A tie.
    Tie(usize),
    /// A group of outages that go together.
    Together(usize),
    /// A store's inflow in some periods.
    Inflow(usize),
    /// A cap.
    Cap(usize),
    /// The cost of some starts.
    StartCost(usize),
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, position) = match self.place {
            Place::System => return write!(f, "{}: {}", self.field, self.message),
            Place::Unit(i) => ("unit", i),
            Place::Outage(i) => ("outage", i),
            Place::Period(i) => ("period", i),
            Place::Exclusion(i) => ("exclusion", i),
            Place::Precedence(i) => ("precedence", i),
            Place::Blackout(i) => ("blackout", i),
            Place::Rating(i) => ("rating", i),
            Place::Inflow(i) => ("inflow", i),
            Place::Load(i) | Place::LoadPeriod(i, _) => ("load series", i),
            Place::AreaDemand(i) | Place::AreaPeriod(i, _) => ("area", i),
            Place::Together(i) => ("together", i),
            Place::Cap(i) => ("cap", i),
            Place::StartCost(i) => ("start cost", i),
            Place::Tie(i) => ("tie", i),
        };
        write!(f, "{kind} {}, ", position + 1)?;
        if let Place::LoadPeriod(_, period) | Place::AreaPeriod(_, period) = self.place {
            write!(f, "period {}, ", period + 1)?;
        }
        write!(f, "{}: {}", self.field, self.message)
    }
}
