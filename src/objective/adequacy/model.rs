//! A fleet and its load, ready for any set of outages to be scored.

use std::ops::Range;

use crate::error::Result;
use crate::objective::terms::Data;

use super::grid::Grid;
use super::{Indices, Measure, Table, Tail};

/// The most cell updates that scoring one schedule may take. A finer grid than that allows is coarsened.
const WORK: f64 = 8e8;
/// The most cells in a table.
const CELLS: f64 = 500_000.0;

#[derive(Debug)]
pub(crate) struct LossModel {
    pub grid: Grid,
    /// Each unit's capacity in MW and forced outage rate.
    pub units: Vec<(f64, f64)>,
    outages: Vec<Absence>,
    loads: Vec<Load>,
}

#[derive(Debug)]
struct Absence {
    unit: usize,
    lost_mw: f64,
    duration: usize,
}

#[derive(Debug)]
struct Load {
    slices: Vec<f64>,
    slice_hours: f64,
    daily_peaks: Vec<f64>,
    peak: f64,
}

impl Load {
    fn new(slices: Vec<f64>, days: usize) -> Self {
        let highest = |slices: &[f64]| slices.iter().copied().fold(0.0, f64::max);
        let of_day = |day: usize| &slices[day * slices.len() / days..((day + 1) * slices.len()).div_ceil(days)];
        let daily_peaks = (0..days).map(|day| highest(of_day(day))).collect();
        Self { slice_hours: 24.0 * days as f64 / slices.len() as f64, peak: highest(&slices), daily_peaks, slices }
    }
}

/// Periods in which a unit has this much capacity in service.
struct Stint {
    periods: Range<usize>,
    mw: f64,
    rate: f64,
}

impl LossModel {
    pub(in crate::objective) fn new(data: Data<'_>) -> Result<Self> {
        let system = data.system;
        let rates = data.column("forced_outage_rate", |_, unit| unit.forced_outage_rate)?;
        let units: Vec<_> = system.units.iter().map(|unit| unit.capacity_mw).zip(rates).collect();
        let outages: Vec<_> =
            system.outages.iter().map(|o| Absence { unit: o.unit, lost_mw: o.lost_mw, duration: o.duration }).collect();
        let slices = |p: usize| system.load.as_ref().map_or_else(|| vec![system.demand[p]], |load| load.net(p, 1.0));
        let loads = (0..system.horizon()).map(|p| Load::new(slices(p), system.calendar.length.days())).collect();

        let mean: f64 = units.iter().map(|(mw, q)| mw * q).sum();
        let variance: f64 = units.iter().map(|(mw, q)| mw * mw * q * (1.0 - q)).sum();
        let reach = (mean + 20.0 * variance.sqrt()).max(system.capacity() / 10.0).min(system.capacity());
        let depth = f64::from(system.horizon().ilog2() + 1);
        let passes = units.len() as f64 + 2.0 * depth * outages.len() as f64 + 6.0 * system.horizon() as f64;
        let capacities = units.iter().map(|unit| unit.0).chain(outages.iter().map(|o| o.lost_mw));
        Ok(Self { grid: Grid::new(capacities, reach / (WORK / passes).min(CELLS)), units, outages, loads })
    }

    /// The unit of an outage.
    pub fn unit_of(&self, outage: usize) -> usize {
        self.outages[outage].unit
    }

    pub fn capacity(&self) -> f64 {
        self.units.iter().map(|unit| unit.0).sum()
    }

    /// Builds the table of the fleet when each unit has lost `lost(unit)` MW to maintenance.
    pub fn convolve(&self, table: &mut Table, lost: impl Fn(usize) -> f64) {
        table.clear();
        for (u, &(mw, rate)) in self.units.iter().enumerate() {
            table.add(self.grid.cells(mw - lost(u)), rate);
        }
    }

    /// The least spare capacity of a period, in steps, with this many MW in service.
    pub fn least_spare(&self, period: usize, in_service: f64) -> f64 {
        self.grid.steps(in_service - self.loads[period].peak)
    }

    /// One index of one period, from the tail of the table of the `in_service` MW.
    pub fn figure(&self, measure: Measure, period: usize, in_service: f64, tail: &Tail) -> f64 {
        let load = &self.loads[period];
        let loss = |mw: &f64| tail.loss(self.grid.steps(in_service - mw));
        match measure {
            Measure::Lole => load.daily_peaks.iter().map(|mw| loss(mw).0).sum(),
            Measure::Eue => load.slices.iter().map(|mw| loss(mw).1).sum::<f64>() * self.grid.step() * load.slice_hours,
        }
    }

    fn indices(&self, period: usize, in_service: f64, tail: &Tail) -> Indices {
        let load = &self.loads[period];
        let hours = load.slices.iter().map(|mw| tail.loss(self.grid.steps(in_service - mw)).0);
        Indices {
            lole: self.figure(Measure::Lole, period, in_service, tail),
            lolh: hours.sum::<f64>() * load.slice_hours,
            eue: self.figure(Measure::Eue, period, in_service, tail),
        }
    }

    pub fn no_maintenance(&self) -> Vec<Indices> {
        let (mut table, mut tail, capacity) = (Table::default(), Tail::default(), self.capacity());
        self.convolve(&mut table, |_| 0.0);
        tail.fill(&table, 0.0);
        (0..self.loads.len()).map(|p| self.indices(p, capacity, &tail)).collect()
    }

    /// The indices of each period when the outages start at these indices.
    pub fn by_period(&self, starts: &[usize]) -> Vec<Indices> {
        let stints = self.stints(starts);
        let mut found = Vec::with_capacity(self.loads.len());
        self.descend(
            0..self.loads.len(),
            stints.iter().collect(),
            Table::default(),
            0.0,
            &mut Tail::default(),
            &mut found,
        );
        found
    }

    fn stints(&self, starts: &[usize]) -> Vec<Stint> {
        let horizon = self.loads.len();
        let mut stints = Vec::new();
        for (u, &(capacity, rate)) in self.units.iter().enumerate() {
            let own = self.outages.partition_point(|o| o.unit < u)..self.outages.partition_point(|o| o.unit <= u);
            let running = |o: usize| starts[o].min(horizon)..(starts[o] + self.outages[o].duration).min(horizon);
            let mut edges: Vec<_> =
                own.clone().flat_map(|o| [running(o).start, running(o).end]).chain([0, horizon]).collect();
            edges.sort_unstable();
            edges.dedup();
            for pair in edges.windows(2) {
                let lost: f64 =
                    own.clone().filter(|&o| running(o).contains(&pair[0])).map(|o| self.outages[o].lost_mw).sum();
                if lost < capacity {
                    stints.push(Stint { periods: pair[0]..pair[1], mw: capacity - lost, rate });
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
        mut mw: f64,
        tail: &mut Tail,
        found: &mut Vec<Indices>,
    ) {
        stints.retain(|stint| {
            let covers = stint.periods.start <= span.start && span.end <= stint.periods.end;
            if covers {
                table.add(self.grid.cells(stint.mw), stint.rate);
                mw += stint.mw;
            }
            !covers && stint.periods.start < span.end && span.start < stint.periods.end
        });
        if stints.is_empty() {
            tail.fill(&table, span.clone().map(|p| self.least_spare(p, mw)).fold(f64::INFINITY, f64::min));
            found.extend(span.map(|p| self.indices(p, mw, tail)));
        } else {
            let middle = span.start.midpoint(span.end);
            self.descend(span.start..middle, stints.clone(), table.clone(), mw, tail, found);
            self.descend(middle..span.end, stints, table, mw, tail, found);
        }
    }
}
