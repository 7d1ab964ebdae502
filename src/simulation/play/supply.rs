//! What a plan leaves in service, before any forced outage.

/// The MW of each *asset* in each period, and their sums.
///
/// An asset is a unit, or one direction of a tie. It counts towards one *sum*: the plant of an area, the ties from one
/// area to another, or a store by itself.
#[derive(Debug, Clone, PartialEq)]
pub(in crate::simulation) struct Supply {
    areas: usize,
    periods: usize,
    sum_of: Vec<usize>,
    /// By asset, and within it by period.
    mw: Vec<f64>,
    /// By period, and within it by sum.
    sums: Vec<f64>,
    width: usize,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::simulation) enum Asset {
    Plant {
        area: usize,
    },
    Tie {
        from: usize,
        to: usize,
    },
    /// By its position among the stores.
    Store(usize),
}

impl Supply {
    /// `mw` gives the rating of an asset in a period.
    pub fn new(areas: usize, periods: usize, assets: &[Asset], mw: impl Fn(usize, usize) -> f64) -> Self {
        let sum = |asset: &Asset| match *asset {
            Asset::Plant { area } => area,
            Asset::Tie { from, to } => areas + from * areas + to,
            Asset::Store(store) => areas + areas * areas + store,
        };
        let sum_of: Vec<_> = assets.iter().map(sum).collect();
        let width = sum_of.iter().fold(areas + areas * areas, |width, &sum| width.max(sum + 1));
        let mw: Vec<_> = (0..assets.len() * periods).map(|at| mw(at / periods, at % periods)).collect();
        let mut sums = vec![0.0; periods * width];
        mw.iter().enumerate().for_each(|(at, mw)| sums[at % periods * width + sum_of[at / periods]] += mw);
        Self { areas, periods, sum_of, mw, sums, width }
    }

    pub fn periods(&self) -> usize {
        self.periods
    }

    /// By period.
    pub fn of(&self, asset: usize) -> &[f64] {
        &self.mw[asset * self.periods..][..self.periods]
    }

    /// Takes MW out of service, as far as the asset has them.
    pub fn take(&mut self, asset: usize, period: usize, mw: f64) {
        let left = &mut self.mw[asset * self.periods + period];
        let taken = mw.min(*left);
        *left -= taken;
        self.sums[period * self.width + self.sum_of[asset]] -= taken;
    }

    /// Undoes all that was taken from an asset in a period since this was a copy of `original`.
    pub fn restore(&mut self, asset: usize, period: usize, original: &Self) {
        let (own, sum) = (asset * self.periods + period, period * self.width + self.sum_of[asset]);
        (self.mw[own], self.sums[sum]) = (original.mw[own], original.sums[sum]);
    }

    pub(super) fn in_period(&self, period: usize) -> InService<'_> {
        let (plant, others) = self.sums[period * self.width..][..self.width].split_at(self.areas);
        let (ties, stores) = others.split_at(self.areas * self.areas);
        InService { plant, ties, stores }
    }
}

/// The MW of one period.
#[derive(Clone, Copy)]
pub(super) struct InService<'a> {
    /// By area.
    pub plant: &'a [f64],
    /// By the area that they take from, and within it by the area that they feed.
    pub ties: &'a [f64],
    pub stores: &'a [f64],
}
