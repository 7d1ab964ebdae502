//! A system as plain data.

use overhaul::{OutageRequest, Period, PeriodLength, Plan, Schedule, System, Unit};

use super::{Desk, Grid, area_name, weekdays};

/// The start of a job that does not run.
pub const GONE: usize = 1000;

/// A unit. The one at position 3 is named `P3`.
#[derive(Debug, Clone, Default)]
pub struct Plant {
    pub capacity: f64,
    pub rate: f64,
    pub age: f64,
    /// The Weibull shape and scale.
    pub wear: Option<(f64, f64)>,
    pub forced: f64,
    pub marginal_cost: f64,
    /// The first and last period, and the MW. The last that applies counts.
    pub ratings: Vec<(usize, usize, f64)>,
    /// The tie that it stands for. Such plants come last, have no capacity, and have a job.
    pub tie: Option<usize>,
}

/// An outage. A profile is empty, or has a figure for each period.
#[derive(Debug, Clone, Default)]
pub struct Job {
    pub plant: usize,
    pub earliest: usize,
    pub latest: usize,
    pub duration: usize,
    pub crew: Vec<f64>,
    pub crane: Vec<f64>,
    pub lost: Option<f64>,
    /// The MW that it leaves in service, in place of `lost`.
    pub leaves: Option<f64>,
    pub spacing: usize,
    /// Whether it is fixed at `earliest`, which is also `latest`.
    pub fixed: bool,
    pub preferred: Option<usize>,
    pub priority: Option<f64>,
    pub optional: bool,
    pub minor: bool,
    /// From 0 for Monday; empty for the fleet's.
    pub start_days: Vec<usize>,
    /// The chance, and the scale in periods.
    pub overrun: Option<(f64, f64)>,
    /// Periods that count as a buffer's do. The library is not told of them.
    pub late: usize,
}

/// A precedence between two jobs.
#[derive(Debug, Clone)]
pub struct Follows {
    pub before: usize,
    pub after: usize,
    pub min_gap: usize,
    pub max_gap: Option<usize>,
}

/// A standing plan, and the first period that is not history.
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
    /// MW by period, or empty for none.
    pub reserve: Vec<f64>,
    pub imports: Vec<f64>,
    pub price: Vec<f64>,
    pub load: Option<Vec<Vec<f64>>>,
    pub grid: Option<Grid>,
    pub crew: Option<Vec<f64>>,
    pub crane: Option<Vec<f64>>,
    pub plants: Vec<Plant>,
    /// Grouped by plant, in the plants' order.
    pub jobs: Vec<Job>,
    /// A limit and its plants. The group at position 1 is named `G1`.
    pub groups: Vec<(usize, Vec<usize>)>,
    pub precedences: Vec<Follows>,
    /// The jobs of each group that goes together, in order. The group at position 1 is named `T1`.
    pub together: Vec<Vec<usize>>,
    /// Plants (none for all), and the first and last period.
    pub blackouts: Vec<(Vec<usize>, usize, usize)>,
    pub plan: Option<Standing>,
    pub desk: Desk,
}

impl Fleet {
    pub fn horizon(&self) -> usize {
        self.demand.len()
    }

    pub fn days_a_period(&self) -> usize {
        if self.daily { 1 } else { 7 }
    }

    pub fn now(&self) -> usize {
        self.plan.as_ref().map_or(1, |plan| plan.now)
    }

    /// The start of a job that began before now.
    pub fn begun(&self, job: usize) -> Option<usize> {
        self.plan.as_ref()?.starts[job].filter(|&start| start < self.now())
    }

    pub fn jobs_of(&self, plant: usize) -> Vec<usize> {
        (0..self.jobs.len()).filter(|&j| self.jobs[j].plant == plant).collect()
    }

    /// The job that renews the same plant just before this one.
    pub fn previous(&self, job: usize) -> Option<usize> {
        self.turns(self.jobs[job].plant).windows(2).find(|pair| pair[1] == job).map(|pair| pair[0])
    }

    /// The first period after a job.
    pub fn after(&self, job: usize, starts: &[usize]) -> usize {
        starts[job] + self.jobs[job].duration
    }

    /// Whether each plant's jobs come one at a time, and in order where they have no dates. Scores are defined only then.
    pub fn keeps_jobs_apart(&self, starts: &[usize]) -> bool {
        let is_before = |i: usize, j: usize| self.after(i, starts) <= starts[j] || starts[i].max(starts[j]) == GONE;
        let is_apart = |i: usize, j: usize| is_before(i, j) || (is_before(j, i) && self.may_pass(i, j));
        (0..self.jobs.len()).all(|j| (0..j).all(|i| self.jobs[i].plant != self.jobs[j].plant || is_apart(i, j)))
    }

    pub fn running(&self, starts: &[usize], period: usize) -> impl Iterator<Item = usize> {
        (0..self.jobs.len()).filter(move |&j| (starts[j]..self.after(j, starts)).contains(&period))
    }

    /// How many of these plants are out.
    pub fn out_of(&self, plants: &[usize], starts: &[usize], period: usize) -> usize {
        plants.iter().filter(|&&plant| self.running(starts, period).any(|j| self.jobs[j].plant == plant)).count()
    }

    pub fn rating(&self, plant: usize, period: usize) -> f64 {
        let applies = self.plants[plant].ratings.iter().rfind(|&&(from, to, _)| (from..=to).contains(&period));
        applies.map_or(self.plants[plant].capacity, |&(.., mw)| mw)
    }

    pub fn lost(&self, job: usize, period: usize) -> f64 {
        let (job, rating) = (&self.jobs[job], self.rating(self.jobs[job].plant, period));
        match (job.leaves, job.lost) {
            (Some(left), _) => (rating - left).max(0.0),
            (None, Some(lost)) if lost < self.plants[job.plant].capacity => lost.min(rating),
            _ => rating,
        }
    }

