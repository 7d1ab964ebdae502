//! The groups of flags that commands share.

use crate::milp::Formulation;
use crate::objective::Objective;
use crate::report::wording;
use crate::search::Annealing;
use crate::solver::Solver;
use crate::study::{Method, Settings, usual};
use crate::system::{Scenario, System, Windows};

use super::values::{self, TimeLimit, one_of};

/// The help for a command's first argument.
pub(super) const SYSTEM_HELP: &str =
    "A folder of CSV files, a workbook, or a built-in: unit21, ieee-rts, eskom, aldermere, windhaven";

#[derive(Debug, Default, clap::Args)]
#[command(next_help_heading = "Scenario")]
pub(super) struct ScenarioFlags {
    /// Demand, in per cent of the system's, such as 103
    #[arg(long, value_name = "PERCENT", value_parser = values::demand, allow_negative_numbers = true)]
    demand: Option<f64>,
    /// A safety margin in place of the system's, such as 15%
    #[arg(long, value_name = "SHARE", value_parser = values::share, allow_hyphen_values = true)]
    margin: Option<f64>,
    /// A crew limit in place of the system's, in every period
    #[arg(long, value_name = "PEOPLE", value_parser = values::amount, allow_negative_numbers = true)]
    crew: Option<f64>,
    /// `given`, `relaxed`, or `+N` to widen each side by N periods
    #[arg(long, allow_negative_numbers = true)]
    windows: Option<Windows>,
}

