//! Conflicts and repairs where ties are full, against enumeration.

use std::sync::LazyLock;

use overhaul::{AreaDemand, Change, Explanation, OutageRequest, Rule, System, Unit};

use crate::infeasible::{has_schedule, job};
use crate::oracle::{Case, Feature, Fleet, Size, Verdict, ensure, for_all, random_fleet};

const SIZE: Size = Size { jobs: 2..=4, horizon: 5..=7, schedules: 200.0 };

/// Grids with no rule but windows and demand, whose load has grown until no schedule is left.
static CASES: LazyLock<Vec<(Case, Explanation)>> = LazyLock::new(|| {
    let explained = |seed: u64| {
        let mut fleet =
            random_fleet(seed, &SIZE, &[Feature::Areas(1 + seed as usize % 4), Feature::Ratings, Feature::Imports]);
        while has_schedule(&fleet) {
            fleet.grid.iter_mut().flat_map(|grid| &mut grid.slices).flatten().flatten().for_each(|mw| mw.0 += 0.7);
        }
        let case = Case::new(seed, fleet);
        let explanation = crate::explain(&case.system);
        (case, explanation)
    };
    (0..80).map(explained).collect()
});

#[track_caller]
fn for_each(mut test: impl FnMut(&Fleet, &Explanation) -> Verdict) {
    for_all(CASES.iter().map(|(case, _)| case), |case| {
        let explanation = &CASES[case.seed as usize].1;
        test(&case.fleet, explanation).map_err(|complaint| format!("{complaint}\n{explanation:#?}"))
    });
}

/// Whether these jobs can be placed so that each of these sets of areas is served in its period.
fn can_keep(fleet: &Fleet, jobs: &[usize], rules: &[(usize, usize)]) -> bool {
    let mut schedules = vec![vec![1000; fleet.jobs.len()]];
    for &j in jobs {
        let starts = fleet.jobs[j].earliest..=fleet.jobs[j].latest.min(fleet.horizon() + 1 - fleet.jobs[j].duration);
        let with = |head: &Vec<usize>, start| [&head[..j], &[start], &head[j + 1..]].concat();
        schedules = schedules.iter().flat_map(|head| starts.clone().map(move |start| with(head, start))).collect();
    }
    schedules.iter().any(|starts| rules.iter().all(|&(set, p)| fleet.short_in(set, starts, p) <= 1e-6))
}

fn without<T: Clone>(items: &[T], at: usize) -> Vec<T> {
    [&items[..at], &items[at + 1..]].concat()
}

#[test]
fn a_conflict_names_just_the_areas_periods_and_outages_that_it_needs() {
    let mut with_ties = 0;
    for_each(|fleet, explanation| {
        let (mut jobs, mut rules) = (Vec::new(), Vec::new());
        for part in &explanation.conflict {
            if part.rule == Rule::Window {
                jobs.push(job(fleet, &part.units[0], part.outages[0]));
                continue;
            }
            let named: usize = part.areas.iter().map(|name| 1 << name[1..].parse::<usize>().unwrap()).sum();
            let set = if named == 0 { (1 << fleet.grid.as_ref().unwrap().areas()) - 1 } else { named };
            rules.extend(part.periods.iter().map(|period| (set, period.number())));
            with_ties += usize::from(!part.ties.is_empty());
        }
        ensure(explanation.minimal && !can_keep(fleet, &jobs, &rules), || "the conflict has a schedule".into())?;
        let needs_jobs = (0..jobs.len()).all(|at| can_keep(fleet, &without(&jobs, at), &rules));
        let needs_rules = (0..rules.len()).all(|at| can_keep(fleet, &jobs, &without(&rules, at)));
        ensure(needs_jobs && needs_rules, || "a part is needless".into())
    });
    assert!(with_ties >= 15, "only {with_ties} conflicts name a tie");
}

/// The fleet once each figure has changed, by this much less than it should.
fn edited(fleet: &Fleet, changes: &[Change], less: f64) -> Fleet {
    let mut new = fleet.clone();
    let grid = new.grid.as_mut().unwrap();
    for change in changes {
        let index = |key: &str| change.row[key].parse::<usize>().unwrap() - 1;
        let area = change.row.get("area").map_or(0, |name| name[1..].parse().unwrap());
        let figure = match change.column.as_str() {
            "capacity_mw" => &mut grid.ties[index("position")].2,
            "reverse_mw" => &mut grid.ties[index("position")].3,
            "imports_mw" => &mut grid.imports[area][index("period")],
            column => panic!("no such column: {column}"),
        };
        assert!((*figure - change.from).abs() < 1e-9);
        *figure = change.to.unwrap() - less;
    }
    new
}

#[test]
fn more_on_a_tie_or_in_an_area_gives_a_schedule_and_a_hundredth_less_does_not() {
    let mut ties = 0;
    for_each(|fleet, explanation| {
        let grid = fleet.grid.as_ref().unwrap();
        if grid.areas() == 1 && grid.peaks_only {
            return Ok(());
        }
        ensure(explanation.repairs.iter().any(|repair| repair.rule == Rule::Demand), || "no demand repair".into())?;
        for repair in explanation.repairs.iter().filter(|repair| matches!(repair.rule, Rule::Demand | Rule::Tie)) {
            ensure(has_schedule(&edited(fleet, &repair.changes, 0.0)), || format!("{repair:?} gives no schedule"))?;
            let is_least = repair.least && !has_schedule(&edited(fleet, &repair.changes, 0.01));
            ensure(is_least, || format!("{repair:?} is not the least"))?;
        }
        let mut plate = fleet.clone();
        plate.grid.iter_mut().flat_map(|grid| &mut grid.ties).for_each(|tie| (tie.2, tie.3) = (1e4, 1e4));
        let has_repair = explanation.repairs.iter().any(|repair| repair.rule == Rule::Tie);
        ties += usize::from(has_repair);
        ensure(explanation.complete && has_repair == has_schedule(&plate), || "a repair of the ties is missed".into())
    });
    assert!(ties >= 10, "only {ties} repairs of a tie");
}

#[test]
fn the_words_name_the_area_and_the_tie() {
    let system = System::builder("", [])
        .unit(Unit::new("Big", 900.0).area("A"))
        .unit(Unit::new("Town", 200.0).area("C"))
        .outage(OutageRequest::new("Town", 1))
        .area_demand(AreaDemand::new("A").demand_mw([100.0, 100.0]))
        .area_demand(AreaDemand::new("C").demand_mw([150.0, 180.0]))
        .tie("A", "C", 100.0, None);
    let explanation = crate::explain(&system.build().unwrap());
    assert_eq!(
        explanation.summary,
        "Unit Town (200 MW) fits nowhere: wherever it starts in its window, it leaves at least 50 MW too little in \
         area C, even when the tie from A to C (100 MW) is full."
    );
    let messages: Vec<_> = explanation.repairs.iter().map(|repair| repair.message.as_str()).collect();
    assert_eq!(
        messages,
        [
            "Find 50 MW more in area C in week 1, or plan for a demand of 66.66%.",
            "Allow 50 MW more on the tie from A to C."
        ]
    );
}
