//! The selected outage: what each of its starts would cost, and the form that changes it.

use serde_json::{Value, json};

use crate::report::html::tables::cell;
use crate::report::html::{Sheet, heat};
use crate::report::options::{Heat, Report};
use crate::report::wording;
use crate::study::Status;
use crate::study::options::StartOption;
use crate::system::{Depth, System};
use crate::web::document::Document;
use crate::web::edits::{Kind, overrun_fields};
use crate::web::pricing::Prices;

/// Null where none is selected.
pub(super) fn context(document: &Document, sheet: &Sheet) -> Value {
    let Some(o) = document.selected else { return Value::Null };
    let system = document.draft.system();
    let settled = match system.begun(o) {
        Some(start) => Some(format!("It began in {}, so only its length can change.", system.calendar.describe(start))),
        None => system.outages[o].fixed.then(|| "Its dates are fixed, so no search moves it.".into()),
    };
    let prices = document.current_prices().filter(|_| settled.is_none());
    json!({
        "outage": o,
        "key": format!("{}-{o}", document.draft.edition.id),
        "title": wording::outage(system, o),
        "request": super::requests::of_selected(document, sheet),
        "form": form(system, o),
        "unpriced": settled.is_none() && prices.is_none(),
        "is_searching": document.job.is_some(),
        "settled": settled,
        "prices": prices.map(|prices| priced(prices, document)),
    })
}

fn form(system: &System, o: usize) -> Value {
    let outage = &system.outages[o];
    let needs = resources(system).map(|(r, name)| json!({ "name": name, "value": wording::profile(&outage.needs[r]) }));
    json!({
        "name": outage.name.as_deref().unwrap_or_default(),
        "duration": outage.duration,
        "fixed": outage.fixed,
        "begun": system.begun(o).is_some(),
        "earliest": outage.earliest,
        "latest": outage.latest,
        "latest_end": cell(system.latest_end(o)),
        "preferred_start": cell(outage.preferred_start),
        "priority": outage.priority.to_string(),
        "kind": Kind::of(system, o),
        "min_spacing": cell(Some(outage.min_spacing).filter(|&periods| periods > 0)),
        "overrun": overrun_fields(outage.overrun),
        "is_tie": system.unit_of(o).is_tie(),
        "lost_mw": if outage.depth == Depth::Whole { String::new() } else { outage.lost_mw.to_string() },
        "needs": Value::from_iter(needs),
    })
}

/// The resources that an outage may need, with their positions.
pub(super) fn resources(system: &System) -> impl Iterator<Item = (usize, &str)> {
    system.resources.iter().map(|resource| resource.name.as_str()).enumerate()
}

fn priced(prices: &Prices, document: &Document) -> Value {
    let (system, options) = match &prices.found {
        Ok(found) => found,
        Err(refusal) => return json!({ "remark": format!("Its starts cannot be priced: {refusal}."), "heat": null }),
    };
    let report = Report::new(system, options);
    let remark = |remark: &str| json!({ "remark": remark, "heat": null });
    let cheapest = options.cells().filter(|cell| report.extra(cell).is_some());
    let cost = |cell: &&StartOption| report.extra(cell).unwrap_or(f64::INFINITY);
    let present = document.draft.starts()[prices.outage];
    // Of the starts that tie, the one that it has comes first.
    let by_cost = |a: &&StartOption, b: &&StartOption| {
        cost(a).total_cmp(&cost(b)).then((Some(b.start) == present).cmp(&(Some(a.start) == present)))
    };
    let Some(cheapest) = cheapest.min_by(by_cost) else {
        return remark(match options.outcome.status {
            Status::Infeasible => "No start of it gives a schedule. Solve to see why.",
            _ => "No schedule was found in the time of a click. Solve first.",
        });
    };
    let choices = options.cells().filter(|cell| cell.start >= system.now()).map(|cell| {
        let cost = match (report.heat(cell), report.extra(cell)) {
            (Heat::Barred, _) => "barred".into(),
            (Heat::Best, _) => "cheapest".into(),
            (_, Some(extra)) => format!("+{}", report.brief(extra)),
            (_, None) => "no plan yet".into(),
        };
        json!({ "start": cell.start, "label": format!("{}: {cost}", system.calendar.describe(cell.start)) })
    });
    let open = options.cells().filter(|cell| !cell.is_proven()).count();
    json!({
        "remark": format!(
            "Each cell is the best plan by {} in which it starts then. Click one to take it.",
            wording::plain_name(options.outcome.objective)
        ),
        "heat": heat::context(&report),
        "cheapest": cheapest.start,
        "choices": Value::from_iter(choices),
        "open": open,
    })
}
