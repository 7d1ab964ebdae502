//! For each of a coordinator's rules, a fleet small enough to solve by hand, in which that rule moves the optimum.

use overhaul::{CapOf, CapPer, Method, Objective, Rule, Verdict, answers, solve};

use crate::judge::proven;
use crate::oracle::{Cap, Case, Fleet, Follows, GONE, Grid, Job, Plant, Standing, for_all, numbers, schedule};
use crate::routes::{by, by_annealing, milp_routes};

/// Twelve days from Wednesday 27 January. Two plants of 100 MW ask for days 3 and 4, and the first weighs more.
/// No start lies before day 3, so that each optimum is the only one.
fn base() -> Fleet {
    let plant = Plant { capacity: 100.0, rate: 0.1, ..Plant::default() };
    let job = |plant, priority| Job {
        plant,
        earliest: 3,
        latest: 11,
        duration: 2,
        preferred: Some(3),
        priority: Some(priority),
        ..Job::default()
    };
    Fleet {
        daily: true,
        demand: vec![50.0; 12],
        price: vec![0.0; 12],
        plants: vec![plant; 3],
        jobs: vec![job(0, 3.0), job(1, 1.0)],
        ..Fleet::default()
    }
}

/// The same with room for one plant at a time.
fn tight() -> Fleet {
    Fleet { demand: vec![150.0; 12], ..base() }
}

#[track_caller]
fn best_is(fleet: Fleet, objective: Objective, starts: Option<&[usize]>) {
    let case = Case::new(0, fleet);
    assert_eq!(case.best(objective).map(|(_, starts)| starts), starts);
    for settings in milp_routes().into_iter().chain([by(Method::Auto)]) {
        for_all([&case], |case| proven(case, objective, &settings).map(drop));
    }
    assert_eq!(solve(&case.system, objective, &by_annealing(5000)).unwrap().schedule, starts.map(schedule));
}

/// With no starts in `from`, the fleet has no schedule without the rule.
#[track_caller]
fn moves(mut fleet: Fleet, from: &[usize], rule: impl FnOnce(&mut Fleet), to: &[usize]) {
    best_is(fleet.clone(), Objective::Deviation, Some(from).filter(|starts| !starts.is_empty()));
    rule(&mut fleet);
    best_is(fleet, Objective::Deviation, Some(to));
}

fn cap(of: CapOf, per: CapPer, limit: f64) -> Cap {
    Cap { plants: Vec::new(), from: 1, to: 12, of, per, limit }
}

/// Both must start on day 3 or 4, and only one can.
fn full() -> Fleet {
    let mut fleet = tight();
    fleet.jobs.iter_mut().for_each(|job| job.latest = 4);
    fleet
}

#[test]
fn the_least_priority_is_declined() {
    moves(full(), &[], |fleet| fleet.jobs.iter_mut().for_each(|job| job.optional = true), &[3, GONE]);
}

#[test]
fn nothing_is_declined_for_the_objectives_sake() {
    let mut fleet = tight();
    fleet.jobs[1].optional = true;
    moves(fleet, &[3, 5], |fleet| fleet.jobs[1].earliest = 11, &[3, 11]);
}

#[test]
fn a_new_request_in_a_full_year_is_declined_with_its_reason_and_the_plan_stands() {
    let mut fleet = full();
    fleet.jobs.iter_mut().for_each(|job| (job.optional, job.priority) = (true, None));
    fleet.plan = Some(Standing { starts: vec![None, Some(4)], now: 1 });
    best_is(fleet.clone(), Objective::Deviation, Some(&[GONE, 4]));
    let [new, standing] = &answers(&fleet.system(), Objective::Deviation, &schedule(&[GONE, 4])).unwrap()[..] else {
        panic!()
    };
    let reason = new.reason.as_ref().unwrap();
    assert_eq!((new.verdict, reason.rule, standing.verdict), (Verdict::Declined, Rule::Demand, Verdict::AsAsked));
    assert_eq!(
        reason.message,
        "The outage of unit P0 was asked for day 3 (2027-01-29), and is declined. At that start it would leave the system up to \
         50 MW short in day 4 (2027-01-30), beside unit P1. The nearest start that fits the plan is day 2 (2027-01-28)."
    );
}

#[test]
fn what_follows_a_declined_outage_or_goes_with_it_is_declined() {
    let mut fleet = base();
    fleet.jobs.iter_mut().for_each(|job| job.optional = true);
    fleet.blackouts.push((vec![0], 1, 12));
    let follows =
        |fleet: &mut Fleet| fleet.precedences.push(Follows { before: 0, after: 1, min_gap: 0, max_gap: None });
    moves(fleet.clone(), &[GONE, 3], follows, &[GONE, GONE]);
    fleet.jobs[1].duration = 3;
    moves(fleet, &[GONE, 3], |fleet| fleet.together.push(vec![0, 1]), &[GONE, GONE]);
}

