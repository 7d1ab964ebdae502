//! Turns a builder's parts into a [`System`], or into a list of everything that is wrong with them.

mod calendar;
mod fleet;
mod grid;
mod load;
mod periods;
mod rules;
mod stores;
mod ties;

use std::collections::HashMap;

use crate::error::{Fault, Place};

use super::limits::{
    MAX_CAPS, MAX_FIGURE, MAX_OUTAGES, MAX_PERIODS, MAX_PROFILE, MAX_RATINGS, MAX_RESOURCES, MAX_SLICES, MAX_TIES,
    MAX_UNITS,
};
use super::{Basis, LOST_LOAD_COST, Load, Period, Ratings, Scenario, Stores, System, SystemBuilder};

pub(super) fn system(mut parts: SystemBuilder) -> Result<System, Vec<Fault>> {
    let basis = settle_horizon(&mut parts);
    let plants = parts.units.len();
    let faults = ties::add_as_units(&mut parts);
    let mut review = Review { parts: &parts, plants, units: HashMap::new(), faults };
    review.size();
    let areas = if review.faults.is_empty() { review.areas() } else { Vec::new() };
    if !review.faults.is_empty() {
        return Err(review.faults);
    }
    let layout = review.load(&areas);
    let grid = review.grid(&areas, basis);
    review.figure(Place::System, "safety_margin", parts.safety_margin);
    review.periods();
    let resources = review.resources();
    let (reserve, imports) =
        (review.by_period("reserve_mw", &parts.reserve), review.by_period("imports_mw", &parts.imports));
    review.units();
    let ratings = review.ratings();
    let inflows = review.stores();
    let mut outages = review.outages();
    review.start_costs(&mut outages);
    let exclusions = review.exclusions();
    let precedences = review.precedences(&outages);
    let together = review.together(&outages);
    let blackouts = review.blackouts();
    let caps = review.caps();
    review.start_days(Place::System, parts.start_days);
    review.confidence();
    if !review.faults.is_empty() {
        return Err(review.faults);
    }
    let plain = parts.load.map(|mw| Load::new(vec![String::new()], vec![mw], vec![Vec::new()]));
    let ratings = Ratings::new(&parts.units, parts.demand.len(), ratings);
    let mut system = System {
        name: parts.name,
        calendar: parts.calendar,
        stores: Stores::new(&parts.units, parts.demand.len(), &ratings, &inflows),
        ratings,
        safety_margin: parts.safety_margin,
        demand: parts.demand,
        reserve,
        imports,
        price: parts.price,
        load: plain.or(layout.load(parts.grid.series)),
        grid,
        lost_load_cost: parts.grid.lost_load_cost.unwrap_or(LOST_LOAD_COST),
        units: parts.units,
        outages,
        resources,
        exclusions,
        precedences,
        together,
        blackouts,
        caps,
        start_days: parts.start_days,
        confidence: parts.confidence,
        has_demand_rule: parts.has_demand_rule,
        tolerate: parts.tolerate,
        open_end: parts.open_end,
        objective: parts.objective,
        replan: None,
        held: Default::default(),
        scenario: Scenario::default(),
        remarks: Default::default(),
    };
    grid::sum_up(&mut system);
    Ok(system)
}

/// Where the system has no demand of its own, gives it one of zero over the periods that its areas or its load have.
fn settle_horizon(parts: &mut SystemBuilder) -> Basis {
    if !parts.demand.is_empty() {
        return Basis::Peak;
    }
    let of_areas = parts.grid.demands.iter().filter_map(|area| Some(area.demand_mw.as_ref()?.len())).max();
    let of_load = parts.grid.series.iter().map(|series| &series.load_mw).chain(&parts.load).map(Vec::len).max();
    parts.demand = vec![0.0; of_areas.or(of_load).unwrap_or(0)];
    if of_areas.is_some() { Basis::AreaPeaks } else { Basis::Slices }
}

struct Review<'a> {
    parts: &'a SystemBuilder,
    /// How many of the units are no ties.
    plants: usize,
    units: HashMap<&'a str, usize>,
    faults: Vec<Fault>,
}

impl Review<'_> {
    fn fault(&mut self, place: Place, field: &str, message: impl Into<String>) {
        self.faults.push(Fault { place, field: field.into(), message: message.into() });
    }

    fn horizon(&self) -> usize {
        self.parts.demand.len()
    }

    /// No outage lasts longer.
    fn longest(&self) -> usize {
        if self.parts.open_end { MAX_PERIODS } else { self.horizon() }
    }

    fn size(&mut self) {
        let parts = self.parts;
        let outages = parts.outages.iter().filter(|o| o.outside.is_none() || !o.fixed || o.optional);
        let profile = outages.clone().map(|o| o.duration.min(MAX_PERIODS) * (1 + o.needs.len()));
        let slices = parts.grid.series.iter().flat_map(|series| &series.load_mw).map(Vec::len);
        for (field, what, count, least, most) in [
            ("period", "periods", self.horizon(), 1, MAX_PERIODS),
            ("unit", "units", self.plants, 1, MAX_UNITS),
            ("unit", "outages", outages.count(), 0, MAX_OUTAGES),
            ("period", "further resources", parts.limits.len() - 1, 0, MAX_RESOURCES),
            ("capacity_mw", "ratings", parts.ratings.len(), 0, MAX_RATINGS),
            ("load_mw", "slices of load over all areas and weather years", slices.sum(), 0, MAX_SLICES),
            ("from", "ties", parts.grid.ties.len(), 0, MAX_TIES),
            ("cap", "caps", parts.caps.len(), 0, MAX_CAPS),
            ("duration", "periods of outage and resource need", profile.sum(), 0, MAX_PROFILE),
        ] {
            if count < least {
                self.fault(Place::System, field, format!("there are no {what}; expected at least one"));
            } else if count > most {
                self.fault(Place::System, field, format!("there are {count} {what}, and the limit is {most}"));
            }
        }
    }

    /// A figure that cannot be negative.
    fn figure(&mut self, place: Place, field: &str, value: f64) {
        if value < 0.0 {
            self.fault(place, field, "the figure is negative; expected 0 or more");
        } else {
            self.signed_figure(place, field, value);
        }
    }

    fn signed_figure(&mut self, place: Place, field: &str, value: f64) {
        if !value.is_finite() {
            self.fault(place, field, "expected a finite number");
        } else if value.abs() > MAX_FIGURE {
            self.fault(place, field, format!("the figure is too large; the limit is {MAX_FIGURE}"));
        }
    }

    /// A number of periods.
    fn span(&mut self, place: Place, field: &str, periods: usize) {
        if periods > MAX_PERIODS {
            self.fault(place, field, format!("expected at most {MAX_PERIODS} periods"));
        }
    }

    fn period(&mut self, place: Place, field: &str, number: usize) -> Option<Period> {
        let period = Period::new(number).filter(|_| number <= MAX_PERIODS);
        if period.is_none() {
            self.fault(place, field, format!("expected a period from 1 to {}", self.horizon()));
        }
        period
    }

    fn unit(&mut self, place: Place, field: &str, name: &str) -> Option<usize> {
        let found = self.units.get(name).copied();
        if found.is_none() {
            // Comparing with every unit for each of very many faults would take minutes.
            let hint = (self.faults.len() < 200)
                .then(|| super::nearest(name, self.parts.units.iter().map(|u| u.name.as_str())));
            let hint = hint.flatten().map(|near| format!("; did you mean {near:?}?")).unwrap_or_default();
            self.fault(place, field, format!("there is no unit named {name:?}{hint}"));
        }
        found
    }
}
