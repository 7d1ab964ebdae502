//! What each start of the selected outage would cost, around the pins of the others.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde::Deserialize;

use crate::error::Result;
use crate::search::Control;
use crate::study::Settings;
use crate::study::options::{Options, options};
use crate::system::System;

use super::Workspace;
use super::app::App;
use super::document::Document;
use super::draft::Draft;
use super::refusal::Refusal;
use super::search::Search;

/// A click deserves an answer within this time, unless the user asks for more.
pub(super) const PATIENCE: Duration = Duration::from_secs(10);

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Request {
    /// Settings for the document to take first.
    search: Option<Search>,
    /// Takes the search's whole time limit.
    #[serde(default)]
    longer: bool,
}

/// The starts of one outage, priced.
pub(super) struct Prices {
    pub outage: usize,
    /// The draft that was priced.
    draft: Draft,
    /// The system that was searched, with the other pins, and what was found; or why it could not be.
    pub found: Result<(System, Options), String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Question {
    revision: u64,
    outage: usize,
    longer: bool,
}

/// Lets one pricing run at a time. That of another question, or a search, stops it.
#[derive(Default)]
pub(super) struct Pricer {
    latest: Mutex<(Control, Option<Question>)>,
    seat: Mutex<()>,
}

impl Pricer {
    pub fn stop(&self) {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner).0.stop();
    }

    /// Waits for the end of what runs, and stops it unless it is of this question, as when two tabs ask.
    /// Whoever comes next with another stops the control that this returns.
    pub fn take(&self, question: Option<Question>) -> (Control, MutexGuard<'_, ()>) {
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        if question.is_none() || latest.1 != question || latest.0.is_stopped() {
            std::mem::replace(&mut *latest, (Control::default(), question)).0.stop();
        }
        let control = latest.0.clone();
        drop(latest);
        (control, self.seat.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// Prices the selected outage, and returns when that is done or another request has taken over.
pub(super) fn price(app: &App, workspace: &Workspace, Request { search, longer }: Request) -> Result<(), Refusal> {
    if let Some(search) = search {
        workspace.command(None, |document| document.require_idle().and_then(|()| document.search_by(search)))?;
    }
    let document = workspace.document();
    document.require_idle()?;
    let outage = document.selected.ok_or_else(|| Refusal::conflict("no outage is selected"))?;
    let (control, _seat) = workspace.pricer.take(Some(Question { revision: document.revision, outage, longer }));
    let present = workspace.document();
    if control.is_stopped() || present.job.is_some() || present.current_prices().is_some() && !longer {
        return Ok(());
    }
    let _place = app.place()?;
    let draft = without_pin(&document.draft, outage);
    let found = (|| -> Result<_> {
        let (search, settings) = (&draft.search, draft.search.settings()?);
        let time_limit = settings.time_limit.map(|limit| if longer { limit } else { limit.min(PATIENCE) });
        let system = draft.pin(&search.system(&draft)?)?;
        let start = draft.start_for(&system);
        // Ties are broken once a start is taken: they change no price.
        let settings = Settings { time_limit, start, then: None, explain: false, control: control.clone(), ..settings };
        let found = options(&system, search.objective(&system), &[outage], &settings)?;
        Ok((system, found))
    })();
    if !control.is_stopped() {
        let prices = Prices { outage, draft, found: found.map_err(|error| error.to_string()) };
        workspace.note(|document| document.prices = Some(Arc::new(prices)));
    }
    Ok(())
}

fn without_pin(draft: &Draft, outage: usize) -> Draft {
    Draft { pins: draft.pins.iter().copied().filter(|&pin| pin != outage).collect(), ..draft.clone() }
}

impl Document {
    /// The prices of the selected outage, while all that they rest on stays as it was.
    pub fn current_prices(&self) -> Option<&Arc<Prices>> {
        self.prices.as_ref().filter(|prices| {
            let (then, now) = (&prices.draft, without_pin(&self.draft, prices.outage));
            let pinned = |draft: &Draft| {
                Vec::from_iter(draft.pins.iter().map(|&o| (o, draft.schedule.as_ref().and_then(|all| all.start(o)))))
            };
            Some(prices.outage) == self.selected
                && (then.edition.id, then.scenario, pinned(then)) == (now.edition.id, now.scenario, pinned(&now))
                && then.objectives().0 == now.objectives().0
                && (then.schedule == now.schedule || !now.search.counts_from_schedule(now.system()))
        })
    }
}
