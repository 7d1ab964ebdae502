//! What a schedule leaves in service, for other models.

use crate::error::Result;
use crate::system::System;

use super::Schedule;

impl System {
    /// For each unit, and then each period, the share of its capacity that its rating and its outages leave in service.
    ///
    /// # Errors
    /// [`Error::Request`](crate::Error::Request) where the schedule is that of another system.
    pub fn availability(&self, schedule: &Schedule) -> Result<Vec<Vec<f64>>> {
        schedule.belongs_to(self)?;
        let of_unit = |unit: usize| {
            let mut in_service = Vec::from_iter((0..self.horizon()).map(|period| self.given_rating(unit, period)));
            for outage in self.outages_of(unit) {
                let lost = |period: usize| self.outages[outage].depth.of(self.given_rating(unit, period));
                schedule.running(self, outage).for_each(|period| in_service[period] -= lost(period));
            }
            let capacity = self.units[unit].capacity_mw;
            in_service.into_iter().map(|mw| if mw > 0.0 { mw / capacity } else { 0.0 }).collect()
        };
        Ok((0..self.units.len()).map(of_unit).collect())
    }
}
