//! Load with time stamps, against the same hours given by period.

use jiff::civil::{DateTime, date};
use jiff::{SignedDuration, ToSpan};
use overhaul::System;

use crate::{Folder, assert_says, figures, warnings};

const UNITS: &str = "unit,capacity_mw,duration\nA,3000,1\n";
/// Two weeks from Monday 15 February 2027.
const HOURS: i64 = 336;

fn megawatts(hour: i64) -> i64 {
    1000 + hour * 37 % 501
}

fn hour(number: i64) -> DateTime {
    date(2027, 2, 15).at(0, 0, 0, 0) + SignedDuration::from_hours(number)
}

fn with_load(load: &str) -> Folder {
    Folder::of(&[
        ("system.toml", "name = \"Load\"\nstart_date = 2027-02-15\n"),
        ("units.csv", UNITS),
        ("load.csv", load),
    ])
}

/// A table with a row for each hour, whose time is spelt from its beginning and its end.
fn table(header: &str, spell: impl Fn(DateTime, DateTime) -> String) -> String {
    let rows = (0..HOURS).map(|number| format!("{},{}\n", spell(hour(number), hour(number + 1)), megawatts(number)));
    format!("{header}\n{}", String::from_iter(rows))
}

fn by_period() -> System {
    let rows = (0..HOURS).map(|number| format!("{},{}\n", number / 168 + 1, megawatts(number)));
    with_load(&format!("period,load_mw\n{}", String::from_iter(rows))).read().unwrap()
}

fn shown(time: DateTime, format: &str) -> String {
    time.strftime(format).to_string()
}

#[test]
fn every_spelling_of_an_hour_gives_the_same_slices() {
    let beginning = |header: &str, format: &str| table(header, |from, _| shown(from, format));
    let numbered =
        |header: &str, day: &str| table(header, |from, _| format!("{},{}", shown(from, day), from.hour() + 1));
    let tables = [
        beginning("time,load_mw", "%Y-%m-%d %H:%M"),
        beginning("timestamp,Load (MW)", "%Y-%m-%dT%H:%M:%S-05:00"),
        beginning("Datetime,Demand", "%-m/%-d/%Y %-I:%M %p"),
        beginning("Datum,Uhrzeit,MW", "%d.%m.%Y,%H:%M"),
        beginning("Year,Month,Day,Hour,MW", "%Y,%-m,%-d,%-H"),
        numbered("Date,Hour,load_mw", "%d %b %Y"),
        numbered("Year,Month,Day,Period,load_mw", "%Y,%-m,%-d"),
        table("Hour Ending,load_mw", |_, to| shown(to, "%Y-%m-%d %H:%M")),
        table("time,load_mw", |from, _| format!("{} {:02}:00", from.date(), from.hour() + 1)),
        table("MTU,load_mw", |from, to| format!("{} - {}", shown(from, "%d.%m.%Y %H:%M"), shown(to, "%d.%m.%Y %H:%M"))),
        table("Date,Time,load_mw", |from, to| format!("{},{}", from.date(), shown(to, "%H:%M"))),
        table("Date (HE),load_mw", |from, _| format!("{} {:02}", shown(from, "%m/%d/%Y"), from.hour() + 1)),
        beginning("period,load_mw", "%Y-%m-%dT%H"),
        beginning("time,load_mw", "%Y%m%d%H%M"),
        beginning(",load_mw", "%Y-%m-%d %H:%M:%S"),
        table("time,load_mw", |from, _| from.duration_since(date(1970, 1, 1).into()).as_millis().to_string()),
        table("snapshot,load_mw", |from, _| from.duration_since(hour(0)).as_hours().to_string()),
    ];
    for load in &tables {
        let (header, rows) = load.split_once('\n').unwrap();
        let backwards = format!("{header}\n{}\n", Vec::from_iter(rows.lines().rev()).join("\n"));
        for load in [load, &backwards, &load.replace(',', ";")] {
            let read = with_load(load).read().unwrap_or_else(|error| panic!("{error}\n{}", &load[..90]));
            assert!(read == by_period(), "{}", &load[..90]);
        }
    }
    let as_demand = with_load("").without("load.csv").with("demand.csv", &tables[0]);
    assert!(as_demand.read().unwrap() == by_period());
    let stated =
        with_load(&table("time,load_mw", |_, to| shown(to, "%Y-%m-%d %H:%M"))).setting("[load]\nstamps = \"ending\"");
    assert!(stated.read().is_ok_and(|read| read == by_period() && read.warnings().is_empty()));
}

#[test]
fn a_periods_demand_is_its_peak_at_any_step_and_energy_is_turned_into_power() {
    for (minutes, heading, scale) in [(5, "load_mw", 1), (30, "Load (MWh)", 2), (1440, "load_mw", 1)] {
        let steps = HOURS * 60 / minutes;
        let rows = (0..steps)
            .map(|step| format!("{},{}\n", shown(hour(0) + (step * minutes).minutes(), "%F %R"), 1000 + step));
        let read = with_load(&format!("time,{heading}\n{}", String::from_iter(rows))).read().unwrap();
        assert_eq!(read.demand(), [999 + steps / 2, 999 + steps].map(|mw| (mw * scale) as f64), "{minutes}");
    }
}

