//! An open system, with all that has been done to it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde_json::{Value, json};

use crate::input::Loaded;
use crate::report::sweep;
use crate::schedule::Schedule;
use crate::study::sweep::Case;
use crate::system::{Scenario, System};

use super::draft::{Change, Draft, Edition};
use super::edits::{Edited, Request};
use super::history::History;
use super::jobs::Job;
use super::pricing::{Desk, Prices};
use super::refusal::Refusal;
use super::run::Run;

/// Past this, a new run takes the place of the oldest.
const MOST_RUNS: usize = 100;

pub(crate) struct Workspace {
    /// The system as it was read.
    pub(super) opened: Arc<Edition>,
    pub(super) origin: Origin,
    pub(super) desk: Desk,
    session: Mutex<Session>,
}

/// How a system came to be open.
#[derive(Default)]
pub(crate) struct Origin {
    /// What the reader had to say.
    pub warnings: Vec<String>,
    /// The upload whose columns may be matched again.
    pub upload: Option<u64>,
    /// The settings that matching them gave.
    pub settings: Option<String>,
}

/// Cheap to copy, so that a view is drawn from a copy and holds no lock.
#[derive(Clone)]
pub(super) struct Session {
    pub draft: Draft,
    history: Arc<History>,
    /// The id of the newest edition, and of the one that was last downloaded.
    newest: usize,
    pub saved: usize,
    /// The outage that is shown in detail.
    pub selected: Option<usize>,
    pub prices: Option<Arc<Prices>>,
    pub runs: Vec<Arc<Run>>,
    /// The run that the draft last came from.
    pub last_run: Option<Arc<Run>>,
    /// The last sweep, with the system that it was of.
    pub sweep: Option<(Arc<Edition>, Arc<[Case]>)>,
    pub job: Option<Job>,
    /// Why the last search failed.
    pub error: Option<String>,
}

impl Workspace {
    /// The first schedule is the standing plan, where the system has one.
    pub fn new(system: System, scenario: Scenario, origin: Origin) -> Self {
        let planned = (0..system.outages.len()).map(|o| system.planned(o).filter(|p| p.number() <= system.horizon()));
        let schedule = Some(Schedule::partial(planned)).filter(|schedule| schedule.placed().next().is_some());
        let opened = Arc::new(Edition { id: 0, system, edits: Vec::new() });
        let session = Session {
            draft: Draft { edition: opened.clone(), scenario, schedule, pins: Vec::new() },
            history: Arc::default(),
            newest: 0,
            saved: 0,
            selected: None,
            prices: None,
            runs: Vec::new(),
            last_run: None,
            sweep: None,
            job: None,
            error: None,
        };
        Self { opened, origin, desk: Desk::default(), session: Mutex::new(session) }
    }

    pub(super) fn of(loaded: Loaded<System>, upload: Option<u64>, settings: Option<String>) -> Self {
        let warnings = loaded.warnings.iter().map(ToString::to_string).collect();
        Self::new(loaded.value, Scenario::default(), Origin { warnings, upload, settings })
    }

