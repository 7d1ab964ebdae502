//! The sheets of rules and ties.

use crate::report::workbook::Columns;
use crate::system::Outage;
use crate::system::System;

use super::{Tables, list, unit_list};

pub(super) fn add(tables: &mut Tables, system: &System) {
    let mut columns = Columns::of(&system.exclusions);
    columns.always("group", |group| group.name.as_str().into());
    columns.always("limit", |group| group.limit.into());
    columns.always("units", |group| unit_list(system, &group.units));
    tables.add("exclusions", columns);

    let mut columns = Columns::of(&system.precedences);
    columns.always("before", |rule| system.label(rule.before).into());
    columns.always("after", |rule| system.label(rule.after).into());
    columns.always("min_gap", |rule| rule.min_gap.into());
    columns.always("max_gap", |rule| rule.max_gap.into());
    tables.add("precedence", columns);

    let of_outage = |(o, outage): (usize, &Outage)| Vec::from_iter(outage.start_costs.iter().map(|&row| (o, row)));
    let costs: Vec<_> = system.outages.iter().enumerate().flat_map(of_outage).collect();
    let mut columns = Columns::of(&costs);
    columns.always("outage", |&(o, _)| system.label(o).into());
    columns.always("from", |(_, row)| row.from.into());
    columns.always("to", |(_, row)| row.to.into());
    columns.always("cost", |(_, row)| row.cost.into());
    tables.add("costs", columns);

    let mut columns = Columns::of(&system.together);
    columns.always("group", |group| group.name.as_str().into());
    columns.always("outages", |group| list(group.outages.iter().map(|&outage| system.label(outage))));
    tables.add("together", columns);

    let mut columns = Columns::of(&system.blackouts);
    columns.always("units", |blackout| blackout.units.as_ref().map(|units| unit_list(system, units)).into());
    columns.always("from", |blackout| blackout.from.into());
    columns.always("to", |blackout| blackout.to.into());
    columns.add("applies_to", |blackout| blackout.of_starts.then_some("starts").into());
    tables.add("blackouts", columns);

    let mut columns = Columns::of(&system.caps);
    columns.always("cap", |cap| cap.name.as_str().into());
    columns.always("units", |cap| cap.units.as_ref().map(|units| unit_list(system, units)).into());
    columns.always("from", |cap| cap.from.into());
    columns.always("to", |cap| cap.to.into());
    columns.always("of", |cap| cap.of.name().into());
    columns.always("per", |cap| cap.per.name().into());
    columns.always("limit", |cap| cap.limit.into());
    tables.add("caps", columns);

    let ties = Vec::from_iter(system.grid.ties.iter().zip(&system.grid.named));
    let mut columns = Columns::of(&ties);
    columns.always("from", |(tie, _)| system.grid.areas[tie.from].name.as_str().into());
    columns.always("to", |(tie, _)| system.grid.areas[tie.to].name.as_str().into());
    columns.always("capacity_mw", |(tie, _)| tie.capacity_mw.into());
    columns.always("reverse_mw", |(tie, _)| tie.reverse_mw.into());
    columns.add("name", |(_, name)| name.as_deref().into());
    tables.add("ties", columns);
}
