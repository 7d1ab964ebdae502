//! All that is known of an open system, under one revision number. The page draws it, and keeps nothing of its own.

use std::sync::Arc;

use serde_json::{Value, json};

use super::draft::{Change, Draft};
use super::edits::{Edit, Request};
use super::history::History;
use super::jobs::Job;
use super::pricing::Prices;
use super::refusal::Refusal;
use super::run::Run;
use super::search::Search;
use super::simulation::Simulated;
use super::sweep::Swept;

/// Past this, a new run takes the place of the oldest.
const MOST_RUNS: usize = 100;

/// Cheap to copy, so that a command works on a copy, and a view is drawn from one with no lock held.
#[derive(Clone)]
pub(super) struct Document {
    /// Rises with each change of the draft, an undo included.
    pub revision: u64,
    /// Rises with all else that a view shows too, such as the end of a search.
    pub events: u64,
    pub draft: Draft,
    history: Arc<History>,
    /// The id of the newest edition, and of the one that was last downloaded.
    newest: usize,
    pub downloaded: usize,
    /// Whether each revision is saved on the disk.
    pub is_kept: bool,
    /// The outage that is shown in detail.
    pub selected: Option<usize>,
    pub prices: Option<Arc<Prices>>,
    pub runs: Vec<Arc<Run>>,
    /// The run that the draft last came from.
    pub last_run: Option<Arc<Run>>,
    /// The newest run, where it left the draft alone.
    pub set_aside: Option<(Arc<Run>, Aside)>,
    pub sweep: Option<Arc<Swept>>,
    pub simulation: Option<Arc<Simulated>>,
    pub job: Option<Job>,
    /// Why the last search failed.
    pub error: Option<String>,
}

/// Why a run did not become the draft.
#[derive(Debug, Clone, Copy)]
pub(super) enum Aside {
    /// The draft changed while it ran.
    Late,
    NoBetter,
}

impl Document {
    pub fn new(draft: Draft) -> Self {
        Self {
            revision: 0,
            events: 0,
            draft,
            history: Arc::default(),
            newest: 0,
            downloaded: 0,
            is_kept: false,
            selected: None,
            prices: None,
            runs: Vec::new(),
            last_run: None,
            set_aside: None,
            sweep: None,
            simulation: None,
            job: None,
            error: None,
        }
    }

    pub fn change(&mut self, change: Change) -> Result<(), Refusal> {
        let (gesture, selected) = (change.gesture, change.selected);
        let run = change.run.map(|number| self.run(number).cloned()).transpose()?;
        let lender = change.schedule_of.map(|number| self.run(number).cloned()).transpose()?;
        let mut draft = run.as_ref().map_or(&self.draft, |run| &run.draft).clone();
        if let Some(lender) = &lender {
            draft = draft.with_schedule_of(&lender.draft);
        }
        let draft = draft.changed(change)?;
        if let Some(outage) = selected.flatten().filter(|&outage| outage >= draft.system().outages.len()) {
            return Err(Refusal::not_found(format!("there is no outage at position {outage}")));
        }
        self.step_to(draft, gesture);
        self.selected = selected.unwrap_or(self.selected);
        if let Some(run) = run.or(lender) {
            (self.last_run, self.set_aside) = (Some(run), None);
        }
        Ok(())
    }

    pub fn edit(&mut self, request: Request) -> Result<(), Refusal> {
        if request.edition.is_some_and(|edition| edition != self.draft.edition.id) {
            return Err(Refusal::conflict("the system has changed since this form was drawn; look at it again"));
        }
        self.selected = self.edit_within(request.edit, None)?;
        Ok(())
    }

    /// Makes an edit as part of a gesture, and returns the outage that it was of.
    pub fn edit_within(&mut self, edit: Edit, gesture: Option<u64>) -> Result<Option<usize>, Refusal> {
        let (draft, outage) = self.draft.edited(edit, self.newest + 1)?;
        self.newest += 1;
        self.step_to(draft, gesture);
        Ok(outage)
    }

    /// A gesture that no page has, for the changes of one command.
    pub fn own_gesture(&self) -> Option<u64> {
        Some(u64::MAX - self.events)
    }

