//! Checks the figures that are given by period.

use crate::error::Place;
use crate::system::{CREW, Period, Resource};

use super::Review;

impl Review<'_> {
    pub(super) fn periods(&mut self) {
        let parts = self.parts;
        if parts.calendar.start.is_some() && parts.calendar.last_day(Period::at(self.horizon())).is_none() {
            self.fault(Place::System, "start_date", "the horizon would end after the year 9999");
        }
        for (p, &demand) in parts.demand.iter().enumerate() {
            self.figure(Place::Period(p), "demand_mw", demand);
        }
        if let Some(prices) = &parts.price {
            self.one_a_period("price", prices.len());
            for (p, &price) in prices.iter().enumerate() {
                self.signed_figure(Place::Period(p), "price", price);
            }
        }
        if let Some(load) = &parts.load {
            self.one_a_period("load_mw", load.len());
            for (p, slices) in load.iter().enumerate() {
                if slices.is_empty() {
                    self.fault(Place::Period(p), "load_mw", "the period has no load; expected at least one figure");
                }
                for &slice in slices {
                    self.figure(Place::Period(p), "load_mw", slice);
                }
            }
        }
    }

    pub(super) fn resources(&mut self) -> Vec<Resource> {
        let mut resources = Vec::new();
        for (r, (name, given)) in self.parts.limits.iter().enumerate() {
            let field = if r == CREW { name.clone() } else { format!("limit_{name}") };
            for (p, &limit) in given.iter().enumerate().filter(|(_, limit)| **limit != f64::INFINITY) {
                self.figure(if given.len() == 1 { Place::System } else { Place::Period(p) }, &field, limit);
            }
            let limit = match given[..] {
                [only] => vec![only; self.horizon()],
                _ => given.clone(),
            };
            self.one_a_period(&field, limit.len());
            resources.push(Resource { name: name.clone(), limit, turnaround: 0 });
        }
        for (name, periods) in &self.parts.turnarounds {
            let field = format!("turnaround_{name}");
            self.span(Place::System, &field, *periods);
            match resources.iter_mut().find(|resource| resource.name == *name) {
                Some(resource) => resource.turnaround = *periods,
                None => {
                    self.fault(Place::System, &field, format!("there is no such resource; expected `limit_{name}` too"))
                }
            }
        }
        resources
    }

    /// One figure for all periods, or one for each, as one for each.
    pub(super) fn by_period(&mut self, field: &str, given: &[f64]) -> Vec<f64> {
        if let [only] = *given {
            self.figure(Place::System, field, only);
            return vec![only; self.horizon()];
        }
        self.one_a_period(field, given.len());
        for (p, &figure) in given.iter().enumerate() {
            self.figure(Place::Period(p), field, figure);
        }
        given.to_vec()
    }

    fn one_a_period(&mut self, field: &str, count: usize) {
        if count != self.horizon() {
            let message = format!("{count} periods are given; expected the {} of the demand", self.horizon());
            self.fault(Place::System, field, message);
        }
    }
}
