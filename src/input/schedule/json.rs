//! The schedule in a JSON result of ours.

use serde::Deserialize;
use serde_json::Value;

use crate::error::{Diagnostic, Result};
use crate::input::source::{Grid, Kind};
use crate::system::System;

const KEYS: [&str; 7] = ["unit", "outage", "name", "start", "end", "start_date", "end_date"];

#[derive(Deserialize, Default)]
struct Document {
    format: Option<u32>,
    schedule: Option<Vec<Entry>>,
    #[serde(default)]
    declined: Vec<Unplaced>,
    #[serde(default)]
    history: Vec<Unplaced>,
}

/// An outage with no start in the horizon.
#[derive(Deserialize)]
struct Unplaced {
    unit: Value,
    outage: Option<Value>,
    name: Option<Value>,
    start_date: Option<Value>,
    end_date: Option<Value>,
}

#[derive(Deserialize)]
struct Entry {
    unit: Value,
    outage: Option<Value>,
    name: Option<Value>,
    start: Value,
    end: Option<Value>,
    start_date: Option<Value>,
    end_date: Option<Value>,
}

/// The schedule as a table whose rows count its entries, or `None` where the text is not JSON.
pub(super) fn grid(system: &System, file: &str, text: &str) -> Option<Result<Grid>> {
    let start = text.trim_start();
    let is_list = start.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{'));
    let document = match start.starts_with('{') {
        true => serde_json::from_str(text),
        false if is_list => serde_json::from_str(text).map(|schedule| Document { schedule, ..Document::default() }),
        false => return None,
    };
    let cause = match document {
        Err(error) => format!("this is not a result in JSON: {error}"),
        Ok(Document { format: Some(format @ 2..), .. }) => format!("format {format} needs a later version of overhaul"),
        Ok(Document { schedule: Some(mut entries), declined, history, .. })
            if entries.len() + declined.len() + history.len() > 0 || system.outages.is_empty() =>
        {
            entries.extend(declined.into_iter().chain(history).map(
                |Unplaced { unit, outage, name, start_date, end_date }| Entry {
                    unit,
                    outage,
                    name,
                    start: Value::Null,
                    end: None,
                    start_date,
                    end_date,
                },
            ));
            return Some(table(file, entries));
        }
        Ok(_) => "the document holds no schedule; expected the result of one solve that found one".into(),
    };
    Some(Err(Diagnostic::new(file, cause).into()))
}

fn table(file: &str, entries: Vec<Entry>) -> Result<Grid> {
    let mut grid = Grid::new(file, None);
    for (column, key) in KEYS.into_iter().enumerate() {
        grid.push(0, column, key, Kind::Text)?;
    }
    for (number, Entry { unit, outage, name, start, end, start_date, end_date }) in (1..).zip(entries) {
        for (column, value) in
            [Some(unit), outage, name, Some(start), end, start_date, end_date].into_iter().enumerate()
        {
            match value {
                None | Some(Value::Null) => {}
                Some(Value::String(text)) => grid.push(number, column, &text, Kind::Text)?,
                Some(other) => grid.push(number, column, &other.to_string(), Kind::Number)?,
            }
        }
    }
    Ok(grid)
}
