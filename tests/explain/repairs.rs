//! Each repair gives a schedule, no smaller one does, and none is missed.

use std::collections::BTreeSet;

use overhaul::{Change, Explanation, Objective, Rule, Scenario, Status};

use crate::infeasible::{for_each, for_each_coordinators, has_schedule, job};
use crate::oracle::{Fleet, Verdict, ensure};

const REPAIRABLE: [Rule; 9] = [
    Rule::Window,
    Rule::Demand,
    Rule::Crew,
    Rule::Resource,
    Rule::Exclusion,
    Rule::Spacing,
    Rule::Precedence,
    Rule::Together,
    Rule::Blackout,
];

/// Notes the rule of each repair.
fn repairs_work(fleet: &Fleet, explanation: &Explanation, rules: &mut BTreeSet<Rule>) -> Verdict {
    let mut tolerant = fleet.clone();
    tolerant.desk.tolerate = true;
    let is_offered = explanation.repairs.iter().any(|repair| repair.flags == ["--tolerate"]);
    ensure(is_offered == has_schedule(&tolerant), || "tolerance is offered only if, and if, it would do".into())?;
    rules.extend(explanation.repairs.iter().map(|repair| repair.rule));
    // `grids` tries the edits to areas and ties.
    let is_of_grid = |rule| fleet.grid.is_some() && matches!(rule, Rule::Demand | Rule::Tie);
    for repair in explanation.repairs.iter().filter(|repair| repair.rule != Rule::Tolerate && !is_of_grid(repair.rule))
    {
        let repaired = edited(fleet, &repair.changes);
        // It panics where an edit is not valid input.
        repaired.system();
        ensure(has_schedule(&repaired), || format!("the {} repair gives no schedule", repair.rule))?;
        for change in &repair.changes {
            let rest: Vec<_> = repair.changes.iter().filter(|other| other.row != change.row).cloned().collect();
            ensure(!has_schedule(&edited(fleet, &rest)), || format!("{change:?} is needless"))?;
        }
    }
    Ok(())
}

#[test]
fn a_repair_gives_a_schedule_and_needs_each_of_its_rows() {
    let mut rules = BTreeSet::new();
    for_each(|fleet, explanation| repairs_work(fleet, explanation, &mut rules));
    assert!(rules.is_superset(&REPAIRABLE.into()), "{rules:?}");
    for_each_coordinators(|fleet, explanation| repairs_work(fleet, explanation, &mut rules));
    assert!(rules.is_superset(&[Rule::StartDay, Rule::Cap, Rule::Optional, Rule::Tolerate].into()), "{rules:?}");
}

#[test]
fn no_smaller_repair_gives_a_schedule_and_none_is_missed() {
    for_each(|fleet, explanation| {
        ensure(explanation.complete, || "it is not called complete".into())?;
        for rule in REPAIRABLE {
            let suffices = |amount: f64| loosened(fleet, rule, amount).iter().any(has_schedule);
            let Some(repair) = explanation.repairs.iter().find(|repair| repair.rule == rule) else {
                ensure(!suffices(1e4), || format!("there is a {rule} repair"))?;
                continue;
            };
            let step = if matches!(rule, Rule::Demand | Rule::Crew | Rule::Resource) { 0.01 } else { 1.0 };
            let least = repair.least && suffices(repair.amount) && !suffices(repair.amount - step);
            ensure(least, || format!("{} is not the least {rule} repair", repair.amount))?;
        }
        Ok(())
    });
}

#[test]
fn a_repairs_flag_gives_a_schedule_and_a_tighter_one_does_not() {
    let mut flags = BTreeSet::new();
    for_each(|fleet, explanation| {
        for [flag, value] in explanation.repairs.iter().filter_map(|repair| repair.flags.first_chunk()) {
            flags.insert(flag.clone());
            let status = |tighter: f64| {
                let (figure, mut scenario) = (value.trim_end_matches('%').parse::<f64>().unwrap(), Scenario::default());
                match flag.as_str() {
                    "--margin" => scenario.safety_margin = Some((figure + tighter) / 100.0),
                    "--demand" => scenario.demand_percent = figure + tighter,
                    "--crew" => scenario.crew = Some(figure - tighter),
                    _ => scenario.windows = (figure - tighter.ceil()).to_string().parse().unwrap(),
                }
                let mut settings = crate::patient();
                settings.explain = false;
                overhaul::solve(&fleet.system().with_scenario(&scenario).unwrap(), Objective::Risk, &settings)
                    .unwrap()
                    .status
            };
            let found = [status(0.0), status(0.01)];
            ensure(found == [Status::Optimal, Status::Infeasible], || format!("{flag} {value} gives {found:?}"))?;
        }
        Ok(())
    });
    assert_eq!(Vec::from_iter(flags), ["--crew", "--demand", "--margin", "--windows"]);
}

