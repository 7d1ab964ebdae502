//! The verdict and the scores at the head of a page, and the parts of a summary.

use serde_json::{Value, json};

use crate::objective::{Objective, Sense};
use crate::report::margin::LeastMargin;
use crate::report::summary::{Summary, change};
use crate::report::verdict::Verdict;
use crate::report::{number, wording};
use crate::system::System;

use super::{Sheet, tables};

/// A headline's first words, up to a colon, become its badge.
pub(super) fn verdict(verdict: &Verdict) -> Value {
    let (badge, text) = verdict.headline.split_once(": ").unwrap_or(("", &verdict.headline));
    json!({ "tone": verdict.tone, "badge": badge, "text": text, "details": verdict.details })
}

/// The least margin, the score that was optimised, and the others.
pub(super) fn scores(sheet: &Sheet) -> Vec<Value> {
    let system = sheet.system;
    let before = sheet.baseline.as_ref().map(|baseline| (&baseline.name, baseline.scores.listed(system)));
    let listed = sheet.scores.map(|scores| scores.listed(system)).unwrap_or_default();
    let score = |(name, value, unit): (&str, f64, String)| {
        // Of a score that is no objective, less is better.
        let objective = name.parse::<Objective>().ok();
        let sense = objective.map_or(Sense::Minimise, Objective::sense);
        let earlier = before.as_ref().and_then(|(of, scores)| Some((of, scores.iter().find(|s| s.0 == name)?.1)));
        let (trend, note) = match earlier.map(|(of, earlier)| (of, change(earlier, value), value - earlier)) {
            Some((of, change, _)) if change == "0%" => ("", format!("as in {of}")),
            Some((of, change, rise)) if rise * sense.sign() < 0.0 => ("better", format!("{change}, better than {of}")),
            Some((of, change, _)) => ("worse", format!("{change}, worse than {of}")),
            None => ("", format!("{name}: {} is better", wording::better(sense))),
        };
        let (plain, meaning) = wording::score_words(name);
        let figure = number::significant(value, if value.abs() < 1000.0 { 4 } else { 1 });
        let measured = objective.map_or(format!("{figure} {unit}"), |of| wording::measured(system, of, &figure));
        json!({
            "key": name,
            "name": wording::capitalised(plain),
            "tip": format!("{name} {}: {meaning}", number::value(value)),
            "unit": measured[figure.len()..].trim(),
            "value": figure,
            "chosen": objective.is_some() && objective == sheet.objective,
            "trend": trend,
            "note": note,
        })
    };
    let margin = sheet.schedule.map(|schedule| least_margin(system, LeastMargin::of(system, schedule)));
    let mut scores: Vec<_> = listed.into_iter().map(score).collect();
    let is_beside = |score: &Value| sheet.objective == Some(Objective::Production) && score["name"] == "Extra cost";
    scores.sort_by_key(|score| (score["chosen"] != true, !is_beside(score)));
    margin.into_iter().chain(scores).collect()
}

/// The few that a planner would speak of: the least margin, what was optimised, the days of lost load, and the
/// outages that are expected to outrun their slack.
pub(super) fn telling_scores(sheet: &Sheet) -> Vec<Value> {
    let is_telling = |score: &Value| {
        score["chosen"] == true || score["key"] == "margin" || score["key"] == "lole" || score["key"] == "clashes"
    };
    scores(sheet).into_iter().filter(is_telling).collect()
}

fn least_margin(system: &System, margin: LeastMargin) -> Value {
    let place = Some(system.grid.names(margin.set).join(", ")).filter(|names| !names.is_empty());
    let place = place.map(|names| format!(", in {names}")).unwrap_or_default();
    json!({
        "key": "margin",
        "name": "Least margin",
        "tip": margin.sentence(system),
        "value": number::amount(margin.spare_mw),
        "unit": "MW",
        "chosen": false,
        "trend": if margin.spare_mw < 0.0 { "worse" } else { "" },
        "note": format!("to spare in {} {}{place}", system.calendar.length, margin.period),
    })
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
