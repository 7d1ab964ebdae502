//! Runs a solve or a sweep on a thread of its own, so that it outlives the request and the page.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::report::number;
use crate::study::{self, Settings, Status, pins, sweep};
use crate::system::{Period, System};

use super::Workspace;
use super::app::App;
use super::draft::{Change, Draft};
use super::pricing::PATIENCE;
use super::refusal::Refusal;
use super::run::Run;
use super::search::{Search, Sweep};
use super::workspace::Session;

/// A search that is running.
#[derive(Clone)]
pub(super) struct Job {
    pub settings: Settings,
    began: Instant,
    /// In a sweep, how many scenarios are done, and how many there are.
    cases: Option<(usize, usize)>,
}

/// One of the starts that were priced.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Take {
    start: Period,
}

pub(super) fn solve(app: &App, workspace: &Arc<Workspace>, search: &Search) -> Result<(), Refusal> {
    let draft = workspace.session().draft.clone();
    let system = search.system(&draft)?;
    // Around pins, the answer should be no worse than what the user has. Other runs start afresh, to compare fairly.
    let start = draft.start_for(&draft.pin(&system)?).filter(|_| !draft.pins.is_empty());
    solve_from(app, workspace, draft, system, search, Settings { start, ..search.settings()? })
}

/// Pins the selected outage at a start, and plans the rest from what its price has shown.
pub(super) fn take(app: &App, workspace: &Arc<Workspace>, Take { start }: Take) -> Result<(), Refusal> {
    let session = workspace.session().clone();
    let unpriced = || Refusal::conflict("that start has not been priced for the plan as it stands");
    let prices = session.current_prices().ok_or_else(unpriced)?;
    let (_, options) = prices.found.as_ref().map_err(|_| unpriced())?;
    let cell = options.cells().find(|cell| cell.start == start).ok_or_else(unpriced)?;
    let (search, known) = (&prices.search, options.schedule(cell));
    let system = search.system(&session.draft)?;
    let mut starts = session.draft.starts();
    starts[prices.outage] = Some(start);
    let pins = [&session.draft.pins[..], &[prices.outage]].concat();
    let draft = session.draft.clone().changed(Change::to(starts).pinning(pins))?;
    let settings = search.settings()?;
    let time_limit = settings.time_limit.map(|limit| limit.min(PATIENCE));
    let settings = Settings { start: known, known_bound: cell.bound, time_limit, ..settings };
    solve_from(app, workspace, draft, system, search, settings)
}

/// Solves a system, which has the draft's scenario, around the draft's pins.
fn solve_from(
    app: &App,
    workspace: &Arc<Workspace>,
    draft: Draft,
    system: System,
    search: &Search,
    settings: Settings,
) -> Result<(), Refusal> {
    let (held, objective) = (draft.held(&system)?, search.objective(&system));
    launch(app, workspace, settings, None, move |_, settings| {
        let outcome = study::solve(&pins::pinned(&system, &held), objective, settings)?;
        let is_pinned_down = outcome.status == Status::Infeasible && !held.is_empty();
        let lift = is_pinned_down.then(|| pins::fewest_to_lift(&system, &held, settings)).transpose()?;
        let draft = Draft { schedule: outcome.schedule.clone().or(draft.schedule), ..draft };
        Ok(move |session: &mut Session| session.record(Run { number: 0, system, draft, outcome, lift }))
    })
}

pub(super) fn sweep(app: &App, workspace: &Arc<Workspace>, request: &Sweep) -> Result<(), Refusal> {
    let Draft { edition, scenario, .. } = workspace.session().draft.clone();
    let settings = Settings { then: None, ..request.search.settings()? };
    let objectives = [request.search.objective(&edition.system)];
    let jobs = sweep::jobs(&edition.system, &objectives, &request.scenarios(scenario)?, &settings)?;
    launch(app, workspace, settings, Some((0, jobs.len())), move |workspace, settings| {
        // A case is reported again when another improves on it.
        let done = Mutex::new(HashSet::new());
        let cases = sweep::run(&edition.system, &jobs, Vec::new(), settings, &|case| {
            let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
            done.insert(jobs.iter().position(|job| *job == case.job()));
            workspace.session().job.iter_mut().for_each(|job| job.cases = Some((done.len(), jobs.len())));
            Ok(())
        })?;
        Ok(move |session: &mut Session| session.sweep = Some((edition, cases.into())))
    })
}

/// Starts the work. What it returns is applied to the session in the same step that ends the job.
fn launch<Keep: FnOnce(&mut Session)>(
    app: &App,
    workspace: &Arc<Workspace>,
    settings: Settings,
    cases: Option<(usize, usize)>,
    work: impl FnOnce(&Workspace, &Settings) -> Result<Keep> + Send + 'static,
) -> Result<(), Refusal> {
    let _no_pricing = workspace.desk.take();
    let mut session = workspace.session();
    session.require_idle()?;
    let (place, workspace) = (app.place()?, workspace.clone());
    let job = Job { settings: settings.clone(), began: Instant::now(), cases };
    let run = move || {
        let ended = catch_unwind(AssertUnwindSafe(|| work(&workspace, &settings)));
        drop(place);
        let mut session = workspace.session();
        session.job = None;
        match ended.unwrap_or_else(|_| Err(Error::Internal("the search failed; the terminal says where".into()))) {
            Ok(keep) => keep(&mut session),
            Err(error) => session.error = Some(error.to_string()),
        }
    };
    std::thread::Builder::new()
        .spawn(run)
        .map_err(|error| Error::Internal(format!("no thread to search on: {error}")))?;
    (session.job, session.error) = (Some(job), None);
    Ok(())
}

impl Job {
    pub fn json(&self) -> Value {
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
