//! What is left of each row of each limit, in whole numbers, and the price of exceeding it.

use std::ops::Range;

use crate::problem::{DECLINED, Job, Limit, Need, Problem, Rows as Grouping, Use};
use crate::search::math::typical_uses;

/// A job's use of one limit, in whole numbers.
#[derive(Debug, Clone)]
struct Take {
    limit: usize,
    span: usize,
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
    /// Where rows are not periods: the first start, and for each from there the rows with their amounts.
    Listed(usize, Vec<Vec<(usize, f64)>>),
    /// What it takes from the first row while it is declined.
    Declined([(usize, f64); 1]),
}

/// Rows in which a limit is exceeded.
#[derive(Debug, Clone, Copy)]
pub(super) struct Clash {
    pub limit: usize,
    pub first: usize,
    pub last: usize,
}

/// Each limit has unlimited rows past the horizon. Jobs run on into those, and lie there while they have no start.
#[derive(Debug, Clone)]
pub(in crate::search) struct Rows {
    horizon: usize,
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
    fn new(limit: &Limit, used: &Use, job: &Job) -> Self {
        let whole = |amount: f64| limit.whole(amount);
        let amounts = match used.need.map(whole) {
            _ if limit.rows != Grouping::Periods => {
                let taken = |start| limit.taken(used, start).map(|(row, amount)| (row, whole(amount))).collect();
                Amounts::Listed(job.first, job.window().map(taken).collect())
            }
            Need::Flat(need) => Amounts::Flat(need),
            Need::ByStep(profile) => {
                let gap = vec![0.0; used.span];
                Amounts::ByStep([&gap[..], &profile[..used.span], &gap].concat())
            }
            Need::ByPeriod(series) => {
                Amounts::ByPeriod(job.first, (job.first..job.window().end + used.span).map(|p| series.at(p)).collect())
            }
        };
        Self { limit: used.limit, span: used.span, amounts }
    }

    /// The rows and amounts of a start, where they are listed.
    fn listed(&self, start: usize) -> Option<&[(usize, f64)]> {
        match &self.amounts {
            Amounts::Listed(first, lists) => Some(lists.get(start.wrapping_sub(*first)).map_or(&[], |list| list)),
            Amounts::Declined(list) => Some(if start == DECLINED { list } else { &[] }),
            _ => None,
        }
    }

