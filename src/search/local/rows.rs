//! What is left of each limit in each period, in whole numbers, and the price of exceeding it.

use std::ops::Range;

use crate::problem::{Job, Need, Problem};

/// A job's use of one limit, in whole numbers.
#[derive(Debug, Clone)]
struct Take {
    limit: usize,
    duration: usize,
    amounts: Amounts,
}

/// A [`Need`] laid out for quick sums.
#[derive(Debug, Clone)]
enum Amounts {
    Flat(f64),
    /// The profile, with as many zeros before and after it.
    ByStep(Vec<f64>),
    /// The first period that the job can reach, and the amount in each from there to the last.
    ByPeriod(usize, Vec<f64>),
}

/// Periods in which a limit is exceeded.
#[derive(Debug, Clone, Copy)]
pub(super) struct Clash {
    pub limit: usize,
    pub first: usize,
    pub last: usize,
}

/// A row is a limit in a period. Each limit has unlimited rows past the horizon, where jobs wait to be placed.
#[derive(Debug, Clone)]
pub(in crate::search) struct Rows {
    stride: usize,
    needs: Vec<Vec<Take>>,
    /// Negative where the limit is exceeded.
    free: Vec<f64>,
    /// The penalty for each whole unit of excess.
    pub weight: Vec<f64>,
    /// By limit: the mean use of the jobs that use it.
    pub typical: Vec<f64>,
}

/// The periods that a job leaves, and those that it enters, when its start moves.
pub(super) fn traded(from: usize, to: usize, duration: usize) -> (Range<usize>, Range<usize>) {
    let count = from.abs_diff(to).min(duration);
    if from < to {
        (from..from + count, to + duration - count..to + duration)
    } else {
        (from + duration - count..from + duration, to..to + count)
    }
}

impl Take {
    fn new(limit: usize, need: Need, job: &Job) -> Self {
        let amounts = match need {
            Need::Flat(need) => Amounts::Flat(need),
            Need::ByStep(profile) => {
                let gap = vec![0.0; job.duration];
                Amounts::ByStep([&gap[..], &profile, &gap].concat())
            }
            Need::ByPeriod(series) => Amounts::ByPeriod(job.first, job.reach().map(|p| series.at(p)).collect()),
        };
        Self { limit, duration: job.duration, amounts }
    }

    /// The change in penalty if the job moved.
    #[inline(always)]
    fn delta(&self, from: usize, to: usize, free: &[f64], weight: &[f64]) -> f64 {
        let d = self.duration;
        match &self.amounts {
            Amounts::Flat(need) => {
                let (left, entered) = traded(from, to, d);
                rise(&free[left.clone()], &weight[left], |_| -need)
                    + rise(&free[entered.clone()], &weight[entered], |_| *need)
            }
            Amounts::ByPeriod(first, amounts) => {
                let (left, entered) = traded(from, to, d);
                let at = |period: usize| amounts.get(period - first).copied().unwrap_or(0.0);
                rise(&free[left.clone()], &weight[left.clone()], |i| -at(left.start + i))
                    + rise(&free[entered.clone()], &weight[entered.clone()], |i| at(entered.start + i))
            }
            Amounts::ByStep(padded) if from.abs_diff(to) >= d => {
                let profile = &padded[d..2 * d];
                rise(&free[from..from + d], &weight[from..], |i| -profile[i])
                    + rise(&free[to..to + d], &weight[to..], |i| profile[i])
            }
            Amounts::ByStep(padded) => {
                let (first, count) = (from.min(to), from.abs_diff(to) + d);
                let (old, new) = (&padded[d + first - from..][..count], &padded[d + first - to..][..count]);
                rise(&free[first..first + count], &weight[first..], |i| new[i] - old[i])
            }
        }
    }
}

/// The change in penalty if each of these rows were used `more`.
#[inline(always)]
fn rise(free: &[f64], weight: &[f64], more: impl Fn(usize) -> f64) -> f64 {
    let weight = &weight[..free.len()];
    let mut sum = 0.0;
    for i in 0..free.len() {
        let (before, after) = (free[i], free[i] - more(i));
        if before < 0.0 || after < 0.0 {
            sum += weight[i] * (before.min(0.0) - after.min(0.0));
        }
    }
    sum
}

