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
use super::draft::Draft;
use super::refusal::Refusal;
use super::search::Search;
use super::workspace::Session;

/// A click deserves an answer within this time, unless the user asks for more.
pub(super) const PATIENCE: Duration = Duration::from_secs(10);

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Request {
    #[serde(default)]
    search: Search,
    /// Takes the search's whole time limit.
    #[serde(default)]
    longer: bool,
}

/// The starts of one outage, priced.
pub(super) struct Prices {
    pub outage: usize,
    pub search: Search,
    /// The draft that was priced.
    draft: Draft,
    /// The system that was searched, with the other pins, and what was found; or why it could not be.
    pub found: Result<(System, Options), String>,
}

/// Lets one pricing run at a time. A later one, or a search, stops it.
#[derive(Default)]
pub(super) struct Desk {
    latest: Mutex<Control>,
    seat: Mutex<()>,
}

impl Desk {
    pub fn stop(&self) {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner).stop();
    }

    /// Stops what runs, and waits for its end. Whoever comes next stops the control that this returns.
    pub fn take(&self) -> (Control, MutexGuard<'_, ()>) {
        let control = Control::default();
        std::mem::replace(&mut *self.latest.lock().unwrap_or_else(PoisonError::into_inner), control.clone()).stop();
        (control, self.seat.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// Prices the selected outage, and returns when that is done or another request has taken over.
pub(super) fn price(app: &App, workspace: &Workspace, Request { search, longer }: Request) -> Result<(), Refusal> {
    let settings = search.settings()?;
    let (control, _seat) = workspace.desk.take();
    let session = workspace.session().clone();
    session.require_idle()?;
    let outage = session.selected.ok_or_else(|| Refusal::conflict("no outage is selected"))?;
    if control.is_stopped() {
        return Ok(());
    }
    let _place = app.place()?;
    let time_limit = settings.time_limit.map(|limit| if longer { limit } else { limit.min(PATIENCE) });
    let draft = without_pin(&session.draft, outage);
    let found = (|| -> Result<_> {
        let system = draft.pin(&search.system(&draft)?)?;
        let start = draft.start_for(&system);
        // Ties are broken once a start is taken: they change no price.
        let settings = Settings { time_limit, start, then: None, explain: false, control: control.clone(), ..settings };
        let found = options(&system, search.objective(&system), &[outage], &settings)?;
        Ok((system, found))
    })();
    if !control.is_stopped() {
        let found = found.map_err(|error| error.to_string());
        workspace.session().prices = Some(Arc::new(Prices { outage, search, draft, found }));
    }
    Ok(())
}

fn without_pin(draft: &Draft, outage: usize) -> Draft {
    Draft { pins: draft.pins.iter().copied().filter(|&pin| pin != outage).collect(), ..draft.clone() }
}

impl Session {
    /// The prices of the selected outage, while all that they rest on stays as it was.
    pub fn current_prices(&self) -> Option<&Arc<Prices>> {
        self.prices.as_ref().filter(|prices| {
            let (then, now) = (&prices.draft, without_pin(&self.draft, prices.outage));
            let pinned = |draft: &Draft| {
                Vec::from_iter(draft.pins.iter().map(|&o| (o, draft.schedule.as_ref().and_then(|all| all.start(o)))))
            };
            Some(prices.outage) == self.selected
                && (then.edition.id, then.scenario, pinned(then)) == (now.edition.id, now.scenario, pinned(&now))
                && (then.schedule == now.schedule || !prices.search.counts_from_schedule(now.system()))
        })
    }
}
