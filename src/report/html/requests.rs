//! The answer to each request: a table of them all, and their count in a sentence.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::report::summary::Table;
use crate::report::terminal::Align::{Left, Right};
use crate::report::{number, wording};
use crate::schedule::Rule;
use crate::study::answers::{Answer, Verdict, answers_to};
use crate::system::{Period, System};

use super::Sheet;
use super::tables::{self, cell};

/// The printed lines of answers that the brief has room for, alone and beside a list of edits, faults or warnings.
const LINES_ALONE: usize = 20;
const LINES_BESIDE_LISTS: usize = 11;
/// The letters of a reason in one line, in the widest of the usual fonts.
const LETTERS_A_LINE: usize = 115;
/// The further answers that the brief names without their reasons.
const MOST_WITHOUT_REASON: usize = 8;

/// A request, and what a sheet's schedule gives it.
pub(crate) struct Line {
    pub outage: usize,
    /// `None` while there is no schedule, or it lacks an outage that must run.
    pub answer: Option<Answer>,
    /// Whether the user has decided it, by a pin.
    pub is_held: bool,
}

impl Line {
    /// "as asked", "moved 3 days later", "declined".
    pub fn verdict(&self, system: &System) -> String {
        match self.answer.as_ref().map(|answer| (answer.verdict, answer.by)) {
            None => String::new(),
            Some((Verdict::Declined, _)) => "declined".into(),
            Some((Verdict::Moved, Some(by))) => format!("moved {}", shift(system, by)),
            Some(_) => "as asked".into(),
        }
    }

    /// Why it is not as asked, in sentences; blank where it is.
    pub fn reason(&self, system: &System) -> String {
        let Some(answer) = self.answer.as_ref().filter(|answer| answer.verdict != Verdict::AsAsked) else {
            return cell(self.is_held.then_some("By decision."));
        };
        // The cost of a start is no reason for what a person decided.
        let reason = answer.reason.as_ref().filter(|reason| !self.is_held || reason.rule != Rule::Objective);
        let reason = reason.map(|reason| format!("{}.", wording::capitalised(&reason.cause)));
        let nearest = (answer.verdict == Verdict::Declined).then(|| match answer.nearest_start {
            Some(start) => format!("It would fit from {}.", system.calendar.describe(start)),
            None => "No other start fits.".into(),
        });
        Vec::from_iter([self.is_held.then(|| "By decision.".into()), reason, nearest].into_iter().flatten()).join(" ")
    }

    fn class(&self) -> &'static str {
        self.answer.as_ref().map_or("", |answer| answer.verdict.name())
    }
}

/// "3 days later", "1 week earlier".
pub(crate) fn shift(system: &System, by: i64) -> String {
    format!("{} {}", system.calendar.length.count(by.unsigned_abs() as usize), if by < 0 { "earlier" } else { "later" })
}

fn is_request(system: &System, outage: usize) -> bool {
    system.asked(outage).is_some() || system.outages[outage].optional
}

/// A line for each request among the `wanted` outages.
pub(crate) fn lines(sheet: &Sheet, wanted: impl Fn(usize) -> bool) -> Vec<Line> {
    let system = sheet.system;
    let requests = Vec::from_iter((0..system.outages.len()).filter(|&o| wanted(o) && is_request(system, o)));
    let objective = sheet.objective.unwrap_or_else(|| system.usual_objective());
    let found = sheet.schedule.map(|schedule| answers_to(system, objective, schedule, &wanted));
    let mut found = HashMap::<_, _>::from_iter(found.into_iter().flatten().map(|answer| (answer.position, answer)));
    let line = |outage| Line { outage, answer: found.remove(&outage), is_held: sheet.held.contains(&outage) };
    requests.into_iter().map(line).collect()
}

/// How many requests a sheet's schedule grants as asked, moves and declines.
pub(super) fn counts(sheet: &Sheet) -> [usize; 3] {
    let (system, mut counts) = (sheet.system, [0; 3]);
    for o in (0..system.outages.len()).filter(|&o| is_request(system, o)) {
        match (sheet.start(o), system.asked(o)) {
            (Some(start), asked) => counts[usize::from(asked.is_some_and(|asked| asked != start))] += 1,
            (None, _) => counts[2] += usize::from(sheet.is_declined(o)),
        }
    }
    counts
}

