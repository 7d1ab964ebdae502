//! Runs a solve, a sweep or a simulation on a thread of its own, so that it outlives the request and the page.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use serde::Deserialize;
use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::report::number;
use crate::search::Control;
use crate::study::pins::{self, Lift};
use crate::study::{self, Settings, Status, sweep};
use crate::system::Period;

use super::Workspace;
use super::app::App;
use super::decision::{Decided, Decision};
use super::document::Document;
use super::draft::{Change, Draft};
use super::pricing::PATIENCE;
use super::refusal::Refusal;
use super::run::Run;
use super::search::{Search, Sweep};
use super::simulation;
use super::sweep::Swept;

/// What a search is asked to do.
pub(super) enum Task {
    Solve(Search),
    Take(Take),
    Decide(Decision),
    Sweep(Sweep),
    Simulate(simulation::Request),
}

/// One of the starts that were priced.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Take {
    start: Period,
}

/// A search that is running.
#[derive(Clone)]
pub(super) struct Job {
    pub control: Control,
    time_limit: Option<Duration>,
    began: Instant,
    kind: Kind,
}

#[derive(Clone, Copy)]
enum Kind {
    Solve,
    /// So many of its scenarios are done.
    Sweep {
        done: usize,
        all: usize,
    },
    Simulation,
}

/// The search itself, which gives what to do to the document at its end.
type Work = Box<dyn FnOnce(&Workspace) -> Result<Ending> + Send>;
type Ending = Box<dyn FnOnce(&mut Document)>;

/// Starts a search of the document as it stands, as one command, and returns the state.
pub(super) fn start(app: &App, workspace: &Arc<Workspace>, seen: Option<u64>, task: Task) -> Result<Value, Refusal> {
    let _no_pricing = workspace.pricer.take(None);
    // The thread is there before the command is accepted, and has its work only after.
    let (sender, receiver) = mpsc::channel();
    let own = workspace.clone();
    let thread = move || receiver.into_iter().for_each(|(work, place)| run(&own, work, place));
    std::thread::Builder::new()
        .spawn(thread)
        .map_err(|error| Error::Internal(format!("no thread to search on: {error}")))?;
    let mut accepted = None;
    let state = workspace.command(seen, |document| {
        document.require_idle()?;
        let (job, work) = match task {
            Task::Solve(search) => solve(document, search)?,
            Task::Take(Take { start }) => take(document, start)?,
            Task::Decide(decision) => decide(document, decision)?,
            Task::Sweep(request) => sweep(document, request)?,
            Task::Simulate(request) => simulate(document, request)?,
        };
        (document.job, document.error, document.set_aside) = (Some(job), None, None);
        accepted = Some((work, app.place()?));
        Ok(())
    })?;
    accepted.into_iter().for_each(|accepted| _ = sender.send(accepted));
    Ok(state)
}

/// Does the work. Its ending is applied to the document in the same command that ends the job.
fn run(workspace: &Workspace, work: Work, place: impl Sized) {
    let ended = catch_unwind(AssertUnwindSafe(|| work(workspace)));
    drop(place);
    let ended = ended.unwrap_or_else(|_| Err(Error::Internal("the search failed; the terminal says where".into())));
    let end = |document: &mut Document| {
        document.job = None;
        ended?(document);
        Ok(())
    };
    if let Err(refusal) = workspace.command(None, end) {
        workspace.note(|document| (document.job, document.error) = (None, Some(refusal.into_error().to_string())));
    }
}

fn solve(document: &mut Document, search: Search) -> Result<(Job, Work), Refusal> {
    document.search_by(search)?;
    let (draft, search) = (&document.draft, &document.draft.search);
    // Around pins, the answer should be no worse than what the user has. Other runs start afresh, to compare fairly.
    let start = draft.start_for(&draft.pin(&search.system(draft)?)?).filter(|_| !draft.pins.is_empty());
    solving(document, Settings { start, ..search.settings()? }, None, None)
}

/// Pins the selected outage at a start, and plans the rest from what its price has shown. Both are undone together.
fn take(document: &mut Document, start: Period) -> Result<(Job, Work), Refusal> {
    let unpriced = || Refusal::conflict("that start has not been priced for the plan as it stands");
    let prices = document.current_prices().ok_or_else(unpriced)?.clone();
    let (_, options) = prices.found.as_ref().map_err(|_| unpriced())?;
    let cell = options.cells().find(|cell| cell.start == start).ok_or_else(unpriced)?;
    let gesture = document.own_gesture();
    document.change(Change::holding(&document.draft, prices.outage, Some(start), gesture))?;
    let settings = document.draft.search.settings()?;
    let time_limit = settings.time_limit.map(|limit| limit.min(PATIENCE));
    // The bound is of the schedule that `deviation` counted from, which the pin has just changed.
    let known_bound = cell.bound.filter(|_| !document.draft.search.counts_from_schedule(document.draft.system()));
    solving(document, Settings { start: options.schedule(cell), known_bound, time_limit, ..settings }, gesture, None)
}

