//! What the targets in `fuzz/` run. Whatever the bytes, a parser must give a value or a proper error.

use jiff::civil::date;

use crate::error::{Error, Result};
use crate::system::{Calendar, PeriodLength, System};

use super::table::Frame;
use super::value::clock::Clock;
use super::value::date::{Day, from_serial, year_or_month};
use super::value::number::{Number, split_unit};
use super::{load_plan_bytes, load_schedule_bytes, load_uploads};

const SETTINGS: &str = "start_date = 2027-01-04\n";
const UNITS: &str = "unit,capacity_mw,duration\nA,100,2\nB,100,1\nB,100,1\n";
const DEMAND: &str = "period,demand_mw\n1,50\n2,50\n3,50\n4,50\n5,50\n6,50\n";

/// A folder: each file is a form feed, its name, a line break and its content. A small system supplies the rest.
pub fn tables(bytes: &[u8]) {
    let files = bytes.split(|&byte| byte == b'\x0c').filter_map(|file| {
        let (name, content) = file.split_at(file.iter().position(|&byte| byte == b'\n')?);
        Some((str::from_utf8(name).ok()?, &content[1..]))
    });
    judge(read(files));
}

/// A figure, alone and in columns of several quantities.
pub fn numbers(bytes: &[u8]) {
    let Ok(text) = str::from_utf8(bytes) else { return };
    // A plain figure must mean here what it means to Rust.
    if let (Some(Number::Sure(ours, _)), Ok(theirs)) = (Number::parse(text), text.parse::<f64>()) {
        assert_eq!(ours, theirs, "{text:?}");
    }
    assert!(text.contains(split_unit(text).0));
    in_cells(
        "units.csv",
        "unit,capacity_mw,duration,failure_rate,forced_outage_rate,crew\nA,?,?,?,?,?\n",
        text,
        SETTINGS,
    );
}

/// A day, alone and as each kind of date that a unit has.
pub fn dates(bytes: &[u8]) {
    let Ok(text) = str::from_utf8(bytes) else { return };
    if let Some(Day::Sure(stamp, _)) = Day::parse(text) {
        let again = Day::parse(&stamp.date.to_string()).and_then(|day| day.under(|| None).ok());
        assert_eq!(again.map(|again| again.date), Some(stamp.date), "{text:?}");
    }
    assert!(year_or_month(text).is_none_or(|(first, last)| first <= last));
    let frame = Frame { calendar: Calendar { start: Some(date(2027, 1, 4)), length: PeriodLength::Week }, horizon: 6 };
    assert!(
        frame.parse(text).and_then(|moment| frame.extent(moment)).map_or(true, |minutes| minutes.start <= minutes.end)
    );
    let rows = "A,1,1,?,,,,,\nB,1,1,,?,,,,\nC,1,1,,,?,,,\nD,1,,,,,?,?,\nE,1,,,,,,,?\n";
    let units = format!("unit,capacity_mw,duration,earliest,latest_end,last_overhaul,start,end,retires\n{rows}");
    in_cells("units.csv", &units, text, SETTINGS);
    in_cells("units.csv", UNITS, "", &format!("start_date = {}", serde_json::Value::from(text)));
}

/// A date with a time of day: alone, in a load series and in a log.
pub fn stamps(bytes: &[u8]) {
    let Ok(text) = str::from_utf8(bytes) else { return };
    let serial = text.parse().ok().and_then(from_serial).and_then(|stamp| stamp.clock);
    assert!(Clock::parse(text).into_iter().chain(serial).all(|clock| clock.seconds <= 86_400));
    in_cells("load.csv", "time,load_mw\n2027-03-14 00:00,1\n2027-03-14 12:00,1\n?,1\n", text, "period = 'day'");
    let log = "unit,start,end,kind\nA,2026-01-01,?,planned\nB,?,,forced\n";
    in_cells("log.csv", log, text, "[log]\ntime_zone = 'Europe/Paris'");
}

/// A solver's solution file, or anything else that may be given as a schedule or a plan.
pub fn solutions(bytes: &[u8]) {
    thread_local! {
        static SYSTEM: System = read([].into_iter()).expect("the small system is valid");
    }
    SYSTEM.with(|system| {
        judge(load_schedule_bytes(system, "plan", bytes).map(|schedule| judge(crate::check(system, &schedule.value))));
        judge(load_plan_bytes(system, "plan", bytes).map(|plan| judge(system.clone().with_plan(plan.value, None))));
    });
}

/// Reads a system with one table, in which each `?` is a cell with this text.
fn in_cells(file: &str, table: &str, text: &str, settings: &str) {
    let table = table.replace('?', &format!("\"{}\"", text.replace('"', "\"\"")));
    judge(read([(file, table.as_bytes()), ("system.toml", settings.as_bytes())].into_iter()));
}

fn read<'a>(files: impl Iterator<Item = (&'a str, &'a [u8])>) -> Result<System> {
    let mut files: Vec<(String, Vec<u8>)> = files.map(|(name, content)| (name.into(), content.into())).collect();
    for (names, content) in
        [(&["system.toml"][..], SETTINGS), (&["units.csv"], UNITS), (&["demand.csv", "load.csv"], DEMAND)]
    {
        if files.iter().all(|(name, _)| !names.contains(&name.as_str())) {
            files.push((names[0].into(), content.into()));
        }
    }
    load_uploads(&files).map(|loaded| loaded.value)
}

fn judge<T>(result: Result<T>) {
    match result {
        Err(Error::Internal(cause)) => panic!("{cause}"),
        Err(error) => assert!(!error.to_string().is_empty()),
        Ok(_) => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Among the seeds is every input that has crashed a target.
    #[test]
    fn no_seed_crashes_its_target() {
        type Target = fn(&[u8]);
        let targets: [(Target, &str); 5] = [
            (tables, include_str!("../../fuzz/seeds/tables.txt")),
            (numbers, include_str!("../../fuzz/seeds/numbers.txt")),
            (dates, include_str!("../../fuzz/seeds/dates.txt")),
            (stamps, include_str!("../../fuzz/seeds/stamps.txt")),
            (solutions, include_str!("../../fuzz/seeds/solutions.txt")),
        ];
        for (target, seeds) in targets {
            seeds.lines().for_each(|seed| target(seed.replace("\\n", "\n").replace("\\f", "\x0c").as_bytes()));
        }
    }
}
