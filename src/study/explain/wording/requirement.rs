//! The parts of a conflict, each with what it asks.

use crate::problem::{Bar, LimitKind, LinkKind, window};
use crate::schedule::figure;
use crate::study::cause::part::{Part, Parts, Shapes};
use crate::study::explain::Requirement;
use crate::system::{AreaSet, CapPer, Period, System};

use super::phrases::{demand, despite_ties, length, limit_of, list, lost, periods, range, sentence, units};

/// One for each part, but one for all the periods of a limit.
pub fn requirements(shapes: &Shapes<'_>, parts: &Parts) -> Vec<Requirement> {
    let (all, conflict): (Vec<_>, _) = (parts.iter().collect(), Conflict { system: shapes.system, shapes, parts });
    all.chunk_by(Part::same_limit).map(|same| conflict.requirement(same)).collect()
}

struct Conflict<'a> {
    system: &'a System,
    shapes: &'a Shapes<'a>,
    parts: &'a Parts,
}

impl Conflict<'_> {
    fn requirement(&self, same: &[Part]) -> Requirement {
        let (system, part, named) = (self.system, same[0], same[0].outages());
        let touched = match named.is_empty() {
            true => self.parts.outages().filter(|&o| self.shapes.touches(part, o)).collect(),
            false => named.clone(),
        };
        let mut units: Vec<_> = touched.iter().map(|&o| system.unit_of(o).name.clone()).collect();
        if named.is_empty() {
            units.dedup();
        }
        let periods: Vec<_> = match part {
            Part::Outage(o) => window(system, o).collect(),
            Part::Bar(Bar::Blackout(b)) => {
                (system.blackouts[b].from.index()..system.blackouts[b].to.number()).collect()
            }
            Part::Limit(LimitKind::Cap(c)) => (system.caps[c].from.index()..system.caps[c].to.number()).collect(),
            _ => same.iter().filter_map(|part| part.period()).collect(),
        };
        let set = part.limit().and_then(LimitKind::areas).unwrap_or(AreaSet::WHOLE);
        Requirement {
            areas: system.grid.names(set),
            ties: system.grid.tie_names(set),
            rule: part.rule(system),
            message: sentence(&self.message(part, &touched, &periods)),
            units,
            outages: named.iter().map(|&o| system.outages[o].number).collect(),
            names: touched.iter().filter_map(|&o| system.outages[o].name.clone()).collect(),
            name: match part {
                Part::Row(LimitKind::Resource(r), _) => Some(system.resources[r].name.clone()),
                Part::Limit(LimitKind::Group(g)) => Some(system.exclusions[g].name.clone()),
                Part::Limit(LimitKind::Cap(c)) => Some(system.caps[c].name.clone()),
                Part::Link(LinkKind::Together(g), ..) => Some(system.together[g].name.clone()),
                _ => None,
            },
            position: match part {
                Part::Bar(Bar::Blackout(i))
                | Part::Link(LinkKind::Precedence(i), ..)
                | Part::Limit(LimitKind::Cap(i)) => Some(i + 1),
                _ => None,
            },
            periods: periods.into_iter().map(Period::at).collect(),
        }
    }

    fn message(&self, part: Part, touched: &[usize], indices: &[usize]) -> String {
        let (system, who) = (self.system, units(self.system, touched));
        match part {
            Part::Outage(o) => self.outage(o),
            Part::Row(limit, _) | Part::Limit(limit) => self.limit(limit, touched, indices),
            Part::Bar(Bar::Blackout(b)) => {
                let keeps = if system.blackouts[b].of_starts { "from starting" } else { "in service" };
                format!("a blackout keeps {who} {keeps} in {}", periods(system, indices.iter().copied()))
            }
            Part::Bar(Bar::StartDay(o)) => format!("the start days of {who} are {}", system.start_days_of(o)),
            Part::Bar(Bar::FirstSpacing(o)) => {
                format!("{}; its age is {}", self.spacing(o), figure(system.unit_of(o).age.unwrap_or(0.0)))
            }
            Part::Link(kind, before, after) => self.link(kind, before, after),
            Part::Tie(..) => "a tie keeps its limit".into(),
            Part::Compulsory(_) => format!("{who} is not optional"),
        }
    }

    fn limit(&self, limit: LimitKind, touched: &[usize], indices: &[usize]) -> String {
        let (system, name) = (self.system, limit_of(self.system, limit));
        let (when, who) = (periods(system, indices.iter().copied()), units(system, touched));
        match limit {
            LimitKind::Demand | LimitKind::Areas(_) => {
                let set = limit.areas().unwrap_or(AreaSet::WHOLE);
                let (room, demand, ties) = (system.room_in(set), demand(system, set), despite_ties(system, set));
                if !touched.is_empty() {
                    let room = range(indices.iter().map(|&p| room[p]));
                    return format!("{demand} leaves room for {room} MW out in {when}{ties}");
                }
                let need = system.required_of(set)(indices[0]) + set.inflow(&system.grid.ties);
                let short = Some(-room[indices[0]]).filter(|_| set != AreaSet::WHOLE);
                let short = short.map(|mw| format!(", which is {} MW too much{ties}", figure(mw))).unwrap_or_default();
                format!("in {when}, {demand} is {} MW{short}", figure(need))
            }
            LimitKind::Resource(r) => {
                let resource = &system.resources[r];
                let turnaround = Some(resource.turnaround).filter(|&periods| periods > 0);
                let turnaround = turnaround
                    .map(|periods| format!(", with a turnaround of {}", system.calendar.length.count(periods)));
                format!(
                    "{name} is {} in {when}{}",
                    range(indices.iter().map(|&p| resource.limit[p])),
                    turnaround.unwrap_or_default()
                )
            }
            LimitKind::Group(g) => match &system.exclusions[g] {
                group if group.limit == 0 => format!("group {} lets no unit be out, and it holds {who}", group.name),
                group => format!("group {} lets at most {} of {who} be out at once", group.name, group.limit),
            },
            LimitKind::Cap(c) => {
                let cap = &system.caps[c];
                let each = match cap.per {
                    CapPer::Period => format!("in each {} of", system.calendar.length),
                    CapPer::All => "over".into(),
                    per => format!("in each {per} of"),
                };
                format!(
                    "{name} allows {} {} {each} {when}, and counts {who}",
                    figure(cap.limit),
                    system.cap_measure(cap)
                )
            }
            LimitKind::Unit(u) => format!("unit {} has one outage at a time", system.units[u].name),
            LimitKind::Declined(_) => format!("{name} is held"),
        }
    }

    fn spacing(&self, o: usize) -> String {
        let (system, least) = (self.system, self.system.calendar.length.count(self.system.outages[o].min_spacing));
        let outage = system.outages[o].name.as_ref().map_or("its outage".into(), |name| format!("outage {name}"));
        format!("unit {} needs {least} in service before {outage}", system.label(o))
    }

    fn link(&self, kind: LinkKind, before: usize, after: usize) -> String {
        let (system, count) = (self.system, |periods| self.system.calendar.length.count(periods));
        let name = |o: usize| system.outages[o].name.clone().unwrap_or_else(|| system.label(o));
        match kind {
            LinkKind::Precedence(i) => {
                let rule = &system.precedences[i];
                let gap = match (rule.min_gap, rule.max_gap) {
                    (0, None) => "after".into(),
                    (0, Some(0)) => "as soon as".into(),
                    (least, None) => format!("at least {} after", count(least)),
                    (least, Some(most)) if least == most => format!("exactly {} after", count(most)),
                    (least, Some(most)) => format!("{least} to {} after", count(most)),
                };
                format!("{} must start {gap} {} ends", system.title(after), system.title(before))
            }
            LinkKind::Together(g) => format!(
                "{} must run within {}, the longest of group {}",
                system.outage_title(after),
                system.outage_title(before),
                system.together[g].name
            ),
            LinkKind::Spacing => format!("{}, counted from the end of {}", self.spacing(after), name(before)),
            LinkKind::Order => {
                let pair = [&system.outages[before], &system.outages[after]];
                let why = match pair.iter().any(|outage| outage.is_dated()) {
                    _ if pair.iter().any(|outage| outage.min_spacing > 0) => "",
                    true => ", since the objective goes by the unit's age",
                    false => ", since neither has a date",
                };
                format!("outage {} must end before {} starts{why}", name(before), name(after))
            }
        }
    }

    /// The outage, with what it takes of each limit in the conflict.
    fn outage(&self, o: usize) -> String {
        let (system, outage) = (self.system, &self.system.outages[o]);
        let limited = |r: usize| self.parts.iter().any(|part| part.limit() == Some(LimitKind::Resource(r)));
        let needs = outage.needs.iter().enumerate().filter(|&(r, need)| !need.is_empty() && limited(r));
        let needs = needs.map(|(r, need)| format!("{} {}", system.resources[r].name, profile(need)));
        let takes: Vec<_> = [lost(system, o)].into_iter().chain(needs).collect();
        let (calendar, starts) = (system.calendar, window(system, o));
        let (who, long) = (format!("{} ({})", system.title(o), takes.join("; ")), length(system, o));
        let (first, last) = (calendar.describe(Period::at(starts.start)), calendar.describe(outage.latest));
        match starts.len() {
            _ if system.begun(o).is_some() => format!("{who} began its outage of {long} in {first}"),
            _ if system.may_decline(o) => {
                format!("{who} is out for {long} from between {first} and {last}, or is declined")
            }
            0 => format!("{who} had to start by {last}, and nothing may start before {first}"),
            1 if outage.fixed => format!("{who} has a fixed outage of {long}, starting in {first}"),
            1 => format!("{who} must be out for {long}, starting in {first}"),
            _ => format!("{who} must be out for {long}, starting between {first} and {last}"),
        }
    }
}

/// "10" where the need is level, or "10, 10 and 5".
fn profile(need: &[f64]) -> String {
    let shown = if need.iter().all(|&other| other == need[0]) { &need[..1] } else { need };
    list(shown.iter().map(|&need| figure(need)), "figure")
}