/// "22 requests: 12 granted as asked, 7 moved and 3 declined."
pub(super) fn sentence(counts: [usize; 3]) -> Option<String> {
    let (all, verbs) = (counts.iter().sum(), ["granted as asked", "moved", "declined"]);
    let told = counts.into_iter().zip(verbs).filter(|(count, _)| *count > 0);
    let (parts, requests) =
        (Vec::from_iter(told.clone().map(|(count, verb)| format!("{count} {verb}"))), number::count(all, "request"));
    Some(match (&parts[..], told.clone().next_back()?.1) {
        (_, verb) if all == 1 => format!("The one request is {verb}."),
        ([first @ .., last], _) if !first.is_empty() => format!("{requests}: {} and {last}.", first.join(", ")),
        (_, verb) => format!("All {requests} are {verb}."),
    })
}

/// A period by its date, where it has one.
fn when(system: &System, period: Option<Period>) -> String {
    cell(period.map(|period| system.calendar.first_day(period).map_or(period.to_string(), |day| day.to_string())))
}

pub(crate) fn table(sheet: &Sheet, lines: &[Line]) -> Value {
    let (system, mut table) = (sheet.system, Table::default());
    let outages = || lines.iter().map(|line| line.outage);
    table.column("request", Left, outages().map(|o| wording::outage(system, o)));
    table.column("MW", Right, outages().map(|o| number::amount(wording::mw_out(system, sheet.schedule, o))));
    table.column(
        &format!("{}s", system.calendar.length),
        Right,
        outages().map(|o| system.outages[o].duration.to_string()),
    );
    table.column("priority", Right, outages().map(|o| number::amount(system.outages[o].priority)));
    table.column("asked", Left, outages().map(|o| when(system, system.asked(o))));
    table.column("start", Left, outages().map(|o| when(system, sheet.start(o))));
    table.column("answer", Left, lines.iter().map(|line| line.verdict(system)));
    table.column("why", Left, lines.iter().map(|line| line.reason(system)));
    tables::classed(table, &Vec::from_iter(lines.iter().map(Line::class)))
}

/// What was declined or moved, the weightiest first, as far as a page holds it.
pub(super) fn brief(sheet: &Sheet, lines: &[Line]) -> Value {
    let system = sheet.system;
    let mut changed = Vec::from_iter(lines.iter().filter_map(|line| Some((line, line.answer.as_ref()?))));
    changed.retain(|(_, answer)| answer.verdict != Verdict::AsAsked);
    let weight = |&(line, answer): &(&Line, &Answer)| {
        system.outages[line.outage].priority * answer.by.map_or(1.0, |by| by.abs() as f64)
    };
    changed.sort_by(|a, b| {
        (b.1.verdict == Verdict::Declined)
            .cmp(&(a.1.verdict == Verdict::Declined))
            .then(weight(b).total_cmp(&weight(a)))
    });
    let is_alone =
        sheet.edits.is_empty() && sheet.violations.is_empty() && wording::warnings(system, sheet.warnings).is_empty();
    let (room, mut used) = (if is_alone { LINES_ALONE } else { LINES_BESIDE_LISTS }, 0);
    let fits = |(line, _): &&(&Line, _)| {
        used += line.reason(system).chars().count().div_ceil(LETTERS_A_LINE).max(1);
        used <= room
    };
    let (shown, rest) = changed.split_at(changed.iter().take_while(fits).count());
    let row = |(line, _): &(&Line, _)| {
        json!({
            "class": line.class(),
            "name": wording::outage(system, line.outage),
            "asked": when(system, system.asked(line.outage)),
            "verdict": line.verdict(system),
            "reason": line.reason(system),
        })
    };
    let rest =
        rest.iter().map(|(line, _)| format!("{} {}", wording::outage(system, line.outage), line.verdict(system)));
    json!({ "rows": Value::from_iter(shown.iter().map(row)), "rest": wording::some_of(rest, MOST_WITHOUT_REASON) })
}
