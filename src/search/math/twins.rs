//! Twins: jobs that no limit and no cost of periods can tell apart. Where one twin is always the more urgent, some
//! optimum starts it first, and a search need try no other order.

use crate::problem::{FORBIDDEN, Job};

use super::rounding;

pub(in crate::search) fn are_twins(a: &Job, b: &Job) -> bool {
    a.duration == b.duration && a.kind == b.kind && a.uses == b.uses
}

/// Whether swapping two twins, in any schedule where `b` starts first, is allowed and costs no more.
/// That is so when a's cost less b's never falls with time.
pub(in crate::search) fn may_lead(a: &Job, b: &Job) -> bool {
    let mut highest = f64::NEG_INFINITY;
    let periods = a.first.min(b.first)..=a.last().max(b.last());
    periods.map(|p| (a.cost_at(p), b.cost_at(p))).filter(|&(a, b)| a.min(b) < FORBIDDEN).all(|(a, b)| {
        highest = highest.max(a - b);
        a - b >= highest - rounding::COST * a.min(b).abs()
    })
}
