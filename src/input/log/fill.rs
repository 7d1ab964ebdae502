//! Fills the figures that a system's units table leaves blank from its log.

use crate::error::Diagnostic;
use crate::input::reading::Filled;
use crate::input::settings::Settings;
use crate::input::table::{Row, Table};
use crate::input::value::date::year_or_month;
use crate::input::value::names::Names;
use crate::rates::log::{HOUR, Time, spelt};
use crate::rates::{LEAST_FAILURES, LEAST_LATE, Rates, UnitRates};
use crate::system::{Calendar, Delay, Overrun, Unit};

use super::{Reader, span};

/// The units that one warning names.
const MOST_NAMES: usize = 8;

/// A unit with its rows in the units table.
pub(in crate::input) type Wanting<'u, 'a> = (&'u mut Unit, &'u [Row<'a>]);

/// The span ends no later than the horizon begins, and ages are those at that beginning.
/// Returns what fills the overruns of outages.
pub(in crate::input) fn fill(
    units: Vec<Wanting>,
    table: Table,
    settings: &Settings,
    calendar: Calendar,
) -> Option<(Overrun, Filled)> {
    let (notes, file) = (table.notes, table.file().to_owned());
    let reader = Reader::new(settings, notes);
    let mut log = {
        let names = Names::new(units.iter().map(|(unit, _)| unit.name.as_str()));
        reader.read(table, &|name| Some(units[names.find(name)?].0.capacity_mw))?
    };
    let since: Vec<_> = units.iter().map(|(_, rows)| entered_service(rows, &reader)).collect();
    let positions: Vec<_> = {
        let names = Names::new(log.units.iter().map(|history| history.unit.as_str()));
        units.iter().map(|(unit, _)| names.find(&unit.name)).collect()
    };
    for (at, &since) in positions.into_iter().zip(&since) {
        at.into_iter().for_each(|at| log.units[at].since = since);
    }
    let (from, to) = reader.stated_span();
    let start = calendar.start.map(|day| reader.times.midnight(day));
    let to = to.or(start.filter(|&start| log.span().is_some_and(|own| start < own.end)));
    let span = span::settle(&log, from, to).map_err(|cause| notes.error(Diagnostic::new(&file, cause))).ok()?;
    span::doubt(&log, &span).into_iter().for_each(|doubt| notes.warn(Diagnostic::new(&file, doubt)));

    let now = start.unwrap_or(span.end);
    let rates = Rates::estimate(&file, &log, span.clone(), now, calendar.length);
    let (names, mut account) = (Names::new(rates.units.iter().map(|unit| unit.unit.as_str())), Account::default());
    for ((unit, rows), since) in units.into_iter().zip(since) {
        let watched = now - since.map_or(span.start, |since| since.max(span.start));
        let least_age = watched.max(0) as f64 / (calendar.length.hours() * HOUR as f64);
        account.fill(unit, rows, names.find(&unit.name).map(|at| &rates.units[at]), least_age);
    }
    for (cause, units) in account.doubts {
        let more = units.len().saturating_sub(MOST_NAMES);
        let listed = Vec::from_iter(units.iter().take(MOST_NAMES).map(|name| format!("{name:?}"))).join(", ");
        let more = if more > 0 { format!(" and {more} more") } else { String::new() };
        notes.warn(Diagnostic::new(&file, format!("{cause}: {listed}{more}")));
    }
    let filled =
        |(column, units)| Filled { column, units, file: file.clone(), from: spelt(span.start), to: spelt(span.end) };
    notes.reading.borrow_mut().filled.extend(account.filled.into_iter().map(filled));
    let overruns = rates.overruns?;
    if overruns.late < LEAST_LATE {
        notes.warn(Diagnostic::new(&file, "fewer than four planned outages ended late, so the log fills no overruns"));
        return None;
    }
    let scale = match overruns.share_fits_better {
        true => Delay::Share(overruns.overrun_share?),
        false => Delay::Periods(overruns.overrun?),
    };
    Some((Overrun { chance: overruns.overrun_chance, scale }, filled(("overrun", Vec::new()))))
}

/// The unit's `in_service_from`, where that is a date. A year or a month counts from its first day.
fn entered_service(rows: &[Row], reader: &Reader) -> Option<Time> {
    let field = rows.iter().map(|row| row.get("in_service_from")).find(|field| !field.is_blank())?;
    year_or_month(field.raw()).map(|(first, _)| reader.times.midnight(first)).or_else(|| reader.times.peek(field))
}

type Lists = Vec<(&'static str, Vec<String>)>;

/// The units by the column that was filled, and by what the user should know of that.
#[derive(Default)]
struct Account {
    filled: Lists,
    doubts: Lists,
}

impl Account {
    fn fill(&mut self, unit: &mut Unit, rows: &[Row], found: Option<&UnitRates>, least_age: f64) {
        let lacks = |column: &str| rows.iter().all(|row| !row.get(column).is_given());
        let lacks_age = ["age", "last_overhaul", "previous_maintenance_date"].into_iter().all(lacks);
        let (lacks_rate, lacks_share) = (lacks("failure_rate"), lacks("forced_outage_rate"));
        let mut doubt = |holds: bool, cause| list(&mut self.doubts, holds, cause, &unit.name);
        let Some(found) = found else {
            let is_wanting = unit.failure_rate.and(unit.forced_outage_rate).and(unit.age).is_none();
            return doubt(is_wanting, "the log has no event of these units, so it fills nothing for them");
        };
        // A long record with no failure may rule the pooled rate out.
        let most = found.high.unwrap_or(f64::INFINITY);
        let pooled = found.pooled_failure_rate.map(|rate| rate.min(most));
        let (rate, is_pooled) = (pooled.or(found.failure_rate), pooled.is_some());
        doubt(
            lacks_rate && is_pooled,
            "these units have no failure, and take the rate of their kind of plant, or their own upper limit if that is less",
        );
        doubt(
            lacks_rate && !is_pooled && rate.is_some() && found.failures < LEAST_FAILURES,
            "the failure rates of these units rest on fewer than four failures, and may be far off",
        );
        doubt(
            (lacks_rate || lacks_share) && found.failure_rate.is_none(),
            "these units were never in service, so they have no rates of their own",
        );
        doubt(
            lacks_age && found.age.is_none() && unit.age.is_none(),
            "these units have no planned outage, so their age is counted from the start of the span, and may be more",
        );
        doubt(
            (lacks_rate || lacks_share) && found.is_partly_logged,
            "the log is silent on these units for a third of the span or more, and their rates are too low \
             if they were not in use then; give a new unit its `in_service_from`",
        );
        let age = found.age.or(unit.age.is_none().then_some(least_age));
        for (column, is_blank, figure, own) in [
            ("failure_rate", lacks_rate, rate, &mut unit.failure_rate),
            ("forced_outage_rate", lacks_share, found.forced_outage_rate, &mut unit.forced_outage_rate),
            ("repair_hours", lacks("repair_hours"), found.repair_hours, &mut unit.repair_hours),
            ("age", lacks_age, age, &mut unit.age),
        ] {
            let figure = figure.filter(|_| is_blank);
            *own = figure.or(*own);
            list(&mut self.filled, figure.is_some(), column, &unit.name);
        }
    }
}

/// Adds the unit to the list under a key, if that holds for it.
fn list(lists: &mut Lists, holds: bool, key: &'static str, unit: &str) {
    match lists.iter_mut().find(|(known, _)| *known == key) {
        _ if !holds => {}
        Some((_, units)) => units.push(unit.into()),
        None => lists.push((key, vec![unit.into()])),
    }
}
