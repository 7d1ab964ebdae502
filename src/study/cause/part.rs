//! A problem taken apart into requirements that can be dropped one by one. Each is one of its shapes, so this knows no rule.

use std::collections::BTreeSet;

use crate::error::Result;
use crate::problem::{Bar, Goal, Judge, Limit, LimitKind, Link, LinkKind, Problem};
use crate::schedule::Rule;
use crate::system::{AreaSet, CREW, System};

/// One requirement. Outages, rules and rows are named by position.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    /// The outage takes place, unless it may be declined: in its window, or where it began.
    Outage(usize),
    /// A limit whose figure goes by period is kept in one.
    Row(LimitKind, usize),
    /// A limit that has one figure is kept in all its rows.
    Limit(LimitKind),
    Bar(Bar),
    /// With the outage before and the outage after.
    Link(LinkKind, usize, usize),
    /// A tie keeps its limit, or its reverse limit. Only a repair has it: a conflict counts it in the demand's room.
    Tie(usize, bool),
    /// The outage is not optional. Only a repair has it.
    Compulsory(usize),
}

impl Part {
    /// The requirement that holds this row of a limit.
    pub fn of_row(kind: LimitKind, row: usize) -> Self {
        match kind {
            LimitKind::Demand | LimitKind::Areas(_) | LimitKind::Resource(_) => Self::Row(kind, row),
            LimitKind::Group(_) | LimitKind::Cap(_) | LimitKind::Unit(_) | LimitKind::Declined(_) => Self::Limit(kind),
        }
    }

    fn of_link(link: &Link) -> Self {
        Self::Link(link.kind, link.before, link.after)
    }

    pub fn rule(self, system: &System) -> Rule {
        match self {
            Self::Outage(o) if system.begun(o).is_some() => Rule::Plan,
            Self::Outage(_) => Rule::Window,
            Self::Row(kind, _) | Self::Limit(kind) => match kind {
                LimitKind::Demand | LimitKind::Areas(_) => Rule::Demand,
                LimitKind::Resource(CREW) => Rule::Crew,
                LimitKind::Resource(_) => Rule::Resource,
                LimitKind::Group(_) => Rule::Exclusion,
                LimitKind::Cap(_) => Rule::Cap,
                LimitKind::Unit(_) => Rule::Overlap,
                LimitKind::Declined(_) => Rule::Optional,
            },
            Self::Bar(Bar::Blackout(_)) => Rule::Blackout,
            Self::Bar(Bar::StartDay(_)) => Rule::StartDay,
            Self::Bar(Bar::FirstSpacing(_)) | Self::Link(LinkKind::Spacing, ..) => Rule::Spacing,
            Self::Link(LinkKind::Order, ..) => Rule::Overlap,
            Self::Link(LinkKind::Precedence(_), ..) => Rule::Precedence,
            Self::Link(LinkKind::Together(_), ..) => Rule::Together,
            Self::Tie(..) => Rule::Tie,
            Self::Compulsory(_) => Rule::Optional,
        }
    }

    pub fn limit(self) -> Option<LimitKind> {
        if let Self::Row(kind, _) | Self::Limit(kind) = self { Some(kind) } else { None }
    }

    pub fn period(self) -> Option<usize> {
        if let Self::Row(_, period) = self { Some(period) } else { None }
    }

    /// Whether both are one limit, in the same or different periods.
    pub fn same_limit(&self, other: &Self) -> bool {
        self.limit().is_some() && self.limit() == other.limit()
    }

    /// The outages without which it says nothing.
    pub fn outages(self) -> Vec<usize> {
        match self {
            Self::Outage(o) | Self::Compulsory(o) | Self::Bar(Bar::StartDay(o) | Bar::FirstSpacing(o)) => vec![o],
            Self::Link(_, before, after) => vec![before, after],
            Self::Row(..) | Self::Limit(_) | Self::Bar(Bar::Blackout(_)) | Self::Tie(..) => Vec::new(),
        }
    }
}

/// Some of a system's requirements.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Parts(BTreeSet<Part>);

impl Parts {
    pub fn new(parts: impl IntoIterator<Item = Part>) -> Self {
        Self(parts.into_iter().collect())
    }

    pub fn has(&self, part: Part) -> bool {
        self.0.contains(&part)
    }

    pub fn iter(&self) -> impl Iterator<Item = Part> {
        self.0.iter().copied()
    }

    pub fn outages(&self) -> impl Iterator<Item = usize> {
        self.iter().map_while(|part| if let Part::Outage(o) = part { Some(o) } else { None })
    }

