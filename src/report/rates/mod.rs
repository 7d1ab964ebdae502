//! The rates of a log, as text, tables, charts and a page.

mod charts;
mod findings;
mod page;
mod tables;

use serde_json::{Map, Value, json};

use crate::error::Result;
use crate::rates::log::spelt;
use crate::rates::{Fate, LEAST_FAILURES, Rates, UnitRates};

use super::summary::{Table, csv_of};
use super::terminal::{self, Screen};
use super::verdict::{Tone, Verdict};
use super::workbook::{Book, Cell};
use super::{csv, json, number};

pub(crate) struct Report<'a>(pub &'a Rates);

impl Report<'_> {
    fn title(&self) -> String {
        format!("Failure rates from {}", self.0.name)
    }

    fn setting(&self) -> String {
        let (from, to) = (spelt(self.0.span.start), spelt(self.0.span.end));
        format!("From {from} to {to}, UTC. Rates are failures a {} in service.", self.0.period)
    }

    pub fn verdict(&self) -> Verdict {
        let units = &self.0.units;
        let failures = number::count(units.iter().map(|unit| unit.failures).sum(), "failure");
        let hours = number::significant(units.iter().map(|unit| unit.service_hours).sum(), 3);
        let is_sound = |unit: &UnitRates| unit.failures >= LEAST_FAILURES && findings::doubt(unit).is_none();
        Verdict {
            tone: if units.iter().all(is_sound) { Tone::Good } else { Tone::Open },
            headline: format!("{} had {failures} in {hours} hours of service.", number::count(units.len(), "unit")),
            details: Vec::new(),
        }
    }

    pub fn text(&self, screen: Screen) -> String {
        let shown = |Table { columns, mut rows }: Table| {
            let columns: Vec<_> = columns.iter().map(|(heading, align)| (heading.as_str(), *align)).collect();
            let more = screen.cut(&mut rows);
            terminal::table(screen, &columns, rows) + &more
        };
        let mut text = screen.headline(&self.verdict()) + &screen.footnote(&self.setting());
        text += &format!("\n{}", shown(tables::rates(self.0, false)));
        if let [unit] = &self.0.units[..] {
            let tests = tables::tests_of(unit, self.0.period);
            text.extend((!tests.rows.is_empty()).then(|| format!("\n{}", shown(tests))));
        }
        text += &screen.heading("What the data show");
        text.extend(findings::of_fleet(self.0).iter().map(|finding| screen.paragraph("  - ", finding)));
        text + &screen.heading("The log") + &shown(tables::account(self.0))
    }

    fn units(&self) -> Vec<Value> {
        self.0.units.iter().map(|unit| json!(unit)).collect()
    }

    pub fn json(&self) -> Value {
        let rates = self.0;
        let pools = rates.pools.iter().map(|(plant, pool)| {
            let rate = pool.rate();
            json!({
                "plant": plant,
                "units": pool.units,
                "failures": pool.failures,
                "service_hours": pool.periods * rates.period.hours(),
                "failure_rate": rate.map(|rate| rate.value),
                "low": rate.map(|rate| rate.low),
                "high": rate.map(|rate| rate.high),
            })
        });
        let events = Fate::ALL.map(|fate| (fate.words().0.to_owned(), json!(rates.tally.of(fate))));
        let left_out = rates.left_out.iter().map(|(reason, count)| json!({ "reason": reason, "count": count }));
        json!({
            "format": json::FORMAT,
            "from": instant(rates.span.start),
            "to": instant(rates.span.end),
            "period": rates.period,
            "units": self.units(),
            "plants": Value::from_iter(pools),
            "overruns": rates.overruns,
            "events": Map::from_iter(events),
            "open_ends": rates.open,
            "left_out": Value::from_iter(left_out),
        })
    }

    pub fn csv(&self) -> Vec<u8> {
        let mut units = self.units();
        for cell in units.iter_mut().filter_map(Value::as_object_mut).flat_map(Map::values_mut) {
            if let Value::String(text) = cell {
                *text = csv::text(text).into();
            }
        }
        csv_of(&Vec::from_iter(headings().iter().map(String::as_str)), units)
    }

    pub fn svg(&self) -> String {
        charts::intervals(self.0, self.title()).svg()
    }

    pub fn html(&self, warnings: &[String]) -> Result<String> {
        page::of(self, warnings)
    }

    pub fn workbook(&self, warnings: &[String]) -> Result<Vec<u8>> {
        let (mut book, headings) = (Book::titled(&self.title()), headings());
        let cell = |value: &Value| value.as_str().map_or(value.as_f64().into(), Cell::from);
        let rows = self.units().into_iter().map(|unit| headings.iter().map(|key| cell(&unit[key])).collect());
        book.figures("Rates", &headings, rows)?;
        let findings = findings::of_fleet(self.0).into_iter().map(|finding| ("finding", finding));
        let warnings = warnings.iter().map(|warning| ("warning", warning.clone()));
        let head = [("log", self.0.name.clone()), ("span", self.setting()), ("verdict", self.verdict().headline)];
        book.notes(
            "Summary",
            head.into_iter()
                .chain(findings)
                .chain(warnings)
                .chain(super::Provenance::new(&self.0.origin, None).rows())
                .map(|(key, text)| (key.into(), text.into())),
        )?;
        let account = tables::counts(self.0).into_iter().map(|(count, what)| vec![count.into(), what.into()]);
        book.figures("Log", &["rows", "what they are"], account)?;
        book.finish()
    }
}

/// The names of a unit's figures, in order.
fn headings() -> Vec<String> {
    json!(UnitRates::default()).as_object().into_iter().flat_map(Map::keys).cloned().collect()
}

fn instant(time: i64) -> Option<String> {
    jiff::Timestamp::from_second(time).ok().map(|time| time.to_string())
}

/// An estimate, to the digits that a log can bear out.
fn figure(value: f64) -> String {
    number::significant(value, 3)
}
