//! The library's advice in the command's terms. The library names no flag, since Rust, Python and the page have none.

use crate::error::Error;

/// How a piece of advice ends in the library, and how it ends here.
const ADVICE: &[(&str, &str)] = &[
    ("choose the objective `reserve`, which needs none", "use `--objective reserve`, which needs none"),
    ("choose the objective `energy`", "add `--objective energy`"),
    ("choose the method `auto`", "use `--method auto`"),
    ("choose the method `auto`, `graph` or `anneal`", "use `--method auto`, `graph` or `anneal`"),
];

pub(super) fn with_flags(error: &Error) -> String {
    let message = error.to_string();
    let reworded = ADVICE.iter().find_map(|(plain, flags)| Some(format!("{}{flags}", message.strip_suffix(plain)?)));
    reworded.unwrap_or(message)
}
