//! HiGHS.

mod callback;

use highs::{ColProblem, HighsModelStatus as Status, HighsOptionValue, HighsSolutionStatus, Model};

use super::load::load;
use super::{Backend, End, Failure, Task};

pub(super) struct Highs;

impl Backend for Highs {
    fn version(&self) -> Option<String> {
        Some(callback::version())
    }

    fn refuses(&self, key: &str, value: &str) -> Option<&'static str> {
        let mut model = Model::new(ColProblem::default());
        model.try_set_option(key, value).err().map(|_| "HiGHS has no such option, or no such value for it")
    }

    fn solve(&self, task: &Task) -> Result<End, Failure> {
        // `try_into_inner` drops options and the start, so they are set after it.
        let mut model = load(task, good_lp::highs).try_into_inner().map_err(fault)?;
        if task.should_stop() {
            return Ok(End::Stopped);
        }
        configure(&mut model, task)?;
        if let Some(start) = task.start() {
            model.try_set_solution(Some(&start), None, None, None).map_err(fault)?;
        }
        callback::solve(model, task, |solved| {
            // Without a feasible point, HiGHS gives zeros.
            if solved.primal_solution_status() == HighsSolutionStatus::Feasible {
                task.point(solved.get_solution().columns());
            }
            let end = match solved.status() {
                Status::Optimal => End::Finished,
                // Every variable is bounded.
                Status::Infeasible | Status::UnboundedOrInfeasible => return Ok(End::Infeasible),
                Status::ReachedTimeLimit | Status::ReachedInterrupt => End::Stopped,
                other => return Err(fault(other)),
            };
            // A run that was stopped before the first node leaves the bound at 0, not at minus infinity.
            if solved.int_info_value(c"simplex_iteration_count").is_ok_and(|count| count > 0) {
                task.bound(solved.double_info_value(c"mip_dual_bound").map_err(fault)?);
            }
            // When presolve shows that nothing beats the start, HiGHS leaves its bound where it was.
            if end == End::Finished {
                if task.choice.has_own_gap() {
                    return Ok(End::Stopped);
                }
                task.bound(solved.objective_value() - task.absolute_gap());
            }
            Ok(end)
        })
    }
}

fn configure(model: &mut Model, task: &Task) -> Result<(), Failure> {
    fn set(model: &mut Model, name: &str, value: impl HighsOptionValue) -> Result<(), Failure> {
        model.try_set_option(name, value).map_err(|_| fault(name))
    }
    let options = &task.options;
    set(model, "output_flag", options.verbose)?;
    set(model, "log_to_console", options.verbose)?;
    set(model, "mip_rel_gap", 0.0)?;
    set(model, "mip_abs_gap", task.absolute_gap())?;
    set(model, "time_limit", task.seconds_left())?;
    set(model, "threads", options.threads as i32)?;
    set(model, "random_seed", (options.seed % i32::MAX as u64) as i32)?;
    set(model, "presolve", if options.presolve { "choose" } else { "off" })?;
    if !options.heuristics {
        set(model, "mip_heuristic_effort", 0.0)?;
        for heuristic in ["feasibility_jump", "rins", "rens", "root_reduced_cost"] {
            set(model, &format!("mip_heuristic_run_{heuristic}"), false)?;
        }
    }
    task.choice.parameters.iter().try_for_each(|(key, value)| set(model, key, value.as_str()))
}

/// The memory limit arrives here too, as an error of the run. The callbacks have by then passed on every point.
fn fault(cause: impl std::fmt::Debug) -> Failure {
    Failure(format!("{cause:?}"))
}
