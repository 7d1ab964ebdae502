//! The groups of flags that commands share.

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::objective::Objective;
use crate::report::wording;
use crate::study::{Settings, keys, usual};
use crate::system::{Scenario, System};

use super::inputs::Inputs;
use super::keyed::{self, Flags, group};

/// The help for a command's first argument.
pub(super) const SYSTEM_HELP: &str = "A folder of CSV files, a workbook, or a built-in: unit21, ieee-rts, eskom, aldermere, windhaven, tessmoor, highmere";

group!(ScenarioKeys, Scenario, keys::SCENARIO, "Scenario");
group!(ThenKey, Settings, keys::THEN, "Model");
group!(ModelKeys, Settings, keys::MODEL, "Model");
group!(SearchKeys, Settings, keys::SEARCH, "Search");
group!(TuningKeys, Settings, keys::TUNING, "Seed and annealing");

pub(super) type ScenarioFlags = Flags<ScenarioKeys>;
pub(super) type ModelFlags = Flags<ModelKeys>;

/// What `solve` and `options` ask: one objective under one scenario.
#[derive(Debug, clap::Args)]
pub(super) struct QuestionFlags {
    #[command(flatten)]
    scenario: ScenarioFlags,
    #[command(flatten)]
    pub objective: ObjectiveFlag,
    #[command(flatten)]
    then: Flags<ThenKey>,
    #[command(flatten)]
    model: ModelFlags,
    #[command(flatten)]
    replan: ReplanFlags,
    #[command(flatten)]
    pub search: SearchFlags,
}

impl QuestionFlags {
    /// Reads the system and any starting schedule.
    pub fn read(&self, inputs: &mut Inputs, system: &Path) -> Result<(System, Settings)> {
        let mut system = inputs.system(system, &self.scenario.chosen()?, &self.replan)?;
        let mut settings = inputs.settings(&mut system, &self.search, &self.model)?;
        self.then.apply(&mut settings)?;
        Ok((system, settings))
    }
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Model")]
pub(super) struct ObjectiveFlag {
    /// What to optimise, or a weighted sum such as 'lole + 0.01*deviation' [default: the system's own, or else risk, or reserve where no unit has a failure rate]
    #[arg(long, value_parser = keyed::NameOrSum)]
    objective: Option<String>,
}

impl ObjectiveFlag {
    pub fn of(&self, system: &mut System, output: OutputFlags) -> Result<Objective> {
        let given = system.adopt_objectives(self.objective.as_slice())?;
        Ok(given.first().copied().unwrap_or_else(|| usual_objective(system, output)))
    }
}

/// The objective where none is named. Says so where that is neither the system's own nor `risk`.
pub(super) fn usual_objective(system: &System, output: OutputFlags) -> Objective {
    let objective = usual::objective(system);
    if objective != Objective::default() && system.objective.is_none() && !output.quiet {
        let meaning = wording::meaning(objective);
        super::streams::note(format_args!("No unit has a failure rate, so the objective is {objective}: {meaning}."));
    }
    objective
}

#[derive(Debug, clap::Args)]
pub(super) struct SearchFlags<T: Tuning = Flags<TuningKeys>> {
    #[command(flatten)]
    keys: Flags<SearchKeys>,
    /// A schedule to start from: a table, a result, or a solver's solution file
    #[arg(long, value_name = "SCHEDULE", help_heading = "Search")]
    pub start: Option<PathBuf>,
    #[command(flatten)]
    pub tuning: T,
}

/// The flags for the seed and the annealer's parameters. A sweep's take lists.
pub(super) trait Tuning: clap::Args {
    fn tune(&self, settings: &mut Settings) -> Result<()>;
}

impl Tuning for Flags<TuningKeys> {
    fn tune(&self, settings: &mut Settings) -> Result<()> {
        self.apply(settings)
    }
}

impl<T: Tuning> SearchFlags<T> {
    /// The settings, without the starting schedule: [`Inputs::settings`] reads that.
    pub fn settings(&self, model: &ModelFlags, output: &OutputFlags) -> Result<Settings> {
        let mut settings = Settings { verbose: output.verbose, ..model.chosen()? };
        self.keys.apply(&mut settings)?;
        self.tuning.tune(&mut settings)?;
        Ok(settings)
    }
}

#[derive(Debug, Default, clap::Args)]
#[command(next_help_heading = "Re-planning")]
pub(super) struct ReplanFlags {
    /// The standing plan, in place of any that the system has
    #[arg(long, value_name = "SCHEDULE")]
    pub plan: Option<PathBuf>,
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
