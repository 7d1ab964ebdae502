//! Where an outage that is new or changed stands among its unit's. That gives its number and, for
//! those that keep their turn, the order in which they happen.

use crate::error::{Error, Result};
use crate::system::{Outage, Period, System};

impl System {
    /// The position that an outage takes among all but `old`, as the reader would give it. Where all have dates, they
    /// go by those. Otherwise a changed one keeps its turn, and a new one goes where the middle of its window lies among
    /// the `starts`. Where the windows rule that out, it takes the nearest turn that they allow.
    pub(super) fn turn(&self, outage: &Outage, old: Option<usize>, starts: &[Option<Period>]) -> Result<usize> {
        let own = self.outages_of(outage.unit);
        let others: Vec<usize> = own.clone().filter(|&o| Some(o) != old).collect();
        let overlaps = |other: &Outage| {
            other.fixed
                && !other.optional
                && other.earliest <= outage.end(outage.earliest)
                && outage.earliest <= other.end(other.earliest)
        };
        if let Some(&other) = others.iter().find(|&&o| outage.fixed && !outage.optional && overlaps(&self.outages[o])) {
            return Err(Error::Request(format!("it would overlap {}, which is fixed too", self.label(other))));
        }
        let middle = outage.earliest.max(self.now()).index().midpoint(outage.latest.index());
        let stands = |o: usize| starts.get(o).copied().flatten().unwrap_or(self.outages[o].earliest).index();
        // A spacing counts from the outage before, so no edit may put another there.
        let is_spaced = own.clone().any(|o| self.outages[o].min_spacing > 0);
        if let Some(old) = old.filter(|_| is_spaced) {
            return Ok(old);
        }
        let date = |outage: &Outage| outage.preferred_start.or(outage.fixed.then_some(outage.earliest));
        let dates: Option<Vec<_>> = others.iter().map(|&o| Some((date(&self.outages[o])?, o))).collect();
        let wanted = match (dates.zip(date(outage)), old) {
            (Some((dates, own)), _) => dates.iter().filter(|&&other| other < (own, old.unwrap_or(usize::MAX))).count(),
            (None, Some(old)) => old - own.start,
            (None, None) => others.iter().filter(|&&o| stands(o) <= middle).count(),
        };
        let at_turn = |turn: &usize| {
            let mut order: Vec<_> = others.iter().map(|&o| (&self.outages[o], Some(o))).collect();
            order.insert(*turn, (outage, old));
            can_follow(
                order.into_iter().filter(|(outage, _)| !outage.optional).map(|(outage, o)| self.reach(outage, o)),
            )
        };
        let mut turns: Vec<usize> = (0..=others.len()).collect();
        turns.sort_by_key(|turn| turn.abs_diff(wanted));
        // An outage under way overruns whether or not that suits the rest, and a clash is mended one edit at a time.
        let must_stand = old.is_some_and(|old| self.begun(old).is_some())
            || !can_follow(
                own.clone().filter(|&o| !self.outages[o].optional).map(|o| self.reach(&self.outages[o], Some(o))),
            );
        let turn = turns.into_iter().find(at_turn).or(must_stand.then_some(wanted));
        turn.map(|turn| own.start + turn).ok_or_else(|| {
            Error::Request(match self.reach(outage, old) {
                reach if reach.last < reach.first => {
                    format!("its last start would be before today, {}", self.calendar.describe(self.now()))
                }
                _ => "it would not fit beside the unit's other outages; widen its window, or theirs".into(),
            })
        })
    }

    /// In how many places a new outage fits among those that renew its unit.
    pub(super) fn turns_open_to(&self, outage: &Outage) -> usize {
        let renewals = self.renewals(outage.unit);
        let fits = |turn: &usize| {
            let mut order: Vec<_> = renewals.iter().map(|&o| self.reach(&self.outages[o], Some(o))).collect();
            order.insert(*turn, self.reach(outage, None));
            can_follow(order)
        };
        (0..=renewals.len()).filter(fits).count()
    }

    fn reach(&self, outage: &Outage, position: Option<usize>) -> Reach {
        let (first, last) = match position.and_then(|position| self.begun(position)) {
            Some(start) => (start, start),
            None => (outage.earliest.max(self.now()), outage.latest),
        };
        Reach { first: first.index(), last: last.index(), duration: outage.duration }
    }
}

/// The indices of the starts that are left to an outage.
struct Reach {
    first: usize,
    last: usize,
    duration: usize,
}

/// Whether outages can happen one after another in this order.
fn can_follow(order: impl IntoIterator<Item = Reach>) -> bool {
    let next_free = |free: usize, reach: Reach| {
        Some(free.max(reach.first)).filter(|&start| start <= reach.last).map(|start| start + reach.duration)
    };
    order.into_iter().try_fold(0, next_free).is_some()
}
