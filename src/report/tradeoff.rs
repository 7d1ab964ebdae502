//! A trade-off between two objectives, as a table, CSV, JSON and a chart.

use serde_json::{Value, json};

use crate::error::Result;
use crate::study::tradeoff::Tradeoff;
use crate::study::{Outcome, Status};
use crate::system::System;

use super::chart::{Chart, Look, Mark, Panel, Series};
use super::summary::{Summary, Table, axis_label, change, csv_of_results, with_unit};
use super::terminal::Align;
use super::verdict::{self, Tone, Verdict};
use super::{json, number, wording};

pub(crate) struct Report<'a> {
    pub system: &'a System,
    pub tradeoff: &'a Tradeoff,
}

impl Report<'_> {
    /// Each point that has a schedule: its number from 1, its outcome and its two values.
    pub fn points(&self) -> impl Iterator<Item = (usize, &Outcome, [f64; 2])> {
        let numbered = (1..).zip(&self.tradeoff.points);
        numbered.filter_map(|(number, point)| Some((number, point, self.tradeoff.values(point)?)))
    }

    /// "risk 57.886081 and energy 85 241.3".
    fn pair(&self, values: [f64; 2]) -> String {
        [0, 1].map(|i| format!("{} {}", self.tradeoff.objectives[i], number::value(values[i]))).join(" and ")
    }

    fn results(&self) -> Vec<Value> {
        let results = (1..).zip(&self.tradeoff.points).map(|(number, point): (usize, _)| {
            let mut document = json::solve(self.system, point);
            document["point"] = json!(point.schedule.as_ref().map(|_| number));
            document["proven"] = json!(is_proven(point));
            document
        });
        results.collect()
    }
}

fn is_proven(point: &Outcome) -> bool {
    point.status == Status::Optimal
}

impl Summary for Report<'_> {
    fn title(&self) -> String {
        let [first, second] = self.tradeoff.objectives;
        format!("Trading {first} against {second}: {}", wording::title(self.system))
    }

    fn system(&self) -> Option<&System> {
        Some(self.system)
    }

    fn schedules(&self) -> Vec<(String, &Outcome)> {
        self.points().map(|(number, point, values)| (format!("Point {number}: {}", self.pair(values)), point)).collect()
    }

    fn verdict(&self) -> Verdict {
        let points: Vec<_> = self.points().collect();
        let (Some(first), Some(last)) = (points.first(), points.last()) else {
            return verdict::outcome(self.system, &self.tradeoff.points[0]);
        };
        let (tone, proof) = match points.iter().filter(|(_, point, _)| is_proven(point)).count() {
            1 if points.len() == 1 => (Tone::Good, "proven".into()),
            proven if proven == points.len() => (Tone::Good, "all proven".into()),
            0 => (Tone::Open, "none proven".into()),
            proven => (Tone::Open, format!("{proven} proven")),
        };
        let span = match points.len() {
            1 if self.tradeoff.complete => {
                format!("There is nothing to trade: it is best by both, at {}.", self.pair(first.2))
            }
            1 => format!("It has {}.", self.pair(first.2)),
            _ => format!("They run from {}, to {}.", self.pair(first.2), self.pair(last.2)),
        };
        let headline = format!("{}, {proof} non-dominated.", number::count(points.len(), "schedule"));
        Verdict { tone, headline, details: vec![span] }
    }

    fn table(&self) -> Table {
        let mut table = Table::default();
        table.column("point", Align::Right, self.points().map(|(number, ..)| number.to_string()));
        for (i, objective) in self.tradeoff.objectives.into_iter().enumerate() {
            let values: Vec<_> = self.points().map(|(.., values)| values[i]).collect();
            let best = if i == 0 { values.first() } else { values.last() }.copied().unwrap_or_default();
            table.column(&with_unit(self.system, objective), Align::Right, values.iter().copied().map(number::value));
            table.column("from best", Align::Right, values.iter().map(|&value| change(best, value)));
        }
        let proven = self.points().map(|(_, point, _)| if is_proven(point) { "yes" } else { "no" }.into());
        table.column("proven", Align::Left, proven);
        table
    }

    fn notes(&self) -> Vec<String> {
        let reach = match self.tradeoff.complete {
            _ if self.points().count() < 2 => return Vec::new(),
            true => "No weighted sum of the two has a better schedule than these.",
            false => "More points or more time may give further schedules.",
        };
        vec![
            "Proven: no schedule is better by one objective and as good by the other.".into(),
            format!("{reach} A schedule that is best for no weighted sum is not found."),
        ]
    }

    fn csv(&self) -> Result<Vec<u8>> {
        let [first, second] = self.tradeoff.objectives.map(|objective| objective.name());
        Ok(csv_of_results(&["point", first, second, "proven", "status", "method", "seconds"], &self.results()))
    }

    fn json(&self) -> Result<Value> {
        Ok(json!({
            "format": json::FORMAT,
            "system": self.system.name(),
            "objectives": self.tradeoff.objectives,
            "complete": self.tradeoff.complete,
            "results": self.results(),
        }))
    }

    fn svg(&self) -> String {
        let [first, second] = self.tradeoff.objectives;
        let marks = self.points().map(|(number, point, values)| Mark {
            x: values[0],
            y: Some(values[1]),
            proven: is_proven(point),
            label: number.to_string(),
            tip: format!("point {number}: {}", self.pair(values)),
        });
        Chart {
            title: self.title(),
            notes: vec!["A solid marker is proven non-dominated, and a hollow one is not.".into()],
            panels: vec![Panel {
                x_label: axis_label(self.system, first),
                y_label: axis_label(self.system, second),
                series: vec![Series { name: String::new(), look: Look::nth(0).dotted(), marks: marks.collect() }],
                ..Panel::default()
            }],
        }
        .svg()
    }
}
