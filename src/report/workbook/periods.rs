//! The sheet with the figures of each period.

use crate::error::Result;
use crate::objective::Scores;
use crate::report::margin::{self, Margins};
use crate::schedule::{Schedule, Usage};
use crate::system::{Period, System};

use super::{Book, Cell, Columns};

pub(super) fn add(book: &mut Book, system: &System, schedule: &Schedule, scores: &Scores) -> Result<()> {
    let (usage, periods) = (Usage::new(system, schedule), Vec::from_iter(0..system.horizon()));
    let mut columns = Columns::of(&periods);
    // Sums of fractions miss an exact fit by less than the checker's tolerance.
    let mw = |mw: f64| Cell::from((mw * 1e6).round() / 1e6);
    columns.add("period", |&p| Period::at(p).into());
    columns.add("first_day", |&p| system.calendar.first_day(Period::at(p)).map(Cell::Date).into());
    columns.add("demand_mw", |&p| mw(system.demand[p]));
    columns.add("required_mw", |&p| mw(system.required(p)));
    columns.add("in_service_mw", |&p| mw(usage.in_service[p]));
    columns.add("spare_mw", |&p| margin::spare(system, &usage, p).into());
    columns.add("outages", |&p| usage.running[p].len().into());
    columns.add("price", |&p| system.price.as_ref().map(|price| price[p]).into());
    for (resource, used) in system.resources.iter().zip(&usage.resources) {
        if used.iter().any(|&need| need > 0.0) {
            columns.add(&format!("used_{}", resource.name), |&p| used[p].into());
            columns.add(&format!("limit_{}", resource.name), |&p| resource.limit[p].into());
        }
    }
    if let Some(adequacy) = scores.adequacy() {
        columns.add("lole_days", |&p| adequacy.periods[p].lole.into());
        columns.add("lolh_hours", |&p| adequacy.periods[p].lolh.into());
        columns.add("eue_mwh", |&p| adequacy.periods[p].eue.into());
    }
    if !system.ratings.is_constant() {
        columns.add("rated_mw", |&p| mw(system.capacity_in(p)));
    }
    for (heading, figures) in [("reserve_mw", &system.reserve), ("imports_mw", &system.imports)] {
        columns.add(heading, |&p| Some(figures[p]).filter(|&mw| mw != 0.0).into());
    }
    columns.add("net_demand_mw", |&p| system.offsets().next().map(|_| mw(system.net_demand(p))).into());
    for (area, spare) in Margins::new(system, &usage).areas(system) {
        columns.add(&format!("spare_mw_{area}"), |&p| spare[p].into());
    }
    let room = system.room_mw(schedule)?;
    columns.add("room_mw", |&p| room[p].into());
    book.figures("Periods", &columns.header, columns.rows)
}
