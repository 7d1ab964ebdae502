//! What a schedule leaves and uses in each period: the panels under the chart, and the details on hover.

use crate::objective::{Indices, Scores};
use crate::report::html::Sheet;
use crate::report::margin::{self, Margins};
use crate::report::number::{amount, significant};
use crate::report::wording;
use crate::schedule::{Rule, Usage};
use crate::system::Period;

use super::plot::Plot;

/// How many running outages, and how many violations, a period's details name.
const NAMES_IN_TIP: usize = 12;
const VIOLATIONS_IN_TIP: usize = 3;

/// Capacity first, then the room that is left, each area's margin, each resource that an outage needs, and the risk of losing load.
pub(super) fn all(sheet: &Sheet, usage: &Usage, margins: &Margins) -> Vec<Plot> {
    let resources = in_use(usage).map(|r| resource(sheet, usage, r));
    let areas = margins.areas(sheet.system).map(|(name, spare)| area(sheet, usage, name, spare));
    [capacity(sheet, usage)]
        .into_iter()
        .chain(room(sheet))
        .chain(areas)
        .chain(resources)
        .chain(risk(sheet).map(loss_of_load))
        .collect()
}

fn in_use(usage: &Usage) -> impl Iterator<Item = usize> {
    (0..usage.resources.len()).filter(|&r| usage.resources[r].iter().any(|&need| need > 0.0))
}

fn risk<'a>(sheet: &Sheet<'a>) -> Option<&'a [Indices]> {
    sheet.scores.and_then(Scores::adequacy).map(|adequacy| &adequacy.periods[..])
}

/// Whether the checker found one of these rules broken, by period. Only then is an excess drawn, so that the chart
/// forgives the same rounding and the same past.
fn flagged(sheet: &Sheet, rules: &[Rule]) -> Vec<bool> {
    let mut flagged = vec![sheet.schedule.is_none(); sheet.system.horizon()];
    for violation in sheet.violations.iter().filter(|violation| rules.contains(&violation.rule)) {
        violation.periods.iter().for_each(|period| flagged[period.index()] = true);
    }
    flagged
}

/// The ranges of the flagged periods, and empty ones for the others.
fn only(flagged: Vec<bool>, ranges: impl Iterator<Item = (f64, f64)>) -> impl Iterator<Item = (f64, f64)> {
    ranges.zip(flagged).map(|(range, flagged)| if flagged { range } else { (0.0, 0.0) })
}

fn capacity(sheet: &Sheet, usage: &Usage) -> Plot {
    let (system, in_service) = (sheet.system, &usage.in_service);
    let required: Vec<_> = (0..system.horizon()).map(|p| system.required(p)).collect();
    let pairs = || required.iter().copied().zip(in_service.iter().copied());
    // The axis reaches down to the system's own demand, so that a scenario with more is seen to rise.
    let growth = (system.scenario.demand_percent / 100.0).max(1.0);
    let rated = if system.ratings.is_constant() || sheet.schedule.is_none() { Vec::new() } else { system.capacities() };
    let demand: Vec<_> = (0..system.horizon()).map(|p| system.net_demand(p)).collect();
    let name = &wording::net_demand(system);
    let figures = demand.iter().map(|mw| mw / growth).chain(required.iter().chain(in_service).chain(&rated).copied());
    let plot = Plot::new("Capacity (MW)".into(), figures, 16.0)
        .area("spare", "to spare", pairs())
        .area("excess", "short", only(flagged(sheet, &[Rule::Demand]), pairs().map(|(need, have)| (have, need))))
        .line("rated", "with nothing out", &rated)
        .line("service", if sheet.schedule.is_some() { "in service" } else { "with nothing out" }, in_service);
    if required == demand {
        plot.line("limit", name, &required)
    } else {
        plot.line("limit", "required", &required).line("demand", name, &demand)
    }
}

/// How much more could be out. Without caps or buffers that is the margin, which the panel of capacity shows.
fn room(sheet: &Sheet) -> Option<Plot> {
    let system = sheet.system;
    let differs = !system.caps.is_empty() || system.confidence.is_some();
    let room =
        system.room_mw(sheet.schedule.filter(|_| differs)?).ok().filter(|room| room.iter().any(|mw| mw.is_finite()))?;
    let plot = Plot::new("Room for more outages (MW)".into(), room.iter().copied().chain([0.0]), 24.0);
    Some(plot.area("amount", "under the demand rule and the caps on all units", room.iter().map(|&mw| (0.0, mw))))
}

