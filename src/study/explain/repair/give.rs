//! How each requirement gives way, and how far a schedule needs it to.
//!
//! A repair is found in two moves. All requirements of one kind are [loosened] by some steps, and a schedule is sought.
//! Then each is tightened again to what that schedule [needs](Give::needed). If the window 5 to 8 is loosened by three
//! steps to 2 to 11, and the schedule starts in 9, it needs no step at the front and one at the back.

use crate::schedule::{Schedule, Usage};
use crate::study::cause::part::{Part, future};
use crate::study::explain::narrow::UNBOUNDED;
use crate::system::{AreaSet, Basis, Blackout, Companion, Exclusion, Period, Precedence, System, Tolerance};

/// MW and resources give way in hundredths; periods and units in wholes.
pub(super) const FINE_STEPS: f64 = 100.0;
/// A repair counts on this share of a rule's tolerance, so that rounding cannot take it past the whole.
const FORGIVEN: f64 = 0.9;

/// The steps by which a requirement gives way.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Give {
    pub part: Part,
    /// For the requirement's one figure, or for the first of two: `earliest`, `min_gap` or `from`.
    pub front: usize,
    /// For the second: `latest`, `max_gap` or `to`.
    pub back: usize,
}

impl Give {
    pub fn steps(self) -> usize {
        self.front + self.back
    }

    /// In MW, people or other resource, units, or periods.
    pub fn amount(self) -> f64 {
        self.steps() as f64
            / if self.part.period().is_some() || matches!(self.part, Part::Tie(..)) { FINE_STEPS } else { 1.0 }
    }

    /// Whether the requirement is gone, not only looser.
    pub fn lifts(self, system: &System) -> bool {
        match self.part {
            Part::Precedence(i) => self.front >= lifting(system, &system.precedences[i]),
            Part::Together(_) => self.front > 0,
            Part::Blackout(b) => self.steps() > system.blackouts[b].to.index() - system.blackouts[b].from.index(),
            _ => false,
        }
    }

    /// As much of this as a schedule needs, which keeps the rules once this is given.
    pub fn needed(self, system: &System, schedule: &Schedule, usage: &Usage) -> Self {
        let start = |o: usize| schedule.starts()[o].index();
        // The periods in service between two outages; `None` where they are out of order.
        let gap =
            |before: usize, after: usize| start(after).checked_sub(start(before) + system.outages[before].duration);
        let (front, back) = match self.part {
            Part::Outage(o) => {
                let outage = &system.outages[o];
                (outage.earliest.index().saturating_sub(start(o)), start(o).saturating_sub(outage.latest.index()))
            }
            Part::Demand(AreaSet::WHOLE, p) => {
                let short = system.required(p) - usage.in_service[p];
                (hundredths(short, Tolerance::DEMAND.at(usage.in_service[p])), 0)
            }
            Part::Resource(r, p) => {
                let limit = system.resources[r].limit[p];
                (hundredths(usage.resources[r][p] - limit, Tolerance::RESOURCE.at(limit)), 0)
            }
            Part::Exclusion(g) => (units_too_many(system, &system.exclusions[g], usage), 0),
            Part::Blackout(b) => periods_to_trim(system, &system.blackouts[b], usage, self.back),
            Part::Precedence(i) => {
                let rule = &system.precedences[i];
                match gap(rule.before, rule.after) {
                    Some(gap) => (rule.min_gap.saturating_sub(gap), gap.saturating_sub(rule.max_gap.unwrap_or(gap))),
                    None => (lifting(system, rule), 0),
                }
            }
            Part::Together(Companion { outage, longest, .. }) => {
                let slack = system.outages[longest].duration - system.outages[outage].duration;
                (usize::from(!(start(longest)..=start(longest) + slack).contains(&start(outage))), 0)
            }
            Part::Spacing(o) => {
                let served = match system.outages[o].number {
                    1 => system.unit_of(o).age.unwrap_or(0.0) as usize + start(o),
                    _ => gap(o - 1, o).unwrap_or(0),
                };
                (system.outages[o].min_spacing.saturating_sub(served), 0)
            }
            Part::Order(_) => (0, 0),
            // These depend on each other, so `grid::needed` settles them together.
            Part::Demand(..) | Part::Tie(..) => (self.front, 0),
        };
        // A rule that was lifted let the schedule go anywhere, so it may need more at the back than was named.
        let back = if self.lifts(system) { back } else { back.min(self.back) };
        Self { part: self.part, front: front.min(self.front), back }
    }
}

