//! A cell with a figure for each period of an outage.

use crate::input::source::Kind;
use crate::input::value::number::{Mark, Number};

use super::field::{Reading, not_negative};
use super::{Column, Field};

impl<'a> Field<'a> {
    /// One figure, or a list of them. The list may run on into columns with no heading, padded with zeros.
    pub fn profile(self, duration: usize) -> Option<Vec<f64>> {
        let mut figures = self.read(|column| {
            let parts = self.listed(column, duration)?;
            parts
                .into_iter()
                .map(|part| self.converted(column, part).and_then(not_negative))
                .collect::<Reading<Vec<_>>>()
        })?;
        let mut rest: Vec<_> = self.run_on().collect();
        while rest.pop_if(|field| Number::parse(field.cell.text).is_none()).is_some() {}
        if !rest.is_empty() {
            figures.extend(rest.into_iter().map(|field| field.figure().unwrap_or(0.0)));
            while figures.len() > duration && figures.pop_if(|last| *last == 0.0).is_some() {}
        }
        Some(figures)
    }

    /// The cells that follow this one under no heading.
    pub fn run_on(self) -> impl Iterator<Item = Field<'a>> {
        let (table, line) = (self.row.table, self.row.line);
        let unnamed = self.column.and_then(|column| column.index).map_or(0..0, |index| table.unnamed_after(index));
        let filled = unnamed.start..unnamed.end.min(table.grid.columns(line).end);
        filled.map(move |index| Field { index, cell: table.grid.cell(line, index), default: None, ..self })
    }

    fn listed(self, column: &Column, duration: usize) -> Reading<Vec<&'a str>> {
        let text = self.cell.text.trim_matches(['[', ']', '(', ')', '{', '}']);
        let at = |marks: &[char]| -> Vec<&'a str> {
            text.split(marks).map(|part| part.trim_matches(',')).filter(|part| !part.is_empty()).collect()
        };
        let spaced = at(&[' ', '\u{a0}', ';', '\t', '\r', '\n']);
        if self.cell.kind != Kind::Text || text.ends_with(char::is_alphabetic) {
            return Ok(vec![text]);
        } else if spaced.len() != 1 || !text.contains(',') {
            return Ok(spaced);
        }
        // Only commas are left, which may part a list, decimals or thousands.
        let (table, listed) = (self.row.table, at(&[',']));
        let mark = table.mark(column, text);
        let is_spaced = column.clues.get().is_some_and(|clues| clues.spaced_lists);
        let is_list = match (Number::parse(text), mark) {
            (None, _) => true,
            (Some(Number::Either { .. }), _) => listed.len() == duration && !listed[1].starts_with('0'),
            (Some(number), _) if number.clue() == Some(Mark::Point) => listed.len() == duration,
            (_, Some(Mark::Point)) => true,
            (_, None) if table.grid.delimiter == Some(b',') => true,
            (_, Some(Mark::Comma)) if is_spaced || duration != 2 => false,
            _ if duration != 2 => false,
            _ => {
                let (list, twice) = (listed.join(" "), format!("{text} {text}"));
                return Err(format!("this is ambiguous, as it may be two figures or one; write {list:?} or {twice:?}"));
            }
        };
        Ok(if is_list { listed } else { vec![text] })
    }
}
