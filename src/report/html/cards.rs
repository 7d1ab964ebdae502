//! The verdict and the scores at the head of a page, and the parts of a summary.

use serde_json::{Value, json};

use crate::objective::{Objective, Sense};
use crate::report::number;
use crate::report::summary::{Summary, change};
use crate::report::verdict::Verdict;

use super::{Sheet, tables};

/// A headline's first words, up to a colon, become its badge.
pub(super) fn verdict(verdict: &Verdict) -> Value {
    let (badge, text) = verdict.headline.split_once(": ").unwrap_or(("", &verdict.headline));
    json!({ "tone": verdict.tone, "badge": badge, "text": text, "details": verdict.details })
}

pub(super) fn scores(sheet: &Sheet) -> Vec<Value> {
    let period = sheet.system.calendar.length;
    let before = sheet.baseline.as_ref().map(|(name, outcome)| (name, outcome.scores.listed(period)));
    let listed = sheet.scores.map(|scores| scores.listed(period)).unwrap_or_default();
    let score = |(name, value, unit): (&str, f64, String)| {
        // Loss-of-load hours are no objective, and fewer are better.
        let objective = name.parse::<Objective>().ok();
        let sense = objective.map_or(Sense::Minimise, Objective::sense);
        let earlier = before.as_ref().and_then(|(of, scores)| Some((of, scores.iter().find(|s| s.0 == name)?.1)));
        let (trend, note) = match earlier.map(|(of, earlier)| (of, change(earlier, value), value - earlier)) {
            Some((of, change, _)) if change == "0%" => ("", format!("as in {of}")),
            Some((of, change, rise)) if rise * sense.sign() < 0.0 => ("better", format!("{change}, better than {of}")),
            Some((of, change, _)) => ("worse", format!("{change}, worse than {of}")),
            None => ("", format!("{} is better", if sense == Sense::Minimise { "less" } else { "more" })),
        };
        json!({
            "name": name,
            "meaning": meaning(objective),
            "value": number::significant(value, 6),
            "exact": number::value(value),
            "unit": unit,
            "chosen": objective.is_some() && objective == sheet.objective,
            "trend": trend,
            "note": note,
        })
    };
    listed.into_iter().map(score).collect()
}

fn meaning(objective: Option<Objective>) -> &'static str {
    match objective {
        Some(Objective::Risk) => "The hazard of failing before maintenance, weighted by capacity",
        Some(Objective::Energy) => "The published score of expected energy",
        Some(Objective::Reserve) => "The sum of squared reserves, least when the reserve is level",
        Some(Objective::Delivered) => "The expected energy when a failed unit stays down until its next outage",
        Some(Objective::Lole) => "Loss-of-load expectation: the expected days on which load is lost",
        Some(Objective::Eue) => "Expected unserved energy",
        Some(Objective::Cost) => "The margin lost while units are out",
        Some(Objective::Deviation) => "How far the outages move from the standing plan",
        None => "Loss-of-load hours: the expected hours in which load is lost",
    }
}

/// What the `summary` macro draws.
pub(crate) fn summary(summary: &impl Summary) -> Value {
    json!({
        "title": summary.title(),
        "verdict": verdict(&summary.verdict()),
        "svg": summary.svg(),
        "table": tables::context(summary.table(), &[]),
        "notes": summary.notes(),
    })
}
