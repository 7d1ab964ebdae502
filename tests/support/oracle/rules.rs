//! The rules, and every schedule that keeps them.

use std::collections::BTreeSet;

use overhaul::Rule;

use super::Fleet;

/// Each broken rule, with its period where it is a limit on one period.
pub fn broken_rules(fleet: &Fleet, starts: &[usize]) -> BTreeSet<(Rule, Option<usize>)> {
    let mut broken = BTreeSet::new();
    let mut require = |rule, period, holds: bool| broken.extend((!holds).then_some((rule, period)));
    let now = fleet.now();

    for (j, job) in fleet.jobs.iter().enumerate() {
        let (start, after, begun) = (starts[j], fleet.after(j, starts), fleet.begun(j));
        require(Rule::Plan, None, begun.map_or(start >= now, |began| start == began));
        let in_window = (job.earliest..=job.latest).contains(&start) && after <= fleet.horizon() + 1;
        require(Rule::Window, None, in_window || begun.is_some());

        let served = match fleet.previous(j) {
            Some(other) => start as f64 - fleet.after(other, starts) as f64,
            None => fleet.plants[job.plant].age + (start - 1) as f64,
        };
        let both_begun = fleet.previous(j).filter(|&other| begun.and(fleet.begun(other)).is_some());
        let history = both_begun.is_some_and(|other| after.min(fleet.after(other, starts)) <= now);
        require(Rule::Overlap, None, served >= 0.0 || history);
        require(Rule::Spacing, None, served < 0.0 || served >= job.spacing as f64 || begun.is_some());

        for (plants, from, to) in &fleet.blackouts {
            let applies = plants.is_empty() || plants.contains(&job.plant);
            require(Rule::Blackout, None, !applies || (start.max(now)..after).all(|p| p < *from || p > *to));
        }
    }
    for rule in fleet.precedences.iter().filter(|rule| fleet.begun(rule.after).is_none()) {
        let gap = starts[rule.after].checked_sub(fleet.after(rule.before, starts));
        let allowed = rule.min_gap..=rule.max_gap.unwrap_or(usize::MAX);
        require(Rule::Precedence, None, gap.is_some_and(|gap| allowed.contains(&gap)));
    }
    for jobs in &fleet.together {
        let length = |j: usize| fleet.jobs[j].duration;
        let longest = *jobs.iter().find(|&&j| jobs.iter().all(|&other| length(other) <= length(j))).unwrap();
        for &j in jobs.iter().filter(|&&j| fleet.begun(j).is_none()) {
            let has_missed_it = fleet.begun(longest).is_some() && length(j) == length(longest);
            let covered = |p| (starts[longest]..fleet.after(longest, starts)).contains(&p);
            require(Rule::Together, None, has_missed_it || (starts[j]..fleet.after(j, starts)).all(covered));
        }
    }
    for p in now..=fleet.horizon() {
        let within =
            |limit: &Option<Vec<f64>>, used: f64| limit.as_ref().is_none_or(|limit| used <= limit[p - 1] + 1e-9);
        require(Rule::Demand, Some(p), fleet.short(starts, p) <= 1e-6);
        require(Rule::Crew, Some(p), within(&fleet.crew, fleet.used(|job| &job.crew, starts, p)));
        require(Rule::Resource, Some(p), within(&fleet.crane, fleet.used(|job| &job.crane, starts, p)));
        for (limit, plants) in &fleet.groups {
            require(Rule::Exclusion, Some(p), fleet.out_of(plants, starts, p) <= *limit);
        }
    }
    broken
}

/// Tries every start of every job.
pub fn feasible_schedules(fleet: &Fleet) -> Vec<Vec<usize>> {
    let mut schedules = vec![Vec::new()];
    for (j, job) in fleet.jobs.iter().enumerate() {
        let starts = fleet.begun(j).map_or(job.earliest..=job.latest, |began| began..=began);
        let extended =
            schedules.iter().flat_map(|head| starts.clone().map(move |start| [&head[..], &[start]].concat()));
        schedules = extended.collect();
    }
    schedules.retain(|starts| broken_rules(fleet, starts).is_empty());
    schedules
}
