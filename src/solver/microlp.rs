//! microlp, which is pure Rust.

use std::time::Duration;

use microlp::SolveOptions;

use crate::logging;

use super::load::load;
use super::{Backend, End, Failure, Sizes, Task};

/// microlp can resume, so it runs in slices, between which we hear from it and can stop it.
const SLICE: Duration = Duration::from_millis(50);

pub(super) struct Microlp;

impl Backend for Microlp {
    fn sizes(&self) -> Sizes {
        Sizes::NARROW
    }

    fn version(&self) -> Option<String> {
        // The crate does not give its own.
        Some("0.6".into())
    }

    fn refuses(&self, _: &str, _: &str) -> Option<&'static str> {
        Some("it takes none")
    }

    fn solve(&self, task: &Task) -> Result<End, Failure> {
        let problem = load(task, good_lp::microlp);
        // good_lp keeps microlp's variables to itself. They are only positions, so another problem's will do.
        let mut twin = microlp::Problem::new(microlp::OptimizationDirection::Minimize);
        let variables: Vec<_> = task.model.columns.iter().map(|_| twin.add_binary_var(0.0)).collect();
        let mut options = SolveOptions::default();
        options.time_limit = Some(SLICE);
        options.warm_start = task.start().map(|start| variables.iter().copied().zip(start).collect());
        let (mut result, mut best) = (problem.as_inner().solve_with(options), f64::INFINITY);
        loop {
            let outcome = match result {
                Ok(outcome) => outcome,
                Err(microlp::Error::Infeasible) => return Ok(End::Infeasible),
                Err(error) => return Err(Failure(error.to_string())),
            };
            if let Some(solution) = outcome.solution().filter(|solution| solution.objective() < best) {
                best = solution.objective();
                task.point(&Vec::from_iter(variables.iter().map(|&variable| solution.var_value_raw(variable))));
            }
            if outcome.is_optimal() {
                task.bound(best);
                return Ok(End::Finished);
            }
            let stats = outcome.stats();
            stats.best_bound.into_iter().for_each(|bound| task.bound(bound));
            let (nodes, pivots) = (stats.nodes_solved, stats.lp_iterations);
            logging::line(task.options.verbose, format_args!("microlp: {nodes} nodes, {pivots} pivots"));
            if task.should_stop() {
                return Ok(End::Stopped);
            }
            result = outcome.resume();
        }
    }
}