#[test]
fn a_short_gap_is_interpolated_and_a_long_one_is_named() {
    let without = |hours: std::ops::Range<i64>| {
        let rows = (0..HOURS)
            .filter(|number| !hours.contains(number))
            .map(|number| format!("{},{}\n", shown(hour(number), "%F %R"), 1000 + number));
        with_load(&format!("time,load_mw\n{}", String::from_iter(rows)))
    };
    let short = without(164..170).read().unwrap();
    assert!(short == without(0..0).read().unwrap());
    assert_says(&short.warnings()[0].message, &["interpolated", "2027-02-21 20:00 to 2027-02-22 02:00"]);
    assert_says(
        &without(164..171).refusal(),
        &["load.csv, row 166", "2027-02-21 20:00 to 2027-02-22 03:00", "six hours"],
    );
    let cut = without(300..HOURS).inspect();
    assert_eq!(figures(&cut, "periods", "demand_mw"), [1167.0]);
    assert_says(&warnings(&cut), &["132 rows are left out after the last whole week"]);
}

#[test]
fn the_hours_that_clocks_skip_and_repeat_need_no_warning() {
    for (monday, times) in [(date(2027, 3, 22), 0), (date(2027, 10, 25), 2)] {
        let row =
            |number: i64| format!("{},{}\n", shown(DateTime::from(monday) + number.hours(), "%F %R"), 1000 + number);
        let rows = (0..168).map(|number| row(number).repeat(if number == 6 * 24 + 2 { times } else { 1 }));
        let folder = with_load(&format!("time,load_mw\n{}", String::from_iter(rows)));
        let read = folder.with("system.toml", format!("start_date = {monday}")).inspect();
        assert_eq!((figures(&read, "periods", "demand_mw"), warnings(&read)), (vec![1167.0], String::new()));
    }
}

#[test]
fn rows_of_several_places_are_never_mixed() {
    let rows = (0..168).flat_map(|number| {
        [("North", 900), ("South", 500)].map(|(place, mw)| format!("{},{place},{mw}\n", shown(hour(number), "%F %R")))
    });
    let folder = with_load(&format!("time,Region,load_mw\n{}", String::from_iter(rows)));
    let refusal = folder.refusal();
    assert_eq!(folder.cured(&refusal).read().unwrap().demand(), [900.0]);
}

#[test]
fn imports_and_a_reserve_change_what_is_required() {
    let demand = "period,demand_mw,imports_mw,reserve_mw\n1,1000,,\n2,1000,0,400\n";
    let folder = Folder::of(&[("units.csv", UNITS), ("demand.csv", demand)]);
    let read = folder.setting("safety_margin = \"25%\"\nimports_mw = 300\nreserve_mw = 100").inspect();
    assert_eq!(figures(&read, "periods", "required_mw"), [1050.0, 1650.0]);
}

#[test]
fn the_step_is_that_of_the_rows_that_have_a_load() {
    let rows = (0..HOURS).map(|number| {
        let (whole, half) = (shown(hour(number), "%F %H:00"), shown(hour(number), "%F %H:30"));
        format!("{whole},{}\n{half},\n", megawatts(number))
    });
    let read = with_load(&format!("time,load_mw\n{}", String::from_iter(rows))).read().unwrap();
    assert!(read == by_period() && read.warnings().is_empty());
}

#[test]
fn quoted_thousands_in_a_long_series_are_read_with_a_warning() {
    let rows =
        (0..HOURS).map(|number| format!("{},\"1,{:03}\"\n", shown(hour(number), "%F %R"), megawatts(number) - 1000));
    let folder = with_load(&format!("time,load_mw\n{}", String::from_iter(rows)));
    let read = folder.read().unwrap();
    assert!(read == by_period());
    assert_says(&read.warnings()[0].message, &["part thousands", "decimal_mark"]);
    assert_eq!(folder.setting("decimal_mark = \",\"").read().unwrap().demand(), [1.498, 1.5]);
}

#[test]
fn a_multiple_of_a_unit_is_converted_or_refused() {
    let under = |heading: &str| {
        with_load(&table(&format!("time,{heading}"), |from, _| shown(from, "%F %R")))
            .setting(&format!("[load]\ncolumns = {{ load_mw = \"{heading}\" }}"))
    };
    let tenfold: Vec<f64> = by_period().demand().iter().map(|mw| mw * 10.0).collect();
    assert_eq!(under("実績(万kW)").read().unwrap().demand(), tenfold);
    for heading in ["Sent out (1000 kW)", "Sent out [MW x 10]", "Sent out (in thousands of kW)", "実績(百万kW)"] {
        assert_says(&under(heading).refusal(), &[heading, "MW, GW or kW"]);
    }
}

#[test]
fn the_hours_of_a_day_are_not_summed_as_places_are() {
    let headings = Vec::from_iter((1..=24).map(|hour| format!("H{hour}")));
    let rows = (0..14).map(|day| format!("{}{}\n", hour(day * 24).date(), ",100".repeat(24)));
    let folder = with_load(&format!("date,{}\n{}", headings.join(","), String::from_iter(rows)));
    let refusal = folder.setting(&format!("[load]\ncolumns = {{ load_mw = {headings:?} }}")).refusal();
    assert_says(&refusal, &["load.csv", "hours of a day", "a row for each hour"]);
}
