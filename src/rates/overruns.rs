//! How often planned outages run late, and by how much.
//!
//! The model is the scheduler's: an outage is late with the chance p, and its delay is then exponential with the mean m.
//! That mean is the same for all, or else a share of each one's planned duration. Both are fitted by maximum likelihood.

use serde::Serialize;

use super::log::{HOUR, LONGEST_BREAK, Time};

const DAY: Time = 24 * HOUR;
/// With fewer late outages, the scale may be far off.
pub(crate) const LEAST_LATE: usize = 4;

/// A planned outage that has ended, and had a planned end.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Ending {
    pub start: Time,
    pub planned: Time,
    pub actual: Time,
}

/// The overruns of all of a log's planned outages together.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Overruns {
    /// The planned outages that have both a planned and an actual end.
    pub outages: usize,
    /// Those that ended more than an hour late.
    pub late: usize,
    /// The share of them that were late.
    pub overrun_chance: f64,
    /// The scale of the delay in periods; `None` where none was late.
    pub overrun: Option<f64>,
    /// The scale as a share of the planned duration.
    pub overrun_share: Option<f64>,
    /// Whether the share fits the delays better than the periods do.
    pub share_fits_better: bool,
}

impl Overruns {
    /// A period has so many `seconds`. `None` where there is no outage to go by.
    pub(crate) fn estimate(endings: &[Ending], seconds: f64) -> Option<Self> {
        let late = Vec::from_iter(endings.iter().filter(|own| own.actual - own.planned > LONGEST_BREAK));
        // A log of dates has each delay rounded up to whole days, give or take a change of the clocks.
        let is_by_day = late.iter().all(|own| (own.actual - own.planned + HOUR) % DAY <= 2 * HOUR);
        let grain = if is_by_day { DAY as f64 } else { 0.0 };
        let fitted = |measure: &dyn Fn(&Ending) -> f64| {
            fit(&Vec::from_iter(late.iter().map(|own| ((own.actual - own.planned) as f64, measure(own)))), grain)
        };
        let (periods, share) = (fitted(&|_| seconds), fitted(&|own| (own.planned - own.start) as f64));
        (!endings.is_empty()).then(|| Self {
            outages: endings.len(),
            late: late.len(),
            overrun_chance: late.len() as f64 / endings.len() as f64,
            overrun: periods.map(|fit| fit.scale),
            overrun_share: share.map(|fit| fit.scale),
            share_fits_better: share.zip(periods).is_some_and(|(a, b)| a.log_likelihood > b.log_likelihood + 1e-6),
        })
    }
}

#[derive(Clone, Copy)]
struct Fit {
    scale: f64,
    log_likelihood: f64,
}

/// Each delay comes with what its mean is a multiple of, and is known only to lie in the last `grain` seconds before it.
fn fit(delays: &[(f64, f64)], grain: f64) -> Option<Fit> {
    /// Where every delay is one day, the likelihood grows without end as the scale falls. It stops at this share of the mean.
    const LEAST: f64 = 0.1;
    let mean = delays.iter().map(|(delay, measure)| delay / measure).reduce(|a, b| a + b)? / delays.len() as f64;
    let log_likelihood = |scale: f64| -> f64 {
        let of = |delay: f64, mean: f64| match grain {
            0.0 => -delay / mean - mean.ln(),
            _ => -(delay - grain).max(0.0) / mean + (-(-grain / mean).exp_m1()).ln(),
        };
        delays.iter().map(|&(delay, measure)| of(delay, scale * measure)).sum()
    };
    // Exact delays are fitted by their mean. Rounded ones have one peak below it, which a ternary search finds.
    let (mut low, mut high) = (if grain > 0.0 { LEAST * mean } else { mean }, mean);
    while high - low > 1e-6 * mean {
        let (left, right) = (low + (high - low) / 3.0, high - (high - low) / 3.0);
        (low, high) = if log_likelihood(left) < log_likelihood(right) { (left, high) } else { (low, right) };
    }
    Some(Fit { scale: high, log_likelihood: log_likelihood(high) })
}
