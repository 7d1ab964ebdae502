//! In plain words: where the data are too thin, and where a constant rate does not hold.

use crate::rates::{LEAST_FAILURES, LEAST_LATE, LEVEL, Overruns, Rate, Rates, Trend, UnitRates};
use crate::report::number::count;
use crate::report::wording::some_of;
use crate::system::PeriodLength;

use super::figure;

/// The units that one sentence names.
const MOST_NAMES: usize = 12;

/// A reason to doubt that a unit fails at a constant rate.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Doubt {
    Worsening,
    Improving,
    Bursts,
    Regular,
}

pub(super) fn doubt(unit: &UnitRates) -> Option<Doubt> {
    match (unit.trend?, unit.weibull_shape.filter(|_| is_significant(unit.weibull_p))) {
        (Trend::Worsening, _) => Some(Doubt::Worsening),
        (Trend::Improving, _) => Some(Doubt::Improving),
        (Trend::None, shape) => shape.map(|shape| if shape < 1.0 { Doubt::Bursts } else { Doubt::Regular }),
    }
}

fn is_significant(p: Option<f64>) -> bool {
    p.is_some_and(|p| p < LEVEL)
}

/// Whether the Laplace test finds a trend that the test of Lewis and Robinson does not.
fn is_unconfirmed(unit: &UnitRates) -> bool {
    is_significant(unit.laplace_p) && !is_significant(unit.lewis_robinson_p)
}

/// For a table's cell.
pub(super) fn in_brief(unit: &UnitRates) -> String {
    match (doubt(unit), unit.pooled_failure_rate) {
        (Some(Doubt::Worsening), _) => "worsening".into(),
        (Some(Doubt::Improving), _) => "improving".into(),
        (Some(Doubt::Bursts), _) => "no trend; in bursts".into(),
        (Some(Doubt::Regular), _) => "no trend; regular".into(),
        _ if unit.failure_rate.is_none() => "never in service".into(),
        (None, Some(pooled)) => format!("no failure; pooled rate {}", figure(pooled)),
        _ if unit.failures == 0 => "no failure".into(),
        _ if unit.failures < LEAST_FAILURES => "too few to test".into(),
        _ => "no trend".into(),
    }
}

/// Under a unit's chart.
pub(super) fn of_unit(unit: &UnitRates, period: PeriodLength) -> String {
    let [rate, low, high] = [unit.failure_rate, unit.low, unit.high].map(|rate| rate.map(figure).unwrap_or_default());
    let p = |p: Option<f64>| super::tables::p_value(p);
    let finding = match doubt(unit) {
        _ if unit.failures < LEAST_FAILURES => "That is too few to test for a trend.".into(),
        Some(Doubt::Worsening) => {
            format!("They grow more frequent (p {}), so that may understate its rate now.", p(unit.laplace_p))
        }
        Some(Doubt::Improving) => {
            format!("They grow rarer (p {}), so that may overstate its rate now.", p(unit.laplace_p))
        }
        Some(Doubt::Bursts) => format!("They come in bursts (p {}), so the interval is too narrow.", p(unit.weibull_p)),
        Some(Doubt::Regular) => format!("They come more evenly than chance would have it (p {}).", p(unit.weibull_p)),
        None if [unit.lewis_robinson_p, unit.handbook_p, unit.reversals_p].into_iter().any(is_significant) => {
            "The Laplace test finds no trend, but another test does.".into()
        }
        None => "Nothing speaks against a constant rate.".into(),
    };
    let caveat = if is_unconfirmed(unit) { " The Lewis-Robinson test does not confirm it." } else { "" };
    format!("{}: {rate} a {period} ({low} to {high}). {finding}{caveat}", count(unit.failures, "failure"))
}

