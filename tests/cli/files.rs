//! What `--output` writes, and what it must leave alone.

use crate::{Desk, shows};

#[test]
fn every_saved_schedule_reads_back_to_the_same_scores() {
    let desk = Desk::new();
    let solved = desk.run("solve fleet --json -o plan.csv -o plan.JSON -o plan.xlsx -o plan.html").exits(0);
    assert_eq!(desk.read("plan.JSON"), solved.stdout);
    shows(&desk.read("plan.html"), &["Two stations", "North"]);
    for file in ["plan.csv", "plan.JSON", "plan.xlsx"] {
        assert_eq!(desk.run(&format!("check fleet {file} --json")).exits(0).json()["scores"], solved.json()["scores"]);
    }
    desk.run("check fleet plan.JSON --output copy.csv").exits(0);
    assert_eq!(desk.read("copy.csv"), desk.read("plan.csv"));
}

#[test]
fn an_input_is_never_overwritten() {
    let desk = Desk::new();
    desk.run("solve fleet --output plan.csv").exits(0);
    let before = [desk.read("fleet/units.csv"), desk.read("plan.csv")];
    for line in [
        "solve fleet --output fleet/../fleet/units.csv",
        "solve fleet --plan plan.csv --output plan.csv",
        "solve fleet --start plan.csv --output ./plan.csv",
        "check fleet plan.csv --output plan.csv",
    ] {
        shows(&desk.run(line).exits(2).stderr, &["is an input"]);
    }
    assert_eq!([desk.read("fleet/units.csv"), desk.read("plan.csv")], before);
}

#[test]
fn with_no_schedule_an_old_table_stays_and_the_user_is_told() {
    let desk = Desk::new();
    desk.write("plan.csv", "old");
    let run = desk.run("solve fleet --demand 120 --output plan.csv --output why.json").exits(3);
    shows(&run.stderr, &["no schedule to write to plan.csv", "an earlier one"]);
    assert_eq!(desk.read("plan.csv"), "old");
    shows(&desk.read("why.json"), &["\"status\": \"infeasible\""]);
}
