//! A system's settings: `system.toml`, or a sheet of keys and values.

mod document;
mod rules;
mod sections;

pub(super) use document::{Document, score};
pub(super) use sections::{Sections, is_section};

use jiff::civil::Date;
use jiff::tz::TimeZone;

use crate::error::{Diagnostic, Result};
use crate::system::limits::MAX_PERIODS;
use crate::system::{Calendar, PeriodLength};

use super::columns::SETTINGS;
use super::notes::Notes;
use super::source::Grid;
use super::table::{Field, Habits, Moment, Row, Table};
use super::value::date::Order;
use super::value::number::Mark;
use super::value::zone::{self, Zone};

#[derive(Debug)]
pub(super) struct Settings {
    /// Where they were read from; empty where there are none.
    pub file: String,
    pub name: Option<String>,
    pub currency: Option<String>,
    pub length: Option<PeriodLength>,
    pub start: Option<Date>,
    /// The last day that the horizon may reach, with where that is said.
    end: Option<(Date, Diagnostic)>,
    periods: Option<usize>,
    /// The first period that is not history, as it is written, with where that is.
    pub now: Option<(String, Diagnostic)>,
    pub safety_margin: f64,
    pub reserve_mw: f64,
    pub imports_mw: f64,
    pub lost_load_cost: Option<f64>,
    /// The limits that hold in every period, the crew's among them.
    pub limits: Vec<(String, f64)>,
    pub zone: Option<TimeZone>,
    /// Whether a window's dates stand for the periods that hold them, and are not rounded inwards.
    pub is_holding: bool,
    pub rules: rules::Rules,
    /// Where each of those rules is given, by its key.
    pub places: Vec<(String, Diagnostic)>,
    pub sections: Sections,
}

impl Settings {
    pub fn read(mut document: Document, notes: &Notes) -> Result<Self> {
        let mut sections = Sections::take(&mut document, notes);
        let (grid, rows) = one_row(&document)?;
        let mut table = Table::of_keys(&grid, rows, &SETTINGS, notes);
        let orders = [("dayfirst dmy", Order::DayFirst), ("monthfirst mdy", Order::MonthFirst)];
        let lengths = [("week weeks weekly", PeriodLength::Week), ("day days daily", PeriodLength::Day)];
        let row = table.row(0);
        let length = row.get("period").choice(&lengths, "\"week\" or \"day\"");
        let habits = Habits {
            mark: row
                .get("decimal_mark")
                .choice(&[(". point", Mark::Point), (", comma", Mark::Comma)], "\".\" or \",\""),
            order: row.get("date_order").choice(&orders, "\"day-first\" or \"month-first\""),
        };
        (table.known_habits, table.frame.calendar.length) = (habits, length.unwrap_or_default());
        let row = table.row(0);
        let zone = zone(row.get("time_zone"));
        sections.share(habits, zone.clone().map(Zone::Named));
        let text = |key: &str| Some(row.get(key).text()).filter(|text| !text.is_empty()).map(String::from);
        let limits = table.family("limit_").into_iter().map(|name| (name, format!("limit_{name}")));
        let limits = limits.chain([("crew", "crew".into())]);
        let roundings = [("inwards inward", false), ("holding", true)];
        Ok(Self {
            file: document.file.clone(),
            name: text("name"),
            currency: text("currency"),
            length,
            start: row.get("start_date").stamp().map(|stamp| stamp.date),
            end: row.get("end_date").stamp().map(|stamp| (stamp.date, table.note("end_date", ""))),
            now: match row.get("now").peek_moment(None) {
                Some(Moment::Date(stamp)) => Some(stamp.date.to_string()),
                _ => text("now"),
            }
            .map(|now| (now.clone(), table.note("now", "").about(&now))),
            periods: periods(row.get("horizon")),
            safety_margin: safety_margin(&table, row),
            reserve_mw: row.get("reserve_mw").figure().unwrap_or(0.0),
            imports_mw: row.get("imports_mw").figure().unwrap_or(0.0),
            lost_load_cost: row.get("lost_load_cost").figure(),
            limits: limits.filter_map(|(name, key)| Some((name.into(), row.get(&key).figure()?))).collect(),
            zone,
            is_holding: row.get("date_rounding").choice(&roundings, "\"inwards\" or \"holding\"").unwrap_or(false),
            rules: rules::Rules::read(row),
            places: rules::places(row),
            sections,
        })
    }

    pub fn states_horizon(&self) -> bool {
        self.periods.is_some() || self.end.is_some()
    }

    /// The number of periods, where `horizon` or `end_date` gives it.
    pub fn horizon(&self, calendar: Calendar, notes: &Notes) -> Option<usize> {
        let Some((end, place)) = &self.end else { return self.periods };
        let note = |message: String| Diagnostic { message, ..place.clone() }.about(&end.to_string());
        let Some(start) = calendar.start else {
            notes.error(note("an `end_date` needs a `start_date`; set that too, or give `horizon`".into()));
            return None;
        };
        let (days, length) = (end.duration_since(start).as_hours() / 24 + 1, calendar.length);
        let (whole, rest) = (usize::try_from(days).unwrap_or(0) / length.days(), days % length.days() as i64);
        if !(1..=MAX_PERIODS).contains(&whole) {
            notes.error(note(format!("expected a date from 1 to {MAX_PERIODS} whole {length}s after {start}")));
            return None;
        }
        if self.periods.is_some_and(|periods| periods != whole) {
            notes.error(note(format!(
                "this gives {}, and `horizon` says otherwise; give one of them",
                length.count(whole)
            )));
        } else if rest > 0 {
            let (rest, whole) = (PeriodLength::Day.count(rest as usize), length.count(whole));
            notes.warn(note(format!("the horizon is {whole}, and the {rest} after them are left out")));
        }
        Some(whole)
    }
}

/// The plain settings as a header and one row, with the row that each key came from.
fn one_row(document: &Document) -> Result<(Grid, Vec<usize>)> {
    let mut grid = Grid::new(&document.file, document.delimiter);
    // The keys may stand under a heading such as [system].
    for (column, setting) in document.settings.iter().enumerate() {
        grid.push(1, column, &setting.path[setting.path.len().min(2) - 1..].join("."), Default::default())?;
    }
    for (column, setting) in document.settings.iter().enumerate() {
        let text = match &setting.value.texts[..] {
            [only] => only.clone(),
            list => format!("[{}]", list.join(", ")),
        };
        grid.push(2, column, &text, setting.value.kind)?;
    }
    grid.pad_to(2);
    Ok((grid, document.settings.iter().map(|setting| setting.value.place.row.unwrap_or(1)).collect()))
}

fn periods(field: Field) -> Option<usize> {
    let periods = field.whole()?;
    if !(1..=MAX_PERIODS).contains(&periods) {
        field.refuse(format!("expected from 1 to {MAX_PERIODS} periods"));
        return None;
    }
    Some(periods)
}

fn zone(field: Field) -> Option<TimeZone> {
    let zone = zone::named(field.text());
    if zone.is_none() && !field.is_blank() {
        field.refuse(zone::EXPECTED);
    }
    zone
}

fn safety_margin(table: &Table, row: Row) -> f64 {
    let field = row.get("safety_margin");
    let margin = field.figure().unwrap_or(0.0);
    if margin > 1.0 && !field.text().contains('%') && table.measure("safety_margin").is_none() {
        field.refuse(format!("this is {margin} times the demand; if per cent is meant, write \"{margin}%\""));
    }
    margin
}
