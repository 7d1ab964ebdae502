//! Collects a system's parts by name, as a user gives them.

use jiff::civil::Weekday;

use crate::error::{Error, Result};

use super::grid::GridParts;
use super::{Calendar, CapRequest, OutageRequest, PeriodLength, System, Unit, Weekdays, validate};

#[derive(Debug, Clone)]
pub(super) struct ExclusionRequest {
    pub name: String,
    pub limit: usize,
    pub units: Vec<String>,
}

#[derive(Debug, Clone)]
pub(super) struct StartCostRequest {
    pub outage: String,
    pub from: usize,
    pub to: usize,
    pub cost: f64,
}

#[derive(Debug, Clone)]
pub(super) struct PrecedenceRequest {
    pub before: String,
    pub after: String,
    pub min_gap: usize,
    pub max_gap: Option<usize>,
}

#[derive(Debug, Clone)]
pub(super) struct BlackoutRequest {
    pub units: Vec<String>,
    pub from: usize,
    pub to: usize,
    pub of_starts: bool,
}

#[derive(Debug, Clone)]
pub(super) struct RatingRequest {
    pub unit: String,
    pub from: usize,
    pub to: usize,
    pub mw: f64,
}

/// Builds a [`System`] in code. Nothing is checked until [`build`](Self::build), which reports every fault at once.
#[derive(Debug, Clone)]
#[must_use]
pub struct SystemBuilder {
    pub(super) name: String,
    pub(crate) calendar: Calendar,
    pub(super) safety_margin: f64,
    pub(super) demand: Vec<f64>,
    pub(super) reserve: Vec<f64>,
    pub(super) imports: Vec<f64>,
    pub(super) price: Option<Vec<f64>>,
    pub(super) load: Option<Vec<Vec<f64>>>,
    pub(super) grid: GridParts,
    pub(super) units: Vec<Unit>,
    pub(super) ratings: Vec<RatingRequest>,
    pub(super) inflows: Vec<RatingRequest>,
    pub(super) outages: Vec<OutageRequest>,
    pub(super) limits: Vec<(String, Vec<f64>)>,
    pub(super) exclusions: Vec<ExclusionRequest>,
    pub(super) precedences: Vec<PrecedenceRequest>,
    pub(super) start_costs: Vec<StartCostRequest>,
    /// Each group's name, and its outages.
    pub(super) together: Vec<(String, Vec<String>)>,
    pub(super) blackouts: Vec<BlackoutRequest>,
    pub(super) caps: Vec<CapRequest>,
    pub(super) turnarounds: Vec<(String, usize)>,
    pub(crate) start_days: Option<Weekdays>,
    pub(crate) confidence: Option<f64>,
    pub(crate) has_demand_rule: bool,
    pub(crate) tolerate: bool,
    pub(crate) open_end: bool,
    pub(crate) objective: Option<String>,
}

impl SystemBuilder {
    pub(super) fn new(name: String, demand: Vec<f64>) -> Self {
        Self {
            name,
            calendar: Calendar::default(),
            safety_margin: 0.0,
            demand,
            reserve: vec![0.0],
            imports: vec![0.0],
            price: None,
            load: None,
            grid: GridParts::default(),
            units: Vec::new(),
            ratings: Vec::new(),
            inflows: Vec::new(),
            outages: Vec::new(),
            limits: vec![("crew".into(), vec![f64::INFINITY])],
            exclusions: Vec::new(),
            precedences: Vec::new(),
            start_costs: Vec::new(),
            together: Vec::new(),
            blackouts: Vec::new(),
            caps: Vec::new(),
            turnarounds: Vec::new(),
            start_days: None,
            confidence: None,
            has_demand_rule: true,
            tolerate: false,
            open_end: false,
            objective: None,
        }
    }

    /// Sets the length of a period; a week by default.
    pub fn period(mut self, length: PeriodLength) -> Self {
        self.calendar.length = length;
        self
    }

    /// Sets the share of demand that must be in service above it, such as 0.15.
    pub fn safety_margin(self, safety_margin: f64) -> Self {
        Self { safety_margin, ..self }
    }

    /// Sets the MW that must be in service on top of the demand and its margin: one figure, or one for each period.
    pub fn reserve_mw(self, reserve_mw: impl IntoIterator<Item = f64>) -> Self {
        Self { reserve: reserve_mw.into_iter().collect(), ..self }
    }

    /// Sets the firm supply from outside, which counts in the demand rule: one figure, or one for each period.
    pub fn imports_mw(self, imports_mw: impl IntoIterator<Item = f64>) -> Self {
        Self { imports: imports_mw.into_iter().collect(), ..self }
    }

    /// Sets the people available: one figure, or one for each period.
    pub fn crew(self, limit: impl IntoIterator<Item = f64>) -> Self {
        self.resource("crew", limit)
    }

    /// Sets a resource's limit: one figure, or one for each period. Infinity means no limit.
    pub fn resource(mut self, name: impl Into<String>, limit: impl IntoIterator<Item = f64>) -> Self {
        replace(&mut self.limits, name.into(), limit.into_iter().collect());
        self
    }

