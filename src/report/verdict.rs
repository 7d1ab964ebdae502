//! Results in plain sentences, the same on a terminal, in a workbook and on a page.

use serde::Serialize;

use crate::objective::{Adequacy, Objective, Sense};
use crate::schedule::{Schedule, Violation, tolerated};
use crate::study::{Assessment, Method, Outcome, Status, Stop, TieBreak};
use crate::system::{System, Windows};

use super::{number, wording};

const NO_LOAD: &str = "There is no load table, so each period's demand stands for all its hours.";

/// What a result means.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct Verdict {
    pub tone: Tone,
    /// One sentence.
    pub headline: String,
    /// Further sentences.
    pub details: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Tone {
    /// Proven optimal, or free of violations.
    Good,
    /// Not proven either way.
    Open,
    /// Infeasible, or in breach of a rule.
    Bad,
}

/// The verdict on a solve. It leaves out the conflict and the repairs.
pub(crate) fn outcome(system: &System, outcome: &Outcome) -> Verdict {
    let took = number::seconds(outcome.seconds);
    let declined = outcome.schedule.as_ref().and_then(|schedule| declined(system, schedule));
    let score = |value: f64| wording::score(system, outcome.objective, value) + declined.as_deref().unwrap_or_default();
    let (tone, headline, mut details) = match (outcome.status, outcome.value) {
        (Status::Infeasible, _) => {
            let cause = outcome.explanation.iter().map(|explanation| explanation.summary.clone());
            (Tone::Bad, "Infeasible: it is proven that no schedule keeps every rule.".into(), cause.collect())
        }
        (Status::Unknown, _) | (_, None) => {
            let headline = "Unknown: no schedule was found, and none was ruled out.".into();
            (Tone::Open, headline, vec![ending(outcome, &took)])
        }
        (Status::Optimal, Some(value)) => {
            let (of, by) = match outcome.approximate_value {
                Some(_) => (" for the piecewise approximation", " by the approximation"),
                None => ("", ""),
            };
            let proof = format!("No schedule is better{by}: proven in {took} by {}.", method(outcome.method));
            (Tone::Good, format!("Optimal{of}: {}.", score(value)), vec![proof])
        }
        (Status::Feasible, Some(value)) => {
            let headline = format!("Feasible: {}, not proven optimal.", score(value));
            (Tone::Open, headline, vec![room(outcome), ending(outcome, &took)])
        }
    };
    if let Some(approximate) = outcome.approximate_value {
        details.insert(0, format!("That is its true value; the approximation gives {}.", number::value(approximate)));
    }
    if declined.is_some() && outcome.status == Status::Optimal {
        details.push("No schedule declines less priority.".into());
    }
    details.extend(outcome.schedule.as_ref().and_then(|schedule| breaches(&tolerated(system, schedule))));
    details.extend(outcome.value.and_then(|_| on_objective(system, outcome)));
    details.extend(outcome.then.and_then(|then| tie_break(system, then)));
    Verdict { tone, headline, details }
}

/// ", with 2 requests declined (priority 5)".
fn declined(system: &System, schedule: &Schedule) -> Option<String> {
    let requests = number::count(Some(schedule.declined(system).count()).filter(|&count| count > 0)?, "request");
    Some(format!(", with {requests} declined (priority {})", number::value(schedule.declined_priority(system))))
}

fn breaches(tolerated: &[Violation]) -> Option<String> {
    let cause = "the load and the outages that cannot move cause";
    match tolerated.len() {
        0 => None,
        1 => Some(format!("One breach is tolerated ({}): {cause} it.", tolerated[0].rule)),
        count => Some(format!("{count} breaches are tolerated ({}): {cause} them.", by_rule(tolerated))),
    }
}

/// "2 demand, 1 crew".
fn by_rule(violations: &[Violation]) -> String {
    let mut rules: Vec<_> = violations.iter().map(|violation| violation.rule).collect();
    rules.sort_unstable();
    Vec::from_iter(rules.chunk_by(|a, b| a == b).map(|same| format!("{} {}", same.len(), same[0]))).join(", ")
}

/// The verdict on a checked schedule.
pub(crate) fn assessment(assessment: &Assessment) -> Verdict {
    let details = Vec::from_iter(breaches(&assessment.tolerated));
    if assessment.is_feasible() {
        let but = if details.is_empty() { "" } else { " that can be kept" };
        return Verdict {
            tone: Tone::Good,
            headline: format!("Feasible: the schedule keeps every rule{but}."),
            details,
        };
    }
    let (count, kinds) = (number::count(assessment.violations.len(), "violation"), by_rule(&assessment.violations));
    Verdict { tone: Tone::Bad, headline: format!("Not feasible: {count} ({kinds})."), details }
}

/// How a schedule differs from the standing plan, where there is one.
pub(crate) fn moves(system: &System, schedule: &Schedule) -> Option<String> {
    let moves = crate::study::moves::moves(system, schedule)?;
    let by = system.calendar.length.count(moves.moved.iter().map(|moved| moved.by.unsigned_abs() as usize).sum());
    let kinds = [
        (moves.moved.len(), format!("moved, by {by} in all")),
        (moves.new.len(), "new".into()),
        (moves.gone.len(), "gone".into()),
        (moves.declined.len(), "declined".into()),
    ];
    let kinds = kinds.iter().filter(|(count, _)| *count > 0);
    let told: Vec<_> = kinds.map(|&(count, ref kind)| format!("{} {kind}", number::count(count, "outage"))).collect();
    Some(if told.is_empty() {
        "This schedule is the standing plan.".into()
    } else {
        format!("Since the standing plan: {}.", told.join("; "))
    })
}