    pub(super) fn session(&self) -> MutexGuard<'_, Session> {
        self.session.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Session {
    /// Changes the draft wholly, or not at all.
    pub fn change(&mut self, change: Change) -> Result<(), Refusal> {
        let (gesture, selected) = (change.gesture, change.selected);
        let run = change.run.map(|number| self.run(number).cloned()).transpose()?;
        let draft = run.as_ref().map_or(&self.draft, |run| &run.draft).clone().changed(change)?;
        if let Some(outage) = selected.flatten().filter(|&outage| outage >= draft.system().outages.len()) {
            return Err(Refusal::not_found(format!("there is no outage at position {outage}")));
        }
        self.replace(draft, gesture);
        self.selected = selected.unwrap_or(self.selected);
        self.last_run = run.or(self.last_run.take());
        Ok(())
    }

    /// Edits the system wholly, or not at all.
    pub fn edit(&mut self, request: Request) -> Result<(), Refusal> {
        self.require_idle()?;
        if request.edition.is_some_and(|edition| edition != self.draft.edition.id) {
            return Err(Refusal::conflict("the system has changed since this form was drawn; look at it again"));
        }
        let Edited { system, sentence, schedule, pins, selected } = request.edit.apply(&self.draft)?;
        self.newest += 1;
        let edits = self.draft.edition.edits.iter().cloned().chain([sentence.into()]).collect();
        let edition = Arc::new(Edition { id: self.newest, system, edits });
        self.replace(Draft { edition, scenario: self.draft.scenario, schedule, pins }, None);
        self.selected = selected;
        Ok(())
    }

    /// Takes back the last step, or with `forward` makes it again.
    pub fn undo(&mut self, forward: bool) -> Result<(), Refusal> {
        self.require_idle()?;
        let draft = Arc::make_mut(&mut self.history).step(&self.draft, forward);
        let verb = if forward { "redo" } else { "undo" };
        self.show(draft.ok_or_else(|| Refusal::conflict(format!("there is nothing to {verb}")))?);
        self.last_run = self.runs.iter().rev().find(|run| run.holds_for(&self.draft)).cloned().or(self.last_run.take());
        Ok(())
    }

    pub fn require_idle(&self) -> Result<(), Refusal> {
        match self.job {
            Some(_) => Err(Refusal::conflict("a search of this system is running; stop it, or wait for it")),
            None => Ok(()),
        }
    }

    /// Takes another draft, as a step that can be undone.
    fn replace(&mut self, draft: Draft, gesture: Option<u64>) {
        Arc::make_mut(&mut self.history).note(&self.draft, &draft, gesture);
        self.show(draft);
    }

    fn show(&mut self, draft: Draft) {
        // With more or fewer outages, the same position may be another's.
        self.selected = self.selected.filter(|_| draft.system().outages.len() == self.draft.system().outages.len());
        self.draft = draft;
    }

    /// Whether the draft has edits that are in no downloaded workbook.
    pub fn is_unsaved(&self) -> bool {
        ![0, self.saved].contains(&self.draft.edition.id)
    }

    pub fn run(&self, number: usize) -> Result<&Arc<Run>, Refusal> {
        let run = self.runs.iter().find(|run| run.number == number);
        run.ok_or_else(|| Refusal::not_found(format!("there is no run {number}")))
    }

    /// Keeps a finished solve under the next number, and makes it the draft.
    pub fn record(&mut self, run: Run) {
        let run = Arc::new(Run { number: self.runs.last().map_or(1, |last| last.number + 1), ..run });
        self.runs.drain(..self.runs.len().saturating_sub(MOST_RUNS - 1));
        self.runs.push(run.clone());
        self.replace(run.draft.clone(), None);
        self.last_run = Some(run);
    }

    /// The run whose verdict holds for the draft as it stands.
    pub fn current_run(&self) -> Option<&Run> {
        self.last_run.as_deref().filter(|run| run.holds_for(&self.draft))
    }

    /// The last sweep, unless the system has been edited since.
    pub fn sweep_report(&self) -> Option<sweep::Report<'_>> {
        let (edition, cases) = self.sweep.as_ref().filter(|(edition, _)| edition.id == self.draft.edition.id)?;
        (!cases.is_empty()).then(|| sweep::Report { system: &edition.system, cases, headrooms: &[] })
    }

    /// The state that the page's script keeps a copy of.
    pub fn json(&self) -> Value {
        let mut state = self.draft.json();
        state["selected"] = json!(self.selected);
        state["unsaved"] = json!(self.is_unsaved());
        state["can_undo"] = json!(self.history.can_undo());
        state["can_redo"] = json!(self.history.can_redo());
        state["job"] = json!(self.job.as_ref().map(Job::json));
        state["error"] = json!(self.error);
        state
    }
}
