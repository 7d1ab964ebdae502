//! A remedy in a planner's words.

use crate::schedule::figure;
use crate::study::cause::part::Part;
use crate::study::explain::wording::phrases::{limit_of, list, periods, sentence, within};
use crate::system::System;

use super::flags::Flag;
use super::give::{Give, edited};

pub(super) fn message(system: &System, gives: &[Give], flag: Option<Flag>) -> String {
    let new = edited(system, gives);
    let steps = gives.chunk_by(|a, b| a.part.same_limit(&b.part)).map(|same| step(system, &new, same));
    let otherwise = match flag {
        Some(Flag::Margin(percent)) => format!(", or lower the margin to {}%", figure(percent)),
        Some(Flag::Demand(percent)) => format!(", or plan for a demand of {}%", figure(percent)),
        _ => String::new(),
    };
    sentence(&format!("{}{otherwise}", list(steps, "change")))
}

/// What to do about one requirement, or about one limit in several periods.
fn step(old: &System, new: &System, gives: &[Give]) -> String {
    let give = gives.iter().fold(gives[0], |most, &give| if give.steps() > most.steps() { give } else { most });
    let (calendar, count) = (old.calendar, |periods| old.calendar.length.count(periods));
    let up_to = if gives.iter().all(|other| other.steps() == give.steps()) { "" } else { "up to " };
    let (by, when) = (figure(give.amount()), periods(old, gives.iter().filter_map(|give| give.part.period())));
    match give.part {
        Part::Outage(o) => {
            let outage = &new.outages[o];
            let (side, start) = if give.front > 0 { ("earlier", outage.earliest) } else { ("later", outage.latest) };
            format!("let unit {} start {} {side}, in {}", old.label(o), count(give.steps()), calendar.describe(start))
        }
        Part::Demand(set, _) => format!("find {up_to}{by} MW more{} in {when}", within(old, set)),
        Part::Tie(t, reverse) => {
            let (from, to, _) = old.grid.ties[t].direction(reverse);
            format!("allow {by} MW more on the tie from {} to {}", old.grid.areas[from].name, old.grid.areas[to].name)
        }
        Part::Resource(r, _) => format!("raise {} by {up_to}{by} in {when}", limit_of(old, r)),
        Part::Exclusion(g) => {
            let (group, limit) = (&old.exclusions[g], new.exclusions[g].limit);
            format!("raise the limit of group {} from {} to {limit}", group.name, group.limit)
        }
        Part::Blackout(b) => {
            let span =
                |system: &System| periods(old, system.blackouts[b].from.index()..system.blackouts[b].to.number());
            match give.lifts(old) {
                true => format!("lift the blackout of {}", span(old)),
                false => format!("shorten the blackout of {} to {}", span(old), span(new)),
            }
        }
        Part::Precedence(i) => {
            let rule = &new.precedences[i];
            let (before, after) = (old.label(rule.before), old.label(rule.after));
            match rule.max_gap.filter(|_| give.back > 0) {
                _ if give.lifts(old) => format!("drop the rule that unit {after} follows unit {before}"),
                Some(most) => format!("let unit {after} start up to {} after unit {before} ends", count(most)),
                None if rule.min_gap == 0 => format!("let unit {after} start as soon as unit {before} ends"),
                None => format!("let unit {after} start as little as {} after unit {before} ends", count(rule.min_gap)),
            }
        }
        Part::Together(pair) => {
            format!("take unit {} out of group {}", old.label(pair.outage), old.together[pair.group].name)
        }
        Part::Spacing(o) | Part::Order(o) => format!(
            "cut the time in service before the outage of unit {} from {} to {}",
            old.label(o),
            old.outages[o].min_spacing,
            count(new.outages[o].min_spacing)
        ),
    }
}
