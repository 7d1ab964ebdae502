//! What the reports of several results have in common.

use serde_json::Value;

use crate::error::Result;
use crate::objective::Objective;
use crate::study::Outcome;
use crate::system::System;

use super::number;
use super::terminal::{self, Align, Screen};
use super::verdict::Verdict;

/// A sweep, a trade-off or a fit, in every form in which it is shown.
pub(crate) trait Summary {
    /// What was asked, and of which system.
    fn title(&self) -> String;
    /// The system that it is about, whose summary and warnings a report repeats.
    fn system(&self) -> Option<&System> {
        None
    }
    /// The results whose schedules a report draws, each with its name.
    fn schedules(&self) -> Vec<(String, &Outcome)> {
        Vec::new()
    }
    /// The searches that gave it.
    fn outcomes(&self) -> Vec<&Outcome> {
        self.schedules().into_iter().map(|(_, outcome)| outcome).collect()
    }
    fn provenance(&self) -> super::Provenance {
        let origin = self.system().map(|system| system.origin().clone()).unwrap_or_default();
        let mut provenance = super::Provenance::new(&origin, None);
        self.outcomes().iter().for_each(|outcome| provenance.add_search(&outcome.search));
        provenance
    }
    fn verdict(&self) -> Verdict;
    fn table(&self) -> Table;
    /// Sentences to stand under the table.
    fn notes(&self) -> Vec<String>;
    fn csv(&self) -> Result<Vec<u8>>;
    fn json(&self) -> Result<Value>;
    fn svg(&self) -> String;

    /// All but the verdict's headline, for a terminal.
    fn text(&self, screen: Screen) -> String {
        let Table { columns, rows } = self.table();
        let columns: Vec<_> = columns.iter().map(|(heading, align)| (heading.as_str(), *align)).collect();
        let mut text: String = self.verdict().details.iter().map(|detail| screen.paragraph("", detail)).collect();
        if !rows.is_empty() {
            text += &format!("\n{}\n", terminal::table(screen, &columns, rows));
        }
        text + &String::from_iter(self.notes().iter().map(|note| screen.paragraph("", note)))
    }
}

/// Text for people.
#[derive(Debug, Default)]
pub(crate) struct Table {
    pub columns: Vec<(String, Align)>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    /// Adds a column, unless all its cells are empty.
    pub fn column(&mut self, heading: &str, align: Align, cells: impl Iterator<Item = String>) {
        let cells: Vec<_> = cells.collect();
        if cells.iter().any(|cell| !cell.is_empty()) {
            self.columns.push((heading.into(), align));
            self.rows.resize(cells.len(), Vec::new());
            self.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
        }
    }
}

/// The change from one value to another, in per cent of the first; `None` from 0 to something else.
pub(crate) fn change_percent(from: f64, to: f64) -> Option<f64> {
    if from == to { Some(0.0) } else { Some((to - from) / from.abs() * 100.0).filter(|change| change.is_finite()) }
}

/// "+1.47%", or the plain difference from a value of 0.
pub(crate) fn change(from: f64, to: f64) -> String {
    match change_percent(from, to) {
        Some(percent) if percent.abs() < 1e-9 => "0%".into(),
        Some(percent) if percent.abs() < 0.005 => format!("{percent:+.0e}%"),
        Some(percent) => format!("{percent:+.2}%"),
        None => format!("{}{}", if to > from { "+" } else { "" }, number::amount(to - from)),
    }
}

/// "energy (MW·weeks)".
pub(crate) fn with_unit(system: &System, objective: Objective) -> String {
    match objective.unit(system).as_str() {
        "" => objective.to_string(),
        unit => format!("{objective} ({unit})"),
    }
}

/// "energy (MW·weeks), more is better".
pub(crate) fn axis_label(system: &System, objective: Objective) -> String {
    format!("{}, {} is better", with_unit(system, objective), super::wording::better(objective.sense()))
}

/// JSON objects as CSV rows: these keys, with every digit, and blank for null.
pub(crate) fn csv_of(keys: &[&str], rows: impl IntoIterator<Item = Value>) -> Vec<u8> {
    let cell = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.as_f64().map_or(other.to_string(), |figure| figure.to_string()),
    };
    let header = keys.iter().map(|&key| key.to_owned()).collect();
    let rows = rows.into_iter().map(|row| keys.iter().map(|&key| cell(&row[key])).collect::<Vec<_>>());
    super::csv::table([header].into_iter().chain(rows))
}

/// Results' documents as CSV: these keys, of the document or of its scenario, then every score.
pub(crate) fn csv_of_results(keys: &[&str], results: &[Value]) -> Vec<u8> {
    let mut keys = keys.to_vec();
    for score in results.iter().filter_map(|result| result["scores"].as_object()).flat_map(|scores| scores.keys()) {
        if !keys.contains(&score.as_str()) {
            keys.push(score);
        }
    }
    let flat = results.iter().map(|result| {
        let find =
            |key: &str| [result, &result["scenario"], &result["scores"]].into_iter().find_map(|part| part.get(key));
        Value::from_iter(keys.iter().map(|&key| (key, find(key).cloned().unwrap_or_default())))
    });
    csv_of(&keys, flat)
}
