//! The problem of moving a few jobs while the others stay.

use super::{DECLINED, FORBIDDEN, Link, Problem};

impl Problem {
    /// The problem of the `free` jobs, in that order, with the others at their `starts`. Its costs are those of the whole.
    pub fn part(&self, free: &[usize], starts: &[usize]) -> Self {
        let mut position = vec![None; self.jobs.len()];
        free.iter().enumerate().for_each(|(i, &j)| position[j] = Some(i));
        let mut part = Self {
            jobs: free.iter().map(|&j| self.jobs[j].clone()).collect(),
            limits: self.limits.clone(),
            links: Vec::new(),
            periods: self.periods.clone(),
            ..*self
        };
        for (j, (job, &start)) in self.jobs.iter().zip(starts).enumerate().filter(|&(j, _)| position[j].is_none()) {
            part.constant += job.cost_at(start);
            for (limit, row, amount) in self.footprint(j, start) {
                let limit = &mut part.limits[limit];
                limit.room[row] = (limit.whole(limit.room[row]) - limit.whole(amount)) / limit.scale;
            }
            part.periods.staying.push((job.outage, job.running(start, self.horizon)));
        }
        for link in &self.links {
            let mut charge = |i: usize, ends: &dyn Fn(usize) -> (usize, usize)| {
                let (job, allows) = (&mut part.jobs[i], |(before, after)| link.allows(before, after));
                for (start, cost) in job.window().zip(&mut job.cost) {
                    let (before, after) = ends(start);
                    *cost +=
                        if allows((before, after)) { link.cost_at(after as i64 - before as i64) } else { FORBIDDEN };
                }
                job.decline.take_if(|_| !allows(ends(DECLINED)));
            };
            match (position[link.before], position[link.after]) {
                (Some(before), Some(after)) => part.links.push(Link { before, after, ..link.clone() }),
                (Some(before), None) => charge(before, &|start| (start, starts[link.after])),
                (None, Some(after)) => charge(after, &|start| (starts[link.before], start)),
                (None, None) => part.constant += link.cost_at(link.lag(starts)),
            }
        }
        part
    }
}
