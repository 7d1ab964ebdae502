//! The pieces of which messages are made.

use std::collections::BTreeSet;

use crate::problem::{LimitKind, window};
use crate::schedule::{figure, full_ties};
use crate::system::{AreaSet, Period, System};

/// A longer list is cut short in a message. The fields beside it are whole.
const LISTED: usize = 10;

/// "A", "A and B", "A, B and C", or the first few "and 12 more units".
pub fn list(items: impl IntoIterator<Item = String>, noun: &str) -> String {
    let mut items: Vec<_> = items.into_iter().collect();
    if items.len() > LISTED {
        let more = items.drain(LISTED - 1..).count();
        items.push(format!("{more} more {noun}s"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Periods in rising order: "week 3", "weeks 3 to 5" with any dates, or "weeks 1, 3 to 5 and 9".
pub fn periods(system: &System, indices: impl IntoIterator<Item = usize>) -> String {
    let (calendar, periods): (_, Vec<_>) = (system.calendar, indices.into_iter().map(Period::at).collect());
    let runs: Vec<_> = periods.chunk_by(|a, b| a.number() + 1 == b.number()).collect();
    let dates = match runs[..] {
        [&[only]] => return calendar.describe(only),
        [&[first, .., last]] => calendar.first_day(first).zip(calendar.last_day(last)),
        _ => None,
    };
    let numbers = runs.iter().flat_map(|run| match run {
        [first, _, .., last] => vec![format!("{first} to {last}")],
        _ => run.iter().map(Period::to_string).collect(),
    });
    let dates = dates.map(|(first, last)| format!(" ({first} to {last})")).unwrap_or_default();
    format!("{}s {}{dates}", calendar.length, list(numbers, "time"))
}

/// "unit A", "units A and B#2", "outages R1, R2 and R3", or each by its [title](System::title).
pub fn units(system: &System, outages: &[usize]) -> String {
    let names: Option<BTreeSet<_>> = outages.iter().map(|&o| system.outages[o].name.clone()).collect();
    if let Some(names) = names.filter(|names| names.len() == outages.len() && names.len() > 2) {
        return format!("outages {}", list(names, "outage"));
    }
    if outages.iter().any(|&o| system.outages[o].name.is_some() || system.unit_of(o).is_tie()) {
        return list(outages.iter().map(|&o| system.title(o)), "outage");
    }
    let plural = if outages.len() == 1 { "" } else { "s" };
    format!("unit{plural} {}", list(outages.iter().map(|&o| system.label(o)), "unit"))
}

/// "the crew limit", "cap Summer".
pub fn limit_of(system: &System, limit: LimitKind) -> String {
    match limit {
        LimitKind::Demand => "the demand".into(),
        LimitKind::Areas(set) => format!("the demand{}", within(system, set)),
        LimitKind::Resource(r) => format!("the {} limit", system.resources[r].name),
        LimitKind::Group(g) => format!("the limit of group {}", system.exclusions[g].name),
        LimitKind::Cap(c) => format!("cap {}", system.caps[c].name),
        LimitKind::Unit(u) => format!("the rule that {} has one outage at a time", system.units[u].name),
        LimitKind::Declined(_) => "the priority that may be declined".into(),
    }
}

/// "1 week", or "1 week and a buffer of 2 weeks".
pub fn length(system: &System, o: usize) -> String {
    let count = |periods| system.calendar.length.count(periods);
    let buffer = Some(system.buffer(o)).filter(|&buffer| buffer > 0);
    count(system.outages[o].duration)
        + &buffer.map(|buffer| format!(" and a buffer of {}", count(buffer))).unwrap_or_default()
}

/// "demand", with whatever else the demand rule counts in these areas.
pub fn demand(system: &System, set: AreaSet) -> String {
    let any = |figures: &[f64]| figures.iter().any(|&mw| mw > 0.0);
    let (reserve, imports) = match set {
        AreaSet::WHOLE => (any(&system.reserve), any(&system.imports)),
        _ => {
            let areas = || set.members().map(|area| &system.grid.areas[area]);
            (areas().any(|area| any(&area.reserve)), areas().any(|area| any(&area.imports)))
        }
    };
    let less = system.offsets().chain(imports.then_some("imports"));
    let (less, place) = (list(less.map(String::from), ""), within(system, set));
    match (system.safety_margin > 0.0 || reserve, less.is_empty()) {
        (false, true) => format!("demand{place}"),
        (true, true) => format!("demand with its margin{place}"),
        (false, false) => format!("demand less {less}{place}"),
        (true, false) => format!("demand with its margin{place}, less {less},"),
    }
}

/// " in area A", and nothing for the whole system.
pub fn within(system: &System, set: AreaSet) -> String {
    if set == AreaSet::WHOLE { String::new() } else { format!(" in {}", system.grid.describe(set)) }
}

/// ", even when the tie from A to C (600 MW) is full", and nothing for the whole system.
pub fn despite_ties(system: &System, set: AreaSet) -> String {
    match set {
        AreaSet::WHOLE => String::new(),
        _ if system.grid.ties_into(set).is_empty() => format!(", and {}", full_ties(system, &system.grid.ties, set)),
        _ => format!(", even when {}", full_ties(system, &system.grid.ties, set)),
    }
}

/// "20", or "15 to 20".
pub fn range(figures: impl Iterator<Item = f64> + Clone) -> String {
    let (least, most) = (figures.clone().fold(f64::INFINITY, f64::min), figures.fold(0.0, f64::max));
    match (figure(least.max(0.0)), figure(most)) {
        (least, most) if least == most => most,
        (least, most) => format!("{least} to {most}"),
    }
}

/// What an outage takes out wherever it may run: "200 MW", or "180 to 200 MW" where its unit's rating changes.
pub fn lost(system: &System, o: usize) -> String {
    let starts = window(system, o);
    match starts.start.max(system.now().index())..(starts.end + system.outages[o].duration - 1).min(system.horizon()) {
        periods if periods.is_empty() => format!("{} MW", figure(system.outages[o].lost_mw)),
        periods => format!("{} MW", range(periods.map(|p| system.mw_out(o, p)))),
    }
}

/// The text, which begins with a word of ours, with a capital and a full stop.
pub fn sentence(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}
