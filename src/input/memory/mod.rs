//! Tables and settings that a program holds in memory. They go through the same reader as files.

mod source;
mod stored;
mod table;

pub use source::Source;
pub use stored::Stored;
pub use table::{Cell, Table};

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;

use crate::error::{Diagnostic, Error, Result};
use crate::rates::Rates;
use crate::system::{Input, System};

use super::locate::{load_files, load_workbook};
use super::log::{RateSettings, rates_among};
use super::parts::{Changes, Files, base_name};

/// What messages call the settings.
const SETTINGS: &str = "settings";
const SETTINGS_FILE: &str = "system.toml";

/// A system's tables and settings, held in memory. Whatever a folder of files can say, these can.
///
/// Headings, dates and errors are those of files, and nothing is read from the disk.
///
/// ```
/// use overhaul::{Table, Tables};
///
/// let units = Table::new().column("unit", ["North", "South"]).column("MW", [100, 80]).column("duration", [2, 1]);
/// let system = Tables::new("Two stations")
///     .table("units", units)
///     .file("demand.csv", "week,peak\n1,150\n2,70\n3,60\n4,75\n")
///     .setting("start_date", "2027-01-04")
///     .setting("units.defaults.crew", 5)
///     .read()?;
///
/// assert_eq!(system.summary(), "2 units, 180 MW; 2 outages; 4 weeks from 4 Jan 2027; peak 150 MW");
/// # Ok::<(), overhaul::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Tables {
    name: String,
    tables: Vec<(String, Table)>,
    files: Vec<(String, Vec<u8>)>,
    settings: toml::Table,
    faults: Vec<Diagnostic>,
}

impl Tables {
    /// Starts a system of this name.
    pub fn new(name: impl Into<String>) -> Self {
        let (tables, files, settings, faults) = Default::default();
        Self { name: name.into(), tables, files, settings, faults }
    }

    /// Adds a table under the name that its file would have, without the ending: `units`, `demand`, `outages` and so on.
    pub fn table(mut self, name: impl Into<String>, table: Table) -> Self {
        self.tables.push((name.into(), table));
        self
    }

    /// Adds a file as a folder would hold it, such as `load.csv`, `system.toml` or a workbook that the settings name.
    pub fn file(mut self, name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        self.files.push((name.into(), bytes.into()));
        self
    }

    /// Sets a key of `system.toml`. Dots lead into its sections, as in `units.columns.unit`, and a map fills one.
    pub fn setting(mut self, key: &str, value: impl Serialize) -> Self {
        let value = toml::Value::try_from(value).map_err(|error| error.to_string());
        if let Err(cause) = value.and_then(|value| insert(&mut self.settings, key, value)) {
            self.faults.push(Diagnostic::new(SETTINGS, cause).in_column(key));
        }
        self
    }

    /// Reads the system. Its [`warnings`](System::warnings) say what was left out or rounded.
    ///
    /// # Errors
    /// [`Error::Input`] with every problem, where a table's headings count as its row 1; or [`Error::TooLarge`].
    pub fn read(&self) -> Result<System> {
        let settings = self.settings.to_string();
        let mut system = load_files(&self.name, self.as_files(&settings)?, &[]).map_err(unnumber_error)?.value;
        unnumber(&mut Arc::make_mut(&mut system.remarks).warnings);
        Ok(system)
    }

    /// Reads stored files, with these tables and settings in the place of their own, and without those `removed`.
    /// It is for the Python package, and no part of the stable interface.
    #[doc(hidden)]
    pub fn read_over(&self, stored: &Stored, removed: &[String]) -> Result<System> {
        if !self.faults.is_empty() {
            return Err(Error::Input(self.faults.clone()));
        }
        let (book, beside) = stored.files.split_at(usize::from(stored.is_workbook).min(stored.files.len()));
        let (mut files, settings) = (Files::stored(&stored.name, beside), self.settings.to_string());
        files.changes = Changes { tables: Vec::new(), settings: &settings, removed };
        // These names are those of no stored file.
        for (name, bytes) in &self.files {
            let (table, file) = (name.split('.').next().unwrap_or(name), format!("new {name}"));
            files.add_unnamed(&file, name, bytes);
            files.changes.tables.push((table.into(), file));
        }
        for (name, table) in &self.tables {
            let file = format!("new {name}.csv");
            files.add_grid(&file, table.grid(name)?);
            files.inputs.push(Input::new(name, &table.csv(name)?));
            files.changes.tables.push((name.clone(), file));
        }
        files.inputs.extend((!settings.is_empty()).then(|| Input::new(SETTINGS, settings.as_bytes())));
        let loaded = match book {
            [(name, bytes)] => load_workbook(name, bytes, files),
            _ => load_files(&stored.name, files, &[]),
        };
        let mut system = loaded.map_err(unnumber_error)?.value;
        unnumber(&mut Arc::make_mut(&mut system.remarks).warnings);
        Ok(system)
    }

