//! An objective by period in one file, as a pattern for new ones. Only tests use it.
//!
//! Units stand in two regions, by turns. Each period costs its price times the MW out in the region that has more out.

use crate::system::System;

use super::period::{Convex, Cut, PeriodCost, Series};
use super::terms::Terms;

/// Without `cuts`, it offers only what every period cost must.
pub(crate) fn terms(system: &System, cuts: bool) -> Terms<'_> {
    let outage = |o: usize| Absence { region: system.outages[o].unit % 2, lost: Series::lost(system, o) };
    let price = system.price.clone().unwrap_or_else(|| vec![1.0; system.horizon()]);
    Terms::by_period(WorseRegion { outages: (0..system.outages.len()).map(outage).collect(), price, cuts })
}

#[derive(Debug)]
struct Absence {
    region: usize,
    lost: Series,
}

#[derive(Debug)]
struct WorseRegion {
    outages: Vec<Absence>,
    /// By period; not negative.
    price: Vec<f64>,
    cuts: bool,
}

impl PeriodCost for WorseRegion {
    fn cost(&self, period: usize, running: &[usize]) -> f64 {
        let mut out = [0.0; 2];
        for Absence { region, lost } in running.iter().map(|&outage| &self.outages[outage]) {
            out[*region] += lost.at(period);
        }
        self.price[period] * out[0].max(out[1])
    }

    fn kind(&self, outage: usize) -> Vec<u64> {
        let Absence { region, lost } = &self.outages[outage];
        lost.key().chain([*region as u64]).collect()
    }

    fn least(&self) -> f64 {
        0.0
    }

    fn convex(&self) -> Option<&dyn Convex> {
        self.cuts.then_some(self)
    }
}

impl Convex for WorseRegion {
    fn sums(&self) -> usize {
        2
    }

    fn adds(&self, outage: usize) -> Vec<(usize, Series)> {
        vec![(self.outages[outage].region, self.outages[outage].lost.clone())]
    }

    fn cuts(&self, period: usize, out: &[f64]) -> Vec<Cut> {
        let worse = usize::from(out[1] > out[0]);
        vec![Cut { constant: 0.0, slopes: vec![(worse, self.price[period])] }]
    }

    fn is_tight(&self) -> bool {
        true
    }
}
