//! The table with a row for each unit, and a further one for each further outage.

mod columns;
mod figures;
mod names;
pub(super) mod status;
mod totals;

use std::ops::Range;

use crate::input::limits::MAX_FILE_BYTES;
use crate::input::settings::Settings;
use crate::input::table::{Field, Row, Table};
use crate::input::value::words;
use crate::system::Unit;
use crate::system::limits::{MAX_OUTAGES, MAX_UNITS};

use super::outages::{self, Request};
pub(super) use figures::Rows;

/// A unit, with the rows that speak of it.
#[derive(Clone)]
pub(super) struct Entry<'a> {
    pub unit: Unit,
    pub rows: Vec<Row<'a>>,
    /// The indices of the periods in which it exists.
    pub service: Range<usize>,
    /// Its MW in each season that has a rating.
    pub seasonal: Vec<(String, f64)>,
    pub requests: Vec<Request<'a>>,
}

#[derive(Default)]
pub(super) struct Fleet<'a> {
    pub entries: Vec<Entry<'a>>,
    /// The names that stand for several units, or for none because they were left out.
    pub families: Vec<(String, Range<usize>)>,
    /// The outages so far, and the bytes of the rows that they were copied from.
    outages: usize,
    bytes: usize,
}

/// The two-file layout of the dissertation's decision support tool.
fn is_two_file_layout(table: &Table) -> bool {
    table.has("actual_capacity") && table.has("previous_maintenance_date")
}

/// Takes out the rows that are no units, and the columns that are not what they seem.
/// Returns the names of the units that were left out, which other tables may still name.
pub(super) fn prepare(table: &mut Table) -> Vec<String> {
    if !is_two_file_layout(table) {
        table.set_aside("actual_capacity", None);
        table.set_aside("previous_maintenance_date", None);
    }
    columns::set_doubtful_aside(table);
    columns::take_units_as_count(table);
    super::stores::set_doubtful_aside(table);
    outages::terms::set_own_aside(table);
    let has_window = ["earliest", "latest", "latest_end"].iter().any(|name| table.has(name));
    if has_window && !["duration", "start", "maintenance_rate"].iter().any(|name| table.has(name)) {
        table.report_missing("duration");
    }
    let mut gone: Vec<String> = table.filtered_rows().map(|row| row.get("unit").spelling()).collect();
    totals::drop_totals(table);
    status::apply(table, false, |row| gone.push(row.get("unit").spelling()));
    table.leave_out_and_warn(|row| {
        let is_none = row.get("count").peek() == Some(0.0);
        gone.extend(is_none.then(|| row.get("unit").spelling()));
        is_none.then(|| "for a `count` of 0".into())
    });
    table.check_rows(Some("crew").filter(|_| is_two_file_layout(table) || table.is_padded("crew")));
    gone
}

pub(super) fn read<'a>(table: &'a Table<'a>, gone: Vec<String>, settings: &Settings) -> Fleet<'a> {
    let mut fleet = Fleet::default();
    if table.rows().len() > MAX_UNITS + MAX_OUTAGES {
        let limits = format!("{MAX_UNITS} units and {MAX_OUTAGES} outages");
        table
            .notes
            .error(table.note("", format!("there are {} rows, and the limits are {limits}", table.rows().len())));
        return fleet;
    }
    let mut reader = outages::Reader::new(table, settings);
    for (name, rows) in names::rows_by_unit(table) {
        let own = Rows(&rows);
        let count = own.agreed("count", |field| field.whole());
        let requests = reader.of_unit(&name, &rows);
        let entry = Entry {
            unit: own.unit(table, name),
            service: own.service(table.frame),
            seasonal: own.seasonal(table),
            requests,
            rows,
        };
        if !fleet.add(entry, count) {
            return Fleet::default();
        }
    }
    reader.finish();
    warn_of_absent(&fleet.entries);
    fleet.families.extend(gone.into_iter().map(|name| (name, 0..0)));
    fleet
}

