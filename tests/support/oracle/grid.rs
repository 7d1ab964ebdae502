//! Areas, ties and weather years: the demand rule by every set of areas, and the cost of production by a dispatch LP.

use microlp::{ComparisonOp, OptimizationDirection, Problem};
use overhaul::{AreaDemand, LoadSeries, SystemBuilder};
use rand::RngExt;

use super::Fleet;
use super::random::{Draft, Feature};

/// The area at position 2 is named `A2`. With a grid, a fleet's `demand` is the peak of its net load, and it has no
/// `load` or `imports` of its own.
#[derive(Debug, Clone, Default)]
pub struct Grid {
    /// By plant.
    pub area_of: Vec<usize>,
    /// From, to, and the MW that may go forth and back.
    pub ties: Vec<(usize, usize, f64, f64)>,
    pub years: usize,
    /// By period, with the weather years end to end, and then by area: the load and the renewables.
    pub slices: Vec<Vec<Vec<(f64, f64)>>>,
    /// By area and period.
    pub imports: Vec<Vec<f64>>,
    /// Whether the library is given each period's one slice as the areas' demand.
    pub peaks_only: bool,
    pub lost_load_cost: f64,
}

pub fn area_name(area: usize) -> String {
    format!("A{area}")
}

impl Grid {
    pub fn areas(&self) -> usize {
        self.imports.len()
    }

    /// The load less renewables of all areas together, in each slice of a period.
    pub fn net(&self, period: usize) -> Vec<f64> {
        self.slices[period - 1].iter().map(|areas| areas.iter().map(|(load, free)| load - free).sum()).collect()
    }

    pub fn add_to(&self, mut builder: SystemBuilder, tie_name: impl Fn(usize) -> Option<String>) -> SystemBuilder {
        for area in 0..self.areas() {
            let figures = AreaDemand::new(area_name(area)).imports_mw(self.imports[area].clone());
            if self.peaks_only {
                builder = builder.area_demand(figures.demand_mw(self.slices.iter().map(|slices| slices[0][area].0)));
                continue;
            }
            builder = builder.area_demand(figures);
            for year in 0..self.years {
                let of = |figure: fn((f64, f64)) -> f64| {
                    self.slices.iter().map(move |all| {
                        all.chunks(all.len() / self.years).nth(year).unwrap().iter().map(|s| figure(s[area])).collect()
                    })
                };
                let series = LoadSeries::new(of(|both| both.0)).renewable_mw(of(|both| both.1));
                builder = builder.load_series(series.area(area_name(area)).weather_year(year.to_string()));
            }
        }
        for (t, &(from, to, forth, back)) in self.ties.iter().enumerate() {
            builder = match tie_name(t) {
                Some(name) => builder.named_tie(name, area_name(from), area_name(to), forth, Some(back)),
                None => builder.tie(area_name(from), area_name(to), forth, Some(back)),
            };
        }
        builder.lost_load_cost(self.lost_load_cost)
    }
}

impl Fleet {
    /// The MW that a plant has in service.
    pub fn left(&self, plant: usize, starts: &[usize], period: usize) -> f64 {
        let own = self.running(starts, period).filter(|&j| self.jobs[j].plant == plant);
        self.rating(plant, period) - own.map(|j| self.lost(j, period)).sum::<f64>()
    }

    /// The ties, less what their running jobs take.
    pub fn ties(&self, starts: &[usize], period: usize) -> Vec<(usize, usize, f64, f64)> {
        let mut ties = self.grid.as_ref().unwrap().ties.clone();
        for job in self.running(starts, period).map(|j| &self.jobs[j]) {
            if let Some((.., forth, back)) = self.plants[job.plant].tie.map(|t| &mut ties[t]) {
                [forth, back].into_iter().for_each(|mw| *mw = job.lost.map_or(0.0, |lost| (*mw - lost).max(0.0)));
            }
        }
        ties
    }

    /// By how many MW a set of areas, with a bit for each, falls short in its worst slice.
    pub fn short_in(&self, set: usize, starts: &[usize], period: usize) -> f64 {
        let (grid, has) = (self.grid.as_ref().unwrap(), |area: &usize| set >> area & 1 == 1);
        let members = || (0..grid.areas()).filter(has);
        let need = |slice: &Vec<(f64, f64)>| members().map(|a| (1.0 + self.margin) * slice[a].0 - slice[a].1).sum();
        let plants = (0..self.plants.len()).filter(|&plant| has(&grid.area_of[plant]));
        let brought = |&(from, to, forth, back): &(usize, usize, f64, f64)| match (has(&from), has(&to)) {
            (false, true) => forth,
            (true, false) => back,
            _ => 0.0,
        };
        let reserve = if members().count() == grid.areas() { self.beside_demand(period) } else { 0.0 };
        grid.slices[period - 1].iter().map(need).fold(f64::MIN, f64::max) + reserve
            - plants.map(|plant| self.left(plant, starts, period)).sum::<f64>()
            - members().map(|area| grid.imports[area][period - 1]).sum::<f64>()
            - self.ties(starts, period).iter().map(brought).sum::<f64>()
    }

