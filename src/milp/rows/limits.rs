//! `demand`, `crew`, `resource` and `exclusion`: what runs in a period fits in its room.

use crate::milp::variables::Pool;
use crate::milp::{Model, Name, Relation, Subject};
use crate::problem::{LimitKind, Need, Problem};
use crate::system::CREW;

use super::fractions::Fractions;

/// By limit: each job that uses it, with its need.
fn users(problem: &Problem) -> Vec<Vec<(usize, &Need)>> {
    let mut users = vec![Vec::new(); problem.limits.len()];
    for (j, job) in problem.jobs.iter().enumerate() {
        job.uses.iter().for_each(|used| users[used.limit].push((j, &used.need)));
    }
    users
}

pub(in crate::milp) fn limits(model: &mut Model, problem: &Problem, pools: &[Pool]) {
    let mut led_by = vec![None; problem.jobs.len()];
    pools.iter().for_each(|pool| led_by[pool.jobs[0]] = Some(pool));
    for (limit, users) in problem.limits.iter().zip(users(problem)) {
        let name = match limit.kind {
            LimitKind::Demand => Name::new("demand", Subject::None),
            LimitKind::Areas(set) => Name::new("demand", Subject::Areas(set.0 as u32)),
            LimitKind::Resource(CREW) => Name::new("crew", Subject::None),
            LimitKind::Resource(r) => Name::new("resource", Subject::Resource(r as u32)),
            LimitKind::Group(g) => Name::new("exclusion", Subject::Group(g as u32)),
        };
        let mut terms = vec![Vec::new(); problem.horizon];
        for (pool, need) in users.iter().filter_map(|&(job, need)| Some((led_by[job]?, need))) {
            let mut add = |period: usize, start: usize, variable| {
                if limit.room[period].is_finite() {
                    terms[period].push((variable, need.at(start, period)));
                }
            };
            // A resource's need depends on how far the outage has come, which only its start tells.
            if matches!(limit.kind, LimitKind::Resource(_)) {
                pool.by_start(add);
            } else {
                pool.by_period(|period, variable| add(period, period, variable));
            }
        }
        let fractions = Fractions::find(limit, &Vec::from_iter(users.iter().map(|&(_, need)| need)));
        for (p, mut terms) in terms.into_iter().enumerate().filter(|&(p, _)| limit.room[p].is_finite()) {
            let room = match &fractions {
                Some(fractions) => fractions.rewrite(terms.iter_mut().map(|(_, need)| need), limit.room[p]),
                None => limit.room[p],
            };
            model.row(name.at(p), terms, Relation::AtMost, room);
        }
    }
}

/// Where the jobs of a schedule overload a limit, adds rows that keep them from doing so together in any period.
/// These are cover inequalities, whose factors of 1 no tolerance can blur. Returns whether there was an overload.
pub(in crate::milp) fn covers(
    model: &mut Model,
    name: Name,
    problem: &Problem,
    pools: &[Pool],
    starts: &[usize],
) -> bool {
    let rows = model.rows.len();
    for (limit, users) in problem.limits.iter().zip(users(problem)) {
        for period in 0..problem.horizon {
            let running = users.iter().filter(|&&(j, _)| period.wrapping_sub(starts[j]) < problem.jobs[j].duration);
            let cover: Vec<_> = running.map(|&(j, need)| (j, need, limit.whole(need.at(starts[j], period)))).collect();
            let load: f64 = cover.iter().map(|&(.., taken)| taken).sum();
            if load <= limit.whole(limit.room[period]) {
                continue;
            }
            for p in (0..problem.horizon).filter(|&p| load > limit.whole(limit.room[p])) {
                let terms = cover.iter().flat_map(|&(j, need, taken)| {
                    let as_much =
                        problem.jobs[j].starts_covering(p).filter(move |&s| limit.whole(need.at(s, p)) >= taken);
                    as_much.filter_map(move |start| Some((pools[j].starts.get(start)?, 1.0)))
                });
                model.row(name.at(p), terms, Relation::AtMost, cover.len() as f64 - 1.0);
            }
        }
    }
    model.rows.len() > rows
}