/// Units that are never in service still count in the fleet's MW, so the user is told of them.
fn warn_of_absent(entries: &[Entry]) {
    let absent: Vec<_> = entries.iter().filter(|entry| entry.service.is_empty()).collect();
    let Some(first) = absent.first() else { return };
    let names: Vec<_> = absent.iter().take(8).map(|entry| entry.unit.name.as_str()).collect();
    let more =
        if absent.len() > names.len() { format!(" and {} more", absent.len() - names.len()) } else { String::new() };
    let mw = crate::schedule::figure(absent.iter().map(|entry| entry.unit.capacity_mw).sum());
    let table = first.rows[0].table();
    let message =
        format!("{mw} MW have no capacity in any period, by their dates of service: {}{more}", names.join(", "));
    table.notes.warn(table.note("", message).in_row(first.rows[0].number()));
}

impl<'a> Fleet<'a> {
    /// Adds so many units like this one. Returns false where that is past a limit.
    fn add(&mut self, entry: Entry<'a>, count: Option<(usize, Field)>) -> bool {
        let capacity = entry.rows.iter().map(|row| row.get("capacity_mw")).find(|field| !field.is_blank());
        let sets = capacity.and_then(|field| Some((field.sets()?, field)));
        if let Some(((sets, _), (_, field))) = sets.as_ref().zip(count).filter(|(sets, count)| sets.0.len() != count.0)
        {
            field.refuse(format!("the capacity lists {} sets; expected the same count, or a blank", sets.len()));
        }
        let count = sets.as_ref().map(|(sets, field)| (sets.len(), *field)).or(count);
        let Some((count, field)) = count.filter(|&(count, _)| count > 1) else {
            self.outages += entry.requests.len();
            self.entries.push(entry);
            return true;
        };
        let (table, first) = (entry.rows[0].table(), self.entries.len());
        if first + count > MAX_UNITS {
            field.refuse(format!("this makes {} units, and the limit is {MAX_UNITS}", first + count));
            return false;
        }
        if !self.has_room(count, entry.requests.len(), &entry.rows, field) {
            return false;
        }
        let capacity = table.heading("capacity_mw");
        if sets.is_none() && !table.is_stated("capacity_mw") && words(capacity).contains(&"total".into()) {
            let lines = table.mapping.column_lines("capacity_mw", &[capacity]);
            field.refuse(format!("each of these units would get the whole of {capacity:?}; divide it by the count, or if it is one unit's, write {lines}"));
        }
        self.families.push((entry.unit.name.clone(), first..first + count));
        self.entries.extend((1..=count).map(|number| {
            let mut copy = entry.clone();
            copy.unit.name = format!("{} {number}", entry.unit.name);
            if let Some((sets, _)) = &sets {
                copy.unit.capacity_mw = sets[number - 1];
                copy.seasonal.iter_mut().for_each(|(_, mw)| *mw *= sets[number - 1] / entry.unit.capacity_mw);
            }
            copy
        }));
        true
    }

    /// Counts so many copies of these rows with their outages against the limits, and refuses `field` past them.
    pub fn has_room(&mut self, copies: usize, outages: usize, rows: &[Row], field: Field) -> bool {
        self.outages += copies * outages;
        self.bytes += copies * rows.iter().flat_map(|row| row.texts()).map(str::len).sum::<usize>();
        if self.outages > MAX_OUTAGES {
            field.refuse(format!("this makes {} outages, and the limit is {MAX_OUTAGES}", self.outages));
        } else if self.bytes > MAX_FILE_BYTES {
            field.refuse(format!(
                "written out, these rows would be past the limit of {} MiB for a file",
                MAX_FILE_BYTES >> 20
            ));
        }
        self.outages <= MAX_OUTAGES && self.bytes <= MAX_FILE_BYTES
    }
}
