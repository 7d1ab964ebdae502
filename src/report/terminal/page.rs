//! All that `solve` and `check` print, in order.

use crate::objective::Objective;
use crate::report::margin::LeastMargin;
use crate::report::verdict::{self, Verdict};
use crate::report::wording;
use crate::schedule::{Schedule, tolerated};
use crate::study::{Assessment, Outcome};
use crate::system::System;

use super::{Screen, figures, infeasible, requests, schedule};

/// The lines that the smallest usual terminal shows.
const SCREENFUL: usize = 24;

pub(crate) fn solve(screen: Screen, system: &System, outcome: &Outcome) -> String {
    let mut body = String::new();
    if let Some(found) = &outcome.schedule {
        let costs = (outcome.objective == Objective::Production).then_some(&outcome.scores);
        body += &schedule::outages(screen, system, found, costs);
        body += &schedule::changes(screen, system, found);
        body += &requests::requests(screen, system, outcome.objective, found);
        body += &infeasible::violations(screen, "Tolerated", &tolerated(system, found));
        body += &figures::all(screen, system, found, &outcome.scores);
    }
    if let Some(explanation) = &outcome.explanation {
        body += &infeasible::explanation(screen, explanation);
    }
    page(screen, system, &verdict::outcome(system, outcome), outcome.schedule.as_ref(), &body)
}

pub(crate) fn check(screen: Screen, system: &System, checked: &Schedule, assessment: &Assessment) -> String {
    let costs = (!system.grid.areas.is_empty()).then_some(&assessment.scores);
    let mut body = match assessment.is_feasible() {
        true => schedule::outages(screen, system, checked, costs),
        false => infeasible::violations(screen, "Violations", &assessment.violations),
    };
    body += &schedule::changes(screen, system, checked);
    body += &requests::requests(screen, system, system.usual_objective(), checked);
    body += &infeasible::violations(screen, "Tolerated", &assessment.tolerated);
    body += &figures::all(screen, system, checked, &assessment.scores);
    page(screen, system, &verdict::assessment(assessment), Some(checked), &body)
}

pub(super) fn page(
    screen: Screen,
    system: &System,
    verdict: &Verdict,
    schedule: Option<&Schedule>,
    body: &str,
) -> String {
    let mut text = screen.headline(verdict);
    text.extend(verdict.details.iter().map(|detail| screen.paragraph("", detail)));
    text.extend(schedule.map(|schedule| screen.paragraph("", &LeastMargin::of(system, schedule).sentence(system))));
    text += &screen.footnote(&format!("{}: {}.", wording::title(system), verdict::setting(system)));
    text += body;
    // By now the verdict has scrolled out of sight.
    if screen.is_terminal && text.lines().count() > SCREENFUL {
        text += &format!("\n{}", screen.headline(verdict));
    }
    text
}
