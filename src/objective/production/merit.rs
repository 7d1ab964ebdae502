//! The MW on offer by level of cost, area and period. A unit offers what is in service, less its forced outage rate.

use rustc_hash::FxHashMap;

use crate::objective::period::Series;
use crate::system::{Depth, System};

#[derive(Debug)]
pub(super) struct MeritOrder {
    pub areas: usize,
    /// By level, the step from its cost to the next.
    pub steps: Vec<f64>,
    pub outages: Vec<Withdrawal>,
    /// By period. Within a season each unit has one rating.
    season_of: Vec<usize>,
    /// By season, and within it by slot: the MW on offer with nothing out.
    offers: Vec<Vec<f64>>,
    /// The slots that outages take from, area by area and the cheapest first. There is a sum for each, of the MW off
    /// offer in that slot and in the cheaper ones of its area.
    pub sums: Vec<usize>,
    /// By slot, the sum that tells what is off offer at its cost or less.
    pub sum_of: Vec<Option<usize>>,
}

/// What an outage takes off offer.
#[derive(Debug)]
pub(super) struct Withdrawal {
    pub unit: usize,
    /// Its unit's level times the number of areas, plus its area.
    pub slot: usize,
    pub lost: Series,
    /// The whole unit's offer.
    pub offered: Series,
    /// For the outage of a tie, its position and how much of it goes.
    pub tie: Option<(usize, Depth)>,
    /// The first outage that takes the same from the same slot.
    pub kind: usize,
}

/// The distinct costs in order, from 0. A unit that costs as much as lost load, or more, never runs.
pub(super) fn levels(costs: &[f64], lost_load_cost: f64) -> Vec<f64> {
    let mut levels: Vec<_> = costs.iter().copied().filter(|&cost| cost < lost_load_cost).chain([0.0]).collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    levels
}

impl MeritOrder {
    pub fn new(system: &System, costs: &[f64], levels: &[f64], areas: usize) -> Self {
        let dearer = levels[1..].iter().chain([&system.lost_load_cost]);
        let steps = dearer.zip(levels).map(|(next, cost)| next - cost).collect();
        let slot = |unit: usize| {
            let level = levels.partition_point(|&cost| cost < costs[unit]).min(levels.len() - 1);
            level * areas + if areas > 1 { system.grid.area_of[unit] } else { 0 }
        };
        let share = |unit: usize| match costs[unit] < system.lost_load_cost {
            true => 1.0 - system.units[unit].forced_outage_rate.unwrap_or(0.0),
            false => 0.0,
        };
        let units: Vec<_> = (0..costs.len()).map(|u| Series::rating(system, u).map(|mw| share(u) * mw)).collect();
        let (season_of, mut offers) = (Series::seasons(system.horizon(), &units), Vec::new());
        for (period, &season) in season_of.iter().enumerate() {
            if season == offers.len() {
                offers.push(vec![0.0; levels.len() * areas]);
                units.iter().enumerate().for_each(|(u, offered)| offers[season][slot(u)] += offered.at(period));
            }
        }
        let mut kinds = FxHashMap::<Vec<u64>, usize>::default();
        let outages = system.outages.iter().enumerate().map(|(o, outage)| {
            let (unit, slot) = (outage.unit, slot(outage.unit));
            let lost = Series::lost(system, o).map(|mw| share(unit) * mw);
            let tie = system.units[unit].tie.filter(|_| areas > 1).map(|tie| (tie, outage.depth));
            let kind =
                *kinds.entry(lost.key().chain([slot as u64]).chain(tie.map(|_| o as u64)).collect()).or_insert(o);
            Withdrawal { unit, slot, lost, offered: units[unit].clone(), tie, kind }
        });
        let outages: Vec<_> = outages.collect();

        let mut sums: Vec<_> = outages.iter().map(|outage| outage.slot).collect();
        sums.sort_unstable_by_key(|&slot| (slot % areas, slot));
        sums.dedup();
        let mut sum_of = vec![None; levels.len() * areas];
        sums.iter().enumerate().for_each(|(sum, &slot)| sum_of[slot] = Some(sum));
        for slot in areas..sum_of.len() {
            sum_of[slot] = sum_of[slot].or(sum_of[slot - areas]);
        }
        Self { areas, steps, outages, season_of, offers, sums, sum_of }
    }

    /// Fills in the MW on offer at each slot's cost or less, when each outage that is listed takes so many off.
    pub fn offer(&self, period: usize, out: impl Iterator<Item = (usize, f64)>, offered: &mut Vec<f64>) {
        offered.clone_from(&self.offers[self.season_of[period]]);
        out.for_each(|(outage, mw)| offered[self.outages[outage].slot] -= mw);
        for slot in 0..offered.len() {
            offered[slot] = offered[slot].max(0.0) + if slot < self.areas { 0.0 } else { offered[slot - self.areas] };
        }
    }

    /// The same with nothing out.
    pub fn full_offer(&self, period: usize) -> Vec<f64> {
        let mut offered = Vec::new();
        self.offer(period, std::iter::empty(), &mut offered);
        offered
    }
}
