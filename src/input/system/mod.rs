//! A system's tables to a [`System`].

mod across;
mod calendar;
mod draft;
mod outages;
mod own_columns;
mod periods;
mod ratings;
mod roster;
mod rules;
mod seasons;
mod standing;
mod stores;
mod ties;
mod units;

pub(super) use seasons::example as example_season;

use std::sync::Arc;

use crate::error::Diagnostic;
use crate::system::System;

use super::doubts::{self, Read};
use super::notes::Notes;
use super::part::Part;
use super::parts::Parts;
use super::reading::Unread;
use super::source::{Grid, HEAD_ROWS};
use super::table::{Frame, Table};
use draft::Draft;
use periods::Periods;
use roster::Roster;
use rules::Rules;

/// Reads every table, so that all their problems are noted. `name` is for a system whose settings give none.
pub(super) fn read(name: &str, parts: &Parts, notes: &Notes) -> Option<System> {
    let settings = &parts.settings;
    let mut units = open(Part::Units, parts, notes);
    let periods = Periods::open(parts, units.as_ref(), notes);
    let mut draft = periods.draft(settings.name.as_deref().unwrap_or(name), settings);
    if let Some(cost) = settings.lost_load_cost {
        draft.change(|builder| builder.lost_load_cost(cost));
    }
    draft.change(|builder| settings.rules.apply(builder));
    let frame = periods.frame;

    let units = units.as_mut()?;
    place(units, frame, periods.tables());
    let seasons = seasons::read(units, &settings.sections, frame);
    let gone = units::prepare(units);
    let units = &*units;
    let mut fleet = units::read(units, gone, settings);

    // With no unit to name, every rule would be one more error.
    let has_units = !fleet.entries.is_empty();
    let table = |part: Part| {
        let mut table = has_units.then(|| open_optional(part, parts, units, notes))??;
        place(&mut table, frame, periods.tables().take(1).chain([units]));
        if part == Part::Outages {
            outages::list::prepare(&mut table);
        } else if part == Part::Blackouts {
            calendar::prepare_blackouts(&mut table);
        }
        Some(table)
    };
    let tables = [
        Part::Outages,
        Part::Ratings,
        Part::Ties,
        Part::Exclusions,
        Part::Precedence,
        Part::Together,
        Part::Blackouts,
        Part::Caps,
        Part::Costs,
    ]
    .map(table);
    let [listed, rated, tied, exclusions, precedence, together, blackouts, caps, costs] =
        tables.each_ref().map(Option::as_ref);

    let (plants, plant_names) = (fleet.entries.len(), roster::members(&fleet));
    let plant_roster = Roster::new(&plant_names);
    fleet.entries.extend(tied.map(|table| ties::named(table, &plant_roster)).unwrap_or_default());
    let members = roster::members(&fleet);
    let roster = Roster::new(&members);
    listed.inspect(|table| outages::list::read(table, &mut fleet, &roster, settings));
    let mut entries = fleet.entries;
    if let Some(table) = has_units.then(|| open(Part::Log, parts, notes)).flatten() {
        let units = entries[..plants].iter_mut().map(|entry| (&mut entry.unit, &entry.rows[..]));
        if let Some((overrun, filled)) = super::log::fill(units.collect(), table, settings, frame.calendar) {
            outages::terms::fill_overruns(&mut entries[..plants], overrun, filled, notes);
        }
    }
    let ratings = ratings::read(&entries[..plants], &seasons, rated, &plant_roster);
    for (at, entry) in entries.iter_mut().enumerate() {
        let (requests, derates) =
            outages::settle(std::mem::take(&mut entry.requests), &entry.unit, &entry.service, frame);
        entry.requests = requests;
        if at < plants {
            let rated = ratings.get(at).map(|rated| ratings::by_period(entry, &rated.capacity, derates, frame));
            draft.add_unit(entry, rated.unwrap_or_default());
            for (periods, mw) in
                ratings.get(at).iter().flat_map(|rated| stores::inflows(&entry.unit, &rated.inflow, frame))
            {
                draft.change(|builder| builder.inflow(&entry.unit.name, periods.start + 1, periods.end, mw));
            }
        }
        draft.add_outages(entry);
    }

    tied.inspect(|table| ties::read(table, &mut draft));
    let mut rules = Rules::new(&mut draft, &entries, &roster);
    exclusions.inspect(|table| rules.exclusions(table));
    for setting in &settings.sections.groups {
        if let Some(at) = units.find(&setting.key, &setting.value) {
            units.mark_read(at, "groups");
            rules.groups_by_column(setting, units, at);
        }
    }
    precedence.inspect(|table| rules.precedences(table));
    together.inspect(|table| rules.together(table));
    blackouts.inspect(|table| rules.blackouts(table));
    caps.inspect(|table| rules.caps(table));
    costs.inspect(|table| rules.start_costs(table));

    let system = draft.build(|field| place_of(field, parts, name), notes).and_then(|mut system| {
        stores::warn(&system, units);
        let remarks = Arc::make_mut(&mut system.remarks);
        remarks.currency.clone_from(&settings.currency);
        own_columns::carry(remarks, &entries, units, listed);
        standing::trim(system, precedence.map_or(name, Table::file), notes)
    });
    let demand = periods.tables().next();
    demand.inspect(|demand| across::check_denominations(units, demand));
    if let Some(system) = &system {
        demand.inspect(|demand| across::warn_of_idle_limits(system, units, listed, demand));
        periods.tables().find(|table| table.has("area")).or(demand).inspect(|load| ties::warn(system, tied, load));
    }
    let system = system.map(|system| standing::apply(system, &entries, settings, notes));
    system.iter().for_each(|system| standing::warn_of_left_out(system, &entries, notes));
    let (periods, others) = (Vec::from_iter(periods.tables()), Vec::from_iter(tables.iter().flatten()));
    doubts::raise(&Read { system: system.as_ref(), units, outages: listed, periods: &periods, others: &others });
    [units].into_iter().chain(periods).chain(others).for_each(Table::close);
    system
}

