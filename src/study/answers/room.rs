//! The room that a plan leaves for one more request.

use crate::error::Result;
use crate::schedule::{Schedule, Usage};
use crate::system::{CapOf, System};

impl System {
    /// By period, how many MW more could be out, in whatever area, under the demand rule and the caps on all units' MW.
    /// Buffers count as out. It is infinite where nothing sets a limit.
    ///
    /// # Errors
    /// [`Error::Request`](crate::Error::Request) where the schedule is that of another system.
    pub fn room_mw(&self, schedule: &Schedule) -> Result<Vec<f64>> {
        schedule.belongs_to(self)?;
        let (usage, mut room) = (Usage::buffered(self, schedule), vec![f64::INFINITY; self.horizon()]);
        for set in self.area_sets().filter(|_| self.has_demand_rule) {
            for (p, required) in self.required_in(set).into_iter().enumerate() {
                room[p] = room[p].min(usage.available_to(self, set, p) - required);
            }
        }
        let holds_all = |units: &Option<Vec<usize>>| (0..self.plants()).all(|unit| self.is_among(units, unit));
        for cap in self.caps.iter().filter(|cap| cap.of == CapOf::Mw && holds_all(&cap.units)) {
            let out = |p: usize| {
                let counted = usage.running[p].iter().filter(|&&o| self.is_among(&cap.units, self.outages[o].unit));
                counted.map(|&o| self.mw_out(o, p)).sum::<f64>()
            };
            for stretch in self.cap_stretches(cap, 0..self.horizon()) {
                let left = cap.limit - stretch.clone().map(out).sum::<f64>();
                room[stretch].iter_mut().for_each(|room| *room = room.min(left));
            }
        }
        // Sums of fractions miss a round figure by less than is rounded off here.
        Ok(room.into_iter().map(|mw| (mw.max(0.0) * 1e6).round() / 1e6).collect())
    }
}
