//! The breakpoint fit: straight pieces through a sampled curve.

mod energy;
mod line;
mod splits;

pub(crate) use energy::{OutageFit, energy_fits, energy_knots};

use crate::error::{Error, Result};

use line::Line;
use splits::Splits;

/// Straight pieces through a sampled curve; see [`fit`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// The x of the last sample of each segment but the last.
    pub breakpoints: Vec<f64>,
    /// The first segment's line at the first sample, then each segment's line at its last sample, as (x, y).
    pub knots: Vec<(f64, f64)>,
    /// Σ|residual| / Σ|y|, with each sample measured against its own segment's line.
    pub error: f64,
}

/// Fits the fewest least-squares lines whose [`error`](Fit::error) is below `tolerance` to samples (x, y).
///
/// For one segment, then two and so on, it finds the split with the least sum of squared residuals, and stops at the
/// first that is close enough. A segment has at least three samples. Where no split is close enough, it returns the
/// closest, so compare `error` with the tolerance.
///
/// ```
/// let samples = [(1.0, 1.0), (2.0, 2.0), (3.0, 3.0), (4.0, 9.0), (5.0, 8.0), (6.0, 7.0)];
/// assert_eq!(overhaul::fit(&samples, 0.005)?.breakpoints, [3.0]);
/// # Ok::<(), overhaul::Error>(())
/// ```
///
/// # Errors
/// [`Error::Request`] unless the tolerance is above 0 and at most 1, and there are samples, all finite and in rising
/// order of x. [`Error::TooLarge`] where segments × samples² passes 2·10¹⁰.
pub fn fit(samples: &[(f64, f64)], tolerance: f64) -> Result<Fit> {
    check_tolerance(tolerance)?;
    check_samples(samples)?;
    let mut splits = Splits::new(samples);
    let mut closest = Fit::of(samples, &[samples.len()]);
    for segments in 2..=splits.most_segments() {
        if closest.error < tolerance {
            break;
        }
        let next = Fit::of(samples, &splits.best(segments)?);
        if next.error < closest.error {
            closest = next;
        }
    }
    Ok(closest)
}

impl Fit {
    /// The fit whose segments end before each of these positions.
    fn of(samples: &[(f64, f64)], ends: &[usize]) -> Self {
        let (mut knots, mut residuals, mut begin) = (Vec::new(), 0.0, 0);
        for &end in ends {
            let segment = &samples[begin..end];
            let line = Line::through(segment);
            residuals += segment.iter().map(|&(x, y)| (y - line.at(x)).abs()).sum::<f64>();
            let knot = |position: usize| (samples[position].0, line.at(samples[position].0));
            if begin == 0 && end > 1 {
                knots.push(knot(0));
            }
            knots.push(knot(end - 1));
            begin = end;
        }
        let total: f64 = samples.iter().map(|(_, y)| y.abs()).sum();
        Self {
            breakpoints: ends[..ends.len() - 1].iter().map(|&end| samples[end - 1].0).collect(),
            knots,
            error: if total > 0.0 { residuals / total } else { 0.0 },
        }
    }
}

fn check_tolerance(tolerance: f64) -> Result<()> {
    if tolerance > 0.0 && tolerance <= 1.0 {
        return Ok(());
    }
    Err(Error::Request(format!("the tolerance is {}%; expected above 0% and at most 100%", tolerance * 100.0)))
}

fn check_samples(samples: &[(f64, f64)]) -> Result<()> {
    // Sums of squares of such figures, and their products, stay finite.
    const LARGEST: f64 = 1e60;
    let refuse = |message: String| Err(Error::Request(message));
    if samples.is_empty() {
        return refuse("a fit needs at least one sample".into());
    }
    if let Some(i) = samples.iter().position(|(x, y)| !(x.abs() <= LARGEST && y.abs() <= LARGEST)) {
        return refuse(format!("sample {} is {:?}; expected numbers within ±{LARGEST:e}", i + 1, samples[i]));
    }
    match samples.windows(2).position(|pair| pair[0].0 >= pair[1].0) {
        Some(i) => refuse(format!("the x of sample {} is not above that of the sample before it", i + 2)),
        None => Ok(()),
    }
}
