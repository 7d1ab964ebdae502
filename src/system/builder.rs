//! Collects a system's parts by name, as a user gives them.

use crate::error::{Error, Result};

use super::grid::GridParts;
use super::{Calendar, Depth, PeriodLength, System, Unit, validate};

/// An outage as it is asked for. Periods count from 1.
#[derive(Debug, Clone, PartialEq)]
pub struct OutageRequest {
    pub(crate) unit: String,
    pub(crate) duration: usize,
    pub(crate) earliest: Option<usize>,
    pub(crate) latest: Option<usize>,
    pub(crate) name: Option<String>,
    pub(crate) fixed: bool,
    /// The first and last period in which its unit exists.
    pub(crate) within: Option<(usize, usize)>,
    pub(crate) preferred_start: Option<usize>,
    pub(crate) priority: f64,
    pub(crate) depth: Depth,
    pub(crate) min_spacing: usize,
    pub(crate) needs: Vec<(String, Vec<f64>)>,
}

impl OutageRequest {
    /// An outage of the whole unit that may start at any time and needs no resource.
    pub fn new(unit: impl Into<String>, duration: usize) -> Self {
        Self {
            unit: unit.into(),
            duration,
            earliest: None,
            latest: None,
            name: None,
            fixed: false,
            within: None,
            preferred_start: None,
            priority: 1.0,
            depth: Depth::Whole,
            min_spacing: 0,
            needs: Vec::new(),
        }
    }

    /// Sets the first and last period in which it may start.
    pub fn window(self, earliest: usize, latest: usize) -> Self {
        Self { earliest: Some(earliest), latest: Some(latest), ..self }
    }

    /// Settles its start, so that no scenario or repair moves it.
    pub fn fixed(self, start: usize) -> Self {
        Self { fixed: true, ..self.window(start, start) }
    }

    /// Gives it a label of its own, by which outputs show it and a precedence may name it.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets the start that is asked for, from which `deviation` counts where there is no standing plan.
    pub fn preferred_start(self, start: usize) -> Self {
        Self { preferred_start: Some(start), ..self }
    }

    /// Sets what `deviation` counts for each period that it moves; 1 by default.
    pub fn priority(self, priority: f64) -> Self {
        Self { priority, ..self }
    }

    /// Sets the people needed: one figure, or one for each period of the outage.
    pub fn crew(self, profile: impl IntoIterator<Item = f64>) -> Self {
        self.need("crew", profile)
    }

    /// Sets the need for a resource: one figure, or one for each period of the outage.
    pub fn need(mut self, resource: impl Into<String>, profile: impl IntoIterator<Item = f64>) -> Self {
        replace(&mut self.needs, resource.into(), profile.into_iter().collect());
        self
    }

    /// Makes it a partial outage that takes only this capacity out of service.
    pub fn lost_mw(self, lost_mw: f64) -> Self {
        Self { depth: Depth::Takes(lost_mw), ..self }
    }

    /// Makes it a partial outage that leaves this capacity in service.
    pub fn available_mw(self, available_mw: f64) -> Self {
        Self { depth: Depth::Leaves(available_mw), ..self }
    }

    /// Sets the least number of periods in service before it. For a unit's first outage, the unit's age counts.
    pub fn min_spacing(self, periods: usize) -> Self {
        Self { min_spacing: periods, ..self }
    }
}

#[derive(Debug, Clone)]
pub(super) struct ExclusionRequest {
    pub name: String,
    pub limit: usize,
    pub units: Vec<String>,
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
    pub(super) outages: Vec<OutageRequest>,
    pub(super) limits: Vec<(String, Vec<f64>)>,
    pub(super) exclusions: Vec<ExclusionRequest>,
    pub(super) precedences: Vec<PrecedenceRequest>,
    /// Each group's name, and its outages.
    pub(super) together: Vec<(String, Vec<String>)>,
    pub(super) blackouts: Vec<BlackoutRequest>,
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
            outages: Vec::new(),
            limits: vec![("crew".into(), vec![f64::INFINITY])],
            exclusions: Vec::new(),
            precedences: Vec::new(),
            together: Vec::new(),
            blackouts: Vec::new(),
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

    /// Adds an outage. A unit's outages happen in the order in which they are added.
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

    /// Makes each of these outages run within the longest of them, as a steam turbine's does with its gas turbines'.
    /// They are named as in a [`precedence`](Self::precedence).
    pub fn together(mut self, group: impl Into<String>, outages: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.together.push((group.into(), outages.into_iter().map(Into::into).collect()));
        self
    }

    /// Keeps these units, or all if none is named, in service from period `from` to period `to`.
    pub fn blackout(mut self, units: impl IntoIterator<Item = impl Into<String>>, from: usize, to: usize) -> Self {
        let units = units.into_iter().map(Into::into).collect();
        self.blackouts.push(BlackoutRequest { units, from, to });
        self
    }

    /// Validates the parts and makes the system.
    ///
    /// # Errors
    /// [`Error::System`], with every fault found.
    pub fn build(self) -> Result<System> {
        validate::system(self).map_err(Error::System)
    }
}

fn replace(named: &mut Vec<(String, Vec<f64>)>, name: String, figures: Vec<f64>) {
    match named.iter_mut().find(|(known, _)| *known == name) {
        Some((_, old)) => *old = figures,
        None => named.push((name, figures)),
    }
}
