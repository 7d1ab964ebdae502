//! Demand, resources, exclusion groups, caps and overlap as one kind of rule: what jobs use must fit in each row's room.

use std::ops::Range;
use std::sync::Arc;

use crate::objective::period::Series;
use crate::system::{AreaSet, Cap, CapOf, Period, System, Tier, Tolerance};

use super::{Job, Need, Problem, Use};

/// Whole numbers up to this are exact in a float, with room for their sums and differences.
const EXACT_WHOLES: f64 = (1u64 << 50) as f64;
/// The most decimal places that are looked for in a limit's uses.
const MOST_DECIMALS: i32 = 12;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum LimitKind {
    Demand,
    /// The demand rule of some areas.
    Areas(AreaSet),
    /// By position in the system.
    Resource(usize),
    /// By position in the system.
    Group(usize),
    /// By position in the system.
    Cap(usize),
    /// This unit has one outage at a time.
    Unit(usize),
    /// The priority that is declined.
    Declined(Tier),
}

impl LimitKind {
    pub fn demand(set: AreaSet) -> Self {
        if set == AreaSet::WHOLE { Self::Demand } else { Self::Areas(set) }
    }

    /// The areas whose demand it is.
    pub fn areas(self) -> Option<AreaSet> {
        match self {
            Self::Demand => Some(AreaSet::WHOLE),
            Self::Areas(set) => Some(set),
            _ => None,
        }
    }
}

/// Which row of a limit each period counts in.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Rows {
    /// Each has its own.
    Periods,
    /// By period, its row if it has one: a week, a month or a season. The periods of a row lie side by side.
    Grouped(Arc<[Option<usize>]>),
}

#[derive(Debug, Clone)]
pub(crate) struct Limit {
    pub kind: LimitKind,
    pub rows: Rows,
    /// By row, with the rule's tolerance in it; infinite where nothing is limited.
    pub room: Vec<f64>,
    /// Uses and room times this are whole numbers, or so large that rounding them changes nothing that matters.
    pub scale: f64,
}

impl Limit {
    /// `room` has the rule's tolerance in it. Where the needs are decimals, it is rounded down to as many places,
    /// which lets the same sets of jobs fit.
    fn new(kind: LimitKind, rows: Rows, mut room: Vec<f64>, needs: &[Claim]) -> Self {
        let in_one_row = |span: usize| if rows == Rows::Periods { 1.0 } else { span as f64 };
        let total = needs.iter().map(|claim| claim.need.peak() * in_one_row(claim.span)).sum::<f64>().max(1.0);
        // A figure that is the product of two decimals may be off by a few units in the last place.
        let is_whole = |figure: f64| (figure - figure.round()).abs() <= 4.0 * f64::EPSILON * figure;
        let holds =
            |scale: &f64| needs.iter().flat_map(|claim| claim.need.figures()).all(|need| is_whole(need * scale));
        let scales = (0..=MOST_DECIMALS).map(|places| 10f64.powi(places));
        let Some(scale) = scales.take_while(|scale| total * scale <= EXACT_WHOLES).find(holds) else {
            return Self {
                kind,
                rows: Rows::Periods,
                room,
                scale: EXACT_WHOLES / 2f64.powi(total.log2().ceil() as i32),
            };
        };
        room.iter_mut().for_each(|room| *room = (*room * scale).floor() / scale);
        Self { kind, rows, room, scale }
    }

    /// The row in which a period counts; none past the horizon.
    #[inline]
    pub fn row(&self, period: usize) -> Option<usize> {
        match &self.rows {
            Rows::Periods => (period < self.room.len()).then_some(period),
            Rows::Grouped(rows) => *rows.get(period)?,
        }
    }

    /// The periods that count in a row.
    pub fn periods(&self, row: usize) -> Range<usize> {
        let Rows::Grouped(rows) = &self.rows else { return row..row + 1 };
        let first = rows.iter().position(|&own| own == Some(row)).unwrap_or(0);
        first..first + rows[first..].iter().take_while(|&&own| own == Some(row)).count()
    }

    /// Each row from which a use takes something if its job starts there, once and in order, and how much.
    pub fn taken(&self, used: &Use, start: usize) -> impl Iterator<Item = (usize, f64)> {
        let each = (start..start + used.span).filter_map(move |p| Some((self.row(p)?, used.need.at(start, p))));
        let mut each = each.filter(|&(_, need)| need > 0.0).peekable();
        std::iter::from_fn(move || {
            let (row, mut amount) = each.next()?;
            while let Some((_, more)) = each.next_if(|&(next, _)| next == row) {
                amount += more;
            }
            Some((row, amount))
        })
    }

