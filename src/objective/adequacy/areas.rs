//! `area_lole`: the LOLE of the system as one, plus that of each area with the ties into it full.
//!
//! The first part alone would let a short area behind a weak tie lose its plant when it needs it most. The others alone
//! would let all areas lean on each other at once.

use std::ops::Range;
use std::sync::Arc;

use crate::error::Result;
use crate::objective::data::Data;
use crate::objective::period::{Accuracy, PeriodCost, Scorer, Tracker};
use crate::objective::terms::Terms;
use crate::system::System;

use super::Measure;
use super::cost::Loss;

/// The areas that have a risk of their own: none where the load, which the risk goes by, is not by area.
pub(super) fn areas(system: &System) -> Range<usize> {
    0..if system.load.as_ref().is_some_and(|load| load.areas() == 1) { 0 } else { system.grid.areas.len() }
}

pub(in crate::objective) fn area_terms(data: Data<'_>) -> Result<Terms<'_>> {
    if areas(data.system).is_empty() {
        return Err(
            data.missing("area", "in the load, with two areas or more; for a system that is one, choose `lole`")
        );
    }
    let scopes = [None].into_iter().chain(areas(data.system).map(Some));
    let parts = scopes.map(|area| Loss::new(data, area, Measure::Lole).map(Arc::new));
    Ok(Terms::by_period(Sum(parts.collect::<Result<_>>()?)))
}

/// The whole, and then each area.
#[derive(Debug)]
struct Sum(Vec<Arc<Loss>>);

impl PeriodCost for Sum {
    fn cost(&self, period: usize, running: &[usize]) -> f64 {
        self.scorer(Accuracy::Proof)(period, running)
    }

    fn kind(&self, outage: usize) -> Vec<u64> {
        self.0.iter().flat_map(|part| part.kind(outage)).collect()
    }

    fn least(&self) -> f64 {
        self.0.iter().map(|part| part.least()).sum()
    }

    fn by_period(&self, horizon: usize, spans: &[Range<usize>]) -> Vec<f64> {
        let add = |sums: Vec<f64>, own: Vec<f64>| sums.into_iter().zip(own).map(|(sum, own)| sum + own).collect();
        self.0.iter().map(|part| part.by_period(horizon, spans)).fold(vec![0.0; horizon], add)
    }

    /// A part sees only the outages that it feels, so it keeps its table while others come and go.
    fn scorer(&self, accuracy: Accuracy) -> Scorer<'_> {
        let (mut scorers, mut felt) = (Vec::from_iter(self.0.iter().map(|part| part.scorer(accuracy))), Vec::new());
        Box::new(move |period, running| {
            let costs = self.0.iter().zip(&mut scorers).map(|(part, score)| {
                felt.clear();
                felt.extend(running.iter().filter(|&&outage| part.feels(outage)));
                score(period, &felt)
            });
            costs.sum()
        })
    }

    fn tracker(self: Arc<Self>, horizon: usize) -> Box<dyn Tracker> {
        Box::new(Trackers(self.0.iter().map(|part| (part.clone(), part.clone().tracker(horizon))).collect()))
    }

    fn is_estimated(&self) -> bool {
        true
    }

    fn never_falls(&self) -> bool {
        true
    }
}

struct Trackers(Vec<(Arc<Loss>, Box<dyn Tracker>)>);

impl Tracker for Trackers {
    fn change(&self, outage: usize, left: Range<usize>, entered: Range<usize>) -> f64 {
        let feeling = self.0.iter().filter(|(part, _)| part.feels(outage));
        feeling.map(|(_, tracker)| tracker.change(outage, left.clone(), entered.clone())).sum()
    }

    fn shift(&mut self, outage: usize, left: Range<usize>, entered: Range<usize>) {
        let feeling = self.0.iter_mut().filter(|(part, _)| part.feels(outage));
        feeling.for_each(|(_, tracker)| tracker.shift(outage, left.clone(), entered.clone()));
    }

    fn total(&self) -> f64 {
        self.0.iter().map(|(_, tracker)| tracker.total()).sum()
    }

    fn duplicate(&self) -> Box<dyn Tracker> {
        Box::new(Self(self.0.iter().map(|(part, tracker)| (part.clone(), tracker.duplicate())).collect()))
    }
}
