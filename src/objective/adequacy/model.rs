//! A fleet and its load, ready for any set of outages to be scored.
//!
//! Each unit's MW in service are a whole number of cells. On a grid that is not exact they are rounded, and the cell is
//! then resized so that the whole fleet keeps its MW. The result is a fleet like any other: its capacity is never
//! negative, and no outage lowers its risk.

use std::ops::Range;

use crate::error::Result;
use crate::objective::data::Data;
use crate::objective::period::Series;
use crate::system::Depth;

use super::grid::Grid;
use super::scope::Scope;
use super::table::{Table, Tail};
use super::{Indices, Measure};

/// The most cell updates that scoring one schedule may take. A finer grid than that allows is coarsened.
const WORK: f64 = 8e8;
/// The most cells in a table.
const CELLS: f64 = 500_000.0;

#[derive(Debug)]
pub(super) struct LossModel {
    pub grid: Grid,
    pub units: Vec<Plant>,
    pub outages: Vec<Absence>,
    /// By period. In all periods of a season, each unit has the same rating.
    pub season_of: Vec<usize>,
    pub seasons: Vec<Season>,
    loads: Vec<Load>,
}

#[derive(Debug, PartialEq)]
pub(super) struct Plant {
    pub rating: Series,
    pub forced_outage_rate: f64,
}

#[derive(Debug)]
pub(super) struct Absence {
    pub unit: usize,
    pub depth: Depth,
}

#[derive(Debug)]
pub(super) struct Season {
    pub periods: Vec<usize>,
    /// The whole fleet's.
    pub cells: usize,
    pub cell_mw: f64,
}

#[derive(Debug)]
struct Load {
    /// Less renewables, with the weather years end to end.
    slices: Vec<f64>,
    years: f64,
    /// A slice's hours times the chance of its weather year.
    slice_hours: f64,
    /// A slice that straddles midnight counts in both days.
    daily_peaks: Vec<f64>,
    peak: f64,
}

impl Load {
    fn new(slices: Vec<f64>, years: usize, days: usize) -> Self {
        let highest = |slices: &[f64]| slices.iter().copied().fold(0.0, f64::max);
        let all_days = years * days;
        let of_day = |day: usize| &slices[day * slices.len() / all_days..((day + 1) * slices.len()).div_ceil(all_days)];
        let daily_peaks = (0..all_days).map(|day| highest(of_day(day))).collect();
        let slice_hours = 24.0 * days as f64 / slices.len() as f64;
        Self { years: years as f64, slice_hours, peak: highest(&slices), daily_peaks, slices }
    }
}

/// Periods in which a unit has this many cells in service.
struct Stint {
    periods: Range<usize>,
    cells: usize,
    rate: f64,
}

/// The finest exact grid that scoring a schedule has time for, or else a rounded one.
fn grid(horizon: usize, units: &[Plant], outages: &[Absence]) -> Grid {
    let peaks = || units.iter().map(|unit| (unit.rating.peak(), unit.forced_outage_rate));
    let capacity: f64 = peaks().map(|(mw, _)| mw).sum();
    let mean: f64 = peaks().map(|(mw, q)| mw * q).sum();
    let variance: f64 = peaks().map(|(mw, q)| mw * mw * q * (1.0 - q)).sum();
    let reach = (mean + 20.0 * variance.sqrt()).max(capacity / 10.0).min(capacity);
    let ratings = || units.iter().flat_map(|unit| unit.rating.stretches()).map(|(_, mw)| mw);
    let changes = (ratings().count() - units.len() + outages.len()) as f64;
    let passes = units.len() as f64 + 2.0 * f64::from(horizon.ilog2() + 1) * changes + 6.0 * horizon as f64;
    let lost = outages.iter().flat_map(|o| units[o.unit].rating.stretches().map(|(_, mw)| o.depth.of(mw)));
    Grid::new(ratings().chain(lost), reach / (WORK / passes).min(CELLS))
}

impl LossModel {
    /// Of one area, or of the system as one.
    pub fn new(data: Data<'_>, area: Option<usize>) -> Result<Self> {
        let (system, horizon) = (data.system, data.system.horizon());
        let (scope, rates) = (Scope { system, area }, data.column("forced_outage_rate", |_, unit| unit.chance_down())?);
        let plant = |(u, forced_outage_rate)| Plant { rating: scope.rating(u), forced_outage_rate };
        let units: Vec<_> = rates.into_iter().enumerate().map(plant).collect();
        let outages: Vec<_> = system.outages.iter().map(|o| Absence { unit: o.unit, depth: o.depth }).collect();
        let slices = |p: usize| scope.load(p, |unit| units[unit].rating.at(p));
        let years = system.load.as_ref().map_or(1, |load| load.years.len());
        let loads = (0..horizon).map(|p| Load::new(slices(p), years, system.calendar.length.days())).collect();

        let grid = grid(horizon, &units, &outages);
        let season_of = Series::seasons(horizon, units.iter().map(|unit| &unit.rating));
        let mut seasons = Vec::<Season>::new();
        for (period, &season) in season_of.iter().enumerate() {
            if season == seasons.len() {
                let cells = units.iter().map(|unit| grid.cells(unit.rating.at(period))).sum();
                let mw: f64 = units.iter().map(|unit| unit.rating.at(period)).sum();
                let cell_mw = if grid.exact || cells == 0 { grid.step() } else { mw / cells as f64 };
                seasons.push(Season { periods: Vec::new(), cells, cell_mw });
            }
            seasons[season].periods.push(period);
        }
        Ok(Self { grid, units, outages, season_of, seasons, loads })
    }

