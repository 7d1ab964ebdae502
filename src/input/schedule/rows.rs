//! The rows of a schedule's table.

use crate::input::table::{Field, Row, Schema, Spec, Table, is_total};
use crate::input::value::measure::Quantity::{Count, Moment, Text};
use crate::input::value::names::Names;
use crate::system::{Period, System};

pub(super) static SCHEDULE: Schema = Schema {
    specs: &[
        Spec::new(
            "unit",
            Text,
            "unit unitname name generator generatorname unitid unitnumber unitno genid gen pgu block plant station id",
        ),
        Spec::new("outage", Count, "outage outagenumber outageno"),
        Spec::new("start", Moment, "start starting starttime startingtime outagestart maintenancestart begin from +"),
        Spec::new("end", Moment, "end finish endtime outageend maintenanceend until to"),
        Spec::new("start_date", Moment, "startdate startingdate firstday"),
        Spec::new("end_date", Moment, "enddate finishdate lastday"),
    ],
    required: &[&["unit"], &["start", "start_date"]],
};

/// One row's outage.
pub(super) struct Entry<'a> {
    pub row: Row<'a>,
    pub number: Option<usize>,
    /// `None` where it could not be read.
    pub start: Option<Period>,
    /// The last period, with the cell that gives it.
    pub end: Option<(usize, Field<'a>)>,
}

impl Entry<'_> {
    /// A schedule is scored with the system's durations, so an end that says otherwise must not pass unseen.
    pub fn check_end(&self, system: &System, outage: usize) {
        let Some((start, (end, field))) = self.start.zip(self.end) else { return };
        let (due, length) = (system.outages[outage].end(start), system.calendar.length);
        if due.number() != end {
            field.refuse(format!(
                "the outage lasts {}, so from {length} {start} it ends in {length} {due}; correct this, or leave it blank",
                length.count(system.outages[outage].duration)
            ));
        }
    }
}

/// The rows of each unit in the order of their outages, and the rows that name no unit of the system.
pub(super) fn read<'a>(system: &System, table: &'a Table<'a>, names: &Names) -> (Vec<Vec<Entry<'a>>>, Vec<Entry<'a>>) {
    let mut by_unit: Vec<Vec<Entry>> = system.units.iter().map(|_| Vec::new()).collect();
    let mut strangers = Vec::new();
    for row in table.rows() {
        let name = row.get("unit").text();
        let in_full = || names.find_outage(&row.all("unit").iter().map(|f| f.text()).collect::<Vec<_>>().join(" "));
        let found = names.find_outage(name).or_else(in_full);
        let is_total = found.is_none() && (is_total(name) || row.texts().next().is_some_and(is_total));
        if is_total || row.get("start").is_blank() && row.get("start_date").is_blank() {
            continue;
        }
        let start = agreed(table, row, "start", "start_date").and_then(|(start, _)| Period::new(start));
        let number = found.and_then(|(_, number)| number).or(row.get("outage").whole());
        let entry = Entry { row, number, start, end: agreed(table, row, "end", "end_date") };
        match found {
            Some((unit, _)) => by_unit[unit].push(entry),
            None if name.is_empty() => row.get("unit").refuse("nothing is given; expected a unit's name"),
            None => strangers.push(entry),
        }
    }
    for entries in &mut by_unit {
        let numbered = entries.iter().all(|entry| entry.number.is_some());
        entries.sort_by_key(|entry| (entry.number.filter(|_| numbered), entry.start));
        entries.dedup_by(|entry, first| {
            let repeats = entry.number == first.number && (entry.number.is_some() || entry.start == first.start);
            if repeats {
                let message = format!("row {} gives this outage too; expected one row for each", first.row.number());
                entry.row.get("unit").refuse(message);
            }
            repeats
        });
    }
    (by_unit, strangers)
}

/// The period that a row gives by number, by date or by both.
fn agreed<'a>(table: &Table, row: Row<'a>, by_number: &str, by_date: &str) -> Option<(usize, Field<'a>)> {
    let (number, date) = (row.get(by_number), row.get(by_date));
    if number.is_blank() {
        return Some((date.period()?, date));
    }
    let period = number.period()?;
    let dated = table.frame.calendar.start.and_then(|_| date.period_or_earlier());
    if let Some(other) = dated.filter(|&other| other != period as i64) {
        let length = table.frame.calendar.length;
        date.refuse(format!(
            "the date is in {length} {other}, and `{by_number}` says {period}; correct one, or leave it blank"
        ));
    }
    Some((period, number))
}
