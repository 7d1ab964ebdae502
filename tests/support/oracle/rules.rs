//! The rules, and every schedule that keeps them.

use std::collections::{BTreeMap, BTreeSet};

use overhaul::{CapOf, Rule};

use super::{Fleet, GONE, Job};

/// One rule that a schedule breaks.
#[derive(Debug, Clone, PartialEq)]
pub struct Breach {
    pub rule: Rule,
    /// The period of a limit on one period.
    pub period: Option<usize>,
    /// The position of the group, precedence, blackout or cap; the plant of two jobs that overlap; or the set of areas.
    pub position: Option<usize>,
    /// The jobs that add to it.
    pub jobs: Vec<usize>,
}

/// Holds schedules to a fleet's rules.
pub struct Rules<'a> {
    fleet: &'a Fleet,
    buffered: Fleet,
    orders: Vec<(usize, usize)>,
    /// Whether two jobs of one plant count twice in a group, as they do where nothing keeps them apart.
    pub counts_jobs: bool,
}

/// Each broken rule, with its period where it is a limit on one period.
pub fn broken_rules(fleet: &Fleet, starts: &[usize]) -> BTreeSet<(Rule, Option<usize>)> {
    Rules::new(fleet).broken(starts).into_iter().map(|breach| (breach.rule, breach.period)).collect()
}

/// Each start that a job may be given.
pub fn choices(fleet: &Fleet, job: usize) -> Vec<usize> {
    let starts = fleet.begun(job).map_or(fleet.jobs[job].earliest..=fleet.last_start(job), |began| began..=began);
    starts.chain(fleet.may_decline(job).then_some(GONE)).collect()
}

/// Every way to give each job one of its starts.
pub fn combinations(choices: impl IntoIterator<Item = Vec<usize>>) -> Vec<Vec<usize>> {
    choices.into_iter().fold(vec![Vec::new()], |heads, starts| {
        heads.iter().flat_map(|head| starts.iter().map(move |&start| [&head[..], &[start]].concat())).collect()
    })
}

/// Tries every start of every job.
pub fn feasible_schedules(fleet: &Fleet) -> Vec<Vec<usize>> {
    let (rules, mut schedules) = (Rules::new(fleet), combinations((0..fleet.jobs.len()).map(|j| choices(fleet, j))));
    schedules.retain(|starts| rules.broken(starts).is_empty());
    schedules
}

impl<'a> Rules<'a> {
    pub fn new(fleet: &'a Fleet) -> Self {
        let orders = (0..fleet.plants.len()).flat_map(|plant| fleet.orders(plant)).collect();
        Self { fleet, buffered: fleet.buffered(), orders, counts_jobs: false }
    }

    /// The breaches that are not tolerated.
    pub fn broken(&self, starts: &[usize]) -> Vec<Breach> {
        let mut found = self.breaches(starts);
        found.retain(|breach| !self.tolerates(breach, starts));
        found
    }

    pub fn tolerates(&self, breach: &Breach, starts: &[usize]) -> bool {
        let stays = |&j: &usize| self.fleet.settled(j) == Some(starts[j]) && self.fleet.jobs[j].late == 0;
        self.fleet.desk.tolerate && breach.jobs.iter().all(stays)
    }

    pub fn breaches(&self, starts: &[usize]) -> Vec<Breach> {
        let mut found = Found(Vec::new());
        (0..starts.len()).for_each(|job| self.alone(job, starts, &mut found));
        self.pairs(starts, &mut found);
        (self.fleet.now()..=self.fleet.horizon()).for_each(|period| self.limits(period, starts, &mut found));
        self.caps(starts, &mut found);
        found.0
    }

