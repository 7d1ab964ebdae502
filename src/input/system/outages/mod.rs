//! A row's outage, in the units table or in a list of outages.

mod fixed;
pub(super) mod list;
mod order;
mod profile;
mod recurring;
pub(super) mod terms;
mod window;

pub(super) use fixed::Derate;
pub(super) use order::settle;

use std::ops::Range;

use crate::input::settings::Settings;
use crate::input::table::{Field, MINUTES_A_DAY, Row, Table};
use crate::schedule::figure;
use crate::system::OutageRequest;

/// The durations that one warning names.
const MOST_NAMED: usize = 20;

/// An outage as its row asks for it. Its unit's name is still to be filled in.
#[derive(Clone)]
pub(super) struct Request<'a> {
    pub outage: OutageRequest,
    pub row: Row<'a>,
    /// For a fixed outage, its minutes from the start of the horizon.
    minutes: Option<Range<i64>>,
    /// The names by which rules may call it: its own, and those of the outages that it was merged with.
    pub names: Vec<String>,
    /// How many outages of the same row come before it.
    pub turn: usize,
    /// Whether it may run on past the horizon.
    may_cross: bool,
}

impl Request<'_> {
    /// Whether it is a fixed outage outside the horizon, which is kept only for the rules and the plans that name it.
    pub fn is_spare(&self) -> bool {
        self.outage.outside.is_some() && self.outage.fixed && !self.outage.optional
    }
}

/// Reads the outages of one table.
pub(super) struct Reader<'a> {
    table: &'a Table<'a>,
    is_holding: bool,
    open_end: bool,
    /// The durations that were rounded up, each as a warning names it.
    rounded: Vec<(Field<'a>, String)>,
    /// The same of the maintenance rates.
    rated: Vec<(Field<'a>, String)>,
    /// The outages so far of the rows that stand for several.
    copies: usize,
}

impl<'a> Reader<'a> {
    pub fn new(table: &'a Table<'a>, settings: &Settings) -> Self {
        let (is_holding, open_end) = (settings.is_holding, settings.rules.open_end);
        Self { table, is_holding, open_end, rounded: Vec::new(), rated: Vec::new(), copies: 0 }
    }

    /// The outages in one unit's rows of the units table.
    pub fn of_unit(&mut self, unit: &str, rows: &[Row<'a>]) -> Vec<Request<'a>> {
        let requests: Vec<_> = rows.iter().flat_map(|&row| self.requests(unit, row)).collect();
        for pair in requests.windows(2).filter(|pair| {
            pair[0].minutes.is_none() && pair[1].turn == 0 && pair[0].row.texts().eq(pair[1].row.texts())
        }) {
            let message = format!(
                "the row repeats row {}, and is read as a further outage; if it is a sister unit, give it a name of its own",
                pair[0].row.number()
            );
            pair[1].row.get("unit").warn(message);
        }
        requests
    }

    fn request(&mut self, unit: &str, row: Row<'a>) -> Option<Request<'a>> {
        let (mut outage, minutes) = match row.get("start").is_blank() {
            true => (self.movable(unit, row)?, None),
            false => (OutageRequest::new("", 1), Some(fixed::minutes(row)?)),
        };
        outage.name = Some(row.get("name").joined().into_owned()).filter(|name| !name.is_empty());
        outage.priority = row.get("priority").figure().unwrap_or(1.0);
        outage.min_spacing = row.get("min_spacing").whole().unwrap_or(0);
        outage = match (row.get("lost_mw").figure(), row.get("available_mw").figure()) {
            (Some(mw), _) if !row.get("lost_mw").is_default() || row.get("available_mw").is_blank() => {
                outage.lost_mw(mw)
            }
            (_, Some(mw)) => outage.available_mw(mw),
            _ => outage,
        };
        outage = terms::read(outage, row);
        if let Some(minutes) = &minutes {
            profile::read(&mut outage, row, minutes);
        }
        let may_cross = self.open_end && (minutes.is_some() || outage.latest.is_some());
        Some(Request { may_cross, names: outage.name.iter().cloned().collect(), outage, row, minutes, turn: 0 })
    }

    fn movable(&mut self, unit: &str, row: Row<'a>) -> Option<OutageRequest> {
        let (field, frame) = (row.get("duration"), self.table.frame);
        if row.get("end").is_given() {
            row.get("end").refuse("an `end` needs a `start`; for a deadline, the column is `latest_end`");
        }
        let periods = if field.is_blank() { recurring::length_by_rate(row) } else { field.figure() };
        if field.is_blank() && periods.is_none() || periods == Some(0.0) {
            if field.raw().is_empty()
                && self.table.has("duration")
                && !(row.get("earliest").is_blank() && row.get("latest").is_blank())
            {
                field.warn("the row has a window but no duration, so it is no outage; write 0 to confirm it");
            }
            return None;
        }
        // One period stands in for a duration that could not be read, so that the rest of the row is still checked.
        let minutes = periods.map_or(frame.length(), |periods| in_minutes(periods, row));
        let mut outage = OutageRequest::new("", frame.touched(&(0..minutes)).end as usize);
        let begins = window::read(&mut outage, row, minutes, self.is_holding, self.open_end);
        if minutes % frame.length() != 0 && begins == 0 {
            let whole = frame.calendar.length.count(outage.duration);
            field.rounded(format!("rounded up to {whole}"));
            self.rounded.push((field, format!("{unit} ({} to {whole})", days(minutes))));
        }
        if periods.is_some() {
            profile::read(&mut outage, row, &(begins..begins + minutes));
        }
        let wish = row.get("preferred_start").period_or_earlier();
        if wish.is_some_and(|period| period < 1) && outage.outside.is_none() {
            row.get("preferred_start").rounded("this is before the horizon, so moves count from period 1");
        }
        outage.preferred_start = wish.map(|period| period.max(1) as usize);
        Some(outage)
    }

    /// Warns of the durations and the rates that were rounded.
    pub fn finish(self) {
        let length = self.table.frame.calendar.length;
        for (rounded, what) in [
            (self.rounded, format!("durations are rounded up to whole {length}s")),
            (self.rated, format!("maintenance rates are rounded to whole outages and {length}s")),
        ] {
            let Some(&(first, _)) = rounded.first() else { continue };
            let named: Vec<_> = rounded.iter().take(MOST_NAMED).map(|(_, named)| named.as_str()).collect();
            let more =
                Some(rounded.len() - named.len()).filter(|&more| more > 0).map(|more| format!(", and {more} more"));
            first.warn_apart(format!("{what}: {}{}", named.join(", "), more.unwrap_or_default()));
        }
    }
}

/// A duration in periods as minutes, at least one.
fn in_minutes(periods: f64, row: Row) -> i64 {
    ((periods * row.table().frame.length() as f64).round() as i64).max(1)
}

/// "1 day", "2.5 days".
fn days(minutes: i64) -> String {
    format!("{} day{}", figure(minutes as f64 / MINUTES_A_DAY as f64), if minutes == MINUTES_A_DAY { "" } else { "s" })
}
