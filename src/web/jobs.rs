//! Runs a solve or a sweep on a thread of its own, so that it outlives the request and the page.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use crate::error::{Error, Result};
use crate::schedule::violations;
use crate::study::{self, Settings, sweep};

use super::Workspace;
use super::app::App;
use super::refusal::Refusal;
use super::search::{Search, Sweep};
use super::workspace::{Job, Session};

pub(super) fn solve(app: &App, workspace: &Arc<Workspace>, search: &Search) -> Result<(), Refusal> {
    let (draft, objective) = (workspace.session().draft.clone(), search.objective);
    let system = search.system(&workspace.system, &draft)?;
    let pinned = draft.pin(&system)?;
    // Around pins, the answer should be no worse than what the user has. Other runs start afresh, to compare fairly.
    let start = draft.schedule.clone().filter(|start| !draft.pins.is_empty() && violations(&pinned, start).is_empty());
    let settings = Settings { start, ..search.settings()? };
    launch(app, workspace, settings, None, move |_, settings| {
        let outcome = study::solve(&pinned, objective, settings)?;
        Ok(move |session: &mut Session| session.record(system, draft, outcome))
    })
}

pub(super) fn sweep(app: &App, workspace: &Arc<Workspace>, request: &Sweep) -> Result<(), Refusal> {
    let (scenario, settings) = (workspace.session().draft.scenario, request.search.settings()?);
    let jobs = sweep::jobs(&workspace.system, &[request.search.objective], &request.scenarios(scenario)?, &settings)?;
    launch(app, workspace, settings, Some((0, jobs.len())), move |workspace, settings| {
        // A case is reported again when another improves on it.
        let done = Mutex::new(HashSet::new());
        let cases = sweep::run(&workspace.system, &jobs, Vec::new(), settings, &|case| {
            let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
            done.insert(jobs.iter().position(|job| *job == case.job()));
            workspace.session().job.iter_mut().for_each(|job| job.cases = Some((done.len(), jobs.len())));
            Ok(())
        })?;
        Ok(move |session: &mut Session| session.sweep = cases.into())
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
    let mut session = workspace.session();
    if session.job.is_some() {
        return Err(Refusal::conflict("a search of this system is running; stop it, or wait for it"));
    }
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
