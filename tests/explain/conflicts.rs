//! A conflict alone has no schedule, and has one without any of its parts.

use std::collections::BTreeSet;

use overhaul::{Requirement, Rule};

use crate::infeasible::{for_each, has_schedule, job};
use crate::oracle::{Fleet, Follows, Job, Standing, ensure};

#[test]
fn a_conflict_alone_is_infeasible_and_every_rule_comes_up() {
    let mut rules = BTreeSet::new();
    for_each(|fleet, explanation| {
        rules.extend(explanation.conflict.iter().map(|requirement| requirement.rule));
        ensure(!has_schedule(&only(fleet, &explanation.conflict)), || "the conflict has a schedule".into())
    });
    // Only a repair names a tie, and only a schedule can lack an outage.
    rules.extend([Rule::Tie, Rule::Missing]);
    assert_eq!(Vec::from_iter(rules), Rule::ALL);
}

#[test]
fn dropping_a_requirement_or_one_of_its_periods_ends_the_conflict() {
    for_each(|fleet, explanation| {
        ensure(explanation.minimal, || "it is not called minimal".into())?;
        for (at, requirement) in explanation.conflict.iter().enumerate() {
            let mut rest = explanation.conflict.clone();
            let by_period = matches!(requirement.rule, Rule::Demand | Rule::Crew | Rule::Resource);
            for period in requirement.periods.iter().filter(|_| by_period) {
                rest[at].periods = requirement.periods.iter().copied().filter(|other| other != period).collect();
                ensure(has_schedule(&only(fleet, &rest)), || format!("period {period} of part {at} is needless"))?;
            }
            rest.remove(at);
            ensure(has_schedule(&only(fleet, &rest)), || format!("part {at} is needless"))?;
        }
        Ok(())
    });
}

/// The fleet with no outage and no rule but these.
fn only(fleet: &Fleet, conflict: &[Requirement]) -> Fleet {
    let of = |rule: Rule| conflict.iter().filter(move |requirement| requirement.rule == rule);
    let last_job = |part: &Requirement| job(fleet, part.units.last().unwrap(), *part.outages.last().unwrap());
    let mut kept: Vec<_> = of(Rule::Window).chain(of(Rule::Plan)).map(last_job).collect();
    kept.sort_unstable();
    let position = |j: usize| kept.iter().position(|&other| other == j);

    // Each plant stays in service, and each chain of outages that must keep its order becomes a further plant,
    // whose MW are taken from the imports.
    let mut new = Fleet { jobs: Vec::new(), ..fleet.clone() };
    new.imports.resize(fleet.horizon(), 0.0);
    let mut origin: Vec<_> = (0..fleet.plants.len()).collect();
    for &j in &kept {
        let (old, spaced) = (&fleet.jobs[j], of(Rule::Spacing).any(|part| last_job(part) == j));
        let tied = spaced || of(Rule::Overlap).any(|part| last_job(part) == j);
        let follows = tied && fleet.previous(j).and_then(position).is_some();
        if !follows {
            new.plants.push(fleet.plants[old.plant].clone());
            new.imports.iter_mut().zip(1..).for_each(|(mw, period)| *mw -= fleet.rating(old.plant, period));
            origin.push(old.plant);
        }
        let spacing = if spaced && (follows || fleet.previous(j).is_none()) { old.spacing } else { 0 };
        new.jobs.push(Job { plant: new.plants.len() - 1, spacing, ..old.clone() });
    }
    let heirs = |plants: &[usize]| (0..origin.len()).filter(|&plant| plants.contains(&origin[plant])).collect();

    let limited = |rule: Rule, figures: &[f64], none: f64| {
        let holds = |p: usize| of(rule).flat_map(|part| &part.periods).any(|period| period.number() == p + 1);
        (0..figures.len()).map(|p| if holds(p) { figures[p] } else { none }).collect()
    };
    new.demand = limited(Rule::Demand, &fleet.demand, f64::NEG_INFINITY);
    new.crew = fleet.crew.as_ref().map(|crew| limited(Rule::Crew, crew, f64::INFINITY));
    new.crane = fleet.crane.as_ref().map(|crane| limited(Rule::Resource, crane, f64::INFINITY));

    let groups =
        of(Rule::Exclusion).map(|part| &fleet.groups[part.name.as_ref().unwrap()[1..].parse::<usize>().unwrap()]);
    new.groups = groups.map(|(limit, plants)| (*limit, heirs(plants))).collect();
    let blackouts = of(Rule::Blackout).map(|part| &fleet.blackouts[part.position.unwrap() - 1]);
    new.blackouts = blackouts.map(|(plants, from, to)| (heirs(plants), *from, *to)).collect();
    let precedences = of(Rule::Precedence).map(|part| &fleet.precedences[part.position.unwrap() - 1]);
    new.precedences = precedences
        .filter_map(|rule| Some(Follows { before: position(rule.before)?, after: position(rule.after)?, ..*rule }))
        .collect();
    let pair = |part: &Requirement| {
        let jobs = part.units.iter().zip(&part.outages).map(|(unit, &number)| position(job(fleet, unit, number)));
        jobs.collect::<Option<Vec<_>>>()
    };
    new.together = of(Rule::Together).filter_map(pair).collect();
    new.plan =
        fleet.plan.as_ref().map(|plan| Standing { starts: kept.iter().map(|&j| plan.starts[j]).collect(), ..*plan });
    new
}
