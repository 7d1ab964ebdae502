//! The least change to each kind of rule that gives a system a schedule.

mod changes;
mod flags;
mod give;
mod grid;
mod message;

use crate::problem::Bar;
use crate::schedule::{Rule, Schedule, Usage, tolerated, violations};
use crate::study::cause::part::{Part, Parts, Shapes};
use crate::system::{AreaSet, System};

use super::Repair;
use super::narrow::{Least, Removal, fewest_steps, remove_needless};
use super::oracle::{Answer, Oracle};
use give::{Evidence, Give, loosened};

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
pub(super) fn repairs(shapes: &Shapes<'_>, conflict: &Parts, oracle: &Oracle) -> (Vec<Repair>, bool) {
    let system = shapes.system;
    // What has begun, and the order of a unit's outages, are not the planner's to change.
    let mut rules = Vec::from_iter(conflict.rules(system));
    rules.retain(|rule| !matches!(rule, Rule::Plan | Rule::Overlap));
    let is_tied = |set: &AreaSet| !system.grid.ties_into(*set).is_empty();
    rules.extend(conflict.area_sets().iter().any(is_tied).then_some(Rule::Tie));
    rules.extend(conflict.outages().any(|o| is_request(system, o)).then_some(Rule::Optional));
    let (all, mut repairs, mut complete) = (shapes.all(), Vec::new(), true);
    let tolerant = tolerance(system, conflict, &mut oracle.share(rules.len() + 1));
    for (done, &rule) in rules.iter().enumerate() {
        let oracle = oracle.share(rules.len() - done);
        let mut parts: Vec<_> = match rule {
            Rule::Demand | Rule::Tie if system.has_area_rule() => {
                grid::parts(system, rule, conflict, &mut oracle.share(3))
            }
            Rule::Optional => {
                (0..system.outages.len()).filter(|&o| is_request(system, o)).map(Part::Compulsory).collect()
            }
            _ => all.iter().filter(|part| part.rule(system) == rule).collect(),
        };
        // One figure may give several links their spacing.
        parts.dedup_by(|a, b| rule == Rule::Spacing && a.outages().last() == b.outages().last());
        let Least { best, proven } = fewest_steps(&mut oracle.share(2), None, |oracle, steps| {
            let gives = parts.iter().map(|&part| Give { part, front: steps, back: steps }).collect();
            within(system, oracle, gives, steps).map(|remedy| (remedy.steps(), remedy))
        });
        let repair = best.and_then(|(_, remedy)| finish(system, &oracle, rule, remedy, proven));
        complete &= proven || repair.is_some();
        repairs.extend(repair);
    }
    complete &= !matches!(tolerant, Answer::Unknown);
    repairs.extend(matches!(tolerant, Answer::Yes(_)).then(|| Repair {
        rule: Rule::Tolerate,
        amount: 0.0,
        message:
            "Tolerate what the load and the outages that cannot move break by themselves, and plan the rest.".into(),
        least: true,
        changes: Vec::new(),
        flags: vec!["--tolerate".into()],
    }));
    (repairs, complete)
}

/// Whether a repair may offer to make an outage optional: it was asked for, or stands among others that are.
fn is_request(system: &System, o: usize) -> bool {
    let outage = &system.outages[o];
    let is_free = !outage.optional && !outage.fixed && outage.pinned.is_none() && system.begun(o).is_none();
    is_free && (outage.preferred_start.is_some() || system.outages.iter().any(|other| other.optional))
}

/// Whether tolerating the breaches that cannot be avoided gives a schedule. It can end a conflict only by a part
/// that no movable outage is needed to break.
fn tolerance(system: &System, conflict: &Parts, oracle: &mut Oracle) -> Answer<Schedule> {
    let is_settled = |o: usize| system.settled(o).is_some();
    let is_short = conflict.iter().any(|part| part.rule(system) == Rule::Demand);
    if system.tolerate || !(is_short || conflict.outages().any(is_settled)) {
        return Answer::No;
    }
    let (tolerant, outages) = (System { tolerate: true, ..system.clone() }, 0..system.outages.len());
    match tolerated(&tolerant, &Schedule::partial(outages.map(|o| system.settled(o)))).is_empty() {
        true => Answer::No,
        false => oracle.ask(&tolerant),
    }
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
        amount: remedy.gives.iter().map(|give| give.amount(system)).fold(0.0, f64::max),
        message: message::message(system, &remedy.gives, shortcut),
        least,
        changes: changes::changes(system, &remedy.gives),
        flags: shortcut.map(flags::Flag::words).unwrap_or_default(),
    })
}

/// Looks for a schedule once these requirements have given way, and takes back what it does not need.
fn attempt(system: &System, oracle: &mut Oracle, gives: &[Give]) -> Answer<Remedy> {
    oracle.ask(&loosened(system, gives)).map(|schedule| {
        let (usage, broken) = (Usage::buffered(system, &schedule), violations(system, &schedule));
        let evidence = Evidence { schedule: &schedule, usage, broken };
        let mut needed: Vec<_> = gives.iter().map(|give| give.needed(system, &evidence)).collect();
        if system.has_area_rule() && gives.iter().all(|give| matches!(give.part.rule(system), Rule::Demand | Rule::Tie))
        {
            needed = grid::needed(system, &evidence.usage, needed);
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
    let greedy =
        remedy.gives.iter().find(|give| matches!(give.part, Part::Bar(Bar::Blackout(_))) && give.steps() > steps);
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
    let mut parts: Vec<_> = remedy.gives.iter().map(|give| give.part).collect();
    // What is taken back first is the likeliest to go, so the weightiest requests stay compulsory.
    let weight = |part: &Part| if let Part::Compulsory(o) = *part { system.outages[o].priority } else { 0.0 };
    parts.sort_by(|a, b| weight(b).total_cmp(&weight(a)));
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
