//! The size limits, checked before anything of that size is allocated.

use crate::error::{Error, Result};

use super::System;

pub(crate) const MAX_UNITS: usize = 50_000;
pub(crate) const MAX_OUTAGES: usize = 50_000;
pub(crate) const MAX_PERIODS: usize = 100_000;
/// Stretches of periods in which one unit has a rating.
pub(crate) const MAX_RATINGS: usize = 2_000_000;
/// The demand rule holds for each set of areas, and their number doubles with each area.
pub(crate) const MAX_AREAS: usize = 12;
pub(crate) const MAX_TIES: usize = 1_000;
/// Periods times the connected sets of areas.
pub(crate) const MAX_SET_PERIODS: usize = 20_000_000;
/// Slices of load, summed over all areas and weather years.
pub(crate) const MAX_SLICES: usize = 20_000_000;
pub(crate) const MAX_CAPS: usize = 10_000;
/// Resources beside the crew.
pub(crate) const MAX_RESOURCES: usize = 100;
/// Possible starts, summed over all outages.
pub(crate) const MAX_STARTS: usize = 50_000_000;
/// Periods times the limits that each has: demand, resources, exclusion groups, caps, and units whose outages may pass
/// each other.
pub(crate) const MAX_PERIOD_LIMITS: usize = 50_000_000;
/// The durations of all outages, times one more than the resources that each needs.
pub(crate) const MAX_PROFILE: usize = 50_000_000;
/// The largest figure of any kind: sums and squares of such figures stay finite.
pub(crate) const MAX_FIGURE: f64 = 1e9;

impl System {
    /// Refuses a system whose tables for a search would be too large.
    pub(crate) fn check_search_size(&self) -> Result<()> {
        let starts: usize = self.outages.iter().map(|o| o.latest.index() - o.earliest.index() + 1).sum();
        let loose = (0..self.units.len()).filter(|&unit| !self.is_chain(unit, &self.orders_of(unit))).count();
        let limits = self.horizon() * (1 + self.resources.len() + self.exclusions.len() + self.caps.len() + loose);
        if starts > MAX_STARTS {
            return Err(Error::TooLarge(format!(
                "the windows allow {starts} starts in all, and the limit is {MAX_STARTS}; narrow the windows or use longer periods"
            )));
        }
        if limits > MAX_PERIOD_LIMITS {
            return Err(Error::TooLarge(format!(
                "periods × (groups + resources + caps) is {limits}, and the limit is {MAX_PERIOD_LIMITS}; use fewer groups or longer periods"
            )));
        }
        Ok(())
    }
}
