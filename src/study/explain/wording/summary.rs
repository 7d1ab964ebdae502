//! The cause of a conflict, in a sentence or two.

use crate::problem::{Bar, LimitKind, LinkKind, window};
use crate::schedule::figure;
use crate::study::cause::overload::Overload;
use crate::study::cause::part::{Part, Parts, Shapes};
use crate::study::cause::{self, Cause};
use crate::system::{AreaSet, CapOf, System};

use super::phrases::{demand, despite_ties, limit_of, list, lost, periods, sentence, units, within};

pub fn summary(shapes: &Shapes<'_>, parts: &Parts) -> String {
    let (system, outages) = (shapes.system, Vec::from_iter(parts.outages()));
    sentence(&match (evident(shapes, parts), &outages[..]) {
        (Some(Cause::Short(set, period)), _) => short(shapes, set, period),
        (Some(Cause::Nowhere { outage, .. }), _) => nowhere(system, parts, outage),
        (Some(Cause::Overload(overload)), _) if overload.periods.len() == 1 => peak(system, &overload),
        (Some(Cause::Overload(overload)), _) => span(system, &overload),
        (None, []) => short(shapes, only_set(parts), parts.iter().find_map(Part::period).unwrap_or(0)),
        (None, &[outage]) => nowhere(system, parts, outage),
        (None, _) => {
            let all = if outages.len() == 2 { "both" } else { "all" };
            format!("{} cannot {all} be placed, given {}", units(system, &outages), rules(system, parts))
        }
    })
}

/// The cause that counting finds. A span is overloaded as a whole, though the conflict needs only some of its periods.
fn evident(shapes: &Shapes<'_>, parts: &Parts) -> Option<Cause> {
    cause::find(shapes, parts).or_else(|| {
        let mut limits: Vec<_> = parts.iter().filter(|part| part.period().is_some()).collect();
        limits.dedup_by(|a, b| a.same_limit(b));
        let all = shapes.all();
        let whole = all.iter().filter(|&part| parts.has(part) || limits.iter().any(|limit| limit.same_limit(&part)));
        cause::find(shapes, &Parts::new(whole)).filter(|cause| cause.parts().outages().eq(parts.outages()))
    })
}

/// The set of areas whose demand is in the conflict, or the whole where there is not just one.
fn only_set(parts: &Parts) -> AreaSet {
    if let [only] = parts.area_sets()[..] { only } else { AreaSet::WHOLE }
}

fn short(shapes: &Shapes<'_>, set: AreaSet, period: usize) -> String {
    let (system, room) = (shapes.system, shapes.system.room_in(set));
    let rooms =
        shapes.problem.limits.iter().filter(|limit| limit.kind.areas() == Some(set)).flat_map(|limit| &limit.room);
    let others: Vec<_> = rooms.enumerate().filter(|&(p, &room)| p != period && room < 0.0).map(|(p, _)| p).collect();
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
    let (outage, starts, set) = (&system.outages[o], window(system, o), only_set(parts));
    let (room, place) = (system.room_in(set), within(system, set) + &despite_ties(system, set));
    let who = format!("{} ({})", system.title(o), lost(system, o));
    if starts.is_empty() {
        return format!("{who} has not begun, and its window closed in {}", system.calendar.describe(outage.latest));
    }
    let shortfall = |start: usize| {
        let running = start.max(system.now().index())..(start + system.length(o)).min(system.horizon());
        running.map(|p| system.lost_to(set, o, p) - room[p]).fold(0.0, f64::max)
    };
    let least = figure(starts.map(shortfall).fold(f64::INFINITY, f64::min));
    let by_demand =
        parts.iter().all(|part| matches!(part, Part::Outage(_)) || part.limit() == Some(LimitKind::demand(set)));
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

/// The room as the tables give it, where that is overloaded too. A problem's is rounded down to what can be used.
fn room(system: &System, overload: &Overload) -> f64 {
    let given = match (overload.limit, overload.limit.areas()) {
        (_, Some(set)) => system.room_in(set)[overload.rows.clone()].iter().sum(),
        (LimitKind::Resource(r), _) => system.resources[r].limit[overload.rows.clone()].iter().sum(),
        (LimitKind::Cap(c), _) => system.caps[c].limit * overload.rows.len() as f64,
        _ => overload.room,
    };
    if given < overload.work { given } else { overload.room }
}

fn peak(system: &System, overload: &Overload) -> String {
    let (work, room, name) = (overload.work, room(system, overload), limit_of(system, overload.limit));
    let which = match (overload.limit, overload.limit.areas()) {
        (_, Some(set)) => {
            format!("leaves {} MW too little{}{}", figure(work - room), within(system, set), despite_ties(system, set))
        }
        (LimitKind::Group(g), _) => {
            format!("breaks the limit of {} for group {}", figure(room), system.exclusions[g].name)
        }
        (LimitKind::Unit(_), _) => format!("breaks {name}"),
        _ => format!("takes at least {} where {name} is {}", figure(work), figure(room)),
    };
    let all = if overload.outages.len() == 2 { "both" } else { "all" };
    let when = periods(system, overload.periods.clone());
    format!("{} must {all} {} in {when}, which {which}", units(system, &overload.outages), verb(system, overload))
}

fn verb(system: &System, overload: &Overload) -> &'static str {
    if matches!(overload.limit, LimitKind::Cap(c) if system.caps[c].of == CapOf::Starts) { "start" } else { "be out" }
}

