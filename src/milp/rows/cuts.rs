//! `sum` and `cut`: any convex cost of a period, held up by its cuts.
//!
//! A variable m stands for each sum over the running jobs, and a variable q for each part of the cost. A cut is the row
//! q ≥ constant + Σ slope·m. A model starts with some cuts, and gains those that a solver's points break.

use crate::milp::variables::Pool;
use crate::milp::{Model, Name, Purpose, Relation, Subject, Variable};
use crate::objective::period::Cut;
use crate::problem::{Problem, Sums};

/// A new model has the cuts at these multiples of the jobs spread evenly.
const FIRST_POINTS: [f64; 4] = [0.0, 0.5, 1.0, 2.0];
/// A file has the cuts at this many points, up to `FILE_REACH` times the jobs spread evenly.
const FILE_POINTS: usize = 48;
const FILE_REACH: f64 = 4.0;
/// The most cuts that are listed in full: for a file, and for a solver, which can be given the others as it needs them.
const FILE_CUTS: usize = 500_000;
const SOLVER_CUTS: usize = 5_000;
/// Solvers drop smaller factors, which could lift a cut above the cost.
const LEAST_FACTOR: f64 = 1e-8;
/// A part's first cut may be flat but for rounding, and in a unit of that size the later ones would have factors that
/// lead solvers to false bounds. So the unit keeps the steepest cut's factors below about this.
const MOST_FACTOR: f64 = 1e5;
/// A cut is added if it lifts a part by this share of the period's cost: at a schedule, and at a fractional point.
const GAIN_AT_SCHEDULE: f64 = 1e-10;
const GAIN_AT_FRACTION: f64 = 1e-8;

#[derive(Debug, Clone)]
pub(in crate::milp) struct Cuts {
    periods: Vec<PeriodCuts>,
}

#[derive(Debug, Clone)]
struct PeriodCuts {
    period: usize,
    /// Whether every cut is in the model.
    complete: bool,
    /// By sum: its variable, unless no job can add to it, and the most that it can be.
    sums: Vec<Option<Variable>>,
    most: Vec<f64>,
    parts: Vec<Part>,
}

#[derive(Debug, Clone)]
struct Part {
    /// (The part's cost − `floor`) / `unit`, which keeps the rows' factors near 1. A part has none while it is flat.
    variable: Option<(Variable, f64)>,
    floor: f64,
    least_unit: f64,
    cuts: Vec<Cut>,
}

impl Cuts {
    pub fn new(model: &mut Model, problem: &Problem, sums: &Sums<'_>, pools: &[Pool], purpose: Purpose) -> Self {
        let (most, even) = (sums.most(), sums.even());
        let mut terms = vec![Vec::new(); most.len()];
        for pool in pools {
            let adds = &sums.adds[pool.jobs[0]];
            let is_own = |sum: usize| sums.convex.includes(sum).is_none_or(|base| adds.iter().all(|add| add.0 != base));
            for (sum, series) in adds.iter().filter(|add| is_own(add.0)) {
                pool.by_period(|p, variable| terms[sums.of_period(p).start + sum].push((variable, -series.at(p))));
            }
        }
        let multiples: Vec<_> = match purpose {
            Purpose::File => (0..=FILE_POINTS).map(|i| FILE_REACH * i as f64 / FILE_POINTS as f64).collect(),
            Purpose::Solve | Purpose::Bound => FIRST_POINTS.into(),
        };
        let limit = if purpose == Purpose::File { FILE_CUTS } else { SOLVER_CUTS } / problem.horizon;
        let mut cuts = Self { periods: Vec::new() };
        for period in 0..problem.horizon {
            let own = sums.of_period(period);
            let (most, even) = (&most[own.clone()], &even[own.clone()]);
            let mut rows = PeriodCuts::new(model, sums, period, &mut terms[own], most);
            if let Some(parts) = sums.all_cuts(period, most, limit) {
                for cuts in &parts {
                    rows.add_part(model, &cuts[0], cuts.iter().map(steepness).fold(0.0, f64::max));
                }
                for (part, cuts) in parts.into_iter().enumerate() {
                    cuts.into_iter().for_each(|cut| rows.add_cut(model, part, cut));
                }
            } else {
                rows.complete = false;
                for (first, last) in sums.cuts(period, &vec![0.0; sums.count]).iter().zip(sums.cuts(period, most)) {
                    rows.add_part(model, first, steepness(&last));
                }
                for multiple in &multiples {
                    let point: Vec<_> = even.iter().zip(most).map(|(even, most)| most.min(multiple * even)).collect();
                    rows.add_broken(model, sums.cuts(period, &point), &point, GAIN_AT_SCHEDULE);
                }
            }
            cuts.periods.push(rows);
        }
        cuts
    }

    pub fn is_complete(&self) -> bool {
        self.periods.iter().all(|rows| rows.complete)
    }

