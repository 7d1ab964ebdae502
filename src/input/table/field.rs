//! One cell, read as a name or a figure. A reading that fails notes why, and gives `None` as a blank does.

use std::borrow::Cow;
use std::panic::Location;

use crate::error::Diagnostic;
use crate::input::notes::shortened;
use crate::input::source::{Cell, Kind};
use crate::input::value::measure::{Measure, Quantity};
use crate::input::value::names::{Names, unguarded};
use crate::input::value::number::{Mark, Number, split_sets, split_unit};
use crate::input::value::{is_error, is_nothing, words};
use crate::system::limits::MAX_FIGURE;

use super::heading::measure_for;
use super::{Column, Row, Stated};

/// A value, or the cause and cure.
pub(super) type Reading<T> = Result<T, String>;

#[derive(Debug, Clone, Copy)]
pub(in crate::input) struct Field<'a> {
    pub(super) row: Row<'a>,
    pub(super) column: Option<&'a Column>,
    pub(super) index: usize,
    pub(super) cell: Cell<'a>,
    /// The setting that stands in for a blank cell.
    pub(super) default: Option<&'a Stated>,
}

impl<'a> Field<'a> {
    /// Whether it is empty, or says "-" or "n/a".
    pub fn is_blank(self) -> bool {
        is_nothing(self.cell.text) && self.parts().skip(1).all(|part| is_nothing(part.cell.text))
    }

    /// Whether the value comes from `defaults`, and not from the table.
    pub fn is_default(self) -> bool {
        self.default.is_some()
    }

    /// Whether the table itself has something in this cell.
    pub fn is_given(self) -> bool {
        !self.is_default() && !self.is_blank()
    }