fn edited(fleet: &Fleet, changes: &[Change]) -> Fleet {
    let mut new = fleet.clone();
    // Backwards, so that a deleted row moves none that is still to be edited.
    for change in changes.iter().rev() {
        let number = |key: &str| change.row[key].trim_start_matches(['G', 'T']).parse::<usize>().unwrap();
        let j = || job(fleet, &change.row["unit"], number("outage"));
        let replace = |figure: &mut f64| assert_eq!(std::mem::replace(figure, change.to.unwrap()), change.from);
        let set =
            |figure: &mut usize| assert_eq!(std::mem::replace(figure, change.to.unwrap() as usize) as f64, change.from);
        match (change.table.as_str(), change.column.as_str()) {
            ("precedence", _) if change.to.is_none() => _ = new.precedences.remove(number("position") - 1),
            ("together", _) => new.together[number("group")].retain(|&job| job != j()),
            ("blackouts", column) if number("position") > fleet.blackouts.len() => {
                let at = number("position") - 1 - fleet.blackouts.len();
                match change.to.map(|_| column) {
                    None => drop(new.desk.holidays.remove(at)),
                    Some("from") => set(&mut new.desk.holidays[at].1),
                    Some(_) => new.desk.holidays[at].2 = change.to.unwrap() as usize,
                }
            }
            ("caps", "limit") => replace(&mut new.desk.caps[number("position") - 1].limit),
            ("units", "optional") => new.jobs[j()].optional = true,
            ("units", "start_days") => new.jobs[j()].start_days = (0..7).collect(),
            ("blackouts", _) if change.to.is_none() => _ = new.blackouts.remove(number("position") - 1),
            ("units", "earliest" | "latest") if fleet.jobs[j()].fixed => panic!("a fixed outage is moved"),
            ("units", "earliest") => set(&mut new.jobs[j()].earliest),
            ("units", "latest") => set(&mut new.jobs[j()].latest),
            ("units", "min_spacing") => set(&mut new.jobs[j()].spacing),
            ("demand", "demand_mw") => replace(&mut new.demand[number("period") - 1]),
            ("demand", "reserve_mw") => replace(&mut new.reserve[number("period") - 1]),
            ("demand", "crew") => replace(&mut new.crew.as_mut().unwrap()[number("period") - 1]),
            ("demand", "limit_crane") => replace(&mut new.crane.as_mut().unwrap()[number("period") - 1]),
            ("exclusions", "limit") => set(&mut new.groups[number("group")].0),
            ("precedence", "min_gap") => set(&mut new.precedences[number("position") - 1].min_gap),
            ("precedence", "max_gap") => set(new.precedences[number("position") - 1].max_gap.as_mut().unwrap()),
            ("blackouts", "from") => set(&mut new.blackouts[number("position") - 1].1),
            ("blackouts", "to") => set(&mut new.blackouts[number("position") - 1].2),
            cell => panic!("no such cell: {cell:?}"),
        }
    }
    new
}

/// Every way in which all requirements of one rule can give way by this amount.
fn loosened(fleet: &Fleet, rule: Rule, amount: f64) -> Vec<Fleet> {
    let (mut new, steps, horizon) = (fleet.clone(), amount as usize, fleet.horizon());
    match rule {
        Rule::Window => new.jobs.iter_mut().filter(|job| !job.fixed).for_each(|job| {
            job.earliest = job.earliest.saturating_sub(steps).max(1);
            job.latest = (job.latest + steps).min(horizon + 1 - job.duration);
        }),
        Rule::Demand => new.demand.iter_mut().for_each(|mw| *mw -= amount / (1.0 + fleet.margin)),
        Rule::Crew => new.crew.iter_mut().flatten().for_each(|limit| *limit += amount),
        Rule::Resource => new.crane.iter_mut().flatten().for_each(|limit| *limit += amount),
        Rule::Exclusion => new.groups.iter_mut().for_each(|(limit, _)| *limit += steps),
        Rule::Spacing => new.jobs.iter_mut().for_each(|job| job.spacing = job.spacing.saturating_sub(steps)),
        Rule::Together if steps > 0 => new.together.clear(),
        Rule::Together => {}
        Rule::Precedence if steps >= horizon => new.precedences.clear(),
        Rule::Precedence => new.precedences.iter_mut().for_each(|rule| {
            (rule.min_gap, rule.max_gap) = (rule.min_gap.saturating_sub(steps), rule.max_gap.map(|gap| gap + steps));
        }),
        _ => {
            new.blackouts.clear();
            let left = fleet.blackouts.iter().filter(|(_, from, to)| from + steps <= *to);
            return left.fold(vec![new], |fleets, (plants, from, to)| {
                let trimmed = |fleet: &Fleet, front: usize| {
                    let blackout = (plants.clone(), from + front, to - (steps - front));
                    Fleet { blackouts: [fleet.blackouts.clone(), vec![blackout]].concat(), ..fleet.clone() }
                };
                fleets.iter().flat_map(|fleet| (0..=steps).map(|front| trimmed(fleet, front))).collect()
            });
        }
    }
    vec![new]
}
