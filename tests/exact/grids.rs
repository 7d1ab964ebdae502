//! Areas, ties, renewables and weather years: each objective by each method, against enumeration and a dispatch LP.

use std::sync::LazyLock;

use overhaul::{Method, Objective, Rule, Scenario, Settings, Status, check, headroom, solve};
use rand::RngExt;

use crate::judge::{annealing_mostly_finds, exact_methods_prove};
use crate::oracle::{
    Case, Feature, Fleet, Scorer, Size, area_name, close, dice, ensure, for_all, random_fleet, schedule,
};
use crate::routes::by;

const SIZE: Size = Size { jobs: 3..=6, horizon: 6..=9, schedules: 600.0 };

fn fleet(seed: u64, size: &Size, areas: usize) -> Fleet {
    let always = [Feature::Areas(areas), Feature::Ratings, Feature::Partial];
    random_fleet(700_000 + seed, size, &[&always[..], &Feature::mix(seed)].concat())
}

/// Mostly of two to four areas. One area, and more than six, are each scored in a way of their own.
static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let count = std::env::var("OVERHAUL_TEST_SYSTEMS").map_or(90, |count| count.parse().unwrap());
    (0..count).map(|seed| Case::new(seed, fleet(seed, &SIZE, [2, 3, 4, 1, 2, 3, 4, 7][seed as usize % 8]))).collect()
});

fn any_starts(fleet: &Fleet, seed: u64) -> impl Iterator<Item = Vec<usize>> {
    let (mut dice, horizon) = (dice(seed), fleet.horizon());
    let starts = move |_| fleet.jobs.iter().map(|job| dice.random_range(1..=horizon + 1 - job.duration)).collect();
    (0..12).map(starts).filter(|starts: &Vec<usize>| fleet.keeps_jobs_apart(starts))
}

#[test]
fn ties_often_decide() {
    let decides = |case: &&Case| {
        let mut plate = case.fleet.clone();
        plate.grid.iter_mut().flat_map(|grid| &mut grid.ties).for_each(|tie| (tie.2, tie.3) = (1e4, 1e4));
        case.feasible.len() > 1 && crate::oracle::feasible_schedules(&plate).len() > case.feasible.len()
    };
    let count = CASES.iter().filter(decides).count();
    assert!(5 * count >= CASES.len(), "ties rule out schedules in only {count} cases");
}

#[test]
fn the_exact_methods_prove_the_optimum() {
    exact_methods_prove(&CASES);
}

#[test]
fn annealing_mostly_finds_it() {
    annealing_mostly_finds(&CASES, 3000);
}

/// The checker's flow names a set of areas that is as short as any, and each score is the oracle's.
#[test]
fn the_checker_agrees_on_any_schedule_up_to_twelve_areas() {
    let twelve = Vec::from_iter((0..3).map(|seed| Case::new(seed, fleet(seed, &Size { schedules: 1.0, ..SIZE }, 12))));
    let mut named = 0;
    for_all(CASES.iter().chain(&twelve), |case| {
        let (fleet, mut scorer) = (&case.fleet, Scorer::new(&case.fleet));
        for starts in any_starts(fleet, case.seed) {
            let found = check(&case.system, &schedule(&starts)).unwrap();
            for p in fleet.now()..=fleet.horizon() {
                let violation = found.violations.iter().find(|v| v.rule == Rule::Demand && v.periods[0].number() == p);
                let (said, short) = (violation.map_or(0.0, |v| v.amount), fleet.short(&starts, p).max(0.0));
                ensure((said - short).abs() < 2e-6, || format!("{starts:?} is {short} short in {p}, not {said}"))?;
                if let Some(violation) = violation.filter(|v| !v.areas.is_empty()) {
                    let set = (0..12).filter(|&a| violation.areas.contains(&area_name(a))).map(|a| 1 << a).sum();
                    ensure(close(fleet.short_in(set, &starts, p), short, 1e-6), || format!("{violation:?}"))?;
                    named += 1;
                }
            }
            for objective in case.objectives() {
                let (said, expected) = (found.scores.get(objective).unwrap(), scorer.score(objective, &starts));
                ensure(close(said, expected, 1e-9), || format!("{objective} of {starts:?} is {expected}, not {said}"))?;
            }
        }
        Ok(())
    });
    assert!(named > 100, "only {named} violations name areas");
}

#[test]
fn the_extra_cost_leaves_out_what_cannot_move() {
    for_all(CASES.iter().filter(|case| case.fleet.plan.is_none() && !case.feasible.is_empty()), |case| {
        let (fleet, starts) = (&case.fleet, &case.feasible[0]);
        let is_settled =
            |j: usize| fleet.jobs[j].earliest == fleet.jobs[j].latest.min(fleet.horizon() + 1 - fleet.jobs[j].duration);
        let settled: Vec<_> = (0..starts.len()).map(|j| if is_settled(j) { starts[j] } else { 1000 }).collect();
        let [all, least] = [starts, &settled].map(|starts| Scorer::new(fleet).score(Objective::Production, starts));
        let said = check(&case.system, &schedule(starts)).unwrap().scores.extra_cost().unwrap();
        ensure((said - (all - least)).abs() <= 1e-9 * all + 1e-6, || format!("{said} is not {all} − {least}"))
    });
}

/// The oracle scales the load itself, so this also shows that renewables stay as they are.
#[test]
fn the_headroom_is_the_last_demand_with_a_schedule() {
    for_all(CASES.iter().step_by(3), |case| {
        let has_schedule = |percent: f64| {
            let mut fleet = case.fleet.clone();
            fleet
                .grid
                .iter_mut()
                .flat_map(|grid| &mut grid.slices)
                .flatten()
                .flatten()
                .for_each(|mw| mw.0 *= percent / 100.0);
            !crate::oracle::feasible_schedules(&fleet).is_empty()
        };
        let found = headroom(&case.system, &by(Method::Auto)).unwrap();
        let is_last = found.percent.is_none_or(has_schedule) && !has_schedule(found.infeasible_percent);
        ensure(is_last && matches!(found.status, Status::Optimal | Status::Infeasible), || format!("{found:?}"))
    });
}

#[test]
fn a_margin_in_a_scenario_is_as_one_in_the_system() {
    for_all(CASES.iter().step_by(5), |case| {
        let mut scenario = Scenario::default();
        scenario.safety_margin = Some(0.05);
        let expected = Case::new(0, Fleet { margin: 0.05, ..case.fleet.clone() }).optimum(Objective::Production);
        let found = solve(&case.system.with_scenario(&scenario).unwrap(), Objective::Production, &Settings::default());
        let found = found.unwrap().value;
        ensure(
            found.is_some() == expected.is_some() && close(found.unwrap_or(0.0), expected.unwrap_or(0.0), 1e-6),
            || format!("{found:?} is not {expected:?}"),
        )
    });
}
