//! Runs a sweep's jobs on all cores.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{PoisonError, RwLock};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};
use crate::objective::{Objective, Scores};
use crate::study::explain::explain;
use crate::study::stages::{declines, in_turn};
use crate::study::{Outcome, SearchRecord, Settings, Status, Stop, solve};
use crate::system::System;

use super::neighbours::{Hints, Order};
use super::{Case, Job};

/// The time to explain a case whose infeasibility follows from a looser one's.
const BRIEF_EXPLANATION: Duration = Duration::from_secs(2);

/// Is told of each case as it ends, and again if a later case improves on it.
type OnCase<'a> = &'a (dyn Fn(&Case) -> Result<()> + Sync);

/// The cases of these jobs, in their order. A job among the `finished` cases is not solved again.
pub(crate) fn run(
    system: &System,
    jobs: &[Job],
    finished: Vec<Case>,
    settings: &Settings,
    on_case: OnCase,
) -> Result<Vec<Case>> {
    let mut open: Vec<_> = jobs.iter().filter(|&job| finished.iter().all(|case| case.job() != *job)).collect();
    let order = Order::new(system);
    open.sort_by_key(|job| (order.rank(&job.scenario), job.objective));
    let settings =
        Settings { method: settings.chosen_method()?, control: settings.control.child(), ..settings.clone() };
    let pool = Pool { system, settings, open, next: AtomicUsize::new(0), finished: RwLock::new(finished), on_case };
    pool.drain()?;

    let finished = pool.finished.into_inner().unwrap_or_else(PoisonError::into_inner);
    let cases = jobs.iter().filter_map(|job| finished.iter().find(|case| case.job() == *job));
    let reconciled = cases.map(|case| match improved(system, case, &finished, &pool.settings)? {
        Some(better) => on_case(&better).map(|()| better),
        None => Ok(case.clone()),
    });
    reconciled.collect()
}

struct Pool<'a> {
    system: &'a System,
    settings: Settings,
    open: Vec<&'a Job>,
    next: AtomicUsize,
    finished: RwLock<Vec<Case>>,
    on_case: OnCase<'a>,
}

impl Pool<'_> {
    fn drain(&self) -> Result<()> {
        let threads = self.settings.thread_count();
        let workers = if self.settings.runs_in_turn()? { 1 } else { threads.min(self.open.len()) };
        std::thread::scope(|scope| {
            let share = |worker: usize| (threads + worker) / workers;
            let handles: Vec<_> =
                (0..workers).map(share).map(|threads| scope.spawn(move || self.work(threads))).collect();
            let panicked = |_| Err(Error::Internal("a scenario's search panicked".into()));
            handles.into_iter().map(|handle| handle.join().unwrap_or_else(panicked)).fold(Ok(()), Result::and)
        })
    }

    fn work(&self, threads: usize) -> Result<()> {
        let control = &self.settings.control;
        while let Some(job) = self.open.get(self.next.fetch_add(1, Ordering::Relaxed)).filter(|_| !control.is_stopped())
        {
            let case = self
                .solve(job, threads)
                .map(|case| self.of_whole_sweep(case))
                .and_then(|case| (self.on_case)(&case).map(|()| case));
            let case = case.inspect_err(|_| control.stop())?;
            self.finished.write().unwrap_or_else(PoisonError::into_inner).push(case);
        }
        Ok(())
    }

    /// A case's share of the threads depends on how many others were left, so it records those of the sweep.
    fn of_whole_sweep(&self, mut case: Case) -> Case {
        case.outcome.search.threads = Some(self.settings.thread_count());
        case
    }

    fn solve(&self, job: &Job, threads: usize) -> Result<Case> {
        let system = self.system.with_scenario(&job.scenario)?;
        let mut hints = Hints::gather(self.system, job, &self.finished.read().unwrap_or_else(PoisonError::into_inner));
        let mut settings =
            Settings { threads: Some(threads), known_bound: hints.bound, ..of(job.objective, &self.settings) };
        if hints.infeasible {
            return Ok(Case { scenario: job.scenario, outcome: infeasible(&system, job.objective, &settings) });
        }
        hints.schedules.extend(settings.start.clone());
        settings.start = hints.best_schedule(&system, job.objective).cloned().or(settings.start);
        Ok(Case { scenario: job.scenario, outcome: solve(&system, job.objective, &settings)? })
    }
}

/// The outcome of a system that is tighter than one with no schedule.
fn infeasible(system: &System, objective: Objective, settings: &Settings) -> Outcome {
    let began = Instant::now();
    let time_limit = Some(settings.time_limit.map_or(BRIEF_EXPLANATION, |limit| limit.min(BRIEF_EXPLANATION)));
    let brief = Settings { time_limit, known_bound: None, start: None, ..settings.clone() };
    Outcome {
        objective,
        status: Status::Infeasible,
        stop: Stop::Proven,
        schedule: None,
        value: None,
        approximate_value: None,
        bound: None,
        gap: None,
        then: None,
        method: settings.method,
        search: SearchRecord::of(settings, settings.method),
        scores: Scores::default(),
        explanation: settings
            .explain
            .then(|| explain(&in_turn(system, [objective].into_iter().chain(settings.then)), &brief)),
        warnings: Vec::new(),
        seconds: began.elapsed().as_secs_f64(),
    }
}

/// An unproven case with what the others found after it began, where that is more than it has.
/// So a looser scenario does not show a worse value than a tighter one, whichever was solved first.
fn improved(base: &System, case: &Case, finished: &[Case], settings: &Settings) -> Result<Option<Case>> {
    let (old, objective) = (&case.outcome, case.outcome.objective);
    if matches!(old.status, Status::Optimal | Status::Infeasible) {
        return Ok(None);
    }
    let (system, hints) = (base.with_scenario(&case.scenario)?, Hints::gather(base, &case.job(), finished));
    if hints.infeasible && old.schedule.is_none() {
        let outcome = Outcome { seconds: old.seconds, ..infeasible(&system, objective, settings) };
        return Ok(Some(Case { outcome, ..*case }));
    }
    let start = hints.best_schedule(&system, objective).or(old.schedule.as_ref()).cloned();
    if start == old.schedule && hints.bound == old.bound {
        return Ok(None);
    }
    // A solve with no time checks the schedule, and weighs it against the bound.
    let at_once =
        Settings { time_limit: Some(Duration::ZERO), start, known_bound: hints.bound, ..of(objective, settings) };
    let new = solve(&system, objective, &at_once)?;
    let cost = |outcome: &Outcome| {
        outcome.approximate_value.or(outcome.value).map_or(f64::INFINITY, |value| objective.sense().sign() * value)
    };
    let stop = if new.stop == Stop::Proven { Stop::Proven } else { old.stop };
    let outcome = Outcome { stop, seconds: old.seconds, warnings: old.warnings.clone(), ..new };
    // With no time, a solve proves nothing of what must be declined, and so would lose the old bound for no gain.
    let rank = |outcome: &Outcome| {
        (outcome.schedule.as_ref().map_or([f64::INFINITY; 2], |plan| declines(&system, plan)), cost(outcome))
    };
    let is_better =
        rank(&outcome) < rank(old) || (rank(&outcome) == rank(old) && (outcome.bound.is_some() || old.bound.is_none()));
    Ok(is_better.then_some(Case { outcome, ..*case }))
}

/// The settings of one case.
fn of(objective: Objective, settings: &Settings) -> Settings {
    let piecewise = settings.piecewise.filter(|_| objective == Objective::Energy);
    let then = settings.then.filter(|&then| then != objective);
    Settings { piecewise, then, control: settings.control.child(), ..settings.clone() }
}
