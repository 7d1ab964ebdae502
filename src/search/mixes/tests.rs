use crate::search::local::Rng;
use crate::search::samples::{self, Sample, at_most};

use super::*;

/// Calls `test` with each sample whose costs never fall, tightened, and with all its schedules.
fn for_each(count: u64, mut test: impl FnMut(&Sample<'_>, &Problem, &[(Vec<usize>, f64)])) {
    samples::for_each(count, |sample| {
        let mut problem = sample.problem.clone();
        if suits(&problem) && problem.tighten() {
            let schedules = sample.enumerate();
            if !schedules.is_empty() {
                test(sample, &problem, &schedules);
            }
        }
    });
}

#[test]
fn the_bound_never_passes_the_optimum_and_mostly_reaches_it() {
    let (mut open, mut closed) = (0, 0);
    for_each(30, |sample, problem, schedules| {
        let (race, optimum, least) = (sample.race(1), schedules[0].1, problem.least_cost());
        race.offer(&schedules[schedules.len() - 1].0);
        let bound = raise(problem, &race).unwrap_or(least);
        assert!(at_most(bound, optimum), "{}: {bound} is above {optimum}", sample.name);
        if !at_most(optimum, least) {
            open += 1;
            closed += usize::from(optimum - bound < 0.02 * (optimum - least));
        }
    });
    assert!(open > 20 && 3 * closed > 2 * open, "it closed {closed} of {open} gaps");
}

/// The mixes of the schedules that pass the checker owe nothing to the tree or to its limits.
#[test]
fn no_mix_of_any_schedule_beats_the_tree_at_any_multipliers() {
    let (mut rng, mut tied) = (Rng::new(0, 0), 0);
    for_each(30, |sample, problem, schedules| {
        let Decomposition { cells, mut costs, periods, mut trees, .. } =
            Decomposition::new(problem, &schedules[0].0, &|| false).unwrap();
        let mut score = problem.periods.scorer(crate::objective::period::Accuracy::Proof, |_| true);
        for scale in [0.1, 1.0, 10.0].map(|share| share * schedules[0].1 / problem.horizon as f64) {
            let multipliers = Vec::from_iter((0..cells.len()).map(|_| scale * (rng.between(0.1, 3.0) - 0.2)));
            for (at, (period, tree)) in periods.iter().zip(&mut trees).enumerate() {
                let known = score(at, &[]);
                let request = tree::Request { multipliers: &multipliers, known, within: 0.0, should_stop: &|| false };
                let found = tree.search(period, &mut costs, &mut 0, &request).unwrap();
                let least = found.first().map_or(known, |mix| mix.reduced_cost);
                let reduced = schedules.iter().map(|(starts, _)| {
                    let runs = |&j: &usize| at.wrapping_sub(starts[j]) < problem.jobs[j].duration;
                    let running = Vec::from_iter((0..starts.len()).filter(runs));
                    let paid = |&j: &usize| multipliers[cells.find(problem, j, starts[j], at).unwrap() as usize];
                    score(at, &running) - running.iter().map(paid).sum::<f64>()
                });
                let best = reduced.fold(f64::INFINITY, f64::min);
                assert!(at_most(least, best), "{}, period {at}: {least} is above {best}", sample.name);
                tied += usize::from(least < known && at_most(best, least));
            }
        }
    });
    assert!(tied > 100, "the tree's best was a schedule's only {tied} times");
}
