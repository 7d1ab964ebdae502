//! A system in the making, which remembers the row that each of its parts came from.

use std::ops::Range;

use crate::error::{Diagnostic, Error, Fault, Place};
use crate::input::notes::Notes;
use crate::input::table::Row;
use crate::system::{AreaDemand, LoadSeries, System, SystemBuilder};

use super::units::Entry;

#[derive(Default)]
pub(super) struct Draft<'a> {
    builder: Option<SystemBuilder>,
    /// Whether the demand and the load could be read. If not, nothing can be said of areas.
    has_demand: bool,
    pub periods: Vec<Option<Row<'a>>>,
    /// By area of the demand table, its row for each period.
    areas: Vec<Vec<Option<Row<'a>>>>,
    /// The first row of each series.
    load: Vec<Row<'a>>,
    ties: Vec<Row<'a>>,
    units: Vec<Row<'a>>,
    outages: Vec<Row<'a>>,
    pub exclusions: Vec<Row<'a>>,
    pub precedences: Vec<Row<'a>>,
    pub together: Vec<Row<'a>>,
    pub blackouts: Vec<Row<'a>>,
    pub caps: Vec<Row<'a>>,
    pub start_costs: Vec<Row<'a>>,
}

impl<'a> Draft<'a> {
    pub fn new(builder: SystemBuilder, has_demand: bool) -> Self {
        Self { builder: Some(builder), has_demand, ..Self::default() }
    }

    pub fn change(&mut self, change: impl FnOnce(SystemBuilder) -> SystemBuilder) {
        self.builder = self.builder.take().map(change);
    }

    pub fn add_area(&mut self, area: AreaDemand, rows: Vec<Option<Row<'a>>>) {
        self.areas.push(rows);
        self.change(|builder| builder.area_demand(area));
    }

    pub fn add_load(&mut self, series: Vec<(LoadSeries, Row<'a>)>) {
        for (series, row) in series {
            self.load.push(row);
            self.change(|builder| builder.load_series(series));
        }
    }

    pub fn add_tie(&mut self, row: Row<'a>, add: impl FnOnce(SystemBuilder) -> SystemBuilder) {
        if self.has_demand {
            self.ties.push(row);
            self.change(add);
        }
    }

    /// `ratings` has stretches of period indices with their MW.
    pub fn add_unit(&mut self, entry: &Entry<'a>, ratings: Vec<(Range<usize>, f64)>) {
        self.units.push(entry.rows[0]);
        self.change(|builder| builder.unit(entry.unit.clone()));
        for (periods, mw) in ratings {
            self.change(|builder| builder.rating(&entry.unit.name, periods.start + 1, periods.end, mw));
        }
    }

    pub fn add_outages(&mut self, entry: &Entry<'a>) {
        if entry.unit.is_tie() && !self.has_demand {
            return;
        }
        for request in &entry.requests {
            let mut outage = request.outage.clone();
            outage.unit.clone_from(&entry.unit.name);
            self.outages.push(request.row);
            self.change(|builder| builder.outage(outage));
        }
    }

    /// Builds the system, or notes each fault at its cell. `place_of` says where a field stands that no row holds.
    pub fn build(mut self, place_of: impl Fn(&str) -> Diagnostic, notes: &Notes) -> Option<System> {
        let faults = match self.builder.take()?.build() {
            Ok(system) => return Some(system),
            Err(Error::System(faults)) => faults,
            Err(_) => return None,
        };
        let is_explained = notes.has_errors();
        for Fault { place, field, message } in faults {
            let row = match place {
                Place::Unit(i) => self.units.get(i).copied(),
                Place::Outage(i) => Some(self.outages[i]),
                Place::Period(i) if field != "load_mw" => self.periods[i],
                Place::Exclusion(i) => Some(self.exclusions[i]),
                Place::Precedence(i) => Some(self.precedences[i]),
                Place::Together(i) => Some(self.together[i]),
                Place::Blackout(i) => Some(self.blackouts[i]),
                Place::StartCost(i) => Some(self.start_costs[i]),
                Place::Cap(i) => Some(self.caps[i]),
                Place::Load(i) | Place::LoadPeriod(i, _) => Some(self.load[i]),
                Place::AreaDemand(i) => self.areas[i].iter().find_map(|row| *row),
                Place::AreaPeriod(i, period) => self.areas[i][period],
                Place::Tie(i) => Some(self.ties[i]),
                _ => None,
            };
            match (row, place) {
                // A resource's limit may be in a demand table that could not be read.
                _ if field.starts_with("need_") && is_explained && self.periods.iter().all(Option::is_none) => {}
                (Some(row), _) => row.get(&field).refuse(message),
                (None, Place::Period(i)) => {
                    notes.error(Diagnostic { message: format!("period {}: {message}", i + 1), ..place_of(&field) })
                }
                // "There are no units" is no news where their table could not be read.
                (None, _) if is_explained => {}
                (None, _) => notes.error(Diagnostic { message, ..place_of(&field) }),
            }
        }
        None
    }
}