pub(super) fn of_fleet(rates: &Rates) -> Vec<String> {
    let mut findings = Vec::new();
    let mut add = |holds: &dyn Fn(&UnitRates) -> bool, what: &str, meaning: &str| {
        let names: Vec<_> = rates.units.iter().filter(|unit| holds(unit)).map(|unit| unit.unit.as_str()).collect();
        let listed = some_of(names.iter().map(|&name| name.into()), MOST_NAMES);
        if !names.is_empty() {
            findings.push(format!("{} {what}: {listed}. {meaning}", count(names.len(), "unit")));
        }
    };
    let has = |wanted: Doubt| move |unit: &UnitRates| doubt(unit) == Some(wanted);
    add(
        &has(Doubt::Worsening),
        "failed more and more often",
        "A constant rate does not hold, and may understate the risk now.",
    );
    add(
        &has(Doubt::Improving),
        "failed less and less often",
        "A constant rate does not hold, and may overstate the risk now.",
    );
    add(
        &has(Doubt::Bursts),
        "had no trend, but failed in bursts",
        "One failure makes the next more likely, so the rate is less certain than its interval says.",
    );
    add(
        &has(Doubt::Regular),
        "had no trend, but failed at regular gaps",
        "That suggests a part that wears out and is renewed.",
    );
    add(
        &|unit| unit.is_partly_logged,
        "had no event of any kind for a third of the span or more, at its start or its end",
        "If a unit was not yet or no longer in use then, its rate is too low and its trend false: give it a span of its own.",
    );
    let one =
        Rate::new(1, 1.0).map_or(String::new(), |one| format!("{} to {} times", figure(one.low), figure(one.high)));
    add(
        &|unit| (1..LEAST_FAILURES).contains(&unit.failures),
        "had too few failures to test, from 1 to 3",
        &format!("The rates are rough: with one failure, the truth may be {one} the estimate."),
    );
    let is_faultless = |unit: &UnitRates| unit.failures == 0 && unit.failure_rate.is_some();
    let pool = if rates.pools.keys().any(Option::is_some) { "the same kind of plant" } else { "all units" };
    add(
        &|unit| is_faultless(unit) && unit.pooled_failure_rate.is_some(),
        "had no failure",
        &format!("That gives only an upper limit, so the rate pooled over {pool} is offered too."),
    );
    add(
        &|unit| is_faultless(unit) && unit.pooled_failure_rate.is_none(),
        "had no failure, nor had any of the same kind",
        "That gives only an upper limit.",
    );
    add(&|unit| unit.failure_rate.is_none(), "had no time in service", "No rate can be given.");
    findings.extend(on_trends(rates));
    findings.extend(rates.overruns.map(|overruns| of_overruns(overruns, rates.period)));
    findings
}

/// How far the trends that were found should be believed.
fn on_trends(rates: &Rates) -> Option<String> {
    let having = |holds: fn(&UnitRates) -> bool| rates.units.iter().filter(|unit| holds(unit)).count();
    let (tested, trends) = (having(|unit| unit.trend.is_some()), having(|unit| is_significant(unit.laplace_p)));
    match (tested, trends) {
        (0, _) => None,
        (_, 0) => Some(format!("No trend was found in the {} with enough failures to test.", count(tested, "unit"))),
        _ => Some(format!(
            "Of {} tested, {trends} showed a trend, where chance alone gives one in 20. \
             The Lewis-Robinson test, which bursts do not mislead, confirms {} of them.",
            count(tested, "unit"),
            Some(trends - having(is_unconfirmed))
                .filter(|&count| count > 0)
                .map_or("none".into(), |count| count.to_string())
        )),
    }
}

/// What the log says of planned outages that ran late, with the figures to give a system.
fn of_overruns(overruns: Overruns, period: PeriodLength) -> String {
    let late =
        format!("Of {} with a planned end, {} ended late", count(overruns.outages, "planned outage"), overruns.late);
    let Some((periods, share)) = overruns.overrun.zip(overruns.overrun_share) else { return format!("{late}.") };
    let (periods, share) =
        (format!("{} {period}s", figure(periods)), format!("{}% of the duration", figure(100.0 * share)));
    let (better, other) = if overruns.share_fits_better { (share, periods) } else { (periods, share) };
    let doubt = if overruns.late < LEAST_LATE { " That is too few to rely on." } else { "" };
    let chance = figure(overruns.overrun_chance);
    format!(
        "{late}: the overrun_chance is {chance}, and the overrun {better}, which fits no worse than {other}.{doubt}"
    )
}
