//! The steps of branch and cut on examples that can be followed by eye, and the whole against enumeration and a solver.

use std::sync::Arc;

use crate::problem::{DECLINED, Decline, FORBIDDEN, Job, Limit, LimitKind, Need, Problem, Rows, Use};
use crate::search::drawn::{self, job};
use crate::search::local::Rng;
use crate::search::tests::Audit;
use crate::search::{Race, Search};

use super::encode::Encoded;
use super::simplex::{Lp, Outcome, Scratch};
use super::{Branch, cuts};

fn alone(problem: &Problem, race: &Race<'_>) {
    Branch::new(problem, race).unwrap().run(race).unwrap();
}

fn lp_of(problem: &Problem) -> Lp {
    let checker = |_: &[usize]| None;
    Lp::new(Encoded::new(problem, &drawn::race(problem, &checker, 0)).unwrap().model)
}

fn solved(lp: &mut Lp) -> f64 {
    assert_eq!(lp.solve_all(1e6, 10_000, &mut Scratch::default()), Outcome::Solved);
    lp.bound(1e6)
}

/// Two outages that need 8 each of a crew of 14. The second period costs them 4 and 6.
fn rivals() -> Problem {
    drawn::problem(&[14.0, 14.0], vec![job(1, &[0.0, 4.0], Need::Flat(8.0)), job(1, &[0.0, 6.0], Need::Flat(8.0))])
}

#[test]
fn the_lp_runs_one_and_three_quarters_and_a_cut_leaves_one() {
    let mut lp = lp_of(&rivals());
    assert!((solved(&mut lp) - 1.0).abs() < 0.02);
    assert_eq!(lp.support(), [(0, 0.75), (1, 0.25), (2, 1.0)]);
    cuts::separate(&lp).into_iter().for_each(|cut| lp.add(cut));
    assert!((solved(&mut lp) - 4.0).abs() < 0.02);
    assert_eq!(lp.support(), [(1, 1.0), (2, 1.0)]);
}

#[test]
fn a_start_whose_reduced_cost_lifts_the_bound_to_the_cutoff_is_ruled_out() {
    let mut lp = lp_of(&rivals());
    solved(&mut lp);
    // The multiplier is 1/2, so the second outage pays 4 in the first period and 6 in the second.
    lp.bound(3.1);
    assert!(lp.reduced_costs[3].is_finite());
    lp.bound(2.9);
    assert_eq!(Vec::from_iter(lp.reduced_costs.iter().map(|cost| cost.is_finite())), [true, true, true, false]);
}

#[test]
fn a_start_that_cannot_fit_beside_a_compulsory_part_is_ruled_out() {
    let jobs = vec![job(2, &[0.0; 2], Need::Flat(8.0)), job(1, &[0.0; 3], Need::Flat(8.0))];
    let (model, mut figures) = (lp_of(&drawn::problem(&[14.0; 3], jobs)).model, [0.0; 5]);
    assert_eq!(model.propagate(&mut figures), Some(vec![0..2, 2..5]));
    assert_eq!(figures, [0.0, 0.0, 0.0, f64::INFINITY, 0.0]);
}

/// A problem with every shape of rule and of cost, and with at most five starts for each job.
fn small(seed: u64) -> Problem {
    let (mut problem, rng) = (drawn::general(seed), &mut Rng::new(seed, 2));
    for job in &mut problem.jobs {
        let kept = [(); 5].map(|()| job.first + rng.below(job.cost.len()));
        job.retain(|start| kept.contains(&start));
    }
    problem
}

#[test]
fn every_schedule_keeps_every_cut() {
    let mut count = 0;
    for seed in 0..150 {
        let mut problem = small(seed);
        if !problem.tighten() {
            continue;
        }
        let checker = |_: &[usize]| None;
        let encoded = Encoded::new(&problem, &drawn::race(&problem, &checker, 0)).unwrap();
        let mut lp = Lp::new(encoded.model.clone());
        for _ in 0..5 {
            if lp.solve_all(1e6, 10_000, &mut Scratch::default()) == Outcome::Solved {
                let cuts = cuts::separate(&lp);
                count += cuts.len();
                Arc::make_mut(&mut lp.model).rows.extend(cuts);
            }
        }
        drawn::each_schedule(&problem, &mut |starts| {
            assert!(lp.holds(&encoded.columns(starts).unwrap()), "seed {seed}")
        });
    }
    assert!(count > 50, "only {count} cuts");
}

#[test]
fn it_proves_what_enumeration_finds() {
    drawn::proves_each(small, 0..400, alone);
}

