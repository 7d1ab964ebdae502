//! Overruns from a log, held against the distribution that the log was drawn from.

use jiff::ToSpan;
use jiff::civil::date;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Folder;

/// 2000 outages of 5 to 40 days, of which 30% are late by so many days on average, written in this format.
fn log(format: &str, mean: impl Fn(f64) -> f64) -> String {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let rows = (0..2000).map(|nth| {
        let (start, days) = (date(2000, 1, 1).at(0, 0, 0, 0) + (nth / 40 * 150).days(), rng.random_range(5..=40));
        let delay = if rng.random_bool(0.3) { -mean(days.into()) * (1.0 - rng.random::<f64>()).ln() } else { 0.0 };
        // A bare date is included, so each end is the last minute out of service.
        let planned = start + days.days() - 1.minute();
        let times =
            [start, planned + ((delay * 1440.0) as i64).minutes(), planned].map(|at| at.strftime(format).to_string());
        format!("U{},planned,{}\n", nth % 40, times.join(","))
    });
    format!("unit,kind,start,end,planned_end\n{}", String::from_iter(rows))
}

#[test]
fn the_chance_and_the_scale_are_found_from_times_and_from_whole_days() {
    for (format, key, scale) in [("%F %H:%M", "overrun", 2.0), ("%F", "overrun", 2.0), ("%F", "overrun_share", 0.15)] {
        let log = log(format, |days| if key == "overrun" { scale } else { scale * days });
        let rates = Folder::of(&[("log.csv", &log)]).run("rates log.csv --period day --json").exits(0).json();
        let found = |key: &str| rates["overruns"][key].as_f64().unwrap();
        // Three standard errors. The plain mean of whole days would be a quarter too high.
        assert!(
            (found("overrun_chance") - 0.3).abs() < 0.031 && (found(key) / scale - 1.0).abs() < 0.125,
            "{}",
            rates["overruns"]
        );
        assert_eq!(rates["overruns"]["share_fits_better"], key == "overrun_share");
    }
}

#[test]
fn the_log_fills_the_overruns_that_outages_leave_blank() {
    let units = "unit,capacity_mw,duration,overrun_chance,overrun\nU1,3000,2,,\nU2,3000,2,0.9,4\n";
    let folder = Folder::new().with("units.csv", units).with("log.csv", log("%F", |_| 7.0)).setting("[log]");
    let outages = &folder.inspect()["outages"];
    assert!((outages[0]["overrun"].as_f64().unwrap() - 1.0).abs() < 0.125, "{outages}");
    assert_eq!((&outages[1]["overrun_chance"], &outages[1]["overrun"]), (&0.9.into(), &4.0.into()));
}

#[test]
fn a_planned_end_is_the_end_in_a_log_that_has_no_other() {
    let folder = Folder::of(&[("log.csv", "Unit,Kind,Planned Start,Planned End\nA,forced,2026-01-05,2026-01-06\n")]);
    let rates = folder.run("rates log.csv --from 2026-01-01 --to 2026-02-01 --json").exits(0).json();
    assert_eq!((&rates["units"][0]["forced_hours"], &rates["overruns"]), (&48.0.into(), &serde_json::Value::Null));
}
