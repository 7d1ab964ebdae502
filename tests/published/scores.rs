//! The published schedules, scored and checked.

use overhaul::{Objective, Rule, Violation, check};

use crate::data::{assert_prints_as, published_schedule, system, table};

/// A violation as scores.csv words it.
fn wording(violation: &Violation) -> String {
    let Violation { rule, units, periods, amount, message, .. } = violation;
    match rule {
        Rule::Window => format!("window: unit {} starts in {}", units[0], periods[0]),
        Rule::Demand => format!("demand: period {} short by {amount:.2}", periods[0]),
        _ => message.clone(),
    }
}

#[test]
fn every_row_of_scores_csv() {
    let (mut rows, mut broken) = (0, 0);
    for name in ["unit21", "ieee-rts", "eskom"] {
        let system = system(name);
        for row in table(name, "expected/scores.csv") {
            let title = format!("{name}, {}", row["schedule"]);
            let assessment = check(&system, &published_schedule(&system, name, &row["schedule"])).unwrap();
            for objective in [Objective::Risk, Objective::Energy, Objective::Reserve, Objective::Delivered] {
                let score = assessment.scores.get(objective);
                assert_prints_as(score, &row[objective.name()], &format!("{objective} of {title}"));
            }
            let violations: Vec<_> = assessment.violations.iter().map(wording).collect();
            assert_eq!(violations.join("; "), row["violations"], "{title}");
            rows += 1;
            broken += usize::from(!assessment.is_feasible());
        }
    }
    assert_eq!((rows, broken), (9, 2));
}
