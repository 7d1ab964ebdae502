//! Each mistake in areas, ties and weather years is refused, and placed.

use overhaul::{AreaDemand, Error, LoadSeries, Place, Scenario, System, SystemBuilder, Unit};

fn series(area: &str) -> LoadSeries {
    LoadSeries::new([vec![10.0, 30.0], vec![20.0, 5.0]]).area(area)
}

fn fleet() -> SystemBuilder {
    System::builder("", []).unit(Unit::new("N", 100.0).area("North")).unit(Unit::new("S", 100.0).area("South"))
}

fn grid() -> SystemBuilder {
    fleet().load_series(series("North")).load_series(series("South"))
}

#[track_caller]
fn refused(system: SystemBuilder, place: Place, field: &str, words: &str) {
    let Err(Error::System(faults)) = system.build() else { panic!("not refused") };
    assert!(matches!(&faults[..], [only] if only.place == place && only.field == field), "{faults:?}");
    assert!(faults[0].message.contains(words), "{}", faults[0].message);
}

#[test]
fn an_area_must_be_known_on_both_sides() {
    refused(grid().unit(Unit::new("T", 1.0).area("Nrth")), Place::Unit(2), "area", "did you mean \"North\"?");
    refused(grid().unit(Unit::new("T", 1.0)), Place::Unit(2), "area", "has no area");
    refused(grid().load_series(series("East")), Place::Load(2), "area", "no unit is in area \"East\"");
    refused(grid().tie("North", "West", 5.0, None), Place::Tie(0), "to", "\"West\"");
    refused(grid().tie("North", "North", 5.0, None), Place::Tie(0), "to", "another area");
    refused(grid().tie("North", "South", 5.0, Some(-1.0)), Place::Tie(0), "reverse_mw", "negative");
    refused(fleet().load([vec![1.0]]).tie("North", "South", 5.0, None), Place::Tie(0), "from", "by area");
    refused(grid().imports_mw([5.0]), Place::System, "imports_mw", "by area");
    let peaks = |area: &str, periods| AreaDemand::new(area).demand_mw(vec![1.0; periods]);
    refused(grid().area_demand(peaks("North", 2)), Place::Load(1), "area", "no demand");
    let uneven = fleet().area_demand(peaks("North", 2)).area_demand(peaks("South", 3));
    refused(uneven, Place::AreaDemand(0), "demand_mw", "expected all 3");
}

#[test]
fn a_tie_makes_an_area_of_units_alone_or_of_load_alone() {
    let system = grid().unit(Unit::new("Dam", 9.0).area("Hills")).load_series(series("City"));
    let system = system.tie("Hills", "City", 5.0, None).build().unwrap();
    let mut scenario = Scenario::default();
    scenario.demand_percent = 50.0;
    assert_eq!(system.with_scenario(&scenario).unwrap().demand(), [45.0, 30.0]);
}

#[test]
fn a_weather_year_may_have_no_hole() {
    let three = || {
        let of = |area, year| series(area).weather_year(year);
        fleet().load_series(of("North", "2019")).load_series(of("North", "2020")).load_series(of("South", "2019"))
    };
    let with = |load: Vec<Vec<f64>>| three().load_series(LoadSeries::new(load).area("South").weather_year("2020"));
    refused(three(), Place::Load(2), "weather_year", "\"South\" has no load in weather year 2020");
    refused(with(vec![vec![1.0; 2]]), Place::LoadPeriod(3, 1), "load_mw", "no load in week 2");
    refused(with(vec![vec![1.0], vec![1.0; 2]]), Place::LoadPeriod(3, 0), "load_mw", "expected 2");
    refused(with(vec![vec![1.0; 2], vec![f64::NAN; 2]]), Place::LoadPeriod(3, 1), "load_mw", "finite");
    refused(three().load_series(series("South")), Place::Load(3), "weather_year", "no weather year");
    let windy = series("South").weather_year("2020").renewable_mw(vec![vec![1.0; 2]; 2]);
    refused(three().load_series(windy), Place::Load(2), "renewable_mw", "has no renewables");
}

#[test]
fn twelve_areas_are_taken_and_thirteen_are_not() {
    let with = |areas: usize| {
        (0..areas).map(|area| area.to_string()).fold(System::builder("", []), |system, area| {
            system.unit(Unit::new(&area, 50.0).area(&area)).load_series(series(&area))
        })
    };
    assert_eq!(with(12).build().unwrap().demand(), [360.0, 240.0]);
    refused(with(13), Place::Load(12), "area", "limit of 12");
}
