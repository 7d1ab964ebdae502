//! How each requirement gives way, and how far a schedule needs it to.

use crate::schedule::{Schedule, Usage};
use crate::study::cause::part::{Part, future};
use crate::study::explain::narrow::UNBOUNDED;
use crate::system::{Period, Precedence, System};

/// MW and resources give way in hundredths; periods and units in wholes.
pub(super) const FINE_STEPS: f64 = 100.0;

/// The steps by which a requirement's figures give way.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Give {
    pub part: Part,
    /// For the requirement's one figure, or for `earliest`, `min_gap` or `from`.
    pub first: usize,
    /// For `latest`, `max_gap` or `to`.
    pub second: usize,
}

impl Give {
    pub fn steps(self) -> usize {
        self.first + self.second
    }

    /// In MW, people or other resource, units, or periods.
    pub fn amount(self) -> f64 {
        self.steps() as f64 / if self.part.period().is_some() { FINE_STEPS } else { 1.0 }
    }

    /// Whether the requirement is gone, not only looser.
    pub fn lifts(self, system: &System) -> bool {
        match self.part {
            Part::Precedence(i) => self.first >= lifting(system, &system.precedences[i]),
            Part::Blackout(b) => self.steps() > system.blackouts[b].to.index() - system.blackouts[b].from.index(),
            _ => false,
        }
    }

    /// As much of this as a schedule needs, which keeps the rules once this is given.
    pub fn needed(self, system: &System, schedule: &Schedule, usage: &Usage) -> Self {
        let start = |o: usize| schedule.starts()[o].index();
        let gap =
            |before: usize, after: usize| start(after).checked_sub(start(before) + system.outages[before].duration);
        // The forgiven excess is a little below the checker's tolerance.
        let fine = |excess: f64, forgiven: f64| ((excess - forgiven) * FINE_STEPS).ceil() as usize;
        let (first, second) = match self.part {
            Part::Outage(o) => {
                let outage = &system.outages[o];
                (outage.earliest.index().saturating_sub(start(o)), start(o).saturating_sub(outage.latest.index()))
            }
            Part::Demand(p) => (fine(system.required(p) - usage.in_service[p], 9e-7), 0),
            Part::Resource(r, p) => (fine(usage.resources[r][p] - system.resources[r].limit[p], 9e-10), 0),
            Part::Exclusion(g) => {
                let group = &system.exclusions[g];
                let out = |p: usize| {
                    let mut units: Vec<_> = usage.running[p].iter().map(|&o| system.outages[o].unit).collect();
                    units.dedup();
                    units.iter().filter(|unit| group.units.contains(unit)).count()
                };
                (future(system).map(out).max().unwrap_or(0).saturating_sub(group.limit), 0)
            }
            Part::Blackout(b) => {
                let (blackout, now) = (&system.blackouts[b], system.now().index());
                let busy =
                    |&p: &usize| p >= now && usage.running[p].iter().any(|&o| blackout.covers(system.outages[o].unit));
                let (from, end) = (blackout.from.index(), blackout.to.number());
                let first = (from..end.saturating_sub(self.second)).rfind(busy).map_or(0, |p| p + 1 - from);
                (first, (from + first..end).find(busy).map_or(0, |p| end - p))
            }
            Part::Precedence(i) => {
                let rule = &system.precedences[i];
                gap(rule.before, rule.after).map_or((lifting(system, rule), 0), |gap| {
                    (rule.min_gap.saturating_sub(gap), gap.saturating_sub(rule.max_gap.unwrap_or(gap)))
                })
            }
            Part::Spacing(o) => {
                let served = match system.outages[o].number {
                    1 => system.unit_of(o).age.unwrap_or(0.0) as usize + start(o),
                    _ => gap(o - 1, o).unwrap_or(0),
                };
                (system.outages[o].min_spacing.saturating_sub(served), 0)
            }
            Part::Order(_) => (0, 0),
        };
        Self {
            first: first.min(self.first),
            second: if self.lifts(system) { second } else { second.min(self.second) },
            ..self
        }
    }
}

/// Giving up the order of two outages is the last resort, so it counts as the whole horizon.
fn lifting(system: &System, rule: &Precedence) -> usize {
    system.horizon().max(rule.min_gap + 1)
}

/// The system with its figures changed, but with every lifted rule still in its place.
pub(super) fn edited(system: &System, gives: &[Give]) -> System {
    let mut new = system.clone();
    for &Give { part, first, second } in gives {
        let fine = if first >= UNBOUNDED { f64::INFINITY } else { first as f64 / FINE_STEPS };
        match part {
            Part::Outage(o) => {
                let outage = &mut new.outages[o];
                outage.earliest = Period::at(outage.earliest.index().saturating_sub(first));
                outage.latest = Period::at((outage.latest.index() + second).min(system.horizon() - outage.duration));
            }
            Part::Demand(p) => new.demand[p] = (system.demand[p] - fine / (1.0 + system.safety_margin)).max(0.0),
            Part::Resource(r, p) => new.resources[r].limit[p] += fine,
            Part::Exclusion(g) => {
                new.exclusions[g].limit = new.exclusions[g].limit.saturating_add(first.min(system.units.len()))
            }
            Part::Blackout(b) => {
                let blackout = &mut new.blackouts[b];
                blackout.from = Period::at(blackout.from.index() + first);
                blackout.to = Period::at(blackout.to.index().saturating_sub(second));
            }
            Part::Precedence(i) => {
                let rule = &mut new.precedences[i];
                rule.min_gap = rule.min_gap.saturating_sub(first);
                rule.max_gap = rule.max_gap.map(|most| most + second.min(system.horizon()));
            }
            Part::Spacing(o) => new.outages[o].min_spacing = system.outages[o].min_spacing.saturating_sub(first),
            Part::Order(_) => {}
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
            _ => {}
        }
    }
    new
}
