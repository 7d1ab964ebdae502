//! The exact cost of a schedule whose period costs local search only estimates, and annealing on that cost.
//!
//! An exact figure takes as long as hundreds of estimates, so each is cached by Zobrist hashing (Zobrist, 1970): every
//! period and every kind of job has a random key, and a period's cost is stored under the sum of its own key and those of
//! the jobs that run in it. A move changes a few sums, and only those periods are looked up again. A collision of keys
//! could mislead the search, but no result: the checker scores every schedule afresh.

use crate::objective::period::{Accuracy, Scorer};
use crate::problem::Problem;

use super::periods::moved;
use super::tuning::TUNING;
use super::{Annealer, Best, Rng};

#[derive(Clone, Copy, Default)]
struct Entry {
    key: u64,
    cost: f64,
}

pub(in crate::search) struct Exact<'a> {
    problem: &'a Problem,
    scorer: Scorer<'a>,
    /// By kind.
    kind_keys: Vec<u64>,
    /// The schedule that was last scored.
    starts: Vec<usize>,
    /// By period: its key with the jobs of `starts`, and its latest entry.
    keys: Vec<u64>,
    latest: Vec<Entry>,
    cache: Vec<Entry>,
}

impl<'a> Exact<'a> {
    /// `None` where no cost is estimated.
    pub fn new(problem: &'a Problem) -> Option<Self> {
        if !problem.periods.is_estimated() {
            return None;
        }
        let (mut rng, kinds) = (Rng::new(0, 0), problem.jobs.iter().map(|job| job.kind + 1).max().unwrap_or(0));
        Some(Self {
            problem,
            scorer: problem.periods.scorer(Accuracy::Search, |term| term.cost.is_estimated()),
            kind_keys: (0..kinds).map(|_| rng.bits()).collect(),
            starts: vec![problem.horizon; problem.jobs.len()],
            keys: (0..problem.horizon).map(|_| rng.bits()).collect(),
            latest: vec![Entry::default(); problem.horizon],
            cache: vec![Entry::default(); TUNING.cache_slots],
        })
    }

    fn update_keys(&mut self, starts: &[usize]) {
        for (job, (from, &to)) in self.starts.iter_mut().zip(starts).enumerate() {
            if *from != to {
                let ([left, entered], key) =
                    (moved(self.problem, job, *from, to), self.kind_keys[self.problem.jobs[job].kind]);
                self.keys[left].iter_mut().for_each(|sum| *sum = sum.wrapping_sub(key));
                self.keys[entered].iter_mut().for_each(|sum| *sum = sum.wrapping_add(key));
                *from = to;
            }
        }
    }

    /// The exact value of the estimated costs; `None` if it was stopped first.
    fn estimated_costs(&mut self, starts: &[usize], should_stop: &dyn Fn() -> bool) -> Option<f64> {
        self.update_keys(starts);
        for (period, &key) in self.keys.iter().enumerate() {
            if self.latest[period].key == key {
                continue;
            }
            let slot = &mut self.cache[key as usize % TUNING.cache_slots];
            if slot.key != key {
                if should_stop() {
                    return None;
                }
                let jobs = self.problem.jobs.iter().zip(starts);
                let running = jobs.filter(|&(job, &start)| period.wrapping_sub(start) < job.duration);
                *slot = Entry { key, cost: (self.scorer)(period, &Vec::from_iter(running.map(|(job, _)| job.outage))) };
            }
            self.latest[period] = *slot;
        }
        Some(self.latest.iter().map(|entry| entry.cost).sum())
    }

    /// The exact cost of the annealer's schedule.
    pub fn total(&mut self, annealer: &Annealer<'_>, should_stop: &dyn Fn() -> bool) -> Option<f64> {
        let state = &annealer.state;
        Some(state.cost - state.periods.estimate(self.problem) + self.estimated_costs(&state.starts, should_stop)?)
    }

    /// Anneals a schedule that breaks no rule on the exact cost, and returns the best that it met.
    /// The estimate screens the moves.
    pub fn polish(&mut self, annealer: &mut Annealer<'_>, moves: u64, should_stop: &dyn Fn() -> bool) -> Option<Best> {
        let mut cost = self.total(annealer, should_stop)?;
        let mut best = Best { starts: annealer.state.starts.clone(), cost };
        let hot = annealer.step_cost * annealer.rng.between(TUNING.polish_temperature.0, TUNING.polish_temperature.1);
        for tried in 0..moves {
            if annealer.movable.is_empty() || (tried.is_multiple_of(TUNING.between_checks) && should_stop()) {
                break;
            }
            let Annealer { state, rng, movable, step_cost, .. } = annealer;
            let temperature = hot * (1.0 - tried as f64 / moves as f64).powi(3);
            let margin = *step_cost * rng.between(TUNING.polish_margin.0, TUNING.polish_margin.1);
            let tolerance = rng.tolerance(temperature);
            if !state.try_move(rng.pick(movable), movable, tolerance + margin, rng) {
                continue;
            }
            let exact = if state.is_feasible() { self.total(annealer, should_stop) } else { None };
            let Some(accepted) = exact.filter(|&exact| exact <= cost + tolerance) else {
                annealer.state.undo();
                continue;
            };
            cost = accepted;
            annealer.state.commit();
            if cost < best.cost {
                best.starts.copy_from_slice(&annealer.state.starts);
                best.cost = cost;
            }
        }
        Some(best)
    }
}
