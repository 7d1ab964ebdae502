//! What a schedule leaves in service, for other models.

use crate::error::Result;
use crate::system::System;

use super::Schedule;

impl System {
    /// For each unit, and then each period, the share of its capacity that its rating and its outages leave in service.
    /// A [tie](crate::Unit::is_tie) has the share of its greater limit.
    ///
    /// # Errors
    /// [`Error::Request`](crate::Error::Request) where the schedule is that of another system.
    pub fn availability(&self, schedule: &Schedule) -> Result<Vec<Vec<f64>>> {
        schedule.belongs_to(self)?;
        let of_unit = |unit: usize| {
            let of_tie =
                self.units[unit].tie.map(|tie| self.grid.ties[tie]).map(|tie| tie.capacity_mw.max(tie.reverse_mw));
            let rating = |period: usize| of_tie.unwrap_or_else(|| self.given_rating(unit, period));
            let mut in_service = Vec::from_iter((0..self.horizon()).map(rating));
            for outage in self.outages_of(unit) {
                let lost = |period: usize| self.outages[outage].depth.of(rating(period));
                schedule.running(self, outage).for_each(|period| in_service[period] -= lost(period));
            }
            let capacity = of_tie.unwrap_or(self.units[unit].capacity_mw);
            in_service.into_iter().map(|mw| if mw > 0.0 { mw / capacity } else { 0.0 }).collect()
        };
        Ok((0..self.units.len()).map(of_unit).collect())
    }
}
