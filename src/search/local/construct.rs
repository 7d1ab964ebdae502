//! A first schedule: the hardest jobs first, each where it breaks least and then costs least.
//! Those that may be declined come last, and are declined only where every start breaks more.

use crate::problem::DECLINED;

use super::State;
use super::tuning::TUNING;

impl State<'_> {
    /// Places every job of a new state. Returns false if it was stopped first.
    #[must_use]
    pub fn construct(&mut self, should_stop: &dyn Fn() -> bool) -> bool {
        let (problem, typical) = (self.problem, self.rows.typical.clone());
        self.rows.weigh(|limit, _| typical[limit].recip());
        self.link_weight.fill(1.0);
        let hardness = |j: usize| {
            let uses = problem.jobs[j].uses.iter();
            let bulk = uses.map(|used| {
                problem.limits[used.limit].whole(used.need.typical() * problem.jobs[j].duration as f64)
                    / typical[used.limit]
            });
            match &problem.jobs[j].decline {
                _ if self.choices[j].len() == 1 => f64::INFINITY,
                None => bulk.sum::<f64>() / self.choices[j].len() as f64,
                Some(decline) => -bulk.sum::<f64>() / (decline.cost.abs() + f64::EPSILON),
            }
        };
        let mut order: Vec<_> = (0..problem.jobs.len()).map(|j| (hardness(j), j)).collect();
        order.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, job) in order {
            if should_stop() {
                return false;
            }
            let choices = &self.choices[job];
            let step = (choices.len() * problem.jobs[job].duration).div_ceil(TUNING.periods_a_placement);
            let mut best = ((f64::INFINITY, f64::INFINITY), choices[0] as usize);
            for start in choices.iter().step_by(step).map(|&start| start as usize).filter(|&start| start != DECLINED) {
                if best.0.0 == 0.0 && self.is_separate(job) && problem.jobs[job].cost_at(start) >= best.0.1 {
                    continue;
                }
                let change = self.delta(job, start);
                if (change.penalty, change.cost) < best.0 {
                    best = ((change.penalty, change.cost), start);
                }
            }
            let declines = best.0.0 > 0.0 && self.allows(job, DECLINED) && self.delta(job, DECLINED).penalty < best.0.0;
            self.shift(job, if declines { DECLINED } else { best.1 });
        }
        self.recount();
        true
    }

    /// The mean change in cost when a job moves to its next start: the scale of temperatures and penalties.
    pub fn step_cost(&self) -> f64 {
        let (mut sum, mut count) = (0.0, 0.0);
        for (job, choices) in self.choices.iter().enumerate().filter(|(_, choices)| choices.len() > 1) {
            if self.is_separate(job) {
                let costs = || self.problem.jobs[job].starts().map(|(_, cost)| cost);
                sum +=
                    costs().zip(costs().skip(1)).map(|(a, b)| (a - b).abs()).sum::<f64>() / (choices.len() - 1) as f64;
            } else {
                let at = choices.partition_point(|&start| (start as usize) < self.starts[job]);
                sum += self.delta(job, choices[if at == 0 { 1 } else { at - 1 }] as usize).cost.abs();
            }
            count += 1.0;
        }
        // Where only declining costs anything, a step is a share of that.
        let declines = self.problem.jobs.iter().filter_map(|job| Some(job.decline.as_ref()?.cost.abs()));
        let declining = TUNING.decline_step * declines.clone().sum::<f64>() / declines.count() as f64;
        [sum / count, declining].into_iter().find(|step| *step > 1e-100).unwrap_or(1.0)
    }
}
