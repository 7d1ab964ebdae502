//! An open system: where it came from, and the one way in which its document changes.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde_json::Value;

use crate::error::Result;
use crate::input::{self, Loaded};
use crate::system::{Scenario, System};

use super::document::Document;
use super::draft::{Draft, Edition};
use super::keep::Folder;
use super::matching::Matching;
use super::pricing::Pricer;
use super::refusal::Refusal;

/// A file's name and content.
pub(crate) type File = (String, Vec<u8>);

pub(crate) struct Workspace {
    /// The system as it was read.
    pub(super) opened: Arc<Edition>,
    pub(super) origin: Origin,
    pub(super) pricer: Pricer,
    /// Where each revision is saved, if anywhere.
    folder: Option<Folder>,
    document: Mutex<Document>,
}

/// How a system came to be open.
#[derive(Default)]
pub(super) struct Origin {
    /// What the reader had to say.
    pub warnings: Vec<String>,
    /// The upload whose columns may be matched again, with its id.
    pub upload: Option<(u64, Arc<Matching>)>,
    /// The settings that matching them gave.
    pub settings: Option<String>,
}

impl Origin {
    pub fn upload_id(&self) -> Option<u64> {
        self.upload.as_ref().map(|(id, _)| *id)
    }
}

impl Workspace {
    /// A system that the command line named.
    pub fn named(system: System, scenario: Scenario, warnings: Vec<String>) -> Self {
        let is_workbook = |path: &&std::path::PathBuf| input::is_workbook(&path.to_string_lossy());
        let workbooks = system.remarks.files.iter().filter(is_workbook);
        let files = Vec::from_iter(workbooks.filter_map(|path| super::keep::read(path).ok()));
        Self::new(system, scenario, &files, Origin { warnings, ..Origin::default() })
    }

    pub(super) fn of(loaded: Loaded<System>, files: &[File], origin: Origin) -> Self {
        let warnings = loaded.warnings.iter().map(ToString::to_string).collect();
        Self::new(loaded.value, Scenario::default(), files, Origin { warnings, ..origin })
    }

    /// The first schedule is the one that a workbook among the files holds, or else the standing plan.
    fn new(system: System, scenario: Scenario, files: &[File], mut origin: Origin) -> Self {
        let held = files.iter().find_map(|(name, bytes)| input::load_schedule_sheet(&system, name, bytes));
        let starts = match held {
            Some(Ok(loaded)) => Some(loaded.value),
            Some(Err(error)) => {
                origin.warnings.push(format!("the workbook's schedule is not shown: {error}"));
                None
            }
            None => None,
        };
        let draft = Draft::first(system, scenario, starts);
        let (opened, document) = (draft.edition.clone(), Mutex::new(Document::new(draft)));
        Self { opened, origin, pricer: Pricer::default(), folder: None, document }
    }

    /// From now on, each revision is saved in this folder before it counts.
    pub(super) fn keep_in(&mut self, folder: Folder) -> Result<()> {
        folder.save(&self.opened.system, &self.lock())?;
        self.lock().is_kept = true;
        self.folder = Some(folder);
        Ok(())
    }

    /// A copy of the document as it stands.
    pub(super) fn document(&self) -> Document {
        self.lock().clone()
    }

    /// Changes the document wholly, or not at all, and returns its state. `seen` is the revision that the user had
    /// before them; with none, it is whichever there is.
    pub(super) fn command(
        &self,
        seen: Option<u64>,
        command: impl FnOnce(&mut Document) -> Result<(), Refusal>,
    ) -> Result<Value, Refusal> {
        let mut held = self.lock();
        if seen.is_some_and(|seen| seen != held.revision) {
            return Err(Refusal::conflict(
                "that was not done: the plan has changed meanwhile, in another tab or by a search; look at it again",
            ));
        }
        let mut document = held.clone();
        command(&mut document)?;
        if let Some(folder) = self.folder.as_ref().filter(|_| document.revision != held.revision) {
            folder.save(&self.opened.system, &document).map_err(Refusal::not_kept)?;
        }
        document.events += 1;
        *held = document;
        Ok(held.json())
    }

    /// Notes what is no change of the draft, such as a price or a search's progress.
    pub(super) fn note(&self, note: impl FnOnce(&mut Document)) {
        let mut document = self.lock();
        note(&mut document);
        document.events += 1;
    }

    fn lock(&self) -> MutexGuard<'_, Document> {
        self.document.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
