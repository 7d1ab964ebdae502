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

#[cfg(unix)]
#[test]
fn a_link_is_written_through_even_where_it_dangles() {
    use std::os::unix::fs::symlink;
    let desk = Desk::new();
    let at = |name: &str| desk.0.path().join(name);
    for (link, target) in [
        ("plan.csv", "fleet/latest"),
        ("fleet/latest", "../2027.csv"),
        ("lost.csv", "no/x.csv"),
        ("loop.csv", "loop.csv"),
    ] {
        symlink(target, at(link)).unwrap();
    }
    desk.run("solve fleet --output plan.csv").exits(0);
    shows(&desk.read("2027.csv"), &["North,1,"]);
    shows(&desk.run("solve fleet --output lost.csv").exits(2).stderr, &["lost.csv: its folder does not exist"]);
    shows(&desk.run("solve fleet --output loop.csv").exits(2).stderr, &["loop.csv", "in a circle"]);
    assert!(["plan.csv", "fleet/latest", "lost.csv", "loop.csv"].iter().all(|link| at(link).is_symlink()));
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_owner_group_and_permissions() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    let desk = Desk::new();
    desk.write("plan.csv", "old");
    let path = desk.0.path().join("plan.csv");
    // Root may give the file to anyone, and another user to the last of their groups.
    let groups = crate::support::run(std::process::Command::new("id").arg("-G")).exits(0).stdout;
    let group = groups.split_whitespace().last().unwrap().parse().unwrap();
    chown(&path, Some(4321), Some(8765)).or_else(|_| chown(&path, None, Some(group))).unwrap();
    std::fs::set_permissions(&path, PermissionsExt::from_mode(0o640)).unwrap();
    let marks = || path.metadata().map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
    let before = marks();
    desk.run("solve fleet --output plan.csv").exits(0);
    shows(&desk.read("plan.csv"), &["North,1,"]);
    assert_eq!(marks(), before);
}

#[test]
fn availability_has_the_share_of_each_unit_in_service() {
    let desk = Desk::new();
    desk.write("fleet/ratings.csv", "units,from,to,share\nSouth,5,5,0.75\n");
    desk.run("solve fleet --output plan.csv --availability solved.csv").exits(0);
    desk.run("check fleet plan.csv --availability checked.csv").exits(0);
    let expected = "period,start_date,North,South\n1,2027-01-04,1,1\n2,2027-01-11,1,0\n3,2027-01-18,0,1\n\
                    4,2027-01-25,0,1\n5,2027-02-01,1,0.75\n";
    assert_eq!([desk.read("solved.csv"), desk.read("checked.csv")], [expected; 2]);
    for line in ["check fleet plan.csv", "solve fleet --output ./plan.csv"] {
        desk.run(&format!("{line} --availability plan.csv")).exits(2);
    }
    assert!(desk.read("plan.csv").starts_with("unit,"));
}
