//! Tells the user where a plan is held by an order of a unit's outages that no table states.

use crate::objective::Objective;
use crate::problem::window;
use crate::schedule::Schedule;
use crate::system::{Order, System};

/// So many pairs are named in a warning.
const NAMED: usize = 5;

/// A warning for each kind of order that binds: the windows allow the other, and it was asked for or two unlike ones touch.
/// An order of dated outages is the objective's own, and is told of wherever the windows allow the other.
pub(super) fn warnings(system: &System, objective: Objective, schedule: &Schedule) -> Vec<String> {
    let is_dated =
        |&Order { before, after }: &Order| system.outages[before].is_dated() || system.outages[after].is_dated();
    let binds = |order @ &Order { before, after }: &Order| {
        let is_stated = |o: usize| system.outages[o].min_spacing > 0;
        let could_swap = window(system, after).start + system.length(after) < window(system, before).end;
        let was_asked = system.asked(after).zip(system.asked(before)).is_some_and(|(second, first)| second < first);
        let touch =
            schedule.running(system, before).start + system.length(before) == schedule.running(system, after).start;
        let work = |o: usize| (system.length(o), system.outages[o].depth, &system.outages[o].needs);
        could_swap
            && !is_stated(before)
            && !is_stated(after)
            && (is_dated(order) || was_asked || (touch && work(before) != work(after)))
    };
    let (dated, undated): (Vec<_>, Vec<_>) = system.orders().filter(binds).partition(is_dated);
    let by_age = if objective.goes_by_age(system) { objective.name() } else { "the second objective" };
    let reasons = [
        (dated, format!("{by_age} goes by each unit's age, so the outages that renew it keep their order; make one `minor` to let it pass")),
        (undated, "a unit's outages that have no date keep the order of their rows; give one a `preferred_start` to let it pass".into()),
    ];
    let warning = |(orders, reason): (Vec<Order>, String)| {
        let name = |o: usize| system.outages[o].name.clone().unwrap_or_else(|| system.label(o));
        let mut pairs: Vec<_> = orders
            .iter()
            .take(NAMED)
            .map(|order| format!("{} before {}", name(order.before), name(order.after)))
            .collect();
        pairs.extend((orders.len() > NAMED).then(|| format!("and {} more", orders.len() - NAMED)));
        (!orders.is_empty()).then(|| format!("the plan keeps {}: {reason}", pairs.join(", ")))
    };
    reasons.into_iter().filter_map(warning).collect()
}
