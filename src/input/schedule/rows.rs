//! The rows of a schedule's table.

use std::collections::HashMap;
use std::sync::Arc;

use crate::input::table::{self, Field, Row, Schema, Spec, Table, is_total};
use crate::input::value::measure::Quantity::{Count, Moment, Text};
use crate::input::value::names::{Names, folded};
use crate::system::{Outage, Period, Planned, System};

use super::numbering::{END, Numbering, START};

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
    /// `None` where the outage is declined, or the cell could not be read.
    pub start: Option<Planned>,
    /// The number of the last period, with the cell that gives it.
    pub end: Option<(i64, Field<'a>)>,
    /// Whether it starts on a day that is not the first of its period.
    pub is_off_the_grid: bool,
    /// As in the system's [`Remarks`](crate::system::Remarks).
    opened: Arc<HashMap<(usize, usize), i64>>,
}

impl<'a> Entry<'a> {
    /// The cell that says which outage this is.
    pub fn identifier(&self) -> Field<'a> {
        Some(self.row.get("outage")).filter(|field| !field.is_blank()).unwrap_or(self.unit)
    }

    /// The numbers of the starts that an outage's window allows.
    fn window(outage: &Outage) -> (i64, i64) {
        outage.outside.unwrap_or((outage.earliest.number() as i64, outage.latest.number() as i64))
    }

    /// The number of its first period, which is 0 or less before the horizon.
    pub fn first(&self) -> Option<i64> {
        let frame = self.row.table().frame;
        match self.start? {
            Planned::Before(day) => Some(frame.number_from(frame.calendar.start?, day)),
            Planned::In(period) => Some(period.number() as i64),
        }
    }

    /// How many periods its start lies outside an outage's window. One that is open in period 1 may have opened long before.
    pub fn distance_from_window(&self, outage: &Outage) -> usize {
        let (earliest, latest) = Self::window(outage);
        // A window that has closed, and has no `earliest`, was open from the beginning.
        let is_unbounded = earliest == latest
            && latest < 1
            && !outage.fixed
            && !self.opened.contains_key(&(outage.unit, outage.number));
        let earliest = if is_unbounded { i32::MIN.into() } else { earliest };
        let start = self.first().map(|start| if outage.outside.is_none() { start.max(1) } else { start });
        start.map_or(0, |start| (earliest - start).max(start - latest).max(0) as usize)
    }

    pub fn has_no_start(&self) -> bool {
        START.iter().all(|column| self.row.get(column).is_blank())
    }

    pub fn is_early(&self) -> bool {
        matches!(self.start, Some(Planned::Before(_)))
    }

    /// Whether it ended before the horizon. With no end of its own, it lasts so many periods.
    pub fn is_history(&self, duration: usize) -> bool {
        self.is_early()
            && self.end.map(|(end, _)| end).or(self.first().map(|first| first + duration as i64 - 1)) < Some(1)
    }

    /// A row that is history is not a request whose window opened after it, as next year's of the same name.
    pub fn may_be(&self, outage: &Outage) -> bool {
        let opened = self.opened.get(&(outage.unit, outage.number));
        let last = self.end.map(|(end, _)| end).or(self.first().map(|first| first + outage.duration as i64 - 1));
        let was_open = opened.map_or(Self::window(outage).0 <= 1, |&opened| Some(opened) <= last);
        let is_still_to_come = outage.fixed && !outage.is_aside();
        !self.is_history(outage.duration) || was_open && !is_still_to_come && outage.fixed_outside().is_none()
    }

    /// Whether it has an end that the outage would not have. Its weeks need not begin where the system's do.
    pub fn has_other_length_than(&self, outage: &Outage) -> bool {
        let lasts = (outage.duration + outage.carried_over) as i64;
        let periods = self.first().zip(self.end).map(|(first, (end, _))| end + 1 - first);
        periods.is_some_and(|periods| !(lasts..=lasts + i64::from(self.is_off_the_grid)).contains(&periods))
    }

    pub fn has_other_name_than(&self, outage: &Outage) -> bool {
        self.label.as_ref().zip(outage.name.as_deref()).is_some_and(|(own, other)| *own != folded(other))
    }

    /// A schedule is scored with the system's durations, so an end that says otherwise must not pass unseen.
    pub fn check_end(&self, system: &System, outage: usize, start: Period) {
        let Some((end, field)) = self.end else { return };
        let (due, length) = (system.outages[outage].end(start), system.calendar.length);
        if due.number() as i64 != end {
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
    let (labelled, numbering) = (units_by_label(system), Numbering::of(table));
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
        // A row with no start says something only where it can tell which outage is declined.
        let may_decline = |(unit, number): (usize, Option<usize>)| {
            (number.is_some() || label.is_some() || !row.get("outage").is_blank())
                && system.outages[system.outages_of(unit)].iter().any(|outage| outage.optional)
        };
        if is_total || START.iter().all(|column| row.get(column).is_blank()) && !found.is_some_and(may_decline) {
            continue;
        }
        let (first, end) = (numbering.cell(row, START), numbering.cell(row, END));
        let start = first.planned();
        let number = found.and_then(|(_, number)| number).or(row.get("outage").whole());
        let is_off_the_grid = match first.peek_moment(None) {
            Some(table::Moment::Date(stamp)) => {
                system.calendar.offset(stamp.date).is_some_and(|days| days % system.calendar.length.days() as i64 != 0)
            }
            _ => false,
        };
        let opened = system.remarks.opened.clone();
        let entry = Entry {
            is_off_the_grid,
            opened,
            row,
            unit,
            number,
            label,
            start,
            end: end.period_or_earlier().map(|last| (last, end)),
        };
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
