//! The rule that a start breaks by itself, whatever the other outages do.

use crate::problem::{Bar, LimitKind};
use crate::schedule::{Rule, figure};
use crate::study::cause::part::{Part, Shapes};

use super::phrases::{limit_of, periods, within};

/// The first rule that the outage breaks when it starts at this index, with a sentence.
pub(crate) fn obstacle(shapes: &Shapes<'_>, o: usize, start: usize) -> Option<(Rule, String)> {
    let (system, outage) = (shapes.system, &shapes.system.outages[o]);
    if system.begun(o).is_some() || outage.fixed {
        return None;
    }
    if start < system.now().index() {
        return Some((Rule::Plan, "This start is past.".into()));
    }
    // A rule that holds whatever the period makes the plainest reason.
    let (part, period) = shapes.obstacles(o, start).min_by_key(|(part, _)| part.period().is_some())?;
    let when = periods(system, [period]);
    let message = match part {
        Part::Bar(Bar::Blackout(b)) => {
            let blackout = &system.blackouts[b];
            let (from, to) = (system.calendar.describe(blackout.from), system.calendar.describe(blackout.to));
            let span = if from == to { format!("of {from}") } else { format!("from {from} to {to}") };
            format!("It would {} the blackout {span}.", if blackout.of_starts { "start in" } else { "run into" })
        }
        Part::Bar(Bar::StartDay(_)) => format!("Its start days are {}.", system.start_days_of(o)),
        Part::Bar(Bar::FirstSpacing(_)) => format!(
            "The unit would have served {} of the {} that it must.",
            figure(system.unit_of(o).age.unwrap_or(0.0) + start as f64),
            system.calendar.length.count(outage.min_spacing)
        ),
        Part::Limit(LimitKind::Group(g)) => format!("Group {} lets no unit be out.", system.exclusions[g].name),
        Part::Row(LimitKind::Resource(r), _) => {
            let (need, resource) = (figure(outage.need(r, period - start)), &system.resources[r]);
            format!("It needs {need} {} in {when}, and the limit is {}.", resource.name, figure(resource.limit[period]))
        }
        _ => match part.limit()?.areas() {
            Some(set) => {
                let room = system.capacities_in(set)[period] - system.required_of(set)(period);
                let short = figure(system.lost_to(set, o, period) - room);
                format!("With nothing else out, {when} would be {short} MW short{}.", within(system, set))
            }
            None => format!("By itself, it would break {} in {when}.", limit_of(system, part.limit()?)),
        },
    };
    Some((part.rule(system), message))
}
