//! Small systems, their enumeration, and the handling of files.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use overhaul::{Objective, Period, Scenario, Schedule, Scores, Sense, Settings, System};
use serde_json::Value;
use tempfile::TempDir;

use crate::oracle::{Case, Feature, Size, random_fleet};

pub const SMALL: &str = "tests/fixtures/small";
pub const EVERY_RULE: &str = "tests/fixtures/every-rule";
/// The least risk of [`SMALL`], by enumeration.
pub const SMALL_RISK: f64 = 10.733222;

/// A temporary folder.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().into()
    }

    pub fn write(&self, name: &str, text: &str) -> String {
        let path = self.path(name);
        std::fs::create_dir_all(Path::new(&path).parent().unwrap()).unwrap();
        std::fs::write(&path, text).unwrap();
        path
    }

    /// A copy of a system's folder, with one piece of text replaced in all its files.
    pub fn edited(&self, system: &str, from: &str, to: &str) -> String {
        for name in names_in(system) {
            self.write(&format!("system/{name}"), &read(format!("{system}/{name}")).replace(from, to));
        }
        self.path("system")
    }
}

#[track_caller]
pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()))
}

/// The names in a folder that are not hidden, in order.
pub fn names_in(folder: impl AsRef<Path>) -> Vec<String> {
    let entries = std::fs::read_dir(folder).into_iter().flatten();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.retain(|name| !name.starts_with('.'));
    names.sort();
    names
}

/// A CSV file's rows, by heading.
pub fn table(path: impl AsRef<Path>) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(path).unwrap().deserialize().map(Result::unwrap).collect()
}

/// Runs `overhaul` with the words of `line`, then with `more`, which may hold spaces.
#[track_caller]
pub fn overhaul(line: &str, more: &[&str]) -> crate::support::Run {
    crate::support::overhaul(&[&Vec::from_iter(line.split_whitespace()), more].concat())
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is not a list"))
}

pub fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-7 * b.abs().max(1.0)
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, what: impl std::fmt::Debug) {
    assert!(is_close(found, expected), "{what:?}: {found}, expected {expected}");
}

/// Fails the test unless a program is there.
#[track_caller]
pub fn require(program: &str) {
    let found = Command::new(program).arg("--version").output().is_ok();
    assert!(found, "{program} is not installed; scripts/test.sh installs it");
}

/// A random fleet with some mixture of all the rules, and its few schedules.
pub fn random_case(seed: u64) -> Case {
    let size = Size { jobs: 3..=5, horizon: 7..=10, schedules: 300.0 };
    Case::new(seed, random_fleet(seed, &size, &Feature::mix(seed)))
}

/// A case with a scenario's changes. Only the widened windows are the library's.
pub fn under(case: &Case, scenario: &Scenario) -> Case {
    let mut fleet = case.fleet.clone();
    for mw in fleet.demand.iter_mut().chain(fleet.load.iter_mut().flatten().flatten()) {
        *mw = *mw * scenario.demand_percent / 100.0;
    }
    fleet.margin = scenario.safety_margin.unwrap_or(fleet.margin);
    fleet.crew = scenario.crew.map(|crew| vec![crew; fleet.horizon()]).or(fleet.crew);
    for (job, outage) in fleet.jobs.iter_mut().zip(case.system.with_scenario(scenario).unwrap().outages()) {
        (job.earliest, job.latest) = (outage.earliest.number(), outage.latest.number());
    }
    Case::new(case.seed, fleet)
}

pub fn at_demand(percent: f64) -> Scenario {
    let mut scenario = Scenario::default();
    scenario.demand_percent = percent;
    scenario
}

/// Settings that spend no time on explanations.
pub fn quiet() -> Settings {
    let mut settings = Settings::default();
    settings.explain = false;
    settings
}

/// Every schedule whose starts are inside their windows.
pub fn all_schedules(system: &System) -> Vec<Schedule> {
    let mut starts = vec![Vec::new()];
    for outage in system.outages() {
        let window = (outage.earliest.number()..=outage.latest.number()).filter_map(Period::new);
        starts = window.flat_map(|start| starts.iter().map(move |known| [&known[..], &[start]].concat())).collect();
    }
    starts.into_iter().map(Schedule::new).collect()
}

/// The scores of every schedule that keeps the rules.
pub fn feasible_scores(system: &System) -> Vec<Scores> {
    let assessments = all_schedules(system).into_iter().map(|schedule| overhaul::check(system, &schedule).unwrap());
    assessments.filter(overhaul::Assessment::is_feasible).map(|assessment| assessment.scores).collect()
}

/// The factor that turns an objective's values into costs, of which less is better.
pub fn sign(objective: Objective) -> f64 {
    if objective.sense() == Sense::Maximise { -1.0 } else { 1.0 }
}

pub fn best(scores: &[Scores], objective: Objective) -> Option<f64> {
    let costs = scores.iter().map(|scores| sign(objective) * scores.get(objective).unwrap());
    costs.reduce(f64::min).map(|cost| sign(objective) * cost)
}