    /// By how many MW the demand rule fails.
    pub fn short(&self, starts: &[usize], period: usize) -> f64 {
        match &self.grid {
            Some(grid) => (1..1 << grid.areas()).map(|set| self.short_in(set, starts, period)).fold(f64::MIN, f64::max),
            None => {
                self.demand[period - 1] * (1.0 + self.margin) + self.beside_demand(period)
                    - self.in_service(starts, period)
            }
        }
    }

    /// The cost of serving one period's load.
    pub fn production(&self, starts: &[usize], period: usize) -> f64 {
        let offer =
            |p: usize| (self.plants[p].marginal_cost, (1.0 - self.plants[p].forced) * self.left(p, starts, period));
        let offers: Vec<_> = (0..self.plants.len()).map(offer).collect();
        let hourly: Vec<_> = match (&self.grid, &self.load) {
            (Some(grid), _) => grid.slices[period - 1]
                .iter()
                .map(|slice| dispatch(grid, &self.ties(starts, period), &offers, slice))
                .collect(),
            (None, Some(load)) => load[period - 1].iter().map(|&mw| stack(offers.clone(), mw)).collect(),
            (None, None) => vec![stack(offers, self.demand[period - 1])],
        };
        (24 * self.days_a_period()) as f64 * hourly.iter().sum::<f64>() / hourly.len() as f64
    }
}

/// An hour's cost when the cheapest offers are taken first.
fn stack(mut offers: Vec<(f64, f64)>, mut load: f64) -> f64 {
    offers.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut total = 0.0;
    for (cost, mw) in offers {
        total += cost * mw.min(load);
        load -= mw.min(load);
    }
    total + 10_000.0 * load
}

/// An hour's cost by an LP with a variable for each plant, tie, renewable and lost load, and a balance for each area.
fn dispatch(grid: &Grid, ties: &[(usize, usize, f64, f64)], offers: &[(f64, f64)], slice: &[(f64, f64)]) -> f64 {
    let (mut lp, mut balances) = (Problem::new(OptimizationDirection::Minimize), vec![Vec::new(); slice.len()]);
    for (&(cost, mw), &area) in offers.iter().zip(&grid.area_of) {
        balances[area].push((lp.add_var(cost, (0.0, mw.max(0.0))), 1.0));
    }
    for &(from, to, forth, back) in ties {
        let flow = lp.add_var(0.0, (-back, forth));
        balances[from].push((flow, -1.0));
        balances[to].push((flow, 1.0));
    }
    for (mut terms, &(load, free)) in balances.into_iter().zip(slice) {
        terms.extend([(lp.add_var(0.0, (0.0, free)), 1.0), (lp.add_var(grid.lost_load_cost, (0.0, load)), 1.0)]);
        lp.add_constraint(terms, ComparisonOp::Eq, load);
    }
    lp.solve().unwrap().into_solution().unwrap().objective()
}

impl Draft<'_> {
    /// Spreads the plants over areas, and draws a load that the planted schedule can mostly serve.
    pub fn grid(&mut self, areas: usize) {
        let (horizon, peaks_only) = (self.fleet.horizon(), self.dice.random_bool(0.15));
        let years = if peaks_only { 1 } else { self.dice.random_range(1..=3) };
        let slices = if peaks_only { 1 } else { self.one_of(&[1, if self.fleet.daily { 3 } else { 7 }]) };
        let mut grid =
            Grid { years, peaks_only, lost_load_cost: self.one_of(&[10_000.0, 300.0, 30.0]), ..Grid::default() };
        grid.area_of = (0..self.fleet.plants.len()).map(|_| self.dice.random_range(0..areas)).collect();
        for area in 0..areas {
            for _ in 0..if areas > 1 { self.one_of(&[usize::from(!grid.area_of.contains(&area)), 1, 1]) } else { 0 } {
                let (other, forth, back) =
                    ((area + self.dice.random_range(1..areas)) % areas, self.figure(0..=30), self.figure(0..=30));
                grid.ties.push((area, other, forth, self.one_of(&[forth, back])));
            }
            let has_imports = self.uses(Feature::Imports, 0.5);
            grid.imports.push((0..horizon).map(|_| if has_imports { self.figure(0..=10) } else { 0.0 }).collect());
        }
        let most = (self.fleet.capacity(1) / areas as f64) as u32;
        let mut draw = |_| (self.figure(0..=most), if peaks_only { 0.0 } else { self.figure(0..=most / 3) });
        let mut period = |_| (0..years * slices).map(|_| (0..areas).map(&mut draw).collect()).collect();
        grid.slices = (0..horizon).map(&mut period).collect();
        (self.fleet.grid, self.fleet.load, self.fleet.imports) = (Some(grid), None, Vec::new());
        let too_close = if self.dice.random_bool(0.15) { 15.0 } else { 0.0 };
        for p in 1..=horizon {
            for _ in 0..30 {
                if self.fleet.short(&self.planted, p) > too_close {
                    let slices = &mut self.fleet.grid.as_mut().unwrap().slices[p - 1];
                    slices.iter_mut().flatten().for_each(|(load, _)| *load = (*load * 8.0).floor() / 10.0);
                }
            }
            self.fleet.demand[p - 1] = self.fleet.grid.as_ref().unwrap().net(p).into_iter().fold(f64::MIN, f64::max);
        }
    }
}
