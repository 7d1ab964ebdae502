//! The clues that settle `1,250` and 03/04/2027.

use std::cell::Cell;

use crate::input::source::Kind;
use crate::input::value::consensus;
use crate::input::value::date::{Day, Order};
use crate::input::value::measure::{Measure, Quantity};
use crate::input::value::number::{Mark, Number, split_unit};

use super::mapping::setting_lines;
use super::{Column, Table};

/// How a table writes its figures and dates.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(in crate::input) struct Habits {
    pub mark: Option<Mark>,
    pub order: Option<Order>,
}

impl Habits {
    pub fn or(self, other: Self) -> Self {
        Self { mark: self.mark.or(other.mark), order: self.order.or(other.order) }
    }
}

/// What a column's own cells show.
#[derive(Debug)]
pub(super) struct Clues {
    marks: Vec<Mark>,
    /// Whether it has lists that are parted by spaces or semicolons.
    pub spaced_lists: bool,
    has_warned: Cell<bool>,
}

impl Table<'_> {
    /// Lets another table settle the spellings that the settings do not, where one program seems to have saved both.
    /// It lends its clock in any case.
    pub fn learn_from(&mut self, other: &Table) {
        self.zone = self.zone.take().or_else(|| other.zone.clone());
        if self.grid.delimiter == other.grid.delimiter {
            self.known_habits = self.known_habits.or(other.habits()).or(other.known_habits);
        }
    }

    /// The decimal mark by the nearest clue: the column, the table, the settings or a sibling table, and the separator.
    pub(super) fn mark(&self, column: &Column, text: &str) -> Option<Mark> {
        let clues = column.clues.get_or_init(|| Clues {
            marks: [Mark::Point, Mark::Comma].into_iter().filter(|&m| self.marks(column).any(|own| own == m)).collect(),
            spaced_lists: self.spelt(column).any(|text| text.contains([' ', ';'])),
            has_warned: Cell::new(false),
        });
        // 1.250 between commas is plain CSV, but "1,250" in quotes may come from either side of the Atlantic.
        let of_csv = (self.grid.delimiter == Some(b',') && !text.contains(',')).then_some(Mark::Point);
        match clues.marks[..] {
            [] => self.decimal_mark().or(of_csv).or_else(|| self.mark_of_series(column)),
            [only] => Some(only),
            _ => None,
        }
    }

    /// In a long series between commas, where no figure at all has decimals but for three after a comma, those are thousands.
    fn mark_of_series(&self, column: &Column) -> Option<Mark> {
        const LEAST_ROWS: usize = 168;
        if self.grid.delimiter != Some(b',') || column.claim.quantity != Quantity::Load || self.lines.len() < LEAST_ROWS
        {
            return None;
        }
        let clues = column.clues.get()?;
        if !clues.has_warned.replace(true) {
            let lines = setting_lines(self.mapping.in_sheet, "", "decimal_mark", "\".\"");
            let message =
                format!("the commas in these figures are taken to part thousands; to confirm it, write {lines}");
            self.notes.warn(self.note_on_heading(column.index?, message));
        }
        Some(Mark::Point)
    }

    pub(super) fn decimal_mark(&self) -> Option<Mark> {
        self.habits().mark.or(self.known_habits.mark)
    }

    pub(super) fn order(&self, column: &Column) -> Option<Order> {
        let stated = if let Some(Measure::Date(order)) = column.claim.measure { order } else { None };
        stated.or(self.habits().order).or(self.known_habits.order)
    }

    fn habits(&self) -> Habits {
        *self.own_habits.get_or_init(|| {
            let columns = || self.columns.iter().flat_map(Column::parts);
            let dated = columns().filter(|column| matches!(column.claim.quantity, Quantity::Moment | Quantity::Stamp));
            Habits {
                mark: consensus(columns().flat_map(|column| self.marks(column))),
                order: consensus(dated.flat_map(|column| self.spelt(column)).filter_map(order_shown)),
            }
        })
    }

    fn marks(&self, column: &Column) -> impl Iterator<Item = Mark> {
        // A comma in a count may part the figures of a list.
        let may_be_list = matches!(column.claim.quantity, Quantity::Count | Quantity::Amount);
        let has_figures = !matches!(column.claim.quantity, Quantity::Text | Quantity::Moment | Quantity::Stamp);
        let marks = self.spelt(column).take_while(move |_| has_figures);
        marks
            .filter_map(|text| Number::parse(text).or_else(|| Number::parse(split_unit(text).0))?.clue())
            .filter(move |&m| !may_be_list || m == Mark::Point)
    }

    /// The cells of a column that the file does not itself declare to be numbers.
    fn spelt(&self, column: &Column) -> impl Iterator<Item = &str> {
        let cells = self.lines.iter().filter_map(|&line| Some(self.grid.cell(line, column.index?)));
        cells.filter(|cell| cell.kind == Kind::Text).map(|cell| cell.text)
    }
}

fn order_shown(text: &str) -> Option<Order> {
    // A long series mostly begins its stamps with the year, and those show nothing.
    let opens_with_year = text.as_bytes().get(..4).is_some_and(|start| start.iter().all(u8::is_ascii_digit));
    if opens_with_year { None } else { Day::parse(text)?.clue() }
}
