//! The order of a unit's outages. They never overlap, but only some keep their turn:
//!
//! - those with no date, among themselves;
//! - one with a `min_spacing`, against all others that renew the unit, since its time in service counts from the last;
//! - all that renew the unit, under an objective that goes by its age.

use super::{Period, System};

/// An outage's place among those that renew its unit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Turn {
    pub previous: Option<usize>,
    pub is_last: bool,
    /// The edges εᵢ and εᵢ₊₁ of the share of the horizon that it is scored against.
    pub interval: (f64, f64),
}

/// By outage; a minor one has none.
pub(crate) type Turns = Vec<Option<Turn>>;

/// Outage `after` starts once `before`, of the same unit, has ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Order {
    pub before: usize,
    pub after: usize,
}

impl System {
    /// The outages that renew a unit, in their turn. Where some have dates, those with a known start go by it.
    fn renewals_by(&self, unit: usize, start: impl Fn(usize) -> Option<Period>) -> Vec<usize> {
        let mut renewals: Vec<_> = self.outages_of(unit).filter(|&o| !self.outages[o].minor).collect();
        if renewals.iter().any(|&o| self.outages[o].is_dated()) {
            renewals.sort_by_key(|&o| start(o).map_or(usize::MAX, Period::index));
        }
        renewals
    }

    pub(crate) fn renewals(&self, unit: usize) -> Vec<usize> {
        self.renewals_by(unit, |o| self.begun(o))
    }

    /// The turns that a search keeps: what has begun comes first.
    pub(crate) fn turns(&self) -> Turns {
        self.turns_by(|o| self.begun(o))
    }

    /// The turns that outages take with these starts.
    pub(crate) fn turns_by(&self, start: impl Fn(usize) -> Option<Period>) -> Turns {
        let mut turns = vec![None; self.outages.len()];
        for renewals in (0..self.units.len()).map(|unit| self.renewals_by(unit, &start)) {
            let edge = |i: usize| (i * self.horizon()) as f64 / renewals.len() as f64;
            for (i, &o) in renewals.iter().enumerate() {
                let (previous, is_last) = (renewals[..i].last().copied(), i + 1 == renewals.len());
                turns[o] = Some(Turn { previous, is_last, interval: (edge(i), edge(i + 1)) });
            }
        }
        turns
    }

    /// By outage, its share of the horizon. A minor one has the whole.
    pub(crate) fn intervals(&self) -> Vec<(f64, f64)> {
        self.turns().into_iter().map(|turn| turn.map_or((0.0, self.horizon() as f64), |turn| turn.interval)).collect()
    }

    /// The orders among a unit's outages, but for those that others imply.
    pub(crate) fn orders_of(&self, unit: usize) -> Vec<Order> {
        let mut orders = Vec::new();
        // The last outage that none may pass, those that came after it, and the last of those with no date.
        let (mut barrier, mut since, mut undated) = (None, Vec::new(), None);
        for after in if self.outages_of(unit).len() > 1 { self.renewals(unit) } else { Vec::new() } {
            let outage = &self.outages[after];
            if outage.min_spacing > 0 || (self.held.in_turn && !self.units[unit].is_tie()) {
                // Each with no date follows the one before it, so the last stands for all.
                since.retain(|&o: &usize| self.outages[o].is_dated() || Some(o) == undated);
                since.extend(barrier.filter(|_| since.is_empty()));
                orders.extend(since.drain(..).map(|before| Order { before, after }));
                (barrier, undated) = (Some(after), None);
            } else {
                let before = undated.filter(|_| !outage.is_dated()).or(barrier);
                orders.extend(before.map(|before| Order { before, after }));
                undated = if outage.is_dated() { undated } else { Some(after) };
                since.push(after);
            }
        }
        orders
    }

    pub(crate) fn orders(&self) -> impl Iterator<Item = Order> {
        (0..self.units.len()).flat_map(|unit| self.orders_of(unit))
    }

    /// Whether these orders of a unit put all of its outages in one line.
    pub(crate) fn is_chain(&self, unit: usize, orders: &[Order]) -> bool {
        // An order that is history, or tolerated, may be broken, and then keeps nothing else apart.
        let is_broken = |&Order { before, after }: &Order| {
            self.settled(before)
                .zip(self.settled(after))
                .is_some_and(|(a, b)| b.index() < a.index() + self.length(before))
        };
        orders.len() + 1 >= self.outages_of(unit).len()
            && orders.windows(2).all(|pair| pair[0].after == pair[1].before)
            && !orders.iter().any(is_broken)
    }

    /// The periods that a unit must have served before this outage, where it is the first to renew it.
    pub(crate) fn first_spacing(&self, o: usize) -> Option<usize> {
        let outage = &self.outages[o];
        let counts = outage.min_spacing > 0 && self.units[outage.unit].age.is_some();
        (counts && self.renewals(outage.unit).first() == Some(&o)).then_some(outage.min_spacing)
    }
}
