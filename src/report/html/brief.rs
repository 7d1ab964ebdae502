//! What a manager needs of a sheet: the verdict in plain words, a few figures, and the tightest periods.

use serde_json::{Value, json};

use crate::report::margin::Margins;
use crate::report::{number, wording};
use crate::schedule::{Schedule, Usage};
use crate::system::{Period, System};

use super::{Sheet, cards, requests};

const MOST_FIGURES: usize = 4;
const MOST_FAULTS: usize = 4;
const TIGHTEST: usize = 3;
/// The outages that the line of a period names.
const MOST_NAMED: usize = 5;

/// What the `brief` template draws, and the head of the planner.
pub(super) fn context(sheet: &Sheet) -> Value {
    let mut figures = cards::telling_scores(sheet);
    if let Some(declined) = declined(sheet) {
        figures.insert(0, declined);
    }
    figures.truncate(MOST_FIGURES);
    json!({
        "lead": lead(sheet),
        "figures": figures,
        "faults": Value::from_iter(sheet.violations.iter().take(MOST_FAULTS).map(|fault| wording::capitalised(&fault.message))),
        "tightest": sheet.schedule.map(|schedule| tightest(sheet.system, schedule)).unwrap_or_default(),
    })
}

fn lead(sheet: &Sheet) -> String {
    let count = sheet.system.outages.len();
    let outages = number::count(count, "outage");
    // A breach that is tolerated is a breach all the same.
    let kept = if sheet.system.tolerate { "" } else { ", and every rule is kept" };
    let answered = requests::sentence(requests::counts(sheet));
    match (sheet.schedule, sheet.violations.len()) {
        _ if sheet.is_impossible && !sheet.held.is_empty() => "No schedule can keep every rule and every pin.".into(),
        _ if sheet.is_impossible => "No schedule can keep every rule.".into(),
        (None, _) => format!("There is no schedule yet for the {outages}."),
        (Some(_), 0) if answered.is_some() => answered.unwrap_or_default(),
        (Some(_), 0) if count == 1 => format!("The outage is placed{kept}."),
        (Some(_), 0) => format!("All {outages} are placed{kept}."),
        (Some(_), 1) => "This schedule breaks a rule.".into(),
        (Some(_), broken) => format!("This schedule breaks the rules in {broken} places."),
    }
}

/// The figure of what is declined, where anything may be.
fn declined(sheet: &Sheet) -> Option<Value> {
    let (system, [.., declined]) = (sheet.system, requests::counts(sheet));
    let optional =
        Some((0..system.outages.len()).filter(|&o| system.may_decline(o)).count()).filter(|&count| count > 0)?;
    Some(json!({
        "name": "Declined",
        "tip": "A plan first declines the least total priority.",
        "value": declined,
        "unit": format!("of {optional} optional"),
        "chosen": false,
        "trend": "",
        "note": format!("a priority of {} in all", number::amount(sheet.schedule?.declined_priority(system))),
    }))
}

/// The periods with the least to spare, no two of them in one week, since those would mostly say the same.
fn tightest(system: &System, schedule: &Schedule) -> Vec<Value> {
    let usage = Usage::new(system, schedule);
    let least = Margins::new(system, &usage).least;
    let mut periods = Vec::from_iter(system.now().index()..system.horizon());
    periods.sort_by(|&a, &b| least[a].spare_mw.total_cmp(&least[b].spare_mw));
    let mut chosen: Vec<usize> = Vec::new();
    for p in periods {
        if chosen.len() < TIGHTEST && chosen.iter().all(|other| other.abs_diff(p) * system.calendar.length.days() >= 7)
        {
            chosen.push(p);
        }
    }
    let line = |p: usize| {
        let (spare, areas) = (least[p].spare_mw, system.grid.names(least[p].set).join(", "));
        let place = if areas.is_empty() { areas } else { format!(" in {areas}") };
        let out = wording::some_of(usage.running[p].iter().map(|&o| system.label(o)), MOST_NAMED);
        json!({
            "when": wording::capitalised(&system.calendar.describe(Period::at(p))),
            "margin": format!("{} MW {}{place}", number::amount(spare.abs()), if spare < 0.0 { "short" } else { "to spare" }),
            "out": if out.is_empty() { "nothing out".into() } else { format!("{out} out") },
        })
    };
    chosen.into_iter().map(line).collect()
}
