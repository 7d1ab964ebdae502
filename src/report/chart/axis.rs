//! From figures to pixels, with round ticks.

use crate::report::number;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Axis {
    low: f64,
    high: f64,
    /// The pixels of `low` and of `high`.
    pixels: (f64, f64),
    /// The least number of pixels between ticks.
    spacing: f64,
}

impl Axis {
    /// An axis a little longer than the figures need, so that no marker sits on an edge.
    pub fn covering(figures: impl Iterator<Item = f64>, pixels: (f64, f64), spacing: f64) -> Self {
        let extent = figures.map(|figure| (figure, figure)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = extent.unwrap_or((0.0, 1.0));
        let size = low.abs().max(high.abs());
        let pad = match high - low {
            span if span > size * 1e-9 => span * 0.05,
            _ if size > 0.0 => size * 0.01,
            _ => 1.0,
        };
        Self { low: low - pad, high: high + pad, pixels, spacing }
    }

    pub fn pixel(&self, figure: f64) -> f64 {
        self.pixels.0 + (figure - self.low) / (self.high - self.low) * (self.pixels.1 - self.pixels.0)
    }

    /// As [`pixel`](Self::pixel), for a figure that may lie off the axis.
    pub fn clamped(&self, figure: f64) -> f64 {
        self.pixel(figure.clamp(self.low, self.high))
    }

    /// The pixel and label of each multiple of a step that is 1, 2 or 5 times a power of ten.
    pub fn ticks(&self) -> Vec<(f64, String)> {
        let least = (self.high - self.low) * self.spacing / (self.pixels.1 - self.pixels.0).abs();
        let power = 10f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().map(|m| m * power).find(|&step| step >= least).unwrap_or(10.0 * power);
        let figures = ((self.low / step).ceil() as i64..=(self.high / step).floor() as i64).map(|i| i as f64 * step);
        figures.map(|figure| (self.pixel(figure), number::significant(figure, 12))).collect()
    }

    /// Where the axis holds logarithms: the powers of ten, and where there is room, twice and five times each.
    pub fn logarithmic_ticks(&self) -> Vec<(f64, String)> {
        let a_decade = (self.pixel(1.0) - self.pixel(0.0)).abs();
        let multiples: &[f64] = if a_decade > 2.0 * self.spacing { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let powers = self.low.floor() as i32..=self.high.ceil() as i32;
        let figures = powers.flat_map(|power| multiples.iter().map(move |multiple| multiple * 10f64.powi(power)));
        let shown = figures.filter(|figure| (self.low..=self.high).contains(&figure.log10()));
        shown.map(|figure| (self.pixel(figure.log10()), number::significant(figure, 1))).collect()
    }
}