#[test]
fn it_goes_on_where_a_turn_ended_and_on_several_threads() {
    drawn::proves_each(small, 400..440, |problem, race| {
        let mut branch = Branch::new(problem, race).unwrap();
        for turn in 1.. {
            if !branch.run(&race.turn(1e-4 * f64::from(turn)).on(3)).unwrap() || race.is_over() {
                break;
            }
        }
    });
}

/// Too many requests to enumerate, crowded into a season. By the seed, the cost is the priority that is declined, the
/// deviation, or that with fractions in it and some jobs that cost nothing.
fn season(seed: u64) -> Problem {
    const DAYS: usize = 40;
    let rng = &mut Rng::new(seed, 0);
    let request = |_| {
        let (duration, wanted, priority) = (2 + rng.below(7), 10 + rng.below(15), rng.pick(&[1.0, 2.0, 3.0]));
        let weight = [0.0, priority, rng.pick(&[0.0, 0.37, 1.0]) * priority][seed as usize % 3];
        let cost = |start: usize| if start % 7 < 5 { weight * start.abs_diff(wanted) as f64 } else { FORBIDDEN };
        let mut job = job(duration, &Vec::from_iter((0..DAYS - 4).map(cost)), Need::Flat(rng.pick(&[3.0, 5.0, 8.0])));
        job.uses.push(Use { limit: 1, need: Need::Flat(1.0), span: 1 });
        job.uses.extend(rng.chance(0.5).then_some(Use { limit: 2, need: Need::Flat(1.0), span: duration + 2 }));
        let decline = Decline { cost: priority * if seed.is_multiple_of(3) { 1.0 } else { 25.0 }, uses: Vec::new() };
        Job { decline: Some(decline), ..job }
    };
    let mut problem = drawn::problem(&[12.0; DAYS], (0..13).map(request).collect());
    let weeks = Rows::Grouped((0..DAYS).map(|day| Some(day / 7)).collect());
    problem.limits.push(Limit { kind: LimitKind::Resource(1), rows: weeks, room: vec![3.0; 6], scale: 1.0 });
    problem.limits.push(Limit { kind: LimitKind::Group(0), rows: Rows::Periods, room: vec![1.0; DAYS], scale: 1.0 });
    problem
}

/// The optimum by a MILP solver, on a model that is written here from the footprints.
fn by_solver(problem: &Problem) -> Vec<usize> {
    use good_lp::{Expression, ProblemVariables, Solution, SolverModel, variable};
    let (mut variables, mut cost, mut rules) = (ProblemVariables::new(), Expression::default(), Vec::new());
    let mut loads: Vec<_> = problem.limits.iter().map(|limit| vec![Expression::default(); limit.room.len()]).collect();
    let mut choices = Vec::new();
    for (j, job) in problem.jobs.iter().enumerate() {
        let own: Vec<_> = job.choices().map(|(start, _)| (start, variables.add(variable().binary()))).collect();
        for &(start, chosen) in &own {
            cost += job.cost_at(start) * chosen;
            problem.footprint(j, start).for_each(|(limit, row, amount)| loads[limit][row] += amount * chosen);
        }
        rules.push(own.iter().map(|&(_, chosen)| chosen).sum::<Expression>().eq(1));
        choices.extend(own);
    }
    for (loads, limit) in loads.into_iter().zip(&problem.limits) {
        rules.extend(loads.into_iter().zip(&limit.room).map(|(load, &room)| load.leq(room)));
    }
    #[cfg(feature = "highs")]
    let solver = good_lp::highs;
    #[cfg(not(feature = "highs"))]
    let solver = good_lp::microlp;
    let solution = variables.minimise(cost).using(solver).with_all(rules).solve().unwrap();
    choices.into_iter().filter(|&(_, chosen)| solution.value(chosen) > 0.5).map(|(start, _)| start).collect()
}

#[test]
#[cfg_attr(not(feature = "highs"), ignore = "microlp would take minutes")]
fn no_step_loses_the_optimum_that_a_solver_finds() {
    let (steps, mut declined) = (Arc::default(), 0);
    for seed in 0..12 {
        let mut problem = season(seed);
        let optimum = by_solver(&problem);
        let cost = drawn::check(&problem, &optimum).unwrap();
        declined += usize::from(optimum.contains(&DECLINED));
        assert!(problem.tighten());
        let checker = |starts: &[usize]| drawn::check(&problem, starts);
        let race = drawn::race(&problem, &checker, seed);
        _ = race.auditor().set(Audit { optimum, cost, is_best: true, steps: Arc::clone(&steps) });
        alone(&problem, &race);
        assert!(race.is_settled() && race.cost() <= cost + 1e-9, "seed {seed}: {} for {cost}", race.cost());
    }
    let steps = steps.lock().unwrap()["branch and cut"];
    assert!(steps > 200 && declined > 3, "{steps} steps were audited, and {declined} optima decline a job");
}
