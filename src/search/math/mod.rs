//! Mathematics that more than one method needs, or that knows nothing of schedules.

pub(super) mod lbfgs;
pub(super) mod shor;
pub(super) mod soft;
pub(super) mod twins;

use crate::problem::Problem;

/// What floating point may lose. Every bound gives this up, so that rounding cannot make it false.
pub(super) mod rounding {
    /// Of a cost, or of a difference of two: a few hundred times what one operation on it may lose.
    pub const COST: f64 = 1e-13;
    /// Of a long sum, as a share of its terms' magnitudes.
    pub const SUM: f64 = 1e-11;
    /// Far more than either, for a figure that need not be sharp.
    pub const AMPLE: f64 = 1e-6;
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Adds `factor` times `other` to a vector.
pub(super) fn add(sum: &mut [f64], factor: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += factor * other);
}

/// The lesser of two numbers, in one instruction: `f64::min` must look out for NaN.
#[inline(always)]
pub(super) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// Infinite where there is none.
pub(super) fn least(figures: impl IntoIterator<Item = f64>) -> f64 {
    figures.into_iter().fold(f64::INFINITY, |least, figure| lesser(figure, least))
}

/// How far the dearest of the finite costs lies above the cheapest.
pub(super) fn spread(costs: impl Iterator<Item = f64> + Clone) -> f64 {
    let finite = costs.filter(|cost| cost.is_finite());
    finite.clone().reduce(f64::max).map_or(0.0, |most| most - least(finite))
}

/// More than a constant and one finite cost from each table can add up to. A bound above it proves that there is no schedule.
pub(super) fn ceiling<'a>(constant: f64, tables: impl Iterator<Item = &'a Vec<f64>>) -> f64 {
    let dearest = tables.filter_map(|costs| costs.iter().copied().filter(|cost| cost.is_finite()).reduce(f64::max));
    dearest.chain([constant]).map(|cost| cost + rounding::AMPLE * cost.abs()).sum::<f64>() + rounding::AMPLE.sqrt()
}

/// By limit: the mean use of the jobs that use it, or 1. Heuristics measure an excess in these.
pub(super) fn typical_uses(problem: &Problem) -> Vec<f64> {
    let mut totals = vec![(0.0, 0.0); problem.limits.len()];
    for job in &problem.jobs {
        let declined = job.decline.iter().flat_map(|decline| decline.uses.iter().copied());
        for (limit, amount) in job.uses.iter().map(|used| (used.limit, used.need.typical())).chain(declined) {
            totals[limit] = (totals[limit].0 + amount, totals[limit].1 + 1.0);
        }
    }
    totals.into_iter().map(|(sum, count)| if sum > 0.0 { sum / count } else { 1.0 }).collect()
}
