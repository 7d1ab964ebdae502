//! A period's cost, or a lower bound on it, as a convex function that is known by its cuts (Kelley, 1960).
//!
//! The function's arguments are a few sums over the running outages, such as the MW out in each area. It is a total of
//! parts, each convex by itself. A model gives each part a variable, and holds that above the part's cuts.

use super::Series;

/// An affine function of the sums that never exceeds a part.
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Cut {
    pub constant: f64,
    /// Each with the position of its sum. A sum that is not listed has no slope.
    pub slopes: Vec<(usize, f64)>,
}

impl Cut {
    pub fn at(&self, sums: &[f64]) -> f64 {
        self.constant + self.slopes.iter().map(|&(sum, slope)| slope * sums[sum]).sum::<f64>()
    }
}

pub(crate) trait Convex: Sync {
    /// How many sums there are.
    fn sums(&self) -> usize;

    /// The sums that an outage adds to while it runs, and how much. No amount is negative.
    fn adds(&self, outage: usize) -> Vec<(usize, Series)>;

    /// An earlier sum, if every outage that adds to that one adds the same to this. It keeps a model sparse.
    fn includes(&self, _sum: usize) -> Option<usize> {
        None
    }

    /// A cut for each part, as high as can be at these sums. A period always has the same parts, in the same order.
    ///
    /// The sums may be those of fractions of outages. The cuts must hold for every set of whole outages.
    fn cuts(&self, period: usize, sums: &[f64]) -> Vec<Cut>;

    /// The same at the sums of whole outages, for a cost whose [`cuts`](Self::cuts) give up some height for speed.
    fn exact_cuts(&self, period: usize, sums: &[f64]) -> Vec<Cut> {
        self.cuts(period, sums)
    }

    /// Whether the exact cuts add up to the cost of their outages. Only then is the MILP exact.
    fn is_tight(&self) -> bool;

    /// Whether fractions of outages cost nearly as much as whole ones would. Only then does it pay to branch on the
    /// MILP, or to steer by its relaxation.
    fn is_close(&self) -> bool {
        self.is_tight()
    }

    /// Every cut of each part that counts for sums from 0 to `most`, unless there are more than `limit`.
    /// The parts need not be those of [`cuts`](Self::cuts).
    fn all_cuts(&self, _period: usize, _most: &[f64], _limit: usize) -> Option<Vec<Vec<Cut>>> {
        None
    }

    /// The level by period, where the cost is (level − MW out)². A model then uses secants, which are stronger than cuts.
    fn square(&self) -> Option<&[f64]> {
        None
    }
}
