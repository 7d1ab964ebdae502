//! `demand`, `crew`, `resource` and `exclusion`: what runs in a period fits in its room.

use crate::milp::{Encoding, Model, Name, Relation, Subject};
use crate::problem::{LimitKind, Problem};
use crate::system::CREW;

pub(in crate::milp) fn limits(model: &mut Model, problem: &Problem, encoding: &Encoding) {
    let mut users = vec![Vec::new(); problem.limits.len()];
    for (j, job) in problem.jobs.iter().enumerate() {
        job.uses.iter().for_each(|used| users[used.limit].push((j, &used.profile)));
    }
    for (limit, users) in problem.limits.iter().zip(users) {
        let name = match limit.kind {
            LimitKind::Demand => Name::new("demand", Subject::None),
            LimitKind::Resource(CREW) => Name::new("crew", Subject::None),
            LimitKind::Resource(r) => Name::new("resource", Subject::Resource(r as u32)),
            LimitKind::Group(g) => Name::new("exclusion", Subject::Group(g as u32)),
        };
        // A resource's need depends on how far the outage has come, which only its start tells.
        let by_running = !matches!(limit.kind, LimitKind::Resource(_));
        let mut terms = vec![Vec::new(); problem.horizon];
        for (j, profile) in users {
            encoding.spread(j, profile, by_running, |p, variable, need| {
                if limit.room[p].is_finite() {
                    terms[p].push((variable, need));
                }
            });
        }
        for (p, terms) in terms.into_iter().enumerate().filter(|&(p, _)| limit.room[p].is_finite()) {
            model.row(name.at(p), terms, Relation::AtMost, limit.room[p]);
        }
    }
}
