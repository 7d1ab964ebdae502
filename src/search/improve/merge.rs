//! Takes the better of two schedules in each stretch of time in which they differ.

use crate::problem::DECLINED;
use crate::search::local::State;

/// Changes the state's schedule, which must break no rule, towards `other` wherever that pays.
pub(super) fn merge(state: &mut State<'_>, other: &[usize]) {
    let span = |job: usize| {
        let (own, other) = (state.starts[job], other[job]);
        let later = if own.max(other) == DECLINED { own.min(other) } else { own.max(other) };
        (own.min(other), later + state.problem.jobs[job].duration, job)
    };
    let mut spans: Vec<_> = (0..other.len()).filter(|&job| state.starts[job] != other[job]).map(span).collect();
    spans.sort_unstable();
    let (mut cost, mut reached) = (state.cost, 0);
    for (i, &(_, end, job)) in spans.iter().enumerate() {
        state.apply(job, other[job], state.delta(job, other[job]));
        reached = reached.max(end);
        if spans.get(i + 1).is_none_or(|next| next.0 >= reached) {
            if state.is_feasible() && state.cost <= cost {
                cost = state.cost;
                state.commit();
            } else {
                state.undo();
            }
        }
    }
}