#[test]
fn dated_outages_of_a_unit_pass_each_other_but_under_an_objective_that_goes_by_age() {
    let mut fleet = base();
    (fleet.jobs[0].preferred, fleet.jobs[1].plant) = (Some(8), 0);
    moves(fleet.clone(), &[8, 3], |fleet| fleet.jobs[1].spacing = 1, &[8, 11]);
    fleet.jobs[0].earliest = 6;
    best_is(fleet.clone(), Objective::Risk, Some(&[6, 8]));
    let outcome = solve(&fleet.system(), Objective::Risk, &by(Method::Auto)).unwrap();
    assert!(
        outcome.warnings.iter().any(|warning| warning.contains("keeps P0#1 before P0#2")),
        "{:?}",
        outcome.warnings
    );
    assert!(outcome.warnings.iter().any(|warning| warning.contains("no account of the 2 preferred starts")));
}

#[test]
fn a_minor_outage_neither_renews_its_unit_nor_counts_in_its_spacing() {
    let mut fleet = base();
    (fleet.jobs[1].plant, fleet.jobs[1].spacing, fleet.plants[0].age) = (0, 4, 9.0);
    moves(fleet, &[3, 9], |fleet| fleet.jobs[0].minor = true, &[3, 5]);
}

#[test]
fn start_days() {
    let mut fleet = tight();
    moves(fleet.clone(), &[3, 5], |fleet| fleet.desk.start_days = vec![0, 1, 2, 3, 4], &[3, 6]);
    fleet.desk.start_days = vec![0, 1, 2, 3, 4];
    moves(fleet, &[3, 6], |fleet| fleet.jobs[1].start_days = vec![5], &[3, 11]);
}

#[test]
fn an_outage_runs_through_a_blackout_of_starts() {
    moves(tight(), &[3, 5], |fleet| fleet.desk.holidays.push((Vec::new(), 4, 6)), &[3, 7]);
}

#[test]
fn turnaround() {
    let mut fleet = Fleet { crew: Some(vec![5.0; 12]), ..base() };
    fleet.jobs.iter_mut().for_each(|job| job.crew = vec![1.0, 5.0]);
    moves(fleet, &[3, 5], |fleet| fleet.desk.turnaround[0] = 2, &[3, 7]);
}

#[test]
fn caps() {
    let with = |cap: Cap, to: &[usize]| moves(base(), &[3, 3], |fleet| fleet.desk.caps.push(cap), to);
    with(cap(CapOf::Starts, CapPer::Period, 1.0), &[3, 4]);
    with(cap(CapOf::Units, CapPer::Period, 1.0), &[3, 5]);
    // Monday 1 February is day 6.
    with(cap(CapOf::Starts, CapPer::Week, 1.0), &[3, 6]);
    with(cap(CapOf::Mw, CapPer::Month, 300.0), &[3, 5]);
    with(Cap { to: 7, ..cap(CapOf::Mw, CapPer::All, 200.0) }, &[3, 8]);
    with(Cap { plants: vec![0], to: 4, ..cap(CapOf::Mw, CapPer::Period, 99.0) }, &[5, 3]);
}

#[test]
fn the_outage_of_a_tie_keeps_plant_in_service_behind_it() {
    let (slices, imports) = (vec![vec![vec![(50.0, 0.0), (0.0, 0.0)]]; 12], vec![vec![0.0; 12]; 2]);
    let grid = Grid {
        area_of: vec![0, 1, 1],
        ties: vec![(1, 0, 80.0, 80.0)],
        years: 1,
        slices,
        imports,
        peaks_only: true,
        lost_load_cost: 1e4,
    };
    let mut fleet = Fleet { grid: Some(grid), ..base() };
    fleet.plants[2] = Plant { tie: Some(0), ..Plant::default() };
    (fleet.jobs[1].plant, fleet.jobs[1].lost) = (2, Some(30.0));
    moves(fleet, &[3, 3], |fleet| fleet.jobs[1].lost = None, &[3, 5]);
}

#[test]
fn a_buffer() {
    let mut fleet = tight();
    // 0.3·exp(−k/2) is 0.11 for k = 2, and 0.07 for k = 3.
    fleet.jobs[0].overrun = Some((0.3, 2.0));
    fleet.jobs[1].earliest = 5;
    moves(fleet, &[3, 5], |fleet| fleet.desk.confidence = Some(0.9), &[3, 8]);
}

#[test]
fn a_day_that_is_short_anyway_is_tolerated_and_kept_clear() {
    let mut fleet = base();
    fleet.demand[3] = 301.0;
    moves(fleet.clone(), &[], |fleet| fleet.desk.tolerate = true, &[5, 5]);
    moves(fleet, &[], |fleet| fleet.desk.no_demand_rule = true, &[3, 3]);
}

#[test]
fn an_outage_crosses_an_open_end() {
    let mut fleet = base();
    (fleet.jobs[1].preferred, fleet.jobs[1].latest) = (Some(12), 14);
    moves(fleet.clone(), &[3, 11], |fleet| fleet.desk.open_end = true, &[3, 12]);
    fleet.desk.open_end = true;
    let outcome = solve(&fleet.system(), Objective::Deviation, &by(Method::Auto)).unwrap();
    assert_eq!(numbers(&outcome.schedule.unwrap()), [3, 12]);
}
