//! Checks units and outages.

use crate::error::Place;
use crate::system::{Outage, OutageRequest, Period};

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
            if unit.forced_outage_rate.is_some_and(|rate| !(0.0..=1.0).contains(&rate)) {
                self.fault(place, "forced_outage_rate", "expected a probability from 0 to 1, such as 0.05 or 5%");
            }
        }
    }

    /// The outages whose unit is known, grouped by unit.
    pub(super) fn outages(&mut self) -> Vec<Outage> {
        let mut counts = vec![0; self.parts.units.len()];
        let mut outages = Vec::new();
        for (o, request) in self.parts.outages.iter().enumerate() {
            let place = Place::Outage(o);
            let Some(unit) = self.unit(place, "unit", &request.unit) else { continue };
            counts[unit] += 1;
            let capacity = self.parts.units[unit].capacity_mw;
            if let Some(lost) = request.lost_mw {
                self.figure(place, "lost_mw", lost);
                if lost > capacity {
                    self.fault(place, "lost_mw", format!("expected at most the unit's capacity, {capacity} MW"));
                }
            }
            self.span(place, "min_spacing", request.min_spacing);
            if counts[unit] == 1 && request.min_spacing > 0 && self.parts.units[unit].age.is_none() {
                self.fault(
                    place,
                    "min_spacing",
                    "the spacing of a unit's first outage counts from its `age`, which is missing",
                );
            }
            let (earliest, latest) = self.window(place, request).unwrap_or((Period::at(0), Period::at(0)));
            outages.push(Outage {
                unit,
                number: counts[unit],
                earliest,
                latest,
                duration: request.duration,
                lost_mw: request.lost_mw.unwrap_or(capacity),
                min_spacing: request.min_spacing,
                needs: self.needs(place, request),
            });
        }
        outages.sort_by_key(|outage| outage.unit);
        outages
    }

    fn window(&mut self, place: Place, request: &OutageRequest) -> Option<(Period, Period)> {
        let (horizon, duration) = (self.horizon(), request.duration);
        let earliest = self.period(place, "earliest", request.earliest.unwrap_or(1));
        let latest = self.period(place, "latest", request.latest.unwrap_or(horizon));
        if !(1..=horizon).contains(&duration) {
            self.fault(place, "duration", format!("expected from 1 to {horizon} periods, the length of the horizon"));
            return None;
        }
        let (earliest, latest, last) = (earliest?, latest?, Period::at(horizon - duration));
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
                needs[resource] = profile.iter().copied().cycle().take(request.duration.min(self.horizon())).collect();
            }
        }
        needs
    }
}
