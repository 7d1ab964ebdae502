//! `production`: the cost of serving the load in merit order, as a mean over the weather years.
//!
//! No dispatch is needed. Take the distinct marginal costs 0 = c₀ < c₁ < …, and last the cost of lost load. Energy that
//! the units of cost cₖ or less cannot serve pays the step from cₖ to the next cost, so a period costs
//!
//! ```text
//! Σₖ (cₖ₊₁ − cₖ) · the MWh left unserved by the units of level k and below
//! ```
//!
//! For an hour of 150 MW, with 100 MW on offer at 20 and 100 MW at 50, that is 20·150 + 30·50 + 9950·0 = 4500.
//! With ties, what a level leaves unserved is a maximum flow, and one flow serves all levels at once (Edmonds, 1970).

mod cuts;
mod merit;
mod shortfall;
mod slices;
mod ties;
mod tracker;

use std::ops::Range;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use crate::error::{Error, Result};
use crate::schedule::Schedule;
use crate::system::{AreaSet, Depth, System};

use super::data::Data;
use super::period::{Accuracy, Convex, PeriodCost, Scorer, Tracker};
use super::terms::Terms;
use merit::MeritOrder;
use shortfall::Network;
use slices::Slices;

/// The most levels of cost times areas times periods, and the same times slices where there are several areas.
/// Outages get no costs of their own if those would take more steps than the latter.
const MAX_OFFERS: usize = 20_000_000;
const MAX_WORK: usize = 2_000_000_000;

