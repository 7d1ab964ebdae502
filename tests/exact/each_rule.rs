//! For each rule, a fleet small enough to solve by hand, in which that rule moves the optimum.

use overhaul::{Objective, solve};

use crate::judge::proven;
use crate::oracle::{Case, Fleet, Follows, Job, Plant, Standing, for_all, schedule};
use crate::routes::{by_annealing, exact_routes};

/// Ten weeks and two jobs of two weeks. Risk wants both in week 1, and the first plant more urgently.
fn base() -> Fleet {
    let plant = |rate| Plant { capacity: 100.0, rate, age: 5.0, ..Plant::default() };
    let job = |plant| Job { plant, earliest: 1, latest: 9, duration: 2, ..Job::default() };
    Fleet {
        demand: vec![50.0; 10],
        price: vec![0.0; 10],
        plants: vec![plant(0.3), plant(0.1), plant(0.2)],
        jobs: vec![job(0), job(1)],
        ..Fleet::default()
    }
}

#[track_caller]
fn moves(mut fleet: Fleet, from: &[usize], rule: impl FnOnce(&mut Fleet), to: &[usize]) {
    let without = Case::new(0, fleet.clone());
    rule(&mut fleet);
    let with = Case::new(1, fleet);
    assert_ne!(without.optimum(Objective::Risk), with.optimum(Objective::Risk));
    for (case, starts) in [(without, from), (with, to)] {
        assert_eq!(case.ranking(Objective::Risk).next().unwrap().1, starts);
        for settings in exact_routes() {
            for_all([&case], |case| proven(case, Objective::Risk, &settings).map(drop));
        }
        let annealed = solve(&case.system, Objective::Risk, &by_annealing(5000)).unwrap();
        assert_eq!(annealed.schedule, Some(schedule(starts)));
    }
}

#[track_caller]
fn moves_base(rule: impl FnOnce(&mut Fleet), to: &[usize]) {
    moves(base(), &[1, 1], rule, to);
}

#[test]
fn window() {
    moves_base(|fleet| fleet.jobs[1].earliest = 4, &[1, 4]);
}

#[test]
fn demand() {
    moves_base(|fleet| fleet.demand[1] = 100.01, &[1, 3]);
}

#[test]
fn safety_margin() {
    moves(Fleet { demand: vec![100.0; 10], ..base() }, &[1, 1], |fleet| fleet.margin = 0.01, &[1, 3]);
}

#[test]
fn crew_profiles_interlock() {
    let mut fleet = base();
    (fleet.jobs[0].crew, fleet.jobs[1].crew) = (vec![8.0, 3.0], vec![7.0, 7.0]);
    moves(fleet, &[1, 1], |fleet| fleet.crew = Some(vec![10.0; 10]), &[1, 2]);
}

#[test]
fn a_further_resource_with_a_limit_by_period() {
    let mut fleet = base();
    fleet.jobs[0].crane = vec![0.0, 1.0];
    let arrives_in_week_5 = (1..=10).map(|week| if week < 5 { 0.0 } else { 1.0 }).collect();
    moves(fleet, &[1, 1], |fleet| fleet.crane = Some(arrives_in_week_5), &[4, 1]);
}

#[test]
fn exclusion() {
    moves_base(|fleet| fleet.groups.push((1, vec![0, 1])), &[1, 3]);
}

#[test]
fn overlap() {
    let mut fleet = base();
    fleet.jobs[1].plant = 0;
    moves(fleet, &[1, 3], |fleet| fleet.jobs[0].duration = 4, &[1, 5]);
}

#[test]
fn least_gap() {
    moves_base(|fleet| fleet.precedences.push(Follows { before: 1, after: 0, min_gap: 1, max_gap: None }), &[4, 1]);
}

#[test]
fn going_together() {
    let mut fleet = base();
    (fleet.jobs[0].duration, fleet.jobs[1].earliest) = (3, 5);
    moves(fleet, &[1, 5], |fleet| fleet.together.push(vec![0, 1]), &[4, 5]);
}

#[test]
fn greatest_gap() {
    let mut fleet = base();
    fleet.jobs[1].earliest = 8;
    fleet.precedences.push(Follows { before: 0, after: 1, min_gap: 0, max_gap: None });
    moves(fleet, &[1, 8], |fleet| fleet.precedences[0].max_gap = Some(2), &[4, 8]);
}

#[test]
fn blackout_of_one_plant() {
    moves_base(|fleet| fleet.blackouts.push((vec![0], 2, 3)), &[4, 1]);
}

#[test]
fn blackout_of_all_plants() {
    moves_base(|fleet| fleet.blackouts.push((vec![], 2, 2)), &[3, 3]);
}

#[test]
fn partial_outage() {
    moves(Fleet { demand: vec![160.0; 10], ..base() }, &[1, 3], |fleet| fleet.jobs[1].lost = Some(40.0), &[1, 1]);
}

#[test]
fn spacing_from_the_age() {
    moves_base(|fleet| fleet.jobs[0].spacing = 8, &[4, 1]);
}

#[test]
fn spacing_between_outages() {
    let mut fleet = base();
    fleet.jobs[1].plant = 0;
    moves(fleet, &[1, 3], |fleet| fleet.jobs[1].spacing = 3, &[1, 6]);
}

#[test]
fn what_has_begun_stays_and_nothing_else_starts_in_the_past() {
    moves_base(|fleet| fleet.plan = Some(Standing { starts: vec![Some(2), Some(7)], now: 4 }), &[2, 4]);
}

#[test]
fn a_limit_broken_in_the_past_is_history() {
    let mut fleet = Fleet { plan: Some(Standing { starts: vec![Some(2), None], now: 3 }), ..base() };
    fleet.demand[1] = 290.0;
    moves(fleet, &[2, 3], |fleet| fleet.demand[2] = 190.0, &[2, 4]);
}
