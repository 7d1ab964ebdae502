//! `system.toml`, or a sheet of keys and values.

use jiff::civil::Date;
use toml::de::{DeTable, DeValue};

use crate::error::{Diagnostic, Result};
use crate::input::limits::{MAX_SETTINGS_BYTES, too_large};
use crate::input::notes::Notes;
use crate::input::source::{Grid, Kind, decode};
use crate::input::table::{Field, Habits, Moment, Row, Table};
use crate::input::value::date::Order;
use crate::input::value::number::{Mark, Number};
use crate::input::value::words;
use crate::system::PeriodLength;

use super::columns::SETTINGS;

#[derive(Debug, Default)]
pub(super) struct Settings {
    pub name: Option<String>,
    pub length: Option<PeriodLength>,
    pub start: Option<Date>,
    pub safety_margin: f64,
    /// The limits that hold in every period, the crew's among them.
    pub limits: Vec<(String, f64)>,
    pub habits: Habits,
}

impl Settings {
    pub fn read(table: &mut Table) -> Self {
        let Some(row) = table.rows().next() else { return Self::default() };
        let orders = [("dayfirst dmy", Order::DayFirst), ("monthfirst mdy", Order::MonthFirst)];
        let habits = Habits {
            mark: choice(
                row.get("decimal_mark"),
                &[(". point", Mark::Point), (", comma", Mark::Comma)],
                "\".\" or \",\"",
            ),
            order: choice(row.get("date_order"), &orders, "\"day-first\" or \"month-first\""),
        };
        table.known_habits = habits;
        let Some(row) = table.rows().next() else { return Self::default() };
        let lengths = [("week weeks weekly", PeriodLength::Week), ("day days daily", PeriodLength::Day)];
        let limits = table.family("limit_").into_iter().map(|name| (name, format!("limit_{name}")));
        let limits = limits.chain([("crew", "crew".into())]);
        Self {
            name: Some(row.get("name").text()).filter(|name| !name.is_empty()).map(String::from),
            length: choice(row.get("period"), &lengths, "\"week\" or \"day\""),
            start: start_date(row.get("start_date")),
            safety_margin: safety_margin(table, row),
            limits: limits.filter_map(|(name, key)| Some((name.into(), row.get(&key).figure()?))).collect(),
            habits,
        }
    }
}

fn choice<T: Copy>(field: Field, options: &[(&str, T)], expected: &str) -> Option<T> {
    let spelt = words(field.text()).concat();
    let found = options.iter().find(|(names, _)| names.split(' ').any(|name| name == spelt || name == field.text()));
    if found.is_none() && !field.is_blank() {
        field.refuse(format!("expected {expected}"));
    }
    found.map(|&(_, option)| option)
}

fn start_date(field: Field) -> Option<Date> {
    match field.peek_moment(Some(Order::DayFirst)) {
        Some(Moment::Date(_)) => match field.moment()? {
            Moment::Date(time) => return Some(time.date()),
            Moment::Number(_) => {}
        },
        _ if field.is_blank() => {}
        _ => field.refuse("expected a date, such as 2027-01-04"),
    }
    None
}

fn safety_margin(table: &Table, row: Row) -> f64 {
    let field = row.get("safety_margin");
    let margin = field.figure().unwrap_or(0.0);
    if margin > 1.0 && !field.text().contains('%') && table.measure("safety_margin").is_none() {
        field.refuse(format!("this is {margin} times the demand; if per cent is meant, write \"{margin}%\""));
    }
    margin
}

/// How many rows of a grid have a key and a value.
pub(super) fn score(grid: &Grid) -> usize {
    grid.lines().filter(|&line| grid.columns(line).len() > 1).count()
}

/// Turns rows of keys and values into a header and one row, with the row that each key came from.
pub(super) fn transposed(grid: &Grid, notes: &Notes) -> Result<(Grid, Vec<usize>)> {
    let mut pairs = Vec::new();
    for line in grid.lines() {
        let Some(at) = grid.texts(line).position(|text| !text.is_empty()) else { continue };
        let (key, value) = (grid.cell(line, at), grid.cell(line, at + 1));
        let is_header = words(value.text) == ["value"];
        if is_header || value.text.is_empty() && grid.columns(line).len() == at + 1 {
            continue;
        }
        let next = grid.cell(line, at + 2).text;
        if Number::parse(next).is_some() || next == "%" || SETTINGS.named_in(grid, line).len() > 2 {
            let message = "expected a key, and its whole value in the next cell";
            notes.error(Diagnostic::new(&grid.file, message).in_row(grid.number(line)).in_column(key.text).about(next));
        }
        pairs.push((grid.number(line), [key, value]));
    }
    let mut turned = Grid::new(&grid.file, grid.delimiter);
    for side in 0..2 {
        for (column, (_, pair)) in pairs.iter().enumerate() {
            turned.push(side + 1, column, pair[side].text, pair[side].kind)?;
        }
    }
    Ok((turned, pairs.into_iter().map(|(row, _)| row).collect()))
}

/// A TOML file as rows of keys and values.
pub(super) fn toml_grid(file: &str, bytes: &[u8], notes: &Notes) -> Result<Grid> {
    if bytes.len() > MAX_SETTINGS_BYTES {
        return Err(too_large(file, "the file", MAX_SETTINGS_BYTES));
    }
    let text = decode(file, bytes, notes)?.replace("\r\n", "\n").replace('\r', "\n");
    let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
    let row_at = |offset: usize| breaks.partition_point(|&at| at < offset) + 1;
    let (document, errors) = DeTable::parse_recoverable(&text);
    for error in &errors {
        let row = row_at(error.span().map_or(0, |span| span.start));
        let message = format!("{}; expected a line such as crew = 25 or safety_margin = \"15%\"", error.message());
        let line = text.lines().nth(row - 1).unwrap_or_default();
        let key = line.split(['=', ':']).next().unwrap_or_default().trim();
        notes.error(Diagnostic::new(file, message).in_row(row).in_column(key).about(line));
    }
    // The keys may stand under a heading such as [system].
    let entries = document.get_ref().iter().flat_map(|entry| match entry.1.get_ref() {
        DeValue::Table(inner) => inner.iter().collect(),
        _ => vec![entry],
    });
    let mut entries: Vec<_> = entries.collect();
    entries.sort_by_key(|(key, _)| key.span().start);
    let (mut grid, mut row) = (Grid::new(file, None), 0);
    for (key, value) in entries {
        let written = text.get(value.span()).unwrap_or_default();
        let (value, kind) = match value.get_ref() {
            DeValue::String(string) => (string.to_string(), Kind::Text),
            DeValue::Integer(_) | DeValue::Float(_) => (written.replace('_', ""), Kind::Number),
            _ => (written.into(), Kind::Text),
        };
        row = row_at(key.span().start).max(row + 1);
        grid.push(row, 0, key.get_ref(), Kind::Text)?;
        grid.push(row, 1, &value, kind)?;
    }
    Ok(grid)
}
