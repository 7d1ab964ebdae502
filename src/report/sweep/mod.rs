//! A sweep's results, and the folder that keeps them.

mod chart;
mod fingerprint;
mod folder;
mod headroom;
pub(crate) mod parameters;

pub(crate) use folder::Folder;

use serde_json::{Value, json};

use crate::error::Result;
use crate::study::sweep::{Case, Headroom};
use crate::study::{Outcome, Status};
use crate::system::{CREW, Scenario, System, Windows};

use super::summary::{Summary, Table, change, change_percent, csv_of_results};
use super::terminal::Align;
use super::verdict::{Tone, Verdict};
use super::{json, number};

/// How many infeasible scenarios have their cause spelt out under the table.
const CAUSES: usize = 3;

const CSV_COLUMNS: [&str; 15] = [
    "objective",
    "demand_percent",
    "safety_margin",
    "crew",
    "windows",
    "status",
    "stop",
    "value",
    "change",
    "change_percent",
    "approximate_value",
    "bound",
    "gap",
    "method",
    "seconds",
];

pub(crate) struct Report<'a> {
    /// The system before any scenario.
    pub system: &'a System,
    pub cases: &'a [Case],
    /// The headroom under each setting of margin, crew and windows.
    pub headrooms: &'a [(Scenario, Headroom)],
}

impl Report<'_> {
    /// The scenario that the others are compared with: the unchanged system where it is there, or else the first.
    fn base(&self) -> Option<Scenario> {
        let scenarios = || self.cases.iter().map(|case| case.scenario);
        scenarios().find(|scenario| self.is_unchanged(scenario)).or_else(|| scenarios().next())
    }

    fn is_unchanged(&self, scenario: &Scenario) -> bool {
        let Scenario { demand_percent, safety_margin, crew, windows, confidence, tolerate, no_demand_rule } = *scenario;
        (demand_percent, windows) == (100.0, Windows::Given)
            && (self.system.tolerate || !tolerate)
            && !(self.system.has_demand_rule && no_demand_rule)
            && confidence.is_none_or(|confidence| confidence == self.system.confidence.unwrap_or(0.0))
            && safety_margin.is_none_or(|margin| margin == self.system.safety_margin)
            && crew.is_none_or(|crew| self.system.resources[CREW].limit.iter().all(|&limit| limit == crew))
    }

    /// For each case, the base's value by its objective and its own, where both have one.
    fn comparisons(&self) -> impl Iterator<Item = Option<(f64, f64)>> {
        let base = self.base();
        let bases: Vec<_> = self.cases.iter().filter(|case| Some(case.scenario) == base).collect();
        self.cases.iter().map(move |case| {
            let base = bases.iter().find(|base| base.outcome.objective == case.outcome.objective)?;
            base.outcome.value.zip(case.outcome.value)
        })
    }

    fn results(&self) -> Result<Vec<Value>> {
        let results = self.cases.iter().zip(self.comparisons()).map(|(case, comparison)| {
            let mut document = json::solve(&self.system.with_scenario(&case.scenario)?, &case.outcome);
            document["change"] = json!(comparison.map(|(base, value)| value - base));
            document["change_percent"] = json!(comparison.and_then(|(base, value)| change_percent(base, value)));
            Ok(document)
        });
        results.collect()
    }

    /// Why scenarios are infeasible: the first few, each cause once.
    fn causes(&self) -> Vec<String> {
        let mut causes: Vec<(Scenario, &str)> = Vec::new();
        for case in self.cases {
            let summary = case.outcome.explanation.as_ref().map_or("", |explanation| &explanation.summary);
            if !summary.is_empty() && causes.iter().all(|known| known.0 != case.scenario && known.1 != summary) {
                causes.push((case.scenario, summary));
            }
        }
        let sentence =
            |(scenario, summary): &(Scenario, &str)| format!("Infeasible at {}: {summary}", describe(scenario));
        causes.iter().take(CAUSES).map(sentence).collect()
    }
}

