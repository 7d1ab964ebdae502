//! The one form that every error takes: a status, and JSON with a sentence.

use axum::Json;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::json;

use crate::error::{Diagnostic, Error};
use crate::report::number;

/// More than any message of the framework's own.
const LONGEST_MESSAGE: usize = 4096;

#[derive(Debug)]
pub(super) struct Refusal {
    status: StatusCode,
    message: String,
    /// The places in the input files.
    problems: Vec<Diagnostic>,
    /// The upload in which they are, where its columns may be matched.
    upload: Option<u64>,
    /// Whether matching them is the likely cure.
    wants_matching: bool,
}

impl Refusal {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into(), problems: Vec::new(), upload: None, wants_matching: false }
    }

    /// Where every file can be read and no cell is at fault, a table or a column was not found.
    pub fn of_upload(self, upload: u64, is_readable: bool) -> Self {
        let wants_matching =
            is_readable && !self.problems.is_empty() && self.problems.iter().all(|at| at.text.is_none());
        Self { upload: Some(upload), wants_matching, ..self }
    }

    pub fn not_kept(error: Error) -> Self {
        Self::new(StatusCode::INSUFFICIENT_STORAGE, format!("that was not done, as it could not be saved: {error}"))
    }

    pub fn into_error(self) -> Error {
        if self.problems.is_empty() { Error::Request(self.message) } else { Error::Input(self.problems) }
    }

    pub fn not_found(message: impl Into<String>) -> Self {
        Self::new(StatusCode::NOT_FOUND, message)
    }

    /// The request is sound, but not in the present state.
    pub fn conflict(message: impl Into<String>) -> Self {
        Self::new(StatusCode::CONFLICT, message)
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        match error {
            Error::Input(problems) => {
                let message = format!("the input has {}", number::count(problems.len(), "problem"));
                Self { problems, ..Self::new(StatusCode::UNPROCESSABLE_ENTITY, message) }
            }
            Error::Internal(_) => Self::new(StatusCode::INTERNAL_SERVER_ERROR, error.to_string()),
            _ => Self::new(StatusCode::UNPROCESSABLE_ENTITY, error.to_string()),
        }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let mut body = json!({ "error": self.message, "problems": self.problems });
        if let Some(upload) = self.upload {
            (body["upload"], body["wants_matching"]) = (upload.into(), self.wants_matching.into());
        }
        (self.status, Json(body)).into_response()
    }
}

/// Gives that form to the framework's own refusals, which are plain text or empty.
pub(super) async fn as_json(response: Response) -> Response {
    let (status, kind) = (response.status(), response.headers().get(header::CONTENT_TYPE));
    if !status.is_client_error() || kind.is_some_and(|kind| kind == "application/json") {
        return response;
    }
    let text = axum::body::to_bytes(response.into_body(), LONGEST_MESSAGE).await.unwrap_or_default();
    match String::from_utf8_lossy(&text).as_ref() {
        "" => Refusal::new(status, status.canonical_reason().unwrap_or_default().to_lowercase()),
        text => Refusal::new(status, text),
    }
    .into_response()
}
