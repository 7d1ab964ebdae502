//! An open system, with all that has been done to it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use serde_json::{Value, json};

use crate::report::html::Sheet;
use crate::report::{number, sweep};
use crate::schedule::Schedule;
use crate::study::sweep::Case;
use crate::study::{Outcome, Settings};
use crate::system::{Scenario, System};

use super::draft::{Change, Draft};
use super::refusal::Refusal;

/// Past this, a new run takes the place of the oldest.
const MOST_RUNS: usize = 100;

pub(crate) struct Workspace {
    /// As it was read, before any scenario.
    pub(super) system: System,
    /// What the reader had to say.
    pub(super) warnings: Vec<String>,
    session: Mutex<Session>,
}

/// Cheap to copy, so that a view is drawn from a copy and holds no lock.
#[derive(Clone)]
pub(super) struct Session {
    pub draft: Draft,
    pub runs: Vec<Arc<Run>>,
    /// The run that the draft last came from.
    pub origin: Option<Arc<Run>>,
    pub sweep: Arc<[Case]>,
    pub job: Option<Job>,
    /// Why the last search failed.
    pub error: Option<String>,
}

/// A finished solve.
pub(super) struct Run {
    /// From 1.
    pub number: usize,
    /// With the scenario, and without the pins.
    pub system: System,
    /// The draft as the solve left it: where it found no schedule, with the one from before.
    pub draft: Draft,
    pub outcome: Outcome,
}

/// A search that is running.
#[derive(Clone)]
pub(super) struct Job {
    pub settings: Settings,
    pub began: Instant,
    /// In a sweep, how many scenarios are done, and how many there are.
    pub cases: Option<(usize, usize)>,
}

impl Workspace {
    /// The first schedule is the standing plan, where the system has one for every outage.
    pub fn new(system: System, scenario: Scenario, warnings: Vec<String>) -> Self {
        let planned = (0..system.outages.len()).map(|o| system.planned(o).filter(|p| p.number() <= system.horizon()));
        let schedule = system.replan.as_ref().and(planned.collect::<Option<Vec<_>>>()).map(Schedule::new);
        let draft = Draft { scenario, schedule, pins: Vec::new() };
        let session = Session { draft, runs: Vec::new(), origin: None, sweep: Arc::new([]), job: None, error: None };
        Self { system, warnings, session: Mutex::new(session) }
    }

    pub(super) fn session(&self) -> MutexGuard<'_, Session> {
        self.session.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the draft wholly, or not at all.
    pub(super) fn change(&self, change: Change) -> Result<(), Refusal> {
        let mut session = self.session();
        let run = change.run.map(|number| session.run(number).cloned()).transpose()?;
        session.draft = run.as_ref().map_or(&session.draft, |run| &run.draft).clone().changed(&self.system, change)?;
        session.origin = run.or(session.origin.take());
        Ok(())
    }
}

impl Session {
    pub fn run(&self, number: usize) -> Result<&Arc<Run>, Refusal> {
        let run = self.runs.iter().find(|run| run.number == number);
        run.ok_or_else(|| Refusal::not_found(format!("there is no run {number}")))
    }

    /// Keeps a finished solve, and makes it the draft.
    pub fn record(&mut self, system: System, draft: Draft, outcome: Outcome) {
        let draft = Draft { schedule: outcome.schedule.clone().or(draft.schedule), ..draft };
        let number = self.runs.last().map_or(1, |last| last.number + 1);
        let run = Arc::new(Run { number, system, draft: draft.clone(), outcome });
        self.runs.drain(..self.runs.len().saturating_sub(MOST_RUNS - 1));
        self.runs.push(run.clone());
        (self.draft, self.origin) = (draft, Some(run));
    }

    /// The run whose verdict holds for the draft as it stands. A new pin leaves a schedule's verdict true.
    pub fn current_run(&self) -> Option<&Run> {
        self.origin.as_deref().filter(|run| {
            (run.draft.scenario, &run.draft.schedule) == (self.draft.scenario, &self.draft.schedule)
                && (run.outcome.schedule.is_some() || run.draft.pins == self.draft.pins)
        })
    }

    pub fn sweep_report<'a>(&'a self, system: &'a System) -> Option<sweep::Report<'a>> {
        (!self.sweep.is_empty()).then(|| sweep::Report { system, cases: &self.sweep, headrooms: &[] })
    }

    /// The state that the page's script keeps a copy of.
    pub fn json(&self) -> Value {
        let mut state = self.draft.json();
        state["job"] = json!(self.job.as_ref().map(Job::json));
        state["error"] = json!(self.error);
        state
    }
}

impl Run {
    pub fn name(&self) -> String {
        format!("run {}", self.number)
    }

    /// A proof that rests on pins says so in its first words.
    pub fn sheet(&self) -> Sheet<'_> {
        let mut sheet = Sheet::of_outcome(&self.system, &self.outcome);
        if !self.draft.pins.is_empty() {
            let pinned = format!(" with {} pinned:", number::count(self.draft.pins.len(), "outage"));
            sheet.verdict.headline = sheet.verdict.headline.replacen(':', &pinned, 1);
            let labels: Vec<_> = self.draft.pins.iter().map(|&o| self.system.label(o)).collect();
            sheet.verdict.details.push(format!("This holds with these units pinned: {}.", labels.join(", ")));
        }
        sheet
    }
}

impl Job {
    fn json(&self) -> Value {
        let (progress, seconds) = (self.settings.control.progress(), self.began.elapsed().as_secs_f64());
        let (share, figures) = match self.cases {
            Some((done, all)) => {
                (Some(done as f64 / all as f64), vec![("Scenarios", Some(format!("{done} of {all}")))])
            }
            None => (
                self.settings.time_limit.map(|limit| (seconds / limit.as_secs_f64()).min(1.0)),
                vec![
                    ("Best", progress.value.map(number::value)),
                    ("Bound", progress.bound.filter(|bound| bound.is_finite()).map(number::value)),
                    ("Gap", progress.gap.map(number::percent)),
                ],
            ),
        };
        let figures = figures.into_iter().map(|(name, figure)| (name, figure.unwrap_or("none yet".into())));
        json!({
            "stopping": self.settings.control.is_stopped(),
            "share": share,
            "figures": Vec::from_iter(figures.chain([("Time", format!("{seconds:.0} s"))])),
        })
    }
}
