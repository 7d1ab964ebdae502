//! A program that reads from memory and saves its results gets what the command gets from files.

use std::fs;

use overhaul::{
    Cell, Error, Format, Formulation, Milp, Objective, OutageRequest, Period, Report, Schedule, Settings, Source,
    System, Table, Tables, Unit,
};

fn units() -> Table {
    Table::new()
        .column("unit", ["North", "South; old"])
        .column("capacity_mw", [100.125, 80.0])
        .column("duration", [Some(2), None])
        .column("lost_mw", [Cell::from("50,0625"), Cell::Blank])
}

fn tables(units: Table) -> Tables {
    let demand = Table::new().column("period", 1..=4).column("demand_mw", [170, 70, 60, 175]);
    Tables::new("Two").table("units", units).table("demand", demand).setting("start_date", "2027-01-04")
}

fn problems(result: overhaul::Result<impl std::fmt::Debug>) -> Vec<String> {
    let Err(Error::Input(problems)) = result else { panic!("expected an input error, not {result:?}") };
    problems.iter().map(ToString::to_string).collect()
}

#[test]
fn tables_in_memory_make_the_system_that_the_builder_does() {
    let built = System::builder("Two", [170.0, 70.0, 60.0, 175.0])
        .start_date("2027-01-04".parse().unwrap())
        .unit(Unit::new("North", 100.125))
        .unit(Unit::new("South; old", 80.0))
        .outage(OutageRequest::new("North", 2).lost_mw(50.0625))
        .build();
    // The decimal comma in a text must not make thousands of the number 100.125.
    assert_eq!(tables(units()).read().unwrap(), built.unwrap());
}

#[test]
fn files_in_memory_make_the_system_that_their_folder_does() {
    let names = ["system.toml", "units.csv", "demand.csv", "load.csv", "exclusions.csv"];
    let add = |tables: Tables, name: &&str| tables.file(*name, fs::read(format!("data/ieee-rts/{name}")).unwrap());
    assert_eq!(names.iter().fold(Tables::new(""), add).read().unwrap(), overhaul::read("data/ieee-rts").unwrap());
}

#[test]
fn a_fault_in_memory_names_its_table_row_and_column() {
    let bad = Table::new().column("unit", ["A", "B"]).column("capacity_mw", [Cell::from(100), Cell::from("much")]);
    assert!(problems(tables(bad).read())[0].starts_with("units, row 3, column capacity_mw: \"much\""));
    assert!(problems(tables(units().column("crew", [1])).read())[0].starts_with("units, column crew: its length is 1"));
    assert!(problems(tables(units()).setting("period", "month").read())[0].starts_with("settings, column period"));
    assert!(problems(tables(units()).file("units.csv", "unit").read())[0].contains("given twice"));
}

#[test]
fn settings_reach_the_sections_that_map_columns() {
    let units = Table::new().column("Set", ["A"]).column("Net", [200]);
    let tables = tables(units).setting("units.columns.unit", "Set").setting("units.columns.capacity_mw", "Net");
    assert_eq!(tables.read().unwrap().units(), [Unit::new("A", 200.0)]);
}

#[test]
fn a_schedule_in_memory_gives_the_availability() {
    let system = tables(units()).read().unwrap();
    let source = |start| {
        let table = Table::new().column("unit", [None, Some("North")]).column("start", [None, Some(start)]);
        Source::Table("plan".into(), table)
    };
    let (schedule, _) = source("2027-01-11").schedule(&system).unwrap();
    assert_eq!(schedule, Schedule::new(Period::new(2)));
    assert_eq!(system.availability(&schedule).unwrap(), [[1.0, 0.5, 0.5, 1.0], [1.0; 4]]);
    assert!(problems(source("soon").schedule(&system))[0].starts_with("plan, row 3, column start"));
}

#[test]
fn a_saved_report_reads_back_and_spares_the_inputs() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::write(path("units.csv"), "unit,capacity_mw,duration\nA,100,2\nB,80,1\n").unwrap();
    fs::write(path("demand.csv"), "period,demand_mw\n1,150\n2,70\n3,60\n4,75\n").unwrap();
    let system = overhaul::read(folder.path()).unwrap();
    let outcome = overhaul::solve(&system, system.usual_objective(), &Settings::default()).unwrap();
    let report = Report::solve(&system, &outcome).unwrap();
    for name in ["plan.csv", "plan.json", "plan.XLSX"] {
        report.save(path(name)).unwrap();
        assert_eq!(overhaul::read_schedule(&system, path(name)).ok(), outcome.schedule);
    }
    assert!(report.save(path("units.csv")).unwrap_err().to_string().contains("is an input"));
    assert!(fs::read_to_string(path("units.csv")).unwrap().contains("capacity_mw"));
    assert!(report.render(Format::Svg).is_err());
    assert!(Report::solve(&overhaul::read("unit21").unwrap(), &outcome).is_err());
}

#[test]
fn the_library_names_no_flag() {
    let system = tables(units()).read().unwrap();
    let mut piecewise = Settings::default();
    piecewise.piecewise = Some(0.005);
    let errors = [
        overhaul::solve(&system, Objective::Risk, &Settings::default()).unwrap_err(),
        overhaul::solve(&system, Objective::Reserve, &piecewise).unwrap_err(),
        Milp::new(&overhaul::read("ieee-rts").unwrap(), Objective::Lole, Formulation::Compact).unwrap_err(),
    ];
    let short = tables(units()).setting("safety_margin", 0.1).read().unwrap();
    let infeasible = overhaul::solve(&short, Objective::Reserve, &Settings::default()).unwrap();
    let text = Report::solve(&short, &infeasible).unwrap().to_string();
    assert!(text.contains("Try margin"), "{text}");
    for message in errors.iter().map(ToString::to_string).chain([text]) {
        assert!(!message.contains(" --") && !message.contains("`--"), "{message}");
    }
}
