use crate::search::local::{Rng, State};
use crate::search::samples::{self, Sample, at_most};
use crate::solver::Solver;

use super::outline::{Kept, stand_in};
use super::prove::Whole;
use super::rounds::Rounds;
use super::*;

/// The sample's problem where every job has a start.
fn tightened(sample: &Sample<'_>) -> Option<Problem> {
    let mut problem = sample.problem.clone();
    problem.tighten().then_some(problem)
}

#[test]
fn the_dual_bounds_every_schedule_and_every_start() {
    let mut raised = 0;
    samples::for_each(8, |sample| {
        let Some(problem) = tightened(sample) else { return };
        let (schedules, race) = (sample.enumerate(), sample.race(1));
        schedules.last().map(|(starts, _)| race.offer(starts));
        let dual = Dual::new(&problem, &race, &|| false);
        assert!(race.standing().warnings.is_empty(), "{}", sample.name);
        raised += usize::from(!at_most(dual.bound, problem.least_cost()));
        for (starts, cost) in &schedules {
            let reduced =
                problem.jobs.iter().zip(&dual.reduced).zip(starts).map(|((job, by), start)| by[start - job.first]);
            assert!(at_most(dual.bound + reduced.sum::<f64>(), *cost), "{}: {starts:?}", sample.name);
        }
    });
    assert!(raised > 20, "it raised only {raised} bounds");
}

#[test]
fn an_outline_has_a_schedule_as_good_as_any() {
    let (mut rng, mut replaced) = (Rng::new(0, 0), 0);
    samples::for_each(8, |sample| {
        let Some(problem) = tightened(sample).filter(|p| p.periods.is_empty()) else { return };
        let rows = (0..problem.limits.len() * problem.horizon).map(|_| rng.chance(0.15)).collect();
        let outline = Kept::new(&problem, rows).outline(&problem);
        let mut state = State::new(&outline).unwrap();
        for (starts, cost) in sample.enumerate() {
            state.adopt(&stand_in(&outline, &starts).unwrap());
            assert!(state.is_feasible() && at_most(state.cost, cost), "{}: {starts:?}", sample.name);
            replaced += usize::from(state.starts != starts);
        }
    });
    assert!(replaced > 100, "only {replaced} schedules lost a start");
}

#[test]
fn rounds_of_outlines_reach_the_optimum() {
    samples::for_each(6, |sample| {
        let Some(problem) = tightened(sample).filter(|p| p.periods.is_empty()) else { return };
        let (schedules, race) = (sample.enumerate(), sample.race(1));
        let Some((worst, _)) = schedules.last() else { return };
        race.offer(worst);
        let rounds =
            Rounds { race: &race, solver: Solver::best(), totals: true, heuristics: false, largest: usize::MAX };
        let kept = Kept::new(&problem, vec![false; problem.limits.len() * problem.horizon]);
        assert!(
            rounds.run(&problem, kept, &mut Whole { race: &race, should_stop: &|| false }).unwrap(),
            "{}",
            sample.name
        );
        assert!(race.is_settled() && race.standing().warnings.is_empty(), "{}", sample.name);
        assert!(at_most(race.cost(), schedules[0].1), "{}", sample.name);
    });
}

#[test]
fn the_search_ends_with_the_optimum_and_proves_what_has_a_milp() {
    let mut threads = [1, 2].into_iter().cycle();
    samples::for_each(4, |sample| {
        let Some(problem) = tightened(sample) else { return };
        let optimum = sample.enumerate().first().map_or(f64::INFINITY, |&(_, cost)| cost);
        let race = sample.race(threads.next().unwrap());
        run(&problem, &race, race.budget.threads).unwrap();
        assert!(at_most(race.cost(), optimum) && at_most(race.standing().bound, optimum), "{}", sample.name);
        assert!(race.is_settled() || (!problem.periods.has_close_milp() && optimum.is_finite()), "{}", sample.name);
        assert!(race.standing().warnings.is_empty(), "{}", sample.name);
    });
}
