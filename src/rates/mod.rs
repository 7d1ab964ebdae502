//! Failure rates from an outage log, by the method of chapter 3 of Eygelaar (2018).
//!
//! `service` puts a unit's failures on its service clock, `trend` and `weibull` test and fit them, and `unit` gathers
//! the figures.

pub(crate) mod log;
mod overruns;
mod service;
mod tally;
mod trend;
mod unit;
mod weibull;

pub use overruns::Overruns;
pub(crate) use overruns::{Ending, LEAST_LATE};
pub(crate) use tally::{Fate, Tally};
pub(crate) use unit::{LEAST_FAILURES, LEVEL, Rate};
pub use unit::{Trend, UnitRates};

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

use crate::error::Diagnostic;
use crate::system::PeriodLength;

use log::{HOUR, Log, OPEN, Time};
use service::Service;

/// What [`rates`](crate::rates()) found in a log.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Rates {
    /// Each unit's figures, in the order of their names.
    pub units: Vec<UnitRates>,
    /// What rates and ages are counted in.
    pub period: PeriodLength,
    /// How planned outages ran late, where the log has their `planned_end`.
    pub overruns: Option<Overruns>,
    /// What was not read, and what looks wrong with the log.
    pub warnings: Vec<Diagnostic>,
    /// The log's name.
    pub(crate) name: String,
    /// Those that were read, which no report may replace.
    pub(crate) files: Vec<PathBuf>,
    pub(crate) origin: crate::system::Origin,
    pub(crate) span: Range<Time>,
    /// By kind of plant; the units of no stated kind are one more.
    pub(crate) pools: BTreeMap<Option<String>, Pool>,
    pub(crate) tally: Tally,
    /// The events that have not ended.
    pub(crate) open: usize,
    /// The rows that are no events: why, and how many.
    pub(crate) left_out: Vec<(String, usize)>,
}

/// Several units as one.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Pool {
    pub units: usize,
    pub failures: usize,
    /// In service.
    pub periods: f64,
}

impl Pool {
    pub fn rate(self) -> Option<Rate> {
        Rate::new(self.failures, self.periods)
    }
}

impl Rates {
    /// The figures over a span, with each unit's age at `now`.
    pub(crate) fn estimate(name: &str, log: &Log, span: Range<Time>, now: Time, period: PeriodLength) -> Self {
        let (mut tally, seconds) = (Tally::default(), period.hours() * HOUR as f64);
        let figures = log.units.iter().map(|history| {
            let span = history.within(&span);
            let figures = UnitRates::new(history, &Service::new(&history.events, &span, &mut tally), seconds, now);
            UnitRates { is_partly_logged: history.falls_short_of(&span), ..figures }
        });
        let mut units: Vec<_> = figures.collect();
        units.sort_by(|a, b| a.unit.cmp(&b.unit));
        let mut pools = BTreeMap::<_, Pool>::new();
        for unit in &units {
            let pool = pools.entry(unit.plant.clone()).or_default();
            pool.units += 1;
            pool.failures += unit.failures;
            pool.periods += unit.service_hours / period.hours();
        }
        for unit in units.iter_mut().filter(|unit| unit.failures == 0) {
            let pool = pools[&unit.plant];
            unit.pooled_failure_rate = (pool.failures > 0).then(|| pool.failures as f64 / pool.periods);
        }
        let open = log.events().filter(|event| event.end == OPEN).count();
        let ended = log.endings.iter().filter(|ending| span.start < ending.actual && ending.actual <= span.end);
        let overruns = Overruns::estimate(&Vec::from_iter(ended.copied()), seconds);
        let (warnings, files, origin, left_out) = Default::default();
        Self { units, period, overruns, warnings, name: name.into(), files, origin, span, pools, tally, open, left_out }
    }
}
