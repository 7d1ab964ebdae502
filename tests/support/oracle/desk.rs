//! What a coordinator adds to a fleet: the calendar, caps, turnaround and buffers.

use overhaul::{CapOf, CapPer, CapRequest, Date, SystemBuilder, Weekday};

use super::fleet::name;
use super::{Fleet, GONE, Job};

/// Period 1 begins on Wednesday 27 January 2027, so that a week and a month end soon after.
const FIRST_DAY: usize = 27;
const FIRST_WEEKDAY: usize = 2;

/// The cap at position 1 is named `C1`.
#[derive(Debug, Clone)]
pub struct Cap {
    /// None for every plant and no tie.
    pub plants: Vec<usize>,
    pub from: usize,
    pub to: usize,
    pub of: CapOf,
    pub per: CapPer,
    pub limit: f64,
}

#[derive(Debug, Clone, Default)]
pub struct Desk {
    /// From 0 for Monday; empty for all.
    pub start_days: Vec<usize>,
    /// Blackouts of starts. They come after the fleet's others.
    pub holidays: Vec<(Vec<usize>, usize, usize)>,
    /// Of the crew and of the crane.
    pub turnaround: [usize; 2],
    pub caps: Vec<Cap>,
    pub confidence: Option<f64>,
    pub tolerate: bool,
    pub no_demand_rule: bool,
    pub open_end: bool,
    /// Whether the objective goes by age. The library is not told of it.
    pub by_age: bool,
}

pub fn weekdays(days: &[usize]) -> impl Iterator<Item = Weekday> {
    days.iter().map(|&day| Weekday::from_monday_zero_offset(day as i8).unwrap())
}

impl Desk {
    pub(super) fn add_to(&self, mut builder: SystemBuilder) -> SystemBuilder {
        builder = builder.start_date(Date::new(2027, 1, FIRST_DAY as i8).unwrap());
        builder = builder.turnaround("crew", self.turnaround[0]).turnaround("crane", self.turnaround[1]);
        if !self.start_days.is_empty() {
            builder = builder.start_days(weekdays(&self.start_days));
        }
        for (plants, from, to) in &self.holidays {
            builder = builder.blackout_of_starts(plants.iter().map(name), *from, *to);
        }
        for (c, cap) in self.caps.iter().enumerate() {
            let request = CapRequest::new(format!("C{c}"), cap.of, cap.limit).per(cap.per);
            builder = builder.cap(request.units(cap.plants.iter().map(name)).between(cap.from, cap.to));
        }
        builder = self.confidence.into_iter().fold(builder, SystemBuilder::confidence);
        builder = if self.tolerate { builder.tolerate() } else { builder };
        builder = if self.no_demand_rule { builder.without_demand_rule() } else { builder };
        if self.open_end { builder.open_end() } else { builder }
    }
}

impl Job {
    pub fn is_dated(&self) -> bool {
        self.fixed || self.preferred.is_some()
    }

    pub fn renews(&self) -> bool {
        !self.minor && !self.optional
    }
}

impl Fleet {
    pub fn weekday(&self, period: usize) -> usize {
        (FIRST_WEEKDAY + (period - 1) * self.days_a_period()) % 7
    }

    /// A number that the periods which a cap sums together share.
    pub fn stretch(&self, per: CapPer, period: usize) -> usize {
        let days = (period - 1) * self.days_a_period();
        match per {
            CapPer::Week => (FIRST_WEEKDAY + days) / 7,
            CapPer::Month => [31, 59, 90, 120, 151].iter().filter(|&&last| FIRST_DAY + days > last).count(),
            CapPer::All => 0,
            _ => period,
        }
    }

    /// Whether a rule's list of plants holds a job's.
    pub fn lists(&self, plants: &[usize], job: usize) -> bool {
        let plant = self.jobs[job].plant;
        plants.contains(&plant) || (plants.is_empty() && self.plants[plant].tie.is_none())
    }

    /// The chance that a job runs into this extra period, from 1.
    pub fn chance_of(&self, job: usize, extra: usize) -> f64 {
        let has_ended = self.begun(job).is_some_and(|start| start + self.jobs[job].duration <= self.now());
        let overrun = self.jobs[job].overrun.filter(|_| !has_ended);
        overrun.map_or(0.0, |(chance, scale)| chance * (-((extra - 1) as f64) / scale).exp())
    }

    pub fn buffer(&self, job: usize) -> usize {
        let enough = |confidence: f64| (0..).find(|k| self.chance_of(job, k + 1) <= 1.0 - confidence + 1e-12).unwrap();
        self.desk.confidence.map_or(0, enough) + self.jobs[job].late
    }

    /// The last start of a job's window.
    pub fn last_start(&self, job: usize) -> usize {
        self.jobs[job].latest.min(self.horizon() + 1 - if self.desk.open_end { 1 } else { self.jobs[job].duration })
    }

    pub fn may_decline(&self, job: usize) -> bool {
        self.jobs[job].optional && self.begun(job).is_none()
    }

    /// The start of a job that can neither move nor be declined.
    pub fn settled(&self, job: usize) -> Option<usize> {
        let (first, last) = (self.jobs[job].earliest, self.last_start(job));
        self.begun(job).or((first == last && first >= self.now() && !self.jobs[job].optional).then_some(first))
    }

    /// The priority that a schedule declines, in tenths: in all, and of the standing plan's jobs.
    pub fn declines(&self, starts: &[usize]) -> [u32; 2] {
        let tenths = |j: usize| (10.0 * self.jobs[j].priority.unwrap_or(1.0)).round() as u32;
        let declined = || (0..starts.len()).filter(|&j| starts[j] == GONE);
        let is_standing = |&j: &usize| self.plan.as_ref().is_some_and(|plan| plan.starts[j].is_some());
        [declined().map(tenths).sum(), declined().filter(is_standing).map(tenths).sum()]
    }

    /// The jobs that renew a plant, in their turn. Where some have dates, what has begun comes first.
    pub fn turns(&self, plant: usize) -> Vec<usize> {
        let mut turns: Vec<_> = self.jobs_of(plant).into_iter().filter(|&j| self.jobs[j].renews()).collect();
        if turns.iter().any(|&j| self.jobs[j].is_dated()) {
            turns.sort_by_key(|&j| self.begun(j).unwrap_or(GONE));
        }
        turns
    }

    /// Whether two jobs of a plant have no order in themselves.
    pub fn may_pass(&self, a: usize, b: usize) -> bool {
        [a, b].iter().any(|&j| self.jobs[j].is_dated() || !self.jobs[j].renews())
    }

    /// The pairs of a plant's jobs that must come in order, and have none that must come between them.
    pub fn orders(&self, plant: usize) -> Vec<(usize, usize)> {
        let (turns, by_age) = (self.turns(plant), self.desk.by_age && self.plants[plant].tie.is_none());
        let must = |i: usize, k: usize| {
            by_age || !self.may_pass(turns[i], turns[k]) || turns[i..=k].iter().any(|&j| self.jobs[j].spacing > 0)
        };
        let pairs = (0..turns.len()).flat_map(|k| (0..k).map(move |i| (i, k)));
        let direct = pairs.filter(|&(i, k)| must(i, k) && !(i + 1..k).any(|j| must(i, j) && must(j, k)));
        direct.map(|(i, k)| (turns[i], turns[k])).collect()
    }

    /// The same fleet with each job as long as the rules count it, and no buffer.
    pub fn buffered(&self) -> Self {
        let mut fleet = self.clone();
        fleet.jobs.iter_mut().enumerate().for_each(|(j, job)| job.duration += self.buffer(j));
        fleet
    }
}
