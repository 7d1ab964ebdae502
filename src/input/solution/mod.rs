//! The solution files of other solvers.

use crate::error::Result;
use crate::schedule::Schedule;
use crate::system::System;

/// The schedule in a solver's solution file, or `None` where the text is not such a file.
pub(crate) fn read(_system: &System, _file: &str, _text: &str) -> Option<Result<Schedule>> {
    None
}
