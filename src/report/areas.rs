//! What a schedule means for each area.

use serde::Serialize;

use crate::objective::{Indices, Scores};
use crate::schedule::{Schedule, Usage};
use crate::system::{Period, System};

use super::margin::{self, Margins};
use super::number;
use super::summary::Table;
use super::terminal::Align::{Left, Right};

/// An area's row in a report.
#[derive(Debug, Serialize)]
pub(crate) struct AreaFigures {
    pub area: String,
    pub capacity_mw: f64,
    pub outages: usize,
    /// Its margin in each period; empty where one peak sets the demand rule for all areas.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub spare_mw: Vec<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub least_margin: Option<Tightest>,
}

#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Tightest {
    pub period: Period,
    pub spare_mw: f64,
}

/// Empty where the system has no areas.
pub(crate) fn figures(system: &System, schedule: &Schedule) -> Vec<AreaFigures> {
    let grid = &system.grid;
    let mut margins = Margins::new(system, &Usage::new(system, schedule)).by_area.into_iter();
    let figures = grid.areas.iter().enumerate().map(|(a, area)| {
        let units = || (0..system.plants()).filter(|&unit| grid.area_of[unit] == a);
        let spare_mw = margins.next().unwrap_or_default();
        let tightest = (!spare_mw.is_empty()).then(|| margin::tightest(system, |p| spare_mw[p]));
        AreaFigures {
            area: area.name.clone(),
            capacity_mw: units().fold(0.0, |mw, unit| mw + system.units[unit].capacity_mw),
            outages: units().map(|unit| system.outages_of(unit).len()).sum(),
            least_margin: tightest.map(|p| Tightest { period: Period::at(p), spare_mw: spare_mw[p] }),
            spare_mw,
        }
    });
    figures.collect()
}

/// The figures for people.
pub(crate) fn table(system: &System, schedule: &Schedule, scores: Option<&Scores>) -> Table {
    let (areas, mut table) = (figures(system, schedule), Table::default());
    let least = |text: &dyn Fn(Tightest) -> String| {
        Vec::from_iter(areas.iter().map(|area| area.least_margin.map(text).unwrap_or_default())).into_iter()
    };
    table.column("Area", Left, areas.iter().map(|area| area.area.clone()));
    table.column("Capacity MW", Right, areas.iter().map(|area| number::amount(area.capacity_mw)));
    table.column("Outages", Right, areas.iter().map(|area| area.outages.to_string()));
    table.column("Least margin MW", Right, least(&|least| number::amount(least.spare_mw)));
    table.column("In", Left, least(&|least| system.calendar.describe(least.period)));
    let index = |of: fn(Indices) -> f64| {
        (0..areas.len()).map(move |a| risk(scores, a).map(|own| number::significant(of(own), 4)).unwrap_or_default())
    };
    table.column("LOLE days", Right, index(|own| own.lole));
    table.column("LOLH hours", Right, index(|own| own.lolh));
    table.column("EUE MWh", Right, index(|own| own.eue));
    table
}

/// The indices of the area at this position, where it has a risk of its own.
pub(crate) fn risk(scores: Option<&Scores>, area: usize) -> Option<Indices> {
    Some(scores?.adequacy()?.areas.get(area)?.indices)
}

/// What the columns of the [`table`] mean, as far as it has them.
pub(crate) fn notes(system: &System, scores: Option<&Scores>) -> Vec<&'static str> {
    system.has_area_rule().then_some(MARGIN_MEANS).into_iter().chain(risk(scores, 0).map(|_| RISK_MEANS)).collect()
}

/// What an area's risk is.
const RISK_MEANS: &str =
    "An area's loss of load is that with the ties into it full, and may be more where its neighbours are short too.";

/// What an area's margin is.
pub(crate) const MARGIN_MEANS: &str =
    "An area's margin is how much more could be out there, with all help over the ties.";
/// What an outage's own cost is.
pub(crate) const OWN_COST_MEANS: &str =
    "An outage's own cost is what production would cost less without it, were the others to stay.";

/// The position of an outage's area, by which reports group outages; 0 where the system has no areas. Ties come last.
pub(crate) fn position(system: &System, outage: usize) -> usize {
    if system.unit_of(outage).is_tie() {
        return system.grid.areas.len();
    }
    system.grid.area_of.get(system.outages[outage].unit).copied().unwrap_or(0)
}

/// The name of an outage's area, where the system has areas. That of a tie has none.
pub(crate) fn name(system: &System, outage: usize) -> Option<&str> {
    system.grid.areas.get(position(system, outage)).map(|area| area.name.as_str())
}

/// An outage's own cost, in whole units of money where it is large.
pub(crate) fn own_cost(scores: Option<&Scores>, outage: usize) -> Option<String> {
    Some(number::significant(scores?.own_costs()?[outage], 3))
}
