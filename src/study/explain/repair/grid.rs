//! Repairs where the demand rule holds area by area: more supply in an area, or more capacity on a tie.

use crate::problem::LimitKind;
use crate::schedule::{Rule, Usage};
use crate::study::cause::part::{Part, Parts};
use crate::study::explain::narrow::UNBOUNDED;
use crate::study::explain::oracle::{Answer, Oracle};
use crate::system::{AreaSet, System, Tolerance};

use super::give::{Give, hundredths, loosened};

/// Whether so many MW more for this area or tie count for a set's demand rule.
fn helps(system: &System, part: Part, set: AreaSet) -> bool {
    match part {
        Part::Row(limit, _) => limit.areas().is_some_and(|areas| areas.0 & set.0 != 0),
        Part::Tie(t, reverse) => {
            let (from, to, _) = system.grid.ties[t].direction(reverse);
            set.has(to) && !set.has(from)
        }
        _ => false,
    }
}

/// What gives way for a repair of the demand or of the ties: one area or one tie where that can do, and else all.
pub(super) fn parts(system: &System, rule: Rule, conflict: &Parts, oracle: &mut Oracle) -> Vec<Part> {
    let places: Vec<Vec<_>> = match rule {
        Rule::Tie => {
            (0..system.grid.ties.len()).flat_map(|t| [false, true].map(|back| vec![Part::Tie(t, back)])).collect()
        }
        _ => (0..system.grid.areas.len())
            .map(|area| system.future().map(|p| Part::Row(LimitKind::Areas(AreaSet::only(area)), p)).collect())
            .collect(),
    };
    let sets = conflict.area_sets();
    let helped = |place: &[Part]| sets.iter().filter(|&&set| helps(system, place[0], set)).count();
    let mut likely: Vec<_> = places.iter().filter(|place| helped(place) > 0).collect();
    likely.sort_by_key(|place| std::cmp::Reverse(helped(place)));
    let will_do = |place: &&Vec<Part>| {
        let gives: Vec<_> = place.iter().map(|&part| Give { part, front: UNBOUNDED, back: 0 }).collect();
        matches!(oracle.ask(&loosened(system, &gives)), Answer::Yes(_))
    };
    likely.into_iter().find(will_do).cloned().unwrap_or_else(|| places.concat())
}

/// More MW than any area or tie can use.
pub(super) fn ample(system: &System) -> f64 {
    let (factor, areas) = (1.0 + system.safety_margin, &system.grid.areas);
    let need = |p: usize| factor * (system.demand[p] + areas.iter().map(|area| area.demand[p]).sum::<f64>());
    (0..system.horizon()).map(|p| need(p) + system.reserve[p]).fold(0.0, f64::max) + 1.0
}

/// Takes back from each area and tie, in turn, what a schedule does not need beside the others.
pub(super) fn needed(system: &System, usage: &Usage, mut gives: Vec<Give>) -> Vec<Give> {
    let most = ample(system);
    let mut shortfalls = Vec::new();
    for set in system.area_sets() {
        let required = system.required_in(set);
        let short = system.future().map(|p| (set, p, required[p] - usage.available_to(system, set, p)));
        shortfalls.extend(short.filter(|&(.., mw)| mw > 0.0));
    }
    let count = |shortfalls: &mut [(AreaSet, usize, f64)], give: &Give, sign: f64| {
        let mut steps = 0;
        for (set, p, mw) in shortfalls {
            if give.part.period().is_none_or(|own| own == *p) && helps(system, give.part, *set) {
                *mw -= sign * give.amount(system).min(most);
                steps = steps.max(hundredths(*mw, Tolerance::DEMAND.at(usage.in_service[*p])));
            }
        }
        steps
    };
    gives.iter().for_each(|give| _ = count(&mut shortfalls, give, 1.0));
    for give in &mut gives {
        *give = Give { part: give.part, front: count(&mut shortfalls, give, -1.0).min(give.front), back: 0 };
        count(&mut shortfalls, give, 1.0);
    }
    gives
}
