//! A simulation for programs: as JSON, and as one long table. Scripts rely on these names.

use serde_json::{Map, Value, json};

use crate::report::json::{FORMAT, add, add_setting};
use crate::simulation::{Estimate, LostLoad, PlanRisk, Simulation};
use crate::system::{Period, System};

use super::Report;

pub(super) fn json(system: &System, simulation: &Simulation) -> Value {
    let mut document = json!({
        "format": FORMAT,
        "system": system.name(),
        "years": simulation.years,
        "years_with_loss": simulation.years_with_loss,
        "seed": simulation.seed,
        "seconds": simulation.seconds,
        "stop": simulation.stop,
    });
    add_setting(&mut document, system);
    let mut document = with(document, plan(system, &simulation.plan));
    document["no_maintenance"] = json!(simulation.no_maintenance);
    add(&mut document, "compared", simulation.compared.as_ref().map(|own| plan(system, own)));
    add(&mut document, "difference", simulation.difference.as_ref().map(|own| plan(system, own)));
    document
}

fn plan(system: &System, plan: &PlanRisk) -> Value {
    let mut document = json!({ "total": plan.total });
    let mut add_any = |key: &str, figures: Value| {
        let is_empty = figures.as_array().is_some_and(Vec::is_empty) || figures.as_object().is_some_and(Map::is_empty);
        add(&mut document, key, (!is_empty).then_some(figures));
    };
    let quantiles = |part: fn(Estimate) -> f64| {
        Value::from_iter(plan.eue_quantiles.iter().map(|&(years, eue)| (years.to_string(), part(eue))))
    };
    let period = |(p, lost): (usize, &LostLoad)| {
        let mut head = json!({ "period": Period::at(p) });
        add(&mut head, "start_date", system.calendar.first_day(Period::at(p)));
        with(head, json!(lost))
    };
    add_any("eue_quantiles", quantiles(|eue| eue.value));
    add_any("eue_quantile_errors", quantiles(|eue| eue.error));
    add_any("areas", plan.areas.iter().map(|(area, lost)| with(json!({ "area": area }), json!(lost))).collect());
    add_any("periods", plan.periods.iter().enumerate().map(period).collect());
    add_any("hours", plan.hours.iter().enumerate().map(|(hour, lolh)| json!({ "hour": hour, "lolh": lolh })).collect());
    add_any("broken", plan.broken.iter().map(|(rule, share)| (rule.name(), json!(share))).collect());
    document
}

/// An object with the fields of another after its own.
fn with(mut object: Value, more: Value) -> Value {
    if let (Value::Object(fields), Value::Object(more)) = (&mut object, more) {
        fields.extend(more);
    }
    object
}

pub(super) const HEADINGS: [&str; 11] = [
    "plan",
    "area",
    "period",
    "lolh",
    "lolh_error",
    "lold",
    "lold_error",
    "eue",
    "eue_error",
    "events",
    "events_error",
];

/// Under [`HEADINGS`]: each plan's total, areas and periods. A cell that does not apply is empty text.
pub(super) fn rows(report: &Report) -> Vec<Vec<Value>> {
    let Simulation { plan, no_maintenance, compared, difference, .. } = report.simulation;
    let row = |plan: &str, area: &str, period: Value, lost: &LostLoad| {
        let figures = lost.listed().into_iter().flat_map(|(_, figure, _)| [figure.value, figure.error]);
        [plan.into(), area.into(), period].into_iter().chain(figures.map(Value::from)).collect()
    };
    let mut rows = Vec::new();
    for (name, plan) in [("plan", Some(plan)), ("compared", compared.as_ref()), ("difference", difference.as_ref())] {
        let Some(plan) = plan else { continue };
        rows.push(row(name, "", "".into(), &plan.total));
        rows.extend(plan.areas.iter().map(|(area, lost)| row(name, area, "".into(), lost)));
        rows.extend(plan.periods.iter().enumerate().map(|(p, lost)| row(name, "", json!(Period::at(p)), lost)));
    }
    rows.push(row("no_maintenance", "", "".into(), no_maintenance));
    rows
}
