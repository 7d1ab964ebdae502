//! A solver as the user has asked for it: by name or by a command, and with options.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::system::System;

use super::{Backend, Solver, program};

/// Options whose names begin so make a solver pass over schedules, and still speak of a proof.
const UNSOUND: [&str; 7] = ["cuto", "uppercutoff", "objective_bound", "objdiff", "relobjdiff", "nomip", "solve_relax"];

#[derive(Clone)]
pub(crate) struct Choice {
    solver: Solver,
    /// The words of a command that runs in the solver's place; none where there is no such command.
    pub(super) command: Vec<String>,
    /// The user's options, under the solver's own names.
    pub(super) parameters: Vec<(String, String)>,
    /// Whose names a program's files have.
    pub(super) system: Option<Arc<System>>,
}

impl From<Solver> for Choice {
    fn from(solver: Solver) -> Self {
        Self { solver, command: Vec::new(), parameters: Vec::new(), system: None }
    }
}

impl Choice {
    /// Refuses a solver that is not there, and options that it cannot be given.
    pub fn new(solver: Option<Solver>, command: Option<&str>, parameters: &[(String, String)]) -> Result<Self> {
        let refuse = |message: String| Err(Error::Request(message));
        let command = match (command.map(shlex::split), solver) {
            (None, _) => Vec::new(),
            (Some(_), Some(solver)) => {
                return refuse(format!("both {solver} and a command are named; expected one solver"));
            }
            (Some(Some(words)), None) if !words.is_empty() => words,
            (Some(_), None) => {
                return refuse("the solver's command is empty, or has a quote that is not closed".into());
            }
        };
        if let Some(name) = command.first().filter(|name| program::locate(name).is_none()) {
            return refuse(format!("the solver's command begins with {name:?}, and there is no such program"));
        }
        let choice =
            Self { command, parameters: parameters.into(), ..solver.unwrap_or_else(Solver::best_at_hand).into() };
        let backend = choice.backend()?;
        for (key, value) in parameters {
            let is_word = |c: char| c.is_ascii_alphanumeric() || "_./-".contains(c);
            let cause = if key.is_empty() || !key.chars().all(is_word) || value.contains(char::is_control) {
                Some("expected a name of letters, digits and _ . / -, and a value on one line")
            } else if UNSOUND.iter().any(|opening| last_name(key).starts_with(opening)) {
                Some("with it, the solver's proofs would not hold")
            } else {
                backend.refuses(key, value)
            };
            if let Some(cause) = cause {
                return refuse(format!("{choice} cannot be given the option {key}={value}: {cause}"));
            }
        }
        Ok(choice)
    }

    /// For the models of this system.
    pub fn of(self, system: &System) -> Self {
        Self { system: self.is_program().then(|| Arc::new(system.clone())), ..self }
    }

    pub fn is_program(&self) -> bool {
        !self.command.is_empty() || !self.solver.is_built_in()
    }

    /// Whether two solves cannot run at once: the built-in CBC holds a global lock.
    pub fn runs_in_turn(&self) -> bool {
        self.solver == Solver::Cbc && !self.is_program()
    }

    /// Of a program, it is known once that has run.
    pub fn version(&self) -> Option<String> {
        self.backend().ok()?.version()
    }

    /// Whether an option may have lifted the gap of 0, so that the solver's "optimal" is no bound.
    pub(super) fn has_own_gap(&self) -> bool {
        // CBC takes any opening of an option's name.
        let openings: &[&str] = if self.solver == Solver::Cbc { &["ratio", "allow", "inc"] } else { &[] };
        let mut keys = self.parameters.iter().map(|(key, _)| key.to_ascii_lowercase());
        keys.any(|key| key.contains("gap") || openings.iter().any(|opening| key.starts_with(opening)))
    }

    pub(super) fn backend(&self) -> Result<&'static dyn Backend> {
        if self.command.is_empty() { self.solver.backend() } else { Ok(&program::COMMAND) }
    }
}

/// The solver's name, or that of the command's program without its folder.
impl fmt::Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.command.first() {
            Some(program) => Path::new(program).file_name().unwrap_or_default().display().fmt(f),
            None => self.solver.fmt(f),
        }
    }
}

/// The last part of a name such as `mip.tolerances.uppercutoff`, in lower case.
fn last_name(key: &str) -> String {
    key.rsplit(['.', '/']).next().unwrap_or(key).trim_start_matches('-').to_ascii_lowercase()
}
