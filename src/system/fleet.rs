//! Units and their outages.

use std::ops::RangeInclusive;

use jiff::civil::Date;

use super::{Depth, Overrun, Period, Pinned, Weekdays};

/// A generating unit.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Unit {
    /// Any text, unique in the system.
    pub name: String,
    /// The capacity in MW.
    pub capacity_mw: f64,
    /// Failures a period.
    pub failure_rate: Option<f64>,
    /// Periods from the end of the last maintenance to the start of the horizon.
    pub age: Option<f64>,
    /// β: above 1, the unit fails more often as it ages. It goes with a scale.
    pub weibull_shape: Option<f64>,
    /// η: the periods in service after an outage in which one failure is expected.
    pub weibull_scale: Option<f64>,
    /// The probability of being down while in service.
    pub forced_outage_rate: Option<f64>,
    /// The cost of a MWh, in the currency of the prices.
    pub marginal_cost: Option<f64>,
    /// The area that it feeds. Where neither load nor demand is by area, it only groups the unit in reports.
    pub area: Option<String>,
    /// The mean length of a forced outage, in hours. A simulation takes 48 where there is none.
    pub repair_hours: Option<f64>,
    /// The most that it holds, counted as what it can give. With this it is a *store*: a battery, pumped storage, or
    /// hydro with a reservoir.
    pub energy_mwh: Option<f64>,
    /// The most that a store draws. By default it is the capacity, or 0 where the store has an inflow.
    pub charge_mw: Option<f64>,
    /// The share of what a store draws that it can give back; 1 by default.
    pub efficiency: Option<f64>,
    /// A store's natural inflow, as a mean.
    pub inflow_mw: Option<f64>,
    /// The position of the tie that it stands for.
    pub(crate) tie: Option<usize>,
}

impl Unit {
    /// A unit with no reliability or cost figures.
    pub fn new(name: impl Into<String>, capacity_mw: f64) -> Self {
        Self {
            name: name.into(),
            capacity_mw,
            failure_rate: None,
            age: None,
            weibull_shape: None,
            weibull_scale: None,
            forced_outage_rate: None,
            marginal_cost: None,
            area: None,
            repair_hours: None,
            energy_mwh: None,
            charge_mw: None,
            efficiency: None,
            inflow_mw: None,
            tie: None,
        }
    }

    /// Whether it stands for a tie that an outage or a rule names. It then has no capacity.
    pub fn is_tie(&self) -> bool {
        self.tie.is_some()
    }

    /// Whether it has an `energy_mwh`.
    pub fn is_store(&self) -> bool {
        self.energy_mwh.is_some()
    }

    /// Its forced outage rate. A tie never fails, nor does a store that states no rate.
    pub(crate) fn chance_down(&self) -> Option<f64> {
        self.forced_outage_rate.or((self.is_tie() || self.is_store()).then_some(0.0))
    }

    /// Sets the failures a period.
    pub fn failure_rate(self, rate: f64) -> Self {
        Self { failure_rate: Some(rate), ..self }
    }

    /// Sets the periods since the last maintenance.
    pub fn age(self, periods: f64) -> Self {
        Self { age: Some(periods), ..self }
    }

    /// Sets how the unit wears: t periods after an outage, it has had (t / scale)^shape failures on average.
    pub fn weibull(self, shape: f64, scale: f64) -> Self {
        Self { weibull_shape: Some(shape), weibull_scale: Some(scale), ..self }
    }

    /// Sets the probability of being down while in service.
    pub fn forced_outage_rate(self, rate: f64) -> Self {
        Self { forced_outage_rate: Some(rate), ..self }
    }

    /// Sets the cost of a MWh.
    pub fn marginal_cost(self, cost: f64) -> Self {
        Self { marginal_cost: Some(cost), ..self }
    }

    /// Sets the area that it feeds.
    pub fn area(self, area: impl Into<String>) -> Self {
        Self { area: Some(area.into()), ..self }
    }

