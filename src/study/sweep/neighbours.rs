//! What the finished cases of a sweep say about another.

use std::cmp::{Ordering, Reverse};

use crate::objective::Objective;
use crate::schedule::{Schedule, violations};
use crate::study::Status;
use crate::study::stages::{declines, in_turn};
use crate::system::{CREW, Scenario, System};

use super::{Case, Job};

/// The schedules to try from each side. Checking all of them would take time quadratic in the size of the sweep.
const CANDIDATES: usize = 8;

/// What is known of a job before it is solved.
pub(super) struct Hints {
    /// A scenario that allows at least the same schedules has none.
    pub infeasible: bool,
    pub bound: Option<f64>,
    /// Schedules that may suit it, not yet checked.
    pub schedules: Vec<Schedule>,
}

impl Hints {
    /// `base` is the system before any scenario.
    pub fn gather(base: &System, job: &Job, finished: &[Case]) -> Self {
        let order = Order::new(base);
        let looser: Vec<_> = finished.iter().filter(|case| order.within(&job.scenario, &case.scenario)).collect();
        let tighter: Vec<_> = finished.iter().filter(|case| order.within(&case.scenario, &job.scenario)).collect();
        let sign = job.objective.sense().sign();
        let comparable = looser.iter().filter(|case| case.outcome.objective == job.objective && same_values(job, case));
        let bounds = comparable.filter_map(|case| case.outcome.bound);
        Self {
            infeasible: looser
                .iter()
                .any(|case| case.outcome.status == Status::Infeasible && keeps_as_much_order(base, job, case)),
            bound: bounds.max_by(|a, b| (sign * a).total_cmp(&(sign * b))),
            // A tighter case's schedule always suits, so take the best. A looser one's may, the more so the worse it is.
            schedules: [first_by(&tighter, job.objective, sign), first_by(&looser, job.objective, -sign)].concat(),
        }
    }

    /// The best of the schedules that keeps every rule of the job's system.
    pub fn best_schedule(&self, system: &System, objective: Objective) -> Option<&Schedule> {
        let system = &*in_turn(system, [objective]);
        let terms = objective.terms(system).ok()?;
        let feasible = self.schedules.iter().filter(|schedule| violations(system, schedule).is_empty());
        let costed = feasible.map(|schedule| (schedule, objective.sense().sign() * terms.score(system, schedule)));
        let rank = |&(schedule, cost): &(&Schedule, f64)| (declines(system, schedule), cost);
        costed.min_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(Ordering::Equal)).map(|(schedule, _)| schedule)
    }
}

/// The schedules of the cases with the least `sign` × score, those solved for this objective first.
fn first_by(cases: &[&Case], objective: Objective, sign: f64) -> Vec<Schedule> {
    let scored = cases.iter().map(|case| &case.outcome).filter_map(|outcome| {
        Some((outcome.objective != objective, sign * outcome.scores.get(objective)?, outcome.schedule.as_ref()?))
    });
    let mut scored: Vec<_> = scored.collect();
    scored.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    scored.dedup_by_key(|&mut (_, _, schedule)| schedule);
    scored.into_iter().take(CANDIDATES).map(|(_, _, schedule)| schedule.clone()).collect()
}

/// An objective that goes by age keeps an order among dated outages, and so may have no schedule where another has.
fn keeps_as_much_order(base: &System, job: &Job, case: &Case) -> bool {
    job.objective.goes_by_age(base) || !case.outcome.objective.goes_by_age(base)
}

/// Whether each schedule has the same value in both. Margin, crew and windows only rule schedules in or out.
fn same_values(job: &Job, case: &Case) -> bool {
    use Objective::{Cost, Delivered, Deviation, Energy, Failures, Own, Risk};
    matches!(job.objective, Risk | Energy | Delivered | Cost | Deviation | Failures | Own)
        || job.scenario.demand_percent == case.scenario.demand_percent
}

/// Compares the scenarios of one system by the schedules that they allow.
pub(super) struct Order {
    margin: f64,
    /// The least and the greatest of the system's own crew limits.
    crew: (f64, f64),
    has_demand_rule: bool,
    tolerates: bool,
}

impl Order {
    pub fn new(base: &System) -> Self {
        let limits = || base.resources[CREW].limit.iter().copied();
        let crew = (limits().fold(f64::INFINITY, f64::min), limits().fold(0.0, f64::max));
        Self { margin: base.safety_margin, crew, has_demand_rule: base.has_demand_rule, tolerates: base.tolerate }
    }

    fn margin(&self, scenario: &Scenario) -> f64 {
        scenario.safety_margin.unwrap_or(self.margin)
    }

    /// Whether every schedule of `tight` is one of `loose`.
    fn within(&self, tight: &Scenario, loose: &Scenario) -> bool {
        let crew = tight.crew == loose.crew || tight.crew.unwrap_or(self.crew.1) <= loose.crew.unwrap_or(self.crew.0);
        // What is tolerated depends on which outages can move.
        let kind = |scenario: &Scenario| {
            let has_demand_rule =
                !scenario.no_demand_rule && (self.has_demand_rule || scenario.safety_margin.is_some());
            (scenario.confidence, has_demand_rule, (self.tolerates || scenario.tolerate).then_some(scenario.windows))
        };
        crew && kind(tight) == kind(loose)
            && tight.demand_percent >= loose.demand_percent
            && self.margin(tight) >= self.margin(loose)
            && tight.windows.periods() <= loose.windows.periods()
    }

    /// The key of the order in which to solve. Narrow windows are quick, and give the wide ones a start. Within one
    /// setting the loosest limits go first, since their optimum often stays feasible, and so optimal, as limits tighten.
    pub fn rank(&self, scenario: &Scenario) -> impl Ord + use<> {
        // The bits of floats that are not negative are in the same order as the floats.
        let bits = |figure: f64| (figure + 0.0).to_bits();
        let crew = Reverse(bits(scenario.crew.unwrap_or(self.crew.1)));
        (scenario.windows.periods(), crew, bits(self.margin(scenario)), bits(scenario.demand_percent))
    }
}
