//! A remedy as edits to the system's tables.

use crate::study::cause::part::Part;
use crate::study::explain::Change;
use crate::system::{AreaSet, Basis, CREW, Companion, Period, System};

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
        Part::Demand(..) if system.grid.basis == Basis::Peak => (figure * 100.0 + 1e-7).floor() / 100.0,
        _ => (figure * 100.0 - 1e-9).ceil() / 100.0 + 0.0,
    }
}

/// The table, and what tells the requirement's row from the others.
fn place(system: &System, part: Part) -> (&'static str, Vec<(&'static str, String)>) {
    match part {
        Part::Outage(o) | Part::Spacing(o) | Part::Order(o) => {
            ("units", vec![("unit", system.unit_of(o).name.clone()), ("outage", system.outages[o].number.to_string())])
        }
        Part::Demand(set, p) => {
            let area = system.grid.names(set).into_iter().map(|name| ("area", name));
            ("demand", area.chain([("period", Period::at(p).to_string())]).collect())
        }
        Part::Resource(_, p) => ("demand", vec![("period", Period::at(p).to_string())]),
        Part::Tie(t, _) => {
            let (tie, name) = (system.grid.ties[t], |area: usize| system.grid.areas[area].name.clone());
            ("ties", vec![("from", name(tie.from)), ("to", name(tie.to)), ("position", (t + 1).to_string())])
        }
        Part::Exclusion(g) => ("exclusions", vec![("group", system.exclusions[g].name.clone())]),
        Part::Blackout(b) => ("blackouts", vec![("position", (b + 1).to_string())]),
        Part::Together(Companion { group, outage, .. }) => {
            let (_, member) = place(system, Part::Outage(outage));
            ("together", [vec![("group", system.together[group].name.clone())], member].concat())
        }
        Part::Precedence(i) => ("precedence", vec![("position", (i + 1).to_string())]),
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
        Part::Demand(AreaSet::WHOLE, p) if system.grid.basis != Basis::Peak => {
            vec![("imports_mw".into(), system.imports[p])]
        }
        Part::Demand(set, p) if set != AreaSet::WHOLE => {
            set.members().map(|area| ("imports_mw".into(), system.grid.areas[area].imports[p])).collect()
        }
        Part::Demand(_, p) => vec![("demand_mw".into(), system.demand[p]), ("reserve_mw".into(), system.reserve[p])],
        Part::Resource(CREW, p) => vec![("crew".into(), system.resources[CREW].limit[p])],
        Part::Resource(r, p) => vec![(format!("limit_{}", system.resources[r].name), system.resources[r].limit[p])],
        Part::Exclusion(g) => vec![whole("limit", system.exclusions[g].limit)],
        Part::Blackout(b) => {
            let blackout = &system.blackouts[b];
            vec![whole("from", blackout.from.number()), whole("to", blackout.to.number())]
        }
        Part::Precedence(i) => {
            let rule = &system.precedences[i];
            [whole("min_gap", rule.min_gap)].into_iter().chain(rule.max_gap.map(|gap| whole("max_gap", gap))).collect()
        }
        Part::Spacing(o) => vec![whole("min_spacing", system.outages[o].min_spacing)],
        Part::Together(pair) => vec![whole("outages", system.together[pair.group].outages.len())],
        Part::Order(_) => Vec::new(),
    }
}
