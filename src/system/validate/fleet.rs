//! Checks units and outages.

use std::ops::RangeInclusive;

use crate::error::Place;
use crate::system::limits::MAX_PERIODS;
use crate::system::{Depth, Outage, OutageRequest, Period, Rating};

use super::Review;

impl Review<'_> {
    pub(super) fn units(&mut self) {
        for (u, unit) in self.parts.units.iter().enumerate() {
            let place = Place::Unit(u);
            if unit.name.trim().is_empty() {
                self.fault(place, "unit", "the unit has no name");
            }
            if self.units.insert(&unit.name, u).is_some() {
                self.fault(place, "unit", format!("another unit is already named {:?}", unit.name));
            }
            self.figure(place, "capacity_mw", unit.capacity_mw);
            for (field, value) in
                [("failure_rate", unit.failure_rate), ("age", unit.age), ("marginal_cost", unit.marginal_cost)]
            {
                self.figure(place, field, value.unwrap_or(0.0));
            }
            let wear = [("weibull_shape", unit.weibull_shape), ("weibull_scale", unit.weibull_scale)];
            for (field, value) in wear.into_iter().filter(|_| unit.weibull_shape.or(unit.weibull_scale).is_some()) {
                match value {
                    None => self.fault(place, field, "`weibull_shape` and `weibull_scale` go together; give both"),
                    Some(0.0) => self.fault(place, field, "expected a figure above 0"),
                    Some(value) => self.figure(place, field, value),
                }
            }
            if unit.forced_outage_rate.is_some_and(|rate| !(0.0..=1.0).contains(&rate)) {
                self.fault(place, "forced_outage_rate", "expected a probability from 0 to 1, such as 0.05 or 5%");
            }
        }
    }

    pub(super) fn ratings(&mut self) -> Vec<Rating> {
        let mut ratings = Vec::new();
        for (i, request) in self.parts.ratings.iter().enumerate() {
            let place = Place::Rating(i);
            self.figure(place, "capacity_mw", request.mw);
            let unit = self.unit(place, "units", &request.unit);
            if unit.is_some_and(|unit| unit >= self.plants) {
                self.fault(place, "units", "a tie has no ratings; give it a fixed outage with `lost_mw`");
            }
            let (from, to) = (self.period(place, "from", request.from), self.period(place, "to", request.to));
            let (Some(unit), Some(from), Some(to)) = (unit, from, to) else { continue };
            if to < from {
                self.fault(place, "to", format!("the rating ends before it begins; expected period {from} or later"));
            }
            ratings.push(Rating { unit, periods: from.index()..to.number(), mw: request.mw });
        }
        ratings
    }

    /// The outages whose unit is known, grouped by unit.
    pub(super) fn outages(&mut self) -> Vec<Outage> {
        let mut counts = vec![0; self.parts.units.len()];
        let (mut outages, mut is_renewed) = (Vec::new(), vec![false; counts.len()]);
        for (o, request) in self.parts.outages.iter().enumerate() {
            let place = Place::Outage(o);
            let Some(unit) = self.unit(place, "unit", &request.unit) else { continue };
            counts[unit] += 1;
            let tie = self.parts.units[unit].tie.map(|tie| &self.parts.grid.ties[tie]);
            let of_tie = tie.map(|tie| tie.capacity_mw.max(tie.reverse_mw.unwrap_or(0.0)));
            let (capacity, minor) =
                (of_tie.unwrap_or(self.parts.units[unit].capacity_mw), request.minor || request.optional);
            let is_first = !minor && !std::mem::replace(&mut is_renewed[unit], true);
            self.start_days(place, request.start_days.filter(|_| !request.fixed));
            self.overrun(place, request.overrun);
            let depth = self.depth(place, request.depth, capacity);
            self.figure(place, "priority", request.priority);
            self.span(place, "min_spacing", request.min_spacing);
            if is_first && request.min_spacing > 0 && self.parts.units[unit].age.is_none() {
                self.fault(
                    place,
                    "min_spacing",
                    "the spacing of a unit's first outage counts from its `age`, which is missing",
                );
            }
            let (earliest, latest) = self.window(place, request).unwrap_or((Period::at(0), Period::at(0)));
            outages.push(Outage {
                start_costs: Vec::new(),
                unit,
                number: counts[unit],
                name: request.name.clone(),
                earliest,
                latest,
                duration: request.duration,
                lost_mw: depth.of(capacity),
                min_spacing: request.min_spacing,
                fixed: request.fixed,
                preferred_start: request.preferred_start.and_then(|start| self.period(place, "preferred_start", start)),
                priority: request.priority,
                optional: request.optional,
                minor,
                start_days: request.start_days,
                overrun: request.overrun,
                carried_over: request.carried_over,
                began: request.began,
                outside: request.outside,
                pinned: None,
                widest: self.widest(request, earliest..=latest),
                depth,
                needs: self.needs(place, request),
            });
        }
        outages.sort_by_key(|outage| outage.unit);
        outages
    }

    /// A partial outage that takes the whole `capacity_mw` is a full one, also where a rating is higher.
    fn depth(&mut self, place: Place, depth: Depth, capacity: f64) -> Depth {
        let (field, mw, all) = match depth {
            Depth::Whole => return depth,
            Depth::Takes(mw) => ("lost_mw", mw, capacity),
            Depth::Leaves(mw) => ("available_mw", mw, 0.0),
        };
        self.figure(place, field, mw);
        if mw > capacity {
            self.fault(place, field, format!("expected at most the unit's capacity, {capacity} MW"));
        }
        if mw == all { Depth::Whole } else { depth }
    }

    fn widest(&self, request: &OutageRequest, window: RangeInclusive<Period>) -> RangeInclusive<Period> {
        if request.fixed {
            return window;
        }
        let (first, last) = request.within.unwrap_or((1, self.horizon()));
        let latest = Period::at(last.min(self.horizon()).saturating_sub(request.duration));
        Period::at(first.saturating_sub(1)).min(*window.start())..=latest.max(*window.end())
    }

    fn window(&mut self, place: Place, request: &OutageRequest) -> Option<(Period, Period)> {
        let (horizon, duration) = (self.horizon(), request.duration);
        if request.outside.is_some() {
            self.span(place, "duration", duration);
            return None;
        }
        let earliest = self.period(place, "earliest", request.earliest.unwrap_or(1));
        let latest = self.period(place, "latest", request.latest.unwrap_or(horizon));
        let may_cross = self.parts.open_end && request.latest.is_some();
        if !(1..=if may_cross { self.longest() } else { horizon }).contains(&duration) {
            self.fault(place, "duration", format!("expected from 1 to {horizon} periods, the length of the horizon"));
            return None;
        }
        let (earliest, latest, last) = (earliest?, latest?, Period::at(horizon - if may_cross { 1 } else { duration }));
        if latest < earliest && request.latest.is_some() {
            let message =
                format!("the window ends before it begins; expected period {earliest}, its earliest start, or later");
            self.fault(place, "latest", message);
        } else if last < earliest {
            let message = format!(
                "the window cannot hold the outage: {} from period {earliest} would end after the last period, {horizon}; expected period {last} or earlier",
                self.parts.calendar.length.count(duration)
            );
            self.fault(place, "earliest", message);
        }
        Some((earliest, latest.min(last)))
    }

    fn needs(&mut self, place: Place, request: &OutageRequest) -> Vec<Vec<f64>> {
        let mut needs = vec![Vec::new(); self.parts.limits.len()];
        for (name, profile) in &request.needs {
            let field = if name == "crew" { name.clone() } else { format!("need_{name}") };
            let Some(resource) = self.parts.limits.iter().position(|(known, _)| known == name) else {
                self.fault(
                    place,
                    &field,
                    format!("the resource has no limit; expected `limit_{name}` beside the demand"),
                );
                continue;
            };
            let faults = self.faults.len();
            for &need in profile {
                if self.faults.len() == faults {
                    self.figure(place, &field, need);
                }
            }
            if profile.len() != 1 && profile.len() != request.duration {
                let message = format!(
                    "the profile has {} figures; expected one, or one for each of the outage's {} periods",
                    profile.len(),
                    request.duration
                );
                self.fault(place, &field, message);
            } else if profile.iter().any(|&need| need > 0.0) {
                needs[resource] = profile.iter().copied().cycle().take(request.duration.min(MAX_PERIODS)).collect();
            }
        }
        needs
    }
}
