//! What a simulation finds.

use serde::Serialize;

use crate::names::named_enum;
use crate::schedule::Rule;

/// A figure that was sampled. About 95 times in 100, the true one lies within two errors of it.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The figure.
    pub value: f64,
    /// Its standard error.
    pub error: f64,
}

/// The load that is lost in one pass of the horizon, on average.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize)]
#[non_exhaustive]
pub struct LostLoad {
    /// The hours in which any is lost.
    pub lolh: Estimate,
    /// The days on which any is lost.
    pub lold: Estimate,
    /// The MWh that are lost.
    pub eue: Estimate,
    /// The runs of such hours.
    pub events: Estimate,
}

impl LostLoad {
    /// Each figure with its name and unit.
    pub(crate) fn listed(&self) -> [(&'static str, Estimate, &'static str); 4] {
        [
            ("lolh", self.lolh, "hours"),
            ("lold", self.lold, "days"),
            ("eue", self.eue, "MWh"),
            ("events", self.events, ""),
        ]
    }
}

/// One plan's figures, or the differences between two plans'.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct PlanRisk {
    /// Of the whole system.
    pub total: LostLoad,
    /// Of each area, with its name; empty where the load is not by area.
    /// An area counts an hour in which one more MW there would serve more load, and the MWh that it does not serve itself.
    pub areas: Vec<(String, LostLoad)>,
    /// By period. An event belongs to the period in which it begins.
    pub periods: Vec<LostLoad>,
    /// The LOLH in each hour of the day, from midnight; empty where a slice of the load is a day or longer.
    pub hours: Vec<Estimate>,
    /// The EUE that 50, 90, 95 and 99 years in a hundred do not exceed, each with that number. A difference has none.
    pub eue_quantiles: Vec<(u8, Estimate)>,
    /// The share of years in which each rule is broken; empty where no outage may overrun.
    pub broken: Vec<(Rule, Estimate)>,
}

named_enum! {
    /// Why a simulation ended.
    pub enum SimulationStop {
        /// It played the years that were asked for.
        Years = "years",
        /// It reached the precision.
        Precision = "precision",
        /// No load was lost in very many years, so no precision could be reached.
        NoLoss = "no_loss",
        /// The time ran out.
        TimeLimit = "time_limit",
        /// It was told to stop.
        Interrupted = "interrupted",
    }
}

/// What [`simulate`](crate::simulate) found.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// How many times the horizon was played.
    pub years: u64,
    /// Those of them in which the plan lost load.
    pub years_with_loss: u64,
    /// The seed of the draws.
    pub seed: u64,
    /// The time that it took.
    pub seconds: f64,
    /// Why it ended.
    pub stop: SimulationStop,
    /// The plan's figures.
    pub plan: PlanRisk,
    /// With no planned outage at all, on the same draws.
    pub no_maintenance: LostLoad,
    /// The figures of the plan that it was [compared](crate::SimulationSettings::compare) with, on the same draws.
    pub compared: Option<PlanRisk>,
    /// The compared plan's figures less this plan's. Shared draws make its errors smaller than two runs would.
    pub difference: Option<PlanRisk>,
    /// What was taken for granted, and what the figures should not be trusted for.
    pub warnings: Vec<String>,
}