    /// Sets the price of a MWh in each period.
    pub fn price(self, price: impl IntoIterator<Item = f64>) -> Self {
        Self { price: Some(price.into_iter().collect()), ..self }
    }

    /// Sets the load in MW in equal slices, such as hours, of each period.
    pub fn load(self, load_mw: impl IntoIterator<Item = Vec<f64>>) -> Self {
        Self { load: Some(load_mw.into_iter().collect()), ..self }
    }

    /// Adds a unit.
    pub fn unit(mut self, unit: Unit) -> Self {
        self.units.push(unit);
        self
    }

    /// Gives a unit this capacity from period `from` to period `to`. Where ratings overlap, the last one counts.
    pub fn rating(mut self, unit: impl Into<String>, from: usize, to: usize, capacity_mw: f64) -> Self {
        self.ratings.push(RatingRequest { unit: unit.into(), from, to, mw: capacity_mw });
        self
    }

    /// Adds an outage. Those of a unit that have no preferred or fixed start happen in the order in which they are added.
    pub fn outage(mut self, outage: OutageRequest) -> Self {
        self.outages.push(outage);
        self
    }

    /// Lets at most `limit` of these units be out at once.
    pub fn exclusion(
        mut self,
        name: impl Into<String>,
        limit: usize,
        units: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        let units = units.into_iter().map(Into::into).collect();
        self.exclusions.push(ExclusionRequest { name: name.into(), limit, units });
        self
    }

    /// Bounds the periods between the end of `before` and the start of `after`.
    /// A unit's name stands for its first outage, and `NAME#2` for its second. An outage's own name will do too.
    pub fn precedence(
        mut self,
        before: impl Into<String>,
        after: impl Into<String>,
        min_gap: usize,
        max_gap: Option<usize>,
    ) -> Self {
        self.precedences.push(PrecedenceRequest { before: before.into(), after: after.into(), min_gap, max_gap });
        self
    }

    /// Adds to what it costs, by the objective `own`, for an outage to start in any period from `from` to `to`.
    /// The cost may be negative. The outage is named as in a [`precedence`](Self::precedence).
    pub fn start_cost(mut self, outage: impl Into<String>, from: usize, to: usize, cost: f64) -> Self {
        self.start_costs.push(StartCostRequest { outage: outage.into(), from, to, cost });
        self
    }

    /// Makes each of these outages run within the longest of them, as a steam turbine's does with its gas turbines'.
    /// They are named as in a [`precedence`](Self::precedence).
    pub fn together(mut self, group: impl Into<String>, outages: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.together.push((group.into(), outages.into_iter().map(Into::into).collect()));
        self
    }

    /// Keeps these units, or all if none is named, in service from period `from` to period `to`.
    pub fn blackout(mut self, units: impl IntoIterator<Item = impl Into<String>>, from: usize, to: usize) -> Self {
        let units = units.into_iter().map(Into::into).collect();
        self.blackouts.push(BlackoutRequest { units, from, to, of_starts: false });
        self
    }

    /// As a [`blackout`](Self::blackout), but an outage may run through it and only not start, as over a holiday.
    pub fn blackout_of_starts(
        self,
        units: impl IntoIterator<Item = impl Into<String>>,
        from: usize,
        to: usize,
    ) -> Self {
        let mut builder = self.blackout(units, from, to);
        builder.blackouts.last_mut().into_iter().for_each(|blackout| blackout.of_starts = true);
        builder
    }

    /// Lets outages start only on these days of the week, but for those that are fixed or have days of their own.
    pub fn start_days(self, days: impl IntoIterator<Item = Weekday>) -> Self {
        Self { start_days: Some(days.into_iter().collect()), ..self }
    }

    /// Keeps a resource, such as `crew`, taken for so many periods after an outage ends, at the outage's last need.
    pub fn turnaround(mut self, resource: impl Into<String>, periods: usize) -> Self {
        replace(&mut self.turnarounds, resource.into(), periods);
        self
    }

    /// Gives each outage the [buffer](System::buffer) within which it ends with this chance, such as 0.9.
    pub fn confidence(self, confidence: f64) -> Self {
        Self { confidence: Some(confidence), ..self }
    }

    /// Drops the demand rule, for studies in which loss of load or cost decides.
    pub fn without_demand_rule(self) -> Self {
        Self { has_demand_rule: false, ..self }
    }

    /// Lets a rule stay broken where the load and the outages that cannot move break it by themselves.
    /// No other outage may then add to the breach.
    pub fn tolerate(self) -> Self {
        Self { tolerate: true, ..self }
    }

    /// Lets an outage run on past the horizon, where its window says so. Only the part inside counts.
    pub fn open_end(self) -> Self {
        Self { open_end: true, ..self }
    }

    /// Validates the parts and makes the system.
    ///
    /// # Errors
    /// [`Error::System`], with every fault found.
    pub fn build(self) -> Result<System> {
        validate::system(self).map_err(Error::System)
    }
}

pub(super) fn replace<T>(named: &mut Vec<(String, T)>, name: String, figures: T) {
    match named.iter_mut().find(|(known, _)| *known == name) {
        Some((_, old)) => *old = figures,
        None => named.push((name, figures)),
    }
}