    pub fn approximation(&self) -> Option<String> {
        (!self.is_complete()).then(|| {
            "The model is approximate: each period's cost is held by some of its tangents, so a schedule's value may be \
             too low, and the optimum is a lower bound."
                .into()
        })
    }

    /// Adds the cuts that are exact at the sums of a schedule. Returns whether any was missing.
    pub fn refine(&mut self, model: &mut Model, sums: &Sums<'_>, at: &[f64]) -> bool {
        let mut added = false;
        for rows in self.periods.iter_mut().filter(|rows| !rows.complete) {
            let at = &at[sums.of_period(rows.period)];
            added |= rows.add_broken(model, sums.exact_cuts(rows.period, at), at, GAIN_AT_SCHEDULE);
        }
        added
    }

    /// The same at a point of the model.
    pub fn separate(&mut self, model: &mut Model, sums: &Sums<'_>, point: &[f64]) -> bool {
        let mut added = false;
        for rows in self.periods.iter_mut().filter(|rows| !rows.complete) {
            let at: Vec<_> = rows.sums.iter().map(|sum| sum.map_or(0.0, |m| point[m.index()].max(0.0))).collect();
            added |= rows.add_broken(model, sums.cuts(rows.period, &at), &at, GAIN_AT_FRACTION);
        }
        added
    }
}

impl PeriodCuts {
    fn new(
        model: &mut Model,
        sums: &Sums<'_>,
        period: usize,
        terms: &mut [Vec<(Variable, f64)>],
        most: &[f64],
    ) -> Self {
        let mut rows =
            Self { period, complete: true, sums: vec![None; most.len()], most: most.to_vec(), parts: Vec::new() };
        for (sum, terms) in terms.iter_mut().enumerate().filter(|&(sum, _)| most[sum] > 0.0) {
            let m = model.continuous(rows.name("m").at(sum), 0.0, 0.0, f64::INFINITY);
            terms.extend(sums.convex.includes(sum).and_then(|base| rows.sums[base]).map(|base| (base, -1.0)));
            model.row(rows.name("sum").at(sum), terms.drain(..).chain([(m, 1.0)]), Relation::Equal, 0.0);
            rows.sums[sum] = Some(m);
        }
        rows
    }

    fn name(&self, family: &'static str) -> Name {
        Name::new(family, Subject::None).at(self.period)
    }

    /// Its floor is the least that one of its cuts can be. `steepest` is the greatest slope of any.
    fn add_part(&mut self, model: &mut Model, cut: &Cut, steepest: f64) {
        let floor = cut.constant + cut.slopes.iter().map(|&(sum, slope)| slope.min(0.0) * self.most[sum]).sum::<f64>();
        model.constant += floor;
        self.parts.push(Part { variable: None, floor, least_unit: steepest / MOST_FACTOR, cuts: Vec::new() });
    }

    fn add_broken(&mut self, model: &mut Model, cuts: Vec<Cut>, at: &[f64], gain: f64) -> bool {
        let rows = model.rows.len();
        let least_gain = gain * cuts.iter().map(|cut| cut.at(at).abs()).sum::<f64>();
        for (part, cut) in cuts.into_iter().enumerate() {
            let held = self.parts[part].cuts.iter().map(|cut| cut.at(at)).fold(self.parts[part].floor, f64::max);
            if cut.at(at) > held + least_gain {
                self.add_cut(model, part, cut);
            }
        }
        model.rows.len() > rows
    }

    fn add_cut(&mut self, model: &mut Model, part: usize, mut cut: Cut) {
        cut.slopes.retain(|&(sum, slope)| self.sums[sum].is_some() && slope != 0.0);
        let (steepest, &Part { floor, least_unit, .. }) = (steepness(&cut), &self.parts[part]);
        if steepest == 0.0 && cut.constant <= floor {
            return;
        }
        let (name, number) = (self.name("q").at(part), self.parts.iter().map(|part| part.cuts.len()).sum());
        let (q, unit) = *self.parts[part].variable.get_or_insert_with(|| {
            let size = if steepest > 0.0 { steepest } else { cut.constant - floor };
            let unit = 2f64.powi(size.max(least_unit).log2().round() as i32);
            (model.continuous(name, unit, 0.0, f64::INFINITY), unit)
        });
        let (mut terms, mut rhs) = (vec![(q, 1.0)], cut.constant - floor);
        for &(sum, slope) in &cut.slopes {
            match self.sums[sum] {
                Some(m) if slope.abs() >= LEAST_FACTOR * unit => terms.push((m, -slope / unit)),
                _ => rhs += slope.min(0.0) * self.most[sum],
            }
        }
        model.row(self.name("cut").at(number), terms, Relation::AtLeast, rhs / unit);
        self.parts[part].cuts.push(cut);
    }
}

fn steepness(cut: &Cut) -> f64 {
    cut.slopes.iter().map(|(_, slope)| slope.abs()).fold(0.0, f64::max)
}
