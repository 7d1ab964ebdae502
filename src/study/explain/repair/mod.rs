//! The least change to each kind of rule that gives a system a schedule.

mod changes;
mod flags;
mod give;
mod grid;
mod message;

use crate::schedule::{Rule, Schedule, Usage, violations};
use crate::study::cause::part::{Part, Parts};
use crate::system::{AreaSet, System};

use super::Repair;
use super::narrow::{Least, Removal, fewest_steps, remove_needless};
use super::oracle::{Answer, Oracle};
use give::{Give, loosened};

/// Requirements that give way, and a schedule that this allows.
#[derive(Debug, Clone)]
struct Remedy {
    gives: Vec<Give>,
    schedule: Schedule,
}

impl Remedy {
    /// The most by which any one requirement gives way.
    fn steps(&self) -> usize {
        self.gives.iter().map(|give| give.steps()).max().unwrap_or(0)
    }
}

/// A repair for each rule of a conflict that has one, and whether that is settled for all of them.
pub(super) fn repairs(system: &System, conflict: &Parts, oracle: &Oracle) -> (Vec<Repair>, bool) {
    // What has begun, and the order of a unit's outages, are not the planner's to change.
    let mut rules = Vec::from_iter(conflict.rules(system));
    rules.retain(|rule| !matches!(rule, Rule::Plan | Rule::Overlap));
    let is_tied = |set: &AreaSet| !system.grid.ties_into(*set).is_empty();
    rules.extend(conflict.area_sets().iter().any(is_tied).then_some(Rule::Tie));
    let (all, mut repairs, mut complete) = (Parts::all(system), Vec::new(), true);
    for (done, &rule) in rules.iter().enumerate() {
        let oracle = oracle.share(rules.len() - done);
        let parts: Vec<_> = match rule {
            Rule::Demand | Rule::Tie if system.has_area_rule() => {
                grid::parts(system, rule, conflict, &mut oracle.share(3))
            }
            _ => all.iter().filter(|part| part.rule(system) == rule).collect(),
        };
        let Least { best, proven } = fewest_steps(&mut oracle.share(2), None, |oracle, steps| {
            let gives = parts.iter().map(|&part| Give { part, front: steps, back: steps }).collect();
            within(system, oracle, gives, steps).map(|remedy| (remedy.steps(), remedy))
        });
        let repair = best.and_then(|(_, remedy)| finish(system, &oracle, rule, remedy, proven));
        complete &= proven || repair.is_some();
        repairs.extend(repair);
    }
    (repairs, complete)
}

fn finish(system: &System, oracle: &Oracle, rule: Rule, mut remedy: Remedy, least: bool) -> Option<Repair> {
    let shortcut = (rule == Rule::Demand).then(|| flags::lower_demand(system, &mut oracle.share(2), &remedy.schedule));
    tidy(system, &mut oracle.share(1), &mut remedy);
    if remedy.gives.is_empty() || !violations(&loosened(system, &remedy.gives), &remedy.schedule).is_empty() {
        return None;
    }
    let shortcut = shortcut.unwrap_or_else(|| flags::loosen_all(system, &remedy));
    Some(Repair {
        rule,
        amount: remedy.gives.iter().map(|give| give.amount()).fold(0.0, f64::max),
        message: message::message(system, &remedy.gives, shortcut),
        least,
        changes: changes::changes(system, &remedy.gives),
        flags: shortcut.map(flags::Flag::words).unwrap_or_default(),
    })
}

/// Looks for a schedule once these requirements have given way, and takes back what it does not need.
fn attempt(system: &System, oracle: &mut Oracle, gives: &[Give]) -> Answer<Remedy> {
    oracle.ask(&loosened(system, gives)).map(|schedule| {
        let usage = Usage::new(system, &schedule);
        let mut needed: Vec<_> = gives.iter().map(|give| give.needed(system, &schedule, &usage)).collect();
        if system.has_area_rule() && gives.iter().all(|give| matches!(give.part, Part::Demand(..) | Part::Tie(..))) {
            needed = grid::needed(system, &usage, needed);
        }
        needed.retain(|give| give.steps() > 0);
        Remedy { gives: needed, schedule }
    })
}

/// The same, with no requirement giving more than `steps` in all. A schedule may trim a blackout at both ends,
/// and then each way to share the steps between them is tried.
fn within(system: &System, oracle: &mut Oracle, mut gives: Vec<Give>, steps: usize) -> Answer<Remedy> {
    let answer = attempt(system, oracle, &gives);
    let Answer::Yes(remedy) = &answer else { return answer };
    let greedy = remedy.gives.iter().find(|give| matches!(give.part, Part::Blackout(_)) && give.steps() > steps);
    let Some(at) = greedy.and_then(|greedy| gives.iter().position(|give| give.part == greedy.part)) else {
        return answer;
    };
    let mut verdict = Answer::No;
    for front in (0..=steps).rev() {
        (gives[at].front, gives[at].back) = (front, steps - front);
        match within(system, oracle, gives.clone(), steps) {
            Answer::No => {}
            Answer::Unknown if oracle.is_spent() => return Answer::Unknown,
            Answer::Unknown => verdict = Answer::Unknown,
            found => return found,
        }
    }
    verdict
}

/// Takes back every change that the others make needless, and then each whole step that is.
fn tidy(system: &System, oracle: &mut Oracle, remedy: &mut Remedy) {
    let parts: Vec<_> = remedy.gives.iter().map(|give| give.part).collect();
    remove_needless(oracle, vec![parts.clone()], |oracle, restored| {
        let rest: Vec<_> = remedy.gives.iter().copied().filter(|give| !restored.contains(&give.part)).collect();
        match rest.len() {
            0 => Removal::Refused,
            count if count == remedy.gives.len() => Removal::Done,
            _ => match attempt(system, oracle, &rest) {
                Answer::Yes(smaller) => {
                    *remedy = smaller;
                    Removal::Done
                }
                Answer::No => Removal::Refused,
                Answer::Unknown => Removal::Open,
            },
        }
    });

    for part in parts.into_iter().filter(|part| part.period().is_none()) {
        let steps_of =
            |remedy: &Remedy| remedy.gives.iter().find(|give| give.part == part).map_or(0, |give| give.steps());
        let Least { best, .. } = fewest_steps(oracle, Some((steps_of(remedy), remedy.clone())), |oracle, steps| {
            let mut gives = remedy.gives.clone();
            for give in gives.iter_mut().filter(|give| give.part == part) {
                give.front = give.front.min(steps);
                give.back = give.back.min(steps - give.front);
            }
            attempt(system, oracle, &gives).map(|smaller| (steps_of(&smaller), smaller))
        });
        if let Some((_, smaller)) = best {
            *remedy = smaller;
        }
    }
}
