//! Which rules a plan breaks when some of its outages run late.
//!
//! The checker would take longer than the rest of the year's play, so what the plan leaves of each limit is worked out
//! once, and a year only takes its overruns from that. A test holds this to the checker.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::schedule::{Rule, Schedule, Usage, violations};
use crate::system::{CREW, CapOf, System, Tolerance};

#[derive(Debug)]
pub(super) struct Lateness {
    /// The rules that are broken with no overrun, and all that can be broken.
    always: Rules,
    possible: Rules,
    /// What the plan leaves of each limit in each period or stretch, with its tolerance.
    rooms: Vec<f64>,
    /// By outage.
    takes: Vec<Vec<Take>>,
    deadlines: Vec<Vec<Deadline>>,
    /// By outage, its unit and the periods in which it runs.
    planned: Vec<(usize, Range<usize>)>,
}

/// What an outage takes from one limit in each period that it runs late.
#[derive(Debug)]
struct Take {
    rule: Rule,
    /// By how late it is, less one: the position of the room, and the amount.
    steps: Vec<(u32, f64)>,
}

/// A rule that is broken if an outage is later than this, and than `beside` is late.
#[derive(Debug)]
struct Deadline {
    rule: Rule,
    most: usize,
    beside: Option<usize>,
}

/// A set, with a bit for each rule.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Rules(u64);

impl Rules {
    fn add(&mut self, rule: Rule) {
        self.0 |= 1 << rule as u32;
    }

    pub fn iter(self) -> impl Iterator<Item = Rule> {
        Rule::ALL.iter().copied().filter(move |&rule| self.0 >> rule as u32 & 1 == 1)
    }
}

impl Lateness {
    pub fn new(system: &System, schedule: &Schedule) -> Self {
        let outages = 0..system.outages.len();
        let mut lateness = Self {
            always: Rules::default(),
            possible: Rules::default(),
            rooms: Vec::new(),
            takes: outages.clone().map(|_| Vec::new()).collect(),
            deadlines: outages.clone().map(|o| deadlines(system, schedule, o)).collect(),
            planned: outages.map(|o| (system.outages[o].unit, schedule.running(system, o))).collect(),
        };
        let unbuffered = System { confidence: None, ..system.clone() };
        let found: BTreeSet<_> = violations(&unbuffered, schedule).iter().map(|violation| violation.rule).collect();
        found.into_iter().filter(|&rule| rule != Rule::Missing).for_each(|rule| lateness.always.add(rule));
        lateness.add_limits(system, &Usage::new(system, schedule));
        let (takes, deadlines) = (lateness.takes.iter().flatten(), lateness.deadlines.iter().flatten());
        lateness.possible = lateness.always;
        for rule in takes.map(|take| take.rule).chain(deadlines.map(|deadline| deadline.rule)) {
            lateness.possible.add(rule);
        }
        lateness
    }

    fn add_limits(&mut self, system: &System, usage: &Usage) {
        let periods = || 0..system.horizon();
        let capacities = system.capacities();
        for (set, room) in system.binding_rooms() {
            let lost = |o: usize, p: usize| system.lost_to(set, o, p);
            let taken = |p: usize| usage.running[p].iter().map(|&o| lost(o, p)).sum::<f64>();
            let left = periods().map(|p| room[p] - taken(p) + Tolerance::DEMAND.at(capacities[p]));
            self.add_limit(system, Rule::Demand, left.collect(), |o, p| (p, lost(o, p)));
        }
        for (r, (resource, used)) in system.resources.iter().zip(&usage.resources).enumerate() {
            let left =
                resource.limit.iter().zip(used).map(|(&limit, used)| limit - used + Tolerance::RESOURCE.at(limit));
            let need = |o: usize, p| (p + resource.turnaround, system.outages[o].need(r, system.outages[o].duration));
            self.add_limit(system, if r == CREW { Rule::Crew } else { Rule::Resource }, left.collect(), need);
        }
        for group in &system.exclusions {
            let is_in = |o: usize| group.units.contains(&system.outages[o].unit);
            let out = |p: usize| {
                BTreeSet::from_iter(usage.running[p].iter().filter(|&&o| is_in(o)).map(|&o| system.outages[o].unit))
            };
            let left = periods().map(|p| group.limit as f64 - out(p).len() as f64);
            self.add_limit(system, Rule::Exclusion, left.collect(), |o, p| (p, f64::from(is_in(o))));
        }
        for cap in system.caps.iter().filter(|cap| cap.of != CapOf::Starts) {
            let amount = |o: usize, p: usize| match system.is_among(&cap.units, system.outages[o].unit) {
                true if cap.of == CapOf::Mw => system.mw_out(o, p),
                counts => f64::from(counts),
            };
            let sum = |periods: Range<usize>| {
                periods.flat_map(|p| usage.running[p].iter().map(move |&o| amount(o, p))).sum::<f64>()
            };
            let mut left = vec![f64::INFINITY; system.horizon()];
            for stretch in system.cap_stretches(cap, periods()) {
                let limit = cap.limit.max(sum(stretch.start..stretch.end.min(system.now().index())));
                left[stretch.start] = limit - sum(stretch.clone()) + Tolerance::of_cap(cap.of).at(limit);
            }
            let row = |p: usize| Some(system.cap_stretch(cap, p)).filter(|stretch| !stretch.is_empty());
            self.add_limit(system, Rule::Cap, left, |o, p| {
                row(p).map_or((p, 0.0), |stretch| (stretch.start, amount(o, p)))
            });
        }
    }

