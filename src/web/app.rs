//! What the server holds: the open systems, the uploads, and the places for searches.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axum::http::StatusCode;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::error::Result;
use crate::report::number;
use crate::system::Scenario;

use super::Workspace;
use super::document::Document;
use super::draft::Change;
use super::keep::{self, Keep};
use super::matching::Matching;
use super::refusal::Refusal;
use super::workspace::{File, Origin};

/// Past this, opening a system closes the oldest that is not searching and has no unsaved edits.
const MOST_SYSTEMS: usize = 50;
/// The uploads that gave no open system, and whose files are kept for their columns to be matched.
const MOST_UPLOADS: usize = 5;
const MOST_SEARCHES: usize = 2;

pub(super) struct App {
    open: Mutex<Open>,
    uploads: Mutex<BTreeMap<u64, Arc<Matching>>>,
    searches: Arc<Semaphore>,
    keep: Option<Keep>,
}

#[derive(Default)]
struct Open {
    /// By id, from 1.
    workspaces: BTreeMap<u64, Arc<Workspace>>,
    /// The greatest id that was ever given.
    last: u64,
    /// The one that a link with no id shows.
    front: Option<u64>,
}

impl App {
    /// With a folder, the systems that are kept there are open again. The warnings are of those that cannot be.
    pub fn new(folder: Option<&Path>) -> Result<(Self, Vec<String>)> {
        let (keep, searches) = (folder.map(Keep::open).transpose()?, Arc::new(Semaphore::new(MOST_SEARCHES)));
        let app = Self { open: Mutex::default(), uploads: Mutex::default(), searches, keep };
        let (mut warnings, mut open) = (Vec::new(), Open::default());
        if let Some(keep) = &app.keep {
            let ids = keep.ids()?;
            open.last = ids.last().copied().unwrap_or_default();
            for id in ids {
                match keep.restore(id, |files| Origin { upload: Some(app.upload_of(files)), ..Origin::default() }) {
                    Ok(workspace) => open.workspaces.extend(workspace.map(|workspace| (id, Arc::new(workspace)))),
                    Err(error) => warnings
                        .push(format!("{} is left as it is, and not opened: {error}", keep.path_of(id).display())),
                }
            }
            open.front = open.workspaces.keys().next_back().copied();
        }
        *app.lock() = open;
        Ok((app, warnings))
    }

    /// Opens the system that the command line named. Where it is kept already, that document comes to the front.
    pub fn open_named(&self, workspace: Workspace, path: &Path, plan: Option<&Path>) -> Result<Option<String>> {
        let same = self.workspaces().into_iter().find(|(_, kept)| kept.opened.system == workspace.opened.system);
        let Some((id, kept)) = same else {
            if self.keep.is_none() {
                return self.open(workspace, &[]).map(|_| None);
            }
            let plan = plan.map(keep::read).transpose()?;
            let files = keep::files_of(&workspace.opened.system, path, plan.as_ref())?;
            return self.open_with_plan(workspace, &files, plan.as_ref()).map(|_| None);
        };
        let scenario = workspace.document().draft.scenario;
        if scenario != Scenario::default() {
            kept.command(None, |document| document.change(Change::under(scenario))).map_err(Refusal::into_error)?;
        }
        self.lock().front = Some(id);
        let edits = number::count(kept.document().draft.edition.steps.len(), "edit");
        Ok(Some(format!("{} opens as it was kept, with {edits}.", path.display())))
    }

    /// Opens a system that was read from these files, and returns its id.
    pub fn open(&self, workspace: Workspace, files: &[File]) -> Result<u64> {
        self.open_with_plan(workspace, files, None)
    }

    fn open_with_plan(&self, mut workspace: Workspace, files: &[File], plan: Option<&File>) -> Result<u64> {
        let id = {
            let mut open = self.lock();
            open.last += 1;
            open.last
        };
        self.keep.iter().try_for_each(|keep| keep.add(id, &mut workspace, files, plan))?;
        let mut open = self.lock();
        let is_spare = |document: Document| document.job.is_none() && !document.is_unsaved();
        if open.workspaces.len() >= MOST_SYSTEMS
            && let Some((&oldest, _)) = open.workspaces.iter().find(|(_, workspace)| is_spare(workspace.document()))
        {
            open.workspaces.remove(&oldest);
        }
        open.workspaces.insert(id, Arc::new(workspace));
        open.front = Some(id);
        Ok(id)
    }

    pub fn workspace(&self, id: u64) -> Result<Arc<Workspace>, Refusal> {
        self.lock().workspaces.get(&id).cloned().ok_or_else(|| Refusal::not_found(format!("system {id} is not open")))
    }

    /// Every open system with its id, the newest first.
    pub fn workspaces(&self) -> Vec<(u64, Arc<Workspace>)> {
        self.lock().workspaces.iter().rev().map(|(&id, workspace)| (id, workspace.clone())).collect()
    }

    pub fn front(&self) -> Option<u64> {
        self.lock().front
    }

    /// Keeps files for their columns to be matched. Where files of the same names came before, the choices carry over.
    pub fn upload_of(&self, files: Vec<File>) -> (u64, Arc<Matching>) {
        let earlier = self.uploads().values().rev().find(|earlier| earlier.has_names_of(&files)).cloned();
        let upload = Arc::new(Matching::of(files, earlier.as_deref()));
        let mut uploads = self.uploads();
        let id = uploads.last_key_value().map_or(1, |(last, _)| last + 1);
        let unused = uploads.iter().rev().filter(|(_, upload)| Arc::strong_count(upload) == 1);
        for old in Vec::from_iter(unused.skip(MOST_UPLOADS - 1).map(|(&id, _)| id)) {
            uploads.remove(&old);
        }
        uploads.insert(id, upload.clone());
        (id, upload)
    }

    pub fn upload(&self, id: u64) -> Result<Arc<Matching>, Refusal> {
        let upload = self.uploads().get(&id).cloned();
        upload.ok_or_else(|| Refusal::not_found("those files are no longer kept; choose them again"))
    }

    /// The systems with edits that would be lost with the server.
    pub fn unsaved(&self) -> Vec<Document> {
        self.workspaces().iter().map(|(_, workspace)| workspace.document()).filter(Document::is_unsaved).collect()
    }

    /// A place for one search, which is free again when it is dropped.
    pub fn place(&self) -> Result<OwnedSemaphorePermit, Refusal> {
        self.searches.clone().try_acquire_owned().map_err(|_| {
            let message = format!("{MOST_SEARCHES} searches are running, which is the limit; stop one, or wait for it");
            Refusal::new(StatusCode::TOO_MANY_REQUESTS, message)
        })
    }

    fn lock(&self) -> MutexGuard<'_, Open> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn uploads(&self) -> MutexGuard<'_, BTreeMap<u64, Arc<Matching>>> {
        self.uploads.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
