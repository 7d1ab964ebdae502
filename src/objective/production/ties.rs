//! The cuts of production where ties have outages. Each direction of such a tie has a sum of its own: the MW that it has lost.
//!
//! What a level leaves unserved in a slice is the most that any set of areas lacks. What one set lacks is linear in the
//! MW off offer within it and in the MW lost on the ties into it, so each set gives a cut.

use crate::objective::period::{Cut, Series};
use crate::system::{AreaSet, Depth, Flow};

use super::Production;

impl Production {
    /// The position of a tie's sum, among all sums.
    fn tie_sum(&self, tie: usize, reverse: bool) -> usize {
        self.merit.sums.len() + 2 * self.maintained.partition_point(|&other| other < tie) + usize::from(reverse)
    }

    pub(super) fn tie_adds(&self, tie: usize, depth: Depth) -> Vec<(usize, Series)> {
        let lost = |reverse| Series::constant(depth.of(self.network.ties[tie].direction(reverse).2));
        [false, true].map(|reverse| (self.tie_sum(tie, reverse), lost(reverse))).into()
    }

    /// A cut for each level, from the set that lacks most in each slice with these MW on offer and these sums.
    pub(super) fn cuts_with_ties(&self, period: usize, offered: &[f64], sums: &[f64]) -> Vec<Cut> {
        let (areas, slices, mut ties) = (self.merit.areas, &self.slices[period], self.network.ties.clone());
        for &t in &self.maintained {
            ties[t].capacity_mw = (ties[t].capacity_mw - sums[self.tie_sum(t, false)]).max(0.0);
            ties[t].reverse_mw = (ties[t].reverse_mw - sums[self.tie_sum(t, true)]).max(0.0);
        }
        let (idle, full) = (Flow::new(areas, &ties), self.merit.full_offer(period));
        let cut = |(level, offered): (usize, &[f64])| {
            let worst =
                |slice: usize| (slice, idle.serving(|area| slices.net[area][slice] - offered[area]).short_areas());
            self.cut_of_sets(period, level, &full, &Vec::from_iter((0..slices.len()).map(worst)))
        };
        offered.chunks(areas).enumerate().map(cut).collect()
    }

    /// Each level and slice is a part, with a cut for every set of areas.
    pub(super) fn all_cuts_with_ties(&self, period: usize, limit: usize) -> Option<Vec<Vec<Cut>>> {
        let (sets, slices, levels) = (self.network.inflow.len(), self.slices[period].len(), self.merit.steps.len());
        let full = &self.merit.full_offer(period);
        let part = |level, slice| {
            (0..sets).map(|set| self.cut_of_sets(period, level, full, &[(slice, AreaSet(set))])).collect()
        };
        let parts = (0..levels).flat_map(|level| (0..slices).map(move |slice| (level, slice)));
        (sets * slices * levels <= limit).then(|| parts.map(|(level, slice)| part(level, slice)).collect())
    }

    /// The cut of a level from one set of areas in each of some slices.
    fn cut_of_sets(&self, period: usize, level: usize, full: &[f64], sets: &[(usize, AreaSet)]) -> Cut {
        let (slices, areas) = (&self.slices[period], self.merit.areas);
        let hours = |counts: &dyn Fn(AreaSet) -> bool| -> f64 {
            sets.iter().filter(|&&(_, set)| counts(set)).map(|&(slice, _)| slices.hours[slice]).sum()
        };
        let lack = |&(slice, set): &(usize, AreaSet)| {
            let own: f64 = set.members().map(|area| slices.net[area][slice] - full[level * areas + area]).sum();
            slices.hours[slice] * (own - self.network.inflow[set.0])
        };
        let mut cut = self.cut(level, sets.iter().map(lack).sum(), |area| hours(&|set| set.has(area)));
        for (tie, reverse) in self.maintained.iter().flat_map(|&tie| [(tie, false), (tie, true)]) {
            let (from, to, _) = self.network.ties[tie].direction(reverse);
            let slope = self.merit.steps[level] * hours(&|set| set.has(to) && !set.has(from));
            cut.slopes.extend((slope > 0.0).then_some((self.tie_sum(tie, reverse), slope)));
        }
        cut
    }
}