/// Where an area's margin lies below that of the whole system, the ties set it.
fn area(sheet: &Sheet, usage: &Usage, name: &str, spare: &[f64]) -> Plot {
    let whole: Vec<_> = (0..spare.len()).map(|p| margin::spare(sheet.system, usage, p)).collect();
    Plot::new(format!("Margin of {name} (MW)"), spare.iter().chain(&whole).copied().chain([0.0]), 24.0)
        .area("amount", "to spare", spare.iter().map(|&mw| (0.0, mw)))
        .area("excess", "short", only(flagged(sheet, &[Rule::Demand]), spare.iter().map(|&mw| (mw, 0.0))))
        .line("demand", "with no limit on the ties", &whole)
}

fn resource(sheet: &Sheet, usage: &Usage, r: usize) -> Plot {
    let (resource, used) = (&sheet.system.resources[r], &usage.resources[r]);
    let over = resource.limit.iter().copied().zip(used.iter().copied());
    Plot::new(wording::capitalised(&resource.name), used.iter().chain(&resource.limit).copied().chain([0.0]), 24.0)
        .area("amount", "in use", used.iter().map(|&need| (0.0, need)))
        .area("excess", "over the limit", only(flagged(sheet, &[Rule::Crew, Rule::Resource]), over))
        .line("limit", "limit", &resource.limit)
}

fn loss_of_load(periods: &[Indices]) -> Plot {
    let days = || periods.iter().map(|indices| indices.lole);
    // A fleet that never loses load still gets an axis from 0 up.
    let ends = [0.0, if days().any(|days| days > 0.0) { 0.0 } else { 1.0 }];
    Plot::new("Loss-of-load risk (days)".into(), days().chain(ends), 24.0).area(
        "amount",
        "expected days with load lost",
        days().map(|days| (0.0, days)),
    )
}

/// The details of each period.
pub(super) fn tips(sheet: &Sheet, usage: &Usage, margins: &Margins) -> Vec<String> {
    let (system, resources) = (sheet.system, Vec::from_iter(in_use(usage)));
    let mut faults = vec![Vec::new(); system.horizon()];
    for violation in sheet.violations {
        for period in violation.periods.iter().filter(|period| period.index() < system.horizon()) {
            faults[period.index()].push(&violation.message);
        }
    }
    let tip = |p: usize| {
        let (required, running) = (system.required(p), &usage.running[p]);
        let net = system.less_offsets().map(|less| format!(", {less} {} MW", amount(system.net_demand(p))));
        let mut lines = vec![
            system.calendar.describe(Period::at(p)),
            format!(
                "Demand {} MW{}, required {} MW",
                amount(system.demand[p]),
                net.unwrap_or_default(),
                amount(required)
            ),
            format!(
                "In service {} MW, to spare {} MW",
                amount(usage.in_service[p]),
                amount(margin::spare(system, usage, p))
            ),
        ];
        lines.extend(margins.areas(system).map(|(area, spare)| format!("To spare in {area} {} MW", amount(spare[p]))));
        for &r in &resources {
            let limit = Some(system.resources[r].limit[p]).filter(|limit| limit.is_finite());
            let limit = limit.map(|limit| format!(" of {}", amount(limit))).unwrap_or_default();
            lines.push(format!("Uses {}{limit} {}", amount(usage.resources[r][p]), system.resources[r].name));
        }
        lines.extend(risk(sheet).map(|risk| {
            format!("Loss of load {} days, {} MWh", significant(risk[p].lole, 3), significant(risk[p].eue, 3))
        }));
        if !running.is_empty() {
            lines.push(format!("Out: {}", wording::some_of(running.iter().map(|&o| system.label(o)), NAMES_IN_TIP)));
        }
        lines.extend(faults[p].iter().take(VIOLATIONS_IN_TIP).map(|message| format!("✕ {message}")));
        lines.join("\n")
    };
    (0..system.horizon()).map(tip).collect()
}
