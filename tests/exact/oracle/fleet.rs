//! A system as plain data. Periods count from 1, and plants and jobs are named by position.

use overhaul::{OutageRequest, Period, PeriodLength, Plan, Schedule, System, Unit};

#[derive(Debug, Clone, Default)]
pub struct Plant {
    pub capacity: f64,
    pub rate: f64,
    pub age: f64,
    pub forced: f64,
    pub marginal_cost: f64,
}

/// An outage.
#[derive(Debug, Clone, Default)]
pub struct Job {
    pub plant: usize,
    pub earliest: usize,
    pub latest: usize,
    pub duration: usize,
    pub lost: Option<f64>,
    pub spacing: usize,
    /// Each is empty, or has a figure for each period of the job.
    pub crew: Vec<f64>,
    pub crane: Vec<f64>,
}

#[derive(Debug, Clone)]
pub struct Follows {
    pub before: usize,
    pub after: usize,
    pub min_gap: usize,
    pub max_gap: Option<usize>,
}

/// A standing plan, with no start for a job that is new.
#[derive(Debug, Clone)]
pub struct Standing {
    pub starts: Vec<Option<usize>>,
    pub now: usize,
}

#[derive(Debug, Clone, Default)]
pub struct Fleet {
    pub daily: bool,
    pub margin: f64,
    pub demand: Vec<f64>,
    pub price: Vec<f64>,
    pub load: Option<Vec<Vec<f64>>>,
    pub crew: Option<Vec<f64>>,
    pub crane: Option<Vec<f64>>,
    pub plants: Vec<Plant>,
    /// Sorted by plant.
    pub jobs: Vec<Job>,
    /// The limit, and the plants.
    pub groups: Vec<(usize, Vec<usize>)>,
    pub precedences: Vec<Follows>,
    /// The plants (none stands for all), and the first and last period.
    pub blackouts: Vec<(Vec<usize>, usize, usize)>,
    pub plan: Option<Standing>,
}

impl Fleet {
    pub fn horizon(&self) -> usize {
        self.demand.len()
    }

    pub fn now(&self) -> usize {
        self.plan.as_ref().map_or(1, |plan| plan.now)
    }

    pub fn planned(&self, job: usize) -> Option<usize> {
        self.plan.as_ref()?.starts[job]
    }

    pub fn begun(&self, job: usize) -> Option<usize> {
        self.planned(job).filter(|&start| start < self.now())
    }

    pub fn jobs_of(&self, plant: usize) -> impl Iterator<Item = usize> {
        (0..self.jobs.len()).filter(move |&j| self.jobs[j].plant == plant)
    }

    pub fn lost(&self, job: usize) -> f64 {
        self.jobs[job].lost.unwrap_or(self.plants[self.jobs[job].plant].capacity)
    }

    pub fn running(&self, starts: &[usize], period: usize) -> impl Iterator<Item = usize> {
        (0..self.jobs.len()).filter(move |&j| (starts[j]..starts[j] + self.jobs[j].duration).contains(&period))
    }

    pub fn in_service(&self, starts: &[usize], period: usize) -> f64 {
        let capacity: f64 = self.plants.iter().map(|plant| plant.capacity).sum();
        capacity - self.running(starts, period).map(|j| self.lost(j)).sum::<f64>()
    }

    /// How much of a resource the running jobs need.
    pub fn used(&self, starts: &[usize], period: usize, profile: fn(&Job) -> &[f64]) -> f64 {
        self.running(starts, period).filter_map(|j| profile(&self.jobs[j]).get(period - starts[j])).sum()
    }

    pub fn out_of(&self, plants: &[usize], starts: &[usize], period: usize) -> usize {
        plants.iter().filter(|&&plant| self.running(starts, period).any(|j| self.jobs[j].plant == plant)).count()
    }

    /// Whether each plant's jobs are in order and do not overlap.
    pub fn keeps_jobs_apart(&self, starts: &[usize]) -> bool {
        let jobs = &self.jobs;
        (1..jobs.len()).all(|j| jobs[j - 1].plant != jobs[j].plant || starts[j - 1] + jobs[j - 1].duration <= starts[j])
    }

    /// The same system, for the library.
    pub fn system(&self) -> System {
        let mut builder = System::builder("test", self.demand.clone())
            .period(if self.daily { PeriodLength::Day } else { PeriodLength::Week })
            .safety_margin(self.margin)
            .price(self.price.clone());
        if let Some(load) = self.load.clone() {
            builder = builder.load(load);
        }
        for (resource, limit) in [("crew", &self.crew), ("crane", &self.crane)] {
            builder = builder.resource(resource, limit.clone().unwrap_or(vec![f64::INFINITY]));
        }
        builder = self.plants.iter().enumerate().fold(builder, |builder, (p, plant)| builder.unit(plant.unit(p)));
        builder = self.jobs.iter().fold(builder, |builder, job| builder.outage(job.request()));
        for (g, (limit, plants)) in self.groups.iter().enumerate() {
            builder = builder.exclusion(format!("G{g}"), *limit, plants.iter().copied().map(name));
        }
        for rule in &self.precedences {
            builder = builder.precedence(self.label(rule.before), self.label(rule.after), rule.min_gap, rule.max_gap);
        }
        for (plants, from, to) in &self.blackouts {
            builder = builder.blackout(plants.iter().copied().map(name), *from, *to);
        }
        let system = builder.build().unwrap_or_else(|error| panic!("{error}\n{self:?}"));
        let Some(plan) = &self.plan else { return system };
        let starts = plan.starts.iter().map(|start| start.and_then(Period::new));
        system.with_plan(Plan::new(starts), Period::new(plan.now)).unwrap_or_else(|error| panic!("{error}\n{self:?}"))
    }

    fn label(&self, job: usize) -> String {
        let plant = self.jobs[job].plant;
        format!("{}#{}", name(plant), self.jobs_of(plant).filter(|&j| j <= job).count())
    }
}

impl Plant {
    fn unit(&self, position: usize) -> Unit {
        Unit::new(name(position), self.capacity)
            .failure_rate(self.rate)
            .age(self.age)
            .forced_outage_rate(self.forced)
            .marginal_cost(self.marginal_cost)
    }
}

impl Job {
    fn request(&self) -> OutageRequest {
        let mut request = OutageRequest::new(name(self.plant), self.duration)
            .window(self.earliest, self.latest)
            .min_spacing(self.spacing);
        for (resource, profile) in [("crew", &self.crew), ("crane", &self.crane)] {
            if !profile.is_empty() {
                request = request.need(resource, profile.clone());
            }
        }
        match self.lost {
            Some(mw) => request.lost_mw(mw),
            None => request,
        }
    }
}

fn name(plant: usize) -> String {
    format!("P{plant}")
}

pub fn schedule(starts: &[usize]) -> Schedule {
    Schedule::new(starts.iter().map(|&start| Period::new(start).unwrap()))
}
