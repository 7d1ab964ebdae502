//! Outages that go together, as the files give them.

use std::fs;

use overhaul::{Objective, Period, Plan, Rule, Schedule, Settings, System};

const UNITS: &str = "unit,capacity_mw,duration\nGT 1,10,4\nGT 2,10,1\nGT 2,10,2\nST,5,3\nOther,30,1\n";
const DEMAND: &str = "period,demand_mw\n1,5\n2,5\n3,5\n4,5\n5,5\n6,5\n7,5\n8,5\n";

fn read(together: &str) -> overhaul::Result<System> {
    let folder = tempfile::tempdir().unwrap();
    let settings = "name = \"Block\"";
    for (name, text) in
        [("units.csv", UNITS), ("demand.csv", DEMAND), ("together.csv", together), ("system.toml", settings)]
    {
        fs::write(folder.path().join(name), text).unwrap();
    }
    overhaul::read(folder.path())
}

fn schedule(starts: [usize; 5]) -> Schedule {
    Schedule::new(starts.into_iter().filter_map(Period::new))
}

#[test]
fn a_group_may_be_listed_in_one_cell_or_row_by_row() {
    let system = read("group,outages\nBlock,ST; GT 1; GT 2#2\n").unwrap();
    assert_eq!(read("group,outages\nBlock,\"GT 1, GT 2#2, ST\"\n").unwrap(), system);
    assert_eq!(read("Group,Outage\nBlock,GT 1\nBlock,gt 2#2\nBlock,ST\n").unwrap(), system);

    let outcome = overhaul::solve(&system, Objective::Reserve, &Settings::default()).unwrap();
    let starts: Vec<_> = outcome.schedule.unwrap().starts().iter().map(|start| start.number()).collect();
    assert!((starts[0]..=starts[0] + 2).contains(&starts[2]) && (starts[0]..=starts[0] + 1).contains(&starts[3]));
}

#[test]
fn a_violation_counts_the_periods_outside_the_longest() {
    let system = read("group,outages\nBlock,ST; GT 1; GT 2#2\n").unwrap();
    let violations = overhaul::check(&system, &schedule([3, 1, 2, 6, 1])).unwrap().violations;
    let found: Vec<_> = violations.iter().map(|found| (found.rule, found.amount, &found.units[1][..])).collect();
    assert_eq!(found, [(Rule::Together, 1.0, "GT 2"), (Rule::Together, 2.0, "ST")]);
    assert!(violations[1].message.contains("2 weeks too late"), "{}", violations[1].message);
}

#[test]
fn an_outage_that_has_begun_alone_is_history() {
    let system = read("group,outages\nBlock,ST; GT 1\n").unwrap();
    let apart = schedule([5, 6, 7, 1, 4]);
    assert!(!overhaul::check(&system, &apart).unwrap().is_feasible());
    let later = system.with_plan(Plan::from(&apart), Period::new(2)).unwrap();
    assert_eq!(overhaul::check(&later, &apart).unwrap().violations, []);
}

#[test]
fn a_group_that_cannot_be_meant_is_refused_at_its_cell() {
    for (cell, cause) in
        [("GT 1; ST 9", "ST 9"), ("GT 2#1; GT 2#2", "is listed twice"), ("ST#2; GT 1", "no outage 2"), ("", "expected")]
    {
        let error = read(&format!("group,outages\nBlock,{cell}\n")).unwrap_err().to_string();
        assert!(error.contains("together.csv, row 2, column outages") && error.contains(cause), "{error}");
    }
}
