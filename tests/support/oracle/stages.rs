//! The best schedules of a case in which jobs may be declined, or may pass each other.

use overhaul::Objective;

use super::{Case, Fleet, Rules, goes_by_age};

impl Case {
    /// The fleet with the order that an objective adds.
    pub fn fleet_for(&self, objective: Objective) -> Fleet {
        let mut fleet = self.fleet.clone();
        fleet.desk.by_age = goes_by_age(objective);
        fleet
    }

    /// The schedules that the objective allows, with their values: by what they decline, and then the best first.
    pub fn plans(&self, objective: Objective) -> Vec<(f64, &[usize])> {
        let (fleet, mut plans) = (self.fleet_for(objective), Vec::from_iter(self.ranking(objective)));
        if (0..fleet.plants.len()).any(|plant| fleet.orders(plant) != self.fleet.orders(plant)) {
            let rules = Rules::new(&fleet);
            plans.retain(|(_, starts)| rules.broken(starts).is_empty());
        }
        if fleet.jobs.iter().any(|job| job.optional) {
            plans.sort_by_cached_key(|(_, starts)| fleet.declines(starts));
        }
        plans
    }

    pub fn best(&self, objective: Objective) -> Option<(f64, &[usize])> {
        self.plans(objective).first().copied()
    }
}
