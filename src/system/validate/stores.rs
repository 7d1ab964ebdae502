//! Checks the figures of stores.

use crate::error::Place;
use crate::system::Rating;
use crate::system::limits::{MAX_RATINGS, MAX_SLICES};

use super::Review;

/// A round trip that keeps less is surely a slip.
const LEAST_EFFICIENCY: f64 = 0.01;

impl Review<'_> {
    /// Returns the inflows that are given by period.
    pub(super) fn stores(&mut self) -> Vec<Rating> {
        let parts = self.parts;
        for (u, unit) in parts.units.iter().enumerate() {
            let place = Place::Unit(u);
            let sizes = [("energy_mwh", unit.energy_mwh), ("charge_mw", unit.charge_mw), ("inflow_mw", unit.inflow_mw)];
            for (field, value) in sizes.into_iter().chain([("repair_hours", unit.repair_hours)]) {
                self.figure(place, field, value.unwrap_or(0.0));
            }
            if unit.repair_hours == Some(0.0) && unit.forced_outage_rate.is_some_and(|rate| rate > 0.0) {
                self.fault(place, "repair_hours", "a forced outage takes some time; expected a figure above 0");
            }
            if !unit.is_store() {
                let own =
                    [("charge_mw", unit.charge_mw), ("efficiency", unit.efficiency), ("inflow_mw", unit.inflow_mw)];
                for (field, _) in own.into_iter().filter(|(_, value)| value.is_some()) {
                    self.fault(
                        place,
                        field,
                        "only a store has this figure; give its `energy_mwh`, or leave this blank",
                    );
                }
                continue;
            }
            if unit.energy_mwh == Some(0.0) {
                self.fault(
                    place,
                    "energy_mwh",
                    "the store holds nothing; expected above 0, or a blank if it is no store",
                );
            }
            if unit.efficiency.is_some_and(|share| !(LEAST_EFFICIENCY..=1.0).contains(&share)) {
                let message =
                    "expected the share of what it draws that it gives back, from 1% to 100%, such as 0.85 or 85%";
                self.fault(place, "efficiency", message);
            }
        }
        self.size_of_stores();
        self.inflows()
    }

    fn size_of_stores(&mut self) {
        let parts = self.parts;
        let stores = parts.units.iter().filter(|unit| unit.is_store()).count();
        let first_area = parts.grid.series.iter().filter(|series| series.area == parts.grid.series[0].area);
        let slices: usize = first_area.map(|series| &series.load_mw).chain(&parts.load).flatten().map(Vec::len).sum();
        for (what, count, most) in
            [("periods", self.horizon(), MAX_RATINGS), ("slices of all weather years", slices, MAX_SLICES)]
        {
            if stores * count > most {
                let message = format!(
                    "stores × {what} is {}, and the limit is {most}; merge stores that are alike",
                    stores * count
                );
                self.fault(Place::System, "unit", message);
            }
        }
    }

    fn inflows(&mut self) -> Vec<Rating> {
        let mut inflows = Vec::new();
        for (i, request) in self.parts.inflows.iter().enumerate() {
            let place = Place::Inflow(i);
            self.figure(place, "inflow_mw", request.mw);
            let unit = self.unit(place, "units", &request.unit);
            let (from, to) = (self.period(place, "from", request.from), self.period(place, "to", request.to));
            let (Some(unit), Some(from), Some(to)) = (unit, from, to) else { continue };
            if !self.parts.units[unit].is_store() {
                self.fault(place, "inflow_mw", format!("{:?} is no store, as it has no `energy_mwh`", request.unit));
            } else if to < from {
                self.fault(place, "to", format!("the inflow ends before it begins; expected period {from} or later"));
            }
            inflows.push(Rating { unit, periods: from.index()..to.number(), mw: request.mw });
        }
        inflows
    }
}
