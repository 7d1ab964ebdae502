//! Follows a period cost through the moves of local search.

use std::ops::Range;
use std::sync::Arc;

use super::{PeriodCost, Series};

/// A move takes an outage out of the periods that it has `left` and into those that it has `entered`. Either may be empty.
pub(crate) trait Tracker: Send {
    /// What a move would add to the cost.
    fn change(&self, outage: usize, left: Range<usize>, entered: Range<usize>) -> f64;

    /// Makes a move. Moving back must restore every figure exactly, however many moves came before.
    fn shift(&mut self, outage: usize, left: Range<usize>, entered: Range<usize>);

    /// The cost of all periods.
    fn total(&self) -> f64;

    fn duplicate(&self) -> Box<dyn Tracker>;
}

/// Works for any cost, by scoring afresh each period that a move touches.
pub(super) struct Rescoring<C: ?Sized> {
    cost: Arc<C>,
    /// By period, in order.
    running: Vec<Vec<usize>>,
}

impl<C: PeriodCost + ?Sized> Rescoring<C> {
    pub fn new(cost: Arc<C>, horizon: usize) -> Self {
        Self { cost, running: vec![Vec::new(); horizon] }
    }
}

/// Takes an outage from an ordered list, or adds it if it is not there.
fn toggle(running: &mut Vec<usize>, outage: usize) {
    match running.binary_search(&outage) {
        Ok(place) => _ = running.remove(place),
        Err(place) => running.insert(place, outage),
    }
}

impl<C: PeriodCost + ?Sized> Tracker for Rescoring<C> {
    fn change(&self, outage: usize, left: Range<usize>, entered: Range<usize>) -> f64 {
        let (mut change, mut after) = (0.0, Vec::new());
        for period in left.chain(entered) {
            after.clone_from(&self.running[period]);
            toggle(&mut after, outage);
            change += self.cost.cost(period, &after) - self.cost.cost(period, &self.running[period]);
        }
        change
    }

    fn shift(&mut self, outage: usize, left: Range<usize>, entered: Range<usize>) {
        left.chain(entered).for_each(|period| toggle(&mut self.running[period], outage));
    }

    fn total(&self) -> f64 {
        self.running.iter().enumerate().map(|(period, running)| self.cost.cost(period, running)).sum()
    }

    fn duplicate(&self) -> Box<dyn Tracker> {
        Box::new(Self { cost: self.cost.clone(), running: self.running.clone() })
    }
}

/// For a cost that is a function of the period and of one sum over its outages.
#[derive(Clone)]
pub(crate) struct OneSum<F> {
    /// By outage, in grains.
    amounts: Arc<[Series]>,
    /// Sums are whole numbers of this, so that they never drift.
    grain: f64,
    sums: Vec<f64>,
    curve: F,
}

impl<F: Fn(usize, f64) -> f64> OneSum<F> {
    /// `amounts` is what each outage adds to the sum, and `curve` the cost of a period and its sum.
    pub fn new(horizon: usize, amounts: &[Series], curve: F) -> Self {
        let total: f64 = amounts.iter().map(Series::peak).sum();
        let grain = 2f64.powi(total.max(1.0).log2().ceil() as i32 - 50);
        let amounts = amounts.iter().map(|series| series.map(|amount| (amount / grain).round())).collect();
        Self { amounts, grain, sums: vec![0.0; horizon], curve }
    }

    #[inline(always)]
    fn change_by(&self, left: Range<usize>, entered: Range<usize>, amount: impl Fn(usize) -> f64) -> f64 {
        let rise = |period: usize, more: f64| {
            let sum = self.sums[period];
            (self.curve)(period, (sum + more) * self.grain) - (self.curve)(period, sum * self.grain)
        };
        left.map(|p| rise(p, -amount(p))).sum::<f64>() + entered.map(|p| rise(p, amount(p))).sum::<f64>()
    }
}

impl<F: Fn(usize, f64) -> f64 + Clone + Send + 'static> Tracker for OneSum<F> {
    fn change(&self, outage: usize, left: Range<usize>, entered: Range<usize>) -> f64 {
        let series = &self.amounts[outage];
        match series.level() {
            Some(amount) => self.change_by(left, entered, |_| amount),
            None => self.change_by(left, entered, |period| series.at(period)),
        }
    }

    fn shift(&mut self, outage: usize, left: Range<usize>, entered: Range<usize>) {
        let series = &self.amounts[outage];
        left.for_each(|period| self.sums[period] -= series.at(period));
        entered.for_each(|period| self.sums[period] += series.at(period));
    }

    fn total(&self) -> f64 {
        self.sums.iter().enumerate().map(|(period, sum)| (self.curve)(period, sum * self.grain)).sum()
    }

    fn duplicate(&self) -> Box<dyn Tracker> {
        Box::new(self.clone())
    }
}
