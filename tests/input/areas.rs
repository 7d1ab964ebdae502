//! Areas, ties, renewables and weather years, against the same system built in code.

use jiff::ToSpan;
use jiff::civil::date;
use overhaul::{AreaDemand, LoadSeries, OutageRequest, System, SystemBuilder, Unit};

use crate::{Folder, assert_says, figures, warnings};

const AREAS: [&str; 2] = ["North", "South"];
const YEARS: [i16; 2] = [1995, 1996];

fn load(area: usize, year: usize, day: i64) -> f64 {
    (100 + 50 * area + 7 * year) as f64 + day as f64
}

fn wind(area: usize, year: usize, day: i64) -> f64 {
    (1 - area) as f64 * (10 + 3 * year as i64 + day % 4) as f64
}

fn fleet() -> SystemBuilder {
    System::builder("Grid", [])
        .unit(Unit::new("A", 300.0).area("North"))
        .unit(Unit::new("B", 200.0).area("South"))
        .outage(OutageRequest::new("A", 1))
        .start_date("2027-01-04".parse().unwrap())
        .tie("North", "South", 120.0, Some(80.0))
}

/// Two weeks of daily figures. The south has no wind.
fn built() -> System {
    let series = |(area, year): (usize, usize)| {
        let weeks =
            |mw: fn(usize, usize, i64) -> f64| [0..7, 7..14].map(|days| days.map(|day| mw(area, year, day)).collect());
        let series = LoadSeries::new(weeks(load)).area(AREAS[area]).weather_year(YEARS[year].to_string());
        if area == 0 { series.renewable_mw(weeks(wind)) } else { series }
    };
    [(0, 0), (0, 1), (1, 0), (1, 1)]
        .map(series)
        .into_iter()
        .fold(fleet(), SystemBuilder::load_series)
        .lost_load_cost(5000.0)
        .build()
        .unwrap()
}

fn folder() -> Folder {
    Folder::of(&[
        ("system.toml", "name = \"Grid\"\nstart_date = 2027-01-04\nlost_load_cost = 5000\n"),
        ("units.csv", "unit,area,capacity_mw,duration\nA,North,300,1\nB,South,200,\n"),
        ("ties.csv", "from,to,capacity_mw,reverse_mw\nNorth,South,120,80\n"),
    ])
}

/// A table with the rows that `rows` gives for each weather year and day.
fn table(header: &str, rows: impl Fn(usize, i64) -> String) -> String {
    format!(
        "{header}\n{}",
        String::from_iter(
            (0..2).flat_map(|year| (0..14).map(move |day| (year, day))).map(|(year, day)| rows(year, day))
        )
    )
}

fn long() -> String {
    table("period,weather_year,area,load_mw,renewable_onshore,renewable_offshore", |year, day| {
        let (when, half) = (format!("{},{}", day / 7 + 1, YEARS[year]), wind(0, year, day) / 2.0);
        format!("{when},North,{},{half},{half}\n{when},South,{},,\n", load(0, year, day), load(1, year, day))
    })
}

#[test]
fn long_and_wide_tables_give_the_system_that_code_builds() {
    assert_eq!(folder().with("load.csv", long()).read().unwrap(), built());

    // Each weather year has its own dates, and the wind has a table of its own with two steps a day.
    let day_of = |year: usize, day: i64| date(YEARS[year], 1, 4) + day.days();
    let wide = table("date,weather_year,1,2", |year, day| {
        format!("{},{},{},{}\n", day_of(year, day), YEARS[year], load(0, year, day), load(1, year, day))
    });
    let renewables = table("time,weather_year,area,Wind", |year, day| {
        let half = |clock: &str, more: f64| {
            format!("{} {clock},{},North,{}\n", day_of(year, day), YEARS[year], wind(0, year, day) + more)
        };
        half("00:00", -2.0) + &half("12:00", 2.0)
    });
    let folder = folder().with("load.csv", wide).with("renewables.csv", renewables);
    let read = folder.setting("[load]\ncolumns = { load_mw = { North = \"1\", South = \"2\" } }").read().unwrap();
    assert_eq!(read, built());
    assert_says(&read.warnings()[0].message, &["averaged"]);
}

