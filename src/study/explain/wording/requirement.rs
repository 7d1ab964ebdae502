//! The parts of a conflict, each with what it asks.

use std::ops::Range;

use crate::schedule::figure;
use crate::study::cause::part::{Part, Parts, starts};
use crate::study::explain::Requirement;
use crate::system::{AreaSet, Period, System};

use super::phrases::{demand, despite_ties, limit_of, list, lost, periods, range, sentence, units};

/// One for each part, but one for all the periods of a limit.
pub fn requirements(system: &System, parts: &Parts) -> Vec<Requirement> {
    let (all, conflict): (Vec<_>, _) = (parts.iter().collect(), Conflict { system, parts });
    all.chunk_by(Part::same_limit).map(|same| conflict.requirement(same)).collect()
}

struct Conflict<'a> {
    system: &'a System,
    parts: &'a Parts,
}

impl Conflict<'_> {
    fn requirement(&self, same: &[Part]) -> Requirement {
        let (system, part) = (self.system, same[0]);
        let (named, touched) = (part.outages(system), self.touched(part));
        let mut units: Vec<_> = touched.iter().map(|&o| system.unit_of(o).name.clone()).collect();
        if named.is_empty() {
            units.dedup();
        }
        let periods: Vec<_> = match part {
            Part::Outage(o) => starts(system, o).collect(),
            Part::Blackout(b) => closed(system, b).collect(),
            _ => same.iter().filter_map(|part| part.period()).collect(),
        };
        let set = if let Part::Demand(set, _) = part { set } else { AreaSet::WHOLE };
        Requirement {
            areas: system.grid.names(set),
            ties: system.grid.tie_names(set),
            rule: part.rule(system),
            message: sentence(&self.message(part, &touched, &periods)),
            units,
            outages: named.iter().map(|&o| system.outages[o].number).collect(),
            name: match part {
                Part::Resource(r, _) => Some(system.resources[r].name.clone()),
                Part::Exclusion(g) => Some(system.exclusions[g].name.clone()),
                Part::Together(pair) => Some(system.together[pair.group].name.clone()),
                _ => None,
            },
            position: if let Part::Blackout(i) | Part::Precedence(i) = part { Some(i + 1) } else { None },
            periods: periods.into_iter().map(Period::at).collect(),
        }
    }

    /// The conflict's outages that a part bears on.
    fn touched(&self, part: Part) -> Vec<usize> {
        let system = self.system;
        let touches = |&o: &usize| match part {
            Part::Demand(set, _) => system.is_in(system.outages[o].unit, set),
            Part::Resource(r, _) => !system.outages[o].needs[r].is_empty(),
            Part::Exclusion(g) => system.exclusions[g].units.contains(&system.outages[o].unit),
            Part::Blackout(b) => system.blackouts[b].covers(system, system.outages[o].unit),
            _ => true,
        };
        Some(part.outages(system))
            .filter(|named| !named.is_empty())
            .unwrap_or_else(|| self.parts.outages().filter(touches).collect())
    }

    fn message(&self, part: Part, touched: &[usize], indices: &[usize]) -> String {
        let (system, count) = (self.system, |periods| self.system.calendar.length.count(periods));
        let (when, who) = (periods(system, indices.iter().copied()), units(system, touched));
        match part {
            Part::Outage(o) => self.outage(o),
            Part::Demand(set, p) if touched.is_empty() => {
                let (need, ties) =
                    (system.required_in(set)[p] + set.inflow(&system.grid.ties), despite_ties(system, set));
                let short = Some(-system.room_in(set)[p]).filter(|_| set != AreaSet::WHOLE);
                let short = short.map(|mw| format!(", which is {} MW too much{ties}", figure(mw))).unwrap_or_default();
                format!("in {when}, {} is {} MW{short}", demand(system, set), figure(need))
            }
            Part::Demand(set, _) => {
                let room = system.room_in(set);
                format!(
                    "{} leaves room for {} MW out in {when}{}",
                    demand(system, set),
                    range(indices.iter().map(|&p| room[p])),
                    despite_ties(system, set)
                )
            }
            Part::Resource(r, _) => {
                let limit = range(indices.iter().map(|&p| system.resources[r].limit[p]));
                format!("{} is {limit} in {when}", limit_of(system, r))
            }
            Part::Exclusion(g) => match &system.exclusions[g] {
                group if group.limit == 0 => format!("group {} lets no unit be out, and it holds {who}", group.name),
                group => format!("group {} lets at most {} of {who} be out at once", group.name, group.limit),
            },
            Part::Blackout(_) => format!("a blackout keeps {who} in service in {when}"),
            Part::Precedence(i) => {
                let rule = &system.precedences[i];
                let gap = match (rule.min_gap, rule.max_gap) {
                    (0, None) => "after".into(),
                    (0, Some(0)) => "as soon as".into(),
                    (least, None) => format!("at least {} after", count(least)),
                    (least, Some(most)) if least == most => format!("exactly {} after", count(most)),
                    (least, Some(most)) => format!("{least} to {} after", count(most)),
                };
                format!("unit {} must start {gap} unit {} ends", system.label(rule.after), system.label(rule.before))
            }
            Part::Together(pair) => format!(
                "the outage of unit {} must run within that of unit {}, the longest of group {}",
                system.label(pair.outage),
                system.label(pair.longest),
                system.together[pair.group].name
            ),
            Part::Spacing(o) => {
                let (label, least) = (system.label(o), count(system.outages[o].min_spacing));
                let since = match system.outages[o].number {
                    1 => format!("; its age is {}", figure(system.unit_of(o).age.unwrap_or(0.0))),
                    _ => format!(", counted from the end of {}", system.label(o - 1)),
                };
                format!("unit {label} needs {least} in service before its outage{since}")
            }
            Part::Tie(..) => "a tie keeps its limit".into(),
            Part::Order(o) => format!("outage {} must end before {} starts", system.label(o - 1), system.label(o)),
        }
    }

    /// The outage, with what it takes of each limit in the conflict.
    fn outage(&self, o: usize) -> String {
        let (system, outage) = (self.system, &self.system.outages[o]);
        let limited = |r: usize| self.parts.iter().any(|part| part.same_limit(&Part::Resource(r, 0)));
        let needs = outage.needs.iter().enumerate().filter(|&(r, need)| !need.is_empty() && limited(r));
        let needs = needs.map(|(r, need)| format!("{} {}", system.resources[r].name, profile(need)));
        let takes: Vec<_> = [lost(system, o)].into_iter().chain(needs).collect();
        let (calendar, starts) = (system.calendar, starts(system, o));
        let (who, long) =
            (format!("unit {} ({})", system.label(o), takes.join("; ")), calendar.length.count(outage.duration));
        let (first, last) =
            (calendar.describe(Period::at(starts.start)), calendar.describe(Period::at(starts.end - 1)));
        match starts.len() {
            _ if system.begun(o).is_some() => format!("{who} began its outage of {long} in {first}"),
            0 => format!("{who} had to start by {last}, and nothing may start before {first}"),
            1 if outage.fixed => format!("{who} has a fixed outage of {long}, starting in {first}"),
            1 => format!("{who} must be out for {long}, starting in {first}"),
            _ => format!("{who} must be out for {long}, starting between {first} and {last}"),
        }
    }
}

fn closed(system: &System, blackout: usize) -> Range<usize> {
    system.blackouts[blackout].from.index()..system.blackouts[blackout].to.number()
}

/// "10" where the need is level, or "10, 10 and 5".
fn profile(need: &[f64]) -> String {
    let shown = if need.iter().all(|&other| other == need[0]) { &need[..1] } else { need };
    list(shown.iter().map(|&need| figure(need)), "figure")
}
