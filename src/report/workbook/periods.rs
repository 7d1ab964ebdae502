//! The sheet with the figures of each period.

use crate::error::Result;
use crate::objective::Scores;
use crate::schedule::{Schedule, Usage};
use crate::system::{Period, System};

use super::{Book, Cell};

pub(super) fn add(book: &mut Book, system: &System, schedule: &Schedule, scores: &Scores) -> Result<()> {
    let usage = Usage::new(system, schedule);
    let (mut header, mut rows) = (Vec::new(), vec![Vec::new(); system.horizon()]);
    let mut column = |heading: &str, cell: &dyn Fn(usize) -> Cell| {
        if (0..rows.len()).any(|p| cell(p) != Cell::Blank) {
            header.push(heading.to_owned());
            rows.iter_mut().enumerate().for_each(|(p, row)| row.push(cell(p)));
        }
    };
    // Sums of fractions miss an exact fit by less than the checker's tolerance.
    let mw = |mw: f64| Cell::from((mw * 1e6).round() / 1e6);
    column("period", &|p| Period::at(p).into());
    column("first_day", &|p| system.calendar.first_day(Period::at(p)).map(Cell::Date).into());
    column("demand_mw", &|p| mw(system.demand[p]));
    column("required_mw", &|p| mw(system.required(p)));
    column("in_service_mw", &|p| mw(usage.in_service[p]));
    column("spare_mw", &|p| mw(usage.in_service[p] - system.required(p)));
    column("outages", &|p| usage.running[p].len().into());
    column("price", &|p| system.price.as_ref().map(|price| price[p]).into());
    for (resource, used) in system.resources.iter().zip(&usage.resources) {
        if used.iter().any(|&need| need > 0.0) {
            column(&format!("used_{}", resource.name), &|p| used[p].into());
            column(&format!("limit_{}", resource.name), &|p| resource.limit[p].into());
        }
    }
    if let Some(adequacy) = scores.adequacy() {
        column("lole_days", &|p| adequacy.periods[p].lole.into());
        column("lolh_hours", &|p| adequacy.periods[p].lolh.into());
        column("eue_mwh", &|p| adequacy.periods[p].eue.into());
    }
    book.table("Periods", &header, rows).map(drop)
}
