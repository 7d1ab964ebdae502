//! The graph search: exact, where few outages can run at once.
//!
//! | step | what it does |
//! |---|---|
//! | [`classes`] | groups the jobs that no rule can tell apart |
//! | [`build`] | makes a graph in which every schedule is a path, and every path keeps the limits |
//! | [`multipliers`] | charges for the rule that each job starts once, so that the shortest path is a bound |
//! | [`select`] | drops the arcs that are on no path cheaper than the best schedule |
//! | [`labels`] | searches the paths for schedules |
//! | [`refine`] | splits nodes so that fewer paths break that rule, which raises the bound |
//!
//! [`relaxation`] takes turns at the last four until the bound meets the best schedule. This is successive sublimation
//! dynamic programming (Ibaraki and Nakamura, 1994), which Tanaka, Fujikuma and Araki (2009) applied to one machine.
//! [`survey`] shares the first three steps among searches that each force one start.

mod beam;
mod blocks;
mod build;
mod classes;
mod context;
mod dag;
mod job_set;
mod labels;
mod multipliers;
mod refine;
mod relaxation;
mod rules;
mod search;
mod select;
mod start_sets;
mod survey;
#[cfg(test)]
mod tests;
mod tuning;

pub(super) use search::Graph;
pub(crate) use survey::PricedGraph;