impl ScenarioFlags {
    pub fn scenario(&self) -> Scenario {
        Scenario {
            demand_percent: self.demand.unwrap_or(100.0),
            safety_margin: self.margin,
            crew: self.crew,
            windows: self.windows.unwrap_or_default(),
        }
    }
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Model")]
pub(super) struct ObjectiveFlag {
    /// What to optimise [default: risk, or reserve where no unit has a failure rate]
    #[arg(long, ignore_case = true, value_parser = values::objective())]
    objective: Option<Objective>,
}

impl ObjectiveFlag {
    pub fn of(&self, system: &System, output: OutputFlags) -> Objective {
        self.objective.unwrap_or_else(|| usual_objective(system, output))
    }
}

/// The objective where none is named. Says so where that is not `risk`.
pub(super) fn usual_objective(system: &System, output: OutputFlags) -> Objective {
    let objective = usual::objective(system);
    if objective != Objective::default() && !output.quiet {
        let meaning = wording::meaning(objective);
        super::streams::note(format_args!("No unit has a failure rate, so the objective is {objective}: {meaning}."));
    }
    objective
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Model")]
pub(super) struct ThenFlag {
    /// A second objective, to choose among the schedules that are best by the first
    #[arg(long, value_name = "OBJECTIVE", ignore_case = true, value_parser = values::objective(), hide_possible_values = true)]
    pub then: Option<Objective>,
}

#[derive(Debug, Default, clap::Args)]
#[command(next_help_heading = "Model")]
pub(super) struct ModelFlags {
    /// How the MILP writes the rules; selects the MILP [default: compact]
    #[arg(long, ignore_case = true, value_parser = one_of(Formulation::ALL, Formulation::name))]
    pub formulation: Option<Formulation>,
    /// Approximate `energy` by straight pieces, fitted to 0.5% or to TOLERANCE; selects the MILP
    #[arg(long, value_name = "TOLERANCE", value_parser = values::share)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "0.5%")]
    pub piecewise: Option<f64>,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Search")]
pub(super) struct SearchFlags<T: Tuning = TuningFlags> {
    /// How to find and prove schedules
    #[arg(long, default_value_t, ignore_case = true, value_parser = one_of(Method::ALL, Method::name))]
    method: Method,
    /// The MILP solver; selects the MILP
    #[arg(long, ignore_case = true, value_parser = one_of(Solver::ALL, Solver::name))]
    solver: Option<Solver>,
    /// Seconds, a time such as 5m, or `none`
    #[arg(long, value_name = "TIME", default_value = "60", value_parser = values::time_limit)]
    #[arg(allow_negative_numbers = true)]
    time_limit: TimeLimit,
    /// Stop once the schedule is proven this near to the best, such as 0.1%
    #[arg(long, value_name = "SHARE", default_value = "0", value_parser = values::share, allow_hyphen_values = true)]
    gap: f64,
    /// How many threads to use [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// A schedule to start from: a table, a result, or a solver's solution file
    #[arg(long, value_name = "SCHEDULE")]
    pub start: Option<std::path::PathBuf>,
    /// The moves that each chain tries; with --seed and --threads, it makes a run repeatable
    #[arg(long, value_name = "N", help_heading = "Annealing")]
    iterations: Option<u64>,
    #[command(flatten)]
    pub tuning: T,
}

/// The flags for the seed and the annealer's parameters. A sweep's take lists.
pub(super) trait Tuning: clap::Args {
    fn chosen(&self, iterations: Option<u64>) -> (u64, Annealing);
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Annealing")]
pub(super) struct TuningFlags {
    /// Seeds every random choice
    #[arg(long, value_name = "N", default_value_t, help_heading = "Search")]
    seed: u64,
    /// How hard broken limits are penalised
    #[arg(long, value_name = "GAMMA", default_value_t = Annealing::default().severity)]
    severity: f64,
    /// The share of worsening moves that is accepted at first
    #[arg(long, value_name = "CHI", default_value_t = Annealing::default().acceptance, value_parser = values::share)]
    acceptance: f64,
    /// Cooling multiplies the temperature by this
    #[arg(long, value_name = "ALPHA", default_value_t = Annealing::default().cooling)]
    cooling: f64,
    /// Reheating divides the temperature by this
    #[arg(long, value_name = "XI", default_value_t = Annealing::default().reheating)]
    reheating: f64,
    /// With n outages, an epoch ends after 12n/PSI accepted moves or 100n/PSI tries
    #[arg(long, value_name = "PSI", default_value_t = Annealing::default().epoch)]
    epoch: f64,
}

impl Tuning for TuningFlags {
    fn chosen(&self, iterations: Option<u64>) -> (u64, Annealing) {
        let &Self { seed, severity, acceptance, cooling, reheating, epoch } = self;
        (seed, Annealing { severity, acceptance, cooling, reheating, epoch, iterations })
    }
}

impl<T: Tuning> SearchFlags<T> {
    /// The settings, without the starting schedule: [`Inputs::settings`](super::inputs::Inputs::settings) reads that.
    pub fn settings(&self, model: &ModelFlags, output: &OutputFlags) -> Settings {
        let (seed, annealing) = self.tuning.chosen(self.iterations);
        Settings {
            method: self.method,
            formulation: model.formulation,
            solver: self.solver,
            piecewise: model.piecewise,
            time_limit: self.time_limit.0,
            gap: self.gap,
            threads: self.threads,
            seed,
            annealing,
            verbose: output.verbose,
            ..Settings::default()
        }
    }
}

#[derive(Debug, Default, clap::Args)]
#[command(next_help_heading = "Re-planning")]
pub(super) struct ReplanFlags {
    /// The standing plan, in place of any that the system has
    #[arg(long, value_name = "SCHEDULE")]
    pub plan: Option<std::path::PathBuf>,
    /// A period or date: outages of the plan that started before it stay, and no other starts before it
    #[arg(long, value_name = "PERIOD")]
    pub now: Option<String>,
}

#[derive(Debug, Default, Clone, Copy, clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputFlags {
    /// Print one JSON document, and nothing else, on standard output
    #[arg(long)]
    pub json: bool,
    /// Print only the verdict: no progress, warnings or tables
    #[arg(long, short)]
    pub quiet: bool,
    /// Exit with 2 after any warning, such as of a column or a file that was not read
    #[arg(long)]
    pub strict: bool,
    /// Show the solver's own log on standard error
    #[arg(long, short, conflicts_with = "quiet")]
    pub verbose: bool,
}
