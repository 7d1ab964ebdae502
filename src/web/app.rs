//! What the server holds: the open systems, and the places for searches.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axum::http::StatusCode;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::Workspace;
use super::matching::Matching;
use super::refusal::Refusal;
use super::workspace::Session;

/// Past this, opening a system closes the oldest that is not searching and has no unsaved edits.
const MOST_SYSTEMS: usize = 50;
/// The uploads whose files are kept, for their columns to be matched.
const MOST_UPLOADS: usize = 5;
const MOST_SEARCHES: usize = 2;

pub(super) struct App {
    /// By id, from 1.
    workspaces: Mutex<BTreeMap<u64, Arc<Workspace>>>,
    uploads: Mutex<BTreeMap<u64, Arc<Matching>>>,
    searches: Arc<Semaphore>,
}

impl Default for App {
    fn default() -> Self {
        Self {
            workspaces: Mutex::default(),
            uploads: Mutex::default(),
            searches: Arc::new(Semaphore::new(MOST_SEARCHES)),
        }
    }
}

impl App {
    /// Keeps a system, and returns its id.
    pub fn open(&self, workspace: Workspace) -> u64 {
        let mut workspaces = self.lock();
        let id = workspaces.last_key_value().map_or(1, |(last, _)| last + 1);
        let is_spare = |session: &Session| session.job.is_none() && !session.is_unsaved();
        if workspaces.len() >= MOST_SYSTEMS
            && let Some((&oldest, _)) = workspaces.iter().find(|(_, workspace)| is_spare(&workspace.session()))
        {
            workspaces.remove(&oldest);
        }
        workspaces.insert(id, Arc::new(workspace));
        id
    }

    pub fn workspace(&self, id: u64) -> Result<Arc<Workspace>, Refusal> {
        self.lock().get(&id).cloned().ok_or_else(|| Refusal::not_found(format!("system {id} is not open")))
    }

    /// Every open system with its id, the newest first.
    pub fn workspaces(&self) -> Vec<(u64, Arc<Workspace>)> {
        self.lock().iter().rev().map(|(&id, workspace)| (id, workspace.clone())).collect()
    }

    /// Keeps an upload in the place of the oldest, and returns its id.
    pub fn keep(&self, upload: Matching) -> u64 {
        let mut uploads = self.uploads.lock().unwrap_or_else(PoisonError::into_inner);
        let id = uploads.last_key_value().map_or(1, |(last, _)| last + 1);
        if uploads.len() == MOST_UPLOADS {
            uploads.pop_first();
        }
        uploads.insert(id, Arc::new(upload));
        id
    }

    pub fn upload(&self, id: u64) -> Result<Arc<Matching>, Refusal> {
        let upload = self.uploads.lock().unwrap_or_else(PoisonError::into_inner).get(&id).cloned();
        upload.ok_or_else(|| Refusal::not_found("those files are no longer kept; choose them again"))
    }

    /// The names of the systems with edits that were not downloaded.
    pub fn unsaved(&self) -> Vec<String> {
        let unsaved = self.workspaces().into_iter().filter(|(_, workspace)| workspace.session().is_unsaved());
        unsaved.map(|(_, workspace)| workspace.opened.system.name().into()).collect()
    }

    /// A place for one search, which is free again when it is dropped.
    pub fn place(&self) -> Result<OwnedSemaphorePermit, Refusal> {
        self.searches.clone().try_acquire_owned().map_err(|_| {
            let message = format!("{MOST_SEARCHES} searches are running, which is the limit; stop one, or wait for it");
            Refusal::new(StatusCode::TOO_MANY_REQUESTS, message)
        })
    }

    fn lock(&self) -> MutexGuard<'_, BTreeMap<u64, Arc<Workspace>>> {
        self.workspaces.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
