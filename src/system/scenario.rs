//! What-if changes to a system.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};

use super::limits::MAX_FIGURE;
use super::{CREW, Period, System};

pub(super) const CONFIDENCE: &str = "expected a chance below 100%, such as 90%, since no buffer covers every overrun";

/// How far the windows are opened. No setting narrows a window, or moves a fixed outage.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Default)]
#[non_exhaustive]
pub enum Windows {
    /// As the system gives them.
    #[default]
    Given,
    /// Widened by this many periods on each side, up to the full relaxation.
    Widened(usize),
    /// The whole horizon, or the outage's share of it where its unit has several.
    Relaxed,
}

impl fmt::Display for Windows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Given => f.pad("given"),
            Self::Widened(periods) => f.pad(&format!("+{periods}")),
            Self::Relaxed => f.pad("relaxed"),
        }
    }
}

impl FromStr for Windows {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_ascii_lowercase().as_str() {
            "given" => Ok(Self::Given),
            "relaxed" => Ok(Self::Relaxed),
            periods => periods.parse().map(Self::Widened).map_err(|_| {
                Error::Request(format!("{text:?} is not `given`, `relaxed` or a number of periods such as `+2`"))
            }),
        }
    }
}

/// Changes to a system's demand, margin, crew, windows and buffers. The default changes nothing.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Scenario {
    /// Demand and load, in per cent of the system's. Renewables stay as they are, and stores level the load afresh.
    pub demand_percent: f64,
    /// A safety margin in place of the system's, such as 0.15.
    pub safety_margin: Option<f64>,
    /// A crew limit in place of the system's, in every period.
    pub crew: Option<f64>,
    /// How far the windows are opened.
    pub windows: Windows,
    /// A confidence in place of the system's, such as 0.9: see [`System::buffer`]. With 0, no outage has a buffer.
    pub confidence: Option<f64>,
    /// Whether to [tolerate](super::SystemBuilder::tolerate) the breaches that no schedule can avoid.
    pub tolerate: bool,
    /// Whether to drop the demand rule.
    pub no_demand_rule: bool,
}

impl Default for Scenario {
    fn default() -> Self {
        Self {
            demand_percent: 100.0,
            safety_margin: None,
            crew: None,
            windows: Windows::Given,
            confidence: None,
            tolerate: false,
            no_demand_rule: false,
        }
    }
}

impl System {
    /// This system with a scenario's changes.
    ///
    /// # Errors
    /// [`Error::Request`] where a figure is negative or not finite, or the confidence is not below 1.
    pub fn with_scenario(&self, scenario: &Scenario) -> Result<System> {
        for (name, value) in
            [("demand", Some(scenario.demand_percent)), ("margin", scenario.safety_margin), ("crew", scenario.crew)]
        {
            if let Some(value) = value.filter(|value| !(0.0..=MAX_FIGURE).contains(value)) {
                return Err(Error::Request(format!("the {name} is {value}; expected a number from 0 to {MAX_FIGURE}")));
            }
        }
        if let Some(confidence) = scenario.confidence.filter(|confidence| !(0.0..1.0).contains(confidence)) {
            return Err(Error::Request(format!("the confidence is {}%; {CONFIDENCE}", 100.0 * confidence)));
        }
        let mut system = self.clone();
        system.confidence = scenario.confidence.or(self.confidence);
        system.tolerate |= scenario.tolerate;
        system.has_demand_rule = !scenario.no_demand_rule && (self.has_demand_rule || scenario.safety_margin.is_some());
        if scenario.demand_percent != 100.0 {
            for mw in system.demand.iter_mut().chain(system.grid.areas.iter_mut().flat_map(|area| &mut area.demand)) {
                *mw = *mw * scenario.demand_percent / 100.0;
            }
            system.load.iter_mut().for_each(|load| load.scale(scenario.demand_percent));
            system.level();
        }
        system.safety_margin = scenario.safety_margin.unwrap_or(self.safety_margin);
        if scenario.demand_percent != 100.0 || system.safety_margin != self.safety_margin {
            system.derive_needs();
        }
        if let Some(crew) = scenario.crew {
            system.resources[CREW].limit.fill(crew);
        }
        let (before, by) = (self.scenario.windows.periods(), scenario.windows.periods());
        for (outage, (begin, end)) in system.outages.iter_mut().zip(self.intervals()) {
            let (first, last) = (begin as usize, (end as usize).saturating_sub(outage.duration));
            outage.earliest = outage.earliest.min(Period::at(outage.earliest.index().saturating_sub(by).max(first)));
            outage.latest = outage.latest.max(Period::at(outage.latest.index().saturating_add(by).min(last)));
            outage.earliest = outage.earliest.max(*outage.widest.start());
            outage.latest = outage.latest.min(*outage.widest.end());
        }
        system.scenario = Scenario {
            demand_percent: match self.scenario.demand_percent {
                100.0 => scenario.demand_percent,
                earlier => earlier * scenario.demand_percent / 100.0,
            },
            safety_margin: scenario.safety_margin.or(self.scenario.safety_margin),
            crew: scenario.crew.or(self.scenario.crew),
            windows: match before.saturating_add(by) {
                0 => Windows::Given,
                usize::MAX => Windows::Relaxed,
                periods => Windows::Widened(periods),
            },
            confidence: scenario.confidence.or(self.scenario.confidence),
            tolerate: scenario.tolerate || self.scenario.tolerate,
            no_demand_rule: !system.has_demand_rule && (scenario.no_demand_rule || self.scenario.no_demand_rule),
        };
        Ok(system)
    }
}

impl Windows {
    /// The periods by which each side may grow.
    pub(crate) fn periods(self) -> usize {
        match self {
            Self::Given => 0,
            Self::Widened(periods) => periods,
            Self::Relaxed => usize::MAX,
        }
    }
}
