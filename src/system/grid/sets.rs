//! Sets of areas, and the most that each needs in a period.
//!
//! By the max-flow min-cut theorem, ties can serve all areas exactly when every set of areas has enough in service
//! to cover its need less what its ties can bring in. A set that falls into parts with no tie between them is short
//! only if one of the parts is, so connected sets are enough.

use super::Tie;

/// Some of a grid's areas, by position.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub(crate) struct AreaSet(pub usize);

impl AreaSet {
    /// The whole system, with or without areas. Its members cannot be listed.
    pub const WHOLE: Self = Self(usize::MAX);

    pub fn all(areas: usize) -> Self {
        Self((1 << areas) - 1)
    }

    pub fn only(area: usize) -> Self {
        Self(1 << area)
    }

    pub fn has(self, area: usize) -> bool {
        self.0 >> area & 1 == 1
    }

    pub fn with(self, area: usize) -> Self {
        Self(self.0 | 1 << area)
    }

    /// Sorts smaller sets first.
    pub fn rank(self) -> (u32, usize) {
        (self.0.count_ones(), self.0)
    }

    pub fn members(self) -> impl Iterator<Item = usize> + Clone {
        (0..(usize::BITS - self.0.leading_zeros()) as usize).filter(move |&area| self.has(area))
    }

    /// The MW that ties can bring in from the other areas.
    pub fn inflow(self, ties: &[Tie]) -> f64 {
        ties.iter().filter_map(|tie| tie.entering(self)).fold(0.0, |sum, (_, _, mw)| sum + mw)
    }

    /// Each pair of areas whose ties enter it, with the MW that they can bring in together.
    pub fn ties_into(self, ties: &[Tie]) -> Vec<(usize, usize, f64)> {
        let mut pairs = std::collections::BTreeMap::new();
        for (from, to, mw) in ties.iter().filter_map(|tie| tie.entering(self)) {
            *pairs.entry((from, to)).or_insert(0.0) += mw;
        }
        pairs.into_iter().map(|((from, to), mw)| (from, to, mw)).collect()
    }

    /// The members that ties within the set join to this one.
    pub fn joined_to(self, area: usize, ties: &[Tie]) -> Self {
        let mut found = Self::only(area);
        loop {
            let inside = ties.iter().filter(|tie| self.has(tie.from) && self.has(tie.to));
            let grown = inside.fold(found, |set, tie| match set.has(tie.from) || set.has(tie.to) {
                true => set.with(tie.from).with(tie.to),
                false => set,
            });
            if std::mem::replace(&mut found, grown) == grown {
                return found;
            }
        }
    }
}

/// The connected sets but that of all areas, the smallest first.
pub(in crate::system) fn connected(areas: usize, ties: &[Tie]) -> Vec<AreaSet> {
    let is_connected = |set: &AreaSet| set.joined_to(set.0.trailing_zeros() as usize, ties) == *set;
    let mut sets: Vec<_> = (1..AreaSet::all(areas).0).map(AreaSet).filter(is_connected).collect();
    sets.sort_by_key(|set| set.rank());
    sets
}

/// For every set of areas, the highest sum of its members' figures in any one slice. `figures` is by area and slice.
pub(super) fn highest_sums(figures: &[Vec<f64>]) -> Vec<f64> {
    let mut highest = vec![f64::NEG_INFINITY; 1 << figures.len()];
    let mut sums = vec![0.0; highest.len()];
    for slice in 0..figures[0].len() {
        // The sets that end with this area are the earlier sets, each with the area added.
        for (area, own) in figures.iter().enumerate() {
            let (without, with) = sums.split_at_mut(1 << area);
            with.iter_mut().zip(without).for_each(|(with, without)| *with = *without + own[slice]);
        }
        for (highest, &sum) in highest.iter_mut().zip(&sums) {
            *highest = if sum > *highest { sum } else { *highest };
        }
    }
    highest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ends_of_a_chain_are_no_set_and_peaks_need_not_fall_together() {
        let tie = |from, to| Tie { from, to, capacity_mw: 10.0, reverse_mw: 4.0 };
        let ties = [tie(0, 1), tie(1, 2)];
        assert_eq!(connected(3, &ties), [0b001, 0b010, 0b100, 0b011, 0b110].map(AreaSet));
        assert_eq!([0b001, 0b010, 0b110].map(|set| AreaSet(set).inflow(&ties)), [4.0, 14.0, 10.0]);
        assert_eq!(highest_sums(&[vec![5.0, 1.0], vec![-2.0, 3.0]]), [0.0, 5.0, 3.0, 4.0]);
    }
}
