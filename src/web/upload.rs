//! Reads a system or a schedule from a form. Nothing here touches the disk.

use axum::extract::Multipart;
use axum::extract::multipart::MultipartError;
use axum::http::StatusCode;

use crate::input;

use super::Workspace;
use super::app::App;
use super::draft::Change;
use super::matching::Matching;
use super::refusal::Refusal;

pub(super) const MOST_BYTES: usize = 32 << 20;
const MOST_FILES: usize = 64;

pub(super) enum Upload {
    Example(String),
    /// Each file's name and content.
    Files(Vec<(String, Vec<u8>)>),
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

    /// Files are kept, whether or not they can be read as they are, so that their columns may be matched.
    pub fn system(self, app: &App) -> Result<Workspace, Refusal> {
        let (loaded, upload) = match self {
            Self::Files(files) => (input::load_uploads(&files), Matching::of(files).map(|files| app.keep(files))),
            Self::Example(name) => match input::load_builtin(&name) {
                Some(loaded) => (loaded, None),
                None => {
                    let names = input::builtin_names().join(", ");
                    return Err(Refusal::not_found(format!("there is no such example; expected {names}")));
                }
            },
        };
        Ok(Workspace::of(loaded.map_err(|error| Refusal::from(error).of_upload(upload))?, upload, None))
    }

    /// Makes the one file the draft's schedule, and returns the reader's warnings.
    pub fn schedule(self, workspace: &Workspace) -> Result<Vec<String>, Refusal> {
        let files = if let Self::Files(files) = self { files } else { Vec::new() };
        let [(name, bytes)] = &files[..] else {
            return Err(Refusal::new(StatusCode::BAD_REQUEST, "a schedule is one file"));
        };
        let edition = workspace.session().draft.edition.clone();
        let loaded = input::load_starts_bytes(&edition.system, name, bytes)?;
        workspace.session().change(Change::to(loaded.value))?;
        Ok(loaded.warnings.iter().map(ToString::to_string).collect())
    }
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
