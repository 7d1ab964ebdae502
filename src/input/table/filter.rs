//! The rows that `keep`, `drop` and `latest_by` choose.

use std::collections::{BTreeSet, HashSet};

use crate::input::value::names::folded;

use super::mapping::Entry;
use super::{Row, Table};

impl Table<'_> {
    pub(super) fn apply_filters(&mut self) {
        // An old version of a unit must not stand in for a last one that is dropped.
        let goes_first = self.has("unit");
        if goes_first {
            self.keep_latest();
        }
        self.keep_and_drop();
        if !goes_first {
            self.keep_latest();
        }
    }

    fn keep_and_drop(&mut self) {
        let mapping = self.mapping;
        let filters = mapping.keep.iter().map(|entry| (entry, true)).chain(mapping.drop.iter().map(|e| (e, false)));
        let filters: Vec<_> = filters.filter_map(|(entry, keeps)| Some((self.filter(entry, keeps)?, keeps))).collect();
        let all = if filters.is_empty() { Vec::new() } else { self.lines.clone() };
        for ((index, listed), keeps) in filters {
            let (setting, heading) = (if keeps { "keep" } else { "drop" }, self.header.texts[index].clone());
            self.mark_read(index, setting);
            self.leave_out(|row| {
                let is_listed = listed.contains(&folded(row.cell(index)));
                (is_listed != keeps).then(|| format!("by `{setting}`, for their {heading:?}"))
            });
        }
        self.filtered = all.into_iter().filter(|line| self.lines.binary_search(line).is_err()).collect();
    }

    /// The rows that `keep` and `drop` took out.
    pub fn filtered_rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.filtered.iter().map(|&line| Row { table: self, line })
    }

    /// The column that an entry is about, and the values that it lists. One that `keep` never meets may be misspelt.
    fn filter(&self, entry: &Entry, keeps: bool) -> Option<(usize, HashSet<String>)> {
        let by_name = self.column(&entry.key).filter(|_| self.header.positions(&entry.key).is_empty());
        let index =
            by_name.and_then(|column| column.index).or_else(|| self.statement().position(&entry.key, &entry.value))?;
        let cells: BTreeSet<&str> = self.rows().map(|row| row.cell(index)).collect();
        let present: HashSet<String> = cells.iter().map(|cell| folded(cell)).collect();
        let listed = entry.value.items(|value| present.contains(&folded(value)));
        for value in listed.iter().filter(|value| !present.contains(&folded(value))) {
            let some: Vec<_> = cells.iter().take(12).collect();
            let effect = if keeps { "kept" } else { "dropped" };
            let message = format!("no row is {effect} for {value:?}; {:?} has values such as {some:?}", entry.key);
            self.notes.warn(entry.value.note(message));
        }
        Some((index, listed.into_iter().map(folded).collect()))
    }
}
