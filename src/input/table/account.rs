//! What was made of a table: its columns, the rows that were left out, the roundings, and what was not read.

use crate::error::Diagnostic;
use crate::input::reading::{ColumnReading, LeftOut, TableReading, Unread};
use crate::input::value::measure::{Measure, Quantity};

use super::defaults::Defaults;
use super::heading::Heading;
use super::{Column, Field, Row, Table};

/// More roundings than this are of no use to read, and the warnings count the rest.
const MOST_ROUNDINGS: usize = 10_000;
/// The headings that one warning lists; `inspect` has them all.
const MOST_HEADINGS: usize = 60;

#[derive(Debug, Default)]
pub(super) struct Account {
    /// Each with whether the user is to be warned of it.
    left_out: Vec<(LeftOut, bool)>,
    /// The rows among those that the table still lists.
    skipped: usize,
    roundings: Vec<Diagnostic>,
    /// The columns that are read for another purpose than a documented column's.
    also_read: Vec<(usize, String)>,
    /// The unread columns that have had a warning of their own.
    explained: Vec<usize>,
}

impl Account {
    pub fn leave_out(&mut self, row: usize, reason: &str, warns: bool) {
        let at = self.left_out.iter().position(|(known, _)| known.reason == reason).unwrap_or_else(|| {
            self.left_out.push((LeftOut { reason: reason.into(), count: 0, rows: Vec::new() }, warns));
            self.left_out.len() - 1
        });
        let left_out = &mut self.left_out[at].0;
        // The units of a `count` share their row.
        if left_out.rows.last() != Some(&row) {
            left_out.add(row);
        }
    }
}

impl Row<'_> {
    /// Counts the row as left out, with a warning. `reason` follows "left out".
    pub fn skip(self, reason: &str) {
        self.count_out(reason, true);
    }

    /// As [`skip`](Self::skip), where the user has asked for it and needs no warning.
    pub fn pass_over(self, reason: &str) {
        self.count_out(reason, false);
    }

    /// Counts the row's outage as left out. In the units table the row still gives its unit.
    pub fn skip_outage(self, reason: &str) {
        if self.table.has("capacity_mw") {
            self.table.account.borrow_mut().leave_out(self.number(), &format!("of the outages {reason}"), true);
        } else {
            self.skip(reason);
        }
    }

    fn count_out(self, reason: &str, warns: bool) {
        let mut account = self.table.account.borrow_mut();
        account.skipped += 1;
        account.leave_out(self.number(), reason, warns);
    }
}

impl Field<'_> {
    /// Records that the cell was not taken exactly as it stands.
    pub fn rounded(self, how: impl Into<String>) {
        self.row.table.rounded(self.note(how.into()));
    }
}

fn has_own_unit(field: Field) -> bool {
    field.has_measure() && field.peek().is_some()
}

