//! What a person reads.

use crate::support::{command, overhaul, run};
use crate::{Desk, SMALL, shows};

#[test]
fn a_solve_shows_the_verdict_the_schedule_and_the_figures() {
    let text = Desk::new().run("solve fleet").exits(0).stdout;
    assert!(text.starts_with("Optimal: risk 6.9.\n"), "{text}");
    shows(
        &text,
        &[
            "South 100 2 2 2027-01-11 2027-01-17 ····████············\n",
            "North 100 3 4 2027-01-18 2027-01-31 ········████████····\n",
            "Tightest weeks\n Week First day Required MW Spare MW Out\n 4 2027-01-25 95 5 North\n 2 2027-01-11 90 10 South",
            // Weeks 1 and 5 need both units: 14 days at 0.19. The other 21 days need one: 0.1, or 0.01 with both in.
            "LOLE 4.76 2.87 days",
            "on a grid of 100 MW",
            "demand stands for all its hours",
        ],
    );
}

#[test]
fn quiet_prints_the_verdict_alone() {
    let run = Desk::new().run("solve fleet --quiet --output plan.csv").exits(0);
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("Optimal: risk 6.9.\n", ""));
}

#[test]
fn a_replan_names_what_moved_is_new_and_is_gone() {
    let desk = Desk::new();
    desk.write("plan.csv", "unit,start\nNorth,4\nWest,5\n");
    shows(
        &desk.run("solve fleet --plan plan.csv --now 2027-01-11 --objective deviation").exits(0).stdout,
        &[
            "North week 4 (2027-01-25) week 3 (2027-01-18) 1 week earlier",
            "South week 2 (2027-01-11) new",
            "West week 5 (2027-02-01) gone",
            "1 moved, by 1 week in all; 1 new; 1 gone.",
        ],
    );
}

#[test]
fn a_piecewise_solve_gives_both_values() {
    let args = ["solve", SMALL, "--objective", "energy", "--piecewise"];
    let document = overhaul(&[&args[..], &["--json"]].concat()).exits(0).json();
    let text = overhaul(&args).exits(0).stdout.replace(' ', "");
    let [value, approximate] = ["value", "approximate_value"].map(|key| document[key].as_f64().unwrap().floor());
    shows(&text, &[&format!("approximation:energy{value}."), &format!("approximationgives{approximate}.")]);
}

#[test]
fn an_infeasible_solve_gives_the_cause_the_conflict_and_a_repair() {
    let text = overhaul(&["solve", "unit21", "--demand", "107"]).exits(3).stdout;
    shows(&text, &["Infeasible", "(640 MW) fits nowhere", "22.73 MW too little", "\nConflict\n", "--demand 106.52%"]);
}

#[test]
fn a_check_lists_what_is_broken() {
    let desk = Desk::new();
    desk.write("plan.csv", "unit,start\nNorth,5\nSouth,900\n");
    shows(
        &desk.run("check fleet plan.csv").exits(3).stdout,
        &["Not feasible: 3 violations", "short by 60 MW", "South starts in week 900"],
    );
}

#[test]
fn no_line_is_wider_than_the_terminal() {
    let desk = Desk::new();
    desk.units(&format!("{0} 1,100,1,4,2,0.1,30,0.1\n{0} 2,100,1,5,1,0.3,10,0.1\n", "発電所 North ".repeat(9)));
    for width in [80, 140] {
        let others =
            [["solve", "ieee-rts", "--demand=100"], ["solve", "unit21", "--demand=107"]].map(|args| command(&args));
        for mut command in others.into_iter().chain([desk.command("solve fleet")]) {
            let text = run(command.env("COLUMNS", width.to_string())).stdout;
            assert!(text.lines().map(console::measure_text_width).max().unwrap() <= width, "{text}");
        }
    }
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let desk = Desk::new();
    desk.units("N\u{202e}orth,100,1,4,2,0.1,30,0.1\nSouth,100,1,5,1,0.3,10,0.1\n");
    desk.write("fleet/system.toml", "name = \"\\u001b[2J\"\n");
    for line in ["solve fleet", "solve fleet --demand 120"] {
        let text = desk.run(line).stdout;
        assert!(text.contains(r"N\u{202e}orth") && !text.contains(['\u{1b}', '\u{202e}']), "{text}");
    }
}
