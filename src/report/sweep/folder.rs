//! A sweep's finished results on disk: one `solve` document a case, with a fingerprint of what it answers.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::json;

use crate::error::{Error, Result};
use crate::report::{Provenance, json, save};
use crate::schedule::Schedule;
use crate::study::explain::{Explanation, Repair, Requirement};
use crate::study::sweep::parameters::Parameters;
use crate::study::sweep::{Case, Job};
use crate::study::{Method, Outcome, SearchRecord, Settings, Status, Stop, TieBreak, check};
use crate::system::{Input, Period, Scenario, System, Windows};

use super::fingerprint::Fingerprint;

pub(crate) struct Folder<'a> {
    results: PathBuf,
    system: &'a System,
    fingerprint: Fingerprint,
    /// Ends each file's name.
    suffix: String,
    /// For a result that does not say how it was searched for.
    search: SearchRecord,
}

/// What is read back of a result. The checker gives the scores again.
#[derive(Deserialize)]
struct Stored {
    format: u32,
    fingerprint: String,
    status: Status,
    stop: Stop,
    value: Option<f64>,
    approximate_value: Option<f64>,
    bound: Option<f64>,
    gap: Option<f64>,
    then: Option<TieBreak>,
    method: Method,
    seconds: f64,
    schedule: Vec<StoredStart>,
    warnings: Vec<String>,
    /// The first two releases wrote none.
    provenance: Option<StoredProvenance>,
    #[serde(flatten)]
    explanation: Option<StoredExplanation>,
}

#[derive(Deserialize)]
struct StoredProvenance {
    inputs: Vec<Input>,
    #[serde(flatten)]
    search: SearchRecord,
}

#[derive(Deserialize)]
struct StoredStart {
    unit: String,
    outage: usize,
    start: Period,
}

#[derive(Deserialize)]
struct StoredExplanation {
    cause: String,
    conflict: Vec<Requirement>,
    conflict_minimal: bool,
    repairs: Vec<Repair>,
    repairs_complete: bool,
}

impl<'a> Folder<'a> {
    /// Makes the place for results inside `folder`.
    pub fn open(folder: &Path, system: &'a System, settings: &Settings) -> Result<Self> {
        let results = folder.join("results");
        fs::create_dir_all(&results).map_err(Error::io(&results))?;
        let (fingerprint, search) = (Fingerprint::new(system, settings), SearchRecord::of(settings, settings.method));
        Ok(Self { results, system, fingerprint, suffix: String::new(), search })
    }

    /// For one run of a parameter study, or for the search that its runs are measured against.
    pub fn of_study(folder: &Path, system: &'a System, settings: &Settings) -> Result<Self> {
        let parameters = Parameters::of(settings.annealing).named().map(|(name, value)| part(name, value));
        let suffix = match settings.method {
            Method::Anneal => format!("{}_seed-{}", String::from_iter(parameters), settings.seed),
            _ => "_reference".into(),
        };
        Ok(Self { suffix, ..Self::open(folder, system, settings)? })
    }

    /// Such as `results/risk_demand-103_crew-25_windows-given.json`.
    pub fn path(&self, job: &Job) -> PathBuf {
        let Scenario { demand_percent, safety_margin, crew, windows, confidence, tolerate, no_demand_rule } =
            job.scenario;
        let figures =
            [("demand", Some(demand_percent)), ("margin", safety_margin), ("crew", crew), ("confidence", confidence)];
        let mut figures: String = figures.into_iter().filter_map(|(name, figure)| Some(part(name, figure?))).collect();
        figures
            .extend([no_demand_rule.then_some("_margin-none"), tolerate.then_some("_tolerate")].into_iter().flatten());
        let windows = if let Windows::Widened(periods) = windows { periods.to_string() } else { windows.to_string() };
        self.results.join(format!("{}{figures}_windows-{windows}{}.json", job.objective, self.suffix))
    }

