//! The load and the renewables in each slice of each period, by area and weather year.

use std::sync::Arc;

/// MW by period and slice. It is empty where there is none at any time.
pub(crate) type Series = Vec<Vec<f64>>;

/// Copies of a system share the figures, which are by far its largest part.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Load {
    /// The names of the weather years: one empty name where there are none.
    pub years: Vec<String>,
    /// By period, the equal slices into which it is cut.
    slices: Arc<[usize]>,
    /// By area, and within it by weather year.
    mw: Arc<[Series]>,
    renewable: Arc<[Series]>,
    /// What stores give less what they draw, in the same order; empty where there are none.
    stored: Arc<[Series]>,
}

impl Load {
    pub(in crate::system) fn new(years: Vec<String>, mw: Vec<Series>, renewable: Vec<Series>) -> Self {
        let slices = mw.iter().find(|series| !series.is_empty()).into_iter().flatten().map(Vec::len).collect();
        Self { years, slices, mw: mw.into(), renewable: renewable.into(), stored: Arc::default() }
    }

    pub(in crate::system) fn with_stored(&self, stored: Vec<Series>) -> Self {
        Self { stored: stored.into(), ..self.clone() }
    }

    /// The areas that it tells apart: those of the grid, or just one.
    pub fn areas(&self) -> usize {
        self.mw.len() / self.years.len()
    }

    /// The slices that one weather year has in the period at this index.
    pub fn slices(&self, period: usize) -> usize {
        self.slices[period]
    }

    pub fn has_renewables(&self) -> bool {
        self.renewable.iter().any(|series| !series.is_empty())
    }

    /// Whether it is one series, with no area, weather year or renewables.
    pub fn is_plain(&self) -> bool {
        self.mw.len() == 1 && !self.has_renewables()
    }

    /// The load by period of each area and weather year.
    pub fn series(&self) -> &[Series] {
        &self.mw
    }

    /// The renewables, in the order of [`series`](Self::series).
    pub fn renewables(&self) -> &[Series] {
        &self.renewable
    }

    /// The load less renewables of one area and weather year in each slice of a period, before any store.
    pub fn unlevelled(&self, area: usize, year: usize, period: usize) -> Vec<f64> {
        let figure =
            |all: &[Series], slice| all[area * self.years.len() + year].get(period).map_or(0.0, |own| own[slice]);
        (0..self.slices[period]).map(|slice: usize| figure(&self.mw, slice) - figure(&self.renewable, slice)).collect()
    }

    /// `factor` × load − renewables − stores of one area in each slice of a period, with the weather years end to end.
    pub fn net_in(&self, area: usize, period: usize, factor: f64) -> Vec<f64> {
        self.sum(area..area + 1, period, factor, 1.0)
    }

    /// The same of all areas together.
    pub fn net(&self, period: usize, factor: f64) -> Vec<f64> {
        self.sum(0..self.areas(), period, factor, 1.0)
    }

    /// The highest load of these areas together in a period, before renewables.
    pub fn peak(&self, areas: std::ops::Range<usize>, period: usize) -> f64 {
        self.sum(areas, period, 1.0, 0.0).into_iter().fold(0.0, f64::max)
    }

    /// The highest load of all areas together, before renewables.
    pub fn highest(&self) -> f64 {
        (0..self.slices.len()).map(|period| self.peak(0..self.areas(), period)).fold(0.0, f64::max)
    }

    fn sum(&self, areas: std::ops::Range<usize>, period: usize, of_load: f64, of_renewables: f64) -> Vec<f64> {
        let (years, slices) = (self.years.len(), self.slices[period]);
        let mut sums = vec![0.0; years * slices];
        for area in areas {
            for (year, sums) in sums.chunks_mut(slices).enumerate() {
                for (all, factor) in
                    [(&self.mw, of_load), (&self.renewable, -of_renewables), (&self.stored, -of_renewables)]
                {
                    let figures =
                        all.get(area * years + year).and_then(|own| own.get(period)).map_or(&[][..], Vec::as_slice);
                    sums.iter_mut().zip(figures).for_each(|(sum, mw)| *sum += factor * mw);
                }
            }
        }
        sums
    }

    /// Scales the load, and not the renewables.
    pub(in crate::system) fn scale(&mut self, percent: f64) {
        for mw in Arc::make_mut(&mut self.mw).iter_mut().flatten().flatten() {
            *mw = *mw * percent / 100.0;
        }
    }
}
