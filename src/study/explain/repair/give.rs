//! How each requirement gives way, and how far a schedule needs it to.
//!
//! A repair is found in two moves. All requirements of one kind are [loosened] by some steps, and a schedule is sought.
//! Then each is tightened again to what that schedule [needs](Give::needed). If the window 5 to 8 is loosened by three
//! steps to 2 to 11, and the schedule starts in 9, it needs no step at the front and one at the back.

use crate::problem::{Bar, LimitKind, LinkKind};
use crate::schedule::{Schedule, Usage, Violation};
use crate::study::cause::part::Part;
use crate::study::explain::narrow::UNBOUNDED;
use crate::system::{Basis, CapOf, Period, Precedence, System, Tolerance, Weekdays};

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

/// A schedule, with what the checker makes of it under the rules as they are.
pub(super) struct Evidence<'a> {
    pub schedule: &'a Schedule,
    pub usage: Usage,
    pub broken: Vec<Violation>,
}

impl Give {
    pub fn steps(self) -> usize {
        self.front + self.back
    }

    /// In MW, people or other resource, units, or periods.
    pub fn amount(self, system: &System) -> f64 {
        self.steps() as f64 / if is_fine(system, self.part) { FINE_STEPS } else { 1.0 }
    }

    /// Whether the requirement is gone, not only looser.
    pub fn lifts(self, system: &System) -> bool {
        match self.part {
            Part::Link(LinkKind::Precedence(i), ..) => self.front >= lifting(system, &system.precedences[i]),
            Part::Link(LinkKind::Together(_), ..) => self.front > 0,
            Part::Bar(Bar::Blackout(b)) => {
                self.steps() > system.blackouts[b].to.index() - system.blackouts[b].from.index()
            }
            _ => false,
        }
    }

    /// As much of this as a schedule needs, which keeps the rules once this is given.
    pub fn needed(self, system: &System, Evidence { schedule, usage, broken }: &Evidence<'_>) -> Self {
        let (start, rule) = (|o: usize| schedule.starts()[o].index(), self.part.rule(system));
        let runs = |o: usize| schedule.start(o).is_some();
        // The most by which the checker finds this rule broken, among the breaches that pass a test.
        let most = |is_own: &dyn Fn(&Violation) -> bool| {
            broken
                .iter()
                .filter(|found| found.rule == rule && is_own(found))
                .map(|found| found.amount)
                .fold(0.0, f64::max)
        };
        let (front, back) = match self.part {
            Part::Outage(o) if runs(o) => {
                let outage = &system.outages[o];
                (outage.earliest.index().saturating_sub(start(o)), start(o).saturating_sub(outage.latest.index()))
            }
            Part::Outage(_) => (0, 0),
            Part::Row(LimitKind::Demand, p) => {
                let short = system.required(p) - usage.in_service[p];
                (hundredths(short, Tolerance::DEMAND.at(usage.in_service[p])), 0)
            }
            Part::Row(LimitKind::Resource(r), p) => {
                let limit = system.resources[r].limit[p];
                (hundredths(usage.resources[r][p] - limit, Tolerance::RESOURCE.at(limit)), 0)
            }
            Part::Limit(LimitKind::Group(g)) => (most(&|found| found.position == Some(g)) as usize, 0),
            Part::Limit(LimitKind::Cap(c)) => {
                let (cap, excess) = (&system.caps[c], most(&|found| found.position == Some(c)));
                (
                    if cap.of == CapOf::Mw {
                        hundredths(excess, Tolerance::DEMAND.at(cap.limit))
                    } else {
                        excess.ceil() as usize
                    },
                    0,
                )
            }
            Part::Bar(Bar::Blackout(b)) => {
                let own = broken.iter().filter(|found| found.rule == rule && found.position == Some(b));
                periods_to_trim(
                    system,
                    b,
                    &Vec::from_iter(own.flat_map(|found| &found.periods).map(|p| p.index())),
                    self.back,
                )
            }
            Part::Link(LinkKind::Precedence(i), before, after) => {
                let rule = &system.precedences[i];
                match start(after).checked_sub(start(before) + system.length(before)) {
                    _ if !runs(after) => (0, 0),
                    Some(gap) => (rule.min_gap.saturating_sub(gap), gap.saturating_sub(rule.max_gap.unwrap_or(gap))),
                    None => (lifting(system, rule), 0),
                }
            }
            Part::Link(LinkKind::Together(_), longest, o) => {
                (most(&|found| [longest, o].iter().all(|o| found.outages.contains(o))).min(1.0) as usize, 0)
            }
            Part::Bar(Bar::StartDay(o) | Bar::FirstSpacing(o)) | Part::Link(LinkKind::Spacing, _, o) => {
                (most(&|found| found.outages.last() == Some(&o)).ceil() as usize, 0)
            }
            // One that runs may still need to be minor, and so pass another.
            Part::Compulsory(o) => (usize::from(broken.iter().any(|found| found.outages.contains(&o))), 0),
            Part::Link(LinkKind::Order, ..) | Part::Limit(_) => (0, 0),
            // These depend on each other, so `grid::needed` settles them together.
            Part::Row(..) | Part::Tie(..) => (self.front, 0),
        };
        // A rule that was lifted let the schedule go anywhere, so it may need more at the back than was named.
        let back = if self.lifts(system) { back } else { back.min(self.back) };
        Self { part: self.part, front: front.min(self.front), back }
    }
}