    /// A use or a room as a whole number, in which sums are exact.
    pub fn whole(&self, figure: f64) -> f64 {
        (figure * self.scale).round()
    }
}

impl Problem {
    /// Where the system tolerates breaches, gives each row room for the jobs that cannot move, so that no other can add to a breach.
    pub fn tolerating(mut self, system: &System) -> Self {
        if !system.tolerate {
            return self;
        }
        let mut taken: Vec<_> = self.limits.iter().map(|limit| vec![0.0; limit.room.len()]).collect();
        for (j, start) in self.jobs.iter().enumerate().filter_map(|(j, job)| Some((j, system.settled(job.outage)?))) {
            self.footprint(j, start.index()).for_each(|(l, row, amount)| taken[l][row] += self.limits[l].whole(amount));
        }
        for (limit, taken) in self.limits.iter_mut().zip(taken) {
            limit.room.iter_mut().zip(taken).for_each(|(room, taken)| *room = room.max(taken / limit.scale));
        }
        self
    }
}

/// What an outage needs of one limit.
struct Claim {
    outage: usize,
    need: Need,
    span: usize,
}

/// The system's limits, demand first. Adds each job's uses of them.
pub(super) fn limits(system: &System, jobs: &mut [Job]) -> Vec<Limit> {
    let mut all = Limits { system, jobs, limits: Vec::new() };
    all.demand();
    all.resources();
    all.groups();
    system.caps.iter().enumerate().for_each(|(position, cap)| all.cap(position, cap));
    (0..system.units.len()).for_each(|unit| all.one_at_a_time(unit));
    Tier::BOTH.into_iter().for_each(|tier| all.declined(tier));
    all.limits
}

struct Limits<'a> {
    system: &'a System,
    jobs: &'a mut [Job],
    limits: Vec<Limit>,
}

