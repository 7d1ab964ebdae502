//! The cause of a conflict, in a sentence or two.

use crate::schedule::figure;
use crate::study::cause::overload::{Limit, Overload};
use crate::study::cause::part::{Part, Parts, clear_excess, future, starts};
use crate::study::cause::{self, Cause};
use crate::system::{AreaSet, System};

use super::phrases::{demand, despite_ties, limit_of, list, lost, periods, sentence, units, within};

pub fn summary(system: &System, parts: Option<&Parts>) -> String {
    let Some(parts) = parts else { return "The search for the cause ended before it singled out any rule.".into() };
    let outages: Vec<_> = parts.outages().collect();
    sentence(&match (evident(system, parts), &outages[..]) {
        (Some(Cause::Short(set, period)), _) => short(system, set, period),
        (Some(Cause::Nowhere { outage, .. }), _) => nowhere(system, parts, outage),
        (Some(Cause::Overload(overload)), _) if overload.periods.len() == 1 => peak(system, &overload),
        (Some(Cause::Overload(overload)), _) => span(system, &overload),
        (None, []) => short(system, only_set(parts), parts.iter().find_map(Part::period).unwrap_or(0)),
        (None, &[outage]) => nowhere(system, parts, outage),
        (None, _) => {
            let all = if outages.len() == 2 { "both" } else { "all" };
            format!("{} cannot {all} be placed, given {}", units(system, &outages), rules(system, parts))
        }
    })
}

/// The cause that counting finds. A span is overloaded as a whole, though the conflict needs only some of its periods.
fn evident(system: &System, parts: &Parts) -> Option<Cause> {
    cause::find(system, parts).or_else(|| {
        let mut limits: Vec<_> = parts.iter().filter(|part| part.period().is_some()).collect();
        limits.dedup_by(|a, b| a.same_limit(b));
        let all = Parts::all(system);
        let whole = all.iter().filter(|&part| parts.has(part) || limits.iter().any(|limit| limit.same_limit(&part)));
        cause::find(system, &Parts::new(whole)).filter(|cause| cause.parts().outages().eq(parts.outages()))
    })
}

/// The set of areas whose demand is in the conflict, or the whole where there is not just one.
fn only_set(parts: &Parts) -> AreaSet {
    if let [only] = parts.area_sets()[..] { only } else { AreaSet::WHOLE }
}

fn short(system: &System, set: AreaSet, period: usize) -> String {
    let (room, clearly) = (system.room_in(set), clear_excess(system));
    let others: Vec<_> = future(system).filter(|&p| p != period && room[p] < -clearly).collect();
    let also = match others.len() {
        0 => String::new(),
        1 => format!(". So is {}", periods(system, others)),
        _ => format!(". So are {}", periods(system, others)),
    };
    format!(
        "{} is {} MW short with every unit in service{}: {} is {} MW, and the fleet{} has {} MW{also}",
        periods(system, [period]),
        figure(-room[period]),
        despite_ties(system, set),
        demand(system, set),
        figure(system.required_in(set)[period] + set.inflow(&system.grid.ties)),
        if set == AreaSet::WHOLE { "" } else { " there" },
        figure(system.capacities_in(set)[period])
    )
}

fn nowhere(system: &System, parts: &Parts, o: usize) -> String {
    let (outage, starts, set) = (&system.outages[o], starts(system, o), only_set(parts));
    let (room, place) = (system.room_in(set), within(system, set) + &despite_ties(system, set));
    let who = format!("unit {} ({})", system.label(o), lost(system, o));
    if starts.is_empty() {
        return format!("{who} has not begun, and its window closed in {}", system.calendar.describe(outage.latest));
    }
    let shortfall = |start: usize| {
        let running = start.max(system.now().index())..start + outage.duration;
        running.map(|p| system.lost(o, p) - room[p]).fold(0.0, f64::max)
    };
    let least = figure(starts.map(shortfall).fold(f64::INFINITY, f64::min));
    let by_demand = parts.iter().all(|part| matches!(part, Part::Outage(_)) || part.same_limit(&Part::Demand(set, 0)));
    match (system.begun(o).is_some(), by_demand) {
        (true, true) => format!("{who} is already out, and before it returns that leaves {least} MW too little{place}"),
        (true, false) => format!("{who} is already out, and before it returns that breaks {}", rules(system, parts)),
        (false, true) => {
            format!(
                "{who} fits nowhere: wherever it starts in its window, it leaves at least {least} MW too little{place}"
            )
        }
        (false, false) => format!("{who} fits nowhere in its window, given {}", rules(system, parts)),
    }
}

fn peak(system: &System, overload: &Overload) -> String {
    let (work, room) = (figure(overload.work), figure(overload.room));
    let which = match overload.limit {
        Limit::Demand(set) => {
            let short = figure(overload.work - overload.room);
            format!("leaves {short} MW too little{}{}", within(system, set), despite_ties(system, set))
        }
        Limit::Resource(r) => format!("takes at least {work} where {} is {room}", limit_of(system, r)),
        Limit::Group(g) => format!("breaks the limit of {room} for group {}", system.exclusions[g].name),
    };
    let all = if overload.outages.len() == 2 { "both" } else { "all" };
    let when = periods(system, overload.periods.clone());
    format!("{} must {all} be out in {when}, which {which}", units(system, &overload.outages))
}

fn span(system: &System, overload: &Overload) -> String {
    let (measure, limit) = match overload.limit {
        Limit::Demand(set) => ("MW", demand(system, set)),
        Limit::Resource(r) => (system.resources[r].name.as_str(), limit_of(system, r)),
        Limit::Group(g) => ("unit", format!("group {}", system.exclusions[g].name)),
    };
    format!(
        "{} must be out within {}. That takes {} {measure}-{}s, and {limit} allows {}{}",
        units(system, &overload.outages),
        periods(system, overload.periods.clone()),
        figure(overload.work),
        system.calendar.length,
        figure(overload.room),
        if let Limit::Demand(set) = overload.limit { despite_ties(system, set) } else { String::new() }
    )
}

/// The conflict's rules beside the windows: "the demand, the crew limit and group North".
fn rules(system: &System, parts: &Parts) -> String {
    let name = |part: Part| match part {
        Part::Outage(_) | Part::Tie(..) => None,
        Part::Demand(set, _) => Some((format!("the demand{}", within(system, set)), None)),
        Part::Resource(r, _) => Some((limit_of(system, r), None)),
        Part::Exclusion(g) => Some((format!("the limit of group {}", system.exclusions[g].name), None)),
        Part::Blackout(_) => Some(("a blackout".into(), Some("blackouts"))),
        Part::Precedence(_) => Some(("a precedence".into(), Some("precedences"))),
        Part::Together(pair) => Some((format!("that group {} goes together", system.together[pair.group].name), None)),
        Part::Spacing(_) => Some(("the least time in service".into(), None)),
        Part::Order(_) => Some(("the order of a unit's outages".into(), None)),
    };
    let names: Vec<(String, _)> = parts.iter().filter_map(name).collect();
    let counted = names.chunk_by(PartialEq::eq).map(|same| match same[0].1 {
        Some(plural) if same.len() > 1 => format!("{} {plural}", same.len()),
        _ => same[0].0.clone(),
    });
    list(counted, "rule")
}
