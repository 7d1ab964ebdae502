//! The answer to each request: as asked, moved or declined, and why.

mod reason;
mod room;

use serde::Serialize;

use crate::error::Result;
use crate::names::named_enum;
use crate::objective::Objective;
use crate::schedule::{Checker, Rule, Schedule};
use crate::system::{Period, System};

use super::stages::in_turn;
use reason::Reasons;

named_enum! {
    /// What became of a request.
    pub enum Verdict {
        /// It starts where it was asked for, or it runs and asked for no start.
        AsAsked = "as_asked",
        /// It starts elsewhere.
        Moved = "moved",
        /// It does not run.
        Declined = "declined",
    }
}

/// The answer to one request.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Answer {
    /// The outage's position in [`System::outages`].
    #[serde(skip)]
    pub position: usize,
    /// Its unit's name.
    pub unit: String,
    /// Its number on that unit.
    pub outage: usize,
    /// Its own name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// What became of it.
    pub verdict: Verdict,
    /// Its start in the standing plan, or else its preferred or its fixed start.
    pub asked: Option<Period>,
    /// The start that it got.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<Period>,
    /// The periods from `asked` to `start`; negative is earlier.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub by: Option<i64>,
    /// Why it was moved or declined.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<Reason>,
    /// For one that is declined: the start nearest to `asked` that fits the plan as it stands, were its window open.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nearest_start: Option<Period>,
}

/// What the start that was asked for would do, with the rest of the plan as it stands.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Reason {
    /// A rule that it would break, or [`Rule::Objective`] where it would break none.
    pub rule: Rule,
    /// The other outages that have a part in that.
    pub outages: Vec<OutageName>,
    /// The periods in which it would be broken.
    pub periods: Vec<Period>,
    /// The answer and its reason, in words that could be sent to the plant.
    pub message: String,
    /// Just the reason, for a table that has the answer beside it: "it would begin in the past".
    #[serde(skip)]
    pub(crate) cause: String,
}

/// An outage as results name it.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct OutageName {
    /// Its unit's name.
    pub unit: String,
    /// Its number on that unit.
    pub outage: usize,
    /// Its own name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
}

impl OutageName {
    fn new(system: &System, o: usize) -> Self {
        Self {
            unit: system.unit_of(o).name.clone(),
            outage: system.outages[o].number,
            name: system.outages[o].name.clone(),
        }
    }
}

/// Answers each outage that has a preferred start, is optional, or is in the standing plan.
/// The objective is that by which the schedule was chosen.
///
/// ```
/// use overhaul::{Objective, OutageRequest, Rule, Settings, System, Unit, Verdict};
///
/// let system = System::builder("One at a time", [100.0; 6])
///     .unit(Unit::new("North", 100.0))
///     .unit(Unit::new("South", 100.0))
///     .outage(OutageRequest::new("North", 2).preferred_start(2).priority(3.0))
///     .outage(OutageRequest::new("South", 2).preferred_start(3))
///     .build()?;
/// let schedule = overhaul::solve(&system, Objective::Deviation, &Settings::default())?.schedule.unwrap();
///
/// let south = &overhaul::answers(&system, Objective::Deviation, &schedule)?[1];
/// assert_eq!((south.verdict, south.by), (Verdict::Moved, Some(1)));
/// assert_eq!(south.reason.as_ref().unwrap().rule, Rule::Demand);
/// # Ok::<(), overhaul::Error>(())
/// ```
///
/// # Errors
/// [`Error::Request`](crate::Error::Request) where the schedule is that of another system.
pub fn answers(system: &System, objective: Objective, schedule: &Schedule) -> Result<Vec<Answer>> {
    schedule.belongs_to(system)?;
    Ok(answers_to(system, objective, schedule, |_| true))
}

/// The answers to the `wanted` outages.
pub(crate) fn answers_to(
    system: &System,
    objective: Objective,
    schedule: &Schedule,
    wanted: impl Fn(usize) -> bool,
) -> Vec<Answer> {
    let is_answered = |&o: &usize| match schedule.start(o) {
        Some(_) => system.outages[o].optional || system.asked(o).is_some(),
        None => system.may_decline(o),
    };
    let requests: Vec<_> = (0..system.outages.len()).filter(|&o| wanted(o)).filter(is_answered).collect();
    if requests.is_empty() {
        return Vec::new();
    }
    let system = &*in_turn(system, [objective]);
    let (mut checker, reasons) = (Checker::new(system, schedule), Reasons::new(system, objective, schedule));
    let answer = |o: usize| {
        let (outage, start) = (&system.outages[o], schedule.start(o));
        let asked = system.asked(o).or(outage.fixed.then_some(outage.earliest));
        let by = start.zip(asked).map(|(start, asked)| start.index() as i64 - asked.index() as i64);
        let verdict = match (start, by) {
            (None, _) => Verdict::Declined,
            (_, None | Some(0)) => Verdict::AsAsked,
            _ => Verdict::Moved,
        };
        let (mut reason, mut nearest_start) = (None, None);
        if verdict != Verdict::AsAsked {
            let wanted = asked.unwrap_or(outage.earliest.max(system.now()).min(outage.latest));
            let mut broken_at = |at: Period| {
                checker.place(o, Some(at), system.length(o));
                checker.broken_by(o, at.index()..at.index() + system.length(o))
            };
            let fits = |&at: &Period| broken_at(at).iter().all(|found| found.rule == Rule::Window);
            nearest_start = start.is_none().then(|| outwards(system, o, wanted).find(fits)).flatten();
            reason = Some(reasons.of(o, wanted, asked.is_some(), &broken_at(wanted), nearest_start));
            checker.place(o, start, system.length(o));
        }
        let OutageName { unit, outage, name } = OutageName::new(system, o);
        Answer { position: o, unit, outage, name, verdict, asked, start, by, reason, nearest_start }
    };
    requests.into_iter().map(answer).collect()
}

/// The starts that are not past and that the horizon can hold, the nearest to `wanted` first, and then the earlier.
fn outwards(system: &System, o: usize, wanted: Period) -> impl Iterator<Item = Period> {
    let outage = &system.outages[o];
    let end = (system.horizon() + 1).saturating_sub(outage.duration).max(outage.latest.number());
    let mut starts: Vec<_> = (system.now().index()..end).collect();
    starts.sort_by_key(|start| start.abs_diff(wanted.index()));
    starts.into_iter().map(Period::at)
}