impl Rows {
    pub(super) fn new(problem: &Problem, stride: usize) -> Self {
        let mut free = vec![f64::INFINITY; problem.limits.len() * stride];
        for (limit, free) in problem.limits.iter().zip(free.chunks_mut(stride)) {
            free.iter_mut().zip(&limit.room).for_each(|(free, &room)| *free = limit.whole(room));
        }
        let mut totals = vec![(0.0, 0.0); problem.limits.len()];
        let mut needs = vec![Vec::new(); problem.jobs.len()];
        for (job, needs) in problem.jobs.iter().zip(&mut needs) {
            for used in &job.uses {
                let limit = &problem.limits[used.limit];
                let need = used.need.map(|need| limit.whole(need));
                totals[used.limit].0 += need.typical();
                totals[used.limit].1 += 1.0;
                if limit.room[job.reach()].iter().any(|room| room.is_finite()) {
                    needs.push(Take::new(used.limit, need, job));
                }
            }
        }
        let typical: Vec<_> = totals.into_iter().map(|(sum, count)| f64::max(sum / count, 1.0)).collect();
        Self { stride, needs, weight: vec![0.0; free.len()], free, typical }
    }

    /// Sets each row's weight from its limit and its period.
    pub fn weigh(&mut self, weight: impl Fn(usize, usize) -> f64) {
        for (limit, weights) in self.weight.chunks_mut(self.stride).enumerate() {
            weights.iter_mut().enumerate().for_each(|(p, w)| *w = weight(limit, p));
        }
    }

    /// Multiplies every weight, but keeps the penalty for a typical use between `least` and `most`.
    pub(super) fn scale_weights(&mut self, factor: f64, least: f64, most: f64) {
        for (weights, typical) in self.weight.chunks_mut(self.stride).zip(&self.typical) {
            let (least, most) = (least / typical, most / typical);
            weights.iter_mut().for_each(|weight| *weight = (*weight * factor).clamp(least, most));
        }
    }

    /// The change in penalty if a job moved.
    pub(super) fn delta(&self, job: usize, from: usize, to: usize) -> f64 {
        let mut delta = 0.0;
        for need in &self.needs[job] {
            let rows = need.limit * self.stride..(need.limit + 1) * self.stride;
            let (free, weight) = (&self.free[rows.clone()], &self.weight[rows]);
            delta += need.delta(from, to, free, weight);
        }
        delta
    }

    /// Moves a job, and returns the change in the number of exceeded rows.
    pub(super) fn shift(&mut self, job: usize, from: usize, to: usize) -> isize {
        let mut broken = 0;
        for need in &self.needs[job] {
            let free = &mut self.free[need.limit * self.stride..][..self.stride];
            let mut take = |free: &mut f64, more: f64| {
                broken += isize::from(*free < more) - isize::from(*free < 0.0);
                *free -= more;
            };
            let (left, entered) = traded(from, to, need.duration);
            match &need.amounts {
                Amounts::Flat(flat) => {
                    free[left].iter_mut().for_each(|free| take(free, -flat));
                    free[entered].iter_mut().for_each(|free| take(free, *flat));
                }
                Amounts::ByPeriod(first, amounts) => {
                    let at = |period: usize| amounts.get(period - first).copied().unwrap_or(0.0);
                    left.for_each(|period| take(&mut free[period], -at(period)));
                    entered.for_each(|period| take(&mut free[period], at(period)));
                }
                Amounts::ByStep(padded) => {
                    let profile = &padded[need.duration..2 * need.duration];
                    free[from..].iter_mut().zip(profile).for_each(|(free, need)| take(free, -need));
                    free[to..].iter_mut().zip(profile).for_each(|(free, need)| take(free, *need));
                }
            }
        }
        broken
    }

    /// The exceeded rows, each with its excess.
    pub(super) fn exceeded(&self) -> impl Iterator<Item = (usize, f64)> {
        self.free.iter().enumerate().filter(|(_, free)| **free < 0.0).map(|(row, free)| (row, -free))
    }

    pub(super) fn clash_at(&self, row: usize) -> Clash {
        Clash { limit: row / self.stride, first: row % self.stride, last: row % self.stride }
    }

    /// Where a limit that a job uses is exceeded while it runs. `turn` chooses among several limits.
    pub(super) fn clash(&self, job: usize, start: usize, turn: usize) -> Option<Clash> {
        let (early, late) = self.needs[job].split_at(turn.min(self.needs[job].len()));
        late.iter().chain(early).find_map(|need| {
            let free = &self.free[need.limit * self.stride + start..][..need.duration];
            let first = start + free.iter().position(|&free| free < 0.0)?;
            Some(Clash { limit: need.limit, first, last: start + free.iter().rposition(|&free| free < 0.0)? })
        })
    }

    pub(super) fn uses(&self, job: usize, limit: usize) -> bool {
        self.needs[job].iter().any(|need| need.limit == limit)
    }
}
