//! One unit's figures.

use serde::Serialize;
use statrs::distribution::{ChiSquared, ContinuousCDF};

use crate::names::named_enum;

use super::log::{HOUR, History, Time};
use super::service::Service;
use super::{trend, weibull};

/// Tests and fits need so many failures.
pub(crate) const LEAST_FAILURES: usize = 4;
/// The level of every test, and what a confidence interval leaves out.
pub(crate) const LEVEL: f64 = 0.05;

named_enum! {
    /// Which way a unit's failure rate moves, by the two-sided Laplace test at 5%.
    pub enum Trend {
        /// A constant rate is not rejected.
        None = "none",
        /// Failures grow more frequent.
        Worsening = "worsening",
        /// Failures grow rarer.
        Improving = "improving",
    }
}

/// What a log says of one unit. Rates need some time in service, and tests and fits four failures.
/// Every p-value is two-sided, and is small where a constant rate is unlikely.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct UnitRates {
    /// Its name in the log.
    pub unit: String,
    /// Its kind of plant, where the log has a column for that.
    pub plant: Option<String>,
    /// The full forced outages that began while it was in service.
    pub failures: usize,
    /// The hours in which it was in no full outage.
    pub service_hours: f64,
    /// The hours in full forced outages, outside planned ones.
    pub forced_hours: f64,
    /// Failures a period in service.
    pub failure_rate: Option<f64>,
    /// The lower end of the rate's exact 95% confidence interval.
    pub low: Option<f64>,
    /// Its upper end.
    pub high: Option<f64>,
    /// For a unit with no failure, the rate of all units of its kind of plant together.
    pub pooled_failure_rate: Option<f64>,
    /// The share of its time outside planned outages that was lost to forced ones. A derate counts by its depth.
    pub forced_outage_rate: Option<f64>,
    /// The periods from the end of its last planned outage to the end of the span.
    pub age: Option<f64>,
    /// What the Laplace test says.
    pub trend: Option<Trend>,
    /// Laplace's statistic, which is above 0 where failures grow more frequent.
    pub laplace: Option<f64>,
    /// Its p-value.
    pub laplace_p: Option<f64>,
    /// Laplace's statistic over the coefficient of variation of the gaps between failures.
    pub lewis_robinson: Option<f64>,
    /// Its p-value.
    pub lewis_robinson_p: Option<f64>,
    /// The statistic of the Military Handbook, 2·Σ ln(T/tᵢ).
    pub handbook: Option<f64>,
    /// Its p-value.
    pub handbook_p: Option<f64>,
    /// The pairs of gaps in which the later is longer.
    pub reversals: Option<usize>,
    /// Their p-value.
    pub reversals_p: Option<f64>,
    /// The power of service time with which failures add up; above 1, they grow more frequent.
    pub power_law_shape: Option<f64>,
    /// The shape of the Weibull distribution of the gaps; below 1, failures come in bursts.
    pub weibull_shape: Option<f64>,
    /// Its scale, in periods.
    pub weibull_scale: Option<f64>,
    /// The p-value of a shape of 1, by the likelihood ratio.
    pub weibull_p: Option<f64>,
    /// The mean hours from a failure to its repair, or to the end of the span.
    pub repair_hours: Option<f64>,
    /// When each failure came, in periods of service.
    #[serde(skip)]
    pub(crate) times: Vec<f64>,
    /// Whether its events suggest that it entered service late in the span, or left it early.
    #[serde(skip)]
    pub(crate) is_partly_logged: bool,
}

/// Failures a period, with the ends of the exact confidence interval of a Poisson count.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Rate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Rate {
    /// `None` with no time in service.
    pub fn new(failures: usize, periods: f64) -> Option<Self> {
        let quantile = |p: f64, count: usize| ChiSquared::new(2.0 * count as f64).map_or(0.0, |chi| chi.inverse_cdf(p));
        (periods > 0.0).then(|| Self {
            value: failures as f64 / periods,
            low: quantile(LEVEL / 2.0, failures) / (2.0 * periods),
            high: quantile(1.0 - LEVEL / 2.0, failures + 1) / (2.0 * periods),
        })
    }
}

impl UnitRates {
    /// `period` is in seconds, and the age is that at `now`.
    pub(super) fn new(history: &History, service: &Service, period: f64, now: Time) -> Self {
        let (total, forced) = (service.total as f64, service.forced as f64);
        let rate = Rate::new(service.failures.len(), total / period);
        let mut rates = Self {
            unit: history.unit.clone(),
            plant: history.plant.clone(),
            failures: service.failures.len(),
            service_hours: total / HOUR as f64,
            forced_hours: forced / HOUR as f64,
            failure_rate: rate.map(|rate| rate.value),
            low: rate.map(|rate| rate.low),
            high: rate.map(|rate| rate.high),
            forced_outage_rate: rate.map(|_| (forced + service.derated) / (forced + total)),
            age: service.age(now).map(|age| age as f64 / period),
            repair_hours: (service.under_repair > 0)
                .then(|| service.under_repair as f64 / HOUR as f64 / service.failures.len() as f64),
            times: service.failures.iter().map(|&time| time as f64 / period).collect(),
            ..Self::default()
        };
        if rates.failures >= LEAST_FAILURES {
            rates.test(service, period);
        }
        rates
    }

    fn test(&mut self, service: &Service, period: f64) {
        let (times, total, gaps) = (&service.failures, service.total, service.gaps());
        let parts = |test: Option<trend::Test>| test.map(|test| (test.statistic, test.p)).unzip();
        let (laplace, reversals) = (trend::laplace(times, total), trend::reversals(&gaps));
        self.trend = Some(match laplace.statistic {
            _ if laplace.p >= LEVEL => Trend::None,
            0.0.. => Trend::Worsening,
            _ => Trend::Improving,
        });
        (self.laplace, self.laplace_p) = parts(Some(laplace));
        (self.lewis_robinson, self.lewis_robinson_p) = parts(trend::lewis_robinson(laplace, &gaps));
        (self.handbook, self.handbook_p) = parts(trend::handbook(times, total));
        (self.reversals, self.reversals_p) = (Some(reversals.statistic as usize), Some(reversals.p));
        self.power_law_shape = self.handbook.map(|handbook| 2.0 * times.len() as f64 / handbook);

        let lifetimes: Vec<_> = gaps.iter().map(|&gap| gap as f64 / period).collect();
        if let Some(fit) = weibull::fit(&lifetimes, &[(total - times[times.len() - 1]) as f64 / period]) {
            (self.weibull_shape, self.weibull_scale, self.weibull_p) = (Some(fit.shape), Some(fit.scale), Some(fit.p));
        }
    }
}
