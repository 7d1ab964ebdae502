//! A simulation's tables for people.

use crate::report::summary::Table;
use crate::report::terminal::Align::{Left, Right};
use crate::report::wording;
use crate::simulation::{Estimate, LostLoad, PlanRisk, Simulation};
use crate::system::Period;

use super::{Report, figure, percent};

const RISKIEST: usize = 5;
const INDICES: [&str; 4] = ["LOLH", "LOLD", "EUE", "Events"];

/// This plan, the compared one and their difference, as far as there are those, each with its heading.
fn columns(simulation: &Simulation) -> impl Iterator<Item = (&'static str, &PlanRisk)> {
    let others = [("Compared plan", &simulation.compared), ("Difference", &simulation.difference)];
    let others = others.into_iter().filter_map(|(heading, plan)| Some((heading, plan.as_ref()?)));
    std::iter::once(("This plan", &simulation.plan)).chain(others)
}

pub(super) fn totals(simulation: &Simulation) -> Table {
    let (mut table, quantiles) = (Table::default(), &simulation.plan.eue_quantiles);
    let cells = |lost: &LostLoad, own: &[(u8, Estimate)]| {
        let quantiles = (0..quantiles.len()).map(|q| own.get(q).map(|own| figure(own.1)).unwrap_or_default());
        Vec::from_iter(lost.listed().into_iter().map(|(_, own, _)| figure(own)).chain(quantiles)).into_iter()
    };
    let names = quantiles.iter().map(|(years, _)| format!("EUE, {years}th year in 100"));
    table.column("Index", Left, INDICES.map(String::from).into_iter().chain(names));
    columns(simulation)
        .for_each(|(heading, plan)| table.column(heading, Right, cells(&plan.total, &plan.eue_quantiles)));
    table.column("No maintenance", Right, cells(&simulation.no_maintenance, &[]));
    let units =
        simulation.plan.total.listed().map(|(.., unit)| unit).into_iter().chain(quantiles.iter().map(|_| "MWh"));
    table.column("Unit", Left, units.map(String::from));
    table
}

pub(super) fn areas(simulation: &Simulation) -> Table {
    let (mut table, areas) = (Table::default(), &simulation.plan.areas);
    table.column("Area", Left, areas.iter().map(|(area, _)| area.clone()));
    add_indices(&mut table, simulation, |plan| plan.areas.iter().map(|(_, lost)| *lost).collect());
    table
}

/// The periods at these indices.
pub(super) fn periods(report: &Report, periods: &[usize]) -> Table {
    let (mut table, calendar) = (Table::default(), report.system.calendar);
    let each = || periods.iter().map(|&p| Period::at(p));
    table.column(&wording::capitalised(calendar.length.name()), Right, each().map(|period| period.to_string()));
    table.column(
        "First day",
        Left,
        each().map(|p| calendar.first_day(p).map(|day| day.to_string()).unwrap_or_default()),
    );
    add_indices(&mut table, report.simulation, |plan| periods.iter().map(|&p| plan.periods[p]).collect());
    table
}

pub(super) fn riskiest(report: &Report) -> Table {
    let lolh = |p: usize| report.simulation.plan.periods[p].lolh.value;
    let mut order: Vec<_> = (0..report.system.horizon()).filter(|&p| lolh(p) > 0.0).collect();
    order.sort_by(|&a, &b| lolh(b).total_cmp(&lolh(a)));
    order.truncate(RISKIEST);
    periods(report, &order)
}

fn add_indices(table: &mut Table, simulation: &Simulation, rows: impl Fn(&PlanRisk) -> Vec<LostLoad>) {
    for (i, (name, (.., unit))) in INDICES.into_iter().zip(simulation.plan.total.listed()).enumerate() {
        let cells = rows(&simulation.plan).into_iter().map(|lost| figure(lost.listed()[i].1));
        table.column(format!("{name} {unit}").trim_end(), Right, cells);
    }
    let compared = simulation.compared.iter().flat_map(&rows).map(|lost| figure(lost.lolh));
    table.column("LOLH, compared plan", Right, compared);
}

pub(super) fn broken(simulation: &Simulation) -> Table {
    let mut rules: Vec<_> = columns(simulation).flat_map(|(_, plan)| &plan.broken).map(|&(rule, _)| rule).collect();
    rules.sort_unstable();
    rules.dedup();
    let mut table = Table::default();
    table.column("Rule", Left, rules.iter().map(ToString::to_string));
    for (heading, plan) in columns(simulation) {
        let share = |rule: &_| plan.broken.iter().find(|own| own.0 == *rule).map(|own| own.1).unwrap_or_default();
        table.column(heading, Right, rules.iter().map(share).map(percent));
    }
    table
}
