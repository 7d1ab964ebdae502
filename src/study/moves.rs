//! What a schedule changes in the standing plan.

use serde::Serialize;

use crate::schedule::Schedule;
use crate::system::{Period, System};

/// How a schedule differs from the standing plan.
#[derive(Debug, Clone, PartialEq, Default, Serialize)]
pub(crate) struct Moves {
    /// The first period that could still change.
    pub now: usize,
    /// How many outages start as planned.
    pub kept: usize,
    pub moved: Vec<Move>,
    /// The outages that the plan lacks, at their starts in the schedule.
    pub new: Vec<Start>,
    /// The plan's outages that the system no longer has, at their planned starts.
    pub gone: Vec<Start>,
    /// The plan's outages that the schedule declines, at their planned starts.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub declined: Vec<Start>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct Move {
    pub unit: String,
    pub outage: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    pub from: Period,
    pub to: Period,
    /// In periods; negative is earlier.
    pub by: i64,
    /// The unit's name, with the outage's number where it has several.
    #[serde(skip)]
    pub label: String,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct Start {
    pub unit: String,
    pub outage: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    pub start: Period,
    #[serde(skip)]
    pub label: String,
}

/// Compares a schedule with the system's standing plan, where it has one.
pub(crate) fn moves(system: &System, schedule: &Schedule) -> Option<Moves> {
    let replan = system.replan.as_ref()?;
    let mut moves = Moves { now: replan.now.number(), ..Moves::default() };
    for (o, to) in schedule.placed() {
        let name = system.outages[o].name.clone();
        let (unit, outage, label) = (system.unit_of(o).name.clone(), system.outages[o].number, system.label(o));
        match system.planned(o) {
            None => moves.new.push(Start { unit, outage, name, start: to, label }),
            Some(from) if from == to => moves.kept += 1,
            Some(from) => moves.moved.push(Move {
                unit,
                outage,
                name,
                from,
                to,
                by: to.index() as i64 - from.index() as i64,
                label,
            }),
        }
    }
    for (o, start) in schedule.declined(system).filter_map(|o| Some((o, system.planned(o)?))) {
        let (unit, own) = (system.unit_of(o).name.clone(), &system.outages[o]);
        moves.declined.push(Start { unit, outage: own.number, name: own.name.clone(), start, label: system.label(o) });
    }
    for (unit, outage, start) in replan.plan.gone.iter().cloned() {
        let label = if outage == 1 { unit.clone() } else { format!("{unit}#{outage}") };
        moves.gone.push(Start { unit, outage, name: None, start, label });
    }
    Some(moves)
}
