//! The schedules of a trade-off's points: their starts side by side, and a chart of each.

use serde_json::{Value, json};

use crate::report::summary::Table;
use crate::report::terminal::Align::{Left, Right};
use crate::report::wording;
use crate::study::Outcome;
use crate::system::System;

use super::{Baseline, Sheet, tables};

/// The rows of all charts together. Past that, the points in the middle have only their column of starts.
const MOST_ROWS: usize = 10_000;
/// The points whose starts stand side by side.
const MOST_COLUMNS: usize = 50;

/// Null where there is no schedule.
pub(super) fn context(system: &System, points: &[(String, &Outcome)]) -> Value {
    let Some((_, first)) = points.first() else { return Value::Null };
    let mut table = Table::default();
    table.column("unit", Left, (0..system.outages.len()).map(|o| wording::outage(system, o)));
    for i in spread(points.len(), MOST_COLUMNS) {
        let start = |o| points[i].1.schedule.as_ref()?.start(o);
        let starts = (0..system.outages.len()).map(|o| start(o).map_or("declined".into(), |start| start.to_string()));
        table.column(&format!("point {}", i + 1), Right, starts);
    }
    let charts = spread(points.len(), MOST_ROWS / (system.outages.len() + system.horizon() / 4).max(1)).map(|i| {
        let baseline = (i > 0).then(|| Baseline {
            name: "point 1".into(),
            scores: &first.scores,
            starts: first.schedule.as_ref().map(|first| (0..system.outages.len()).map(|o| first.start(o)).collect()),
        });
        json!({ "name": points[i].0, "timeline": Sheet { baseline, ..Sheet::of_outcome(system, points[i].1) }.timeline() })
    });
    json!({ "starts": tables::context(table, &[]), "charts": Value::from_iter(charts) })
}

/// At most so many of these positions, evenly spread and with both ends.
fn spread(count: usize, most: usize) -> impl Iterator<Item = usize> {
    let shown = count.min(most.max(2));
    (0..shown).map(move |i| i * (count - 1) / (shown - 1).max(1))
}