    /// As [`rates`](crate::rates()), of the outage log that these tables and files are, read end to end.
    /// The settings that start with `log.` say what its headings and words mean.
    ///
    /// # Errors
    /// Those of [`rates`](crate::rates()), and [`Error::Request`] where there is no table, or a `settings_file` is named.
    pub fn rates(&self, wanted: &RateSettings) -> Result<Rates> {
        if wanted.settings_file.is_some() {
            let message =
                format!("tables in memory read no file on the disk; give the settings as their {SETTINGS_FILE}");
            return Err(Error::Request(message));
        }
        let settings = self.settings.to_string();
        let files = self.as_files(&settings)?;
        let (settings_file, logs): (Vec<_>, Vec<_>) =
            files.names.iter().map(PathBuf::from).partition(|name| name == Path::new(SETTINGS_FILE));
        if logs.is_empty() {
            return Err(Error::Request("there is no log; expected a table or a file of outages".into()));
        }
        let wanted = RateSettings { settings_file: settings_file.into_iter().next(), ..wanted.clone() };
        let mut rates = rates_among(files, &logs, &wanted).map_err(unnumber_error)?.value;
        unnumber(&mut rates.warnings);
        Ok(rates)
    }

    /// `settings` is the text of the settings, which the files borrow.
    fn as_files<'a>(&'a self, settings: &'a str) -> Result<Files<'a>> {
        let faults = [self.faults.clone(), self.clashes()].concat();
        if !faults.is_empty() {
            return Err(Error::Input(faults));
        }
        let mut files = Files::in_memory(&self.name, &self.files);
        if !self.settings.is_empty() {
            files.add_unnamed(SETTINGS_FILE, SETTINGS, settings.as_bytes());
        }
        for (name, table) in &self.tables {
            files.add_grid(&format!("{name}.csv"), table.grid(name)?);
            files.inputs.push(Input::new(name, &table.csv(name)?));
        }
        Ok(files)
    }

    /// A folder cannot hold two files of one name, so the reader would see only the first.
    fn clashes(&self) -> Vec<Diagnostic> {
        let files = self.files.iter().map(|(name, _)| base_name(name).to_lowercase());
        let tables = self.tables.iter().map(|(name, _)| format!("{}.csv", name.to_lowercase()));
        let names =
            Vec::from_iter(files.chain(tables).chain((!self.settings.is_empty()).then(|| SETTINGS_FILE.into())));
        let repeated = names.iter().enumerate().filter(|&(at, name)| names[..at].contains(name));
        repeated.map(|(_, name)| Diagnostic::new(name, "it is given twice; expected it once")).collect()
    }
}

/// The rows of the text that the settings were turned into mean nothing to the caller.
fn unnumber(notes: &mut [Diagnostic]) {
    notes.iter_mut().filter(|note| note.file == SETTINGS).for_each(|note| note.row = None);
}

fn unnumber_error(mut error: Error) -> Error {
    if let Error::Input(problems) = &mut error {
        unnumber(problems);
    }
    error
}

fn insert(settings: &mut toml::Table, key: &str, value: toml::Value) -> Result<(), String> {
    let Some((section, rest)) = key.split_once('.') else {
        settings.insert(key.into(), value);
        return Ok(());
    };
    match settings.entry(section).or_insert_with(|| toml::Table::new().into()) {
        toml::Value::Table(inner) => insert(inner, rest, value),
        _ => Err(format!("`{section}` already has a value, and cannot be a section too")),
    }
}
