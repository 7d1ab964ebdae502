//! `reserve`: each period adds (capacity in service − demand)², with no margin in the demand, and less any renewables.

use std::sync::Arc;

use super::data::Data;
use super::period::{Convex, Cut, OneSum, PeriodCost, Series, Tracker};
use super::terms::Terms;

pub(super) fn terms(data: Data<'_>) -> Terms<'_> {
    let system = data.system;
    let reserve = system.capacities().iter().enumerate().map(|(p, capacity)| capacity - system.net_demand(p)).collect();
    let lost = (0..system.outages.len()).map(|outage| Series::lost(system, outage)).collect();
    Terms::by_period(SquaredReserve { reserve, lost })
}

#[derive(Debug)]
struct SquaredReserve {
    /// By period, with nothing out.
    reserve: Arc<[f64]>,
    /// By outage.
    lost: Vec<Series>,
}

impl PeriodCost for SquaredReserve {
    fn cost(&self, period: usize, running: &[usize]) -> f64 {
        (self.reserve[period] - running.iter().map(|&outage| self.lost[outage].at(period)).sum::<f64>()).powi(2)
    }

    fn kind(&self, outage: usize) -> Vec<u64> {
        self.lost[outage].key().collect()
    }

    fn least(&self) -> f64 {
        0.0
    }

    fn tracker(self: Arc<Self>, horizon: usize) -> Box<dyn Tracker> {
        let reserve = self.reserve.clone();
        Box::new(OneSum::new(horizon, &self.lost, move |period, out| (reserve[period] - out).powi(2)))
    }

    fn convex(&self) -> Option<&dyn Convex> {
        Some(self)
    }

    fn is_whole(&self) -> bool {
        let lost = self.lost.iter().flat_map(Series::stretches).map(|(_, mw)| mw);
        self.reserve.iter().copied().chain(lost).all(|mw| mw.fract() == 0.0)
    }
}

impl Convex for SquaredReserve {
    fn sums(&self) -> usize {
        1
    }

    fn adds(&self, outage: usize) -> Vec<(usize, Series)> {
        vec![(0, self.lost[outage].clone())]
    }

    /// The tangent of (R − m)² at m = out.
    fn cuts(&self, period: usize, sums: &[f64]) -> Vec<Cut> {
        let (reserve, out) = (self.reserve[period], sums[0]);
        vec![Cut { constant: (reserve - out) * (reserve + out), slopes: vec![(0, -2.0 * (reserve - out))] }]
    }

    fn is_tight(&self) -> bool {
        true
    }

    fn square(&self) -> Option<&[f64]> {
        Some(&self.reserve)
    }
}
