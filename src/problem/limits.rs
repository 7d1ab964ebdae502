//! Demand, resources and exclusion groups as one kind of rule: what running jobs use must fit in each period's room.

use std::sync::Arc;

use crate::objective::period::Series;
use crate::system::{AreaSet, System, Tolerance};

use super::{Job, Need, Use};

/// Whole numbers up to this are exact in a float, with room for their sums and differences.
const EXACT_WHOLES: f64 = (1u64 << 50) as f64;
/// The most decimal places that are looked for in a limit's uses.
const MOST_DECIMALS: i32 = 12;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum LimitKind {
    Demand,
    /// The demand rule of some areas.
    Areas(AreaSet),
    /// By position in the system.
    Resource(usize),
    /// By position in the system.
    Group(usize),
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
    fn new(kind: LimitKind, mut room: Vec<f64>, needs: &[(usize, Need)]) -> Self {
        let total = needs.iter().map(|(_, need)| need.peak()).sum::<f64>().max(1.0);
        // A figure that is the product of two decimals may be off by a few units in the last place.
        let is_whole = |figure: f64| (figure - figure.round()).abs() <= 4.0 * f64::EPSILON * figure;
        let holds = |scale: &f64| needs.iter().flat_map(|(_, need)| need.figures()).all(|need| is_whole(need * scale));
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
        Self { kind, rows: Rows::Periods, room, scale }
    }

    /// The row in which a period counts; none past the horizon.
    #[inline]
    pub fn row(&self, period: usize) -> Option<usize> {
        match &self.rows {
            Rows::Periods => (period < self.room.len()).then_some(period),
            Rows::Grouped(rows) => *rows.get(period)?,
        }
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

/// The system's limits, demand first. Adds each job's uses of them.
pub(super) fn limits(system: &System, jobs: &mut [Job]) -> Vec<Limit> {
    let lost = |job: &Job| (job.outage, Need::by_period(Series::lost(system, job.outage), job.reach()));
    let lost: Vec<_> = jobs.iter().map(lost).collect();
    let mut limits = Vec::new();
    let mut add = |kind, room: Vec<f64>, needs: Vec<(usize, Need)>| {
        let mut limit = Limit::new(kind, room, &needs);
        limit.room[..system.now().index()].fill(f64::INFINITY);
        for (o, need) in needs.into_iter().filter(|(_, need)| need.peak() > 0.0) {
            let span = jobs[o].duration;
            jobs[o].uses.push(Use { limit: limits.len(), need, span });
        }
        limits.push(limit);
    };

    let capacities = system.capacities();
    for (set, room) in system.binding_rooms() {
        let room = room.iter().zip(&capacities).map(|(room, &capacity)| room + Tolerance::DEMAND.at(capacity));
        let within = lost.iter().filter(|(o, _)| system.is_in(system.outages[*o].unit, set)).cloned();
        add(
            if set == AreaSet::WHOLE { LimitKind::Demand } else { LimitKind::Areas(set) },
            room.collect(),
            within.collect(),
        );
    }
    for (r, resource) in system.resources.iter().enumerate() {
        if resource.limit.iter().any(|limit| limit.is_finite()) {
            let room = resource.limit.iter().map(|&limit| limit + Tolerance::RESOURCE.at(limit)).collect();
            let needs = system.outages.iter().map(|outage| Need::by_step(&outage.needs[r]));
            add(LimitKind::Resource(r), room, needs.enumerate().collect());
        }
    }
    for (g, group) in system.exclusions.iter().enumerate() {
        let members = group.units.iter().flat_map(|&unit| system.outages_of(unit));
        let room = vec![group.limit as f64; system.horizon()];
        add(LimitKind::Group(g), room, members.map(|o| (o, Need::Flat(1.0))).collect());
    }
    limits
}