    fn alone(&self, j: usize, starts: &[usize], found: &mut Found) {
        let (fleet, job, start) = (self.fleet, &self.fleet.jobs[j], starts[j]);
        let (now, begun) = (fleet.now(), fleet.begun(j));
        if start == GONE {
            return found.require(Rule::Missing, None, &[j], fleet.may_decline(j));
        }
        found.require(Rule::Plan, None, &[j], begun.map_or(start >= now, |began| start == began));
        for (b, (plants, from, to)) in fleet.blackouts.iter().enumerate() {
            let is_clear =
                (start.max(now)..self.buffered.after(j, starts).min(fleet.horizon() + 1)).all(|p| p < *from || p > *to);
            found.require(Rule::Blackout, Some(b), &[j], !fleet.lists(plants, j) || is_clear);
        }
        if begun.is_some() {
            return;
        }
        found.require(Rule::Window, None, &[j], (job.earliest..=fleet.last_start(j)).contains(&start));
        let days = if job.start_days.is_empty() { &fleet.desk.start_days } else { &job.start_days };
        found.require(Rule::StartDay, None, &[j], job.fixed || days.is_empty() || days.contains(&fleet.weekday(start)));
        for (b, (plants, from, to)) in (fleet.blackouts.len()..).zip(&fleet.desk.holidays) {
            found.require(Rule::Blackout, Some(b), &[j], !fleet.lists(plants, j) || start < *from || start > *to);
        }
        if job.spacing > 0 && job.renews() && fleet.previous(j).is_none() {
            found.require(
                Rule::Spacing,
                None,
                &[j],
                fleet.plants[job.plant].age + (start - 1) as f64 >= job.spacing as f64,
            );
        }
    }

    fn pairs(&self, starts: &[usize], found: &mut Found) {
        let (fleet, now, after) = (self.fleet, self.fleet.now(), |j: usize| self.buffered.after(j, starts));
        let runs = |j: usize| starts[j] != GONE;
        for &(i, j) in self.orders.iter().filter(|&&(i, j)| runs(i) && runs(j)) {
            let history = fleet.begun(i).and(fleet.begun(j)).is_some() && after(i).min(after(j)) <= now;
            found.require(Rule::Overlap, None, &[i, j], after(i) <= starts[j] || history);
            let is_rested = after(i) + fleet.jobs[j].spacing <= starts[j] || fleet.begun(j).is_some();
            found.require(Rule::Spacing, None, &[i, j], after(i) > starts[j] || is_rested);
        }
        for (i, j) in (0..starts.len()).flat_map(|j| (0..j).map(move |i| (i, j))).filter(|&(i, j)| runs(i) && runs(j)) {
            let (plant, is_apart) = (fleet.jobs[i].plant, after(i).min(after(j)) <= starts[i].max(starts[j]).max(now));
            found.require(Rule::Overlap, Some(plant), &[i, j], plant != fleet.jobs[j].plant || is_apart);
        }
        for (i, rule) in fleet.precedences.iter().enumerate().filter(|(_, rule)| fleet.begun(rule.after).is_none()) {
            let (gap, allowed) =
                (starts[rule.after].checked_sub(after(rule.before)), rule.min_gap..=rule.max_gap.unwrap_or(usize::MAX));
            let holds = !runs(rule.after) || gap.is_some_and(|gap| allowed.contains(&gap));
            found.require(Rule::Precedence, Some(i), &[rule.before, rule.after], holds);
        }
        for (g, jobs) in fleet.together.iter().enumerate() {
            let length = |j: usize| fleet.jobs[j].duration;
            let longest = *jobs.iter().find(|&&j| jobs.iter().all(|&other| length(other) <= length(j))).unwrap();
            for &j in jobs.iter().filter(|&&j| fleet.begun(j).is_none()) {
                let has_missed_it = fleet.begun(longest).is_some() && length(j) == length(longest);
                let covered = |p| (starts[longest]..fleet.after(longest, starts)).contains(&p);
                found.require(
                    Rule::Together,
                    Some(g),
                    &[longest, j],
                    has_missed_it || (starts[j]..fleet.after(j, starts)).all(covered),
                );
            }
        }
    }