impl Limits<'_> {
    /// A need that lasts as long as the outage and its buffer.
    fn while_out(&self, outage: usize, need: Need) -> Claim {
        Claim { outage, need, span: self.system.length(outage) }
    }

    /// The periods in which an outage or its buffer might lie.
    fn reach(&self, outage: usize) -> Range<usize> {
        let reach = self.jobs[outage].reach();
        reach.start..reach.end + if reach.is_empty() { 0 } else { self.system.buffer(outage) }
    }

    fn mw_out(&self, outage: usize) -> Need {
        match self.system.unit_of(outage).is_tie() {
            true => Need::Flat(self.system.outages[outage].lost_mw),
            false => Need::by_period(Series::lost(self.system, outage), self.reach(outage)),
        }
    }

    fn add(&mut self, kind: LimitKind, rows: Rows, room: Vec<f64>, claims: Vec<Claim>) {
        let (system, now) = (self.system, self.system.now().index());
        let mut limit = Limit::new(kind, rows, room, &claims);
        // By row, what history has taken. A row that is partly history has no less room than that.
        let mut taken = vec![0.0; if now > 0 { limit.room.len() } else { 0 }];
        for Claim { outage, need, span } in claims.into_iter().filter(|claim| claim.need.peak() > 0.0) {
            if let Some(start) = system.begun(outage).map(Period::index) {
                for (period, row) in
                    (start..(start + span).min(now)).filter_map(|period| Some((period, limit.row(period)?)))
                {
                    taken[row] += limit.whole(need.at(start, period));
                }
            }
            self.jobs[outage].uses.push(Use { limit: self.limits.len(), need, span });
        }
        for (room, taken) in limit.room.iter_mut().zip(taken).filter(|&(_, taken)| taken > 0.0) {
            *room = room.max(taken / limit.scale);
        }
        let first = (now..system.horizon()).find_map(|period| limit.row(period)).unwrap_or(limit.room.len());
        limit.room[..first].fill(f64::INFINITY);
        self.limits.push(limit);
    }

    fn demand(&mut self) {
        let (system, capacities) = (self.system, self.system.capacities());
        let lost: Vec<_> = (0..self.jobs.len()).map(|outage| self.mw_out(outage)).collect();
        for (set, room) in system.binding_rooms() {
            let room = room.iter().zip(&capacities).map(|(room, &capacity)| room + Tolerance::DEMAND.at(capacity));
            let claim = |(o, lost): (usize, &Need)| match system.unit_of(o).is_tie() {
                true => Some(self.while_out(o, Need::Flat(system.lost_to(set, o, 0)))),
                false => system.is_in(system.outages[o].unit, set).then(|| self.while_out(o, lost.clone())),
            };
            self.add(
                LimitKind::demand(set),
                Rows::Periods,
                room.collect(),
                lost.iter().enumerate().filter_map(claim).collect(),
            );
        }
    }

    fn resources(&mut self) {
        let system = self.system;
        for (r, resource) in system.resources.iter().enumerate() {
            if resource.limit.iter().any(|limit| limit.is_finite()) {
                let room = resource.limit.iter().map(|&limit| limit + Tolerance::RESOURCE.at(limit)).collect();
                let claim = |outage: usize| {
                    let span = system.length(outage) + resource.turnaround;
                    Claim { outage, need: Need::by_step(&system.outages[outage].needs[r]).lasting(span), span }
                };
                self.add(LimitKind::Resource(r), Rows::Periods, room, (0..self.jobs.len()).map(claim).collect());
            }
        }
    }

    fn groups(&mut self) {
        let system = self.system;
        for (g, group) in system.exclusions.iter().enumerate() {
            let members = group.units.iter().flat_map(|&unit| system.outages_of(unit));
            let mut room = vec![group.limit as f64; system.horizon()];
            // Outages of one unit that are tolerated on top of each other count as one.
            for &unit in group.units.iter().filter(|_| system.tolerate) {
                let out =
                    |o: usize| system.settled(o).map_or(0..0, |start| start.index()..start.index() + system.length(o));
                let mut periods: Vec<_> = system.outages_of(unit).flat_map(out).filter(|&p| p < room.len()).collect();
                periods.sort_unstable();
                periods.windows(2).filter(|pair| pair[0] == pair[1]).for_each(|pair| room[pair[0]] += 1.0);
            }
            let claims = members.map(|outage| self.while_out(outage, Need::Flat(1.0))).collect();
            self.add(LimitKind::Group(g), Rows::Periods, room, claims);
        }
    }

    fn cap(&mut self, position: usize, cap: &Cap) {
        let (system, horizon) = (self.system, self.system.horizon());
        let limit = cap.limit + Tolerance::of_cap(cap.of).at(cap.limit);
        let stretches: Vec<_> = system.cap_stretches(cap, 0..horizon).collect();
        let (rows, room) = if stretches.iter().all(|stretch| stretch.len() == 1) {
            let holds = |period| (cap.from..=cap.to).contains(&Period::at(period));
            (Rows::Periods, (0..horizon).map(|period| if holds(period) { limit } else { f64::INFINITY }).collect())
        } else {
            let mut rows = vec![None; horizon];
            stretches.iter().enumerate().for_each(|(row, stretch)| rows[stretch.clone()].fill(Some(row)));
            (Rows::Grouped(rows.into()), vec![limit; stretches.len()])
        };
        let claim = |outage: usize| match cap.of {
            CapOf::Mw => self.while_out(outage, self.mw_out(outage)),
            CapOf::Units => self.while_out(outage, Need::Flat(1.0)),
            CapOf::Starts => {
                Claim { outage, need: Need::Flat(f64::from(system.outages[outage].carried_over == 0)), span: 1 }
            }
        };
        let counted = (0..self.jobs.len()).filter(|&o| system.is_among(&cap.units, system.outages[o].unit));
        self.add(LimitKind::Cap(position), rows, room, counted.map(claim).collect());
    }

    /// Where links keep a unit's outages in one line, or their windows keep them apart, it needs no limit.
    fn one_at_a_time(&mut self, unit: usize) {
        let system = self.system;
        if system.is_chain(unit, &system.orders_of(unit)) {
            return;
        }
        let mut reaches: Vec<_> =
            system.outages_of(unit).map(|o| self.reach(o)).filter(|reach| !reach.is_empty()).collect();
        reaches.sort_by_key(|reach| reach.start);
        if reaches.windows(2).any(|pair| pair[1].start < pair[0].end) {
            let claims = system.outages_of(unit).map(|outage| self.while_out(outage, Need::Flat(1.0))).collect();
            self.add(LimitKind::Unit(unit), Rows::Periods, vec![1.0; system.horizon()], claims);
        }
    }

    fn declined(&mut self, tier: Tier) {
        let system = self.system;
        let Some(most) = system.held.declined[tier as usize] else { return };
        let mut claims = Vec::new();
        for (job, weight) in self.jobs.iter_mut().enumerate().map(|(o, job)| (job, system.weight(tier, o))) {
            if let Some(decline) = job.decline.as_mut().filter(|_| weight > 0.0) {
                decline.uses.push((self.limits.len(), weight));
                claims.push(Claim { outage: job.outage, need: Need::Flat(weight), span: 1 });
            }
        }
        if !claims.is_empty() {
            let room = vec![most + Tolerance::RESOURCE.at(most)];
            self.limits.push(Limit::new(LimitKind::Declined(tier), Rows::Grouped(Arc::default()), room, &claims));
        }
    }
}