/// The fine steps that cover an excess; none where there is none.
pub(super) fn hundredths(excess: f64, tolerance: f64) -> usize {
    ((excess - FORGIVEN * tolerance) * FINE_STEPS).ceil() as usize
}

/// The most by which the units that are out exceed a group's limit.
fn units_too_many(system: &System, group: &Exclusion, usage: &Usage) -> usize {
    let out = |p: usize| {
        let mut units: Vec<_> = usage.running[p].iter().map(|&o| system.outages[o].unit).collect();
        units.dedup();
        units.iter().filter(|unit| group.units.contains(unit)).count()
    };
    future(system).map(out).max().unwrap_or(0).saturating_sub(group.limit)
}

/// The periods to take from a blackout's front and back so that no outage runs in it, with at most `most_back` at the back.
fn periods_to_trim(system: &System, blackout: &Blackout, usage: &Usage, most_back: usize) -> (usize, usize) {
    let is_busy = |&p: &usize| {
        p >= system.now().index() && usage.running[p].iter().any(|&o| blackout.covers(system, system.outages[o].unit))
    };
    let (from, end) = (blackout.from.index(), blackout.to.number());
    let front = (from..end.saturating_sub(most_back)).rfind(is_busy).map_or(0, |p| p + 1 - from);
    (front, (from + front..end).find(is_busy).map_or(0, |p| end - p))
}

/// Giving up the order of two outages is the last resort, so it counts as the whole horizon.
fn lifting(system: &System, rule: &Precedence) -> usize {
    system.horizon().max(rule.min_gap + 1)
}

/// The system with its figures changed, but with every lifted rule still in its place.
pub(super) fn edited(system: &System, gives: &[Give]) -> System {
    let (mut new, ample) = (system.clone(), super::grid::ample(system));
    for &Give { part, front, back } in gives {
        let fine = if front >= UNBOUNDED { f64::INFINITY } else { front as f64 / FINE_STEPS };
        match part {
            Part::Outage(o) => {
                let outage = &mut new.outages[o];
                outage.earliest = Period::at(outage.earliest.index().saturating_sub(front)).max(*outage.widest.start());
                outage.latest = Period::at(outage.latest.index() + back).min(*outage.widest.end());
            }
            Part::Tie(t, false) => new.grid.ties[t].capacity_mw += fine.min(ample),
            Part::Tie(t, true) => new.grid.ties[t].reverse_mw += fine.min(ample),
            Part::Demand(set, p) if system.grid.basis != Basis::Peak => {
                new.imports[p] += fine.min(ample);
                let areas = new.grid.areas.iter_mut().enumerate().filter(|&(area, _)| set.has(area));
                areas.for_each(|(_, area)| area.imports[p] += fine.min(ample));
            }
            Part::Demand(_, p) => {
                // The demand gives way first, and then the reserve in MW.
                let with_margin = 1.0 + system.safety_margin;
                new.demand[p] = (system.demand[p] - fine / with_margin).max(0.0);
                new.reserve[p] = (system.reserve[p] - (fine - system.demand[p] * with_margin).max(0.0)).max(0.0);
            }
            Part::Resource(r, p) => new.resources[r].limit[p] += fine,
            Part::Exclusion(g) => {
                new.exclusions[g].limit = new.exclusions[g].limit.saturating_add(front.min(system.units.len()))
            }
            Part::Blackout(b) => {
                let blackout = &mut new.blackouts[b];
                blackout.from = Period::at(blackout.from.index() + front);
                blackout.to = Period::at(blackout.to.index().saturating_sub(back));
            }
            Part::Precedence(i) => {
                let rule = &mut new.precedences[i];
                rule.min_gap = rule.min_gap.saturating_sub(front);
                rule.max_gap = rule.max_gap.map(|most| most + back.min(system.horizon()));
            }
            Part::Spacing(o) => new.outages[o].min_spacing = system.outages[o].min_spacing.saturating_sub(front),
            Part::Together(_) | Part::Order(_) => {}
        }
    }
    new
}

/// The system once these requirements have given way. They are in the order of their positions.
pub(super) fn loosened(system: &System, gives: &[Give]) -> System {
    let mut new = edited(system, gives);
    for give in gives.iter().rev().filter(|give| give.lifts(system)) {
        match give.part {
            Part::Blackout(b) => drop(new.blackouts.remove(b)),
            Part::Precedence(i) => _ = new.precedences.remove(i),
            Part::Together(pair) => new.together[pair.group].outages.retain(|&outage| outage != pair.outage),
            _ => {}
        }
    }
    new
}
