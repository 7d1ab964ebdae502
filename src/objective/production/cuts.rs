//! The cost of production is convex and piecewise linear in the MW off offer. Each level is a part of it.

use crate::objective::period::{Convex, Cut, Series};
use crate::system::AreaSet;

use super::Production;

impl Convex for Production {
    fn sums(&self) -> usize {
        self.merit.sums.len() + 2 * self.maintained.len()
    }

    fn adds(&self, outage: usize) -> Vec<(usize, Series)> {
        let outage = &self.merit.outages[outage];
        if let Some((tie, depth)) = outage.tie {
            return self.tie_adds(tie, depth);
        }
        let own = self.merit.sum_of[outage.slot].unwrap_or_default();
        let dearer = (own + 1..self.sums()).take_while(|&sum| self.includes(sum).is_some());
        std::iter::once(own).chain(dearer).map(|sum| (sum, outage.lost.clone())).collect()
    }

    fn includes(&self, sum: usize) -> Option<usize> {
        let area = |sum: usize| self.merit.sums[sum] % self.merit.areas;
        sum.checked_sub(1).filter(|&cheaper| sum < self.merit.sums.len() && area(cheaper) == area(sum))
    }

    /// A MW off offer costs a level's step in each hour in which its area is short at that level.
    fn cuts(&self, period: usize, sums: &[f64]) -> Vec<Cut> {
        let (areas, full) = (self.merit.areas, self.merit.full_offer(period));
        // Sums of fractions may take more than there is. A cut at any other point is valid too.
        let mut offered = full.clone();
        for (slot, sum) in self.merit.sum_of.iter().enumerate() {
            let below = slot.checked_sub(areas).map_or(0.0, |below| offered[below]);
            offered[slot] = (full[slot] - sum.map_or(0.0, |sum| sums[sum])).max(below);
        }
        if !self.maintained.is_empty() {
            return self.cuts_with_ties(period, &offered, sums);
        }
        let (mut unserved, mut short) = (Vec::new(), vec![0.0; full.len()]);
        self.network.unserved(&self.slices[period], &offered, &mut unserved, Some(&mut short));
        let cut = |(level, mwh): (usize, f64)| {
            let slots = level * areas..(level + 1) * areas;
            let with_none_out = mwh - slots.map(|slot| short[slot] * (full[slot] - offered[slot])).sum::<f64>();
            self.cut(level, with_none_out, |area| short[level * areas + area])
        };
        unserved.into_iter().enumerate().map(cut).collect()
    }

    fn is_tight(&self) -> bool {
        true
    }

    fn all_cuts(&self, period: usize, most: &[f64], limit: usize) -> Option<Vec<Vec<Cut>>> {
        let most = self.merit.sum_of.iter().map(|sum| sum.map_or(0.0, |sum| most[sum].min(self.room(period))));
        let (full, most) = (self.merit.full_offer(period), Vec::from_iter(most));
        match self.merit.areas {
            _ if !self.maintained.is_empty() => self.all_cuts_with_ties(period, limit),
            1 => self.cuts_by_level(period, &full, &most, limit),
            _ => self.cuts_by_slice(period, &full, &most, limit),
        }
    }
}

impl Production {
    /// A little more than the demand rule lets be out, so that its tolerance is covered.
    fn room(&self, period: usize) -> f64 {
        self.room[period].max(0.0) + 1.0
    }

    /// The cut of a level that leaves these MWh unserved with nothing out, and is short for these hours by area.
    pub(super) fn cut(&self, level: usize, mwh: f64, hours: impl Fn(usize) -> f64) -> Cut {
        let (step, areas) = (self.merit.steps[level], self.merit.areas);
        let slope = |area: usize| Some((self.merit.sum_of[level * areas + area]?, step * hours(area)));
        Cut { constant: step * mwh, slopes: (0..areas).filter_map(slope).filter(|&(_, slope)| slope > 0.0).collect() }
    }

    /// With one area, a level has a cut for each slice that outages can leave it short of.
    fn cuts_by_level(&self, period: usize, full: &[f64], most: &[f64], limit: usize) -> Option<Vec<Vec<Cut>>> {
        let slices = &self.slices[period];
        let over = |mw: f64| slices.net[0].partition_point(|&net| net > mw);
        let counts: Vec<_> = full.iter().zip(most).map(|(&full, most)| over(full)..=over(full - most)).collect();
        if counts.iter().map(|counts| counts.clone().count()).sum::<usize>() > limit {
            return None;
        }
        let cuts = counts.into_iter().enumerate().map(|(level, counts)| {
            let is_corner = |&count: &usize| count == 0 || slices.net[0].get(count) != Some(&slices.net[0][count - 1]);
            let above = counts.filter(is_corner).map(|count| slices.above[count]);
            above.map(|(hours, energy)| self.cut(level, energy - hours * full[level], |_| hours)).collect()
        });
        Some(cuts.collect())
    }

    /// With several, each level and slice is a part, with a cut for each set of areas that outages can make its worst.
    /// The worst set only grows as MW go off offer, so those lie between the worst with none out and with the most.
    fn cuts_by_slice(&self, period: usize, full: &[f64], most: &[f64], limit: usize) -> Option<Vec<Vec<Cut>>> {
        let (slices, areas) = (&self.slices[period], self.merit.areas);
        let (mut parts, mut count) = (Vec::new(), 0);
        for (level, (full, most)) in full.chunks(areas).zip(most.chunks(areas)).enumerate() {
            // The slices whose worst set never changes are one part together.
            let (mut steady_mwh, mut steady_hours) = (0.0, vec![0.0; areas]);
            for (slice, &hours) in slices.hours[..slices.len()].iter().enumerate() {
                let lack = |area: usize| slices.net[area][slice] - full[area];
                let lack_of = |set: AreaSet| set.members().map(lack).sum::<f64>() - self.network.inflow[set.0];
                let first = self.network.idle.serving(lack).short_areas();
                let open = self.network.idle.serving(|area| lack(area) + most[area]).short_areas().0 & !first.0;
                let can_be_worst = |&added: &usize| {
                    let out = AreaSet(added).members().map(|area| most[area]).sum::<f64>().min(self.room(period));
                    lack_of(AreaSet(first.0 | added)) + out > lack_of(first)
                };
                let subsets = std::iter::successors(Some(open), |subset| Some(subset.checked_sub(1)? & open));
                let larger = subsets.filter(|&added| added != 0).filter(can_be_worst);
                let sets: Vec<_> = std::iter::once(first).chain(larger.map(|added| AreaSet(first.0 | added))).collect();
                if sets.len() == 1 {
                    steady_mwh += hours * lack_of(first);
                    first.members().for_each(|area| steady_hours[area] += hours);
                    continue;
                }
                count += sets.len();
                if count > limit {
                    return None;
                }
                let cut =
                    |set: AreaSet| self.cut(level, hours * lack_of(set), |a| if set.has(a) { hours } else { 0.0 });
                parts.push(sets.into_iter().map(cut).collect());
            }
            parts.push(vec![self.cut(level, steady_mwh, |area| steady_hours[area])]);
        }
        Some(parts)
    }
}
