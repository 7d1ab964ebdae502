//! The answer to a solve.

use crate::names::named_enum;
use crate::objective::{Objective, Scores};
use crate::schedule::Schedule;

use super::explain::Explanation;
use super::{Method, SearchRecord, TieBreak};

named_enum! {
    /// What is known of the system.
    pub enum Status {
        /// The schedule is proven best, to 1e-6 of its value or, if that is less, of what a plan can change.
        Optimal = "optimal",
        /// The schedule keeps every rule; a better one may exist.
        Feasible = "feasible",
        /// It is proven that no schedule exists.
        Infeasible = "infeasible",
        /// No schedule was found, and none was ruled out.
        Unknown = "unknown",
    }
}

named_enum! {
    /// Why the search ended.
    pub enum Stop {
        /// It proved the optimum, or that there is no schedule.
        Proven = "proven",
        /// It came within the gap that was asked for.
        Gap = "gap",
        /// Its time ran out.
        TimeLimit = "time_limit",
        /// It was told to stop.
        Interrupted = "interrupted",
        /// The method had nothing more to try.
        Converged = "converged",
    }
}

/// What [`solve`](crate::solve) found.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// What was optimised.
    pub objective: Objective,
    /// What is known. With a piecewise objective, it speaks of the approximation, as do `bound` and `gap`.
    pub status: Status,
    /// Why the search ended.
    pub stop: Stop,
    /// The best schedule, which has passed the checker.
    pub schedule: Option<Schedule>,
    /// The checker's score of the schedule.
    pub value: Option<f64>,
    /// The schedule's value by the piecewise approximation, where that was asked for.
    pub approximate_value: Option<f64>,
    /// No schedule is better than this.
    pub bound: Option<f64>,
    /// |value − bound| / |value|.
    pub gap: Option<f64>,
    /// What is known of the second objective, where [`Settings::then`](crate::Settings::then) names one.
    pub then: Option<TieBreak>,
    /// The method that was asked for. For [`Method::Auto`], the one that gave the proof, where one did.
    pub method: Method,
    /// The wall-clock time taken.
    pub seconds: f64,
    /// The schedule's value by each objective that the data allow.
    pub scores: Scores,
    /// Why no schedule exists, where that is proven.
    pub explanation: Option<Explanation>,
    /// What the user should know beside the figures, such as a starting schedule that could not be used.
    pub warnings: Vec<String>,
    pub(crate) search: SearchRecord,
}

impl Outcome {
    /// For `production`: value − bound, as a share of the [extra cost](Scores::extra_cost).
    /// Maintenance moves little of the whole cost, so this says more than [`gap`](Self::gap).
    pub fn extra_gap(&self) -> Option<f64> {
        let extra = self.scores.extra_cost().filter(|_| self.objective == Objective::Production)?;
        let open = self.value? - self.bound?;
        Some(if open > 0.0 { (open / extra.max(0.0)).min(1.0) } else { 0.0 })
    }
}
