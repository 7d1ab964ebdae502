//! `demand`, `crew`, `resource`, `exclusion`, `cap`, `one_outage` and `priority`: what a row's jobs use fits in its room.

use crate::milp::variables::Pool;
use crate::milp::{Model, Name, Relation, Subject};
use crate::problem::{LimitKind, Problem, Rows, Use};
use crate::system::{CREW, Tier};

use super::fractions::Fractions;

/// By limit: each job that uses it.
fn users(problem: &Problem) -> Vec<Vec<(usize, &Use)>> {
    let mut users = vec![Vec::new(); problem.limits.len()];
    for (j, job) in problem.jobs.iter().enumerate() {
        job.uses.iter().for_each(|used| users[used.limit].push((j, used)));
    }
    users
}

fn name(kind: LimitKind) -> Name {
    match kind {
        LimitKind::Demand => Name::new("demand", Subject::None),
        LimitKind::Areas(set) => Name::new("demand", Subject::Areas(set.0 as u32)),
        LimitKind::Resource(CREW) => Name::new("crew", Subject::None),
        LimitKind::Resource(r) => Name::new("resource", Subject::Resource(r as u32)),
        LimitKind::Group(g) => Name::new("exclusion", Subject::Group(g as u32)),
        LimitKind::Cap(c) => Name::new("cap", Subject::Cap(c as u32)),
        LimitKind::Unit(u) => Name::new("one_outage", Subject::Unit(u as u32)),
        LimitKind::Declined(Tier::All) => Name::new("priority", Subject::None),
        LimitKind::Declined(Tier::Standing) => Name::new("standing_priority", Subject::None),
    }
}

pub(in crate::milp) fn limits(model: &mut Model, problem: &Problem, pools: &[Pool]) {
    let mut led_by = vec![None; problem.jobs.len()];
    pools.iter().for_each(|pool| led_by[pool.jobs[0]] = Some(pool));
    for (l, (limit, users)) in problem.limits.iter().zip(users(problem)).enumerate() {
        let mut terms = vec![Vec::new(); limit.room.len()];
        for (pool, used) in users.iter().filter_map(|&(job, used)| Some((led_by[job]?, used))) {
            let mut add = |period: usize, start: usize, variable| {
                if let Some(row) = limit.row(period).filter(|&row| limit.room[row].is_finite()) {
                    terms[row].push((variable, used.need.at(start, period)));
                }
            };
            // A resource's need depends on how far the outage has come, which only its start tells.
            if matches!(limit.kind, LimitKind::Resource(_)) || used.span != pool.duration {
                pool.by_start(used.span, add);
            } else {
                pool.by_period(|period, variable| add(period, period, variable));
            }
        }
        if let LimitKind::Declined(_) = limit.kind {
            for (pool, decline) in
                pools.iter().filter_map(|pool| Some((pool, problem.jobs[pool.jobs[0]].decline.as_ref()?)))
            {
                terms[0].extend(pool.declined.zip(decline.uses.iter().find(|used| used.0 == l).map(|used| used.1)));
            }
        }
        let needs = Vec::from_iter(users.iter().map(|(_, used)| &used.need));
        let fractions = (limit.rows == Rows::Periods).then(|| Fractions::find(limit, &needs)).flatten();
        for (row, mut terms) in terms.into_iter().enumerate().filter(|&(row, _)| limit.room[row].is_finite()) {
            let room = match &fractions {
                Some(fractions) => fractions.rewrite(terms.iter_mut().map(|(_, need)| need), limit.room[row]),
                None => limit.room[row],
            };
            let name = limit.periods(row).next().map_or(name(limit.kind), |first| name(limit.kind).at(first));
            model.row(name, terms, Relation::AtMost, room);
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
    for (limit, users) in problem.limits.iter().zip(users(problem)).filter(|(limit, _)| limit.rows == Rows::Periods) {
        for period in 0..problem.horizon {
            let running = users.iter().filter(|&&(j, used)| period.wrapping_sub(starts[j]) < used.span);
            let cover: Vec<_> =
                running.map(|&(j, used)| (j, used, limit.whole(used.need.at(starts[j], period)))).collect();
            let load: f64 = cover.iter().map(|&(.., taken)| taken).sum();
            if load <= limit.whole(limit.room[period]) {
                continue;
            }
            for p in (0..problem.horizon).filter(|&p| load > limit.whole(limit.room[p])) {
                let terms = cover.iter().flat_map(|&(j, used, taken)| {
                    let starts = problem.jobs[j].starts_within(used.span, p);
                    let as_much = starts.filter(move |&start| limit.whole(used.need.at(start, p)) >= taken);
                    as_much.filter_map(move |start| Some((pools[j].starts.get(start)?, 1.0)))
                });
                model.row(name.at(p), terms, Relation::AtMost, cover.len() as f64 - 1.0);
            }
        }
    }
    model.rows.len() > rows
}
