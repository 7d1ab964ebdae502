//! Which files and arguments a system came from, for the provenance of its results.

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::System;

/// It names no folder outside the one that the user works in, since results are passed on to others.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Origin {
    pub arguments: Vec<String>,
    pub inputs: Vec<Input>,
}

/// A file as it was when it was read.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Input {
    pub file: String,
    pub sha256: String,
}

impl Input {
    pub fn new(file: &str, bytes: &[u8]) -> Self {
        let sha256 = Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect();
        Self { file: shorten(file).into(), sha256 }
    }
}

impl Origin {
    pub fn add_inputs(&mut self, inputs: impl IntoIterator<Item = Input>) {
        for input in inputs {
            if !self.inputs.contains(&input) {
                self.inputs.push(input);
            }
        }
    }

    pub fn set_arguments(&mut self, arguments: impl IntoIterator<Item = impl AsRef<str>>) {
        const COMMAND: &str = "--solver-command";
        self.arguments.clear();
        for argument in arguments {
            let argument = argument.as_ref();
            let follows_flag = self.arguments.last().is_some_and(|flag| flag == COMMAND);
            self.arguments.push(match argument.strip_prefix(COMMAND).and_then(|rest| rest.strip_prefix('=')) {
                Some(command) => format!("{COMMAND}={}", shorten_command(command)),
                None if follows_flag => shorten_command(argument),
                None => shorten_argument(argument),
            });
        }
    }
}

impl System {
    /// This system with the arguments that its reports give as their provenance. A path that leads out of the present
    /// folder is cut to its last name.
    #[must_use]
    pub fn with_arguments(mut self, arguments: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.origin_mut().set_arguments(arguments);
        self
    }

    /// This system with one more file among the inputs that its reports list, such as a standing plan's.
    #[must_use]
    pub fn with_input(mut self, file: &str, bytes: &[u8]) -> Self {
        self.origin_mut().add_inputs([Input::new(file, bytes)]);
        self
    }

    pub(crate) fn origin_mut(&mut self) -> &mut Origin {
        &mut Arc::make_mut(&mut self.remarks).reading.origin
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.remarks.reading.origin
    }
}

/// A path as it is where it stays below the present folder and has no user's name, and else its last name.
fn shorten(path: &str) -> &str {
    let home = std::env::home_dir();
    let user = home.as_deref().and_then(Path::file_name).and_then(|name| name.to_str());
    let names: Vec<_> = path.split(['/', '\\']).collect();
    let is_rooted = names[0].is_empty() || names[0].starts_with('~') || names[0].ends_with(':');
    if names.len() == 1 || !(is_rooted || names.iter().any(|&name| name == ".." || Some(name) == user)) {
        return path;
    }
    match names.into_iter().rfind(|name| !name.is_empty()) {
        name if name == user => "~",
        name => name.unwrap_or_default(),
    }
}

/// A path may follow a flag, as in `--output=PATH` and `-oPATH`, or an option's name.
fn shorten_argument(argument: &str) -> String {
    let first_separator = argument.find(['/', '\\']).unwrap_or(0);
    match argument.split_once('=') {
        Some((name, value)) if shorten(name) == name && !name.starts_with("-o") => {
            format!("{name}={}", shorten_argument(value))
        }
        _ if argument.starts_with('-') => {
            let (flag, path) =
                argument.split_at(argument.find('o').map_or(first_separator, |at| first_separator.min(at + 1)));
            format!("{flag}{}", shorten(path))
        }
        _ => shorten(argument).into(),
    }
}

fn shorten_command(command: &str) -> String {
    let words = shlex::split(command).unwrap_or_default().into_iter().map(|word| {
        // A word with spaces is one path, or a command for a shell.
        let word = if shorten(&word) == word { word } else { shorten_argument(&word) };
        let word = Vec::from_iter(word.split(' ').map(shorten_argument)).join(" ");
        if word.contains(char::is_whitespace) { format!("'{word}'") } else { word }
    });
    words.collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_argument_keeps_a_folder_outside_the_present_one() {
        for (given, kept) in [
            (
                "data/fleet|--shard|1/3|--solver-option=limits/gap=1",
                "data/fleet|--shard|1/3|--solver-option=limits/gap=1",
            ),
            ("/home/Ann Lee/fleet/|../../ann/plan.csv|~ann/a=b.csv", "fleet|plan.csv|a=b.csv"),
            (r"C:\Users\ann\fleet.xlsx|\\server\ann\a.csv", "fleet.xlsx|a.csv"),
            ("--output=/home/ann/a.json|-o/home/ann/b.json|-qo../ann/c.json", "--output=a.json|-ob.json|-qoc.json"),
            ("--solver-option|LogFile=/home/ann/log", "--solver-option|LogFile=log"),
            ("--solver-command|'/home/Ann Lee/run' {model} /home/ann/out", "--solver-command|run {model} out"),
            ("--solver-command=sh -c 'cbc /home/ann/a b'", "--solver-command=sh -c 'cbc a b'"),
        ] {
            let mut origin = Origin::default();
            origin.set_arguments(given.split('|'));
            assert_eq!(origin.arguments.join("|"), kept);
        }
    }
}
