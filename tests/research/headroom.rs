//! The greatest demand at which a schedule exists.

use overhaul::{OutageRequest, Settings, Status, System, Unit, headroom};

use crate::common::*;
use crate::oracle::{Case, numbers};

#[test]
fn unit21_has_room_for_106_52_per_cent() {
    let document = overhaul("sweep unit21 --headroom --time-limit none --json", &[]).exits(0).json();
    assert_eq!(document["headroom_percent"], 106.52);
    let found = &document["headroom"][0];
    assert!(found["status"] == "optimal" && found["infeasible_percent"] == 106.53, "{found}");
    assert!(list(&found["conflict"]).iter().any(|part| part["rule"] == "demand"), "{found}");
}

#[test]
fn a_schedule_exists_at_the_headroom_and_none_a_step_above() {
    let mut statuses = Vec::new();
    let has_demand = |case: &Case| case.fleet.demand[case.fleet.now() - 1..].iter().any(|&mw| mw > 0.0);
    for case in (0..60).map(random_case).filter(has_demand) {
        let (found, seed) = (headroom(&case.system, &quiet()).unwrap(), case.seed);
        let feasible_at = |percent| under(&case, &at_demand(percent)).feasible;
        assert_eq!(feasible_at(found.infeasible_percent).len(), 0, "seed {seed}");
        match found.percent.zip(found.schedule) {
            Some((percent, schedule)) => {
                assert!(feasible_at(percent).contains(&numbers(&schedule)), "seed {seed}");
                assert_close(found.infeasible_percent, percent + 0.01, seed);
                assert_eq!(found.status, Status::Optimal);
            }
            None => assert_eq!((found.status, found.infeasible_percent), (Status::Infeasible, 0.0)),
        }
        statuses.push(found.status);
    }
    assert!(statuses.iter().filter(|&&status| status == Status::Optimal).count() >= 30);
    assert!(statuses.contains(&Status::Infeasible));
}

#[test]
fn each_setting_of_the_other_limits_has_its_own_headroom() {
    let printed = overhaul("sweep --headroom --crew 3,16 --demand 90,100", &[SMALL]).exits(0).stdout;
    let lines: Vec<_> = printed.lines().filter(|line| line.starts_with("Headroom with")).collect();
    assert!(lines.len() == 2 && lines[0].contains("crew 3") && lines[0].contains("even with no demand"), "{printed}");
    assert!(lines[1].contains("crew 16") && lines[1].contains("of demand, proven"), "{printed}");
}

#[test]
fn nothing_is_claimed_without_time_or_without_demand() {
    let system = |mw| System::builder("one", [mw; 2]).unit(Unit::new("A", 9.0)).outage(OutageRequest::new("A", 1));
    assert!(headroom(&system(0.0).build().unwrap(), &Settings::default()).is_err());
    let mut settings = Settings::default();
    settings.time_limit = Some(std::time::Duration::ZERO);
    let found = headroom(&system(5.0).build().unwrap(), &settings).unwrap();
    assert_eq!((found.status, found.percent), (Status::Unknown, None));
}