fn span(system: &System, overload: &Overload) -> String {
    let (period, name) = (system.calendar.length, limit_of(system, overload.limit));
    let (measure, limit) = match (overload.limit, overload.limit.areas()) {
        (_, Some(set)) => (format!("MW-{period}s"), demand(system, set)),
        (LimitKind::Resource(r), _) => (format!("{}-{period}s", system.resources[r].name), name),
        (LimitKind::Group(g), _) => (format!("unit-{period}s"), format!("group {}", system.exclusions[g].name)),
        (LimitKind::Cap(c), _) if system.caps[c].of == CapOf::Starts => ("starts".into(), name),
        (LimitKind::Cap(c), _) if system.caps[c].of == CapOf::Mw => (format!("MW-{period}s"), name),
        _ => (format!("unit-{period}s"), name),
    };
    format!(
        "{} must {} within {}. That takes {} {measure}, and {limit} allows {}{}",
        units(system, &overload.outages),
        verb(system, overload),
        periods(system, overload.periods.clone()),
        figure(overload.work),
        figure(room(system, overload)),
        overload.limit.areas().map(|set| despite_ties(system, set)).unwrap_or_default()
    )
}

/// The conflict's rules beside the windows: "the demand, the crew limit and group North".
fn rules(system: &System, parts: &Parts) -> String {
    let name = |part: Part| match part {
        Part::Outage(_) | Part::Tie(..) | Part::Compulsory(_) => None,
        Part::Row(limit, _) | Part::Limit(limit) => Some((limit_of(system, limit), None)),
        Part::Bar(Bar::Blackout(_)) => Some(("a blackout".into(), Some("blackouts"))),
        Part::Bar(Bar::StartDay(_)) => Some(("the start days".into(), None)),
        Part::Bar(Bar::FirstSpacing(_)) | Part::Link(LinkKind::Spacing, ..) => {
            Some(("the least time in service".into(), None))
        }
        Part::Link(LinkKind::Precedence(_), ..) => Some(("a precedence".into(), Some("precedences"))),
        Part::Link(LinkKind::Together(g), ..) => {
            Some((format!("that group {} goes together", system.together[g].name), None))
        }
        Part::Link(LinkKind::Order, ..) => Some(("the order of a unit's outages".into(), None)),
    };
    let names: Vec<(String, _)> = parts.iter().filter_map(name).collect();
    let counted = names.chunk_by(PartialEq::eq).map(|same| match same[0].1 {
        Some(plural) if same.len() > 1 => format!("{} {plural}", same.len()),
        _ => same[0].0.clone(),
    });
    list(counted, "rule")
}
