//! A finished solve.

use serde_json::{Value, json};

use crate::objective::Scores;
use crate::report::html::{Baseline, Sheet};
use crate::report::verdict::{self, Verdict};
use crate::report::{number, wording};
use crate::schedule::Schedule;
use crate::study::pins::Lift;
use crate::study::{Outcome, Status};
use crate::system::{System, Tier};

use super::decision::Decided;
use super::draft::Draft;

/// The outages that a sentence names.
const MOST_NAMED: usize = 12;
/// Two scores that differ by less than this share are the same sum, added in another order.
const ROUNDING: f64 = 1e-9;

pub(super) struct Run {
    /// From 1.
    pub number: usize,
    /// The revision that it answers.
    pub revision: u64,
    /// With the scenario, and without the pins.
    pub system: System,
    /// The draft as the solve left it: where it found no schedule, with the one from before.
    pub draft: Draft,
    pub outcome: Outcome,
    /// Where pins left no schedule.
    pub lift: Option<Lift>,
    /// The decision on a request that it follows from.
    pub decided: Option<Decided>,
}

impl Run {
    pub fn name(&self) -> String {
        format!("run {}", self.number)
    }

    /// Whether its verdict is true of a draft. A new pin leaves a schedule's verdict true.
    pub fn holds_for(&self, draft: &Draft) -> bool {
        self.outdated_by(draft).is_none()
    }

    /// What has changed in a draft, so that the verdict is not of it.
    pub fn outdated_by(&self, draft: &Draft) -> Option<&'static str> {
        let pins = if self.outcome.schedule.is_some() { &self.draft.pins } else { &draft.pins };
        Draft { pins: pins.clone(), ..draft.clone() }.difference(&self.draft)
    }

    pub fn is_proof(&self) -> bool {
        match self.outcome.status {
            Status::Optimal => self.outcome.then.is_none_or(|then| then.status == Status::Optimal),
            status => status == Status::Infeasible,
        }
    }

    /// Whether the draft that it began from has a schedule that keeps every rule and is better than its own, or as
    /// good and proven by the run `earlier`.
    pub fn is_outdone_by(&self, draft: &Draft, earlier: Option<&Run>) -> bool {
        let system = draft.pin(&self.system).ok().filter(|_| !self.is_proof());
        let Some(standing) = system.and_then(|system| draft.start_for(&system)) else { return false };
        let Some(found) = &self.outcome.schedule else { return true };
        let costs = self.costs(&standing).into_iter().zip(self.costs(found));
        match costs.into_iter().find(|(old, new)| (old - new).abs() > ROUNDING * old.abs().max(new.abs())) {
            Some((old, new)) => old < new,
            None => earlier.is_some_and(|earlier| earlier.is_proof() && earlier.draft.pins == draft.pins),
        }
    }

    /// What the search minimised, in the order in which it did.
    fn costs(&self, schedule: &Schedule) -> Vec<f64> {
        let scores = Scores::new(&self.system, schedule);
        let objectives = [self.outcome.objective].into_iter().chain(self.outcome.then.map(|then| then.objective));
        let costs = objectives.map(|objective| objective.sense().sign() * scores.get(objective).unwrap_or_default());
        Tier::BOTH.map(|tier| schedule.declined_in(&self.system, tier)).into_iter().chain(costs).collect()
    }

    /// A proof that rests on pins says so in its first words.
    pub fn verdict(&self) -> Verdict {
        let mut verdict = verdict::outcome(&self.system, &self.outcome);
        if self.lift == Some(Lift::Useless) {
            verdict.details.push("The pins are not the cause: there is no schedule without them either.".into());
        } else if !self.draft.pins.is_empty() {
            let pinned = format!(" with {} pinned:", number::count(self.draft.pins.len(), "outage"));
            verdict.headline = verdict.headline.replacen(':', &pinned, 1);
            verdict.details.push(format!("This holds with these units pinned: {}.", self.labels(&self.draft.pins)));
        }
        verdict
    }

    pub fn sheet(&self) -> Sheet<'_> {
        Sheet { verdict: self.verdict(), ..Sheet::of_outcome(&self.system, &self.outcome) }
    }

    /// Itself, for the schedule of a draft to be measured against.
    pub fn baseline(&self, draft: &Draft) -> Baseline<'_> {
        Baseline { name: self.name(), scores: &self.outcome.scores, starts: Some(draft.starts_in(&self.draft)) }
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
            Lift::Useless => return None,
            Lift::Unknown => without_any("The time ran out before it was known whether lifting pins would do."),
        };
        lift["helps"] = json!(matches!(self.lift, Some(Lift::These { .. })));
        Some(lift)
    }

    fn labels(&self, outages: &[usize]) -> String {
        wording::some_of(outages.iter().map(|&o| self.system.label(o)), MOST_NAMED)
    }
}