/// Whether a requirement gives way in [`FINE_STEPS`].
pub(super) fn is_fine(system: &System, part: Part) -> bool {
    match part {
        Part::Limit(LimitKind::Cap(c)) => system.caps[c].of == CapOf::Mw,
        _ => matches!(part, Part::Row(..) | Part::Tie(..)),
    }
}

/// The fine steps that cover an excess; none where there is none.
pub(super) fn hundredths(excess: f64, tolerance: f64) -> usize {
    ((excess - FORGIVEN * tolerance) * FINE_STEPS).ceil() as usize
}

/// The periods to take from a blackout's front and back so that it holds no busy one, with at most `most_back` at the back.
fn periods_to_trim(system: &System, blackout: usize, busy: &[usize], most_back: usize) -> (usize, usize) {
    let (from, end) = (system.blackouts[blackout].from.index(), system.blackouts[blackout].to.number());
    let front = (from..end.saturating_sub(most_back)).rfind(|p| busy.contains(p)).map_or(0, |p| p + 1 - from);
    (front, (from + front..end).find(|p| busy.contains(p)).map_or(0, |p| end - p))
}

/// Giving up the order of two outages is the last resort, so it counts as the whole horizon.
fn lifting(system: &System, rule: &Precedence) -> usize {
    system.horizon().max(rule.min_gap + 1)
}

/// The system with its figures changed, but with every lifted rule still in its place.
pub(super) fn edited(system: &System, gives: &[Give]) -> System {
    let (mut new, ample) = (system.clone(), super::grid::ample(system));
    for &Give { part, front, back } in gives {
        let size = if is_fine(system, part) { front as f64 / FINE_STEPS } else { front as f64 };
        let more = if front >= UNBOUNDED { f64::INFINITY } else { size };
        match part {
            Part::Outage(o) => {
                let outage = &mut new.outages[o];
                outage.earliest = Period::at(outage.earliest.index().saturating_sub(front)).max(*outage.widest.start());
                outage.latest = Period::at(outage.latest.index() + back).min(*outage.widest.end());
            }
            Part::Tie(t, false) => new.grid.ties[t].capacity_mw += more.min(ample),
            Part::Tie(t, true) => new.grid.ties[t].reverse_mw += more.min(ample),
            Part::Row(LimitKind::Resource(r), p) => new.resources[r].limit[p] += more,
            Part::Row(limit, p) if system.grid.basis != Basis::Peak => {
                new.imports[p] += more.min(ample);
                let areas = new.grid.areas.iter_mut().enumerate();
                let areas = areas.filter(|&(area, _)| limit.areas().is_some_and(|set| set.has(area)));
                areas.for_each(|(_, area)| area.imports[p] += more.min(ample));
            }
            Part::Row(_, p) => {
                // The demand gives way first, and then the reserve in MW.
                let with_margin = 1.0 + system.safety_margin;
                new.demand[p] = (system.demand[p] - more / with_margin).max(0.0);
                new.reserve[p] = (system.reserve[p] - (more - system.demand[p] * with_margin).max(0.0)).max(0.0);
            }
            Part::Limit(LimitKind::Group(g)) => {
                new.exclusions[g].limit = new.exclusions[g].limit.saturating_add(front.min(system.units.len()))
            }
            Part::Limit(LimitKind::Cap(c)) => new.caps[c].limit += more,
            Part::Bar(Bar::Blackout(b)) => {
                let blackout = &mut new.blackouts[b];
                blackout.from = Period::at(blackout.from.index() + front);
                blackout.to = Period::at(blackout.to.index().saturating_sub(back));
            }
            Part::Bar(Bar::StartDay(o)) if front > 0 => new.outages[o].start_days = Some(Weekdays::ALL),
            Part::Link(LinkKind::Precedence(i), ..) => {
                let rule = &mut new.precedences[i];
                rule.min_gap = rule.min_gap.saturating_sub(front);
                rule.max_gap = rule.max_gap.map(|most| most + back.min(system.horizon()));
            }
            Part::Bar(Bar::FirstSpacing(o)) | Part::Link(LinkKind::Spacing, _, o) => {
                new.outages[o].min_spacing = system.outages[o].min_spacing.saturating_sub(front)
            }
            Part::Compulsory(o) if front > 0 => (new.outages[o].optional, new.outages[o].minor) = (true, true),
            Part::Compulsory(_) | Part::Bar(Bar::StartDay(_)) | Part::Limit(_) | Part::Link(..) => {}
        }
    }
    new
}

/// The system once these requirements have given way. They are in the order of their positions.
pub(super) fn loosened(system: &System, gives: &[Give]) -> System {
    let mut new = edited(system, gives);
    for give in gives.iter().rev().filter(|give| give.lifts(system)) {
        match give.part {
            Part::Bar(Bar::Blackout(b)) => drop(new.blackouts.remove(b)),
            Part::Link(LinkKind::Precedence(i), ..) => _ = new.precedences.remove(i),
            Part::Link(LinkKind::Together(g), _, member) => new.together[g].outages.retain(|&outage| outage != member),
            _ => {}
        }
    }
    new
}
