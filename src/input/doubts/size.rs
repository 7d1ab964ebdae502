//! A fleet that does not fit its demand.

use crate::input::table::Table;
use crate::schedule::figure;

use super::{Doubt, Read};

/// The fleet as a multiple of the peak, in any system that is planned for. One of a few large units may have a little
/// over three times its peak.
const USUAL: std::ops::RangeInclusive<f64> = 0.9..=3.3;
/// Words of a heading that stands beside the load in many a file.
const NO_LOAD: &str = "price preis prix lmp rrp cost temperature temp";
/// No unit is this large, in MW.
const LARGEST_UNIT: f64 = 10_000.0;

pub(super) fn fleet_against_peak(read: &Read) {
    let (Some(system), Some(&demand)) = (read.system, read.periods.first()) else { return };
    let most = |figures: &mut dyn Iterator<Item = f64>| figures.fold(0.0, f64::max);
    let (peak, fleet) = (most(&mut system.demand.iter().copied()), most(&mut system.capacities().into_iter()));
    let lowest = system.demand.iter().copied().filter(|&mw| mw > 0.0).fold(peak, f64::min);
    let load = system.load.as_ref().map_or(0.0, |load| load.highest());
    // Imports and renewables may stand in for plant.
    let uncovered = most(&mut (0..system.horizon()).map(|period| system.net_demand(period) - system.imports[period]));
    let column = if demand.has("demand_mw") { "demand_mw" } else { "load_mw" };
    let doubt = |table, column: &str, odd: String| {
        let message = format!(
            "{odd}; look for a wrong unit of measure or mark between thousands, a wrong column, or a double count"
        );
        Doubt::new("size", table, Table::note(table, column, message))
    };
    if demand.position(column).is_some_and(|at| demand.is_headed(at, NO_LOAD)) {
        let odd = format!(
            "this is read as the demand, with a peak of {} MW, though its heading says otherwise",
            figure(peak)
        );
        Doubt::new("size", demand, demand.note(column, odd))
            .open_cause("another column has the MW", demand.mapping.column_lines(column, &["its heading"]))
            .raise();
    } else if peak > 0.0 && (fleet < USUAL.start() * uncovered || fleet > USUAL.end() * peak) {
        let odd = format!("the peak is {} MW, and the fleet has {} MW", figure(peak), figure(fleet));
        let has_giants = system.units.iter().any(|unit| unit.capacity_mw > LARGEST_UNIT);
        let (table, column, measure) =
            match (USUAL.contains(&(fleet / peak / 1e3)), USUAL.contains(&(fleet / peak * 1e3))) {
                (true, _) if has_giants => (read.units, "capacity_mw", Some("kW")),
                (true, _) => (demand, column, Some("GW")),
                (_, true) if system.units.iter().all(|unit| unit.capacity_mw < 2.0) => {
                    (read.units, "capacity_mw", Some("GW"))
                }
                (_, true) => (demand, column, Some("kW")),
                _ => (demand, column, None),
            };
        let doubt = doubt(table, column, odd);
        match measure.filter(|_| table.measure(column).is_none() || table.heading(column) == column) {
            Some(unit) => {
                doubt.cause(format!("these figures are {unit}"), table.mapping.measure_lines(column, unit)).raise()
            }
            None => doubt.raise(),
        };
    } else if peak > 300.0 * lowest {
        doubt(demand, column, format!("the demand runs from {} to {} MW", figure(lowest), figure(peak))).raise();
    }
    if load > 0.0 && peak > 0.0 && !(0.1..10.0).contains(&(load / peak)) {
        doubt(demand, column, format!("the peak is {} MW, and that of the load {} MW", figure(peak), figure(load)))
            .raise();
    }
}
