//! The requests that were not granted as they were asked, each with its reason.

use crate::objective::Objective;
use crate::schedule::Schedule;
use crate::study::answers::{Verdict, answers};
use crate::system::System;

use super::Screen;

/// Nothing where the system has no requests. The moves from a standing plan have a section of their own.
pub(super) fn requests(screen: Screen, system: &System, objective: Objective, schedule: &Schedule) -> String {
    if !system.outages.iter().any(|outage| outage.optional || outage.preferred_start.is_some()) {
        return String::new();
    }
    let mut answers = answers(system, objective, schedule).unwrap_or_default();
    answers.sort_by_key(|answer| (answer.verdict != Verdict::Declined, answer.asked));
    let tally = Verdict::ALL.iter().filter_map(|&verdict| {
        let count = answers.iter().filter(|answer| answer.verdict == verdict).count();
        (count > 0).then(|| format!("{count} {}", verdict.name().replace('_', " ")))
    });
    let tally = screen.paragraph("  ", &format!("{}.", Vec::from_iter(tally).join(", ")));
    let mut reasons = Vec::from_iter(answers.iter().filter_map(|answer| answer.reason.as_ref()));
    let rest = screen.cut(&mut reasons);
    let reasons = String::from_iter(reasons.iter().map(|reason| screen.paragraph("  - ", &reason.message)));
    if answers.is_empty() { String::new() } else { screen.heading("Requests") + &tally + &reasons + &rest }
}
