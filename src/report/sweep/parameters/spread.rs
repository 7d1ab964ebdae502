//! The quartiles and the mean of some figures.

use serde::Serialize;
use statrs::statistics::Statistics;

#[derive(Debug, Clone, Copy, Serialize)]
pub(super) struct Spread {
    pub min: f64,
    pub q1: f64,
    pub median: f64,
    pub q3: f64,
    pub max: f64,
    pub mean: f64,
    /// Of the mean; `None` for a single figure.
    pub standard_error: Option<f64>,
}

impl Spread {
    /// Quartiles are interpolated between the sorted figures, as in R, NumPy and spreadsheets.
    pub fn of(figures: impl Iterator<Item = f64>) -> Option<Self> {
        let mut sorted: Vec<_> = figures.collect();
        sorted.sort_by(f64::total_cmp);
        let last = sorted.len().checked_sub(1)?;
        let [min, q1, median, q3, max] = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| {
            let at = share * last as f64;
            let (below, above) = (sorted[at.floor() as usize], sorted[at.ceil() as usize]);
            below + (above - below) * at.fract()
        });
        let standard_error = (last > 0).then(|| (sorted.iter().variance() / sorted.len() as f64).sqrt());
        Some(Self { min, q1, median, q3, max, mean: sorted.iter().mean(), standard_error })
    }
}
