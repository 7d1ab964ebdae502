//! Documents on the disk, for `serve --keep`.
//!
//! Each has a folder `system-N`. The files that were read are written there once, as `file-1`, `file-2` and so on, so
//! that no name of a user's becomes a path. `document.json` is replaced, whole or not at all, at each revision. It
//! holds the edits as they were asked for, and opening it makes them again.

use std::fs::{self, TryLockError};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::error::{Error, Result};
use crate::input;
use crate::report::save;
use crate::system::{Period, System};

use super::document::Document;
use super::edits::{Edit, Request};
use super::refusal::Refusal;
use super::workspace::{File, Origin, Workspace};

const FORMAT: u32 = 1;
const DOCUMENT: &str = "document.json";
const PREFIX: &str = "system-";

/// The folder that `--keep` names. One server has it at a time.
pub(super) struct Keep {
    path: PathBuf,
    _lock: fs::File,
}

/// The folder of one document.
pub(super) struct Folder {
    path: PathBuf,
    /// The names of its files, in order.
    names: Vec<String>,
    has_plan: bool,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    format: u32,
    revision: u64,
    /// The name and the today that it was opened with, which need not be in its files.
    name: String,
    now: Period,
    files: Vec<String>,
    /// Whether the last of those is the standing plan that the command line named.
    has_plan: bool,
    edits: Vec<StoredEdit>,
    draft: Value,
}

#[derive(Serialize, Deserialize)]
struct StoredEdit {
    /// The draft that it was made in.
    before: Value,
    edit: Edit,
}

impl Keep {
    pub fn open(path: &Path) -> Result<Self> {
        fs::create_dir_all(path).map_err(Error::io(path))?;
        let lock = fs::File::create(path.join("overhaul.lock")).map_err(Error::io(path))?;
        // Some network file systems have no locks, and keeping the edits matters more.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            let path = path.display();
            return Err(Error::Request(format!(
                "another server keeps its systems in {path}; end it, or name another folder"
            )));
        }
        Ok(Self { path: path.into(), _lock: lock })
    }

    /// The ids that have a folder, in order.
    pub fn ids(&self) -> Result<Vec<u64>> {
        let entries = fs::read_dir(&self.path).map_err(Error::io(&self.path))?.flatten();
        let id = |entry: fs::DirEntry| entry.file_name().to_str()?.strip_prefix(PREFIX)?.parse::<u32>().ok();
        let mut ids: Vec<_> = entries.filter_map(id).map(u64::from).collect();
        ids.sort_unstable();
        Ok(ids)
    }

    pub fn path_of(&self, id: u64) -> PathBuf {
        self.path.join(format!("{PREFIX}{id}"))
    }

    /// Begins to keep a system that was read from these files, and given the standing plan in another.
    pub fn add(&self, id: u64, workspace: &mut Workspace, files: &[File], plan: Option<&File>) -> Result<()> {
        let files = Vec::from_iter(files.iter().chain(plan));
        let folder = Folder {
            path: self.path_of(id),
            names: files.iter().map(|(name, _)| name.clone()).collect(),
            has_plan: plan.is_some(),
        };
        let path = folder.path.clone();
        fs::create_dir(&path).map_err(Error::io(&path))?;
        let written = files.iter().enumerate().try_for_each(|(at, (_, bytes))| save::write(&folder.file(at), bytes));
        written.and_then(|()| workspace.keep_in(folder)).inspect_err(|_| _ = fs::remove_dir_all(&path))
    }

    /// Opens a document again. `origin` is given its files. `None` where its first saving was cut short.
    pub fn restore(&self, id: u64, origin: impl FnOnce(Vec<File>) -> Origin) -> Result<Option<Workspace>> {
        let path = self.path_of(id);
        if !path.join(DOCUMENT).exists() {
            return Ok(None);
        }
        let stored = Stored::parse(&read(&path.join(DOCUMENT))?.1)?;
        let folder = Folder { path, names: stored.files.clone(), has_plan: stored.has_plan };
        let files = folder.names.iter().enumerate().map(|(at, name)| Ok((name.clone(), read(&folder.file(at))?.1)));
        let mut files = files.collect::<Result<Vec<_>>>()?;
        let plan = if stored.has_plan { files.pop() } else { None };
        let mut loaded = input::load_uploads(&files)?;
        loaded.value = as_opened(loaded.value, &stored.name, plan.as_ref(), stored.now)?;
        let mut workspace = Workspace::of(loaded, &[], origin(files));
        workspace.command(None, |document| stored.replay(document)).map_err(Refusal::into_error)?;
        workspace.keep_in(folder)?;
        Ok(Some(workspace))
    }
}

