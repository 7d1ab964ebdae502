//! Groups the jobs that the rules cannot tell apart.
//!
//! Six like units that are out two at a time make 15 sets of jobs, but only one set of classes. So the graph speaks of
//! classes, and the jobs of a class differ only in what their starts cost.

use crate::problem::{Job, Problem};
use crate::search::math::twins::{are_twins, may_lead};

/// Jobs that take the same from every limit and weigh the same on a period's cost.
#[derive(Clone)]
pub(super) struct Class {
    pub members: Vec<usize>,
    /// Classes that differ only in their links have one shape.
    pub shape: usize,
}

#[derive(Clone)]
pub(super) struct Classes {
    pub all: Vec<Class>,
    /// By job.
    pub of: Vec<usize>,
    /// The jobs of each shape.
    pub shapes: Vec<Vec<usize>>,
    /// By job: the look-alikes that may be taken to start no later than it.
    pub earlier: Vec<Vec<usize>>,
}

impl Classes {
    pub fn new(problem: &Problem) -> Self {
        let mut shapes: Vec<Vec<usize>> = Vec::new();
        for (j, job) in problem.jobs.iter().enumerate() {
            match shapes.iter_mut().find(|shape| are_twins(&problem.jobs[shape[0]], job)) {
                Some(shape) => shape.push(j),
                None => shapes.push(vec![j]),
            }
        }
        // A link is about one job, so the graph must show when that very job starts.
        let links = problem.links_by_job();
        let mut all = Vec::new();
        for (shape, jobs) in shapes.iter().enumerate() {
            let (free, linked): (Vec<_>, Vec<_>) = jobs.iter().partition(|&&j| links[j].is_empty());
            let groups = linked.into_iter().map(|j| vec![j]).chain([free]).filter(|members| !members.is_empty());
            all.extend(groups.map(|members| Class { members, shape }));
        }
        let (mut of, mut earlier) = (vec![0; problem.jobs.len()], vec![Vec::new(); problem.jobs.len()]);
        for (c, class) in all.iter_mut().enumerate() {
            class.members.sort_by(|&a, &b| {
                urgency(&problem.jobs[a]).partial_cmp(&urgency(&problem.jobs[b])).unwrap_or(a.cmp(&b))
            });
            for (i, &j) in class.members.iter().enumerate() {
                of[j] = c;
                earlier[j] = class.members[..i]
                    .iter()
                    .copied()
                    .filter(|&e| may_lead(&problem.jobs[e], &problem.jobs[j]))
                    .collect();
            }
        }
        Self { all, of, shapes, earlier }
    }
}

fn urgency(job: &Job) -> (usize, usize, f64) {
    (job.first, job.last(), job.cost_at(job.first) - job.cost_at(job.last()))
}
