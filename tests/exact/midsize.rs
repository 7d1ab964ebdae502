//! Fleets too large to enumerate, where the graph search's bounds and tightening come into play. The MILP is the judge.

use overhaul::{Method, Objective, Outcome, Status, solve};

use crate::oracle::{CORPUS, Feature, Fleet, Scorer, Size, broken_rules, close, numbers, random_fleet};
use crate::routes::by;

pub fn midsize_fleet(seed: u64) -> Fleet {
    let size = Size { jobs: 10..=14, horizon: 20..=26, schedules: 1e12 };
    random_fleet(1_000_000 + seed, &size, &[&[Feature::Crew], &Feature::mix(seed)[..]].concat())
}

/// A method's proven answer, with its schedule checked and scored by the oracle.
fn answer(fleet: &Fleet, objective: Objective, method: Method, context: &str) -> Option<f64> {
    let Outcome { status, schedule, .. } = solve(&fleet.system(), objective, &by(method)).expect(context);
    assert!(matches!(status, Status::Optimal | Status::Infeasible), "{method} says {status} on {context}");
    let starts = numbers(&schedule?);
    assert!(broken_rules(fleet, &starts).is_empty(), "{method} breaks a rule on {context}");
    Some(Scorer::new(fleet).score(objective, &starts))
}

#[test]
fn graph_auto_and_milp_agree() {
    let objectives = [Objective::Risk, Objective::Energy, Objective::Delivered, Objective::Cost, Objective::Reserve];
    let (count, mut feasible) = (CORPUS.len() as u64 / 9, 0);
    for seed in 0..count {
        let (fleet, objective) = (midsize_fleet(seed), objectives[seed as usize % objectives.len()]);
        let context = format!("{objective} of fleet {seed}: {fleet:?}");
        let expected = answer(&fleet, objective, Method::Milp, &context);
        feasible += u64::from(expected.is_some());
        for method in [Method::Graph, Method::Auto] {
            let found = answer(&fleet, objective, method, &context);
            let agree = found.zip(expected).map_or(found == expected, |(a, b)| close(a, b, 2e-6));
            assert!(agree, "{method} gives {found:?} and the MILP {expected:?} for {context}");
        }
    }
    assert!(2 * feasible >= count, "only {feasible} of the fleets have a schedule");
}