#[test]
fn load_with_no_weather_year_is_the_same_in_each_of_the_renewables() {
    let renewables = "period,weather_year,renewable_mw\n1,dry,10\n2,dry,50\n1,wet,40\n2,wet,20\n";
    let folder = folder()
        .without("ties.csv")
        .with("load.csv", "period,load_mw\n1,200\n2,210\n")
        .with("renewables.csv", renewables);
    assert_eq!(figures(&folder.inspect(), "periods", "required_mw"), [190.0, 190.0]);
}

#[test]
fn peaks_may_be_by_area_and_a_price_is_of_the_whole_system() {
    let demand =
        "period,area,demand_mw,imports_mw,price\n1,North,100,,30\n1,South,150,20,\n2,North,110,,40\n2,South,160,0,\n";
    let areas = fleet().area_demand(AreaDemand::new("North").demand_mw([100.0, 110.0]));
    let areas = areas.area_demand(AreaDemand::new("South").demand_mw([150.0, 160.0]).imports_mw([20.0, 0.0]));
    assert_eq!(
        folder().with("demand.csv", demand).read().unwrap(),
        areas.price([30.0, 40.0]).lost_load_cost(5000.0).build().unwrap()
    );
    let differing = folder().with("demand.csv", demand.replace(",\n", ",30\n"));
    assert_says(&differing.refusal(), &["row 5, column price", "whole system"]);
    let short = folder().with("demand.csv", demand.replace("2,South,160,0,\n", ""));
    assert_says(&short.refusal(), &["demand.csv, row 3", "\"South\" ends here"]);
}

#[test]
fn a_demand_table_may_leave_the_demand_to_the_load() {
    let read = folder()
        .with("load.csv", long())
        .with("demand.csv", "period,area,imports_mw\n1,South,5\n2,South,0\n")
        .inspect();
    let plain = figures(&folder().with("load.csv", long()).inspect(), "periods", "required_mw");
    assert_eq!(figures(&read, "periods", "required_mw"), [plain[0] - 5.0, plain[1]]);
    let whole = folder().with("load.csv", long()).with("demand.csv", "period,demand_mw\n1,250\n2,260\n").inspect();
    assert_says(&warnings(&whole), &["the ties count only in `production`"]);
}

#[test]
fn each_fault_of_a_grid_names_its_file_and_row() {
    let with = |name: &str, text: &str| folder().with("load.csv", long()).with(name, text).refusal();
    let hole =
        String::from_iter(long().lines().filter(|row| !row.starts_with("2,1996,South")).map(|row| format!("{row}\n")));
    assert_says(&with("load.csv", &hole), &["load.csv, row 31", "1996", "\"South\"", "week 2"]);
    assert_says(
        &with("ties.csv", "from,to,capacity_mw\nNorth,Sooth,5\n"),
        &["ties.csv, row 2, column to", "did you mean \"South\""],
    );
    assert_says(
        &with("units.csv", "unit,area,capacity_mw\nA,North,300\nB,West,200\n"),
        &["units.csv, row 3, column area", "\"West\""],
    );
    assert_says(
        &with("renewables.csv", "period,renewable_mw\n1,5\n2,5\n"),
        &["renewables.csv, row 2", "the load is by area"],
    );
    let one_year = "period,area,weather_year,solar\n1,South,1995,5\n2,South,1995,5\n";
    assert_says(&with("renewables.csv", one_year), &["renewables.csv, row 2", "no figures in weather year 1996"]);
    let many = String::from_iter((1..=13).map(|area| format!("1,Z{area},5\n")));
    assert_says(&with("load.csv", &format!("period,area,load_mw\n{many}")), &["row 14, column area", "limit of 12"]);
}

#[test]
fn ties_that_are_absent_or_listed_each_way_are_warned_of() {
    let grid = || folder().with("load.csv", long());
    assert_says(&warnings(&grid().without("ties.csv").inspect()), &["each area must serve itself"]);
    let both = grid().with("ties.csv", "from,to,capacity_mw\nNorth,South,120\nSouth,North,80\n");
    assert_says(&warnings(&both.inspect()), &["add up in both directions"]);
}

#[test]
fn a_list_of_wind_farms_beside_a_system_is_left_unread() {
    let folder =
        Folder::new().with("renewables.csv", "farm,MW\nHigh Moor,40\n").with("ties.csv", "line,note\nL1,new\n");
    assert_eq!(folder.read().unwrap(), crate::clean());
    assert_says(&warnings(&folder.inspect()), &["renewables.csv", "ties.csv", "this table is not read"]);
}
