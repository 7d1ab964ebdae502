//! The solution files of other solvers, for a model that `export` wrote.

use crate::error::{Diagnostic, Error, Result};
use crate::milp::file::StartNames;
use crate::milp::file::solution::{Entry, Solution};
use crate::schedule::Schedule;
use crate::system::{Period, System};

/// How far a binary may be from 0 or 1. Solvers allow themselves 1e-5 by default.
const INTEGRALITY: f64 = 1e-3;
/// A file of another system is wrong on every line, and a few of them say so well enough.
const MOST_PROBLEMS: usize = 10;

/// The schedule in a solver's solution file, or `None` where the text is not such a file.
pub(crate) fn read(system: &System, file: &str, text: &str) -> Option<Result<Schedule>> {
    let entries =
        Solution::parse(text, &StartNames::has_form)?.and_then(|Solution { writer, status, entries, .. }| {
            entries.ok_or_else(|| format!("{writer} wrote no schedule to this file; its status is {status:?}"))
        });
    let mut reader = Reader { system, file, problems: Vec::new() };
    let starts = match entries {
        Ok(entries) => reader.starts(&entries),
        Err(cause) => reader.refuse(None, cause),
    };
    reader.problems.truncate(MOST_PROBLEMS);
    Some(starts.map(Schedule::partial).ok_or(Error::Input(reader.problems)))
}

struct Reader<'a> {
    system: &'a System,
    file: &'a str,
    problems: Vec<Diagnostic>,
}

impl Reader<'_> {
    fn refuse<T>(&mut self, entry: Option<&Entry>, message: String) -> Option<T> {
        let (row, text) = entry.map(|entry| (entry.row, entry.name.clone())).unzip();
        self.problems.push(Diagnostic { file: self.file.into(), row, column: None, text, message });
        None
    }

    fn starts(&mut self, entries: &[Entry]) -> Option<Vec<Option<Period>>> {
        let system = self.system;
        if entries.is_empty() && !(0..system.outages.len()).all(|o| system.may_decline(o)) {
            let cause = "no start variable such as x_UNIT.1.13 is in this file; solve a model from `overhaul export`";
            return self.refuse(None, cause.into());
        }
        let (names, mut starts) = (StartNames::new(system), vec![None; system.outages.len()]);
        for entry in entries {
            let Some((o, start)) = self.chosen(&names, entry) else { continue };
            if let Some(other) = starts[o].replace(start) {
                let (unit, other) = (system.label(o), system.calendar.describe(other));
                self.refuse::<()>(Some(entry), format!("unit {unit:?} already starts in {other}; expected one start"));
            }
        }
        if !self.problems.is_empty() {
            return None;
        }
        for o in (0..starts.len()).filter(|&o| starts[o].is_none() && !system.may_decline(o)) {
            let unit = system.label(o);
            self.refuse::<()>(
                None,
                format!("unit {unit:?} has no start; is the file cut short, or of another system?"),
            );
        }
        self.problems.is_empty().then_some(starts)
    }

    /// The outage and its start, where the variable is 1.
    fn chosen(&mut self, names: &StartNames, entry: &Entry) -> Option<(usize, Period)> {
        let cause = match entry.value.parse::<f64>() {
            Ok(value) if value.abs() <= INTEGRALITY => return None,
            Ok(value) if (value - 1.0).abs() <= INTEGRALITY => match names.find(&entry.name) {
                Some((o, start)) if start.number() <= self.system.horizon() => return Some((o, start)),
                _ => "this system has no such unit, outage or period; was the model exported from another?".into(),
            },
            Ok(value) => format!("the value is {value}; expected 0 or 1, as in a solution of the integer model"),
            Err(_) => format!("the value is {:?}; expected 0 or 1", entry.value),
        };
        self.refuse(Some(entry), cause)
    }
}
