//! Draws the rules that the published model lacks.

use rand::RngExt;

use super::random::{Draft, Feature};
use super::{Follows, Standing};

impl Draft<'_> {
    pub fn further_rules(&mut self) {
        for _ in 0..3 {
            if self.uses(Feature::Precedences, 0.65) {
                self.precedence();
            }
            if self.uses(Feature::Together, 0.6) {
                self.together();
            }
            if self.uses(Feature::Blackouts, 0.65) {
                self.blackout();
            }
        }
        for job in 0..self.planted.len() {
            if self.uses(Feature::Spacing, 0.6) {
                self.spacing(job);
            }
        }
        if self.has(Feature::Replan) {
            self.replan();
        }
    }

    fn precedence(&mut self) {
        for _ in 0..10 {
            let [before, after] = [(); 2].map(|()| self.dice.random_range(0..self.planted.len()));
            let gap = self.planted[after].checked_sub(self.fleet.after(before, &self.planted));
            let Some(gap) = gap.or((before != after && self.dice.random_bool(0.05)).then_some(0)) else { continue };
            let max_gap = self.one_of(&[None, None, Some(gap), Some(gap + 2)]);
            self.fleet.precedences.push(Follows { before, after, min_gap: self.dice.random_range(0..=gap), max_gap });
            return;
        }
    }

    /// Two or three jobs of different plants, which mostly lie within the first as they are planted.
    fn together(&mut self) {
        for _ in 0..10 {
            let mut jobs = Vec::from([(); 3].map(|()| self.dice.random_range(0..self.planted.len())));
            let (outer, is_careless) = (jobs[0], self.dice.random_bool(0.05));
            let after = |job| self.fleet.after(job, &self.planted);
            jobs.retain(|&job| is_careless || self.planted[outer] <= self.planted[job] && after(job) <= after(outer));
            jobs.sort_unstable();
            jobs.dedup_by_key(|job| self.fleet.jobs[*job].plant);
            if jobs.len() > 1 {
                return self.fleet.together.push(jobs);
            }
        }
    }

    fn blackout(&mut self) {
        for _ in 0..5 {
            let plants = if self.dice.random_bool(0.3) { Vec::new() } else { self.some_plants(0.3) };
            let from = self.dice.random_range(1..=self.fleet.horizon());
            let to = from + self.dice.random_range(0..=2);
            let mut running = (from..=to).flat_map(|p| self.fleet.running(&self.planted, p));
            let clashes = running.any(|j| plants.is_empty() || plants.contains(&self.fleet.jobs[j].plant));
            drop(running);
            if !clashes || self.dice.random_bool(0.1) {
                return self.fleet.blackouts.push((plants, from, to));
            }
        }
    }

    fn spacing(&mut self, job: usize) {
        let served = match self.fleet.previous(job) {
            Some(other) => self.planted[job] - self.fleet.after(other, &self.planted),
            None => self.fleet.plants[self.fleet.jobs[job].plant].age as usize + self.planted[job] - 1,
        };
        self.fleet.jobs[job].spacing = (served + 1).saturating_sub(self.one_of(&[0, 1, 1, 2, 2, 3, 4]));
    }

    /// What has begun is as planted, the rest of the plan is off, and the past may have broken rules.
    fn replan(&mut self) {
        let horizon = self.fleet.horizon();
        let now = self.dice.random_range(1..=horizon / 2);
        let mut starts = Vec::new();
        for (job, &planted) in self.fleet.jobs.iter_mut().zip(&self.planted) {
            let last = horizon + 1 - job.duration;
            if planted < now && self.dice.random_bool(0.3) && !job.fixed {
                (job.earliest, job.latest, job.spacing) = (last, last, horizon);
            }
            let planned = if planted < now { planted } else { self.dice.random_range(now..=horizon) };
            // A fixed outage that is past is part of every plan.
            starts.push((self.dice.random_bool(0.88) || job.fixed && planted < now).then_some(planned));
        }
        if now > 1 && self.dice.random_bool(0.5) {
            self.fleet.demand[now - 2] += 100.0;
            self.fleet.crew.iter_mut().for_each(|limit| limit[now - 2] = 0.0);
            self.fleet.blackouts.push((Vec::new(), 1, now - 1));
        }
        self.fleet.plan = Some(Standing { starts, now });
    }
}
