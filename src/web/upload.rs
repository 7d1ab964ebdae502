//! Reads a system or a schedule from a form. No name in it is taken for a path.

use axum::extract::Multipart;
use axum::extract::multipart::MultipartError;
use axum::http::StatusCode;
use serde_json::Value;

use crate::input;

use super::app::App;
use super::draft::Change;
use super::keep;
use super::refusal::Refusal;
use super::workspace::{File, Origin, Workspace};

pub(super) const MOST_BYTES: usize = 32 << 20;
const MOST_FILES: usize = 64;

pub(super) enum Upload {
    Example(String),
    Files(Vec<File>),
}

impl Upload {
    pub async fn receive(mut form: Multipart) -> Result<Self, Refusal> {
        let refuse = |message: String| Err(Refusal::new(StatusCode::BAD_REQUEST, message));
        let mut files = Vec::new();
        while let Some(field) = form.next_field().await? {
            match (field.name(), field.file_name()) {
                (Some("example"), _) => return Ok(Self::Example(field.text().await?)),
                _ if files.len() == MOST_FILES => return refuse(format!("there are more than {MOST_FILES} files")),
                (_, Some(name)) => {
                    let name = name.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
                    files.push((name, field.bytes().await?.into()));
                }
                (_, None) => return refuse("a field of the form is neither a file nor `example`".into()),
            }
        }
        if files.is_empty() { refuse("the form holds no file".into()) } else { Ok(Self::Files(files)) }
    }

    /// Opens the system, and returns its id. Files are kept whether or not they can be read as they are, so that
    /// their columns may be matched.
    pub fn open(self, app: &App) -> Result<u64, Refusal> {
        let files = match self {
            Self::Files(files) => files,
            Self::Example(name) => return open_example(app, &name),
        };
        let (id, upload) = app.upload_of(files);
        match input::load_uploads(upload.files()) {
            Ok(loaded) => {
                let origin = Origin { upload: Some((id, upload.clone())), ..Origin::default() };
                Ok(app.open(Workspace::of(loaded, upload.files(), origin), upload.files())?)
            }
            // A table that seems to be missing is most likely in the file that cannot be read.
            Err(error) => Err(match upload.files().iter().find_map(|(name, bytes)| input::unreadable(name, bytes)) {
                Some(cause) => Refusal::from(cause).of_upload(id, false),
                None => Refusal::from(error).of_upload(id, true),
            }),
        }
    }

    /// Makes the one file the draft's schedule, and returns the state with the reader's warnings.
    pub fn load_schedule(self, workspace: &Workspace, seen: Option<u64>) -> Result<Value, Refusal> {
        let files = if let Self::Files(files) = self { files } else { Vec::new() };
        let [(name, bytes)] = &files[..] else {
            return Err(Refusal::new(StatusCode::BAD_REQUEST, "a schedule is one file"));
        };
        let document = workspace.document();
        let loaded = input::load_starts_bytes(document.draft.system(), name, bytes)?;
        let seen = seen.or(Some(document.revision));
        let mut state = workspace.command(seen, |document| document.change(Change::to(loaded.value)))?;
        state["warnings"] = loaded.warnings.iter().map(ToString::to_string).collect();
        Ok(state)
    }
}

fn open_example(app: &App, name: &str) -> Result<u64, Refusal> {
    let Some(loaded) = input::load_builtin(name) else {
        let names = input::builtin_names().join(", ");
        return Err(Refusal::not_found(format!("there is no such example; expected {names}")));
    };
    Ok(app.open(Workspace::of(loaded?, &[], Origin::default()), &keep::builtin_files(name))?)
}

/// Opens an upload as its columns are matched, and returns the system's id.
pub(super) fn open_matched(app: &App, id: u64) -> Result<u64, Refusal> {
    let upload = app.upload(id)?;
    let settings = upload.settings()?;
    let files = upload.under(&settings);
    let origin = Origin { upload: Some((id, upload)), settings: Some(settings), ..Origin::default() };
    Ok(app.open(Workspace::of(input::load_uploads(&files)?, &files, origin), &files)?)
}

impl From<MultipartError> for Refusal {
    fn from(error: MultipartError) -> Self {
        match error.status() {
            status @ StatusCode::PAYLOAD_TOO_LARGE => Self::new(
                status,
                format!("the files are over {} MiB; name their folder to `overhaul serve` instead", MOST_BYTES >> 20),
            ),
            _ => Self::new(StatusCode::BAD_REQUEST, format!("the form cannot be read: {}", error.body_text())),
        }
    }
}
