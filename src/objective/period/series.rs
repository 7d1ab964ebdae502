//! A figure by period that seldom changes, such as the MW that an outage takes out.

use std::ops::Range;
use std::sync::Arc;

use crate::system::System;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Series {
    first: f64,
    /// Each period in which the figure changes, and the figure from then on.
    changes: Arc<[(usize, f64)]>,
}

impl Series {
    pub fn constant(figure: f64) -> Self {
        Self { first: figure, changes: Arc::default() }
    }

    /// From stretches in order, each given by its first period and its figure. The first begins in period 0.
    pub fn from_stretches(stretches: impl Iterator<Item = (usize, f64)>) -> Self {
        let mut stretches: Vec<_> = stretches.collect();
        stretches.dedup_by_key(|&mut (_, figure)| figure);
        match stretches[..] {
            [(_, only)] => Self::constant(only),
            _ => Self { first: stretches[0].1, changes: stretches[1..].into() },
        }
    }

    /// A unit's MW before any outage.
    pub fn rating(system: &System, unit: usize) -> Self {
        Self::from_stretches(system.ratings_of(unit).map(|rating| (rating.periods.start, rating.mw)))
    }

    /// The MW that an outage takes out while it runs.
    pub fn lost(system: &System, outage: usize) -> Self {
        let firsts = system.ratings_of(system.outages[outage].unit).map(|rating| rating.periods.start);
        Self::from_stretches(firsts.map(|period| (period, system.lost(outage, period))))
    }

    /// Each stretch's first period and figure.
    pub fn stretches(&self) -> impl Iterator<Item = (usize, f64)> {
        std::iter::once((0, self.first)).chain(self.changes.iter().copied())
    }

    pub fn map(&self, change: impl Fn(f64) -> f64) -> Self {
        Self::from_stretches(self.stretches().map(|(period, figure)| (period, change(figure))))
    }

    #[inline]
    pub fn at(&self, period: usize) -> f64 {
        self.changes[..self.changes.partition_point(|change| change.0 <= period)].last().map_or(self.first, |c| c.1)
    }

    /// The figure, if it never changes.
    pub fn level(&self) -> Option<f64> {
        self.changes.is_empty().then_some(self.first)
    }

    /// The figure, if it is the same in all these periods.
    pub fn level_in(&self, periods: Range<usize>) -> Option<f64> {
        let changes = self.changes.iter().any(|&(period, _)| periods.start < period && period < periods.end);
        (!changes).then(|| self.at(periods.start))
    }

    pub fn peak(&self) -> f64 {
        self.stretches().map(|(_, figure)| figure).fold(self.first, f64::max)
    }

    /// Words that are equal exactly when two series are, also when those of several are joined.
    pub fn key(&self) -> impl Iterator<Item = u64> {
        let words = self.stretches().flat_map(|(period, figure)| [period as u64, figure.to_bits()]);
        words.chain([u64::MAX])
    }

    /// Numbers the seasons of some series from 0, and gives each period's. Within a season, each series has one figure.
    pub fn seasons<'a>(horizon: usize, series: impl IntoIterator<Item = &'a Self>) -> Vec<usize> {
        let varying: Vec<_> = series.into_iter().filter(|series| series.level().is_none()).collect();
        let mut firsts: Vec<_> = varying.iter().flat_map(|series| series.stretches().map(|(first, _)| first)).collect();
        firsts.push(0);
        firsts.sort_unstable();
        firsts.dedup();
        let mut seasons = vec![0; firsts.len()];
        for series in varying {
            let mut numbers = rustc_hash::FxHashMap::default();
            for (season, &first) in seasons.iter_mut().zip(&firsts) {
                let next = numbers.len();
                *season = *numbers.entry((*season, series.at(first).to_bits())).or_insert(next);
            }
        }
        (0..horizon).map(|period| seasons[firsts.partition_point(|&first| first <= period) - 1]).collect()
    }
}
