//! The rows of a schedule's table.

use std::collections::HashMap;

use crate::input::table::{Field, Row, Schema, Spec, Table, is_total};
use crate::input::value::measure::Quantity::{Count, Moment, Text};
use crate::input::value::names::{Names, folded};
use crate::system::{Outage, Period, System};

pub(super) static SCHEDULE: Schema = Schema {
    specs: &[
        Spec::new(
            "unit",
            Text,
            "unit unitname generator generatorname unitid unitnumber unitno genid gen pgu block plant station id",
        ),
        Spec::new("name", Text, "name outagename"),
        Spec::new("outage", Count, "outage outagenumber outageno"),
        Spec::new("start", Moment, "start starting starttime startingtime outagestart maintenancestart begin from +"),
        Spec::new("end", Moment, "end finish endtime outageend maintenanceend until to"),
        Spec::new("start_date", Moment, "startdate startingdate firstday"),
        Spec::new("end_date", Moment, "enddate finishdate lastday"),
    ],
    required: &[&["unit", "name"], &["start", "start_date"]],
};

/// One row's outage.
pub(super) struct Entry<'a> {
    pub row: Row<'a>,
    /// The cell that names the unit.
    pub unit: Field<'a>,
    pub number: Option<usize>,
    /// The outage's own name, [`folded`].
    pub label: Option<String>,
    /// `None` where it could not be read.
    pub start: Option<Period>,
    /// The last period, with the cell that gives it.
    pub end: Option<(usize, Field<'a>)>,
}

impl<'a> Entry<'a> {
    /// The cell that says which outage this is.
    pub fn identifier(&self) -> Field<'a> {
        Some(self.row.get("outage")).filter(|field| !field.is_blank()).unwrap_or(self.unit)
    }

    /// How many periods its start lies outside an outage's window.
    pub fn distance_from_window(&self, outage: &Outage) -> usize {
        let start = self.start.map_or(0, |start| start.number());
        outage.earliest.number().saturating_sub(start).max(start.saturating_sub(outage.latest.number()))
    }

    pub fn has_other_name_than(&self, outage: &Outage) -> bool {
        self.label.as_ref().zip(outage.name.as_deref()).is_some_and(|(own, other)| *own != folded(other))
    }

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
    let labelled = units_by_label(system);
    for row in table.rows() {
        let (label, own) = (row.get("name"), row.get("unit"));
        let unit = if own.text().is_empty() && !label.text().is_empty() || !table.has("unit") { label } else { own };
        let name = unit.text();
        // A `name` column holds the unit's name, or a part of it, in a table that names no outages.
        let in_full = || {
            let parts = row.all("unit").into_iter().chain([label]).map(Field::text).filter(|part| !part.is_empty());
            names.find_outage(&parts.collect::<Vec<_>>().join(" "))
        };
        let by_unit_column = names.find_outage(own.text()).or_else(|| {
            names.find_outage(&row.all("unit").iter().map(|field| field.text()).collect::<Vec<_>>().join(" "))
        });
        let by_name_column =
            by_unit_column.is_none().then(|| names.find_outage(label.text()).or_else(in_full)).flatten();
        let label = (by_name_column.is_none() && !label.is_blank()).then(|| folded(label.text()));
        let by_label = || Some(((*labelled.get(label.as_ref().filter(|_| own.text().is_empty())?)?)?, None));
        let found = by_unit_column.or(by_name_column).or_else(by_label);
        let is_total = found.is_none() && (is_total(name) || row.texts().next().is_some_and(is_total));
        if is_total || row.get("start").is_blank() && row.get("start_date").is_blank() {
            continue;
        }
        let start = agreed(table, row, "start", "start_date").and_then(|(start, _)| Period::new(start));
        let number = found.and_then(|(_, number)| number).or(row.get("outage").whole());
        let entry = Entry { row, unit, number, label, start, end: agreed(table, row, "end", "end_date") };
        match found {
            Some((position, _)) => by_unit[position].push(entry),
            None if name.is_empty() => unit.refuse("nothing is given; expected a unit's name"),
            None => strangers.push(entry),
        }
    }
    for entries in &mut by_unit {
        let numbered = entries.iter().all(|entry| entry.number.is_some());
        entries.sort_by_key(|entry| (entry.number.filter(|_| numbered), entry.start));
        entries.dedup_by(|entry, first| {
            let repeats = entry.number == first.number
                && (entry.number.is_some() || (entry.start, &entry.label) == (first.start, &first.label));
            if repeats {
                let message = format!("row {} gives this outage too; expected one row for each", first.row.number());
                entry.unit.refuse(message);
            }
            repeats
        });
    }
    (by_unit, strangers)
}

/// For each name of an outage, its unit; `None` where several units have an outage of that name.
fn units_by_label(system: &System) -> HashMap<String, Option<usize>> {
    let mut units = HashMap::new();
    for (name, unit) in system.outages.iter().filter_map(|outage| Some((outage.name.as_deref()?, outage.unit))) {
        let known = units.entry(folded(name)).or_insert(Some(unit));
        *known = known.filter(|&known| known == unit);
    }
    units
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
