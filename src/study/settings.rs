//! How to search.

use std::time::Duration;

use crate::error::{Error, Result};
use crate::milp::Formulation;
use crate::objective::Objective;
use crate::schedule::Schedule;
use crate::search::{Annealing, Control, Method};
use crate::solver::{Choice, Solver};

const MAX_THREADS: usize = 1024;

/// How to search. Start from the default and change what you need.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Settings {
    /// [`Method::Auto`] by default. Setting a solver, a formulation or `piecewise` turns that into [`Method::Milp`].
    pub method: Method,
    /// The MILP's formulation; the compact one by default.
    pub formulation: Option<Formulation>,
    /// The MILP solver; by default the first of HiGHS, CBC and microlp that the build has.
    /// A build with only microlp takes the program `highs` or `cbc`, where there is one.
    pub solver: Option<Solver>,
    /// Any other solver's program with its arguments, in which `{model}`, `{solution}`, `{seconds}` and `{threads}` are
    /// filled in. It is split into words as a shell would, and run with none.
    pub solver_command: Option<String>,
    /// Options for the solver, each under its own name for it.
    pub solver_options: Vec<(String, String)>,
    /// Approximates `energy` by straight pieces, fitted to this relative error, such as 0.005.
    pub piecewise: Option<f64>,
    /// A second objective, to optimise among the schedules that are best by the first to a relative 1e-9.
    pub then: Option<Objective>,
    /// 60 seconds by default.
    pub time_limit: Option<Duration>,
    /// Stops at this relative gap, such as 0.001; 0 by default.
    pub gap: f64,
    /// All cores by default.
    pub threads: Option<usize>,
    /// Seeds every random choice; 0 by default.
    pub seed: u64,
    /// The annealer's parameters.
    pub annealing: Annealing,
    /// A schedule to start from.
    pub start: Option<Schedule>,
    /// Sends the solver's own log, and the search's, to standard error. The search's also goes to the `log` crate,
    /// at the level `info`, whether this is set or not.
    pub verbose: bool,
    /// Looks for the cause when no schedule exists; on by default.
    pub explain: bool,
    /// Shows the search's progress to another thread, and lets it stop the search.
    pub control: Control,
    /// A bound on the value that is already proven, in the objective's own sense.
    pub(crate) known_bound: Option<f64>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            formulation: None,
            solver: None,
            solver_command: None,
            solver_options: Vec::new(),
            piecewise: None,
            then: None,
            time_limit: Some(Duration::from_secs(60)),
            gap: 0.0,
            threads: None,
            seed: 0,
            annealing: Annealing::default(),
            start: None,
            verbose: false,
            explain: true,
            control: Control::default(),
            known_bound: None,
        }
    }
}

impl Settings {
    pub(crate) fn thread_count(&self) -> usize {
        self.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
    }

    /// The solver of the `milp` method.
    pub(crate) fn solver_choice(&self) -> Result<Choice> {
        Choice::new(self.solver, self.solver_command.as_deref(), &self.solver_options)
    }

    /// Whether searches with these settings must run one at a time, lest they spend their time waiting for the solver.
    pub(crate) fn runs_in_turn(&self) -> Result<bool> {
        Ok(self.chosen_method()? == Method::Milp && self.solver_choice()?.runs_in_turn())
    }

    /// The method that will run, once the settings are found to be in range and to go together.
    pub(crate) fn chosen_method(&self) -> Result<Method> {
        let refuse = |message: String| Err(Error::Request(message));
        if !(0.0..=1.0).contains(&self.gap) {
            return refuse(format!("the gap is {}%; expected from 0% to 100%", self.gap * 100.0));
        }
        if let Some(threads) = self.threads.filter(|threads| !(1..=MAX_THREADS).contains(threads)) {
            return refuse(format!("the number of threads is {threads}; expected from 1 to {MAX_THREADS}"));
        }
        self.annealing.validate()?;
        let names_solver = self.solver.is_some() || self.solver_command.is_some() || !self.solver_options.is_empty();
        if names_solver {
            self.solver_choice()?;
        }
        let for_milp = names_solver || self.formulation.is_some() || self.piecewise.is_some();
        match self.method {
            Method::Auto if for_milp => Ok(Method::Milp),
            Method::Graph | Method::Forward | Method::Branch | Method::Anneal if for_milp => refuse(format!(
                "a solver, a formulation and a piecewise objective belong to the milp method, not to {}",
                self.method
            )),
            method => Ok(method),
        }
    }
}