    /// The sets of areas whose demand is among them.
    pub fn area_sets(&self) -> Vec<AreaSet> {
        let mut sets: Vec<_> = self.iter().filter_map(|part| part.limit()?.areas()).collect();
        sets.dedup();
        sets
    }

    pub fn rules(&self, system: &System) -> BTreeSet<Rule> {
        self.iter().map(|part| part.rule(system)).collect()
    }

    /// These requirements without some, and without those that then speak of a missing outage.
    pub fn without(&self, dropped: &[Part]) -> Self {
        let mut rest = self.clone();
        for part in dropped {
            rest.0.remove(part);
        }
        Self::new(rest.iter().filter(|part| part.outages().into_iter().all(|o| rest.has(Part::Outage(o)))))
    }
}

/// A system's rules as the shapes of its problem, with no costs.
pub(crate) struct Shapes<'a> {
    pub system: &'a System,
    /// It has a job for each outage, with the whole of its window.
    pub problem: Problem,
    /// Its limits before any breach is tolerated.
    limits: Vec<Limit>,
}

impl<'a> Shapes<'a> {
    pub fn new(system: &'a System) -> Result<Self> {
        let problem = Problem::itemised(&Judge::new(system, &Goal::FEASIBILITY)?)?;
        Ok(Self { system, limits: problem.limits.clone(), problem: problem.tolerating(system) })
    }

    /// Every requirement that is not history.
    pub fn all(&self) -> Parts {
        let outages = 0..self.problem.jobs.len();
        let rows = self.problem.limits.iter().flat_map(|limit| {
            (0..limit.room.len()).filter(|&row| limit.room[row].is_finite()).map(|row| Part::of_row(limit.kind, row))
        });
        let bars = outages.clone().flat_map(|o| Bar::of(self.system, o)).map(Part::Bar);
        Parts::new(
            outages.map(Part::Outage).chain(rows).chain(bars).chain(self.problem.links.iter().map(Part::of_link)),
        )
    }

    /// The problem of just these requirements. Its jobs are their outages, in order.
    pub fn only(&self, parts: &Parts) -> Problem {
        let mut problem = self.unbarred(parts);
        for job in &mut problem.jobs {
            for bar in Bar::of(self.system, job.outage).into_iter().filter(|&bar| parts.has(Part::Bar(bar))) {
                job.retain(bar.allows(self.system, job.outage));
            }
        }
        problem
    }

    /// The same without their bars.
    pub fn unbarred(&self, parts: &Parts) -> Problem {
        let kept: Vec<_> = parts.outages().collect();
        let position = |outage: usize| kept.partition_point(|&other| other < outage);
        let limit = |limit: &Limit| {
            let room = |(row, &room)| if parts.has(Part::of_row(limit.kind, row)) { room } else { f64::INFINITY };
            Limit { room: limit.room.iter().enumerate().map(room).collect(), rows: limit.rows.clone(), ..*limit }
        };
        let links = self.problem.links.iter().filter(|link| parts.has(Part::of_link(link)));
        Problem {
            jobs: kept.iter().map(|&outage| self.problem.jobs[outage].clone()).collect(),
            limits: self.limits.iter().map(limit).collect(),
            links: links
                .map(|link| Link { before: position(link.before), after: position(link.after), ..link.clone() })
                .collect(),
            periods: self.problem.periods.clone(),
            ..self.problem
        }
        .tolerating(self.system)
    }

    /// Whether a requirement bears on an outage.
    pub fn touches(&self, part: Part, outage: usize) -> bool {
        let uses =
            |kind| self.problem.jobs[outage].uses.iter().any(|used| self.problem.limits[used.limit].kind == kind);
        match part {
            Part::Row(kind, _) | Part::Limit(kind) => uses(kind),
            Part::Bar(bar) => Bar::of(self.system, outage).contains(&bar),
            _ => part.outages().contains(&outage),
        }
    }

    /// Each requirement that an outage breaks by itself when it has this start, with the index of a period in which it does.
    pub fn obstacles(&self, o: usize, start: usize) -> impl Iterator<Item = (Part, usize)> {
        let bars = Bar::of(self.system, o).into_iter().filter(move |bar| !bar.allows(self.system, o)(start));
        let rows = self.problem.footprint(o, start).filter_map(|(limit, row, amount)| {
            let limit = &self.problem.limits[limit];
            (limit.whole(amount) > limit.whole(limit.room[row]))
                .then(|| (Part::of_row(limit.kind, row), limit.periods(row).start))
        });
        bars.map(move |bar| (Part::Bar(bar), start)).chain(rows)
    }
}