impl Summary for Report<'_> {
    fn title(&self) -> String {
        format!("Scenarios: {}", self.system.name())
    }

    fn system(&self) -> Option<&System> {
        Some(self.system)
    }

    fn outcomes(&self) -> Vec<&Outcome> {
        self.cases.iter().map(|case| &case.outcome).collect()
    }

    fn verdict(&self) -> Verdict {
        let count = |status: Status| self.cases.iter().filter(|case| case.outcome.status == status).count();
        let counts = Status::ALL.iter().filter(|&&status| count(status) > 0);
        let counts: Vec<_> = counts.map(|&status| format!(", {} {status}", count(status))).collect();
        let proven = count(Status::Optimal) + count(Status::Infeasible) == self.cases.len();
        let counts = counts.concat().replacen(',', ":", 1);
        let mut headline = format!("{}{counts}.", number::count(self.cases.len(), "scenario"));
        if let Some((_, found)) = self.base_headroom() {
            headline += &format!(" Headroom: {}.", headroom::figure(found));
        }
        Verdict { tone: if proven { Tone::Good } else { Tone::Open }, headline, details: Vec::new() }
    }

    fn table(&self) -> Table {
        let (mut table, base) = (Table::default(), self.base());
        let cells =
            |cell: fn(&Case) -> Option<String>| self.cases.iter().map(move |case| cell(case).unwrap_or_default());
        let changes = self.cases.iter().zip(self.comparisons()).map(|(case, comparison)| match comparison {
            _ if Some(case.scenario) == base => "base".into(),
            Some((base, value)) => change(base, value),
            None => String::new(),
        });
        table.column("objective", Align::Left, cells(|case| Some(case.outcome.objective.to_string())));
        table.column("windows", Align::Left, cells(|case| Some(case.scenario.windows.to_string())));
        table.column("crew", Align::Right, cells(|case| case.scenario.crew.map(number::value)));
        table.column("margin", Align::Right, cells(|case| margin(&case.scenario)));
        table.column("confidence", Align::Right, cells(|case| case.scenario.confidence.map(|c| percent(c * 100.0))));
        table.column("demand", Align::Right, cells(|case| Some(percent(case.scenario.demand_percent))));
        table.column("status", Align::Left, cells(|case| Some(case.outcome.status.to_string())));
        table.column("value", Align::Right, cells(|case| case.outcome.value.map(number::value)));
        table.column("approximation", Align::Right, cells(|case| case.outcome.approximate_value.map(number::value)));
        table.column("change", Align::Right, changes);
        let gap =
            |case: &Case| case.outcome.gap.filter(|_| case.outcome.status != Status::Optimal).map(number::percent);
        table.column("gap", Align::Right, cells(gap));
        table.column("time", Align::Right, cells(|case| Some(number::seconds(case.outcome.seconds))));
        table
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = self.causes();
        if self.cases.iter().any(|case| case.outcome.approximate_value.is_some()) {
            notes.push(
                "Beside an approximation, the value is the true one; status and gap are the approximation's.".into(),
            );
        }
        notes.extend(self.headrooms.iter().map(|(scenario, found)| headroom::sentences(scenario, found)));
        notes
    }

    fn csv(&self) -> Result<Vec<u8>> {
        let results = self.results()?;
        let is_used = |key: &&str| results.iter().any(|result| result["scenario"].get(key).is_some());
        let columns = CSV_COLUMNS.into_iter().chain(["confidence", "tolerate"].into_iter().filter(is_used));
        Ok(csv_of_results(&Vec::from_iter(columns), &results))
    }

    fn json(&self) -> Result<Value> {
        let mut document = json!({ "format": json::FORMAT, "system": self.system.name() });
        if let Some((_, found)) = self.base_headroom() {
            let each = self.headrooms.iter().map(|(scenario, found)| headroom::json(self.system, scenario, found));
            document["headroom_percent"] = json!(found.percent);
            document["headroom"] = each.collect::<Result<Value>>()?;
        }
        document["results"] = self.results()?.into();
        Ok(document)
    }

    fn svg(&self) -> String {
        chart::of(self).svg()
    }
}

fn percent(figure: f64) -> String {
    format!("{}%", number::value(figure))
}

/// "demand 103%, crew 25, windows given".
fn describe(scenario: &Scenario) -> String {
    format!("demand {}, {}", percent(scenario.demand_percent), describe_limits(scenario))
}

/// A scenario without its demand.
fn describe_limits(scenario: &Scenario) -> String {
    let parts = [
        margin(scenario).map(|margin| format!("margin {margin}")),
        scenario.crew.map(|crew| format!("crew {}", number::value(crew))),
        scenario.confidence.map(|confidence| format!("confidence {}", percent(confidence * 100.0))),
        Some(format!("windows {}", scenario.windows)),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn margin(scenario: &Scenario) -> Option<String> {
    scenario.safety_margin.map(|margin| percent(margin * 100.0)).or(scenario.no_demand_rule.then(|| "none".into()))
}
