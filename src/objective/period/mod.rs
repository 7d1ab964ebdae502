//! A cost of each period that depends on which outages run in it. This is all that methods know of such an objective.
//!
//! Only [`cost`](PeriodCost::cost), [`kind`](PeriodCost::kind) and [`least`](PeriodCost::least) must be written. With
//! them the graph search is exact and local search works. The other methods make those faster, and
//! [`convex`](PeriodCost::convex) gives a MILP and a bound on large fleets. `objective/example.rs` is a small one.

mod convex;
mod series;
mod tracker;

pub(crate) use convex::{Convex, Cut};
pub(crate) use series::Series;
pub(crate) use tracker::{OneSum, Tracker};

use std::fmt::Debug;
use std::ops::Range;
use std::sync::Arc;

/// [`PeriodCost::cost`] of a period and the outages that run, with memory of its own.
pub(crate) type Scorer<'a> = Box<dyn FnMut(usize, &[usize]) -> f64 + 'a>;

/// What a scorer's figures are for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Accuracy {
    /// A proof rests on them. The same outages are scored in one period after another.
    Proof,
    /// They steer a search, and may lose some digits for speed. Periods and outages come in any order.
    Search,
}

/// A cost to minimise. Outages are named by their position in the system, and periods by index.
pub(crate) trait PeriodCost: Debug + Send + Sync + 'static {
    /// The cost of a period in which these outages run.
    ///
    /// Each stands for any outage of its [`kind`](Self::kind) on a unit of its own, so one may be listed twice.
    fn cost(&self, period: usize, running: &[usize]) -> f64;

    /// Outages have the same kind only if one can take the other's place in any period at the same cost.
    fn kind(&self, outage: usize) -> Vec<u64>;

    /// No schedule costs less over the whole horizon.
    fn least(&self) -> f64;

    /// The cost of each period when each outage runs in its span. Every schedule is scored by this.
    fn by_period(&self, horizon: usize, spans: &[Range<usize>]) -> Vec<f64> {
        let mut running = vec![Vec::new(); horizon];
        for (outage, span) in spans.iter().enumerate() {
            running[span.clone()].iter_mut().for_each(|running| running.push(outage));
        }
        running.iter().enumerate().map(|(period, running)| self.cost(period, running)).collect()
    }

    /// For a cost that gains by keeping tables from one call to the next.
    fn scorer(&self, _: Accuracy) -> Scorer<'_> {
        Box::new(|period, running| self.cost(period, running))
    }

    /// Follows the cost through the moves of local search, starting with nothing out.
    fn tracker(self: Arc<Self>, horizon: usize) -> Box<dyn Tracker> {
        Box::new(tracker::Rescoring::new(self, horizon))
    }

    /// Whether the tracker only estimates the cost. Local search then polishes its schedules with the scorer.
    fn is_estimated(&self) -> bool {
        false
    }

    /// A convex function that never exceeds the cost.
    fn convex(&self) -> Option<&dyn Convex> {
        None
    }

    /// Whether no outage ever lowers a period's cost. That gives a bound where few outages run at once, convex or not.
    fn never_falls(&self) -> bool {
        false
    }

    /// Whether every cost is a whole number, which lets bounds be rounded up.
    fn is_whole(&self) -> bool {
        false
    }
}
