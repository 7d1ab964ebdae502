//! Schedules and plans as people type them.

use overhaul::{Period, Plan, Schedule};

use crate::{Folder, assert_only, clean, problems};

fn read(text: &str) -> overhaul::Result<Schedule> {
    overhaul::read_schedule(&clean(), Folder::new().with("plan.csv", text).path("plan.csv"))
}

#[test]
fn each_spelling_gives_the_same_starts() {
    for text in [
        "unit,outage,start,end\nSüd 1,1,4,6\nNord,1,2,3\n",
        "unit,start\nNord,2\nSüd 1,4\nReserve,\n",
        "Plan 2027\n\nGenerator;Start week\nnord;2,0\nSüd  1;W04\n",
        "unit\tstart_date\tend_date\nSüd 1\t25.01.2027\t14.02.2027\nNord\t2027-01-13\t\n",
        r#"{"format": 1, "schedule": [{"unit": "Nord", "start": 2}, {"unit": "Süd 1", "outage": 1, "start": 4}]}"#,
    ] {
        assert_eq!(read(text).unwrap(), Schedule::new([4, 2].map(|start| Period::new(start).unwrap())), "{text}");
    }
}

#[test]
fn a_row_that_does_not_fit_the_system_is_refused() {
    for (rows, row, column, cause) in [
        ("Süd 1,4,6\nNort,2,3\n", 3, "unit", "did you mean \"Nord\"?"),
        ("Süd 1,4,5\nNord,2,3\n", 2, "end", "ends in week 6"),
        ("Süd 1,4,6\nNord,2,3\nNord,4,5\n", 4, "unit", "only one outage"),
        ("Süd 1,0,\nNord,2,3\n", 2, "start", "expected a period from 1 to 6"),
    ] {
        assert_only(&problems(read(&format!("unit,start,end\n{rows}"))), ("plan.csv", row, column), cause);
    }
    assert!(problems(read("unit,start\nNord,2\n"))[0].message.contains("\"Süd 1\" is missing"));
}

#[test]
fn a_plan_may_lack_an_outage() {
    let folder = Folder::new().with("plan.csv", "unit,start\nNord,2\n");
    assert_eq!(overhaul::read_plan(&clean(), folder.path("plan.csv")).unwrap(), Plan::new([None, Period::new(2)]));
}
