//! The rules that the graph does not enforce yet, and which to take next.

use crate::problem::{Job, Problem, Use};

use super::classes::{Class, Classes};
use super::refine::Automaton;
use super::tuning::TUNING;

/// Keeps a room or a bulk above 0.
const TINY: f64 = 1e-9;

#[derive(Clone)]
pub(super) struct OpenRules {
    /// Classes whose starts are not counted yet, each with a weight that grows with what one of it takes from the limits.
    classes: Vec<(usize, f64)>,
    /// By position in the problem.
    links: Vec<usize>,
}

impl OpenRules {
    pub fn new(problem: &Problem, classes: &Classes) -> Self {
        let work = |job: &Job, own: &Use| own.need.typical() * job.duration as f64;
        let mut used = vec![0.0; problem.limits.len()];
        for job in &problem.jobs {
            job.uses.iter().for_each(|own| used[own.limit] += work(job, own));
        }
        // A limit weighs by how full it is.
        let fullness = problem.limits.iter().zip(&used).map(|(limit, used)| {
            let finite: Vec<_> = limit.room.iter().copied().filter(|room| room.is_finite()).collect();
            (used / problem.horizon as f64 * finite.len() as f64 / finite.iter().sum::<f64>().max(TINY)).min(1.0)
        });
        let weights: Vec<_> =
            fullness.zip(&used).map(|(fullness, used)| (TUNING.least_weight + fullness).powi(2) / used).collect();
        let bulk = |job: &Job| job.uses.iter().map(|own| weights[own.limit] * work(job, own)).sum::<f64>() + TINY;
        let weight =
            |class: &Class| bulk(&problem.jobs[class.members[0]]).powi(2) / (class.members.len() as f64).sqrt();
        Self {
            classes: classes.all.iter().map(weight).enumerate().collect(),
            links: (0..problem.links.len()).collect(),
        }
    }

    /// The open link that a schedule breaks by most, or else the one that costs most above what the graph charges for it.
    pub fn take_broken_link(&mut self, problem: &Problem, classes: &Classes, starts: &[usize]) -> Option<Automaton> {
        let faults = self.links.iter().map(|&l| &problem.links[l]).map(|link| {
            let lag = link.lag(starts);
            (link.excess(lag), link.cost_at(lag) - link.least_cost(&problem.jobs))
        });
        let broken = faults.enumerate().filter(|&(_, (excess, extra))| excess > 0 || extra > 0.0);
        let (worst, _) = broken.max_by(|(_, a), (_, b)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))?;
        let link = &problem.links[self.links.swap_remove(worst)];
        self.classes.retain(|&(class, _)| class != classes.of[link.before] && class != classes.of[link.after]);
        Some(Automaton::link(problem, classes, link))
    }

    /// The count of the class that is large and often miscounted.
    pub fn take_count(&mut self, classes: &Classes, miscounts: &[f64]) -> Option<Automaton> {
        let score = |i: &usize| self.classes[*i].1 * (miscounts[self.classes[*i].0] + TUNING.least_weight);
        let best = (0..self.classes.len()).max_by(|a, b| score(a).total_cmp(&score(b)))?;
        Some(Automaton::count(classes, self.classes.swap_remove(best).0))
    }
}
