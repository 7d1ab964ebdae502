//! Every method on an objective that none of them knows: `objective/example.rs`, which is one file.

use crate::milp::{Encoding, Formulation, Purpose};
use crate::problem::Problem;
use crate::solver::Solver;

use crate::search::samples::{self, at_most};
use crate::search::{Method, MilpRun, Race, drawn};

/// Requires of a method the optimum of each sample, and a proof if it `proves`.
fn agrees_with_enumeration(cuts: bool, proves: bool, method: impl Fn(&Problem, &Race<'_>)) {
    let mut with_a_choice = 0;
    samples::for_each_example(60, cuts, |sample| {
        let (schedules, race, mut problem) = (sample.enumerate(), sample.race(1), sample.problem.clone());
        if !problem.tighten() {
            return assert!(schedules.is_empty(), "{}", sample.name);
        }
        method(&problem, &race);
        let optimum = schedules.first().map_or(f64::INFINITY, |&(_, cost)| cost);
        assert!(at_most(race.cost(), optimum) && at_most(race.standing().bound, optimum), "{}", sample.name);
        assert!(race.is_settled() || !proves, "{}", sample.name);
        assert!(race.standing().warnings.is_empty(), "{}", sample.name);
        with_a_choice += usize::from(schedules.last().is_some_and(|&(_, worst)| worst > optimum));
    });
    assert!(with_a_choice >= 15, "only {with_a_choice} samples have a choice");
}

#[test]
fn our_own_methods_need_only_a_new_objectives_cost() {
    for method in [Method::Auto, Method::Graph, Method::Forward, Method::Anneal] {
        agrees_with_enumeration(false, method != Method::Anneal, drawn::by(method));
    }
}

#[test]
fn its_cuts_give_it_a_milp() {
    for formulation in [Formulation::Compact, Formulation::Xy] {
        agrees_with_enumeration(true, true, |problem, race| {
            let (model, encoding) = Encoding::new(problem, formulation, None, Purpose::Solve).unwrap();
            let run = MilpRun { problem, model, encoding, solver: Solver::best().into(), heuristics: true };
            run.run(race).unwrap();
        });
    }
}
