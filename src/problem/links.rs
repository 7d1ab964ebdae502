//! Order, spacing, precedence and going together as one kind of rule: bounds on the lag from one job's start to another's.

use std::ops::RangeInclusive;

use crate::system::{Companion, Order, Period};

use super::{DECLINED, Job, Judge};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum LinkKind {
    /// From a unit's outage to one that must follow it.
    Order,
    /// The same with the time in service between them. Only an [itemised](super::Problem::itemised) problem has it apart.
    Spacing,
    /// By position in the system.
    Precedence(usize),
    /// From the longest outage of this group to another. Only such a link lets two jobs start at once.
    Together(usize),
}

/// `after` runs only if `before` does. Only a link of two jobs that must run has a cost.
#[derive(Debug, Clone)]
pub(crate) struct Link {
    pub kind: LinkKind,
    pub before: usize,
    pub after: usize,
    /// The least lag, start of `after` − start of `before`.
    pub least: i64,
    pub most: i64,
    /// By lag from `least` on; empty where the lag costs nothing.
    pub cost: Vec<f64>,
}

impl Link {
    pub fn lag(&self, starts: &[usize]) -> i64 {
        starts[self.after] as i64 - starts[self.before] as i64
    }

    /// Whether `before`, too, runs only if `after` does.
    pub fn is_mutual(&self) -> bool {
        matches!(self.kind, LinkKind::Together(_))
    }

    /// Whether these two starts keep it. Either may be [`DECLINED`].
    pub fn allows(&self, before: usize, after: usize) -> bool {
        match (before == DECLINED, after == DECLINED) {
            (false, false) => self.excess(after as i64 - before as i64) == 0,
            (true, false) => false,
            (false, true) => !self.is_mutual(),
            (true, true) => true,
        }
    }

    /// The periods by which a lag breaks the link.
    pub fn excess(&self, lag: i64) -> i64 {
        (self.least - lag).max(lag - self.most).max(0)
    }

    /// The cost of a lag, or of the nearest allowed one.
    pub fn cost_at(&self, lag: i64) -> f64 {
        self.cost.get((lag - self.least).max(0) as usize).or(self.cost.last()).copied().unwrap_or(0.0)
    }

    /// The lags that the two windows allow, whatever the link says.
    pub fn possible(&self, jobs: &[Job]) -> RangeInclusive<i64> {
        let (before, after) = (jobs[self.before].window(), jobs[self.after].window());
        after.start as i64 - before.end as i64 + 1..=after.end as i64 - 1 - before.start as i64
    }

    /// The lags that the windows and the link allow.
    pub fn allowed(&self, jobs: &[Job]) -> RangeInclusive<i64> {
        let possible = self.possible(jobs);
        self.least.max(*possible.start())..=self.most.min(*possible.end())
    }

    /// The cost of the cheapest allowed lag.
    pub fn least_cost(&self, jobs: &[Job]) -> f64 {
        self.allowed(jobs).map(|lag| self.cost_at(lag)).reduce(f64::min).unwrap_or(0.0)
    }

    /// Whether the cost of the allowed lags is convex, but for rounding.
    pub fn is_convex(&self, jobs: &[Job]) -> bool {
        /// Of a cost; a few hundred times what one operation on it may lose.
        const ROUNDING: f64 = 1e-13;
        let costs: Vec<_> = self.allowed(jobs).map(|lag| self.cost_at(lag)).collect();
        costs.windows(3).all(|three| three[1] - three[0].midpoint(three[2]) <= ROUNDING * three[1].abs())
    }

    /// Whether the windows leave it anything to forbid or to charge.
    pub fn matters(&self, jobs: &[Job]) -> bool {
        let may_go = |job: usize| jobs[job].decline.is_some();
        let binds_declines = may_go(self.before) || (self.is_mutual() && may_go(self.after));
        binds_declines || !self.cost.is_empty() || self.allowed(jobs) != self.possible(jobs)
    }
}

pub(super) fn links(judge: &Judge<'_>) -> Vec<Link> {
    let system = judge.system;
    let (horizon, now) = (system.horizon() as i64, system.now());
    let stretches: Vec<_> =
        judge.terms.iter().filter_map(|(terms, factor)| Some((terms.stretch.as_ref()?, factor))).collect();
    let as_it_is = |first: Period, second: Period| {
        let lag = second.index() as i64 - first.index() as i64;
        (lag, lag)
    };
    let tolerated = |before: usize, after: usize| {
        system.tolerate.then(|| Some(as_it_is(system.settled(before)?, system.settled(after)?))).flatten()
    };
    let mut links = Vec::new();
    for Order { before, after } in system.orders() {
        let (duration, length) = (system.outages[before].duration as i64, system.length(before) as i64);
        let has_ended = |o: usize, start: Period| start.index() + system.length(o) <= now.index();
        let (least, most) = match (system.begun(before), system.begun(after)) {
            // History, unless both are still running.
            (Some(first), Some(second)) if has_ended(before, first) || has_ended(after, second) => {
                as_it_is(first, second)
            }
            (_, Some(_)) => (length, horizon),
            (_, None) => (length + system.outages[after].min_spacing as i64, horizon),
        };
        let (least, most) = tolerated(before, after).unwrap_or((least, most));
        let cost_of = |lag: i64| {
            stretches.iter().map(|(term, factor)| *factor * term(after, (lag - duration).max(0) as usize)).sum()
        };
        let cost = if stretches.is_empty() { Vec::new() } else { (least..=most).map(cost_of).collect() };
        let is_spaced = system.begun(after).is_none()
            && system.outages[after].min_spacing > 0
            && tolerated(before, after).is_none();
        links.extend(is_spaced.then_some(Link {
            kind: LinkKind::Order,
            before,
            after,
            least: length,
            most,
            cost: Vec::new(),
        }));
        links.push(Link {
            kind: if is_spaced { LinkKind::Spacing } else { LinkKind::Order },
            before,
            after,
            least,
            most,
            cost,
        });
    }
    for (i, rule) in system.precedences.iter().enumerate().filter(|(_, rule)| system.begun(rule.after).is_none()) {
        let lag = |gap: usize| (system.length(rule.before) + gap) as i64;
        let (least, most) =
            tolerated(rule.before, rule.after).unwrap_or((lag(rule.min_gap), rule.max_gap.map_or(horizon, lag)));
        links.push(Link {
            kind: LinkKind::Precedence(i),
            before: rule.before,
            after: rule.after,
            least,
            most,
            cost: Vec::new(),
        });
    }
    for Companion { group, outage, longest } in system.companions() {
        let most = (system.outages[longest].duration - system.outages[outage].duration) as i64;
        let (least, most) = tolerated(longest, outage).unwrap_or((0, most));
        links.push(Link {
            kind: LinkKind::Together(group),
            before: longest,
            after: outage,
            least,
            most,
            cost: Vec::new(),
        });
    }
    links
}
