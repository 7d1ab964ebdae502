//! The methods that take any problem, on those that are not plain: spans, grouped rows, declines and the horizon's end.

use crate::problem::{DECLINED, Problem};
use crate::search::local::{Annealer, Rng};
use crate::search::samples::at_most;
use crate::search::{Method, drawn, lagrangian, mixes};

#[test]
fn local_search_keeps_count_through_any_moves() {
    let (mut kept, mut broken, mut declined) = (0, 0, 0);
    for seed in 0..150 {
        let problem = drawn::general(seed);
        let Annealer { state, rng, movable, .. } =
            &mut Annealer::greedy(&problem, Rng::new(seed, 0), &|| false).unwrap();
        for _ in 0..300 {
            state.try_move(rng.pick(movable), movable, rng.tolerance(3.0), rng);
            if rng.chance(0.2) {
                state.undo()
            } else {
                state.commit()
            }
            let (mut fresh, checked) = (state.clone(), drawn::check(&problem, &state.starts));
            fresh.recount();
            assert!(
                (state.penalty - fresh.penalty).abs() < 1e-6 && state.is_feasible() == checked.is_some(),
                "seed {seed}"
            );
            assert!((state.cost - drawn::cost(&problem, &state.starts)).abs() < 1e-6, "seed {seed}");
            *if checked.is_some() { &mut kept } else { &mut broken } += 1;
            declined += usize::from(state.starts.contains(&DECLINED));
        }
    }
    assert!(
        kept.min(broken).min(declined) > 4000,
        "{kept} kept the rules, {broken} did not, {declined} declined a job"
    );
}

#[test]
fn annealing_finds_the_optimum_and_no_bound_passes_it() {
    let (mut solved, mut raised) = (0, [0, 0]);
    for seed in 0..60 {
        let (mut problem, mut schedules): (Problem, Vec<_>) = (drawn::general(seed), Vec::new());
        drawn::each_schedule(&problem, &mut |starts| schedules.push((drawn::cost(&problem, starts), starts.to_vec())));
        let Some((optimum, _)) = schedules.iter().min_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
        assert!(problem.tighten(), "seed {seed}");
        let checker = |starts: &[usize]| drawn::check(&problem, starts);
        let race = drawn::race(&problem, &checker, seed);
        race.offer(&schedules[0].1);
        let reduced = lagrangian::raise(&problem, &race);
        for (cost, starts) in &schedules {
            let above = starts.iter().enumerate().map(|(job, &start)| reduced.of(&problem, job, start));
            assert!(at_most(reduced.bound + above.sum::<f64>(), *cost), "seed {seed}: {starts:?}");
        }
        for (raised, bound) in raised.iter_mut().zip([Some(reduced.bound), mixes::raise(&problem, &race)]) {
            assert!(bound.is_none_or(|bound| at_most(bound, *optimum)), "seed {seed}: {bound:?} is above {optimum}");
            *raised += usize::from(bound > Some(problem.least_cost() + 0.1));
        }
        drawn::by(Method::Anneal)(&problem, &race);
        assert!(at_most(race.cost(), *optimum), "seed {seed}: {} for {optimum}", race.cost());
        solved += 1;
    }
    assert!(solved > 30 && raised.iter().all(|&raised| raised > 10), "{solved} solved, and {raised:?} bounds raised");
}
