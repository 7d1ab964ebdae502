//! Capacity by unit and period. Whatever changes it, a season, a derate or a retirement, ends up here.

use std::ops::Range;

use super::{System, Unit};

/// What each unit can give in each period, before any outage.
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Ratings {
    /// By unit, each change of its rating: the index of the period, and the MW from then on.
    /// A unit begins at its `capacity_mw`. Empty where no unit ever changes.
    changes: Vec<Vec<(usize, f64)>>,
    /// The fleet's MW by period; empty where no unit ever changes.
    totals: Vec<f64>,
}

/// A unit has this many MW in these periods, by index.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Rating {
    pub unit: usize,
    pub periods: Range<usize>,
    pub mw: f64,
}

impl Ratings {
    /// Where several ratings apply to a unit and period, the last counts.
    pub fn new(units: &[Unit], horizon: usize, ratings: impl IntoIterator<Item = Rating>) -> Self {
        Self::counting(units, horizon, ratings, |_| true)
    }

    /// The same, where only the units that are `firm` count in the fleet's MW.
    pub fn counting(
        units: &[Unit],
        horizon: usize,
        ratings: impl IntoIterator<Item = Rating>,
        is_firm: impl Fn(usize) -> bool,
    ) -> Self {
        let mut changes = vec![Vec::<(usize, f64)>::new(); units.len()];
        for Rating { unit, periods, mw } in ratings.into_iter().filter(|rating| !rating.periods.is_empty()) {
            let own = &mut changes[unit];
            let afterwards = in_force(own, periods.end).unwrap_or(units[unit].capacity_mw);
            let replaced = own.partition_point(|c| c.0 < periods.start)..own.partition_point(|c| c.0 <= periods.end);
            own.splice(replaced, [(periods.start, mw), (periods.end, afterwards)]);
        }
        for (own, unit) in changes.iter_mut().zip(units) {
            let mut before = unit.capacity_mw;
            own.retain(|&(period, mw)| period < horizon && std::mem::replace(&mut before, mw) != mw);
        }
        if changes.iter().all(Vec::is_empty) && (0..units.len()).all(&is_firm) {
            return Self::default();
        }
        let mut is_change = vec![false; horizon];
        changes.iter().flatten().for_each(|&(period, _)| is_change[period] = true);
        // Each total is summed afresh, so that periods with the same ratings have exactly the same total.
        let mut totals: Vec<f64> = Vec::with_capacity(horizon);
        for (period, is_change) in is_change.into_iter().enumerate() {
            let firm = (0..units.len()).filter(|&unit| is_firm(unit));
            let each = firm.map(|unit| in_force(&changes[unit], period).unwrap_or(units[unit].capacity_mw));
            totals.push(totals.last().copied().filter(|_| !is_change).unwrap_or_else(|| each.sum()));
        }
        Self { changes, totals }
    }

    /// Whether every unit has its `capacity_mw` in every period.
    pub fn is_constant(&self) -> bool {
        self.changes.is_empty()
    }

    fn changes_of(&self, unit: usize) -> &[(usize, f64)] {
        self.changes.get(unit).map_or(&[], Vec::as_slice)
    }
}

fn in_force(changes: &[(usize, f64)], period: usize) -> Option<f64> {
    changes[..changes.partition_point(|change| change.0 <= period)].last().map(|change| change.1)
}

/// How much of its unit an outage takes, whatever the rating.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Depth {
    Whole,
    /// So many MW, or the rating where that is less.
    Takes(f64),
    /// All but so many MW.
    Leaves(f64),
}

impl Depth {
    /// The MW taken from a unit with this rating.
    pub fn of(self, rating: f64) -> f64 {
        match self {
            Self::Whole => rating,
            Self::Takes(mw) => mw.min(rating),
            Self::Leaves(mw) => (rating - mw).max(0.0),
        }
    }
}

impl System {
    /// The MW of a unit in the period at this index, before any outage.
    /// Of a [levelled](Self::is_levelled) store, it is the most that it gives then.
    pub(crate) fn rating(&self, unit: usize, period: usize) -> f64 {
        in_force(self.ratings.changes_of(unit), period).unwrap_or(self.units[unit].capacity_mw)
    }

    /// The same as the user gave it, whatever a store does with it.
    pub(crate) fn given_rating(&self, unit: usize, period: usize) -> f64 {
        in_force(self.given_ratings().changes_of(unit), period).unwrap_or(self.units[unit].capacity_mw)
    }

    /// The horizon cut into the stretches in which a unit's rating stays the same, in order.
    pub(crate) fn ratings_of(&self, unit: usize) -> impl Iterator<Item = Rating> {
        self.stretches(unit, self.ratings.changes_of(unit))
    }

    /// The same of its [given](Self::given_rating) rating.
    pub(crate) fn given_ratings_of(&self, unit: usize) -> impl Iterator<Item = Rating> {
        self.stretches(unit, self.given_ratings().changes_of(unit))
    }

    fn stretches(&self, unit: usize, changes: &[(usize, f64)]) -> impl Iterator<Item = Rating> {
        let begins = std::iter::once((0, self.units[unit].capacity_mw)).chain(changes.iter().copied());
        let ends = changes.iter().map(|change| change.0).chain([self.horizon()]);
        let stretches = begins.zip(ends).map(move |((begin, mw), end)| Rating { unit, periods: begin..end, mw });
        stretches.filter(|rating| !rating.periods.is_empty())
    }

    /// The MW of all units but levelled stores in the period at this index, before any outage.
    pub(crate) fn capacity_in(&self, period: usize) -> f64 {
        self.ratings.totals.get(period).copied().unwrap_or_else(|| self.capacity())
    }

    /// [`capacity_in`](Self::capacity_in) of each period.
    pub(crate) fn capacities(&self) -> Vec<f64> {
        if self.ratings.is_constant() { vec![self.capacity(); self.horizon()] } else { self.ratings.totals.clone() }
    }

    /// The MW that an outage takes out of service if it runs in the period at this index.
    pub(crate) fn lost(&self, outage: usize, period: usize) -> f64 {
        let outage = &self.outages[outage];
        outage.depth.of(self.rating(outage.unit, period))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_rating_wins_and_one_that_changes_nothing_leaves_no_trace() {
        let fleet = || System::builder("", [0.0; 6]).unit(Unit::new("A", 100.0)).unit(Unit::new("B", 10.0));
        let system = fleet().rating("A", 2, 5, 80.0).rating("A", 1, 2, 0.0).rating("A", 4, 4, 120.0).build().unwrap();
        assert_eq!(system.capacities(), [10.0, 10.0, 90.0, 130.0, 90.0, 110.0]);
        let stretches: Vec<_> = system.ratings_of(0).map(|rating| (rating.periods, rating.mw)).collect();
        assert_eq!(stretches, [(0..2, 0.0), (2..3, 80.0), (3..4, 120.0), (4..5, 80.0), (5..6, 100.0)]);
        assert_eq!(fleet().rating("A", 2, 3, 5.0).rating("A", 1, 9, 100.0).build().unwrap(), fleet().build().unwrap());
    }
}
