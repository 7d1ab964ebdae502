//! The causes of infeasibility that counting finds, with no search.

pub(crate) mod overload;
pub(crate) mod part;

use std::collections::BTreeSet;

use crate::problem::{LimitKind, Problem};
use crate::system::AreaSet;

use overload::Overload;
use part::{Part, Parts, Shapes};

#[derive(Debug)]
pub(super) enum Cause {
    /// These areas are short in this period with every unit in service.
    Short(AreaSet, usize),
    /// These requirements rule out every start of the outage, were it the only one.
    Nowhere {
        outage: usize,
        obstacles: BTreeSet<Part>,
    },
    Overload(Overload),
}

impl Cause {
    /// The requirements that it rests on.
    pub fn parts(&self) -> Parts {
        match self {
            Self::Short(set, period) => Parts::new([Part::Row(LimitKind::demand(*set), *period)]),
            Self::Nowhere { outage, obstacles } => Parts::new(obstacles.iter().copied().chain([Part::Outage(*outage)])),
            Self::Overload(overload) => overload.parts(),
        }
    }
}

/// A proof that these requirements cannot be kept together. Finding none proves nothing.
pub(super) fn find(shapes: &Shapes<'_>, parts: &Parts) -> Option<Cause> {
    let (system, problem) = (shapes.system, shapes.unbarred(parts));
    let mut outages: Vec<_> = parts.outages().filter(|&o| shapes.problem.jobs[o].decline.is_none()).collect();
    outages.sort_by(|&a, &b| system.outages[b].lost_mw.total_cmp(&system.outages[a].lost_mw));
    short(&problem)
        .or_else(|| outages.into_iter().find_map(|outage| misfit(shapes, parts, outage)))
        .or_else(|| overload::find(&problem).map(Cause::Overload))
}

fn short(problem: &Problem) -> Option<Cause> {
    problem.limits.iter().find_map(|limit| {
        let tightest = (0..limit.room.len()).min_by(|&a, &b| limit.room[a].total_cmp(&limit.room[b]));
        Some(Cause::Short(limit.kind.areas()?, tightest.filter(|&period| limit.room[period] < 0.0)?))
    })
}

fn misfit(shapes: &Shapes<'_>, parts: &Parts, outage: usize) -> Option<Cause> {
    let starts = shapes.problem.jobs[outage].window();
    let obstacles = |start| shapes.obstacles(outage, start).map(|(part, _)| part).filter(|&part| parts.has(part));
    let rule_out =
        |counts: &dyn Fn(&Part) -> bool| starts.clone().all(|start| obstacles(start).any(|part| counts(&part)));
    if !rule_out(&|_| true) {
        return None;
    }
    let mut obstacles: BTreeSet<_> = starts.clone().flat_map(obstacles).collect();
    // One limit that is to blame by itself makes a plainer cause than several together.
    let mut limits: Vec<_> = obstacles.iter().copied().filter(|part| part.limit().is_some()).collect();
    limits.dedup_by(|a, b| a.same_limit(b));
    if let Some(limit) = limits.into_iter().find(|limit| rule_out(&|part| part.same_limit(limit))) {
        obstacles.retain(|part| part.same_limit(&limit));
    }
    Some(Cause::Nowhere { outage, obstacles })
}