pub(super) fn terms(data: Data<'_>) -> Result<Terms<'_>> {
    Production::new(data).map(Terms::by_period)
}

/// What a schedule costs.
pub(super) struct Bill {
    pub total: f64,
    /// With only the outages that cannot move.
    pub least: f64,
    /// By outage, what the schedule would save without it, were the others to stay where they are.
    pub own: Option<Vec<f64>>,
}

/// About how long a [`bill`] takes, where that is long: with hourly load on a grid whose every slice needs a flow.
pub(super) fn billing_time(system: &System) -> Duration {
    /// For one area at one level of cost in one slice.
    const STEP: Duration = Duration::from_nanos(8);
    let Some(load) = system.load.as_ref().filter(|load| load.areas() > shortfall::FEW_AREAS) else {
        return Duration::ZERO;
    };
    let Some(costs) = system.units.iter().map(|unit| unit.marginal_cost).collect::<Option<Vec<_>>>() else {
        return Duration::ZERO;
    };
    let slices: usize = (0..system.horizon()).map(|period| load.slices(period)).sum();
    let once = slices * load.years.len() * load.areas() * merit::levels(&costs, system.lost_load_cost).len();
    let own = once * system.outages.iter().map(|outage| outage.duration).sum::<usize>() / system.horizon();
    STEP.mul_f64((2 * once + if own <= MAX_WORK { own } else { 0 }) as f64)
}

/// `None` where the system lacks the data.
pub(super) fn bill(system: &System, schedule: &Schedule) -> Option<Bill> {
    let production = Production::new(Data { system, objective: "production" }).ok()?;
    let running = running(system.horizon(), &spans(system, schedule));
    let work: usize = running.iter().enumerate().map(|(p, running)| running.len() * production.work(p, running)).sum();
    let (mut total, mut own) = (0.0, (work <= MAX_WORK).then(|| vec![0.0; system.outages.len()]));
    for (period, running) in running.iter().enumerate() {
        let with_all = production.cost_in_schedule(period, running.iter().copied());
        total += with_all;
        let Some(own) = &mut own else { continue };
        for &outage in running {
            let others = running.iter().copied().filter(|&other| other != outage);
            own[outage] += (with_all - production.cost_in_schedule(period, others)).max(0.0);
        }
    }
    Some(Bill { total, least: production.least(), own })
}

fn spans(system: &System, schedule: &Schedule) -> Vec<Range<usize>> {
    (0..system.outages.len()).map(|o| schedule.running(system, o)).collect()
}

#[derive(Debug)]
struct Production {
    merit: MeritOrder,
    network: Network,
    /// The ties that have outages, in order.
    maintained: Vec<usize>,
    /// By period.
    slices: Vec<Slices>,
    /// The MW by period that the demand rule lets be out.
    room: Vec<f64>,
    /// By outage, the periods in which it runs if it has only one start, and else none.
    settled: Vec<Range<usize>>,
    least: OnceLock<f64>,
    sketch: OnceLock<Arc<tracker::Sketch>>,
}

/// Room for the figures of one period.
#[derive(Debug, Clone, Default)]
struct Scratch {
    /// By level and area, the MW on offer at that cost or less.
    offered: Vec<f64>,
    /// By level, the MWh that those leave unserved.
    unserved: Vec<f64>,
    /// The ties that are out, and how far.
    ties: Vec<(usize, Depth)>,
}

impl Production {
    fn new(data: Data<'_>) -> Result<Self> {
        let system = data.system;
        let network = Network::new(system);
        let costs =
            data.column("marginal_cost", |u, unit| if system.is_levelled(u) { Some(0.0) } else { unit.marginal_cost })?;
        let levels = merit::levels(&costs, system.lost_load_cost);
        let slices: Vec<_> = (0..system.horizon()).map(|p| Slices::of(system, p)).collect();
        let count = if network.areas > 1 { slices.iter().map(Slices::len).sum() } else { 0 };
        for (what, count, most) in [("periods", system.horizon(), MAX_OFFERS), ("slices", count, MAX_WORK)] {
            let count = levels.len() * network.areas * count;
            if count > most {
                return Err(Error::TooLarge(format!(
                    "distinct marginal costs × areas × {what} is {count}, and the limit is {most}; round the costs"
                )));
            }
        }
        Ok(Self {
            merit: MeritOrder::new(system, &costs, &levels, network.areas),
            maintained: system.units.iter().filter_map(|unit| unit.tie).filter(|_| network.areas > 1).collect(),
            network,
            slices,
            room: match system.has_demand_rule && !system.tolerate {
                true => system.room_in(AreaSet::WHOLE),
                false => vec![f64::INFINITY; system.horizon()],
            },
            settled: (0..system.outages.len()).map(|o| settled(system, o)).collect(),
            least: OnceLock::new(),
            sketch: OnceLock::new(),
        })
    }

    /// About how many steps it takes to cost a period.
    fn work(&self, period: usize, running: &[usize]) -> usize {
        let areas = self.network.areas;
        running.len() + self.merit.steps.len() * if areas > 1 { areas * self.slices[period].len() } else { 1 }
    }

    /// The cost of these slices of a period, when each outage that is listed takes so many MW off offer.
    fn cost_of(
        &self,
        period: usize,
        slices: &Slices,
        out: impl Iterator<Item = (usize, f64)>,
        scratch: &mut Scratch,
    ) -> f64 {
        scratch.ties.clear();
        let out = out.inspect(|&(outage, _)| scratch.ties.extend(self.merit.outages[outage].tie));
        self.merit.offer(period, out, &mut scratch.offered);
        let weakened = (!scratch.ties.is_empty()).then(|| self.network.less(&scratch.ties));
        weakened.as_ref().unwrap_or(&self.network).unserved(slices, &scratch.offered, &mut scratch.unserved, None);
        self.merit.steps.iter().zip(&scratch.unserved).map(|(step, mwh)| step * mwh).sum()
    }

    fn cost_with(&self, period: usize, slices: &Slices, running: &[usize], scratch: &mut Scratch) -> f64 {
        self.cost_of(period, slices, running.iter().map(|&o| (o, self.merit.outages[o].lost.at(period))), scratch)
    }

    /// As [`cost`](PeriodCost::cost), for outages in the system's order. Those that overlap take their unit only once.
    fn cost_in_schedule(&self, period: usize, running: impl Iterator<Item = usize>) -> f64 {
        let (mut unit, mut left) = (usize::MAX, 0.0);
        let out = running.map(|o| {
            let outage = &self.merit.outages[o];
            if std::mem::replace(&mut unit, outage.unit) != outage.unit {
                left = outage.offered.at(period);
            }
            let taken = outage.lost.at(period).min(left);
            left -= taken;
            (o, taken)
        });
        self.cost_of(period, &self.slices[period], out, &mut Scratch::default())
    }
}

fn settled(system: &System, o: usize) -> Range<usize> {
    let periods = |start: usize| start..(start + system.outages[o].duration).min(system.horizon());
    system.settled(o).map_or(0..0, |start| periods(start.index()))
}

/// By period, the outages that run, in order.
fn running(horizon: usize, spans: &[Range<usize>]) -> Vec<Vec<usize>> {
    let mut running = vec![Vec::new(); horizon];
    for (outage, span) in spans.iter().enumerate() {
        running[span.clone()].iter_mut().for_each(|running| running.push(outage));
    }
    running
}

impl PeriodCost for Production {
    fn cost(&self, period: usize, running: &[usize]) -> f64 {
        self.cost_with(period, &self.slices[period], running, &mut Scratch::default())
    }

    fn kind(&self, outage: usize) -> Vec<u64> {
        vec![self.merit.outages[outage].kind as u64]
    }

    /// The cost with only the outages that cannot move. No outage lowers the cost.
    fn least(&self) -> f64 {
        *self.least.get_or_init(|| self.by_period(self.slices.len(), &self.settled).iter().sum())
    }

    fn by_period(&self, horizon: usize, spans: &[Range<usize>]) -> Vec<f64> {
        let running = running(horizon, spans).into_iter().enumerate();
        running.map(|(period, running)| self.cost_in_schedule(period, running.into_iter())).collect()
    }

    fn scorer(&self, _: Accuracy) -> Scorer<'_> {
        let mut scratch = Scratch::default();
        Box::new(move |period, running| self.cost_with(period, &self.slices[period], running, &mut scratch))
    }

    fn tracker(self: Arc<Self>, horizon: usize) -> Box<dyn Tracker> {
        Box::new(tracker::Memoised::new(self, horizon))
    }

    fn is_estimated(&self) -> bool {
        self.slices.iter().any(|slices| slices.len() > self.network.slices_to_search())
    }

    fn never_falls(&self) -> bool {
        true
    }

    fn convex(&self) -> Option<&dyn Convex> {
        Some(self)
    }
}
