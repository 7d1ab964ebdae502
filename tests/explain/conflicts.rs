//! A conflict alone has no schedule, and has one without any of its parts.

use std::collections::BTreeSet;

use overhaul::{Requirement, Rule};

use crate::infeasible::{for_each, for_each_coordinators, job};
use crate::oracle::{Breach, Fleet, GONE, Rules, Verdict, choices, combinations, ensure};

fn for_both(mut test: impl FnMut(&Fleet, &overhaul::Explanation) -> Verdict) {
    for_each(&mut test);
    for_each_coordinators(test);
}

#[test]
fn a_conflict_alone_is_infeasible_and_every_rule_comes_up() {
    let mut rules = BTreeSet::new();
    for_both(|fleet, explanation| {
        rules.extend(explanation.conflict.iter().map(|requirement| requirement.rule));
        ensure(!can_keep(fleet, &explanation.conflict), || "the conflict has a schedule".into())
    });
    // Only a schedule can lack an outage, and only repairs and answers name the others.
    rules.extend([Rule::Missing, Rule::Tie, Rule::Optional, Rule::Tolerate, Rule::Objective]);
    assert_eq!(Vec::from_iter(rules), Rule::ALL);
}

#[test]
fn dropping_a_requirement_or_one_of_its_periods_ends_the_conflict() {
    for_both(|fleet, explanation| {
        ensure(explanation.minimal, || "it is not called minimal".into())?;
        for (at, requirement) in explanation.conflict.iter().enumerate() {
            let mut rest = explanation.conflict.clone();
            let by_period = matches!(requirement.rule, Rule::Demand | Rule::Crew | Rule::Resource);
            for period in requirement.periods.iter().filter(|_| by_period) {
                rest[at].periods = requirement.periods.iter().copied().filter(|other| other != period).collect();
                ensure(can_keep(fleet, &rest), || format!("period {period} of part {at} is needless"))?;
            }
            rest.remove(at);
            ensure(can_keep(fleet, &rest), || format!("part {at} is needless"))?;
        }
        Ok(())
    });
}

/// Whether these requirements can be kept, with every other outage and rule taken away.
fn can_keep(fleet: &Fleet, conflict: &[Requirement]) -> bool {
    let outages = conflict.iter().filter(|part| matches!(part.rule, Rule::Window | Rule::Plan));
    let kept: Vec<_> = outages.flat_map(|part| jobs(fleet, part)).collect();
    let left = |j: usize| {
        choices(fleet, j).into_iter().filter(|&start| start >= fleet.now() || fleet.begun(j).is_some()).collect()
    };
    let mut rules = Rules::new(fleet);
    rules.counts_jobs = true;
    let counts = |breach: &Breach| {
        breach.jobs.iter().all(|j| kept.contains(j)) && conflict.iter().any(|part| breaks(fleet, breach, part))
    };
    let schedules = combinations((0..fleet.jobs.len()).map(|j| if kept.contains(&j) { left(j) } else { vec![GONE] }));
    schedules.iter().any(|starts| !rules.broken(starts).iter().any(counts))
}

fn jobs(fleet: &Fleet, part: &Requirement) -> Vec<usize> {
    part.units.iter().zip(&part.outages).map(|(unit, &number)| job(fleet, unit, number)).collect()
}

fn breaks(fleet: &Fleet, breach: &Breach, part: &Requirement) -> bool {
    let number = |name: &String| name[1..].parse::<usize>().unwrap();
    let in_period = || part.periods.iter().any(|period| Some(period.number()) == breach.period);
    match (part.rule, breach.rule) {
        // Spacing holds the order too.
        (Rule::Spacing, Rule::Overlap) => breach.position.is_none() && breach.jobs == jobs(fleet, part),
        (own, other) if own != other => false,
        (Rule::Overlap, _) if part.outages.is_empty() => breach.position == Some(number(&part.units[0])),
        (Rule::Overlap, _) => breach.position.is_none() && breach.jobs == jobs(fleet, part),
        (Rule::Demand, _) => {
            let whole = fleet.grid.as_ref().map_or(0, |grid| (1 << grid.areas()) - 1);
            let set = part.areas.iter().map(|area| 1 << number(area)).reduce(|a, b| a | b);
            in_period() && breach.position == Some(set.unwrap_or(whole))
        }
        (Rule::Crew | Rule::Resource, _) => in_period(),
        (Rule::Exclusion, _) => breach.position == part.name.as_ref().map(number),
        (Rule::Blackout | Rule::Precedence | Rule::Cap, _) => {
            breach.position == part.position.map(|position| position - 1)
        }
        _ => breach.jobs == jobs(fleet, part),
    }
}