    /// Keeps a case, unless it was cut short by an interruption.
    pub fn save(&self, case: &Case) -> Result<()> {
        if case.outcome.stop == Stop::Interrupted {
            return Ok(());
        }
        let mut document = json::solve(&self.system.with_scenario(&case.scenario)?, &case.outcome);
        document["provenance"] = json!(Provenance::new(self.system.origin(), Some(&case.outcome.search)));
        document["fingerprint"] = json!(self.fingerprint.of(&case.job()));
        save::write(&self.path(&case.job()), json::text(&document).as_bytes())
    }

    /// A job's saved case. `None` where there is none for these files and settings, or where it is damaged.
    pub fn load(&self, job: &Job) -> Option<Case> {
        let stored = self.stored(job)?;
        if stored.format != json::FORMAT
            || stored.fingerprint != self.fingerprint.of(job)
            || self.has_other_inputs(&stored)
        {
            return None;
        }
        let search = stored.provenance.as_ref().map_or(&self.search, |provenance| &provenance.search).clone();
        let outcome = stored.into_outcome(&self.system.with_scenario(&job.scenario).ok()?, job, search)?;
        Some(Case { scenario: job.scenario, outcome })
    }

    /// Whether a job has a saved result that came from other files than the system's.
    pub fn is_stale(&self, job: &Job) -> bool {
        self.stored(job).is_some_and(|stored| self.has_other_inputs(&stored))
    }

    fn stored(&self, job: &Job) -> Option<Stored> {
        serde_json::from_slice(&fs::read(self.path(job)).ok()?).ok()
    }

    /// Their names do not count, so that a study may be moved.
    fn has_other_inputs(&self, stored: &Stored) -> bool {
        let digests = |inputs: &[Input]| BTreeSet::from_iter(inputs.iter().map(|input| input.sha256.clone()));
        stored.provenance.as_ref().is_some_and(|then| digests(&then.inputs) != digests(&self.system.origin().inputs))
    }
}

/// A figure in a file's name. The debug form of a float is short even where the float is tiny.
fn part(name: &str, figure: f64) -> String {
    format!("_{name}-{}", format!("{figure:?}").trim_end_matches(".0"))
}

impl Stored {
    /// `None` unless the schedule passes the checker with the value that was saved beside it.
    fn into_outcome(self, system: &System, job: &Job, search: SearchRecord) -> Option<Outcome> {
        let has_schedule = matches!(self.status, Status::Optimal | Status::Feasible);
        let starts: HashMap<_, _> = self.schedule.iter().map(|row| ((&row.unit, row.outage), row.start)).collect();
        let start = |o: usize| starts.get(&(&system.unit_of(o).name, system.outages[o].number)).copied();
        let schedule = has_schedule.then(|| Schedule::partial((0..system.outages.len()).map(start)));
        let scores = match &schedule {
            Some(schedule) => check(system, schedule).ok().filter(|assessment| assessment.is_feasible())?.scores,
            None => Default::default(),
        };
        let value = scores.get(job.objective);
        // Another machine's `exp` may differ in the last digit.
        let agrees = match (value, self.value) {
            (Some(value), Some(saved)) => (value - saved).abs() <= 1e-9 * value.abs(),
            (value, saved) => value == saved,
        };
        agrees.then(|| Outcome {
            objective: job.objective,
            status: self.status,
            stop: self.stop,
            schedule,
            value,
            approximate_value: self.approximate_value,
            bound: self.bound,
            gap: self.gap,
            then: self.then,
            method: self.method,
            search,
            seconds: self.seconds,
            scores,
            explanation: self.explanation.map(|stored| Explanation {
                summary: stored.cause,
                conflict: stored.conflict,
                minimal: stored.conflict_minimal,
                repairs: stored.repairs,
                complete: stored.repairs_complete,
            }),
            warnings: self.warnings,
        })
    }
}
