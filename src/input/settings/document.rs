//! `system.toml`, or a sheet of keys and values, as a list of dotted keys with their values.

use std::collections::HashMap;

use toml::de::{DeTable, DeValue};

use crate::error::{Diagnostic, Result};
use crate::input::columns::SETTINGS;
use crate::input::limits::{MAX_SETTINGS_BYTES, too_large};
use crate::input::notes::Notes;
use crate::input::source::{Grid, Kind, decode};
use crate::input::table::Stated;
use crate::input::value::number::Number;
use crate::input::value::words;

/// A key, as the names that lead to it, with its value.
#[derive(Debug)]
pub(in crate::input) struct Setting {
    pub path: Vec<String>,
    pub value: Stated,
}

#[derive(Debug, Default)]
pub(in crate::input) struct Document {
    pub file: String,
    pub is_sheet: bool,
    /// What parts the cells, where the keys and values are in a text file.
    pub delimiter: Option<u8>,
    pub settings: Vec<Setting>,
}

impl Document {
    pub fn of_toml(file: &str, bytes: &[u8], notes: &Notes) -> Result<Self> {
        if bytes.len() > MAX_SETTINGS_BYTES {
            return Err(too_large(file, "the file", MAX_SETTINGS_BYTES));
        }
        let text = decode(file, bytes, notes)?.replace("\r\n", "\n").replace('\r', "\n");
        let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let row_at = |offset: usize| breaks.partition_point(|&at| at < offset) + 1;
        let (table, errors) = DeTable::parse_recoverable(&text);
        if let Some(document) = (!errors.is_empty()).then(|| Self::of_pasted(file, &text, &row_at, notes)).flatten() {
            return Ok(document);
        }
        for error in &errors {
            let row = row_at(error.span().map_or(0, |span| span.start));
            let cure = match error.message().contains("duplicate") {
                true => "give each section and each key once, with all that belongs to it",
                false => "expected a line such as crew = 25 or safety_margin = \"15%\"",
            };
            let line = text.lines().nth(row - 1).unwrap_or_default();
            let key = line.split(['=', ':']).next().unwrap_or_default().trim();
            notes.error(
                Diagnostic::new(file, format!("{}; {cure}", error.message())).in_row(row).in_column(key).about(line),
            );
        }
        let mut document = Self { file: file.into(), ..Self::default() };
        document.add_table(&[], table.get_ref(), &text, &row_at);
        document.settings.sort_by_key(|setting| setting.value.place.row);
        Ok(document)
    }

    /// Reads a file that is TOML but for sections that come again, as they do once a message's lines are pasted at its end.
    /// A key that comes again replaces the earlier one, with a warning where they differ.
    fn of_pasted(file: &str, text: &str, row_at: &dyn Fn(usize) -> usize, notes: &Notes) -> Option<Self> {
        let opens_section =
            |line: &str| line.trim_start().strip_prefix('[').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
        let lines =
            text.split_inclusive('\n').scan(0, |at, line| Some((std::mem::replace(at, *at + line.len()), line)));
        let sections = lines.filter(|(_, line)| opens_section(line)).map(|(at, _)| at);
        let cuts: Vec<usize> = [0].into_iter().chain(sections).chain([text.len()]).collect();
        let mut pasted = Self { file: file.into(), ..Self::default() };
        for cut in cuts.windows(2) {
            let part = &text[cut[0]..cut[1]];
            pasted.add_table(&[], DeTable::parse(part).ok()?.get_ref(), part, &|offset| row_at(cut[0] + offset));
        }
        let (mut settings, mut known) = (Vec::<Setting>::new(), HashMap::new());
        for setting in std::mem::take(&mut pasted.settings) {
            let at = *known.entry(setting.path.clone()).or_insert(settings.len());
            let Some(earlier) = settings.get_mut(at) else {
                settings.push(setting);
                continue;
            };
            if !earlier.value.texts.iter().all(|text| setting.value.texts.contains(text)) {
                let row = earlier.value.place.row.unwrap_or(1);
                notes.warn(setting.value.note(format!("this replaces what row {row} gives; delete one of the two")));
            }
            *earlier = setting;
        }
        Some(Self { settings, ..pasted })
    }