impl Folder {
    pub fn save(&self, opened: &System, document: &Document) -> Result<()> {
        let steps = document.draft.edition.steps.iter();
        let stored = Stored {
            format: FORMAT,
            revision: document.revision,
            name: opened.name.clone(),
            now: opened.now(),
            files: self.names.clone(),
            has_plan: self.has_plan,
            edits: steps.map(|step| StoredEdit { before: step.before.clone(), edit: step.edit.clone() }).collect(),
            draft: document.draft.json(),
        };
        let bytes = serde_json::to_vec(&stored).map_err(|error| Error::Internal(error.to_string()))?;
        save::write(&self.path.join(DOCUMENT), &bytes)
    }

    fn file(&self, at: usize) -> PathBuf {
        self.path.join(format!("file-{}", at + 1))
    }
}

impl Stored {
    fn parse(bytes: &[u8]) -> Result<Self> {
        let damaged = |error| Error::Request(format!("{DOCUMENT} is damaged: {error}"));
        let json: Value = serde_json::from_slice(bytes).map_err(damaged)?;
        match json["format"].as_u64() {
            Some(format) if format > FORMAT.into() => {
                Err(Error::Request("a later version of overhaul wrote it".into()))
            }
            _ => serde_json::from_value(json).map_err(damaged),
        }
    }

    /// Each edit is a step again, so that it can still be undone.
    fn replay(self, document: &mut Document) -> Result<(), Refusal> {
        let change = |draft| serde_json::from_value(draft).map_err(|error| Error::Request(error.to_string()));
        for StoredEdit { before, edit } in self.edits {
            document.change(change(before)?)?;
            document.edit(Request { edition: None, edit })?;
        }
        document.change(change(self.draft)?)?;
        (document.revision, document.selected) = (self.revision, None);
        Ok(())
    }
}

fn as_opened(read: System, name: &str, plan: Option<&File>, now: Period) -> Result<System> {
    let system = System { name: name.into(), ..read };
    let plan = match (plan, &system.replan) {
        (Some((name, bytes)), _) => input::load_plan_bytes(&system, name, bytes)?.value,
        (None, Some(own)) if own.now != now => own.plan.clone(),
        (None, _) => return Ok(system),
    };
    system.with_plan(plan, Some(now))
}

/// A file on the disk, under the last part of its path.
pub(super) fn read(path: &Path) -> Result<File> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().into();
    Ok((name, fs::read(path).map_err(Error::io(path))?))
}

pub(super) fn builtin_files(name: &str) -> Vec<File> {
    let files = input::builtin_files(name).unwrap_or_default();
    files.iter().map(|&(name, text)| (name.into(), text.into())).collect()
}

/// The files of a system that the command line named by this path, once they are found to give it again.
pub(super) fn files_of(system: &System, path: &Path, plan: Option<&File>) -> Result<Vec<File>> {
    let mut paths: Vec<_> = system.remarks.files.iter().filter(|path| path.is_file()).collect();
    paths.sort_unstable();
    paths.dedup();
    let files = match &paths[..] {
        [] => builtin_files(&path.to_string_lossy()),
        paths => paths.iter().map(|path| read(path)).collect::<Result<_>>()?,
    };
    let again = input::load_uploads(&files).and_then(|read| as_opened(read.value, &system.name, plan, system.now()));
    if again.is_ok_and(|again| again == *system) {
        return Ok(files);
    }
    Err(Error::Request(format!(
        "{} cannot be kept, as copies of its files read otherwise; give each of its files a name of its own",
        path.display()
    )))
}
