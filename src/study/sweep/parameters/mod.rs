//! The annealer's parameter study (Eygelaar, 2018, 5.3.3): each setting is run once with each seed.
//!
//! Unlike the cases of other sweeps, the runs lend each other nothing, since each is a sample of what its setting does.

mod design;

pub(crate) use design::{Design, NAMES, Parameters};

use std::time::Duration;

use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::search::Annealing;
use crate::study::{Method, Outcome, Settings, Status, Stop, solve};
use crate::system::System;

use super::{Case, Job};

/// The least time that the search for the optimum gets, however short the runs are.
const LEAST_FOR_REFERENCE: Duration = Duration::from_secs(10);

/// Keeps a study's results, so that it can go on after a stop and be shared among processes.
pub(crate) trait Keeper: Sync {
    fn load(&self, job: &Job, settings: &Settings) -> Option<Case>;
    fn save(&self, case: &Case, settings: &Settings) -> Result<()>;
    /// Whether the run at this position in its phase is this process's to do.
    fn is_own(&self, position: usize) -> bool;
    /// Is told of each run, and whether it was kept from before.
    fn count(&self, is_reused: bool);
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Run {
    pub seed: u64,
    /// `None` where it found no schedule.
    pub value: Option<f64>,
    pub seconds: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct Setting {
    pub parameters: Parameters,
    pub runs: Vec<Run>,
}

/// The study of one objective under one scenario.
#[derive(Debug, Clone)]
pub(crate) struct Study {
    pub job: Job,
    /// What the `auto` method found, from which distances are measured. Only a whole study has it.
    pub reference: Option<Outcome>,
    pub phases: Vec<Vec<Setting>>,
    /// Whether every run of every phase is there.
    pub is_whole: bool,
}

impl Study {
    pub fn run(system: &System, job: Job, design: &Design, settings: &Settings, keeper: &dyn Keeper) -> Result<Self> {
        let runner = Runner { system: &system.with_scenario(&job.scenario)?, job, design, settings, keeper };
        let is_whole = |phase: &[Setting]| phase.iter().all(|setting| setting.runs.len() == design.seeds.len());
        let mut study =
            Self { job, reference: None, phases: vec![runner.phase(design.first_phase())?], is_whole: false };
        if design.has_two_phases && is_whole(&study.phases[0]) {
            let best = study.best(&study.phases[0]).map_or(design.centre(), |best| best.parameters);
            study.phases.push(runner.phase(design.second_phase(best))?);
        }
        study.is_whole = study.phases.iter().all(|phase| is_whole(phase));
        if study.is_whole {
            study.reference = runner.reference()?;
        }
        Ok(study)
    }

    /// The setting whose runs most often find a schedule, and among those the one with the best mean value.
    pub fn best<'a>(&self, phase: &'a [Setting]) -> Option<&'a Setting> {
        let rank = |setting: &Setting| {
            let costs: Vec<_> = setting.values().map(|value| self.job.objective.sense().sign() * value).collect();
            (setting.runs.len() - costs.len(), costs.iter().sum::<f64>() / costs.len() as f64)
        };
        let ranked = phase.iter().filter(|setting| setting.values().next().is_some()).map(|of| (rank(of), of));
        ranked.min_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|(_, setting)| setting)
    }

    /// The optimum where that is proven, and otherwise the bound.
    pub fn target(&self) -> Option<f64> {
        let reference = self.reference.as_ref()?;
        if reference.status == Status::Optimal { reference.value } else { reference.bound }
    }

    /// How far a run ends from the [`target`](Self::target), as a share of that. A target of 0 gives no share.
    pub fn distance(&self, run: &Run) -> Option<f64> {
        let (value, target) = (run.value?, self.target()?);
        let excess = (self.job.objective.sense().sign() * (value - target)).max(0.0);
        // Equal schedules may differ in the last digits of their sums.
        Some(if excess <= 1e-12 * target.abs() { 0.0 } else { excess / target.abs() }).filter(|share| share.is_finite())
    }
}

impl Setting {
    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.runs.iter().filter_map(|run| run.value)
    }
}

struct Runner<'a> {
    /// Under the job's scenario.
    system: &'a System,
    job: Job,
    design: &'a Design,
    settings: &'a Settings,
    keeper: &'a dyn Keeper,
}

impl Runner<'_> {
    /// Each run is one chain on one thread, so that its result does not depend on how many there are.
    fn phase(&self, settings: Vec<Parameters>) -> Result<Vec<Setting>> {
        let seeds = &self.design.seeds;
        let run = |position: usize| {
            let (parameters, seed) = (settings[position / seeds.len()], seeds[position % seeds.len()]);
            let annealing = parameters.annealing(self.settings.annealing.iterations);
            let own = Settings { annealing, seed, threads: Some(1), ..self.plain() };
            let Some((outcome, is_reused)) = self.outcome(&own, self.keeper.is_own(position))? else { return Ok(None) };
            self.keeper.count(is_reused);
            Ok(Some(Run { seed, value: outcome.value, seconds: outcome.seconds }))
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.settings.thread_count()).build();
        let pool = pool.map_err(|error| Error::Request(format!("cannot start the threads: {error}")))?;
        let positions = (0..settings.len() * seeds.len()).into_par_iter().with_max_len(1);
        let runs: Vec<Option<Run>> = pool.install(|| positions.map(run).collect::<Result<_>>())?;
        let grouped = settings.iter().zip(runs.chunks(seeds.len()));
        Ok(grouped
            .map(|(&parameters, runs)| Setting { parameters, runs: runs.iter().flatten().copied().collect() })
            .collect())
    }

    fn reference(&self) -> Result<Option<Outcome>> {
        let time_limit = self.settings.time_limit.map(|limit| limit.max(LEAST_FOR_REFERENCE));
        let (method, annealing) = (Method::Auto, Annealing::default());
        let settings = Settings { method, annealing, seed: 0, gap: 0.0, time_limit, ..self.plain() };
        Ok(self.outcome(&settings, true)?.map(|(outcome, _)| outcome))
    }

    fn plain(&self) -> Settings {
        Settings { explain: false, control: self.settings.control.child(), ..self.settings.clone() }
    }

    /// The outcome, and whether it was kept from before. `None` where it is not done now, or was cut short.
    fn outcome(&self, settings: &Settings, is_own: bool) -> Result<Option<(Outcome, bool)>> {
        if let Some(case) = self.keeper.load(&self.job, settings) {
            return Ok(Some((case.outcome, true)));
        }
        if !is_own || settings.control.is_stopped() {
            return Ok(None);
        }
        let case = Case { scenario: self.job.scenario, outcome: solve(self.system, self.job.objective, settings)? };
        self.keeper.save(&case, settings)?;
        Ok((case.outcome.stop != Stop::Interrupted).then_some((case.outcome, false)))
    }
}