    /// Takes the settings that a search was asked for with. They are part of that search, and no step of their own.
    pub fn search_by(&mut self, search: Search) -> Result<(), Refusal> {
        let draft = self.draft.clone().changed(Change::searching(search))?;
        self.show(draft);
        Ok(())
    }

    /// Takes back the last step, or with `forward` makes it again.
    pub fn undo(&mut self, forward: bool) -> Result<(), Refusal> {
        let draft = Arc::make_mut(&mut self.history).step(&self.draft, forward);
        let verb = if forward { "redo" } else { "undo" };
        self.show(draft.ok_or_else(|| Refusal::conflict(format!("there is nothing to {verb}")))?);
        self.last_run = self.current_run().or(self.last_run.as_ref()).cloned();
        Ok(())
    }

    /// Keeps a finished solve under the next number. It becomes the draft, unless that is no longer what was `asked`,
    /// or has a better schedule.
    pub fn record(&mut self, run: Run, asked: &Draft, gesture: Option<u64>) {
        let run = Arc::new(Run { number: self.runs.last().map_or(1, |last| last.number + 1), ..run });
        let aside = match self.draft.difference(asked) {
            Some(_) => Some(Aside::Late),
            None => run.is_outdone_by(&self.draft, self.current_run().map(|run| &**run)).then_some(Aside::NoBetter),
        };
        self.runs.drain(..self.runs.len().saturating_sub(MOST_RUNS - 1));
        self.runs.push(run.clone());
        self.set_aside = aside.map(|aside| (run.clone(), aside));
        if aside.is_none() {
            self.step_to(Draft { schedule: run.draft.schedule.clone(), ..self.draft.clone() }, gesture);
            self.last_run = Some(run);
        }
    }

    pub fn require_idle(&self) -> Result<(), Refusal> {
        match self.job {
            Some(_) => Err(Refusal::conflict("a search of this system is running; stop it, or wait for it")),
            None => Ok(()),
        }
    }

    /// Takes another draft, as a step that can be undone.
    fn step_to(&mut self, draft: Draft, gesture: Option<u64>) {
        if draft != self.draft {
            Arc::make_mut(&mut self.history).note(&self.draft, gesture);
            self.show(draft);
        }
    }

    fn show(&mut self, draft: Draft) {
        self.revision += u64::from(draft != self.draft);
        self.selected = self.selected.and_then(|outage| draft.edition.position(self.draft.edition.keys[outage]));
        self.draft = draft;
    }

    /// Whether the draft has edits that would be lost with the server.
    pub fn is_unsaved(&self) -> bool {
        !self.is_kept && ![0, self.downloaded].contains(&self.draft.edition.id)
    }

    pub fn run(&self, number: usize) -> Result<&Arc<Run>, Refusal> {
        let run = self.runs.iter().find(|run| run.number == number);
        run.ok_or_else(|| Refusal::not_found(format!("there is no run {number}")))
    }

    /// The run whose verdict holds for the draft as it stands: the last one, or else the one that says most.
    pub fn current_run(&self) -> Option<&Arc<Run>> {
        let holds = |run: &&Arc<Run>| run.holds_for(&self.draft);
        let others = || self.runs.iter().filter(holds).max_by_key(|run| (run.is_proof(), run.outcome.value.is_some()));
        self.last_run.as_ref().filter(holds).or_else(others)
    }

    /// What the page's script needs beside a view.
    pub fn json(&self) -> Value {
        let mut state = self.draft.json();
        state["edition"] = json!(self.draft.edition.id);
        state["revision"] = json!(self.revision);
        state["events"] = json!(self.events);
        state["run"] = json!(self.current_run().map(|run| run.number));
        state["selected"] = json!(self.selected);
        state["unsaved"] = json!(self.is_unsaved());
        state["can_undo"] = json!(self.history.can_undo());
        state["can_redo"] = json!(self.history.can_redo());
        state["job"] = json!(self.job.as_ref().map(Job::json));
        state["error"] = json!(self.error);
        state
    }
}