    fn limits(&self, p: usize, starts: &[usize], found: &mut Found) {
        let (fleet, running) = (&self.buffered, || self.buffered.running(starts, p));
        let sets = fleet.grid.as_ref().map_or(0..1, |grid| 1..1 << grid.areas());
        for set in sets.filter(|&set| !fleet.desk.no_demand_rule && (!fleet.desk.tolerate || fleet.is_connected(set))) {
            let short =
                |starts: &[usize]| if set == 0 { fleet.short(starts, p) } else { fleet.short_in(set, starts, p) };
            if short(starts) > 1e-6 {
                let adds =
                    |&j: &usize| short(&[&starts[..j], &[GONE], &starts[j + 1..]].concat()) < short(starts) - 1e-9;
                found.0.push(Breach {
                    rule: Rule::Demand,
                    period: Some(p),
                    position: Some(set),
                    jobs: running().filter(adds).collect(),
                });
            }
        }
        let profiles: [fn(&Job) -> &[f64]; 2] = [|job| &job.crew, |job| &job.crane];
        for (r, (rule, limit)) in [(Rule::Crew, &fleet.crew), (Rule::Resource, &fleet.crane)].into_iter().enumerate() {
            let need = |j: usize| match profiles[r](&fleet.jobs[j]) {
                _ if !(starts[j]..fleet.after(j, starts) + fleet.desk.turnaround[r]).contains(&p) => 0.0,
                profile => profile.get(p - starts[j]).or(profile.last()).copied().unwrap_or(0.0),
            };
            if limit.as_ref().is_some_and(|limit| (0..starts.len()).map(need).sum::<f64>() > limit[p - 1] + 1e-9) {
                found.0.push(Breach {
                    rule,
                    period: Some(p),
                    position: None,
                    jobs: (0..starts.len()).filter(|&j| need(j) > 0.0).collect(),
                });
            }
        }
        for (g, (limit, plants)) in fleet.groups.iter().enumerate() {
            let members = || running().filter(|&j| plants.contains(&fleet.jobs[j].plant));
            if *limit < if self.counts_jobs { members().count() } else { fleet.out_of(plants, starts, p) } {
                found.0.push(Breach {
                    rule: Rule::Exclusion,
                    period: Some(p),
                    position: Some(g),
                    jobs: members().collect(),
                });
            }
        }
    }

    fn caps(&self, starts: &[usize], found: &mut Found) {
        let fleet = &self.buffered;
        for (c, cap) in fleet.desk.caps.iter().enumerate() {
            // By stretch: each period, job and amount.
            let mut stretches = BTreeMap::<_, Vec<_>>::new();
            for p in cap.from..=cap.to.min(fleet.horizon()) {
                for j in fleet.running(starts, p).filter(|&j| fleet.lists(&cap.plants, j)) {
                    let amount = match cap.of {
                        CapOf::Mw => fleet.mw_out(j, p),
                        CapOf::Starts if starts[j] != p => 0.0,
                        _ => 1.0,
                    };
                    stretches
                        .entry(fleet.stretch(cap.per, p))
                        .or_default()
                        .extend((amount > 0.0).then_some((p, j, amount)));
                }
            }
            for uses in stretches.values() {
                let sum = |until: usize| uses.iter().filter(|used| used.0 < until).map(|used| used.2).sum::<f64>();
                let jobs = Vec::from_iter(uses.iter().map(|used| used.1));
                found.require(Rule::Cap, Some(c), &jobs, sum(GONE) <= cap.limit.max(sum(fleet.now())) + 1e-6);
            }
        }
    }
}

struct Found(Vec<Breach>);

impl Found {
    fn require(&mut self, rule: Rule, position: Option<usize>, jobs: &[usize], holds: bool) {
        self.0.extend((!holds).then(|| Breach { rule, period: None, position, jobs: jobs.into() }));
    }
}

impl Fleet {
    /// The MW that a job takes from its plant or its tie.
    pub fn mw_out(&self, job: usize, period: usize) -> f64 {
        let Some((tie, grid)) = self.plants[self.jobs[job].plant].tie.zip(self.grid.as_ref()) else {
            return self.lost(job, period);
        };
        self.jobs[job].lost.unwrap_or(grid.ties[tie].2.max(grid.ties[tie].3))
    }

    /// Whether a set of areas is the whole, or ties within it join all its areas.
    fn is_connected(&self, set: usize) -> bool {
        let Some(grid) = self.grid.as_ref().filter(|grid| set + 1 != 1 << grid.areas()) else { return true };
        let inside = || grid.ties.iter().map(|&(from, to, ..)| 1 << from | 1 << to).filter(|ends| ends & set == *ends);
        let grow =
            |reached: usize, _| inside().filter(|ends| ends & reached != 0).fold(reached, |all, ends| all | ends);
        (0..grid.areas()).fold(1 << set.trailing_zeros(), grow) == set
    }
}
