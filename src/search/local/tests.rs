use crate::search::samples::{self, at_most};

use super::exact::Exact;
use super::*;

#[test]
fn the_running_cost_equals_the_checkers_after_any_moves() {
    let (mut kept, mut broken) = (0, 0);
    samples::for_each(20, |sample| {
        let Some(mut annealer) = Annealer::greedy(&sample.problem, Rng::new(1, 0), &|| false) else { return };
        let mut exact = Exact::new(&sample.problem);
        for _ in 0..400 {
            let Annealer { state, rng, movable, step_cost, .. } = &mut annealer;
            let job = rng.below(state.starts.len());
            if rng.chance(0.2) || movable.is_empty() {
                let to = rng.pick(&state.choices[job]) as usize;
                state.apply(job, to, state.delta(job, to));
            } else {
                state.try_move(job, movable, rng.tolerance(*step_cost), rng);
            }
            if rng.chance(0.2) {
                state.undo()
            } else {
                state.commit()
            }

            let mut fresh = state.clone();
            fresh.recount();
            assert!((state.penalty - fresh.penalty).abs() <= 1e-9 * *step_cost, "{}", sample.name);
            let checked = (sample.checker)(&state.starts);
            assert_eq!(state.is_feasible(), checked.is_some(), "{}: {:?}", sample.name, state.starts);
            let Some(checked) = checked else {
                broken += 1;
                continue;
            };
            let cost = exact.as_mut().map_or(annealer.state.cost, |exact| exact.total(&annealer, &|| false).unwrap());
            assert!(at_most(cost, checked) && at_most(checked, cost), "{}: {cost} is not {checked}", sample.name);
            kept += 1;
        }
    });
    assert!(kept > 5000 && broken > 5000, "{kept} schedules kept the rules, and {broken} broke one");
}

#[test]
fn a_quick_search_finds_a_schedule_where_there_is_one_and_repeats_itself() {
    samples::for_each(4, |sample| {
        let [first, second] = [(); 2].map(|()| {
            let race = sample.race(1);
            quick(&sample.problem, &race, 5000);
            race.best()
        });
        assert_eq!(first.is_some(), !sample.enumerate().is_empty(), "{}", sample.name);
        assert_eq!(first, second, "{}", sample.name);
    });
}

#[test]
fn a_part_costs_what_the_whole_does() {
    let mut compared = 0;
    samples::for_each(6, |sample| {
        let schedules = sample.enumerate();
        let Some((fixed, _)) = schedules.first() else { return };
        let part = sample.problem.part(&[2, 3, 4], fixed);
        let (mut exact, mut state) = (Exact::new(&part), State::new(&part).unwrap());
        for (starts, checked) in schedules.iter().filter(|(starts, _)| starts[..2] == fixed[..2]) {
            state.adopt(&starts[2..]);
            let annealer = Annealer::new(state.clone(), Rng::new(0, 0));
            let cost = exact.as_mut().map_or(state.cost, |exact| exact.total(&annealer, &|| false).unwrap());
            assert!(state.is_feasible() && at_most(cost, *checked) && at_most(*checked, cost), "{}", sample.name);
            compared += 1;
        }
    });
    assert!(compared > 200, "only {compared} schedules were compared");
}
