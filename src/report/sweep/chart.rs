//! A sweep's chart: a panel for each objective, and a line for each setting of what is not on the x axis.

use crate::objective::Objective;
use crate::report::chart::{Chart, Look, Mark, Panel, Series};
use crate::report::number;
use crate::report::summary::axis_label;
use crate::study::Status;
use crate::study::sweep::{Case, distinct};
use crate::system::Scenario;

use super::{Report, describe, describe_limits};

/// What runs along the x axis.
#[derive(Debug, Clone, Copy)]
enum Across {
    Demand,
    Margin,
    Crew,
    Confidence,
}

impl Across {
    /// Demand, unless only something else varies.
    fn choose(cases: &[Case]) -> Self {
        let varies =
            |across: &Self| cases.windows(2).any(|two| across.x(&two[0].scenario) != across.x(&two[1].scenario));
        [Self::Demand, Self::Margin, Self::Crew, Self::Confidence].into_iter().find(varies).unwrap_or(Self::Demand)
    }

    fn x(self, scenario: &Scenario) -> Option<f64> {
        match self {
            Self::Demand => Some(scenario.demand_percent),
            Self::Margin => scenario.safety_margin.map(|margin| margin * 100.0),
            Self::Crew => scenario.crew,
            Self::Confidence => scenario.confidence.map(|confidence| confidence * 100.0),
        }
    }

    /// The name of the line that a scenario lies on.
    fn line(self, scenario: &Scenario) -> String {
        describe_limits(&match self {
            Self::Demand => *scenario,
            Self::Margin => Scenario { safety_margin: None, ..*scenario },
            Self::Crew => Scenario { crew: None, ..*scenario },
            Self::Confidence => Scenario { confidence: None, ..*scenario },
        })
    }

    fn name_and_unit(self) -> (&'static str, &'static str) {
        match self {
            Self::Demand => ("demand", "% of the system's"),
            Self::Margin => ("safety margin", "%"),
            Self::Crew => ("crew limit", "people"),
            Self::Confidence => ("confidence", "%"),
        }
    }
}

pub(super) fn of(report: &Report) -> Chart {
    let (cases, across) = (report.cases, Across::choose(report.cases));
    let lines = distinct(cases.iter().map(|case| across.line(&case.scenario)));
    let (name, unit) = across.name_and_unit();
    let panel = |objective: Objective| Panel {
        title: objective.to_string(),
        x_label: format!("{name} ({unit})"),
        y_label: axis_label(report.system, objective),
        series: lines
            .iter()
            .enumerate()
            .map(|(position, line)| series(cases, across, objective, line, position))
            .collect(),
        ..Panel::default()
    };
    let key = [
        (Status::Feasible, "A hollow marker is not proven optimal."),
        (Status::Infeasible, "A cross is proven infeasible."),
        (Status::Unknown, "A ring beside \"none\": no schedule was found."),
    ];
    let key = key.iter().filter(|(status, _)| cases.iter().any(|case| case.outcome.status == *status));
    let key: Vec<_> = ["A solid marker is proven optimal."].into_iter().chain(key.map(|(_, note)| *note)).collect();
    Chart {
        title: format!("Best value against {name}: {}", report.system.name()),
        notes: key.chunks(2).map(|notes| notes.join(" ")).collect(),
        panels: distinct(cases.iter().map(|case| case.outcome.objective)).into_iter().map(panel).collect(),
    }
}

fn series(cases: &[Case], across: Across, objective: Objective, line: &str, position: usize) -> Series {
    let on_line =
        cases.iter().filter(|case| case.outcome.objective == objective && across.line(&case.scenario) == line);
    let marks = on_line.filter_map(|Case { scenario, outcome }| {
        let value = outcome.value.map_or(String::new(), |value| format!(", {}", number::value(value)));
        Some(Mark {
            x: across.x(scenario)?,
            y: outcome.value,
            proven: matches!(outcome.status, Status::Optimal | Status::Infeasible),
            tip: format!("{}: {}{value}", describe(scenario), outcome.status),
            ..Mark::default()
        })
    });
    let mut marks: Vec<_> = marks.collect();
    marks.sort_by(|a, b| a.x.total_cmp(&b.x));
    Series { name: line.into(), look: Look::nth(position), marks }
}
