//! The calendar by which a schedule numbers its periods. A plan that is older than `start_date` has another than the system.

use std::collections::HashMap;

use jiff::civil::Date;

use crate::input::table::{Field, Frame, Moment, Row, Table};
use crate::system::{Calendar, PeriodLength};

/// The columns that give the same period by number and by date.
pub(super) const START: [&str; 2] = ["start", "start_date"];
pub(super) const END: [&str; 2] = ["end", "end_date"];

pub(super) struct Numbering(Frame);

impl Numbering {
    /// The system's own where every row agrees with it, and else the calendar that most cells agree on.
    pub fn of(table: &Table) -> Self {
        let (own, calendar) = (Self(table.frame), table.frame.calendar);
        let pairs =
            || table.rows().flat_map(|row| [START, END].map(|columns| Some((columns, pair(row, columns)?)))).flatten();
        if pairs().all(|(_, (number, day))| own.misplaced(number, day).is_none()) {
            return own;
        }
        let mut votes = HashMap::new();
        for ((columns, (number, day)), length) in
            pairs().flat_map(|pair| PeriodLength::ALL.iter().map(move |&length| (pair, length)))
        {
            let (number, days) = (number as i64, length.days() as i64);
            let into = if columns == START { (number - 1) * days } else { number * days - 1 };
            if let Some(first) = calendar.offset(day).and_then(|offset| calendar.day(offset - into)) {
                *votes.entry((first, length)).or_insert(0) += 1;
            }
        }
        let rank = |&((first, length), count): &((Date, PeriodLength), usize)| {
            (count, length == calendar.length, Some(first) == calendar.start, first)
        };
        let Some(((first, length), _)) = votes.into_iter().max_by_key(rank) else { return own };
        Self(Frame { calendar: Calendar { length, start: Some(first) }, ..table.frame })
    }

    /// The period that a date lies in, where that is not the one with this number. What is under way starts in period 1.
    fn misplaced(&self, number: usize, day: Date) -> Option<i64> {
        Some(self.0.number_from(self.0.calendar.start?, day)).filter(|&dated| dated.max(1) != number as i64)
    }

    /// The cell to go by: the date, where the row and the system have one. A number beside it must agree.
    pub fn cell<'a>(&self, row: Row<'a>, columns: [&str; 2]) -> Field<'a> {
        let [number, date] = columns.map(|column| row.get(column));
        if number.is_blank() {
            return date;
        } else if date.is_blank() || self.0.calendar.start.is_none() {
            return number;
        }
        let (given, dated) = (number.period_or_earlier(), date.period_or_earlier());
        let other = match pair(row, columns) {
            Some((number, day)) => self.misplaced(number, day),
            None => dated.filter(|_| dated != given),
        };
        if let Some((other, given)) = other.zip(given) {
            let (length, by_number) = (self.0.calendar.length, columns[0]);
            date.refuse(format!(
                "the date is in {length} {other}, and `{by_number}` says {given}; correct one, or leave it blank"
            ));
        }
        date
    }
}

fn pair(row: Row, columns: [&str; 2]) -> Option<(usize, Date)> {
    match columns.map(|column| row.get(column).peek_moment(None)) {
        [Some(Moment::Number(number)), Some(Moment::Date(stamp))] => Some((number, stamp.date)),
        _ => None,
    }
}