/// The system's summary and its terms.
pub(crate) fn setting(system: &System) -> String {
    format!("{}; {}", system.summary(), terms(system))
}

/// The margin, the scenario and the day of a re-plan: "demand at 103%, margin 15%".
pub(crate) fn terms(system: &System) -> String {
    let (scenario, calendar) = (system.scenario, system.calendar);
    let terms = [
        (scenario.demand_percent != 100.0).then(|| format!("demand at {}%", number::value(scenario.demand_percent))),
        Some(format!("margin {}%", number::value(system.safety_margin * 100.0))).filter(|_| system.has_demand_rule),
        (!system.has_demand_rule).then(|| "no demand rule".into()),
        system.confidence.map(|confidence| format!("confidence {}%", number::value(confidence * 100.0))),
        scenario.crew.map(|crew| format!("crew {}", number::value(crew))),
        (scenario.windows != Windows::Given).then(|| format!("windows {}", scenario.windows)),
        (system.now().index() > 0).then(|| format!("re-planned from {}", calendar.describe(system.now()))),
        Some(system.history().count())
            .filter(|&count| count > 0)
            .map(|count| format!("{} ended before the horizon", number::count(count, "outage"))),
    ];
    terms.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// What a value does not tell by itself.
fn on_objective(system: &System, outcome: &Outcome) -> Option<String> {
    match outcome.objective {
        Objective::Sum => {
            Some(format!("The sum is {}, in which what is maximised counts negated.", outcome.objective.label(system)))
        }
        Objective::Production => {
            let extra = wording::measured(system, outcome.objective, &number::value(outcome.scores.extra_cost()?));
            let gap = outcome.extra_gap().filter(|_| outcome.status == Status::Feasible);
            let gap = gap.map(|gap| format!("; the gap is {} of that", number::percent(gap))).unwrap_or_default();
            let basis = if system.load.is_none() { format!(" {NO_LOAD}") } else { String::new() };
            Some(format!("The outages that can move have an extra cost of {extra}{gap}.{basis}"))
        }
        Objective::Reserve | Objective::Lole | Objective::Eue if !system.grid.areas.is_empty() => {
            Some(format!("The objective {} sees the system as one, with no limit on the ties.", outcome.objective))
        }
        _ => None,
    }
}

/// What the loss-of-load figures rest on.
pub(crate) fn adequacy_basis(system: &System, adequacy: &Adequacy) -> String {
    let grid = number::value(adequacy.grid_mw);
    let table = match adequacy.exact {
        true => format!("Loss of load is exact, on a grid of {grid} MW."),
        false => format!("Loss of load is computed with forced outages rounded to a grid of {grid} MW."),
    };
    let as_one = (!system.grid.areas.is_empty()).then_some("It sees the system as one, with no limit on the ties.");
    let years = system.load.as_ref().map(|load| load.years.len()).filter(|&years| years > 1);
    let years = years.map(|years| format!("It is the mean of {years} weather years."));
    let stores = system
        .stores
        .levelling
        .as_ref()
        .map(|_| "Stores only level each period's load here; a simulation plays them in full.");
    let sentences = [Some(&*table), adequacy.demand_as_load.then_some(NO_LOAD), as_one, years.as_deref(), stores];
    Vec::from_iter(sentences.into_iter().flatten()).join(" ")
}

/// What is known of the second objective.
pub(super) fn tie_break(system: &System, then: TieBreak) -> Option<String> {
    let (score, side) = (wording::score(system, then.objective, then.value?), side(then.objective));
    Some(match (then.status, then.bound) {
        (Status::Optimal, _) => format!("Among the schedules that tie with it, it is proven best with {score}."),
        (_, Some(bound)) => {
            format!("It has {score}, not proven best among its ties; none is {side} {}.", number::value(bound))
        }
        (_, None) => format!("It has {score}, not proven best among its ties."),
    })
}

/// The side of a bound on which better values would lie.
pub(crate) fn side(objective: Objective) -> &'static str {
    if objective.sense() == Sense::Minimise { "below" } else { "above" }
}

fn method(method: Method) -> &'static str {
    match method {
        Method::Auto => "the combined search",
        Method::Milp => "the MILP solver",
        Method::Graph => "the graph search",
        Method::Forward => "the forward search",
        Method::Branch => "branch and cut",
        Method::Anneal => "annealing and a bound",
    }
}

/// How much better a schedule could be.
fn room(outcome: &Outcome) -> String {
    let side = side(outcome.objective);
    let Some(bound) = outcome.bound else { return "There is no bound on how much better a schedule could be.".into() };
    let by = if outcome.approximate_value.is_some() { " by the approximation" } else { "" };
    let gap = outcome.gap.map(|gap| format!(", so the gap is {}", number::percent(gap))).unwrap_or_default();
    format!("No schedule is {side} {}{by}{gap}.", number::value(bound))
}

fn ending(outcome: &Outcome, took: &str) -> String {
    match outcome.stop {
        Stop::Gap => format!("The search came within the gap that was asked for after {took}."),
        Stop::TimeLimit => format!("The search reached its time limit after {took}."),
        Stop::Interrupted => format!("The search was stopped after {took}."),
        Stop::Converged | Stop::Proven => format!("The method had nothing more to try after {took}."),
    }
}
