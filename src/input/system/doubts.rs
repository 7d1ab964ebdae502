//! Checks across tables, for what each table alone would let pass.

use crate::input::table::Table;
use crate::schedule::figure;
use crate::system::System;

/// Figures that are compared with each other must be counted in the same thing.
pub(super) fn check_denominations(units: &Table, demand: &Table) {
    let resources = units.family("need_").into_iter().map(|name| (format!("need_{name}"), format!("limit_{name}")));
    for (own, other) in resources.chain([("marginal_cost".into(), "price".into())]) {
        if let Some((one, another)) = units.denomination(&own).zip(demand.denomination(&other)).filter(|(a, b)| a != b)
        {
            let message = format!("this is in {one}, and `{other}` in {another}; expected both in the same");
            units.notes.error(units.note(&own, message));
        }
    }
}

/// Warns of what is valid but unlikely to be meant.
pub(super) fn warn(system: &System, units: &Table, outages: Option<&Table>, demand: &Table) {
    let warn = |table: &Table, column: &str, message: String| table.notes.warn(table.note(column, message));
    let peak = |figures: &mut dyn Iterator<Item = &f64>| figures.copied().fold(0.0, f64::max);
    let (highest, capacity) = (peak(&mut system.demand.iter()), system.capacity());
    let lowest = system.demand.iter().copied().filter(|&mw| mw > 0.0).fold(highest, f64::min);
    let cure = "check the units of measure, and the marks between thousands";
    if highest > 0.0 && !(0.01..100.0).contains(&(highest / capacity)) {
        warn(
            demand,
            "demand_mw",
            format!("the peak is {} MW, and the fleet has {} MW; {cure}", figure(highest), figure(capacity)),
        );
    } else if highest > 300.0 * lowest {
        warn(demand, "demand_mw", format!("the demand runs from {} to {} MW; {cure}", figure(lowest), figure(highest)));
    }
    let load = system.load.as_ref().map_or(0.0, |load| load.highest());
    if load > 0.0 && highest > 0.0 && !(0.1..10.0).contains(&(load / highest)) {
        warn(
            demand,
            "demand_mw",
            format!("the peak is {} MW, and that of the load {} MW; {cure}", figure(highest), figure(load)),
        );
    }
    if !units.has("duration")
        && !units.has("start")
        && outages.is_none()
        && let Some(&at) = units.candidates("duration").first()
    {
        let heading = &units.headings()[at];
        let lines = units.mapping.column_lines("duration", &[heading]);
        warn(units, "", format!("no unit has an outage; if {heading:?} gives their durations, write {lines}"));
    }
    for name in system.resources.iter().skip(1).map(|resource| &resource.name) {
        if ![units].into_iter().chain(outages).any(|table| table.has(&format!("need_{name}"))) {
            warn(
                demand,
                &format!("limit_{name}"),
                format!("`limit_{name}` has no effect, as no outage has a `need_{name}`"),
            );
        }
    }
}

/// A market's notices repeat an outage each time that it changes, and the old dates would count beside the new.
pub(super) fn warn_of_revisions(table: &Table) {
    let unread = table.unread();
    let headed = |fits: fn(&str) -> bool| {
        unread
            .iter()
            .copied()
            .filter(move |&at| crate::input::value::words(&table.headings()[at]).iter().any(|word| fits(word)))
    };
    let Some(revision) = headed(|word| word.starts_with("revision") || word.starts_with("version")).next() else {
        return;
    };
    if table.mapping.bars(&table.headings()[revision]) {
        return;
    }
    for notice in headed(|word| ["id", "mrid", "messageid"].contains(&word) || word.starts_with("identifi")) {
        let mut seen = std::collections::HashMap::new();
        let mut named = table.rows().filter(|row| !row.cell(notice).is_empty());
        let revised =
            named.find(|row| *seen.entry(row.cell(notice)).or_insert(row.cell(revision)) != row.cell(revision));
        if let Some(row) = revised {
            let message = format!(
                "this notice comes in several revisions under {:?}, and every row counts; \
                 to count only the last, remove the others or leave them out with `keep` or `drop`",
                table.headings()[revision]
            );
            let note = table.note("", message).in_row(row.number()).in_column(&table.headings()[notice]);
            return table.notes.warn(note.about(row.cell(notice)));
        }
    }
}
