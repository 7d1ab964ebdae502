//! What is wrong: the rules that a schedule breaks, or why a system has none.

use crate::schedule::{Rule, Violation};
use crate::study::explain::Explanation;

use super::Screen;

/// A conflict with more requirements than this is no help on a screen.
const LONGEST_CONFLICT: usize = 40;

pub(super) fn violations(screen: Screen, heading: &str, violations: &[Violation]) -> String {
    if violations.is_empty() {
        return String::new();
    }
    let mut items: Vec<_> = violations.iter().map(|violation| (violation.rule, violation.message.clone())).collect();
    items.sort_by_key(|&(rule, _)| rule);
    let rest = screen.cut(&mut items);
    screen.heading(heading) + &by_rule(screen, &items) + &rest
}

pub(super) fn explanation(screen: Screen, explanation: &Explanation) -> String {
    conflict(screen, explanation) + &repairs(screen, explanation)
}

fn conflict(screen: Screen, Explanation { conflict, minimal, .. }: &Explanation) -> String {
    if conflict.is_empty() {
        return String::new();
    }
    // The outages come first and the limits last, so a cut in the middle keeps some of each.
    let mut items: Vec<_> = conflict.iter().map(|part| (part.rule, part.message.clone())).collect();
    let cut = items.len().saturating_sub(LONGEST_CONFLICT);
    let middle = items.len().min(LONGEST_CONFLICT / 2);
    items.drain(middle..middle + cut);

    let mut text = screen.heading("Conflict") + &by_rule(screen, &items);
    if cut > 0 {
        text += &screen.paragraph("  ", &format!("There are {cut} more; the JSON document lists them all."));
    }
    text + &match (minimal, conflict.len()) {
        (true, 1) => String::new(),
        (true, _) => screen.paragraph("  ", "These cannot all hold, and each is needed for the conflict."),
        (false, _) => screen
            .paragraph("  ", "These cannot all hold. The search was cut short, so the conflict may not be minimal."),
    }
}

fn repairs(screen: Screen, Explanation { repairs, complete, .. }: &Explanation) -> String {
    let items = repairs.iter().map(|repair| {
        let least = if repair.least { "" } else { " A smaller change may do." };
        let flags = if repair.flags.is_empty() { String::new() } else { format!(" Try {}", repair.flags.join(" ")) };
        let flags = if screen.has_flags { flags } else { flags.replace("--", "") };
        (repair.rule, format!("{}{least}{flags}", repair.message))
    });
    let closing = match (repairs.is_empty(), complete) {
        (false, true) => None,
        (false, false) => Some("The search was cut short, so other rules may have a repair too."),
        (true, true) => {
            Some("No change to one kind of rule is enough. End the conflict above, and solve again to see the next.")
        }
        (true, false) => Some("None was found before the search ended. A longer time limit may find one."),
    };
    screen.heading(if repairs.len() > 1 { "Repairs: any one gives a schedule" } else { "Repair" })
        + &by_rule(screen, &items.collect::<Vec<_>>())
        + &closing.map(|closing| screen.paragraph("  ", closing)).unwrap_or_default()
}

fn by_rule(screen: Screen, items: &[(Rule, String)]) -> String {
    let width = items.iter().map(|(rule, _)| rule.name().len()).max().unwrap_or(0);
    items.iter().map(|(rule, message)| screen.paragraph(&format!("  {rule:width$}  "), message)).collect()
}