    fn add_table(&mut self, path: &[String], table: &DeTable, text: &str, row_at: &dyn Fn(usize) -> usize) {
        let mut entries: Vec<_> = table.iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        for (key, value) in entries {
            let path = [path, &[key.get_ref().to_string()]].concat();
            let scalar =
                |value: &toml::Spanned<DeValue>| match (value.get_ref(), text.get(value.span()).unwrap_or_default()) {
                    (DeValue::String(string), _) => (string.trim().to_string(), Kind::Text),
                    (DeValue::Integer(_) | DeValue::Float(_), written) => (written.replace('_', ""), Kind::Number),
                    (_, written) => (written.into(), Kind::Text),
                };
            let row = row_at(key.span().start);
            match value.get_ref() {
                // This section says something by being there.
                DeValue::Table(inner) if inner.is_empty() && path == ["log"] => {
                    self.add(path, Vec::new(), Kind::Text, row)
                }
                DeValue::Table(inner) => self.add_table(&path, inner, text, row_at),
                DeValue::Array(items) => {
                    self.add(path, items.iter().map(|item| scalar(item).0).collect(), Kind::Text, row)
                }
                _ => self.add(path, vec![scalar(value).0], scalar(value).1, row),
            }
        }
    }

    fn add(&mut self, path: Vec<String>, texts: Vec<String>, kind: Kind, row: usize) {
        let place = Diagnostic::new(&self.file, "").in_row(row).in_column(&path.join("."));
        self.settings.push(Setting { path, value: Stated { texts, kind, is_cell: self.is_sheet, place } });
    }

    /// `is_section` tells the keys whose dots part names from those that merely hold a dot.
    pub fn of_sheet(grid: &Grid, is_section: impl Fn(&str) -> bool, notes: &Notes) -> Self {
        let mut document =
            Self { file: grid.file.clone(), is_sheet: true, delimiter: grid.delimiter, settings: Vec::new() };
        // A list may go on in the cells after the value, unless the header has another use for them.
        let mut list_end = usize::MAX;
        for line in grid.lines() {
            let Some(at) = grid.texts(line).position(|text| !text.is_empty()) else { continue };
            let (key, value, row) = (grid.cell(line, at).text, grid.cell(line, at + 1), grid.number(line));
            if words(value.text) == ["value"] && !key.contains('.') {
                list_end =
                    grid.texts(line).skip(at + 2).position(|text| !text.is_empty()).map_or(list_end, |n| at + 2 + n);
            } else if key.eq_ignore_ascii_case("ignore") || is_section(key.split('.').next().unwrap_or(key)) {
                let cells = grid.texts(line).take(list_end).skip(at + 1).take_while(|text| !text.is_empty());
                document.add_cells(dotted(key), cells.map(String::from).collect(), value.kind, row);
            } else if !value.text.is_empty() || grid.columns(line).len() > at + 1 {
                let next = grid.cell(line, at + 2).text;
                if Number::parse(next).is_some() || next == "%" || SETTINGS.named_in(grid, line).len() > 2 {
                    let message = "expected a key, and its whole value in the next cell";
                    notes.error(Diagnostic::new(&grid.file, message).in_row(row).in_column(key).about(next));
                }
                document.add(vec![key.into()], vec![value.text.into()], value.kind, row);
            }
        }
        document
    }

    /// A cell may hold its value as TOML spells it, as messages show it.
    fn add_cells(&mut self, mut path: Vec<String>, cells: Vec<String>, kind: Kind, row: usize) {
        let as_toml = match &cells[..] {
            [] => return,
            [cell] if cell.starts_with(['[', '{', '"']) && cell.len() < MAX_SETTINGS_BYTES => cell,
            _ => return self.add(path, cells, kind, row),
        };
        let text = format!("{} = {as_toml}", crate::input::table::mapping::toml_key(&path[path.len() - 1]));
        match DeTable::parse(&text) {
            Ok(table) => {
                path.pop();
                self.add_table(&path, table.get_ref(), &text, &|_| row);
            }
            Err(_) => self.add(path, cells, kind, row),
        }
    }
}

/// The names in a key such as `units.keep.Fuel`. The last may be a heading, which may hold dots itself.
fn dotted(key: &str) -> Vec<String> {
    let names = match key.split('.').nth(1) {
        Some("columns" | "defaults") => 4,
        _ if key.starts_with("groups.") => 2,
        _ => 3,
    };
    key.splitn(names, '.').map(|name| name.trim().trim_matches('"').into()).collect()
}

/// How many rows of a grid have a key and a value.
pub(in crate::input) fn score(grid: &Grid) -> usize {
    grid.lines().filter(|&line| grid.columns(line).len() > 1).count()
}
