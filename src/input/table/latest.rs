//! `latest_by`: of the rows that are versions of one unit, notice or time, only the last counts.

use std::cmp::Ordering;
use std::collections::HashMap;

use jiff::civil::DateTime;

use crate::input::value::date::{Day, Order};
use crate::input::value::names::folded;
use crate::input::value::number::Number;
use crate::input::value::{consensus, is_nothing};

use super::{Row, Table};

/// The columns that say what a row is about, in whichever table has them.
const SUBJECT: [&str; 15] = [
    "unit",
    "units",
    "group",
    "from",
    "to",
    "area",
    "weather_year",
    "time",
    "date",
    "year",
    "month",
    "day",
    "hour",
    "minute",
    "period",
];
/// The columns that tell one outage of a unit from another, the best first.
const NOTICE: [&str; 4] = ["notice", "event", "name", "start"];

/// A cell as versions are ordered. A blank one is the oldest.
#[derive(Debug, Clone, PartialEq, PartialOrd)]
enum Rank {
    Blank,
    Number(f64),
    Time(DateTime),
    Text(String),
}

impl Table<'_> {
    /// Rows that tie for the last are all kept, as the steps of one notice do.
    pub(super) fn keep_latest(&mut self) {
        let Some(stated) = &self.mapping.latest_by else { return self.keep_notice_if_stated() };
        let headings = stated.items(|heading| !self.header.positions(heading).is_empty());
        let by: Vec<usize> = headings.into_iter().filter_map(|heading| self.find(heading, stated)).collect();
        let columns: Vec<Vec<Rank>> = by.iter().map(|&at| self.ranks(at)).collect();
        by.iter().for_each(|&at| self.mark_read(at, "latest_by"));
        let notice = NOTICE.into_iter().find(|name| self.has(name)).filter(|_| self.mapping.section != "units");
        if notice == Some("start") {
            let lines = self
                .mapping
                .column_lines(if self.mapping.section == "log" { "event" } else { "notice" }, &["its heading"]);
            let cause =
                "no column names the notice, so only rows with one unit and one start are versions of each other";
            self.notes.warn(stated.note(format!("{cause}; if one does, write {lines}")));
        }
        let is_subject = |name: &&str| self.position(name).is_some_and(|at| !by.contains(&at));
        let names: Vec<&str> = SUBJECT.into_iter().chain(notice).filter(is_subject).collect();
        let subject = |row: Row| {
            let is_unnamed = notice.is_some_and(|name| row.get(name).is_blank());
            (!is_unnamed).then(|| Vec::from_iter(names.iter().map(|name| folded(&row.get(name).spelling()))))
        };
        let order = |a: usize, b: usize| {
            let of = |nth: usize| columns.iter().map(move |ranks| &ranks[nth]);
            of(a).partial_cmp(of(b)).unwrap_or(Ordering::Equal)
        };
        let mut last = HashMap::new();
        for (nth, subject) in self.rows().map(subject).enumerate() {
            let known = last.entry(subject).or_insert(nth);
            *known = std::cmp::max_by(*known, nth, |&a, &b| order(a, b));
        }
        let is_old = |(nth, subject): (usize, Option<_>)| subject.is_some() && order(nth, last[&subject]).is_lt();
        let mut old = Vec::from_iter(self.rows().map(subject).enumerate().map(is_old)).into_iter();
        self.leave_out(|_| old.next()?.then(|| "by `latest_by`, as a later version replaces them".into()));
    }

    /// A notice's identifier serves only to find its versions.
    fn keep_notice_if_stated(&mut self) {
        if !self.is_stated("notice") {
            self.set_aside("notice", None);
        }
    }

    fn ranks(&self, at: usize) -> Vec<Rank> {
        let cells = || self.rows().map(move |row| (row, row.cell(at)));
        let order: Option<Order> =
            consensus(cells().filter_map(|(_, text)| Day::parse(text)?.clue())).or(self.known_habits.order);
        let rank = |(row, text): (Row, &str)| match (Number::parse(text), Day::parse(text)) {
            _ if is_nothing(text) => Rank::Blank,
            (Some(Number::Sure(number, _) | Number::Either { point: number, .. }), _) => Rank::Number(number),
            (_, Some(day)) => match day.under(|| order) {
                Ok(stamp) => {
                    let offset = stamp.clock.and_then(|clock| clock.offset).unwrap_or(0);
                    Rank::Time(stamp.time().saturating_sub(jiff::SignedDuration::from_mins(offset.into())))
                }
                Err(cause) => {
                    self.notes.error(self.note_at(row.line, at, cause).about(text));
                    Rank::Blank
                }
            },
            _ => Rank::Text(folded(text)),
        };
        cells().map(rank).collect()
    }
}
