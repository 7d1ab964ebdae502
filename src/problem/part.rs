//! The problem of moving a few jobs while the others stay.

use super::{FORBIDDEN, Link, Problem};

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
        for ((job, &start), _) in self.jobs.iter().zip(starts).zip(&position).filter(|(_, position)| position.is_none())
        {
            part.constant += job.cost_at(start);
            for used in &job.uses {
                let limit = &mut part.limits[used.limit];
                for p in start..start + job.duration {
                    limit.room[p] = (limit.whole(limit.room[p]) - limit.whole(used.need.at(start, p))) / limit.scale;
                }
            }
            part.periods.staying.push((job.outage, start..start + job.duration));
        }
        for link in &self.links {
            let mut charge = |i: usize, lag: &dyn Fn(i64) -> i64| {
                let job = &mut part.jobs[i];
                for (start, cost) in job.window().zip(&mut job.cost) {
                    let lag = lag(start as i64);
                    *cost += if link.excess(lag) == 0 { link.cost_at(lag) } else { FORBIDDEN };
                }
            };
            match (position[link.before], position[link.after]) {
                (Some(before), Some(after)) => part.links.push(Link { before, after, ..link.clone() }),
                (Some(before), None) => charge(before, &|start| starts[link.after] as i64 - start),
                (None, Some(after)) => charge(after, &|start| start - starts[link.before] as i64),
                (None, None) => part.constant += link.cost_at(link.lag(starts)),
            }
        }
        part
    }
}
