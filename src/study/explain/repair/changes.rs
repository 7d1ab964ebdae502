//! A remedy as edits to the system's tables.

use crate::problem::{Bar, LimitKind, LinkKind};
use crate::study::cause::part::Part;
use crate::study::explain::Change;
use crate::system::{AreaSet, Basis, CREW, Period, System};

use super::give::{Give, edited};

pub(super) fn changes(system: &System, gives: &[Give]) -> Vec<Change> {
    let (new, mut changes) = (edited(system, gives), Vec::new());
    for give in gives {
        let (table, row) = place(system, give.part);
        let change = |column, from, to| Change {
            table: table.into(),
            row: row.iter().map(|(key, text)| (String::from(*key), text.clone())).collect(),
            column,
            from,
            to,
        };
        let cells = cells(system, give.part).into_iter().zip(cells(&new, give.part));
        if give.lifts(system) {
            changes.extend(cells.take(1).map(|((column, from), _)| change(column, from, None)));
        } else {
            let changed = cells.filter(|(old, new)| old != new);
            changes.extend(
                changed.map(|((column, from), (_, to))| change(column, from, Some(tidy(system, give.part, to)))),
            );
        }
    }
    changes
}

/// A figure to type in: two decimals, rounded to the safe side.
fn tidy(system: &System, part: Part, figure: f64) -> f64 {
    match part {
        Part::Row(LimitKind::Demand, _) if system.grid.basis == Basis::Peak => (figure * 100.0 + 1e-7).floor() / 100.0,
        _ => (figure * 100.0 - 1e-9).ceil() / 100.0 + 0.0,
    }
}

/// The table, and what tells the requirement's row from the others.
fn place(system: &System, part: Part) -> (&'static str, Vec<(&'static str, String)>) {
    match part {
        Part::Outage(o)
        | Part::Compulsory(o)
        | Part::Bar(Bar::StartDay(o) | Bar::FirstSpacing(o))
        | Part::Link(LinkKind::Spacing | LinkKind::Order, _, o) => {
            let name = system.outages[o].name.clone().map(|name| ("name", name));
            let number = [("unit", system.unit_of(o).name.clone()), ("outage", system.outages[o].number.to_string())];
            ("units", number.into_iter().chain(name).collect())
        }
        Part::Row(limit, p) => {
            let area =
                system.grid.names(limit.areas().unwrap_or(AreaSet::WHOLE)).into_iter().map(|name| ("area", name));
            ("demand", area.chain([("period", Period::at(p).to_string())]).collect())
        }
        Part::Tie(t, _) => {
            let (tie, name) = (system.grid.ties[t], |area: usize| system.grid.areas[area].name.clone());
            ("ties", vec![("from", name(tie.from)), ("to", name(tie.to)), ("position", (t + 1).to_string())])
        }
        Part::Limit(LimitKind::Group(g)) => ("exclusions", vec![("group", system.exclusions[g].name.clone())]),
        Part::Limit(LimitKind::Cap(c)) => {
            ("caps", vec![("cap", system.caps[c].name.clone()), ("position", (c + 1).to_string())])
        }
        Part::Limit(_) => ("units", Vec::new()),
        Part::Bar(Bar::Blackout(b)) => ("blackouts", vec![("position", (b + 1).to_string())]),
        Part::Link(LinkKind::Together(group), _, outage) => {
            let (_, member) = place(system, Part::Outage(outage));
            ("together", [vec![("group", system.together[group].name.clone())], member].concat())
        }
        Part::Link(LinkKind::Precedence(i), ..) => ("precedence", vec![("position", (i + 1).to_string())]),
    }
}

/// The requirement's figures, by column.
fn cells(system: &System, part: Part) -> Vec<(String, f64)> {
    let whole = |column: &str, figure: usize| (column.to_owned(), figure as f64);
    match part {
        Part::Outage(o) => {
            let outage = &system.outages[o];
            vec![whole("earliest", outage.earliest.number()), whole("latest", outage.latest.number())]
        }
        Part::Tie(t, false) => vec![("capacity_mw".into(), system.grid.ties[t].capacity_mw)],
        Part::Tie(t, true) => vec![("reverse_mw".into(), system.grid.ties[t].reverse_mw)],
        Part::Row(LimitKind::Demand, p) if system.grid.basis != Basis::Peak => {
            vec![("imports_mw".into(), system.imports[p])]
        }
        Part::Row(LimitKind::Areas(set), p) => {
            set.members().map(|area| ("imports_mw".into(), system.grid.areas[area].imports[p])).collect()
        }
        Part::Row(LimitKind::Demand, p) => {
            vec![("demand_mw".into(), system.demand[p]), ("reserve_mw".into(), system.reserve[p])]
        }
        Part::Row(LimitKind::Resource(CREW), p) => vec![("crew".into(), system.resources[CREW].limit[p])],
        Part::Row(LimitKind::Resource(r), p) => {
            vec![(format!("limit_{}", system.resources[r].name), system.resources[r].limit[p])]
        }
        Part::Limit(LimitKind::Group(g)) => vec![whole("limit", system.exclusions[g].limit)],
        Part::Bar(Bar::Blackout(b)) => {
            let blackout = &system.blackouts[b];
            vec![whole("from", blackout.from.number()), whole("to", blackout.to.number())]
        }
        Part::Link(LinkKind::Precedence(i), ..) => {
            let rule = &system.precedences[i];
            [whole("min_gap", rule.min_gap)].into_iter().chain(rule.max_gap.map(|gap| whole("max_gap", gap))).collect()
        }
        Part::Bar(Bar::FirstSpacing(o)) | Part::Link(LinkKind::Spacing, _, o) => {
            vec![whole("min_spacing", system.outages[o].min_spacing)]
        }
        Part::Link(LinkKind::Together(g), ..) => vec![whole("outages", system.together[g].outages.len())],
        Part::Limit(LimitKind::Cap(c)) => vec![("limit".into(), system.caps[c].limit)],
        Part::Bar(Bar::StartDay(o)) => vec![whole("start_days", system.start_days_of(o).days().count())],
        Part::Compulsory(o) => vec![whole("optional", system.outages[o].optional.into())],
        Part::Link(LinkKind::Order, ..) | Part::Row(..) | Part::Limit(_) => Vec::new(),
    }
}
