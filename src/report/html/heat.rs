//! What each start costs, as rows of coloured cells on the chart's time axis.

use serde_json::{Value, json};

use crate::report::options::{Heat, Report};
use crate::report::wording;
use crate::study::Status;

/// More would stall a browser.
const MOST_CELLS: usize = 40_000;

/// What the `heat` macros draw.
pub(crate) fn context(report: &Report) -> Value {
    let (system, options, mut cells) = (report.system, report.options, 0);
    let shown = options.outages.iter().take_while(|row| {
        let has_room = cells < MOST_CELLS;
        cells += row.starts.len();
        has_room
    });
    let rows = shown.map(|row| {
        let chosen = options.outcome.schedule.as_ref().map(|schedule| schedule.starts()[row.outage]);
        let cells = row.starts.iter().map(|cell| {
            let class = match report.heat(cell) {
                Heat::Best => "best".into(),
                Heat::Dearer(shade) => format!("dearer-{shade}"),
                Heat::Unknown => "unknown".into(),
                Heat::Barred => "barred".into(),
            };
            json!({
                "start": cell.start,
                "class": class,
                "possible": cell.value.is_some(),
                "unproven": cell.status == Status::Feasible,
                "chosen": Some(cell.start) == chosen,
                "tip": format!("Start in {}\n{}", system.calendar.describe(cell.start), report.describe(cell)),
            })
        });
        json!({ "label": wording::outage(system, row.outage), "cells": Value::from_iter(cells) })
    });
    let has = |status| options.cells().any(|cell| cell.status == status);
    json!({
        "rows": Value::from_iter(rows),
        "count": options.outages.len(),
        "legend": report.legend(),
        "scale": report.scale(),
        "barred": has(Status::Infeasible),
        "unknown": has(Status::Unknown),
        "unproven": has(Status::Feasible),
    })
}