fn open<'a>(part: Part, parts: &'a Parts, notes: &'a Notes) -> Option<Table<'a>> {
    Table::mapped(parts.get(part)?, part.schema(), parts.settings.sections.of(part), notes)
}

/// A file or sheet called "ties", "caps" or "costs", or "outages" or "ratings" beside a units table that has its own outages and windows,
/// may be the user's own notes, or a saved schedule. If it is not the table that its name says, it is left unread.
fn open_optional<'a>(part: Part, parts: &'a Parts, units: &Table, notes: &'a Notes) -> Option<Table<'a>> {
    let (grid, mapping) = (parts.get(part)?, parts.settings.sections.of(part));
    let may_be_other = match part {
        Part::Outages | Part::Ratings => units.has("duration") && units.has("earliest"),
        Part::Ties => !units.has("area"),
        Part::Costs => !(0..grid.lines().end.min(HEAD_ROWS)).any(|line| calendar::heads_costs(grid, line)),
        Part::Caps => !(0..grid.lines().end.min(HEAD_ROWS)).any(|line| calendar::heads_caps(grid, line)),
        _ => false,
    };
    if may_be_other && !mapping.is_stated() {
        let trial = Notes::default();
        let is_schedule =
            open(part, parts, &trial).map(|table| part == Part::Outages && outages::list::is_schedule(&table));
        if is_schedule == Some(true) {
            trial
                .error(Diagnostic::new(&grid.file, "it is a schedule; to fix its outages, delete its column `outage`"));
        }
        if is_schedule != Some(false) {
            leave_unread(grid, trial, false, notes);
            return None;
        }
    }
    open(part, parts, notes)
}

/// Passes on why a table could not be read: as errors where the settings ask for it, and else as warnings.
fn leave_unread(grid: &Grid, trial: Notes, is_stated: bool, notes: &Notes) {
    for note in trial.into_errors() {
        match is_stated {
            true => notes.error(note),
            false => notes.warn(Diagnostic { message: format!("this table is not read: {}", note.message), ..note }),
        }
    }
    notes.reading.borrow_mut().unread.push(Unread::new(&grid.file, None));
}

/// Puts a table in its time, and lets its siblings settle the spellings that it leaves in doubt.
fn place<'t>(table: &mut Table, frame: Frame, siblings: impl Iterator<Item = &'t Table<'t>>) {
    table.frame = frame;
    siblings.for_each(|sibling| table.learn_from(sibling));
}

/// Where a field stands of which no row is at fault: at its key in the settings, or else in its file.
fn place_of(field: &str, parts: &Parts, name: &str) -> Diagnostic {
    let key = parts.settings.places.iter().find(|(key, _)| key == field);
    key.map_or_else(|| Diagnostic::new(file_of(field, parts).unwrap_or(name), ""), |(_, place)| place.clone())
}

fn file_of<'p>(field: &str, parts: &'p Parts) -> Option<&'p str> {
    let grid = match field {
        "period" | "demand_mw" | "price" => parts.get(Part::Demand).or(parts.get(Part::Load)),
        "load_mw" | "area" => parts.get(Part::Load),
        "unit" | "duration" | "capacity_mw" => parts.get(Part::Units),
        _ => return Some(parts.settings.file.as_str()).filter(|file| !file.is_empty()),
    };
    grid.map(|grid| grid.file.as_str())
}
