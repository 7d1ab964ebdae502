use crate::search::local::{self, Rng};
use crate::search::samples::{self, Sample, at_most};
use crate::search::{lagrangian, scheduler};

use super::outline::{Kept, stand_in};
use super::rounds::Rounds;
use super::*;

/// The sample's problem where every job has a start.
fn tightened(sample: &Sample<'_>) -> Option<Problem> {
    let mut problem = sample.problem.clone();
    problem.tighten().then_some(problem)
}

/// Whether an outline has a schedule that is as good as this one of its problem.
pub(super) fn has_stand_in(problem: &Problem, outline: &Problem, starts: &[usize]) -> bool {
    let cost = |problem: &Problem, starts: &[usize]| local::checker(problem)?(starts);
    let stand_in = stand_in(outline, starts).and_then(|starts| cost(outline, &starts));
    stand_in.zip(cost(problem, starts)).is_some_and(|(stand_in, own)| at_most(stand_in, own))
}

#[test]
fn the_dual_bounds_every_schedule_and_every_start() {
    let mut raised = 0;
    samples::for_each(8, |sample| {
        let Some(problem) = tightened(sample) else { return };
        let (schedules, race) = (sample.enumerate(), sample.race(1));
        schedules.last().map(|(starts, _)| race.offer(starts));
        let dual = lagrangian::raise(&problem, &race);
        assert!(race.standing().warnings.is_empty(), "{}", sample.name);
        raised += usize::from(!at_most(dual.bound, problem.least_cost()));
        for (starts, cost) in &schedules {
            let reduced =
                problem.jobs.iter().zip(&dual.by_start).zip(starts).map(|((job, by), start)| by[start - job.first]);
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
        let outline = Kept::new(&problem, |_, _| rng.chance(0.15)).outline(&problem);
        for (starts, _) in sample.enumerate() {
            assert!(has_stand_in(&problem, &outline, &starts), "{}: {starts:?}", sample.name);
            replaced += usize::from(stand_in(&outline, &starts) != Some(starts));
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
        rounds.run(&problem, Kept::new(&problem, |_, _| false)).unwrap();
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
        scheduler::large(&problem, &race).unwrap();
        assert!(at_most(race.cost(), optimum) && at_most(race.standing().bound, optimum), "{}", sample.name);
        assert!(race.is_settled() || (!problem.periods.has_close_milp() && optimum.is_finite()), "{}", sample.name);
        assert!(race.standing().warnings.is_empty(), "{}", sample.name);
    });
}
