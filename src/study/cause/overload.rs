//! Finds a period, or a span of periods, that must hold more work than its limit allows.

use std::ops::Range;

use crate::system::{AreaSet, System};

use super::part::{Part, Parts, future, starts};

/// How many periods are tried as the first of a span. It keeps the work linear in the outages.
const SPAN_STARTS: usize = 64;
/// A sum over a span is uncertain by less than this share.
const ROUNDING: f64 = 1e-9;

/// Something that running outages share.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Limit {
    Demand(AreaSet),
    Resource(usize),
    Group(usize),
}

#[derive(Debug)]
pub(crate) struct Overload {
    pub limit: Limit,
    pub periods: Range<usize>,
    /// The outages that use the limit in these periods, wherever they start.
    pub outages: Vec<usize>,
    /// The least that they use, and the most that there is, summed over the periods.
    pub work: f64,
    pub room: f64,
}

impl Overload {
    pub fn parts(&self) -> Parts {
        let limits = self.periods.clone().map(|p| match self.limit {
            Limit::Demand(set) => Part::Demand(set, p),
            Limit::Resource(r) => Part::Resource(r, p),
            Limit::Group(g) => Part::Exclusion(g),
        });
        Parts::new(self.outages.iter().copied().map(Part::Outage).chain(limits))
    }
}

/// The overload of the fewest periods that was found. Each outage must have a start, and no room be negative.
pub(super) fn find(system: &System, parts: &Parts, rooms: &[(AreaSet, Vec<f64>)], clearly: f64) -> Option<Overload> {
    let demand = rooms.iter().map(|(set, room)| {
        let users = parts.outages().filter(|&o| system.is_in(system.outages[o].unit, *set)).collect();
        Load { system, clearly, limit: Limit::Demand(*set), room: room.clone(), users }
    });
    let resources = system.resources.iter().enumerate().map(|(r, resource)| {
        let kept = |p| if parts.has(Part::Resource(r, p)) { resource.limit[p] } else { f64::INFINITY };
        let users = parts.outages().filter(|&o| !system.outages[o].needs[r].is_empty()).collect();
        Load { system, clearly, limit: Limit::Resource(r), room: (0..system.horizon()).map(kept).collect(), users }
    });
    let groups =
        system.exclusions.iter().enumerate().filter(|&(g, _)| parts.has(Part::Exclusion(g))).map(|(g, group)| {
            // Two outages of a unit may have begun on top of each other, and count as one unit.
            let counts = |o: usize| system.begun(o).is_none() || !overlaid(system, o);
            let outages = group.units.iter().flat_map(|&unit| system.outages_of(unit));
            let users = outages.filter(|&o| parts.has(Part::Outage(o)) && counts(o)).collect();
            Load { system, clearly, limit: Limit::Group(g), room: vec![group.limit as f64; system.horizon()], users }
        });
    let found = demand.chain(resources).chain(groups).filter_map(|load| load.peak().or_else(|| load.span()));
    found.min_by_key(|overload| (overload.periods.len(), overload.outages.len()))
}

/// Whether an earlier outage of the same unit has begun and still runs.
fn overlaid(system: &System, o: usize) -> bool {
    let mut earlier = system.outages_of(system.outages[o].unit).start..o;
    earlier.any(|other| system.begun(other).is_some_and(|start| system.outages[other].end(start) >= system.now()))
}

struct Load<'a> {
    system: &'a System,
    /// An excess above this is past every tolerance.
    clearly: f64,
    limit: Limit,
    /// By period.
    room: Vec<f64>,
    users: Vec<usize>,
}

impl Load<'_> {
    /// What an outage takes in a period in which it runs.
    fn need(&self, o: usize, start: usize, period: usize) -> f64 {
        match self.limit {
            Limit::Demand(_) => self.system.lost(o, period),
            Limit::Resource(r) => self.system.outages[o].needs[r][period - start],
            Limit::Group(_) => 1.0,
        }
    }

    /// The periods in which an outage runs wherever it starts, each with the least that it then takes.
    fn certain(&self, o: usize) -> impl Iterator<Item = (usize, f64)> {
        let starts = starts(self.system, o);
        let periods = (starts.end - 1).max(self.system.now().index())..starts.start + self.system.outages[o].duration;
        let least = move |p: usize| match self.limit {
            Limit::Resource(_) => starts.clone().map(|start| self.need(o, start, p)).fold(f64::INFINITY, f64::min),
            _ => self.need(o, p, p),
        };
        periods.map(move |p| (p, least(p)))
    }

    /// The period that is most overloaded by the outages that must run in it.
    fn peak(&self) -> Option<Overload> {
        let mut work = vec![0.0; self.room.len()];
        self.users.iter().flat_map(|&o| self.certain(o)).for_each(|(p, need)| work[p] += need);
        let excess = |p: usize| work[p] - self.room[p];
        let over = future(self.system).filter(|&p| excess(p) > self.clearly);
        let p = over.min_by(|&a, &b| excess(b).total_cmp(&excess(a)))?;
        let runs = |&o: &usize| self.certain(o).any(|(period, need)| period == p && need > 0.0);
        let outages = self.users.iter().copied().filter(runs).collect();
        Some(Overload { limit: self.limit, periods: p..p + 1, outages, work: work[p], room: self.room[p] })
    }

    /// The shortest span that is overloaded by the outages that must lie wholly inside it.
    fn span(&self) -> Option<Overload> {
        let now = self.system.now().index();
        let job = |&o: &usize| {
            let (starts, duration) = (starts(self.system, o), self.system.outages[o].duration);
            let work = |start: usize| (start.max(now)..start + duration).map(|p| self.need(o, start, p)).sum::<f64>();
            let varies = matches!(self.limit, Limit::Demand(_))
                && self.system.ratings_of(self.system.outages[o].unit).count() > 1;
            let work = if varies { starts.clone().map(work).fold(f64::INFINITY, f64::min) } else { work(starts.start) };
            (o, starts.start.max(now)..starts.end - 1 + duration, work)
        };
        let mut jobs: Vec<_> = self.users.iter().map(job).filter(|&(.., work)| work > 0.0).collect();
        jobs.sort_by_key(|(_, span, _)| span.end);
        let mut firsts: Vec<_> = jobs.iter().map(|(_, span, _)| span.start).collect();
        firsts.sort_unstable();
        firsts.dedup();

        let overloaded_from = |&first: &usize| {
            let (mut work, mut room, mut end) = (0.0, 0.0, first);
            for (_, span, more) in jobs.iter().filter(|(_, span, _)| span.start >= first) {
                room += self.room[end..span.end].iter().sum::<f64>();
                (work, end) = (work + more, span.end);
                if work - room > self.clearly * (end - first) as f64 + ROUNDING * work {
                    return Some((first..end, room));
                }
            }
            None
        };
        let tried = firsts.iter().step_by(firsts.len().div_ceil(SPAN_STARTS).max(1));
        let (periods, room) = tried.filter_map(overloaded_from).min_by_key(|(periods, _)| periods.len())?;
        jobs.retain(|(_, span, _)| periods.start <= span.start && span.end <= periods.end);
        jobs.sort_by_key(|&(o, ..)| o);
        let (outages, work) = (jobs.iter().map(|job| job.0).collect(), jobs.iter().map(|job| job.2).sum());
        Some(Overload { limit: self.limit, periods, outages, work, room })
    }
}
