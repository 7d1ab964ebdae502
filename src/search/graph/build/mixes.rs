//! What a period costs with a mix of kinds running. Each mix is scored once, in the periods in which some step has it.

use crate::objective::period::Accuracy;
use crate::problem::Problem;

use super::periods::Periods;
use super::steps::Steps;

pub(super) struct MixCosts {
    words: usize,
    /// By mix and word: the periods in which it occurs.
    periods: Vec<u64>,
    /// By mix and word: where the costs of those periods begin.
    firsts: Vec<u32>,
    costs: Vec<f64>,
}

impl MixCosts {
    /// `None` if `go_on` says no.
    pub fn new(problem: &Problem, steps: &Steps, go_on: &dyn Fn() -> bool) -> Option<Self> {
        let words = Periods::words(problem.horizon);
        let mut periods = vec![0; steps.mixes.lists.len() * words];
        for (step, own) in steps.steps.iter().zip(steps.periods.chunks(words)) {
            periods[step.mix as usize * words..].iter_mut().zip(own).for_each(|(all, own)| *all |= own);
        }
        let (mut firsts, mut costs, mut running) = (Vec::with_capacity(periods.len()), Vec::new(), Vec::new());
        let mut score = problem.periods.scorer(Accuracy::Proof, |_| true);
        for (number, (mix, periods)) in steps.mixes.lists.iter().zip(periods.chunks(words)).enumerate() {
            if number.is_multiple_of(16) && !go_on() {
                return None;
            }
            running.clear();
            running.extend(mix.iter().map(|&job| problem.jobs[usize::from(job)].outage));
            for (word, mut bits) in periods.iter().copied().enumerate() {
                firsts.push(costs.len() as u32);
                while bits != 0 {
                    costs.push(score(64 * word + bits.trailing_zeros() as usize, &running));
                    bits &= bits - 1;
                }
            }
        }
        Some(Self { words, periods, firsts, costs })
    }

    /// Whether each mix costs the same in all its periods.
    pub fn are_timeless(&self) -> bool {
        let firsts = self.firsts.iter().step_by(self.words).map(|&first| first as usize);
        let mut mixes = firsts.clone().zip(firsts.skip(1).chain([self.costs.len()]));
        mixes.all(|(first, end)| self.costs[first..end].iter().all(|&cost| cost == self.costs[first]))
    }

    /// Infinite in a period in which the mix cannot run.
    pub fn get(&self, mix: u32, period: usize) -> f64 {
        let (word, bit) = (mix as usize * self.words + period / 64, 1u64 << (period % 64));
        if self.periods[word] & bit == 0 {
            return f64::INFINITY;
        }
        self.costs[(self.firsts[word] + (self.periods[word] & (bit - 1)).count_ones()) as usize]
    }
}