/// Holds a request as it is decided, and plans the rest again. Both are undone together.
fn decide(document: &mut Document, decision: Decision) -> Result<(Job, Work), Refusal> {
    let gesture = document.own_gesture();
    let decided = decision.make(document, gesture)?;
    let draft = &document.draft;
    let start = draft.start_for(&draft.pin(&draft.search.system(draft)?)?);
    solving(document, Settings { start, ..draft.search.settings()? }, gesture, Some(decided))
}

/// A solve of the draft around its pins.
fn solving(
    document: &Document,
    settings: Settings,
    gesture: Option<u64>,
    decided: Option<Decided>,
) -> Result<(Job, Work), Refusal> {
    let (asked, revision) = (document.draft.clone(), document.revision);
    let system = asked.search.system(&asked)?;
    let (held, objective) = (asked.held(&system)?, asked.search.objective(&system));
    let job = Job::new(&settings.control, settings.time_limit, Kind::Solve);
    let work = move |_: &Workspace| -> Result<Ending> {
        let mut outcome = study::solve(&pins::pinned(&system, &held), objective, &settings)?;
        let is_pinned_down = outcome.status == Status::Infeasible && !held.is_empty();
        let lift = is_pinned_down.then(|| pins::fewest_to_lift(&system, &held, &settings)).transpose()?;
        if lift == Some(Lift::Useless) {
            // The pins are not the cause, so the explanation is to be of the system without them.
            let free = study::solve(&system, objective, &Settings { start: None, known_bound: None, ..settings })?;
            outcome.explanation = free.explanation;
        }
        let draft = Draft { schedule: outcome.schedule.clone().or(asked.schedule.clone()), ..asked.clone() };
        let run = Run { number: 0, revision, system, draft, outcome, lift, decided };
        Ok(Box::new(move |document| document.record(run, &asked, gesture)))
    };
    Ok((job, Box::new(work)))
}

fn sweep(document: &mut Document, request: Sweep) -> Result<(Job, Work), Refusal> {
    document.search_by(request.search.clone())?;
    let draft = document.draft.clone();
    let settings = Settings { then: None, ..request.search.settings()? };
    let objectives = [request.search.objective(draft.system())];
    let jobs = sweep::jobs(draft.system(), &objectives, &request.scenarios(draft.scenario)?, &settings)?;
    let job = Job::new(&settings.control, settings.time_limit, Kind::Sweep { done: 0, all: jobs.len() });
    let work = move |workspace: &Workspace| -> Result<Ending> {
        // A case is reported again when another improves on it.
        let done = Mutex::new(HashSet::new());
        let cases = sweep::run(draft.system(), &jobs, Vec::new(), &settings, &|case| {
            let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
            done.insert(jobs.iter().position(|job| *job == case.job()));
            workspace.note(|document| {
                document.job.iter_mut().for_each(|job| job.kind = Kind::Sweep { done: done.len(), all: jobs.len() })
            });
            Ok(())
        })?;
        let swept = Swept { draft, cases, asked: jobs.len() };
        Ok(Box::new(move |document| document.sweep = Some(Arc::new(swept))))
    };
    Ok((job, Box::new(work)))
}

fn simulate(document: &Document, request: simulation::Request) -> Result<(Job, Work), Refusal> {
    let asked = request.of(document)?;
    let job = Job::new(&asked.settings.control, asked.settings.time_limit, Kind::Simulation);
    let work = move |_: &Workspace| -> Result<Ending> {
        let simulated = Arc::new(asked.play()?);
        Ok(Box::new(move |document| document.simulation = Some(simulated)))
    };
    Ok((job, Box::new(work)))
}

impl Job {
    fn new(control: &Control, time_limit: Option<Duration>, kind: Kind) -> Self {
        Self { control: control.clone(), time_limit, began: Instant::now(), kind }
    }

    pub fn json(&self) -> Value {
        let (progress, seconds) = (self.control.progress(), self.began.elapsed().as_secs_f64());
        let (share, figures) = match self.kind {
            Kind::Solve => (
                self.time_limit.map(|limit| (seconds / limit.as_secs_f64()).min(1.0)),
                vec![
                    ("Best", progress.value.map(number::value)),
                    ("Bound", progress.bound.filter(|bound| bound.is_finite()).map(number::value)),
                    ("Gap", progress.gap.map(number::percent)),
                ],
            ),
            Kind::Sweep { done, all } => {
                (Some(done as f64 / all as f64), vec![("Scenarios", Some(format!("{done} of {all}")))])
            }
            Kind::Simulation => {
                (progress.done, vec![("Years", progress.years.map(|years| number::amount(years as f64)))])
            }
        };
        let figures = figures.into_iter().map(|(name, figure)| (name, figure.unwrap_or("none yet".into())));
        json!({
            "stopping": self.control.is_stopped(),
            "share": share,
            "figures": Vec::from_iter(figures.chain([("Time", format!("{seconds:.0} s"))])),
        })
    }
}
