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
}

impl Refusal {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into(), problems: Vec::new(), upload: None }
    }

    pub fn of_upload(self, upload: Option<u64>) -> Self {
        Self { upload, ..self }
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
        self.upload.into_iter().for_each(|upload| body["upload"] = upload.into());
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
