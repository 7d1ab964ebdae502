//! What is left of each limit in each period, in whole numbers, and the price of exceeding it.

use std::ops::Range;

use crate::problem::Problem;

/// A job's use of one limit.
#[derive(Debug, Clone)]
struct Need {
    limit: usize,
    flat: Option<f64>,
    profile: Vec<f64>,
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
    needs: Vec<Vec<Need>>,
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

fn excess(free: f64) -> f64 {
    if free < 0.0 { -free } else { 0.0 }
}

impl Need {
    /// Calls `visit` with each period whose use changes, and by how much.
    #[inline]
    fn changes(&self, from: usize, to: usize, mut visit: impl FnMut(usize, f64)) {
        let duration = self.profile.len();
        if let Some(need) = self.flat {
            let (left, entered) = traded(from, to, duration);
            left.for_each(|p| visit(p, -need));
            entered.for_each(|p| visit(p, need));
        } else if from.abs_diff(to) >= duration {
            (from..).zip(&self.profile).for_each(|(p, &need)| visit(p, -need));
            (to..).zip(&self.profile).for_each(|(p, &need)| visit(p, need));
        } else {
            let at = |p: usize, start: usize| self.profile.get(p.wrapping_sub(start)).copied().unwrap_or(0.0);
            (from.min(to)..from.max(to) + duration).for_each(|p| visit(p, at(p, to) - at(p, from)));
        }
    }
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
                let profile: Vec<_> = used.profile.iter().map(|&need| limit.whole(need)).collect();
                totals[used.limit].0 += profile.iter().sum::<f64>() / job.duration as f64;
                totals[used.limit].1 += 1.0;
                if limit.room[job.reach()].iter().any(|room| room.is_finite()) {
                    needs.push(Need { limit: used.limit, flat: used.flat().map(|need| limit.whole(need)), profile });
                }
            }
        }
        let typical = totals.into_iter().map(|(sum, count)| f64::max(sum / count, 1.0)).collect();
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
            need.changes(from, to, |p, more| delta += weight[p] * (excess(free[p] - more) - excess(free[p])));
        }
        delta
    }

    /// Moves a job, and returns the change in the number of exceeded rows.
    pub(super) fn shift(&mut self, job: usize, from: usize, to: usize) -> isize {
        let mut broken = 0;
        for need in &self.needs[job] {
            let free = &mut self.free[need.limit * self.stride..][..self.stride];
            need.changes(from, to, |p, more| {
                broken += isize::from(free[p] < more) - isize::from(free[p] < 0.0);
                free[p] -= more;
            });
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
            let free = &self.free[need.limit * self.stride + start..][..need.profile.len()];
            let first = start + free.iter().position(|&free| free < 0.0)?;
            Some(Clash { limit: need.limit, first, last: start + free.iter().rposition(|&free| free < 0.0)? })
        })
    }

    pub(super) fn uses(&self, job: usize, limit: usize) -> bool {
        self.needs[job].iter().any(|need| need.limit == limit)
    }
}