    /// This cell, and those of the columns that the settings join or add to it.
    pub fn parts(self) -> impl Iterator<Item = Field<'a>> + Clone {
        let further = self.column.filter(|_| !self.is_default()).map_or(&[][..], |column| &column.further);
        std::iter::once(self).chain(further.iter().map(move |column| self.row.field(Some(column))))
    }

    /// The texts of all its parts, with spaces between them.
    pub fn joined(self) -> Cow<'a, str> {
        match self.parts().nth(1) {
            None => self.text().into(),
            Some(_) => {
                self.parts().map(Self::text).filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" ").into()
            }
        }
    }

    /// As [`joined`](Self::joined), with nothing noted whatever the cells hold.
    pub fn spelling(self) -> String {
        self.parts().map(Self::raw).filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" ")
    }

    /// Whether a formula failed here, or was never computed.
    pub fn is_unusable(self) -> bool {
        self.cell.kind == Kind::Uncomputed || is_error(self.cell.text)
    }

    pub fn heading(self) -> &'a str {
        self.position().map_or("", |index| &self.row.table.header.texts[index])
    }

    pub fn position(self) -> Option<usize> {
        self.column?.index
    }

    /// The cell's text, with nothing noted whatever it is.
    pub fn raw(self) -> &'a str {
        self.cell.text
    }

    /// The unit that its heading or the settings give.
    pub fn measure(self) -> Option<&'a Measure> {
        self.column?.claim.measure.as_ref()
    }

    /// Whether a unit of measure is given, in the cell, its format, its heading or the settings.
    pub fn has_measure(self) -> bool {
        let is_bare = self.cell.kind != Kind::Percent && Number::parse(self.cell.text).is_some();
        !is_bare || self.measure().is_some()
    }

    /// Whether its figure is in per cent, by the cell, its format or else its heading.
    pub fn is_percent(self) -> bool {
        match with_unit(self.cell.text, Quantity::Delay) {
            Ok((_, own)) => own == Measure::Percent,
            Err(_) => self.cell.kind == Kind::Percent || self.measure() == Some(&Measure::Percent),
        }
    }

    /// Whether its figure is a time, by the cell or else its heading.
    pub fn is_time(self) -> bool {
        let own = with_unit(self.cell.text, Quantity::Energy).ok().map(|(_, own)| own);
        matches!(own.as_ref().or(self.measure()), Some(Measure::Time(_)))
    }

    /// The text as it stands. A name may be any text, so "-" is a name too.
    pub fn text(self) -> &'a str {
        if self.cell.kind == Kind::Uncomputed {
            self.read(|_| Ok(()));
        } else if is_error(self.cell.text) {
            self.refuse("this is a spreadsheet's error, and no name; mend the formula, or type the name");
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
        self.summed(Ok)
    }

    /// A figure that cannot be negative.
    pub fn figure(self) -> Option<f64> {
        self.summed(not_negative)
    }

    /// The sum of its parts, of which a blank one adds nothing.
    fn summed(self, check: fn(f64) -> Reading<f64>) -> Option<f64> {
        let filled = self.parts().filter(|part| !is_nothing(part.cell.text));
        let figures = filled.map(|part| part.read(|column| part.converted(column, part.cell.text)));
        let sum = figures.reduce(|sum, figure| Some(sum? + figure?))??;
        check(sum).map_err(|cause| self.refuse(cause)).ok()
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
        let filled = self.parts().filter(|part| !is_nothing(part.cell.text));
        filled
            .map(|part| part.converted(part.column?, part.cell.text).ok())
            .reduce(|sum, figure| Some(sum? + figure?))?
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

    /// The warnings that one place in the code gives about one column fold into one.
    #[track_caller]
    pub fn warn(self, message: impl Into<String>) {
        self.row.table.notes.warn_alike(self.note(message.into()), Location::caller());
    }

    /// As [`warn`](Self::warn), where each warning has a cure of its own, and so stands alone.
    pub fn warn_apart(self, message: impl Into<String>) {
        self.row.table.notes.warn(self.note(message.into()));
    }

    /// The minutes ahead of UTC that its heading gives.
    pub fn offset(self) -> Option<i16> {
        self.column?.offset
    }

    /// Warns once for the whole column, however many cells say the same.
    pub fn warn_of_column(self, message: impl Into<String>) {
        let table = self.row.table;
        table.notes.warn(table.note_on_heading(self.index, message.into()));
    }

    pub fn row(self) -> Row<'a> {
        self.row
    }

    pub fn note(self, message: String) -> Diagnostic {
        let (table, line) = (self.row.table, self.row.line);
        match (self.default, self.position()) {
            (Some(default), _) => default.note(message),
            (None, Some(_)) => table.note_at(line, self.index, message).about(self.cell.text),
            (None, None) => Diagnostic::new(table.grid.file_of(line), message).in_row(self.row.number()),
        }
    }

    pub(super) fn read<T>(self, reading: impl FnOnce(&Column) -> Reading<T>) -> Option<T> {
        let column = self.column.filter(|_| !self.is_blank())?;
        let value = match self.cell.kind {
            Kind::Uncomputed => Err(
                "the formula was never computed, so it has no result; open the workbook in a spreadsheet and save it"
                    .into(),
            ),
            _ => reading(column),
        };
        value.map_err(|cause| self.refuse(cause)).ok()
    }

    /// A figure in `text`, which is this cell or a part of it. A unit after the figure wins over the heading's.
    pub(super) fn converted(self, column: &Column, text: &str) -> Reading<f64> {
        let quantity = column.claim.quantity;
        let (number, own) = match Number::parse(text) {
            Some(number) => (number, (self.cell.kind == Kind::Percent).then_some(Measure::Fraction)),
            None => match self.sets_in(column, text) {
                Some(sets) => return Ok(sets.iter().sum()),
                None => with_unit(text, quantity).map(|(number, measure)| (number, Some(measure)))?,
            },
        };
        // A resource is counted in the user's own unit, which a number format may show.
        let own = own.filter(|_| quantity != Quantity::Amount || self.cell.kind != Kind::Number);
        let is_energy = quantity != Quantity::Energy
            && matches!(own, Some(Measure::Energy(_)))
            && !matches!(column.claim.measure, Some(Measure::Energy(_)));
        if is_energy || own.as_ref().is_some_and(|own| !own.suits(quantity) || quantity == Quantity::Amount) {
            let unit = if self.cell.kind == Kind::Percent { "per cent" } else { "this unit" };
            return Err(format!("{unit} cannot be used here; expected {}", quantity.units()));
        }
        let value = self.settled(column, number, text)?;
        let measure = match (&own, &column.claim.measure) {
            // A currency sign says nothing of the energy that the heading gives it for.
            (Some(Measure::Price(..)), Some(heading)) if !text.contains('/') => Some(heading),
            (own, heading) => own.as_ref().or(heading.as_ref()),
        };
        let value = match (measure, quantity) {
            (Some(Measure::Time(Some(hours))), Quantity::Energy | Quantity::Hours) => value * hours,
            _ => measure.map_or(value, |measure| measure.convert(value, self.row.table.frame.calendar.length)),
        };
        if value.abs() <= MAX_FIGURE { Ok(value + 0.0) } else { Err(too_large()) }
    }

    /// Whether a figure such as 1,020,400 has none but the stated decimal mark between its thousands.
    fn overrules(self, own: Mark, text: &str) -> bool {
        self.row.table.mapping.habits.mark == Some(own.other()) && !text.contains(own.sign())
    }

    /// The MW of each set in a cell such as `2 x 40 + 1 x 85`; `None` where it is a plain figure.
    pub fn sets(self) -> Option<Vec<f64>> {
        self.sets_in(self.column?, self.cell.text).filter(|_| self.parts().nth(1).is_none())
    }

    fn sets_in(self, column: &Column, text: &str) -> Option<Vec<f64>> {
        let sets = split_sets(text).filter(|_| column.claim.name == "capacity_mw")?;
        let sets = sets.into_iter().map(|(count, size)| Some(vec![self.converted(column, size).ok()?; count]));
        Some(sets.collect::<Option<Vec<_>>>()?.concat())
    }

    pub(super) fn settled(self, column: &Column, number: Number, text: &str) -> Reading<f64> {
        match number {
            Number::Sure(_, Some(own)) if self.overrules(own, text) => Err(format!(
                "the marks in this figure part thousands, and `decimal_mark` says that {:?} is the decimal mark; \
                 correct the figure or the setting",
                own.other().sign()
            )),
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
