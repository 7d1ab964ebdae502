//! The system as it was read, with the draft's scenario.

use serde_json::{Value, json};

use crate::error::Result;
use crate::report::html::tables::{self, cell};
use crate::report::summary::Table;
use crate::report::terminal::Align::{Left, Right};
use crate::report::{number, wording};
use crate::system::{Outage, Store, System, Unit};
use crate::web::Workspace;
use crate::web::document::Document;
use crate::web::edits::describe_cap;

use super::plan::unsolved;

pub(super) fn context(workspace: &Workspace, document: &Document) -> Result<Value> {
    let system = document.draft.with_scenario()?;
    let mut context = unsolved(&system).context();
    context["warnings"] = json!(wording::warnings(&system, &workspace.origin.warnings));
    context["reading"] = super::reading::context(&system.remarks.reading);
    context["upload"] = json!(workspace.origin.upload_id());
    context["matched"] = json!(workspace.origin.settings.is_some());
    context["units"] = units(&system);
    context["periods"] = tables::periods(&system, None);
    context["rules"] = rules(&system);
    context["stores"] = stores(&system);
    context["ties"] = ties(&system);
    context["caps"] = (0..system.caps.len()).map(|cap| describe_cap(&system, cap)).collect();
    context["blackouts"] =
        (0..system.blackouts.len()).map(|b| wording::capitalised(&wording::blackout(&system, b))).collect();
    Ok(context)
}

/// A row for each outage, and for each unit that has none.
pub(in crate::web) fn units(system: &System) -> Value {
    let mut rows = Vec::new();
    for (u, unit) in system.units.iter().enumerate() {
        rows.extend(system.outages_of(u).map(|o| (system.label(o), unit, Some(&system.outages[o]))));
        rows.extend(system.outages_of(u).is_empty().then(|| (unit.name.clone(), unit, None)));
    }
    let mut table = Table::default();
    table.column("unit", Left, rows.iter().map(|(label, ..)| label.clone()));
    table.column("outage", Left, rows.iter().map(|(.., outage)| cell(outage.and_then(|outage| outage.name.as_ref()))));
    let mut figures = |heading, figure: fn(&Unit, Option<&Outage>) -> Option<f64>| {
        table.column(
            heading,
            Right,
            rows.iter().map(|&(_, unit, outage)| cell(figure(unit, outage).map(number::value))),
        );
    };
    figures("capacity (MW)", |unit, _| (!unit.is_tie()).then_some(unit.capacity_mw));
    figures("MW out", |unit, outage| Some(outage?.lost_mw).filter(|&lost| lost != unit.capacity_mw));
    figures("duration", |_, outage| Some(outage?.duration as f64));
    figures("earliest", |_, outage| Some(outage?.earliest.number() as f64));
    figures("latest", |_, outage| Some(outage?.latest.number() as f64));
    figures("asked", |_, outage| Some(outage?.preferred_start?.number() as f64));
    figures("priority", |_, outage| {
        outage.filter(|outage| outage.optional || outage.priority != 1.0).map(|outage| outage.priority)
    });
    figures("least spacing", |_, outage| Some(outage?.min_spacing as f64).filter(|&periods| periods > 0.0));
    figures("failure rate", |unit, _| unit.failure_rate);
    figures("age", |unit, _| unit.age);
    figures("Weibull shape", |unit, _| unit.weibull_shape);
    figures("Weibull scale", |unit, _| unit.weibull_scale);
    figures("forced outage rate", |unit, _| unit.forced_outage_rate);
    figures("marginal cost", |unit, _| unit.marginal_cost);
    for (r, resource) in system.resources.iter().enumerate() {
        let profile = |outage: &Outage| match &outage.needs[r][..] {
            [first, rest @ ..] if rest.iter().all(|need| need == first) => number::amount(*first),
            needs => Vec::from_iter(needs.iter().copied().map(number::amount)).join(", "),
        };
        table.column(&resource.name, Left, rows.iter().map(|(.., outage)| cell(outage.map(profile))));
    }
    tables::context(table, &[])
}

fn stores(system: &System) -> Value {
    let (stores, mut table) = (&system.stores.all, Table::default());
    table.column("store", Left, stores.iter().map(|store| system.units[store.unit].name.clone()));
    table.column("area", Left, stores.iter().map(|store| cell(system.units[store.unit].area.as_ref())));
    let mut figures = |heading, figure: &dyn Fn(&Store) -> f64| {
        table.column(heading, Right, stores.iter().map(|store| number::amount(figure(store))));
    };
    figures("gives (MW)", &|store| system.units[store.unit].capacity_mw);
    figures("draws (MW)", &|store| store.charge_mw);
    figures("holds (MWh)", &|store| store.energy_mwh);
    figures("efficiency (%)", &|store| 100.0 * store.efficiency);
    figures("mean inflow (MW)", &|store| store.inflows.iter().sum::<f64>() / store.inflows.len() as f64);
    tables::context(table, &[])
}

fn ties(system: &System) -> Value {
    let (grid, mut table) = (&system.grid, Table::default());
    let outages = |t: usize| (0..system.outages.len()).filter(move |&o| system.unit_of(o).tie == Some(t));
    let all = || 0..grid.ties.len();
    table.column("tie", Left, all().map(|t| cell(grid.named.get(t).and_then(Option::as_ref))));
    table.column("from", Left, grid.ties.iter().map(|tie| grid.areas[tie.from].name.clone()));
    table.column("to", Left, grid.ties.iter().map(|tie| grid.areas[tie.to].name.clone()));
    table.column("limit (MW)", Right, grid.ties.iter().map(|tie| number::amount(tie.capacity_mw)));
    table.column("the other way (MW)", Right, grid.ties.iter().map(|tie| number::amount(tie.reverse_mw)));
    table.column(
        "outages",
        Left,
        all().map(|t| Vec::from_iter(outages(t).map(|o| wording::outage(system, o))).join(", ")),
    );
    tables::context(table, &[])
}

fn rules(system: &System) -> Value {
    let calendar = system.calendar;
    let names = |units: &[usize]| Vec::from_iter(units.iter().map(|&u| system.units[u].name.as_str())).join(", ");
    let exclusions = system.exclusions.iter().map(|group| {
        ("exclusion", format!("at most {} of group {} out at once: {}", group.limit, group.name, names(&group.units)))
    });
    let precedences = system.precedences.iter().map(|rule| {
        let most = cell(rule.max_gap.map(|most| format!(" and at most {most}")));
        let (after, before, least) = (system.label(rule.after), system.label(rule.before), rule.min_gap);
        (
            "precedence",
            format!("{after} follows {before}, with at least {}{most} between", calendar.length.count(least)),
        )
    });
    let together = system.together.iter().map(|group| {
        let outages = Vec::from_iter(group.outages.iter().map(|&o| system.label(o))).join(", ");
        ("together", format!("each outage of group {} runs within the longest: {outages}", group.name))
    });
    let (kinds, sentences): (Vec<_>, Vec<_>) = exclusions.chain(precedences).chain(together).unzip();
    let mut table = Table::default();
    table.column("rule", Left, kinds.into_iter().map(String::from));
    table.column("what must hold", Left, sentences.into_iter());
    tables::context(table, &[])
}
