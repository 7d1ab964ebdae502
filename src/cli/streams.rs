//! Standard output for results, and standard error for everything else.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Write};
use std::sync::{LazyLock, OnceLock};

use console::{Term, style};

use crate::error::{Error, Result};
use crate::report::json;
use crate::report::terminal::{Screen, printable};

use super::process;

/// The real standard output, once descriptor 1 leads elsewhere.
static RESULTS: OnceLock<Option<File>> = OnceLock::new();

static SCREEN: LazyLock<Screen> = LazyLock::new(|| {
    let columns = || std::env::var("COLUMNS").ok()?.parse().ok();
    let width = Term::stdout().size_checked().map(|(_, width)| usize::from(width)).or_else(columns);
    Screen::new(width, console::colors_enabled())
});

/// The width and colours of standard output.
pub(super) fn screen() -> Screen {
    *SCREEN
}

/// C solvers log on standard output, even after their time is up. From now on that goes to standard error,
/// as `println!` does, and only [`print`] reaches the real standard output.
pub(super) fn divert_solver_output() {
    LazyLock::force(&SCREEN);
    RESULTS.get_or_init(process::take_standard_output);
}

/// Prints a result as it is. A reader that has gone away, as `head` does, is no error.
pub(super) fn print(text: &str) -> Result<()> {
    let written = match RESULTS.get().and_then(Option::as_ref) {
        Some(mut file) => file.write_all(text.as_bytes()),
        None => io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()),
    };
    match written {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.map_err(Error::io("standard output")),
    }
}

pub(super) fn print_json(document: &serde_json::Value) -> Result<()> {
    print(&json::text(document))
}

/// Says something on standard error.
pub(super) fn note(message: impl Display) {
    say("", message);
}

pub(super) fn warn(message: impl Display) {
    say(format_args!("{} ", style("warning:").for_stderr().yellow().bold()), message);
}

pub(super) fn complain(message: impl Display) {
    say(format_args!("{} ", style("error:").for_stderr().red().bold()), message);
}

fn say(prefix: impl Display, message: impl Display) {
    // An indented line goes on from the one above, and may be there to be pasted.
    let prefixed = |line: &str| match line.starts_with("  ") {
        true => format!("{}\n", printable(line)),
        false => format!("{prefix}{}\n", printable(line)),
    };
    let lines: String = message.to_string().lines().map(prefixed).collect();
    // Where standard error is closed there is nowhere left to report that.
    let _ = io::stderr().write_all(lines.as_bytes());
}
