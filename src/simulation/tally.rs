//! Means, standard errors and quantiles over the years, in memory that does not grow with them.
//!
//! Weather years take turns, so each is a stratum: the mean is that of their means, and only the spread within each
//! counts towards the error (Cochran, 1977, chapter 5). With two years of 1 and 3 hours in one weather, and two of 10
//! and 14 in another, the mean is 7 and its error √(2/2 + 8/2) / 2 = 1.12.

use std::collections::BTreeMap;

use super::figures::Estimate;
use super::play::Loss;

/// A variance below this share of the mean square is rounding.
const ROUNDING: f64 = 1e-11;

#[derive(Debug)]
pub(super) struct Tally {
    /// By weather year.
    strata: Vec<Stratum>,
    years: u64,
}

#[derive(Debug, Clone)]
struct Stratum {
    years: u64,
    /// By series: the sums of its figures, and of their squares.
    sums: Vec<[Loss; 2]>,
}

impl Tally {
    pub fn new(weather_years: usize, series: usize) -> Self {
        Self { strata: vec![Stratum { years: 0, sums: vec![Default::default(); series] }; weather_years], years: 0 }
    }

    pub fn years(&self) -> u64 {
        self.years
    }

    /// Adds the next year. A series that is not listed lost nothing.
    pub fn add(&mut self, losses: &[(usize, Loss)]) {
        let turn = (self.years % self.strata.len() as u64) as usize;
        let stratum = &mut self.strata[turn];
        (self.years, stratum.years) = (self.years + 1, stratum.years + 1);
        for &(series, loss) in losses {
            let [sums, squares] = &mut stratum.sums[series];
            for (figure, value) in loss.into_iter().enumerate() {
                sums[figure] += value;
                squares[figure] += value * value;
            }
        }
    }

    /// Until each weather year has been played twice, all years count as one sample.
    pub fn estimate(&self, series: usize, figure: usize) -> Estimate {
        let each =
            self.strata.iter().map(|own| [own.years as f64, own.sums[series][0][figure], own.sums[series][1][figure]]);
        if self.years < 2 * self.strata.len() as u64 {
            let (value, variance) = mean(each.fold([0.0; 3], |all, own| [0, 1, 2].map(|i| all[i] + own[i])));
            return Estimate { value, error: variance.sqrt() };
        }
        let (sum, variance) = each.map(mean).fold((0.0, 0.0), |all, own| (all.0 + own.0, all.1 + own.1));
        Estimate { value: sum / self.strata.len() as f64, error: variance.sqrt() / self.strata.len() as f64 }
    }
}

/// A sample's mean, and the variance of that mean.
fn mean([count, sum, squares]: [f64; 3]) -> (f64, f64) {
    let spread = squares - sum * sum / count;
    (sum / count, if spread > ROUNDING * squares { spread / (count * (count - 1.0)) } else { 0.0 })
}

/// Figures that are not negative, in bins of a thousandth of their size.
#[derive(Debug, Default)]
pub(super) struct Histogram {
    /// The count and the sum of each bin.
    bins: BTreeMap<u64, (u64, f64)>,
    count: u64,
}

impl Histogram {
    /// A bin is the sign, the exponent and the first ten bits of the rest.
    const DROPPED_BITS: u32 = 42;

    pub fn add(&mut self, figure: f64) {
        let (count, sum) = self.bins.entry(figure.to_bits() >> Self::DROPPED_BITS).or_default();
        (*count, *sum, self.count) = (*count + 1, *sum + figure, self.count + 1);
    }

    pub fn above_zero(&self) -> u64 {
        self.count - self.bins.get(&0).map_or(0, |bin| bin.0)
    }

    /// The rank of a sample's quantile is binomial. The error is half the way between the figures that lie one
    /// standard deviation of the rank to each side.
    pub fn quantile(&self, share: f64) -> Estimate {
        let (rank, spread) = (share * self.count as f64, (share * (1.0 - share) * self.count as f64).sqrt());
        Estimate { value: self.at(rank), error: (self.at(rank + spread) - self.at(rank - spread)) / 2.0 }
    }

    fn at(&self, rank: f64) -> f64 {
        let (mut passed, mut figure) = (0, 0.0);
        for &(count, sum) in self.bins.values() {
            (passed, figure) = (passed + count, sum / count as f64);
            if passed as f64 >= rank {
                break;
            }
        }
        figure
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_difference_between_weather_years_is_no_error() {
        let mut tally = Tally::new(2, 1);
        [1.0, 10.0, 3.0, 14.0].into_iter().for_each(|hours| tally.add(&[(0, [hours; 4])]));
        assert_eq!(tally.estimate(0, 0), Estimate { value: 7.0, error: 5f64.sqrt() / 2.0 });
        // A third year of the first weather gives that weather no more weight.
        tally.add(&[(0, [2.0; 4])]);
        assert_eq!(tally.estimate(0, 0).value, 7.0);
    }

    #[test]
    fn a_quantile_is_the_figure_of_its_rank() {
        let mut histogram = Histogram::default();
        (0..100).rev().for_each(|year| histogram.add(f64::from((year - 59).max(0))));
        assert_eq!(histogram.above_zero(), 40);
        assert_eq!(histogram.quantile(0.5), Estimate { value: 0.0, error: 0.0 });
        assert_eq!(histogram.quantile(0.9).value, 30.0);
        assert!((3.0..=3.5).contains(&histogram.quantile(0.9).error));
    }
}
