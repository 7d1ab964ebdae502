//! A system in the making, which remembers the row that each of its parts came from.

use crate::error::{Diagnostic, Error, Fault, Place};
use crate::input::notes::Notes;
use crate::input::table::{Row, Table};
use crate::system::{System, SystemBuilder};

use super::settings::Settings;
use super::units::Entry;

pub(super) struct Draft<'a> {
    builder: Option<SystemBuilder>,
    periods: Vec<Option<Row<'a>>>,
    units: Vec<Row<'a>>,
    outages: Vec<Row<'a>>,
    pub exclusions: Vec<Row<'a>>,
    pub precedences: Vec<Row<'a>>,
    pub blackouts: Vec<Row<'a>>,
}

impl<'a> Draft<'a> {
    /// A figure that cannot be read is noted, and 0 stands in for it so that the rest is still checked.
    pub fn new(name: &str, periods: Vec<Option<Row<'a>>>, demand: Option<&Table>, settings: &Settings) -> Self {
        let each = |read: &dyn Fn(Row) -> Option<f64>, otherwise: f64| -> Vec<f64> {
            periods.iter().map(|row| row.and_then(read).unwrap_or(otherwise)).collect()
        };
        let demand_mw = each(&|row| row.get("demand_mw").required("the demand in MW").figure(), 0.0);
        let mut builder = System::builder(name, demand_mw).safety_margin(settings.safety_margin);
        if periods.iter().flatten().any(|row| !row.get("price").is_blank()) {
            builder =
                builder.price(each(&|row| row.get("price").required("a price, as other periods have").signed(), 0.0));
        }
        let by_period = demand.map(|table| table.family("limit_")).unwrap_or_default();
        for name in ["crew"].into_iter().chain(by_period).chain(settings.limits.iter().map(|(name, _)| &**name)) {
            let column = if name == "crew" { name.into() } else { format!("limit_{name}") };
            let otherwise =
                settings.limits.iter().find(|(known, _)| known == name).map_or(f64::INFINITY, |limit| limit.1);
            builder = builder.resource(name, each(&|row| row.get(&column).figure(), otherwise));
        }
        let (units, outages, exclusions, precedences, blackouts) = Default::default();
        Self { builder: Some(builder), periods, units, outages, exclusions, precedences, blackouts }
    }

    pub fn change(&mut self, change: impl FnOnce(SystemBuilder) -> SystemBuilder) {
        self.builder = self.builder.take().map(change);
    }

    pub fn add_unit(&mut self, entry: &Entry<'a>) {
        self.units.push(entry.row);
        self.change(|builder| builder.unit(entry.unit.clone()));
        for request in &entry.outages {
            let mut outage = request.outage.clone();
            outage.unit.clone_from(&entry.unit.name);
            self.outages.push(request.row);
            self.change(|builder| builder.outage(outage));
        }
    }

    /// Builds the system, or notes each fault at its cell. `file_of` names the file that holds a field.
    pub fn build<'f>(mut self, file_of: impl Fn(&str) -> &'f str, notes: &Notes) -> Option<System> {
        let faults = match self.builder.take()?.build() {
            Ok(system) => return Some(system),
            Err(Error::System(faults)) => faults,
            Err(_) => return None,
        };
        let is_explained = notes.has_errors();
        for Fault { place, field, message } in faults {
            let row = match place {
                Place::Unit(i) => Some(self.units[i]),
                Place::Outage(i) => Some(self.outages[i]),
                Place::Period(i) if field != "load_mw" => self.periods[i],
                Place::Exclusion(i) => Some(self.exclusions[i]),
                Place::Precedence(i) => Some(self.precedences[i]),
                Place::Blackout(i) => Some(self.blackouts[i]),
                _ => None,
            };
            match (row, place) {
                // A resource's limit may be in a demand table that could not be read.
                _ if field.starts_with("need_") && is_explained && self.periods.iter().all(Option::is_none) => {}
                (Some(row), _) => row.get(&field).refuse(message),
                (None, Place::Period(i)) => {
                    notes.error(Diagnostic::new(file_of(&field), format!("period {}: {message}", i + 1)))
                }
                // "There are no units" is no news where their table could not be read.
                (None, _) if is_explained => {}
                (None, _) => notes.error(Diagnostic::new(file_of(&field), message)),
            }
        }
        None
    }
}
