//! The library's errors as the exceptions of `overhaul._errors`.

use overhaul::Error;
use pyo3::exceptions::PyOSError;
use pyo3::import_exception;
use pyo3::prelude::*;

import_exception!(overhaul._errors, InputError);
import_exception!(overhaul._errors, InternalError);
import_exception!(overhaul._errors, MissingDataError);
import_exception!(overhaul._errors, RequestError);
import_exception!(overhaul._errors, TooLargeError);

/// Lets `?` raise either an error of the library or one of Python.
pub struct Raise(PyErr);

pub type Result<T> = std::result::Result<T, Raise>;

impl From<Error> for Raise {
    fn from(error: Error) -> Self {
        let message = error.to_string();
        Self(match error {
            Error::Input(problems) => {
                let problems = problems.into_iter().map(|p| (p.file, p.row, p.column, p.text, p.message));
                InputError::new_err((Vec::from_iter(problems),))
            }
            Error::MissingData { objective, column, .. } => MissingDataError::new_err((message, objective, column)),
            Error::TooLarge(_) => TooLargeError::new_err(message),
            Error::Internal(_) => InternalError::new_err(message),
            // Python picks the subclass, such as FileNotFoundError, by the number.
            Error::Io { path, source, .. } => match source.raw_os_error() {
                Some(number) => PyOSError::new_err((number, source.to_string(), path.into_os_string())),
                None => PyOSError::new_err(message),
            },
            _ => RequestError::new_err(message),
        })
    }
}

impl From<serde_json::Error> for Raise {
    fn from(error: serde_json::Error) -> Self {
        Self(InternalError::new_err(error.to_string()))
    }
}

impl From<PyErr> for Raise {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Raise> for PyErr {
    fn from(Raise(error): Raise) -> Self {
        error
    }
}
