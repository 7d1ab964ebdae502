//! Which headings might be a column: those whose words fit its meaning and whose cells would parse.

use crate::input::value::date::Day;
use crate::input::value::measure::{Measure, Quantity};
use crate::input::value::number::{Mark, Number, split_sets, split_unit};
use crate::input::value::{is_nothing, words};

use super::heading::{Claim, Heading, Spec, measure_for};
use super::{Column, Row, Table};

/// The cells of a column that are looked at.
const SAMPLE: usize = 200;

/// Most of a column's cells, by what they look like.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::input) enum Content {
    Nothing,
    Numbers,
    Dates,
    Text,
}

/// Whether a cell is a number, alone or with a unit of measure. "1st set" is a name.
fn is_figure(cell: &str) -> bool {
    let (number, unit) = split_unit(cell);
    let is_measured = || measure_for(Quantity::Span, &words(&unit).concat()).is_some() || split_sets(cell).is_some();
    !cell.contains(':') && Number::parse(number).is_some() && (!unit.contains(char::is_alphabetic) || is_measured())
}

impl Row<'_> {
    /// The figure in the column at this position, whether it is a known one or not. Nothing is noted.
    pub fn figure_at(self, index: usize) -> Option<f64> {
        match Number::parse(split_unit(self.cell(index)).0)? {
            Number::Either { comma, .. } if self.table.decimal_mark() == Some(Mark::Comma) => Some(comma),
            Number::Sure(figure, _) | Number::Either { point: figure, .. } => Some(figure),
        }
    }
}