    /// `take` gives the position in `left` that an outage takes from if it runs late into a period, and how much.
    fn add_limit(&mut self, system: &System, rule: Rule, left: Vec<f64>, take: impl Fn(usize, usize) -> (usize, f64)) {
        let first = self.rooms.len();
        for (o, (_, periods)) in self.planned.iter().enumerate().filter(|(_, (_, periods))| !periods.is_empty()) {
            let Some((_, scale)) = system.overrun(o) else { continue };
            let late = (periods.end..system.horizon()).take(super::years::latest(scale));
            let steps = late.map(|p| take(o, p)).take_while(|&(row, _)| row < left.len());
            let counted =
                |(row, amount): (usize, f64)| ((first + row) as u32, if left[row].is_finite() { amount } else { 0.0 });
            let steps: Vec<_> = steps.map(counted).collect();
            self.takes[o].extend(steps.iter().any(|step| step.1 > 0.0).then_some(Take { rule, steps }));
        }
        self.rooms.extend(left);
    }

    pub fn possible(&self) -> Rules {
        self.possible
    }

    /// The rules that are broken when these outages, in order, are so many periods late.
    /// `taken` is room to work in, which is left as it was found: empty, or all 0.
    pub fn broken(&self, late: &[(usize, usize)], taken: &mut Vec<f64>) -> Rules {
        let mut broken = self.always;
        let lateness = |o: usize| late.binary_search_by_key(&o, |own| own.0).map_or(0, |at| late[at].1);
        taken.resize(self.rooms.len(), 0.0);
        for &(o, by) in late {
            let missed = self.deadlines[o].iter().filter(|own| by > own.most + own.beside.map_or(0, lateness));
            missed.for_each(|deadline| broken.add(deadline.rule));
            for Take { rule, steps } in &self.takes[o] {
                for (step, &(room, amount)) in steps.iter().enumerate().take(by).filter(|(_, step)| step.1 > 0.0) {
                    // An exclusion counts units, so one that is out twice over counts once.
                    if *rule != Rule::Exclusion || !self.is_out_anyway(o, self.planned[o].1.end + step, lateness) {
                        taken[room as usize] += amount;
                        if taken[room as usize] > self.rooms[room as usize] {
                            broken.add(*rule);
                        }
                    }
                }
            }
        }
        for &(o, by) in late {
            self.takes[o]
                .iter()
                .flat_map(|take| take.steps.iter().take(by))
                .for_each(|step| taken[step.0 as usize] = 0.0);
        }
        broken
    }

    /// Whether another outage of its unit is planned in a period, or is an earlier one that runs late into it.
    fn is_out_anyway(&self, o: usize, period: usize, lateness: impl Fn(usize) -> usize) -> bool {
        let unit = self.planned[o].0;
        let own =
            self.planned.partition_point(|other| other.0 < unit)..self.planned.partition_point(|other| other.0 <= unit);
        own.filter(|&other| other != o && !self.planned[other].1.is_empty()).any(|other| {
            let Range { start, end } = self.planned[other].1;
            (start..end + if other < o { lateness(other) } else { 0 }).contains(&period)
        })
    }
}

/// The rules that an outage breaks by its own lateness: blackouts, and all that must follow it or hold it.
fn deadlines(system: &System, schedule: &Schedule, o: usize) -> Vec<Deadline> {
    let (Some(start), Some(_)) = (schedule.start(o), system.overrun(o)) else { return Vec::new() };
    let (unit, end) = (system.outages[o].unit, start.index() + system.outages[o].duration);
    let by = |rule: Rule, period: usize| Deadline { rule, most: period.saturating_sub(end), beside: None };
    let before =
        |rule: Rule, other: usize, gap: usize| Some(by(rule, schedule.start(other)?.index().saturating_sub(gap)));
    let is_waiting = |other: usize| system.begun(other).is_none();

    let closed =
        system.blackouts.iter().filter(|rule| !rule.of_starts && rule.covers(system, unit) && rule.to.index() >= end);
    let closed = closed.filter(|rule| rule.from.index().max(end) < system.horizon());
    let mut found: Vec<_> = closed.map(|rule| by(Rule::Blackout, rule.from.index())).collect();
    let later = system.outages_of(unit).filter(|&other| other != o && schedule.start(other) > Some(start));
    found.extend(later.filter_map(|other| before(Rule::Overlap, other, 0)));
    for order in system.orders_of(unit).into_iter().filter(|order| order.before == o && is_waiting(order.after)) {
        let spacing = system.outages[order.after].min_spacing;
        found.extend(before(Rule::Spacing, order.after, spacing).filter(|_| spacing > 0));
    }
    let follow = system.precedences.iter().filter(|rule| rule.before == o && is_waiting(rule.after));
    found.extend(follow.filter_map(|rule| before(Rule::Precedence, rule.after, rule.min_gap)));
    // Of two in a group that begin together, either can outlast the other.
    for longest in system.companions().filter(|pair| pair.outage == o).map(|pair| pair.longest) {
        let ends = schedule
            .start(longest)
            .filter(|&other| other < start)
            .map(|other| other.index() + system.outages[longest].duration);
        found.extend(ends.map(|period| Deadline { beside: Some(longest), ..by(Rule::Together, period) }));
    }
    found
}
