//! A cost for each start that never exceeds the loss of load, so that its bounds hold for `lole` and `eue`.

use rustc_hash::FxHashMap;

use crate::objective::adequacy::Measure;
use crate::problem::{Loss, Problem};
use crate::search::local::Tables;

/// The problem with its loss of load replaced by the figure with no maintenance and, for `eue`, what each outage
/// adds alone. Unserved energy is convex in the capacity lost, so outages together add at least that much.
/// No such rule holds for `lole`, or where capacities are rounded to the table's grid.
pub(super) fn below_loss(problem: &Problem, loss: &Loss, should_stop: &dyn Fn() -> bool) -> Problem {
    let mut linear = Problem { loss: None, constant: problem.constant + loss.without_maintenance(), ..problem.clone() };
    let weights: Vec<_> = loss.weights.iter().copied().filter(|&(measure, _)| measure == Measure::Eue).collect();
    if weights.is_empty() || !loss.model.grid.exact {
        return linear;
    }
    let convex = Loss { model: loss.model.clone(), weights };
    let mut tables = Tables::new(&convex);
    tables.take_out([], None);
    let before: Vec<_> = (0..problem.horizon).map(|p| tables.cost(p)).collect();
    let mut by_kind = FxHashMap::default();
    // A job with one start may be history in which two outages of a unit overlapped, and those do not add up.
    for job in linear.jobs.iter_mut().filter(|job| job.cost.len() > 1).take_while(|_| !should_stop()) {
        let added = by_kind.entry(tables.kind(job)).or_insert_with(|| {
            tables.take_out([&*job], None);
            super::dual::running_sums((0..problem.horizon).map(|p| (tables.cost(p) - before[p]).max(0.0)))
                .collect::<Vec<_>>()
        });
        for (start, cost) in job.window().zip(&mut job.cost) {
            *cost += added[start + job.duration] - added[start];
        }
    }
    linear
}