impl Table<'_> {
    pub fn content(&self, index: usize) -> Content {
        let cells = self.rows().map(|row| row.cell(index)).filter(|cell| !is_nothing(cell)).take(SAMPLE);
        let (mut all, mut numbers, mut dates) = (0, 0, 0);
        for cell in cells {
            all += 1;
            if Day::parse(cell).is_some() {
                dates += 1;
            } else if is_figure(cell) {
                numbers += 1;
            }
        }
        match all {
            0 => Content::Nothing,
            _ if dates * 2 > all => Content::Dates,
            _ if (numbers + dates) * 2 > all => Content::Numbers,
            _ => Content::Text,
        }
    }

    /// A data frame's index is saved as a first column with no heading. Where it holds the only dates, they are the times.
    pub(super) fn take_index_as_time(&mut self) {
        let is_index = self.header.texts.first().is_some_and(|heading| ["", "Unnamed: 0"].contains(&heading.as_str()));
        let has_times = ["time", "date", "day", "hour", "period"].iter().any(|name| self.has(name));
        if is_index && !has_times && self.content(0) == Content::Dates {
            self.columns.extend(self.schema.documented("time").map(|claim| Column::new(Some(0), claim)));
        }
    }

    /// Two headings have a second meaning. "Start days" that hold numbers are a start, counted in days, and no list of
    /// weekdays. A log's "Planned end" is its end where it has no other.
    pub(super) fn settle_meanings(&self, columns: &mut Vec<Column>) {
        let has_end = columns.iter().any(|column| column.claim.name == "end");
        let otherwise = |column: &Column| {
            let index = column.index.filter(|_| !column.is_stated)?;
            let name = match column.claim.name.as_str() {
                "start_days" if matches!(self.content(index), Content::Numbers | Content::Dates) => "start",
                "planned_end" if !has_end => "end",
                _ => return None,
            };
            let spec = self.schema.specs.iter().find(|spec| spec.name == name)?;
            Some(Column::new(Some(index), Heading::new(&self.header.texts[index]).claim(std::slice::from_ref(spec))?))
        };
        if let Some((at, other)) = columns.iter().enumerate().find_map(|(at, column)| Some((at, otherwise(column)?))) {
            columns.remove(at);
            columns.push(other);
        }
    }

    /// The positions of all columns whose headings name this one, best first; none where the settings name it.
    pub fn namesakes(&self, name: &str) -> Vec<usize> {
        let named = self.columns.iter().filter(|column| column.claim.name == name && !self.is_stated(name));
        named.filter_map(|column| column.index).collect()
    }

    /// Reads two of a column's [`namesakes`](Self::namesakes) as one, as if the settings listed both.
    pub fn join(&mut self, name: &str, first: usize, second: usize) {
        let mut take = |index: usize| {
            let at = self.columns.iter().position(|column| column.claim.name == name && column.index == Some(index))?;
            Some(self.columns.remove(at))
        };
        if let Some((first, second)) = take(first).zip(take(second)) {
            self.columns.insert(0, Column { further: vec![second], ..first });
        }
    }

    /// Reads the column at this position under a documented name, whatever its heading made it.
    pub fn adopt(&mut self, name: &str, index: usize) {
        let Some(claim) = self.schema.documented(name) else { return };
        let unit = Heading::unit_in(&self.header.with_unit(index), claim.quantity);
        let measure = measure_for(claim.quantity, &unit).filter(|_| !unit.is_empty());
        self.columns.retain(|column| column.index != Some(index));
        self.columns.insert(0, Column::new(Some(index), Claim { unit, measure, ..claim }));
    }

    /// Joins the column at this position to the front of a name.
    pub fn qualify(&mut self, name: &str, index: usize) {
        self.columns.retain(|column| column.index != Some(index));
        if let Some(column) = self.columns.iter_mut().find(|column| column.claim.name == name) {
            let front = Column { is_stated: column.is_stated, ..Column::new(Some(index), column.claim.clone()) };
            let mut own = std::mem::replace(column, front);
            let further = std::mem::take(&mut own.further);
            column.further = [own].into_iter().chain(further).collect();
        }
    }

    /// The positions of the unread columns that `ignore` does not name.
    pub fn open_columns(&self) -> Vec<usize> {
        self.unread().into_iter().filter(|&at| !self.mapping.bars(&self.header.texts[at])).collect()
    }

    /// Whether the heading at this position has one of these words. One of six letters or more may be part of a word.
    pub fn is_headed(&self, index: usize, listed: &str) -> bool {
        let own = words(&self.header.texts[index]);
        listed
            .split(' ')
            .any(|listed| own.iter().any(|word| word == listed || listed.len() > 5 && word.contains(listed)))
    }

    /// The MW in one of the figures under the heading at this position, where it gives a unit of power.
    pub fn power_at(&self, index: usize) -> Option<f64> {
        let measure = Measure::parse(&Heading::unit_in(&self.header.with_unit(index), Quantity::Power))?;
        matches!(measure, Measure::Power(_)).then(|| measure.convert(1.0, self.frame.calendar.length))
    }

    /// Whether the cells of the column at this position would parse as that column's.
    pub(super) fn fits(&self, index: usize, spec: &Spec) -> bool {
        matches!(
            (spec.quantity, self.content(index)),
            (Quantity::Text, _) | (_, Content::Numbers) | (Quantity::Moment | Quantity::Stamp, Content::Dates)
        )
    }

    /// The positions of the unread columns that might be this one.
    pub fn candidates(&self, name: &str) -> Vec<usize> {
        let Some(spec) = self.schema.specs.iter().find(|spec| spec.name == name) else { return Vec::new() };
        let may_be = |&index: &usize| {
            let heading = Heading::new(&self.header.texts[index]);
            (heading.resembles([spec]).is_some() || heading.suggests(spec)) && self.fits(index, spec)
        };
        self.unread().into_iter().filter(may_be).collect()
    }

    /// The positions of the columns whose headings are synonyms of this one, the best first.
    pub fn claimants(&self, name: &str) -> Vec<usize> {
        let named = self.columns.iter().filter(|column| column.claim.name == name && column.claim.is_usable());
        named.filter_map(|column| column.index).collect()
    }

    /// The position of the column that a synonym names beyond doubt, and whose cells bear it out.
    pub fn sure(&self, name: &str) -> Option<usize> {
        let mut named = self.columns.iter().filter(|column| column.claim.name == name && column.claim.is_usable());
        let best = named.next()?;
        let fits = |&index: &usize| match (best.claim.quantity, self.content(index)) {
            (Quantity::Text, _) | (_, Content::Numbers | Content::Nothing) => true,
            // A crew's profile, or "Week 5".
            (Quantity::Count | Quantity::Amount | Quantity::Moment, Content::Text) => true,
            (quantity, content) => content == Content::Dates && matches!(quantity, Quantity::Moment | Quantity::Stamp),
        };
        best.index.filter(fits).filter(|_| !named.any(|other| other.claim.rivals(&best.claim)))
    }

    /// Reports that a column is missing, with the lines that would name it.
    pub fn report_missing(&self, name: &str) {
        let heading = |index: usize| self.header.texts[index].as_str();
        let candidates: Vec<_> = self.candidates(name).into_iter().take(8).map(heading).collect();
        let lines = |heading: &str| self.mapping.column_lines(name, &[heading]);
        let cure = match candidates[..] {
            [] if self.mapping.section.is_empty() => "add it to the header".into(),
            [only, ..] if self.mapping.section.is_empty() => format!("if {only:?} is that column, rename it"),
            [] => format!("add it, or if the table has it under another heading, write {}", lines("its heading")),
            [only] => format!("if {only:?} is that column, write {}", lines(only)),
            [first, ..] => format!("it may be one of {candidates:?}; for the first, write {}", lines(first)),
        };
        let note = self.note("", format!("the column `{name}` is missing; {cure}"));
        self.notes.error(note.in_row(self.grid.number(self.header.line)));
    }
}
