//! The exact loss of load of schedules that differ little, and annealing on it.

use rustc_hash::FxHashMap;

use crate::problem::{Job, Problem};

use super::rows::traded;
use super::{Annealer, Best, Dice, Tables};

/// The figures that are remembered; a power of two.
const SLOTS: usize = 1 << 18;

/// Remembers a period's figure under the sum of random keys for the period and for the kinds of unit that are out.
pub(in crate::search) struct Exact<'a> {
    problem: &'a Problem,
    job_keys: Vec<u64>,
    period_keys: Vec<u64>,
    starts: Vec<usize>,
    /// By period: the key that it was last scored under, and that score.
    scored: Vec<(u64, f64)>,
    memory: Vec<(u64, f64)>,
    tables: Tables<'a>,
}

impl<'a> Exact<'a> {
    /// `None` where the problem has no loss-of-load term.
    pub fn new(problem: &'a Problem) -> Option<Self> {
        let (loss, mut dice) = (problem.loss.as_ref()?, Dice::new(0, 0));
        let mut outages = vec![0; loss.model.units.len()];
        problem.jobs.iter().for_each(|job| outages[loss.model.unit_of(job.outage)] += 1);
        let (tables, mut kinds) = (Tables::new(loss), FxHashMap::default());
        let job_keys = problem.jobs.iter().map(|job| {
            let unit = loss.model.unit_of(job.outage);
            // Two outages of one unit that overlap do not add up as those of two units do.
            let kind = (tables.kind(job), (outages[unit] > 1).then_some(unit));
            *kinds.entry(kind).or_insert_with(|| dice.bits())
        });
        Some(Self {
            problem,
            job_keys: job_keys.collect(),
            period_keys: (0..problem.horizon).map(|_| dice.bits()).collect(),
            starts: vec![problem.horizon; problem.jobs.len()],
            scored: vec![(0, 0.0); problem.horizon],
            memory: vec![(0, 0.0); SLOTS],
            tables,
        })
    }

    /// The loss-of-load term of a schedule; `None` if it was stopped first.
    pub fn cost(&mut self, starts: &[usize], should_stop: &dyn Fn() -> bool) -> Option<f64> {
        for (j, (from, &to)) in self.starts.iter_mut().zip(starts).enumerate().filter(|(_, (from, to))| **from != **to)
        {
            let (left, entered) = traded(std::mem::replace(from, to), to, self.problem.jobs[j].duration);
            for (periods, key) in [(left, self.job_keys[j].wrapping_neg()), (entered, self.job_keys[j])] {
                self.period_keys
                    .iter_mut()
                    .take(periods.end)
                    .skip(periods.start)
                    .for_each(|sum| *sum = sum.wrapping_add(key));
            }
        }
        for p in 0..self.problem.horizon {
            let key = self.period_keys[p];
            if self.scored[p].0 != key {
                let slot = key as usize % SLOTS;
                if self.memory[slot].0 != key {
                    if should_stop() {
                        return None;
                    }
                    let runs = |(job, start): &(&Job, &usize)| p.wrapping_sub(**start) < job.duration;
                    self.tables
                        .take_out(self.problem.jobs.iter().zip(starts).filter(runs).map(|(job, _)| job), Some(p));
                    self.memory[slot] = (key, self.tables.cost(p));
                }
                self.scored[p] = self.memory[slot];
            }
        }
        Some(self.scored.iter().map(|&(_, figure)| figure).sum())
    }

    /// The exact cost of the annealer's schedule.
    pub fn total(&mut self, annealer: &Annealer<'_>, should_stop: &dyn Fn() -> bool) -> Option<f64> {
        let state = &annealer.state;
        Some(state.cost - state.periods.estimate(self.problem) + self.cost(&state.starts, should_stop)?)
    }

    /// Anneals a schedule that breaks no rule on the exact cost, and returns the best that it met.
    /// The estimate screens the moves, mostly at a low temperature, since a new exact figure costs as much as hundreds of them.
    pub fn polish(&mut self, annealer: &mut Annealer<'_>, moves: u64, should_stop: &dyn Fn() -> bool) -> Option<Best> {
        let mut cost = self.total(annealer, should_stop)?;
        let mut best = Best { starts: annealer.state.starts.clone(), cost };
        let hot = annealer.step_cost * annealer.dice.between(0.003, 1.0);
        for tried in 0..moves {
            if annealer.movable.is_empty() || (tried % 256 == 0 && should_stop()) {
                break;
            }
            let Annealer { state, dice, movable, step_cost, .. } = annealer;
            let temperature = hot * (1.0 - tried as f64 / moves as f64).powi(3);
            let doubt = *step_cost * dice.between(0.003, 3.0);
            let tolerance = dice.tolerance(temperature);
            if !state.try_move(dice.pick(movable), movable, tolerance + doubt, dice) {
                continue;
            }
            match state.is_feasible().then(|| self.total(annealer, should_stop)).flatten() {
                Some(new) if new <= cost + tolerance => {
                    cost = new;
                    annealer.state.commit();
                    if cost < best.cost {
                        best.starts.copy_from_slice(&annealer.state.starts);
                        best.cost = cost;
                    }
                }
                _ => annealer.state.undo(),
            }
        }
        Some(best)
    }
}
