//! Where a plan's risk lies, in sentences.

use crate::report::{number, wording};
use crate::simulation::{Estimate, LostLoad, PlanRisk, Simulation};
use crate::system::{Period, System};

use super::charts::over_time;
use super::{figure, percent};

/// The weeks, and the hours of the day, that are named hold at least this share of the risk.
const BULK: f64 = 0.5;
const MOST_NAMED: usize = 8;
/// A difference of fewer standard errors than this may be chance.
const CLEAR: f64 = 2.0;

pub(super) fn all(system: &System, simulation: &Simulation) -> Vec<String> {
    let plan = &simulation.plan;
    let mut found = match simulation.years_with_loss {
        0 => vec![unseen(simulation)],
        _ => [weeks(system, plan), hours(plan), area(plan), maintenance(simulation), Some(years(simulation))]
            .into_iter()
            .flatten()
            .collect(),
    };
    found.extend(simulation.difference.as_ref().map(|difference| comparison(&difference.total)));
    found.extend(overruns(plan));
    found
}

fn share(part: f64, whole: f64) -> String {
    format!("{}%", number::significant(100.0 * part / whole, 2))
}

/// The rule of three: what never happens in n trials has a chance below 3/n, with 95% confidence.
fn unseen(simulation: &Simulation) -> String {
    match simulation.years / 3 {
        0..2 => "So few years say little of the risk.".into(),
        years => {
            format!("With 95% confidence, load is lost in fewer than one year in {}.", number::amount(years as f64))
        }
    }
}

fn weeks(system: &System, plan: &PlanRisk) -> Option<String> {
    let (step, lolh) = over_time(system, plan);
    let (total, mut order) = (plan.total.lolh.value, Vec::from_iter(0..lolh.len()));
    order.sort_by(|&a, &b| lolh[b].total_cmp(&lolh[a]));
    let (worst, mut held) = (order[0], 0.0);
    order.retain(|&at| {
        let is_needed = held < BULK * total;
        held += if is_needed { lolh[at] } else { 0.0 };
        is_needed
    });
    order.sort_unstable();
    let first_day = system.calendar.first_day(Period::at(worst * step.days() / system.calendar.length.days()));
    let from = first_day.map(|day| format!(" ({day})")).unwrap_or_default();
    let worst = format!("{step} {}{from}, with {} of the hours", worst + 1, share(lolh[worst], total));
    let named = wording::some_of(order.iter().map(|at| (at + 1).to_string()), MOST_NAMED);
    (lolh.len() > 1).then(|| match order.len() {
        1 => format!("Most of the risk lies in {worst}."),
        _ => format!("{} of the risk lies in these {step}s: {named}. The worst is {worst}.", share(held, total)),
    })
}

/// The shortest stretch of the day that holds the bulk.
fn hours(plan: &PlanRisk) -> Option<String> {
    let (day, total) = (plan.hours.len(), plan.total.lolh.value);
    let held = |first: usize, length: usize| (first..first + length).map(|h| plan.hours[h % day].value).sum::<f64>();
    let best =
        |length: usize| (0..day).map(|first| (first, length, held(first, length))).max_by(|a, b| a.2.total_cmp(&b.2));
    let (first, length, held) = (1..=day).filter_map(best).find(|stretch| stretch.2 >= BULK * total)?;
    Some(match length < day / 2 {
        true => {
            format!("{} of it falls between {first:02}:00 and {:02}:00.", share(held, total), (first + length) % day)
        }
        false => "It is spread evenly over the day.".into(),
    })
}

fn area(plan: &PlanRisk) -> Option<String> {
    let (name, lost) = plan.areas.iter().max_by(|a, b| a.1.eue.value.total_cmp(&b.1.eue.value))?;
    Some(format!(
        "Area {name} loses most: {} of the energy. It is short in {} of the hours.",
        share(lost.eue.value, plan.total.eue.value),
        share(lost.lolh.value, plan.total.lolh.value)
    ))
}

fn maintenance(simulation: &Simulation) -> Option<String> {
    let (with, without) = (simulation.plan.total.lolh, simulation.no_maintenance.lolh);
    (with.value > without.value).then(|| {
        let part = share(with.value - without.value, with.value);
        format!("Maintenance causes {part} of the hours. With none, there would be {}.", figure(without))
    })
}

fn years(simulation: &Simulation) -> String {
    let (total, plan) = (simulation.plan.total, &simulation.plan);
    let worst = plan
        .eue_quantiles
        .last()
        .filter(|(_, eue)| eue.value > 0.0)
        .map(|&(years, eue)| format!(" In {} of 100 years, more than {} MWh are lost.", 100 - years, figure(eue)));
    format!(
        "Load is lost in {} of the years, for {} hours at a time on average.{}",
        share(simulation.years_with_loss as f64, simulation.years as f64),
        number::significant(total.lolh.value / total.events.value, 2),
        worst.unwrap_or_default()
    )
}

fn comparison(difference: &LostLoad) -> String {
    let told = |own: Estimate, unit: &str| {
        let size = figure(Estimate { value: own.value.abs(), ..own });
        let doubt = if own.value.abs() < CLEAR * own.error { ", which may be chance" } else { "" };
        format!("{size} {unit} {}{doubt}", if own.value < 0.0 { "less" } else { "more" })
    };
    match *difference == LostLoad::default() {
        true => "The compared plan lost exactly the same load in every year.".into(),
        false => {
            format!(
                "The compared plan loses load for {}, and loses {}.",
                told(difference.lolh, "hours"),
                told(difference.eue, "MWh")
            )
        }
    }
}

fn overruns(plan: &PlanRisk) -> Option<String> {
    let &(rule, years) = plan.broken.iter().max_by(|a, b| a.1.value.total_cmp(&b.1.value))?;
    Some(match years.value > 0.0 {
        true => {
            format!("With overruns, the rule that is broken most often is {rule}, in {} of the years.", percent(years))
        }
        false => "No overrun broke a rule.".into(),
    })
}
