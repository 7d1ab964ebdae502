//! A system's tables to a [`System`].

mod columns;
mod demand;
mod doubts;
mod draft;
mod load;
mod outages;
mod parts;
mod rules;
mod settings;
mod totals;
mod units;

pub(crate) use parts::is_part_of_system;
pub(super) use parts::{Part, Parts};

use crate::error::Result;
use crate::system::System;
use crate::system::limits::MAX_PERIODS;

use super::notes::Notes;
use super::table::{Frame, Habits, Table};
use super::value::names::Names;
use draft::Draft;
use settings::Settings;

/// Reads every table, so that all their problems are noted. `name` is for a system whose settings give none.
pub(super) fn read(name: &str, parts: &Parts, notes: &Notes) -> Result<Option<System>> {
    let settings = read_settings(parts, notes)?;
    let table = |part: Part| {
        let mut table = Table::new(parts.get(part)?, part.schema(), notes)?;
        table.known_habits = settings.habits;
        Some(table)
    };
    let (mut units, mut demand) = (table(Part::Units), table(Part::Demand));
    learn(&mut demand, &units);
    demand.iter_mut().for_each(|table| demand::set_frame(table, &settings));
    learn(&mut units, &demand);

    let periods = demand.as_ref().map(demand::rows_by_period).unwrap_or_default();
    let frame = match &demand {
        Some(table) if !periods.is_empty() => Frame { horizon: periods.len(), ..table.frame },
        _ => open_frame(&settings, demand.as_ref()),
    };
    let periods = if periods.is_empty() { vec![None; frame.horizon] } else { periods };
    let mut draft = Draft::new(settings.name.as_deref().unwrap_or(name), periods, demand.as_ref(), &settings);
    draft.change(|mut builder| {
        builder.calendar = frame.calendar;
        builder
    });
    demand.iter().for_each(|table| table.check_rows(None));

    let Some(mut fleet) = units else { return Ok(None) };
    fleet.frame = frame;
    totals::drop_totals(&mut fleet);
    fleet.check_rows(Some("crew").filter(|_| units::is_two_file_layout(&fleet) || fleet.is_padded("crew")));
    let units = Some(fleet);
    let entries = units.as_ref().map(units::read).unwrap_or_default();
    entries.iter().for_each(|entry| draft.add_unit(entry));
    let names = Names::new(entries.iter().map(|entry| entry.unit.name.as_str()));

    let [exclusions, precedence, blackouts, mut load] =
        [Part::Exclusions, Part::Precedence, Part::Blackouts, Part::Load].map(|part| {
            // With no unit to name, every rule would be one more error.
            let mut table = table(part).filter(|_| !entries.is_empty());
            learn(&mut table, &demand);
            learn(&mut table, &units);
            table.iter_mut().for_each(|table| table.frame = frame);
            table
        });
    exclusions.iter().for_each(|table| draft.exclusions(table, &names));
    precedence.iter().for_each(|table| draft.precedences(table, &names));
    blackouts.iter().for_each(|table| draft.blackouts(table, &names));
    load.iter_mut().for_each(demand::drop_summaries);
    if let Some(table) = load.filter(|table| table.rows().len() > 0 && demand.is_some()) {
        table.check_rows(None);
        draft.change(|builder| builder.load(load::read(&table)));
    }

    let file_of = |field: &str| {
        let part = match field {
            "period" | "demand_mw" | "price" => Part::Demand,
            "load_mw" => Part::Load,
            "unit" | "duration" => Part::Units,
            _ => Part::Settings,
        };
        parts.get(part).map_or(name, |grid| &grid.file)
    };
    let system = draft.build(file_of, notes);
    if let Some((units, demand)) = units.as_ref().zip(demand.as_ref()) {
        doubts::check_denominations(units, demand);
        system.iter().for_each(|system| doubts::warn(system, units, demand));
    }
    Ok(system)
}

fn read_settings(parts: &Parts, notes: &Notes) -> Result<Settings> {
    let Some(grid) = parts.get(Part::Settings) else { return Ok(Settings::default()) };
    let (grid, rows) = settings::transposed(grid, notes)?;
    if rows.is_empty() {
        return Ok(Settings::default());
    }
    Ok(Settings::read(&mut Table::of_keys(&grid, rows, Part::Settings.schema(), notes)))
}

/// Lets a table settle a doubtful spelling by the habits of another, where the settings do not.
fn learn(table: &mut Option<Table>, other: &Option<Table>) {
    if let Some((table, other)) = table.as_mut().zip(other.as_ref()) {
        let lent: Habits = other.habits_for(table);
        table.known_habits = table.known_habits.or(lent);
    }
}

/// Where there is no demand to set the horizon, a long one lets the other tables be checked all the same.
fn open_frame(settings: &Settings, demand: Option<&Table>) -> Frame {
    if let Some(table) = demand {
        table.notes.error(table.note("", "there are no periods; expected a row for each"));
    }
    let calendar = crate::system::Calendar { length: settings.length.unwrap_or_default(), start: settings.start };
    Frame { calendar, horizon: MAX_PERIODS / 5 }
}
