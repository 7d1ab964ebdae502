//! Asks whether a system has a schedule, and keeps the time.
//!
//! On a large fleet the last questions of each search are too hard for any time limit, and would take all of it for
//! nothing. So there are two clocks: the time limit, and a much shorter allowance for questions that stay open.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use crate::problem::{Goal, Judge, Problem};
use crate::schedule::{Schedule, violations};
use crate::study::pursue::{budget, search};
use crate::study::{Found, Settings, Status};
use crate::system::System;

/// How long a question may take in the first round. A hard one is put off, so that the easy ones get their turn.
const FIRST_PATIENCE: Duration = Duration::from_millis(250);
/// The questions that stay open may take this share of the time limit together, and at least this long.
const OPEN_SHARE: f64 = 0.05;
const LEAST_OPEN: Duration = Duration::from_secs(3);

#[derive(Debug)]
pub(super) enum Answer<T> {
    /// There is a schedule, and this shows it.
    Yes(T),
    /// It is proven that there is none.
    No,
    Unknown,
}

impl<T> Answer<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Answer<U> {
        match self {
            Self::Yes(witness) => Answer::Yes(change(witness)),
            Self::No => Answer::No,
            Self::Unknown => Answer::Unknown,
        }
    }
}

#[derive(Debug)]
pub(super) struct Oracle<'a> {
    settings: &'a Settings,
    deadline: Option<Instant>,
    /// The time that open questions have taken, of this oracle and of all that share with it, and how far it may run.
    wasted: Rc<Cell<Duration>>,
    most_wasted: Option<Duration>,
    patience: Duration,
    /// Whether a question of this round was left open for want of time.
    put_off: bool,
}

impl<'a> Oracle<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        let allowance = settings.time_limit.map(|limit| limit.mul_f64(OPEN_SHARE).max(LEAST_OPEN));
        Self::within(settings, settings.time_limit, Rc::default(), allowance)
    }

    /// An oracle for one of `tasks` that share the time that is left.
    pub fn share(&self, tasks: usize) -> Self {
        let share = |left: Option<Duration>| left.map(|left| left.div_f64(tasks as f64));
        Self::within(self.settings, share(self.left()), self.wasted.clone(), share(self.allowance()))
    }

    fn within(
        settings: &'a Settings,
        time: Option<Duration>,
        wasted: Rc<Cell<Duration>>,
        allowance: Option<Duration>,
    ) -> Self {
        let deadline = time.and_then(|time| Instant::now().checked_add(time));
        let most_wasted = allowance.map(|allowance| wasted.get().saturating_add(allowance));
        Self { settings, deadline, wasted, most_wasted, patience: FIRST_PATIENCE, put_off: false }
    }

    fn left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// What is left for questions that stay open.
    fn allowance(&self) -> Option<Duration> {
        self.most_wasted.map(|most| most.saturating_sub(self.wasted.get()))
    }

    pub fn is_spent(&self) -> bool {
        [self.left(), self.allowance()].contains(&Some(Duration::ZERO)) || self.settings.control.is_stopped()
    }

    /// Starts a round with more patience, if that could settle a question that is still open.
    pub fn next_round(&mut self) -> bool {
        self.patience = self.patience.saturating_mul(4);
        std::mem::take(&mut self.put_off) && !self.is_spent()
    }

    pub fn ask(&mut self, system: &System) -> Answer<Schedule> {
        let Ok(problem) = Judge::new(system, &Goal::FEASIBILITY).and_then(|judge| Problem::new(&judge)) else {
            return Answer::Unknown;
        };
        self.search(system, problem, &|starts| violations(system, &Schedule::from_indices(starts)).is_empty())
    }

    /// The same for a problem that has only some of the system's outages and rules.
    pub fn ask_problem(&mut self, system: &System, problem: Problem) -> Answer<Schedule> {
        self.search(system, problem.clone(), &|starts| problem.admits(starts))
    }

    fn search(
        &mut self,
        system: &System,
        problem: Problem,
        passes: &(dyn Fn(&[usize]) -> bool + Sync),
    ) -> Answer<Schedule> {
        if self.is_spent() {
            return Answer::Unknown;
        }
        // With few rules left, the first schedule that comes to mind often does.
        let first: Option<Vec<_>> = problem.jobs.iter().map(|job| Some(job.choices().next()?.0)).collect();
        match first {
            Some(starts) if passes(&starts) => return Answer::Yes(Schedule::from_indices(&starts)),
            Some(_) => {}
            None => return Answer::No,
        }
        let (began, allowed) = (Instant::now(), self.left().map_or(self.patience, |left| left.min(self.patience)));
        let settings = Settings {
            time_limit: Some(allowed),
            threads: self.settings.threads,
            seed: self.settings.seed,
            control: self.settings.control.child(),
            ..Settings::default()
        };
        let (goal, checker) = (&Goal::FEASIBILITY, |starts: &[usize]| passes(starts).then_some(0.0));
        match search(system, goal, problem, &checker, &settings, budget(goal, &settings), None) {
            Ok(Found { best: Some((schedule, _)), .. }) => Answer::Yes(schedule),
            Ok(Found { status: Status::Infeasible, .. }) => Answer::No,
            open => {
                // A search that failed, or gave up early, would do so again.
                self.wasted.set(self.wasted.get() + began.elapsed());
                self.put_off |= open.is_ok() && began.elapsed() >= allowed / 2;
                Answer::Unknown
            }
        }
    }
}