    pub fn capacity(&self, period: usize) -> f64 {
        (0..self.plants.len()).map(|plant| self.rating(plant, period)).sum()
    }

    pub fn in_service(&self, starts: &[usize], period: usize) -> f64 {
        self.capacity(period) - self.running(starts, period).map(|j| self.lost(j, period)).sum::<f64>()
    }

    /// The MW that the demand rule asks for beside the demand and its margin.
    pub fn beside_demand(&self, period: usize) -> f64 {
        self.reserve.get(period - 1).unwrap_or(&0.0) - self.imports.get(period - 1).unwrap_or(&0.0)
    }

    /// How much the running jobs need by one of their profiles.
    pub fn used(&self, profile: fn(&Job) -> &[f64], starts: &[usize], period: usize) -> f64 {
        self.running(starts, period).filter_map(|j| profile(&self.jobs[j]).get(period - starts[j])).sum()
    }

    /// The same system, for the library.
    pub fn system(&self) -> System {
        self.finish(self.builder())
    }

    /// All but the standing plan.
    pub fn builder(&self) -> overhaul::SystemBuilder {
        let mut builder = System::builder("random", if self.grid.is_some() { Vec::new() } else { self.demand.clone() })
            .period(if self.daily { PeriodLength::Day } else { PeriodLength::Week })
            .safety_margin(self.margin)
            .price(self.price.clone());
        if let Some(load) = &self.load {
            builder = builder.load(load.clone());
        }
        if let Some(grid) = &self.grid {
            builder =
                grid.add_to(builder, |t| self.plants.iter().position(|plant| plant.tie == Some(t)).map(|p| name(&p)));
        }
        if !self.reserve.is_empty() {
            builder = builder.reserve_mw(self.reserve.clone());
        }
        if !self.imports.is_empty() {
            builder = builder.imports_mw(self.imports.clone());
        }
        for (resource, limit) in [("crew", &self.crew), ("crane", &self.crane)] {
            builder = builder.resource(resource, limit.clone().unwrap_or(vec![f64::INFINITY]));
        }
        for (p, plant) in self.plants.iter().enumerate().filter(|(_, plant)| plant.tie.is_none()) {
            let unit = Unit::new(name(&p), plant.capacity).failure_rate(plant.rate).age(plant.age);
            let unit = self.grid.iter().fold(unit, |unit, grid| unit.area(area_name(grid.area_of[p])));
            let unit = plant.wear.map_or(unit.clone(), |(shape, scale)| unit.weibull(shape, scale));
            builder = builder.unit(unit.forced_outage_rate(plant.forced).marginal_cost(plant.marginal_cost));
            for &(from, to, mw) in &plant.ratings {
                builder = builder.rating(name(&p), from, to, mw);
            }
        }
        for job in &self.jobs {
            builder = builder.outage(request(job));
        }
        for (g, (limit, plants)) in self.groups.iter().enumerate() {
            builder = builder.exclusion(format!("G{g}"), *limit, plants.iter().map(name));
        }
        for rule in &self.precedences {
            builder = builder.precedence(self.label(rule.before), self.label(rule.after), rule.min_gap, rule.max_gap);
        }
        for (g, jobs) in self.together.iter().enumerate() {
            builder = builder.together(format!("T{g}"), jobs.iter().map(|&job| self.label(job)));
        }
        for (plants, from, to) in &self.blackouts {
            builder = builder.blackout(plants.iter().map(name), *from, *to);
        }
        self.desk.add_to(builder)
    }

    pub fn finish(&self, builder: overhaul::SystemBuilder) -> System {
        let system = builder.build().unwrap_or_else(|error| panic!("{error} in {self:?}"));
        let Some(Standing { starts, now }) = &self.plan else { return system };
        system.with_plan(Plan::new(starts.iter().map(|start| start.and_then(Period::new))), Period::new(*now)).unwrap()
    }

    fn label(&self, job: usize) -> String {
        let plant = self.jobs[job].plant;
        format!("{}#{}", name(&plant), job - self.jobs_of(plant)[0] + 1)
    }
}

pub(super) fn name(plant: &usize) -> String {
    format!("P{plant}")
}

fn request(job: &Job) -> OutageRequest {
    let mut request =
        OutageRequest::new(name(&job.plant), job.duration).window(job.earliest, job.latest).min_spacing(job.spacing);
    for (resource, profile) in [("crew", &job.crew), ("crane", &job.crane)] {
        if !profile.is_empty() {
            request = request.need(resource, profile.clone());
        }
    }
    if job.fixed {
        request = request.fixed(job.earliest);
    }
    request = if job.optional { request.optional() } else { request };
    request = if job.minor { request.minor() } else { request };
    request = if job.start_days.is_empty() { request } else { request.start_days(weekdays(&job.start_days)) };
    request = job.overrun.into_iter().fold(request, |request, (chance, scale)| request.overrun(chance, scale));
    request = job.preferred.into_iter().fold(request, OutageRequest::preferred_start);
    request = job.priority.into_iter().fold(request, OutageRequest::priority);
    request = job.lost.into_iter().fold(request, OutageRequest::lost_mw);
    job.leaves.into_iter().fold(request, OutageRequest::available_mw)
}

pub fn schedule(starts: &[usize]) -> Schedule {
    Schedule::partial(starts.iter().map(|&start| (start != GONE).then(|| Period::new(start).unwrap())))
}

pub fn numbers(schedule: &Schedule) -> Vec<usize> {
    (0..schedule.starts().len()).map(|job| schedule.start(job).map_or(GONE, Period::number)).collect()
}
