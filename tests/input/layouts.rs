//! Whole systems as other programs write them.

use overhaul::{Objective, Settings};

use crate::fixture;
use crate::support::overhaul;

#[test]
fn a_german_spreadsheet_gives_the_enumerated_optima() {
    let system = overhaul::read(fixture("small-spreadsheet")).unwrap();
    assert_eq!(system.units(), overhaul::read(fixture("small")).unwrap().units());
    for (objective, optimum) in [(Objective::Risk, 10.733222), (Objective::Reserve, 497_799.625)] {
        let value = overhaul::solve(&system, objective, &Settings::default()).unwrap().value.unwrap();
        assert!((value - optimum).abs() < 1e-6, "{objective} is {value}");
    }
}

#[test]
fn the_two_file_layout_is_read_as_it_is() {
    let document = overhaul(&["solve", "tests/fixtures/dss", "--margin=15%", "--crew=25", "--json"]).exits(0).json();
    assert!((document["value"].as_f64().unwrap() - 57.765832).abs() < 1e-6, "{document}");
}

#[test]
fn an_actual_capacity_of_0_is_a_further_outage() {
    let units = "\
Unit Number,Capacity,Actual capacity,Duration,Earliest starting date,Latest starting date,Failure rate,Previous maintenance date,Manpower,
1,50,50,2,1,2,0.1,4,7,5
2,50,0,1,4,6,0.1,4,3,0
3,80,80,1,1,6,0.2,1,2,0
";
    let system = crate::Folder::new().with("units.csv", units).read().unwrap();
    assert_eq!(Vec::from_iter(system.units().iter().map(|unit| unit.age)), [Some(2.0), Some(5.0)]);
    assert_eq!(Vec::from_iter(system.outages().iter().map(|o| (o.unit, o.number))), [(0, 1), (0, 2), (1, 1)]);
}

#[test]
fn the_built_in_systems_are_their_folders() {
    for name in ["unit21", "ieee-rts", "eskom", "aldermere"] {
        let (system, warnings) = overhaul::read_with_warnings(fixture("../../data").join(name)).unwrap();
        assert_eq!((system, warnings), (overhaul::read(name).unwrap(), vec![]), "{name}");
    }
}