impl Table<'_> {
    /// Drops each row for which there is a reason, and counts it.
    pub fn leave_out(&mut self, mut reason: impl FnMut(Row) -> Option<String>) {
        self.retain_or(|row| reason(row).map(|reason| (reason, false)));
    }

    /// As [`leave_out`](Self::leave_out), with a warning for each reason.
    pub fn leave_out_and_warn(&mut self, mut reason: impl FnMut(Row) -> Option<String>) {
        self.retain_or(|row| reason(row).map(|reason| (reason, true)));
    }

    fn retain_or(&mut self, mut reason: impl FnMut(Row) -> Option<(String, bool)>) {
        let kept = self.rows().filter(|&row| {
            let Some((reason, warns)) = reason(row) else { return true };
            self.account.borrow_mut().leave_out(row.number(), &reason, warns);
            false
        });
        self.lines = kept.map(|row| row.line).collect();
    }

    pub fn rounded(&self, note: Diagnostic) {
        let roundings = &mut self.account.borrow_mut().roundings;
        if roundings.len() < MOST_ROUNDINGS && roundings.last() != Some(&note) {
            roundings.push(note);
        }
    }

    pub fn mark_read(&self, index: usize, purpose: &str) {
        self.account.borrow_mut().also_read.push((index, purpose.into()));
    }

    /// Says that an unread column has had a warning of its own.
    pub fn mark_explained(&self, index: usize) {
        self.account.borrow_mut().explained.push(index);
    }

    /// Leaves a column unread after all. With a `cause`, it gets a warning of its own.
    pub fn set_aside(&mut self, name: &str, cause: Option<String>) {
        let index = self.column(name).and_then(|column| column.index);
        if let Some((index, cause)) = index.zip(cause).filter(|&(at, _)| !self.mapping.silences(&self.header.texts[at]))
        {
            self.notes.warn(self.note_on_heading(index, format!("this column is not read, {cause}")));
            self.account.get_mut().explained.push(index);
        }
        self.columns.retain(|column| column.claim.name != name);
    }

    /// Leaves a column unread where none of its cells `parses`, since it is then one of the user's own.
    pub fn set_aside_unless(&mut self, name: &str, parses: impl Fn(Field) -> bool, expected: &str) {
        let cells = || self.rows().map(|row| row.get(name)).filter(|field| !field.is_blank() && !field.is_unusable());
        if !self.is_stated(name) && cells().next().is_some() && !cells().any(parses) {
            self.set_aside(name, Some(format!("as it holds no {expected} that could be `{name}`")));
        }
    }

    /// The positions of the columns that have a heading and are not read.
    pub fn unread(&self) -> Vec<usize> {
        let mut is_read = vec![false; self.header.texts.len()];
        let own = self.read_columns().flat_map(Column::parts).filter_map(|column| column.index);
        let own = own.chain(self.columns.iter().filter_map(|column| column.default.as_ref()?.position()));
        own.chain(self.account.borrow().also_read.iter().map(|also| also.0)).for_each(|index| is_read[index] = true);
        (0..is_read.len()).filter(|&index| !is_read[index] && !self.header.texts[index].is_empty()).collect()
    }

    /// Of several columns with one name, only the first is read.
    pub(super) fn read_columns(&self) -> impl Iterator<Item = &Column> {
        let is_first = |column: &&Column| self.column(&column.claim.name).is_some_and(|c| std::ptr::eq(c, *column));
        self.columns.iter().filter(move |column| column.is_stated || is_first(column))
    }

    /// Hands the account to the notes, and warns of what was not read. Call it once all rows are read.
    pub fn close(&self) {
        let unread = self.unread();
        self.check_defaults();
        self.warn_of_unread(&unread);
        let Account { left_out, skipped, roundings, also_read, .. } = self.account.take();
        for (rows, _) in left_out.iter().filter(|(_, warns)| *warns) {
            let count = if rows.count == 1 { "1 row is".into() } else { format!("{} rows are", rows.count) };
            self.notes.warn(self.note("", format!("{count} left out {}: {}", rows.reason, rows.places())));
        }
        let heading = |index: usize| self.header.texts[index].clone();
        let others = also_read.into_iter().map(|(index, column)| ColumnReading {
            column,
            headings: vec![heading(index)],
            measure: String::new(),
            default: None,
        });
        let mut columns: Vec<_> = self.read_columns().collect();
        columns.sort_by_key(|column| column.index.unwrap_or(usize::MAX));
        let columns = columns.into_iter().map(|column| ColumnReading {
            column: column
                .label
                .as_ref()
                .map_or(column.claim.name.clone(), |of| format!("{} of {of}", column.claim.name)),
            headings: column.parts().filter_map(|part| part.index).map(heading).collect(),
            measure: self.measure_of(column),
            default: column.default.as_ref().map(Defaults::describe),
        });
        let mut reading = self.notes.reading.borrow_mut();
        reading.unread.extend(unread.into_iter().map(|index| Unread::new(self.file(), Some(&heading(index)))));
        reading.tables.push(TableReading {
            table: self.mapping.section,
            file: self.grid.files().join(", "),
            columns: columns.chain(others).collect(),
            rows_used: self.lines.len().saturating_sub(skipped),
            left_out: left_out.into_iter().map(|(rows, _)| rows).collect(),
            roundings,
        });
    }

    fn measure_of(&self, column: &Column) -> String {
        let length = self.frame.calendar.length;
        match (&column.claim.measure, column.claim.quantity) {
            (Some(Measure::Date(_)), _)
            | (_, Quantity::Text | Quantity::Moment | Quantity::Stamp | Quantity::Count) => String::new(),
            (Some(measure), _) => measure.describe(length),
            (None, _) if self.rows().take(1000).any(|row| has_own_unit(row.field(Some(column)))) => {
                "what each cell says".into()
            }
            (None, Quantity::Power | Quantity::Load) => "MW".into(),
            (None, Quantity::Span | Quantity::Delay) => format!("{length}s"),
            (None, Quantity::Energy) => "MWh".into(),
            (None, Quantity::Hours) => "hours".into(),
            (None, Quantity::Rate) => format!("per {length}"),
            (None, Quantity::Share) => "fraction".into(),
            (None, Quantity::Price) => "per MWh".into(),
            (None, Quantity::Amount) => column.claim.unit.clone(),
        }
    }

    fn warn_of_unread(&self, unread: &[usize]) {
        let explained = &self.account.borrow().explained;
        let is_news =
            |index: &&usize| !explained.contains(index) && !self.mapping.silences(&self.header.texts[**index]);
        let unread: Vec<usize> = unread.iter().filter(is_news).copied().collect();
        let headings: Vec<&str> = unread.iter().take(MOST_HEADINGS).map(|&at| self.header.texts[at].as_str()).collect();
        let listed = headings.iter().map(|heading| format!("{heading:?}")).collect::<Vec<_>>().join(", ");
        let mut message = match unread.len() {
            0 => return,
            1 => format!("the column {listed} is not read"),
            count if count <= MOST_HEADINGS => format!("{count} columns are not read: {listed}"),
            count => format!("{count} columns are not read: {listed} and {} more", count - MOST_HEADINGS),
        };
        for &index in unread.iter().take(MOST_HEADINGS) {
            let heading = &self.header.texts[index];
            let absent = self.schema.specs.iter().filter(|spec| !self.has(spec.name) && self.fits(index, spec));
            if let Some(spec) = Heading::new(heading).resembles(absent) {
                let it = if unread.len() == 1 { "it".into() } else { format!("{heading:?}") };
                message += &format!("; if {it} is `{}`, rename it", spec.shown());
            }
        }
        // A column that has a warning of its own is not to be waved through with the rest.
        let lines = match unread.len() > 3 && explained.is_empty() {
            true => self.mapping.lines("ignore", "\"*\""),
            false => self.mapping.ignore_lines(&headings),
        };
        message += &format!("; to end this warning, write {lines}");
        self.notes.warn(Diagnostic::new(self.file(), message).in_row(self.grid.number(self.header.line)));
    }
}
