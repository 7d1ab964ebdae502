//! The tables of a report on rates.

use crate::rates::{Fate, Rates, UnitRates};
use crate::report::number;
use crate::report::summary::Table;
use crate::report::terminal::Align::{Left, Right};
use crate::system::PeriodLength;

use super::{figure, findings};

type Figure = fn(&UnitRates) -> Option<f64>;

/// Each test's name, statistic and p-value.
const TESTS: [(&str, Figure, Figure); 5] = [
    ("Laplace", |unit| unit.laplace, |unit| unit.laplace_p),
    ("Lewis-Robinson", |unit| unit.lewis_robinson, |unit| unit.lewis_robinson_p),
    ("handbook", |unit| unit.handbook, |unit| unit.handbook_p),
    ("reversals", |unit| unit.reversals.map(|count| count as f64), |unit| unit.reversals_p),
    ("Weibull shape", |unit| unit.weibull_shape, |unit| unit.weibull_p),
];

/// `is_wide` adds what a terminal has no room for.
pub(super) fn rates(rates: &Rates, is_wide: bool) -> Table {
    let (mut table, units) = (Table::default(), || rates.units.iter());
    let figures = |of: Figure| units().map(move |unit| of(unit).map(figure).unwrap_or_default());
    table.column("unit", Left, units().map(|unit| unit.unit.clone()));
    table.column("plant", Left, units().filter(|_| is_wide).map(|unit| unit.plant.clone().unwrap_or_default()));
    table.column("failures", Right, units().map(|unit| unit.failures.to_string()));
    table.column("service h", Right, figures(|unit| Some(unit.service_hours)));
    table.column("rate", Right, figures(|unit| unit.failure_rate));
    table.column("low", Right, figures(|unit| unit.low));
    table.column("high", Right, figures(|unit| unit.high));
    let shares = units().map(|unit| unit.forced_outage_rate.map(number::percent).unwrap_or_default());
    table.column(if is_wide { "forced outage rate" } else { "forced" }, Right, shares);
    table.column(if is_wide { "repair hours" } else { "repair h" }, Right, figures(|unit| unit.repair_hours));
    let ages = units().map(|unit| unit.age.map(|age| format!("{age:.1}")).unwrap_or_default());
    table.column(&if is_wide { format!("age in {}s", rates.period) } else { "age".into() }, Right, ages);
    table.column("finding", Left, units().map(findings::in_brief));
    table
}

/// A row for each unit that has enough failures.
pub(super) fn tests(rates: &Rates) -> Table {
    let (mut table, units) = (Table::default(), || rates.units.iter().filter(|unit| unit.trend.is_some()));
    let figures = |of: Figure| units().map(move |unit| of(unit).map(figure).unwrap_or_default());
    table.column("unit", Left, units().map(|unit| unit.unit.clone()));
    for (name, statistic, p) in TESTS {
        table.column(name, Right, figures(statistic));
        table.column("p", Right, units().map(|unit| p_value(p(unit))));
    }
    table.column(&format!("Weibull scale in {}s", rates.period), Right, figures(|unit| unit.weibull_scale));
    table.column("power-law shape", Right, figures(|unit| unit.power_law_shape));
    table
}

/// A row for each test and fit of one unit.
pub(super) fn tests_of(unit: &UnitRates, period: PeriodLength) -> Table {
    let tests = TESTS.map(|(name, statistic, p)| (name.to_owned(), statistic(unit), p(unit)));
    let fits =
        [(format!("Weibull scale in {period}s"), unit.weibull_scale), ("power-law shape".into(), unit.power_law_shape)];
    let all = tests.into_iter().chain(fits.map(|(name, figure)| (name, figure, None)));
    let rows: Vec<_> = all.filter_map(|(name, value, p)| Some((name, value?, p))).collect();
    let mut table = Table::default();
    table.column("test or fit", Left, rows.iter().map(|row| row.0.clone()));
    table.column("figure", Right, rows.iter().map(|row| figure(row.1)));
    table.column("p", Right, rows.iter().map(|row| p_value(row.2)));
    table
}

pub(super) fn p_value(p: Option<f64>) -> String {
    p.map(|p| if p < 0.001 { "< 0.001".into() } else { format!("{p:.3}") }).unwrap_or_default()
}

/// What became of the log's rows, their total, and the open ends among them.
pub(super) fn counts(rates: &Rates) -> Vec<(usize, String)> {
    let events = Fate::ALL.map(|fate| (rates.tally.of(fate), fate.words().1.to_owned()));
    let left_out = rates.left_out.iter().map(|(reason, count)| (*count, format!("left out {reason}")));
    let mut counts: Vec<_> = events.into_iter().chain(left_out).collect();
    counts.push((counts.iter().map(|(count, _)| count).sum(), "in all".into()));
    counts.push((rates.open, "of those have no end, and run to the end of the span".into()));
    counts.retain(|&(count, _)| count > 0);
    counts
}

pub(super) fn account(rates: &Rates) -> Table {
    let (mut table, counts) = (Table::default(), counts(rates));
    table.column("rows", Right, counts.iter().map(|&(count, _)| number::amount(count as f64)));
    table.column("what they are", Left, counts.into_iter().map(|(_, what)| what));
    table
}