    /// The change in penalty if the job moved.
    #[inline(always)]
    fn delta(&self, moved: [usize; 2], horizon: usize, free: &[f64], weight: &[f64]) -> f64 {
        let (d, [from, to]) = (self.span, moved.map(|start| start.min(horizon)));
        match &self.amounts {
            Amounts::Listed(..) | Amounts::Declined(_) => {
                let [old, new] = moved.map(|start| self.listed(start).unwrap_or_default());
                let at = |list: &[(usize, f64)], row| list.iter().find(|own| own.0 == row).map_or(0.0, |own| own.1);
                let rows = old.iter().chain(new.iter().filter(|own| at(old, own.0) == 0.0));
                rows.map(|&(row, _)| rise(&free[row..=row], &weight[row..], |_| at(new, row) - at(old, row))).sum()
            }
            Amounts::Flat(need) => {
                let (left, entered) = traded(from, to, d);
                rise(&free[left.clone()], &weight[left], |_| -need)
                    + rise(&free[entered.clone()], &weight[entered], |_| *need)
            }
            Amounts::ByPeriod(first, amounts) => {
                let (left, entered) = traded(from, to, d);
                let at = |period: usize| amounts.get(period.wrapping_sub(*first)).copied().unwrap_or(0.0);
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
    pub(super) fn new(problem: &Problem) -> Self {
        let longest = problem.jobs.iter().flat_map(|job| &job.uses).map(|used| used.span).max().unwrap_or(0);
        let stride = problem.limits.iter().map(|limit| limit.room.len()).fold(problem.horizon + longest, usize::max);
        let mut free = vec![f64::INFINITY; problem.limits.len() * stride];
        for (limit, free) in problem.limits.iter().zip(free.chunks_mut(stride)) {
            free.iter_mut().zip(&limit.room).for_each(|(free, &room)| *free = limit.whole(room));
        }
        let takes = |job: &Job| {
            let binds = |used: &&Use| {
                let (limit, reach) = (&problem.limits[used.limit], job.first..job.window().end + used.span - 1);
                reach.filter_map(|period| limit.row(period)).any(|row| limit.room[row].is_finite())
            };
            let running = job.uses.iter().filter(binds).map(|used| Take::new(&problem.limits[used.limit], used, job));
            let declined = job.decline.iter().flat_map(|decline| &decline.uses).map(|&(limit, amount)| Take {
                limit,
                span: 0,
                amounts: Amounts::Declined([(0, problem.limits[limit].whole(amount))]),
            });
            running.chain(declined).collect()
        };
        let typical = typical_uses(problem).into_iter().zip(&problem.limits);
        Self {
            horizon: problem.horizon,
            stride,
            needs: problem.jobs.iter().map(takes).collect(),
            weight: vec![0.0; free.len()],
            free,
            typical: typical.map(|(typical, limit)| (typical * limit.scale).max(1.0)).collect(),
        }
    }

    /// Sets each row's weight from its limit and its place in that.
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
            delta += need.delta([from, to], self.horizon, free, weight);
        }
        delta
    }

    /// Moves a job, and returns the change in the number of exceeded rows.
    pub(super) fn shift(&mut self, job: usize, from: usize, to: usize) -> isize {
        let (mut broken, moved, from, to) = (0, [from, to], from.min(self.horizon), to.min(self.horizon));
        for need in &self.needs[job] {
            let free = &mut self.free[need.limit * self.stride..][..self.stride];
            let mut take = |free: &mut f64, more: f64| {
                broken += isize::from(*free < more) - isize::from(*free < 0.0);
                *free -= more;
            };
            let (left, entered) = traded(from, to, need.span);
            match &need.amounts {
                Amounts::Listed(..) | Amounts::Declined(_) => {
                    for (start, sign) in moved.into_iter().zip([-1.0, 1.0]) {
                        let listed = need.listed(start).unwrap_or_default();
                        listed.iter().for_each(|&(row, amount)| take(&mut free[row], sign * amount));
                    }
                }
                Amounts::Flat(flat) => {
                    free[left].iter_mut().for_each(|free| take(free, -flat));
                    free[entered].iter_mut().for_each(|free| take(free, *flat));
                }
                Amounts::ByPeriod(first, amounts) => {
                    let at = |period: usize| amounts.get(period.wrapping_sub(*first)).copied().unwrap_or(0.0);
                    left.for_each(|period| take(&mut free[period], -at(period)));
                    entered.for_each(|period| take(&mut free[period], at(period)));
                }
                Amounts::ByStep(padded) => {
                    let profile = &padded[need.span..2 * need.span];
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

    /// Where a limit is exceeded that a job takes from. `turn` chooses among several limits.
    pub(super) fn clash(&self, job: usize, start: usize, turn: usize) -> Option<Clash> {
        let (early, late) = self.needs[job].split_at(turn.min(self.needs[job].len()));
        late.iter().chain(early).find_map(|need| {
            let (limit, free) = (need.limit, &self.free[need.limit * self.stride..]);
            if let Some(listed) = need.listed(start) {
                return listed.iter().find(|own| free[own.0] < 0.0).map(|own| Clash {
                    limit,
                    first: own.0,
                    last: own.0,
                });
            }
            let free = &free[start.min(self.horizon)..][..need.span];
            let first = start + free.iter().position(|&free| free < 0.0)?;
            Some(Clash { limit, first, last: start + free.iter().rposition(|&free| free < 0.0)? })
        })
    }

    /// For how many periods a job uses a limit, if it takes from this row of it.
    pub(super) fn span_over(&self, job: usize, start: usize, limit: usize, row: usize) -> Option<usize> {
        let holds = |need: &&Take| match need.listed(start) {
            Some(listed) => listed.iter().any(|own| own.0 == row),
            None => row.wrapping_sub(start) < need.span,
        };
        self.needs[job].iter().filter(|need| need.limit == limit).find(holds).map(|need| need.span)
    }
}
