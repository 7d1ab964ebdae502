//! Seeded random systems that are only just infeasible, with their explanations.

use std::sync::{LazyLock, OnceLock};

use overhaul::Explanation;
use rand::RngExt;

use crate::oracle::{
    Case, Dice, Feature, Fleet, Follows, Size, Verdict, dice, feasible_schedules, for_all, random_fleet,
};

const SIZE: Size = Size { jobs: 2..=5, horizon: 7..=9, schedules: 400.0 };

static CASES: LazyLock<Vec<(Case, OnceLock<Explanation>)>> = LazyLock::new(|| {
    let count = std::env::var("OVERHAUL_TEST_SYSTEMS").map_or(200, |count| count.parse().unwrap());
    (0..count).map(|seed| (Case::new(seed, squeezed(seed)), OnceLock::new())).collect()
});

#[track_caller]
pub fn for_each(mut test: impl FnMut(&Fleet, &Explanation) -> Verdict) {
    for_all(CASES.iter().map(|(case, _)| case), |case| {
        let explanation = CASES[case.seed as usize].1.get_or_init(|| crate::explain(&case.system));
        test(&case.fleet, explanation).map_err(|complaint| format!("{complaint}\n{explanation:#?}"))
    });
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
fn squeezed(seed: u64) -> Fleet {
    let (mut fleet, mut dice) = (random_fleet(seed, &SIZE, &Feature::mix(seed)), dice(seed + 1));
    while has_schedule(&fleet) {
        tighten(&mut fleet, &mut dice);
    }
    fleet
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
        7 => fleet.jobs[j].spacing += 2,
        8 => fleet.jobs[j].earliest = (fleet.jobs[j].earliest + 1).min(fleet.jobs[j].latest),
        9 => fleet.jobs[j].latest = (fleet.jobs[j].latest - 1).max(fleet.jobs[j].earliest),
        10 if plants[0] != plants[1] => fleet.together.push(vec![j.min(other), j.max(other)]),
        _ => {}
    }
}
