//! A finished solve.

use serde_json::{Value, json};

use crate::report::html::Sheet;
use crate::report::{number, wording};
use crate::study::Outcome;
use crate::study::pins::Lift;
use crate::system::System;

use super::draft::Draft;

/// The outages that a sentence names.
const MOST_NAMED: usize = 12;

pub(super) struct Run {
    /// From 1.
    pub number: usize,
    /// With the scenario, and without the pins.
    pub system: System,
    /// The draft as the solve left it: where it found no schedule, with the one from before.
    pub draft: Draft,
    pub outcome: Outcome,
    /// Where pins left no schedule.
    pub lift: Option<Lift>,
}

impl Run {
    pub fn name(&self) -> String {
        format!("run {}", self.number)
    }

    /// Whether its verdict is true of a draft. A new pin leaves a schedule's verdict true.
    pub fn holds_for(&self, draft: &Draft) -> bool {
        self.draft.has_schedule_of(draft)
            && self.draft.scenario == draft.scenario
            && (self.outcome.schedule.is_some() || self.draft.pins == draft.pins)
    }

    /// A proof that rests on pins says so in its first words.
    pub fn sheet(&self) -> Sheet<'_> {
        let mut sheet = Sheet::of_outcome(&self.system, &self.outcome);
        if !self.draft.pins.is_empty() {
            let pinned = format!(" with {} pinned:", number::count(self.draft.pins.len(), "outage"));
            sheet.verdict.headline = sheet.verdict.headline.replacen(':', &pinned, 1);
            sheet
                .verdict
                .details
                .push(format!("This holds with these units pinned: {}.", self.labels(&self.draft.pins)));
        }
        sheet
    }

    /// The repair that lifts pins: its sentence, its button, and the pins that it leaves.
    pub fn lift(&self) -> Option<Value> {
        let offer = |message: String, button: String, lifted: &[usize]| {
            let kept = self.draft.pins.iter().filter(|pin| !lifted.contains(pin));
            json!({ "message": message, "button": button, "pins": Value::from_iter(kept.copied()).to_string() })
        };
        let without_any = |message: &str| offer(message.into(), "Solve with no pins".into(), &self.draft.pins);
        let mut lift = match self.lift.as_ref()? {
            Lift::These { outages, is_least } => {
                let (count, proof) = (outages.len(), if *is_least { "No fewer would do" } else { "Fewer might do" });
                let proof = if count > 1 { format!(" {proof}.") } else { String::new() };
                let button = format!("Lift {} and solve", number::count(count, "pin"));
                offer(format!("Unpin {}.{proof}", self.labels(outages)), button, outages)
            }
            Lift::Useless => without_any("Lifting pins is not enough: there is no schedule without them either."),
            Lift::Unknown => without_any("The time ran out before it was known whether lifting pins would do."),
        };
        lift["helps"] = json!(matches!(self.lift, Some(Lift::These { .. })));
        Some(lift)
    }

    fn labels(&self, outages: &[usize]) -> String {
        wording::some_of(outages.iter().map(|&o| self.system.label(o)), MOST_NAMED)
    }
}