    /// The MW that an outage takes out while it runs.
    pub fn lost(&self, outage: usize) -> Series {
        let Absence { unit, depth } = self.outages[outage];
        self.units[unit].rating.map(|mw| depth.of(mw))
    }

    pub fn horizon(&self) -> usize {
        self.loads.len()
    }

    pub fn season(&self, period: usize) -> &Season {
        &self.seasons[self.season_of[period]]
    }

    /// A period's loads in MW, and the hours for which each counts.
    pub fn slices(&self, period: usize) -> (&[f64], f64) {
        (&self.loads[period].slices, self.loads[period].slice_hours)
    }

    /// Builds the table of the fleet in a period, when each unit has lost `lost(unit)` MW to maintenance.
    pub fn convolve(&self, table: &mut Table, period: usize, lost: impl Fn(usize) -> f64) {
        table.clear();
        for (u, unit) in self.units.iter().enumerate() {
            table.add(self.grid.cells(unit.rating.at(period) - lost(u)), unit.forced_outage_rate);
        }
    }

    /// The cells to spare at a period's peak, with this many in service.
    pub fn least_spare(&self, period: usize, cells: f64) -> f64 {
        cells - self.loads[period].peak / self.season(period).cell_mw
    }

    /// One index of one period, from the tail of the table of the `cells` in service.
    pub fn figure(&self, measure: Measure, period: usize, cells: f64, tail: &Tail) -> f64 {
        let (load, cell_mw) = (&self.loads[period], self.season(period).cell_mw);
        let loss = |mw: &f64| tail.loss(cells - mw / cell_mw);
        match measure {
            Measure::Lole => load.daily_peaks.iter().map(|mw| loss(mw).0).sum::<f64>() / load.years,
            Measure::Eue => load.slices.iter().map(|mw| loss(mw).1).sum::<f64>() * cell_mw * load.slice_hours,
        }
    }

    fn indices(&self, period: usize, cells: f64, tail: &Tail) -> Indices {
        let (load, cell_mw) = (&self.loads[period], self.season(period).cell_mw);
        let hours = load.slices.iter().map(|mw| tail.loss(cells - mw / cell_mw).0);
        Indices {
            lole: self.figure(Measure::Lole, period, cells, tail),
            lolh: hours.sum::<f64>() * load.slice_hours,
            eue: self.figure(Measure::Eue, period, cells, tail),
        }
    }

    pub fn no_maintenance(&self) -> Vec<Indices> {
        self.by_period(&vec![0..0; self.outages.len()])
    }

    /// The indices of each period when each outage runs in its span.
    pub fn by_period(&self, spans: &[Range<usize>]) -> Vec<Indices> {
        let (stints, mut found) = (self.stints(spans), Vec::with_capacity(self.horizon()));
        self.descend(0..self.horizon(), stints.iter().collect(), Table::default(), 0, &mut Tail::default(), &mut found);
        found
    }

    fn stints(&self, spans: &[Range<usize>]) -> Vec<Stint> {
        let mut stints = Vec::new();
        for (u, unit) in self.units.iter().enumerate() {
            let own = self.outages.partition_point(|o| o.unit < u)..self.outages.partition_point(|o| o.unit <= u);
            let mut edges: Vec<_> = spans[own.clone()].iter().flat_map(|span| [span.start, span.end]).collect();
            edges.extend(unit.rating.stretches().map(|(first, _)| first).chain([self.horizon()]));
            edges.sort_unstable();
            edges.dedup();
            for pair in edges.windows(2) {
                let (periods, rating) = (pair[0]..pair[1], unit.rating.at(pair[0]));
                let running = own.clone().filter(|&o| spans[o].contains(&periods.start));
                let lost: f64 = running.map(|o| self.outages[o].depth.of(rating)).sum();
                if lost < rating {
                    stints.push(Stint {
                        periods,
                        cells: self.grid.cells(rating - lost),
                        rate: unit.forced_outage_rate,
                    });
                }
            }
        }
        stints
    }

    /// Halves the horizon again and again, adding each stint to the table of the largest spans that it covers.
    /// That takes O(log T) convolutions a stint, and no unit is ever taken out of a table.
    fn descend(
        &self,
        span: Range<usize>,
        mut stints: Vec<&Stint>,
        mut table: Table,
        mut cells: usize,
        tail: &mut Tail,
        found: &mut Vec<Indices>,
    ) {
        stints.retain(|stint| {
            let covers = stint.periods.start <= span.start && span.end <= stint.periods.end;
            if covers {
                table.add(stint.cells, stint.rate);
                cells += stint.cells;
            }
            !covers && stint.periods.start < span.end && span.start < stint.periods.end
        });
        if stints.is_empty() {
            tail.fill(&table, span.clone().map(|p| self.least_spare(p, cells as f64)).fold(f64::INFINITY, f64::min));
            found.extend(span.map(|p| self.indices(p, cells as f64, tail)));
        } else {
            let middle = span.start.midpoint(span.end);
            self.descend(span.start..middle, stints.clone(), table.clone(), cells, tail, found);
            self.descend(middle..span.end, stints, table, cells, tail, found);
        }
    }
}