    /// Sets the mean length of a forced outage.
    pub fn repair_hours(self, hours: f64) -> Self {
        Self { repair_hours: Some(hours), ..self }
    }

    /// Makes it a store that holds this much. Stores level the load of their area; with no load series, one counts at
    /// what it can give for four hours.
    pub fn energy_mwh(self, mwh: f64) -> Self {
        Self { energy_mwh: Some(mwh), ..self }
    }

    /// Sets the most that a store draws.
    pub fn charge_mw(self, mw: f64) -> Self {
        Self { charge_mw: Some(mw), ..self }
    }

    /// Sets the efficiency of a store's round trip, which is taken on charging.
    pub fn efficiency(self, share: f64) -> Self {
        Self { efficiency: Some(share), ..self }
    }

    /// Sets a store's natural inflow. What does not fit is spilt.
    pub fn inflow_mw(self, mw: f64) -> Self {
        Self { inflow_mw: Some(mw), ..self }
    }
}

/// One outage of a validated [`System`](super::System).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Outage {
    /// The unit's position in [`System::units`](super::System::units).
    pub unit: usize,
    /// Which of its unit's outages this is, from 1.
    pub number: usize,
    /// Its own label, such as "Boiler survey".
    pub name: Option<String>,
    /// The first period in which it may start.
    pub earliest: Period,
    /// The last period in which it may start and, unless the horizon has an open end, still end inside it.
    pub latest: Period,
    /// Its length in periods, at least 1.
    pub duration: usize,
    /// The capacity in MW that it takes out of service while the unit has its `capacity_mw`, or that it takes from a tie.
    pub lost_mw: f64,
    /// The least number of periods in service before it.
    pub min_spacing: usize,
    /// Whether its dates are settled, so that no scenario or repair moves it.
    pub fixed: bool,
    /// The start that was asked for. `deviation` counts from it where there is no standing plan.
    pub preferred_start: Option<Period>,
    /// What `deviation` counts for each period that it moves, and what it counts to decline it.
    pub priority: f64,
    /// Whether it may be declined.
    pub optional: bool,
    /// Whether it leaves the unit as old as it was. Every optional outage does.
    pub minor: bool,
    pub(crate) start_days: Option<Weekdays>,
    pub(crate) overrun: Option<Overrun>,
    /// The periods that it ran before the horizon. With any, it is under way in the first period, and `duration` is the rest.
    pub(crate) carried_over: usize,
    /// Its first day by the standing plan, where that lies before the horizon.
    pub(crate) began: Option<Date>,
    /// The numbers of its first and last start, where none lies in the horizon. It is then [set aside](super::Aside).
    pub(crate) outside: Option<(i64, i64)>,
    /// For the objective `own`.
    pub(crate) start_costs: Vec<StartCost>,
    pub(crate) pinned: Option<Pinned>,
    /// The starts beyond which no scenario or repair opens its window.
    pub(crate) widest: RangeInclusive<Period>,
    pub(crate) depth: Depth,
    /// For each resource, the need in each period of the outage; empty where it needs none.
    pub(crate) needs: Vec<Vec<f64>>,
}

impl Outage {
    /// The last period of the outage when it starts in `start`.
    pub fn end(&self, start: Period) -> Period {
        Period::at(start.index() + self.duration - 1)
    }

    /// What it needs of a resource so many periods after its start. Its last need lasts through a buffer and a turnaround.
    pub(crate) fn need(&self, resource: usize, step: usize) -> f64 {
        let profile = &self.needs[resource];
        profile.get(step).or(profile.last()).copied().unwrap_or(0.0)
    }

    /// Whether it has a start of its own, preferred or fixed.
    pub(crate) fn is_dated(&self) -> bool {
        self.fixed || self.preferred_start.is_some()
    }
}

/// What it costs for an outage to start in any of these periods.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct StartCost {
    pub from: Period,
    pub to: Period,
    pub cost: f64,
}
