//! Seeded random systems that are only just infeasible, with their explanations.

use std::sync::{LazyLock, OnceLock};

use overhaul::Explanation;
use rand::RngExt;

use crate::oracle::{
    Case, Dice, Feature, Fleet, Follows, Size, Verdict, dice, feasible_schedules, for_all, random_fleet,
};

const SIZE: Size = Size { jobs: 2..=5, horizon: 7..=9, schedules: 400.0 };

type Cases = LazyLock<Vec<(Case, OnceLock<Explanation>)>>;

static CASES: Cases = LazyLock::new(|| cases(Feature::mix));
static COORDINATORS: Cases = LazyLock::new(|| cases(Feature::coordinators_mix));

fn cases(mix: fn(u64) -> Vec<Feature>) -> Vec<(Case, OnceLock<Explanation>)> {
    let count = std::env::var("OVERHAUL_TEST_SYSTEMS").map_or(200, |count| count.parse().unwrap());
    (0..count).filter_map(|seed| Some((Case::new(seed, squeezed(seed, &mix(seed))?), OnceLock::new()))).collect()
}

#[track_caller]
fn try_all(cases: &Cases, mut test: impl FnMut(&Fleet, &Explanation) -> Verdict) {
    for_all(cases.iter().map(|(case, _)| case), |case| {
        let (_, explanation) = cases.iter().find(|(other, _)| other.seed == case.seed).unwrap();
        let explanation = explanation.get_or_init(|| crate::explain(&case.system));
        test(&case.fleet, explanation).map_err(|complaint| format!("{complaint}\n{explanation:#?}"))
    });
}

#[track_caller]
pub fn for_each(test: impl FnMut(&Fleet, &Explanation) -> Verdict) {
    try_all(&CASES, test);
}

/// The same with a coordinator's rules.
#[track_caller]
pub fn for_each_coordinators(test: impl FnMut(&Fleet, &Explanation) -> Verdict) {
    try_all(&COORDINATORS, test);
}

pub fn has_schedule(fleet: &Fleet) -> bool {
    !feasible_schedules(fleet).is_empty()
}

/// The job that is this outage of the unit `P<plant>`.
pub fn job(fleet: &Fleet, unit: &str, outage: usize) -> usize {
    let plant: usize = unit[1..].parse().unwrap();
    fleet.jobs_of(plant)[outage - 1]
}

/// Tightens one rule after another until no schedule is left, so that conflicts mix them.
/// That may never happen, where all can be declined or is tolerated.
fn squeezed(seed: u64, features: &[Feature]) -> Option<Fleet> {
    let (mut fleet, mut dice) = (random_fleet(seed, &SIZE, features), dice(seed + 1));
    for _ in 0..100 {
        if !has_schedule(&fleet) {
            return Some(fleet);
        }
        tighten(&mut fleet, &mut dice);
    }
    None
}

fn tighten(fleet: &mut Fleet, dice: &mut Dice) {
    let (p, j) = (dice.random_range(0..fleet.horizon()), dice.random_range(0..fleet.jobs.len()));
    let other = dice.random_range(0..fleet.jobs.len());
    let plants = vec![fleet.jobs[j].plant, fleet.jobs[other].plant];
    let lower =
        |limit: &mut Option<Vec<f64>>| limit.iter_mut().flatten().for_each(|most| *most = (*most - 0.5).max(0.0));
    match dice.random_range(0..12) {
        0 => fleet.demand[p] += 7.3,
        1 | 2 => lower(&mut fleet.crew),
        3 => lower(&mut fleet.crane),
        4 if plants[0] != plants[1] => fleet.groups.push((1, plants)),
        5 => fleet.blackouts.push((plants[..1].into(), p + 1, (p + dice.random_range(1..4)).min(fleet.horizon()))),
        6 if j != other && fleet.jobs[j].earliest <= fleet.jobs[other].earliest => {
            let min_gap = dice.random_range(0..2);
            let max_gap = dice.random_bool(0.4).then_some(min_gap + 1);
            fleet.precedences.push(Follows { before: j, after: other, min_gap, max_gap });
        }
        7 if fleet.plants[plants[0]].tie.is_none() => fleet.jobs[j].spacing += 2,
        8 => fleet.jobs[j].earliest = (fleet.jobs[j].earliest + 1).min(fleet.last_start(j)),
        9 => fleet.jobs[j].latest = (fleet.jobs[j].latest - 1).max(fleet.jobs[j].earliest),
        10 if plants[0] != plants[1] => fleet.together.push(vec![j.min(other), j.max(other)]),
        _ => {}
    }
}
