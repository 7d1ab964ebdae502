//! One cell, read as a name or a figure. A reading that fails notes why, and gives `None` as a blank does.

use crate::error::Diagnostic;
use crate::input::notes::shortened;
use crate::input::source::{Cell, Kind};
use crate::input::value::measure::{Measure, Quantity};
use crate::input::value::names::{Names, unguarded};
use crate::input::value::number::{Mark, Number, split_unit};
use crate::input::value::{is_nothing, words};
use crate::system::limits::MAX_FIGURE;

use super::heading::measure_for;
use super::{Column, Row};

/// A value, or the cause and cure.
pub(super) type Reading<T> = Result<T, String>;

#[derive(Debug, Clone, Copy)]
pub(in crate::input) struct Field<'a> {
    pub(super) row: Row<'a>,
    pub(super) column: Option<&'a Column>,
    pub(super) index: usize,
    pub(super) cell: Cell<'a>,
}

impl<'a> Field<'a> {
    /// Whether it is empty, or says "-" or "n/a".
    pub fn is_blank(self) -> bool {
        is_nothing(self.cell.text)
    }

    /// The text as it stands. A name may be any text, so "-" is a name too.
    pub fn text(self) -> &'a str {
        if self.cell.kind == Kind::Uncomputed {
            self.read(|_| Ok(()));
        }
        if self.row.table.grid.delimiter.is_some() { unguarded(self.cell.text) } else { self.cell.text }
    }

    /// Notes an error where the cell is blank.
    pub fn required(self, expected: &str) -> Self {
        if self.is_blank() {
            self.refuse(format!("nothing is given; expected {expected}"));
        }
        self
    }

    /// A figure of either sign, in the unit of its quantity.
    pub fn signed(self) -> Option<f64> {
        self.read(|column| self.converted(column, self.cell.text))
    }

    /// A figure that cannot be negative.
    pub fn figure(self) -> Option<f64> {
        self.read(|column| self.converted(column, self.cell.text).and_then(not_negative))
    }

    /// A count, or a number of periods.
    pub fn whole(self) -> Option<usize> {
        self.read(|column| {
            let value = self.converted(column, self.cell.text).and_then(not_negative)?;
            whole(value).ok_or_else(|| match (column.claim.quantity, self.row.table.frame.calendar.length) {
                (Quantity::Span, length) => {
                    let shown = crate::schedule::figure(value);
                    format!("this is {shown} {length}s; expected a whole number of {length}s")
                }
                _ => "expected a whole number".into(),
            })
        })
    }

    /// The figure, if it is one, with nothing noted if it is not.
    pub fn peek(self) -> Option<f64> {
        self.converted(self.column?, self.cell.text).ok()
    }

    /// Notes that these parts of the cell are no unit's name.
    pub fn refuse_units(self, unknown: &[&str], names: &Names) {
        let causes = unknown
            .iter()
            .take(5)
            .map(|name| format!("there is no unit named {:?}{}", shortened(name), self.hint(name, names)));
        let is_spaced = self.text().contains(' ') && !self.text().contains([',', ';']) && unknown != [self.text()];
        let cure = (is_spaced && names.any_has_space()).then(|| "part names that hold spaces with commas".into());
        self.refuse(causes.chain(cure).collect::<Vec<_>>().join("; ").replace("?;", "?"));
    }

    /// "; did you mean …?", or nothing. Comparing every name with every other for a very long list would take minutes.
    pub fn hint(self, name: &str, names: &Names) -> String {
        if self.row.table.notes.is_full(self.row.table.file()) { String::new() } else { names.hint(name) }
    }

    pub fn refuse(self, message: impl Into<String>) {
        self.row.table.notes.error(self.note(message.into()));
    }

    pub fn warn(self, message: impl Into<String>) {
        self.row.table.notes.warn(self.note(message.into()));
    }

    fn note(self, message: String) -> Diagnostic {
        match self.column {
            Some(_) => self.row.table.note_at(self.row.line, self.index, message).about(self.cell.text),
            None => Diagnostic::new(self.row.table.file(), message).in_row(self.row.number()),
        }
    }

    pub(super) fn read<T>(self, reading: impl FnOnce(&Column) -> Reading<T>) -> Option<T> {
        let column = self.column.filter(|_| !self.is_blank())?;
        let value = match self.cell.kind {
            Kind::Uncomputed => {
                Err("the formula was saved without its result; open the workbook in a spreadsheet and save it".into())
            }
            _ => reading(column),
        };
        value.map_err(|cause| self.refuse(cause)).ok()
    }

    /// A figure in `text`, which is this cell or a part of it. A unit after the figure wins over the heading's.
    pub(super) fn converted(self, column: &Column, text: &str) -> Reading<f64> {
        let quantity = column.claim.quantity;
        let (number, own) = match Number::parse(text) {
            Some(number) => (number, (self.cell.kind == Kind::Percent).then_some(Measure::Fraction)),
            None => with_unit(text, quantity).map(|(number, measure)| (number, Some(measure)))?,
        };
        if own.as_ref().is_some_and(|own| !own.suits(quantity) || quantity == Quantity::Amount) {
            let unit = if self.cell.kind == Kind::Percent { "per cent" } else { "this unit" };
            return Err(format!("{unit} cannot be used here; expected {}", quantity.units()));
        }
        let value = self.settled(column, number, text)?;
        let measure = match (&own, &column.claim.measure) {
            // A currency sign says nothing of the energy that the heading gives it for.
            (Some(Measure::Price(..)), Some(heading)) if !text.contains('/') => Some(heading),
            (own, heading) => own.as_ref().or(heading.as_ref()),
        };
        let value = measure.map_or(value, |measure| measure.convert(value, self.row.table.frame.calendar.length));
        if value.abs() <= MAX_FIGURE { Ok(value + 0.0) } else { Err(too_large()) }
    }

    pub(super) fn settled(self, column: &Column, number: Number, text: &str) -> Reading<f64> {
        match number {
            Number::Sure(value, _) => Ok(value),
            Number::Either { point, .. } if self.cell.kind != Kind::Text => Ok(point),
            Number::Either { point, comma } => match self.row.table.mark(column, text) {
                Some(Mark::Point) => Ok(point),
                Some(Mark::Comma) => Ok(comma),
                None => {
                    let (large, small) = (point.abs().max(comma.abs()), point.abs().min(comma.abs()));
                    Err(format!(
                        "the figure is ambiguous, as its mark may part thousands or decimals; write {large} or {small:.4}, \
                         or set `decimal_mark` in the system's settings"
                    ))
                }
            },
        }
    }
}

fn with_unit(text: &str, quantity: Quantity) -> Reading<(Number, Measure)> {
    let (number, unit) = split_unit(text);
    let unit = words(&unit).concat();
    match Number::parse(number).filter(|_| !unit.is_empty()).zip(measure_for(quantity, &unit)) {
        Some(found) => Ok(found),
        None if text.starts_with('#') => Err("this is a spreadsheet's error; expected a number".into()),
        None if text.parse::<f64>().is_ok() || text.contains('∞') => Err("expected a finite number".into()),
        None => Err("expected a number".into()),
    }
}

fn too_large() -> String {
    format!("the figure is too large; the limit is {MAX_FIGURE}")
}

pub(super) fn not_negative(value: f64) -> Reading<f64> {
    if value < 0.0 { Err("the figure is negative; expected 0 or more".into()) } else { Ok(value) }
}

/// A formula's result may be a hair off the whole number that the sheet shows.
pub(super) fn whole(value: f64) -> Option<usize> {
    (value >= 0.0 && (value - value.round()).abs() < 1e-9).then_some(value.round() as usize)
}
