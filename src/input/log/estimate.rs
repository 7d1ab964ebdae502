//! From the file of a log to its rates.

use std::path::{Path, PathBuf};

use crate::error::{Diagnostic, Error, Result};
use crate::input::Loaded;
use crate::input::notes::Notes;
use crate::input::part::Part;
use crate::input::parts::{Files, Parts, base_name};
use crate::input::table::Table;
use crate::input::value::names::Names;
use crate::rates::Rates;
use crate::system::PeriodLength;

use super::{LOG, Reader, span};

/// What [`rates`] is to estimate. Start from the default and change what you need.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct RateSettings {
    /// The instant from which the log is complete, such as `2024-06-01` or `2024-06-01T06:00+02:00`.
    /// By default, the first time in the log.
    pub from: Option<String>,
    /// The instant up to which it is complete; by default, the last time in the log.
    pub to: Option<String>,
    /// What rates and ages are counted in; by default the `period` of the settings file, or else weeks.
    pub period: Option<PeriodLength>,
    /// The units to report; all by default.
    pub units: Vec<String>,
    /// A TOML file with a `[log]` section, as in `system.toml`, which says what the log's headings and words mean.
    pub settings_file: Option<PathBuf>,
}

/// Estimates each unit's failure rate, forced outage rate and age from a log of outages, and tests for trends.
///
/// ```
/// let mut settings = overhaul::RateSettings::default();
/// (settings.from, settings.to) = (Some("2022-01-03".into()), Some("2027-01-04".into()));
/// let rates = overhaul::rates("data/logged/log.csv", &settings)?;
/// for unit in &rates.units {
///     println!("{}: {} failures, {:?} a week", unit.unit, unit.failures, unit.failure_rate);
/// }
/// # Ok::<(), overhaul::Error>(())
/// ```
///
/// # Errors
/// [`Error::Input`] with every problem in the files, [`Error::Request`] for a time or a unit that is none,
/// [`Error::TooLarge`] or [`Error::Io`].
pub fn rates(log: impl AsRef<Path>, settings: &RateSettings) -> Result<Rates> {
    load_rates(&[log.as_ref().into()], settings).map(|loaded| loaded.value)
}

/// As [`rates`], of a log that may be in several files.
pub(crate) fn load_rates(paths: &[PathBuf], wanted: &RateSettings) -> Result<Loaded<Rates>> {
    rates_among(Files::in_folder(Path::new(""), Vec::new()), paths, wanted)
}

/// As [`load_rates`], where the paths and that of the settings are names among these files.
pub(in crate::input) fn rates_among(
    mut files: Files,
    paths: &[PathBuf],
    wanted: &RateSettings,
) -> Result<Loaded<Rates>> {
    let notes = Notes::default();
    let parts = Parts::of_one(Part::Log, paths, wanted.settings_file.as_deref(), &mut files, &notes)?;
    let rates = estimate(&parts, wanted, &notes)?;
    // The cures speak of a system's settings, and a log alone has none.
    let settings = wanted.settings_file.as_ref().map_or("a settings file".into(), |path| path.display().to_string());
    let reword = |notes: &mut [Diagnostic]| {
        notes
            .iter_mut()
            .for_each(|note| note.message = note.message.replace("in system.toml", &format!("in {settings}")))
    };
    let mut loaded = notes.finish(rates, files.opened).map_err(|mut error| {
        if let Error::Input(problems) = &mut error {
            reword(problems);
        }
        error
    })?;
    reword(&mut loaded.warnings);
    let left_out = loaded.reading.tables.iter().flat_map(|table| &table.left_out);
    loaded.value.left_out = left_out.map(|rows| (rows.reason.clone(), rows.count)).collect();
    loaded.value.warnings.clone_from(&loaded.warnings);
    loaded.value.origin.add_inputs(files.inputs);
    loaded.value.files = loaded.files.iter().filter_map(|file| std::path::absolute(file).ok()).collect();
    Ok(loaded)
}

fn estimate(parts: &Parts, wanted: &RateSettings, notes: &Notes) -> Result<Option<Rates>> {
    let settings = &parts.settings;
    let reader = Reader::new(settings, notes);
    let typed = |name: &str, text: &Option<String>| {
        let refuse = |text: &str, cause| Error::Request(format!("`{name}` is {text:?}; {cause}"));
        text.as_ref().map(|text| reader.times.typed(text).map_err(|cause| refuse(text, cause))).transpose()
    };
    let (from, to, stated) = (typed("from", &wanted.from)?, typed("to", &wanted.to)?, reader.stated_span());
    let Some(grid) = parts.get(Part::Log) else { return Ok(None) };
    let Some(table) = Table::mapped(grid, &LOG, settings.sections.of(Part::Log), notes) else { return Ok(None) };
    let Some(log) = reader.read(table, &|_| None) else { return Ok(None) };
    let note = |message: String| Diagnostic::new(&grid.file, message);
    let span = span::settle(&log, from.or(stated.0), to.or(stated.1)).map_err(note)?;
    span::doubt(&log, &span).into_iter().for_each(|doubt| notes.warn(note(doubt)));

    let name = Vec::from_iter(grid.files().into_iter().map(base_name)).join(", ");
    let period = wanted.period.or(settings.length).unwrap_or_default();
    let mut rates = Rates::estimate(&name, &log, span.clone(), span.end, period);
    if !wanted.units.is_empty() {
        let names = Names::new(rates.units.iter().map(|unit| unit.unit.as_str()));
        let missing = |name: &str| Error::Request(format!("the log has no unit named {name:?}{}", names.hint(name)));
        let chosen = wanted.units.iter().map(|name| names.find(name).ok_or_else(|| missing(name)));
        let chosen = chosen.collect::<Result<std::collections::BTreeSet<_>>>()?;
        rates.units = chosen.into_iter().map(|at| rates.units[at].clone()).collect();
    }
    Ok(Some(rates))
}
