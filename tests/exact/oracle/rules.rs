//! Every rule, read off its definition.

use std::collections::BTreeSet;

use overhaul::Rule;

use super::Fleet;

/// Each rule that the starts break, with the period for a limit and `None` for a rule on starts.
pub fn broken_rules(fleet: &Fleet, starts: &[usize]) -> BTreeSet<(Rule, Option<usize>)> {
    let on_jobs = (0..starts.len()).flat_map(|j| job_rules(fleet, starts, j)).map(|(rule, kept)| (rule, None, kept));
    let on_periods = (fleet.now()..=fleet.horizon())
        .flat_map(|p| period_rules(fleet, starts, p).map(|(rule, kept)| (rule, Some(p), kept)));
    on_jobs.chain(on_periods).filter(|&(.., kept)| !kept).map(|(rule, period, _)| (rule, period)).collect()
}

/// Whether each rule is kept. What has begun is past its window, its spacing and what it had to follow.
fn job_rules(fleet: &Fleet, starts: &[usize], j: usize) -> [(Rule, bool); 6] {
    let (job, start, begun) = (&fleet.jobs[j], starts[j], fleet.begun(j).is_some());
    let last_period = |j: usize| starts[j] + fleet.jobs[j].duration - 1;
    let gap_after = |before: usize| start as f64 - last_period(before) as f64 - 1.0;
    let previous = fleet.jobs_of(job.plant).filter(|&other| other < j).last();
    let served = previous.map_or(fleet.plants[job.plant].age + (start - 1) as f64, gap_after);
    let history = previous.is_some_and(|other| {
        begun && fleet.begun(other).is_some() && last_period(other).min(last_period(j)) < fleet.now()
    });
    let follows = fleet.precedences.iter().filter(|rule| rule.after == j).all(|rule| {
        let gap = gap_after(rule.before);
        gap >= rule.min_gap as f64 && rule.max_gap.is_none_or(|most| gap <= most as f64)
    });
    let blacked_out = fleet.blackouts.iter().any(|(plants, from, to)| {
        (plants.is_empty() || plants.contains(&job.plant))
            && (start.max(fleet.now())..=last_period(j)).any(|period| (*from..=*to).contains(&period))
    });
    [
        (Rule::Plan, fleet.begun(j).map_or(start >= fleet.now(), |began| start == began)),
        (Rule::Window, begun || (job.earliest <= start && start <= job.latest && last_period(j) <= fleet.horizon())),
        (Rule::Overlap, served >= 0.0 || history),
        // An overlap is not counted again as too little spacing.
        (Rule::Spacing, begun || served < 0.0 || served >= job.spacing as f64),
        (Rule::Precedence, begun || follows),
        (Rule::Blackout, !blacked_out),
    ]
}

fn period_rules(fleet: &Fleet, starts: &[usize], period: usize) -> [(Rule, bool); 4] {
    let within = |limit: &Option<Vec<f64>>, used: f64| limit.as_ref().is_none_or(|most| used <= most[period - 1] + 1e-9);
    [
        (Rule::Demand, fleet.in_service(starts, period) >= fleet.demand[period - 1] * (1.0 + fleet.margin) - 1e-6),
        (Rule::Crew, within(&fleet.crew, fleet.used(starts, period, |job| &job.crew))),
        (Rule::Resource, within(&fleet.crane, fleet.used(starts, period, |job| &job.crane))),
        (Rule::Exclusion, fleet.groups.iter().all(|(limit, plants)| fleet.out_of(plants, starts, period) <= *limit)),
    ]
}
