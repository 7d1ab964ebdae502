//! The fit of each outage's energy curve.

use std::ops::RangeInclusive;

use rayon::prelude::*;

use crate::error::Result;
use crate::objective::energy::{Curve, curves};
use crate::system::System;

use super::{Fit, check_tolerance, fit};

/// An outage's energy against its start, and the fit to it.
#[derive(Debug, Clone)]
pub(crate) struct OutageFit {
    pub outage: usize,
    /// (period number, value) over the outage's share of the horizon.
    pub samples: Vec<(f64, f64)>,
    pub fit: Fit,
}

/// The published fit of each of these outages.
pub(crate) fn energy_fits(system: &System, outages: &[usize], tolerance: f64) -> Result<Vec<OutageFit>> {
    check_tolerance(tolerance)?;
    let curves = curves(system, &system.turns())?;
    let fits = outages.par_iter().map(|&outage| {
        let samples = sample(sampled_periods(&curves[outage]), |k| curves[outage].unclamped(k));
        Ok(OutageFit { outage, fit: fit(&samples, tolerance)?, samples })
    });
    in_own_pool(|| fits.collect())
}

/// The global pool's threads would be missing in a forked process, as in Python's `multiprocessing`, and it would hang.
fn in_own_pool<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let pool = rayon::ThreadPoolBuilder::new().build();
    pool.map_err(|error| crate::error::Error::Internal(format!("no threads for the fit: {error}")))?.install(work)
}

/// For each outage, the knots of its fitted energy curve: (period number, value), in order, reaching over its whole window.
pub(crate) fn energy_knots(system: &System, tolerance: f64) -> Result<Vec<Vec<(f64, f64)>>> {
    let (curves, outages) = (curves(system, &system.turns())?, Vec::from_iter(0..system.outages.len()));
    let fits = energy_fits(system, &outages, tolerance)?.into_par_iter();
    let knots = fits.map(|OutageFit { outage: o, fit: published, .. }| {
        // The published fit says nothing of starts outside the outage's share of the horizon: those get their own.
        let beyond = |periods: RangeInclusive<usize>| match sample(periods, |k| curves[o].at(k)) {
            samples if samples.is_empty() => Ok(Vec::new()),
            samples => fit(&samples, tolerance).map(|fit| fit.knots),
        };
        let (outage, sampled) = (&system.outages[o], sampled_periods(&curves[o]));
        let (first, last) = system.begun(o).map_or((outage.earliest, outage.latest), |start| (start, start));
        let before = beyond(first.number()..=sampled.start() - 1)?;
        Ok([before, published.knots, beyond(sampled.end() + 1..=last.number())?].concat())
    });
    in_own_pool(|| knots.collect())
}

/// The numbers of the periods in an outage's share of the horizon; at least one.
fn sampled_periods(curve: &Curve) -> RangeInclusive<usize> {
    let (begin, end) = curve.interval();
    let first = begin as usize + 1;
    first..=first.max(end as usize)
}

fn sample(periods: RangeInclusive<usize>, curve: impl Fn(f64) -> f64) -> Vec<(f64, f64)> {
    periods.map(|k| (k as f64, curve(k as f64))).collect()
}
