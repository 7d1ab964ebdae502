//! Outage logs as operators publish them: with revisions, cancellations, open ends and time zones.

mod columns;
mod estimate;
mod events;
mod fill;
mod labels;
mod revisions;
mod section;
mod span;
mod split;
mod times;

pub(super) use columns::LOG;
pub(crate) use estimate::load_rates;
pub(super) use estimate::rates_among;
pub use estimate::{RateSettings, rates};
pub(super) use fill::fill;
pub(super) use section::Section;

use crate::rates::log::{Log, Time};

use super::doubts;
use super::notes::Notes;
use super::settings::Settings;
use super::table::mapping::toml_list;
use super::table::{Stated, Table};
use events::Capacities;
use labels::Labels;
use times::Times;

/// Reads a log under its section of the settings.
struct Reader<'a> {
    section: &'a Section,
    times: Times,
    notes: &'a Notes,
}

impl<'a> Reader<'a> {
    fn new(settings: &'a Settings, notes: &'a Notes) -> Self {
        let section = &settings.sections.log;
        Self { section, times: Times::new(section.time_zone.as_ref(), settings.zone.clone(), notes), notes }
    }

    /// The section's `from` and `to`.
    fn stated_span(&self) -> (Option<Time>, Option<Time>) {
        let read = |stated: &Stated| {
            self.times.typed(stated.text()).map_err(|cause| self.notes.error(stated.note(cause))).ok()
        };
        (self.section.from.as_ref().and_then(read), self.section.to.as_ref().and_then(read))
    }

    /// `None` where any error is noted, since rates from part of a log would mislead.
    fn read(&self, mut table: Table, capacities: Capacities) -> Option<Log> {
        // Its times are instants, which need no one clock.
        table.zone = None;
        table.check_rows(None);
        split::join(&mut table);
        take_depths(&mut table);
        let mut labels = Labels::new(self.section);
        revisions::keep_standing(&mut table, &self.times, &mut labels);
        let log = events::read(&table, &self.times, &mut labels, capacities);
        self.times.check(&table);
        doubts::raise_of_log(&table);
        table.close();
        (!self.notes.has_errors()).then_some(log)
    }
}

/// A derate that counted as a failure would spoil every rate, so the one column whose words say that it gives MW that are
/// lost, or left, is read as such.
fn take_depths(table: &mut Table) {
    let found = doubts::depth_columns(table);
    let is_given = table.has("lost_mw") || table.has("available_mw");
    for &(name, at) in found.iter().filter(|_| !is_given) {
        if table.power_at(at).is_some() && found.iter().filter(|other| other.0 == name).count() == 1 {
            let lines = table.mapping.lines(&format!("columns.{name}"), &toml_list(&[&table.headings()[at]]));
            table
                .notes
                .warn(table.note_on_heading(at, format!("this is taken for `{name}`; to confirm it, write {lines}")));
            table.adopt(name, at);
        }
    }
}
