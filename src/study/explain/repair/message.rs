//! A remedy in a planner's words.

use crate::problem::{Bar, LimitKind, LinkKind};
use crate::schedule::figure;
use crate::study::cause::part::Part;
use crate::study::explain::wording::phrases::{limit_of, list, periods, sentence, units, within};
use crate::system::{AreaSet, System};

use super::flags::Flag;
use super::give::{Give, edited};

pub(super) fn message(system: &System, gives: &[Give], flag: Option<Flag>) -> String {
    let new = edited(system, gives);
    let is_lifted = |give: &Give| matches!(give.part, Part::Compulsory(_) | Part::Bar(Bar::StartDay(_)));
    let steps = gives
        .chunk_by(|a, b| a.part.same_limit(&b.part) || (is_lifted(a) && is_lifted(b)))
        .map(|same| step(system, &new, same));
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
    let (by, when) = (figure(give.amount(old)), periods(old, gives.iter().filter_map(|give| give.part.period())));
    let all = || units(old, &Vec::from_iter(gives.iter().flat_map(|give| give.part.outages())));
    match give.part {
        Part::Outage(o) => {
            let outage = &new.outages[o];
            let (side, start) = if give.front > 0 { ("earlier", outage.earliest) } else { ("later", outage.latest) };
            format!("let {} start {} {side}, in {}", old.title(o), count(give.steps()), calendar.describe(start))
        }
        Part::Row(limit @ LimitKind::Resource(_), _) => {
            format!("raise {} by {up_to}{by} in {when}", limit_of(old, limit))
        }
        Part::Row(limit, _) => {
            format!("find {up_to}{by} MW more{} in {when}", within(old, limit.areas().unwrap_or(AreaSet::WHOLE)))
        }
        Part::Tie(t, reverse) => {
            let (from, to, _) = old.grid.ties[t].direction(reverse);
            format!("allow {by} MW more on the tie from {} to {}", old.grid.areas[from].name, old.grid.areas[to].name)
        }
        Part::Limit(LimitKind::Group(g)) => {
            let (group, limit) = (&old.exclusions[g], new.exclusions[g].limit);
            format!("raise the limit of group {} from {} to {limit}", group.name, group.limit)
        }
        Part::Limit(LimitKind::Cap(c)) => {
            let (cap, limit) = (&old.caps[c], figure(new.caps[c].limit));
            format!("raise cap {} from {} to {limit} {}", cap.name, figure(cap.limit), old.cap_measure(cap))
        }
        Part::Limit(limit) => format!("lift {}", limit_of(old, limit)),
        Part::Compulsory(_) => format!("make {} optional", all()),
        Part::Bar(Bar::StartDay(_)) => format!("let {} start on any day of the week", all()),
        Part::Bar(Bar::Blackout(b)) => {
            let span =
                |system: &System| periods(old, system.blackouts[b].from.index()..system.blackouts[b].to.number());
            match give.lifts(old) {
                true => format!("lift the blackout of {}", span(old)),
                false => format!("shorten the blackout of {} to {}", span(old), span(new)),
            }
        }
        Part::Link(LinkKind::Precedence(i), ..) => {
            let rule = &new.precedences[i];
            let (before, after) = (old.title(rule.before), old.title(rule.after));
            match rule.max_gap.filter(|_| give.back > 0) {
                _ if give.lifts(old) => format!("drop the rule that {after} follows {before}"),
                Some(most) => format!("let {after} start up to {} after {before} ends", count(most)),
                None if rule.min_gap == 0 => format!("let {after} start as soon as {before} ends"),
                None => format!("let {after} start as little as {} after {before} ends", count(rule.min_gap)),
            }
        }
        Part::Link(LinkKind::Together(g), _, member) => {
            format!("take {} out of group {}", old.title(member), old.together[g].name)
        }
        Part::Bar(Bar::FirstSpacing(o)) | Part::Link(LinkKind::Spacing | LinkKind::Order, _, o) => format!(
            "cut the time in service before {} from {} to {}",
            old.outage_title(o),
            old.outages[o].min_spacing,
            count(new.outages[o].min_spacing)
        ),
    }
}
