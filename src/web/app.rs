//! What the server holds: the open systems, and the places for searches.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axum::http::StatusCode;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::Workspace;
use super::refusal::Refusal;

/// Past this, opening a system closes the oldest that is not searching.
const MOST_SYSTEMS: usize = 50;
const MOST_SEARCHES: usize = 2;

pub(super) struct App {
    /// By id, from 1.
    workspaces: Mutex<BTreeMap<u64, Arc<Workspace>>>,
    searches: Arc<Semaphore>,
}

impl Default for App {
    fn default() -> Self {
        Self { workspaces: Mutex::default(), searches: Arc::new(Semaphore::new(MOST_SEARCHES)) }
    }
}

impl App {
    /// Keeps a system, and returns its id.
    pub fn open(&self, workspace: Workspace) -> u64 {
        let mut workspaces = self.lock();
        let id = workspaces.last_key_value().map_or(1, |(last, _)| last + 1);
        if workspaces.len() >= MOST_SYSTEMS
            && let Some((&oldest, _)) = workspaces.iter().find(|(_, workspace)| workspace.session().job.is_none())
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
