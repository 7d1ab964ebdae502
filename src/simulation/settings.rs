//! How long to simulate.

use std::time::Duration;

use crate::error::{Error, Result};
use crate::schedule::Schedule;
use crate::search::Control;

const MAX_THREADS: usize = 1024;
/// A standard error needs two years.
pub(super) const LEAST_YEARS: u64 = 2;
const USUAL_PRECISION: f64 = 0.01;

/// How to [`simulate`](crate::simulate). Start from the default and change what you need.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SimulationSettings {
    /// Plays the horizon this many times, in place of a precision.
    pub years: Option<u64>,
    /// Plays until the standard errors of LOLH and EUE are at most this share of their values. Without `years` it is 0.01.
    pub precision: Option<f64>,
    /// Ends the simulation early, with the years that it has. 60 seconds by default.
    pub time_limit: Option<Duration>,
    /// Seeds every draw; 0 by default.
    pub seed: u64,
    /// All cores by default. The figures do not depend on it.
    pub threads: Option<usize>,
    /// A second plan, to play on the same draws.
    pub compare: Option<Schedule>,
    /// Shows the progress to another thread, and lets it end the simulation with the years that it has.
    pub control: Control,
}

impl Default for SimulationSettings {
    fn default() -> Self {
        Self {
            years: None,
            precision: None,
            time_limit: Some(Duration::from_secs(60)),
            seed: 0,
            threads: None,
            compare: None,
            control: Control::default(),
        }
    }
}

/// When there are enough years.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Aim {
    Years(u64),
    Precision(f64),
}

impl SimulationSettings {
    pub(super) fn aim(&self) -> Result<Aim> {
        let refuse = |message: String| Err(Error::Request(message));
        match (self.years, self.precision) {
            (Some(_), Some(_)) => refuse("both the years and a precision are given; expected one or the other".into()),
            (Some(years), _) if years < LEAST_YEARS => {
                refuse(format!("the number of years is {years}; expected at least 2, as one has no standard error"))
            }
            (Some(years), _) => Ok(Aim::Years(years)),
            (_, Some(share)) if !(share > 0.0 && share < 1.0) => {
                refuse(format!("the precision is {}%; expected above 0% and below 100%", share * 100.0))
            }
            (_, share) => Ok(Aim::Precision(share.unwrap_or(USUAL_PRECISION))),
        }
    }

    pub(super) fn thread_count(&self) -> Result<usize> {
        match self.threads {
            None => Ok(std::thread::available_parallelism().map_or(1, usize::from)),
            Some(threads @ 1..=MAX_THREADS) => Ok(threads),
            Some(threads) => {
                Err(Error::Request(format!("the number of threads is {threads}; expected from 1 to {MAX_THREADS}")))
            }
        }
    }
}
