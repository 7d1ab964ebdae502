//! Tests of whether failures come at a constant rate, for a unit that is watched until a fixed time.
//!
//! Under a constant rate, the n failures in a service time T lie as n uniform points would, and their gaps are in
//! random order. Each test measures one departure from that. The source is section 3.6 of Eygelaar (2018),
//! with the variant of Lewis and Robinson (1973). Every p-value is two-sided.

use std::f64::consts::SQRT_2;

use statrs::distribution::{ChiSquared, ContinuousCDF};
use statrs::function::erf::erfc;
use statrs::statistics::Statistics;

use super::log::Time;

/// Up to so many gaps, the reversals are held against their exact distribution.
const MOST_EXACT_GAPS: usize = 50;

#[derive(Debug, Clone, Copy)]
pub(super) struct Test {
    pub statistic: f64,
    pub p: f64,
}

impl Test {
    fn normal(z: f64) -> Self {
        Self { statistic: z, p: erfc(z.abs() / SQRT_2) }
    }
}

/// How late the mean failure comes, in standard deviations. Above 0, failures grow more frequent.
pub(super) fn laplace(times: &[Time], total: Time) -> Test {
    let (mean, total) = (times.iter().map(|&time| time as f64).mean(), total as f64);
    Test::normal((mean - total / 2.0) / (total / (12.0 * times.len() as f64).sqrt()))
}

/// Laplace's statistic over the gaps' coefficient of variation, so that bursts of failures do not pass for a trend.
/// `None` where the gaps are all alike.
pub(super) fn lewis_robinson(laplace: Test, gaps: &[Time]) -> Option<Test> {
    let lengths = || gaps.iter().map(|&gap| gap as f64);
    let varies = gaps.iter().any(|&gap| gap != gaps[0]);
    varies.then(|| Test::normal(laplace.statistic * lengths().mean() / lengths().std_dev()))
}

/// The test of the Military Handbook, 2·Σ ln(T/tᵢ), which is χ² with 2n degrees of freedom.
pub(super) fn handbook(times: &[Time], total: Time) -> Option<Test> {
    let statistic = 2.0 * times.iter().map(|&time| (total as f64 / time as f64).ln()).sum::<f64>();
    let chi = ChiSquared::new(2.0 * times.len() as f64).ok()?;
    Some(Test { statistic, p: (2.0 * chi.cdf(statistic).min(chi.sf(statistic))).min(1.0) })
}

/// The pairs of gaps in which the later is longer. Many of them mean that the unit improves.
pub(super) fn reversals(gaps: &[Time]) -> Test {
    let mut sorted = gaps.to_vec();
    let rising = sort_and_count_rises(&mut sorted);
    let ties = || sorted.chunk_by(|a, b| a == b).map(|tied| tied.len() as f64);
    let (n, pairs) = (gaps.len() as f64, |count: f64| count * (count - 1.0) / 2.0);
    if gaps.len() <= MOST_EXACT_GAPS && ties().count() == gaps.len() {
        let chances = chances_of_reversals(gaps.len());
        let tail: f64 = chances[..=rising.min(chances.len() - 1 - rising)].iter().sum();
        return Test { statistic: rising as f64, p: (2.0 * tail).min(1.0) };
    }
    // Kendall's normal approximation, corrected for ties and for continuity.
    let spread = |count: f64| pairs(count) * (2.0 * count + 5.0) / 36.0;
    let (mean, variance) =
        ((pairs(n) - ties().map(pairs).sum::<f64>()) / 2.0, spread(n) - ties().map(spread).sum::<f64>());
    let excess = (rising as f64 - mean).abs() - 0.5;
    Test { statistic: rising as f64, p: if excess > 0.0 { Test::normal(excess / variance.sqrt()).p } else { 1.0 } }
}

/// By halves, as in a merge sort: a gap of the later half rises above each shorter one of the earlier half.
fn sort_and_count_rises(gaps: &mut [Time]) -> usize {
    if gaps.len() < 2 {
        return 0;
    }
    let (earlier, later) = gaps.split_at_mut(gaps.len() / 2);
    let within = sort_and_count_rises(earlier) + sort_and_count_rises(later);
    let across: usize = later.iter().map(|gap| earlier.partition_point(|other| other < gap)).sum();
    gaps.sort();
    within + across
}

/// The chance of each count of reversals among so many gaps in random order. The kth gap adds from 0 to k − 1.
fn chances_of_reversals(gaps: usize) -> Vec<f64> {
    (2..=gaps).fold(vec![1.0], |chances, k| {
        let mut next = vec![0.0; chances.len() + k - 1];
        for (count, chance) in chances.iter().enumerate() {
            next[count..count + k].iter_mut().for_each(|sum| *sum += chance / k as f64);
        }
        next
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_reversals_have_their_published_critical_values() {
        // For 10 gaps, table 3.1 of the dissertation gives 31, 33 and 36 as the least counts that are significant at 10%, 5% and 1%.
        let above = |count: usize| chances_of_reversals(10)[count..].iter().sum::<f64>();
        for (count, level) in [(31, 0.1), (33, 0.05), (36, 0.01)] {
            assert!(above(count) <= level && above(count - 1) > level, "{count}: {}", above(count));
        }
    }

    #[test]
    fn equal_gaps_are_no_reversals_and_no_trend() {
        let Test { statistic, p } = reversals(&[7; 12]);
        assert_eq!((statistic, p), (0.0, 1.0));
        assert_eq!(reversals(&[3, 1, 3, 2, 5]).statistic, 6.0);
    }
}
