//! What the demand table gives beside the demand: reserve, imports, prices and limits.
//!
//! In a series, a period takes its least limit and imports, its greatest reserve, and its mean price.

use crate::input::settings::Settings;
use crate::input::table::{Row, Table};
use crate::system::{AreaDemand, SystemBuilder};

/// The rows of one area, or of the whole system, each with the index of its period.
pub(super) struct Block<'a> {
    pub area: Option<String>,
    pub rows: Vec<(usize, Row<'a>)>,
}

pub(super) fn has_any(table: &Table) -> bool {
    ["crew", "price", "reserve_mw", "imports_mw"].into_iter().any(|name| table.has(name))
        || !table.family("limit_").is_empty()
}

impl<'a> Block<'a> {
    /// A row of each period that has any, to put a fault at.
    pub fn by_period(block: Option<&Self>, horizon: usize) -> Vec<Option<Row<'a>>> {
        let mut rows = vec![None; horizon];
        block.into_iter().flat_map(|block| &block.rows).for_each(|&(period, row)| rows[period] = Some(row));
        rows
    }

    fn each(&self, column: &str, horizon: usize, combine: fn(f64, f64) -> f64) -> Vec<Option<f64>> {
        let mut figures = vec![None; horizon];
        for (period, figure) in self.rows.iter().filter_map(|(period, row)| Some((*period, row.get(column).figure()?)))
        {
            figures[period] = Some(figures[period].map_or(figure, |other| combine(other, figure)));
        }
        figures
    }

    fn prices(&self, horizon: usize) -> Vec<Option<f64>> {
        let mut sums = vec![(0.0, 0); horizon];
        if self.rows.iter().any(|(_, row)| !row.get("price").is_blank()) {
            for (period, row) in &self.rows {
                let price = row.get("price").required("a price, as other periods have").signed().unwrap_or(0.0);
                sums[*period] = (sums[*period].0 + price, sums[*period].1 + 1);
            }
        }
        sums.into_iter().map(|(sum, count)| (count > 0).then(|| sum / f64::from(count))).collect()
    }

    /// Its area with its own reserve and imports; `None` for the whole system.
    pub fn area(&self, horizon: usize) -> Option<AreaDemand> {
        let each = |column: &str, combine| self.each(column, horizon, combine).into_iter().map(|mw| mw.unwrap_or(0.0));
        Some(
            AreaDemand::new(self.area.as_ref()?)
                .reserve_mw(each("reserve_mw", f64::max))
                .imports_mw(each("imports_mw", f64::min)),
        )
    }
}

/// Gives the builder the figures of the whole system. `limits` names the resources that the table has a column for.
pub(super) fn of_system(
    mut builder: SystemBuilder,
    blocks: &[Block],
    limits: &[&str],
    horizon: usize,
    settings: &Settings,
) -> SystemBuilder {
    let or =
        |figures: Vec<Option<f64>>, otherwise: f64| figures.into_iter().map(move |figure| figure.unwrap_or(otherwise));
    let whole = |column: &str, combine| match blocks.iter().find(|block| block.area.is_none()) {
        Some(block) => block.each(column, horizon, combine),
        None => vec![None; horizon],
    };
    builder = builder.reserve_mw(or(whole("reserve_mw", f64::max), settings.reserve_mw));
    builder = builder.imports_mw(or(whole("imports_mw", f64::min), settings.imports_mw));
    let prices = agreed(blocks, "price", horizon, |block| block.prices(horizon));
    if prices.iter().any(Option::is_some) {
        builder = builder.price(or(prices, 0.0));
    }
    for name in ["crew"].iter().chain(limits).copied().chain(settings.limits.iter().map(|(name, _)| &**name)) {
        let column = if name == "crew" { name.into() } else { format!("limit_{name}") };
        let otherwise = settings.limits.iter().find(|(known, _)| known == name).map_or(f64::INFINITY, |limit| limit.1);
        let figures = agreed(blocks, &column, horizon, |block| block.each(&column, horizon, f64::min));
        builder = builder.resource(name, or(figures, otherwise));
    }
    builder
}

/// A figure of the whole system, which the rows of any area may give, and on which they must agree.
fn agreed(
    blocks: &[Block],
    column: &str,
    horizon: usize,
    read: impl Fn(&Block) -> Vec<Option<f64>>,
) -> Vec<Option<f64>> {
    let mut figures = vec![None; horizon];
    for block in blocks {
        let own = read(block);
        let differs =
            |period: usize| figures[period].zip(own[period]).is_some_and(|(known, own): (f64, f64)| known != own);
        if let Some((_, row)) = block.rows.iter().find(|(period, _)| differs(*period)) {
            row.get(column).refuse(
                "this holds for the whole system, and another area's row differs; expected the same or a blank",
            );
        }
        figures.iter_mut().zip(own).for_each(|(known, own)| *known = known.or(own));
    }
    figures
}
