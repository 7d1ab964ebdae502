//! Puts a model's figures where a solver's absolute tolerances do no harm (Tomlin, 1975).
//!
//! Continuous columns, rows and the objective are each multiplied by a power of two, which rounds nothing. A column
//! that runs from 0 to 34 000 000 MW becomes one from 0 to about 1, and its factors and cost grow to match.

use std::ops::RangeInclusive;

use crate::milp::{Column, Model, Row};

/// The sizes with which a solver works well. What lies outside a range is scaled to its nearer end.
pub(super) struct Sizes {
    /// Of a continuous column's farther bound.
    pub column: RangeInclusive<f64>,
    /// Whether a column that lacks a bound is scaled too, by the size that its first row gives it.
    pub unbounded: bool,
    /// Of a row's largest factor.
    pub row: RangeInclusive<f64>,
    /// Of the largest cost.
    pub cost: RangeInclusive<f64>,
    /// Of the largest cost where all are whole numbers, which a solver may prune by.
    pub whole_cost: RangeInclusive<f64>,
}

impl Sizes {
    /// For a solver that scales for itself, and needs help only with extremes.
    pub const WIDE: Self =
        Self { column: 1.0..=1e5, unbounded: false, row: 1e-2..=1e7, cost: 1e3..=1e6, whole_cost: 1e3..=1e12 };
    /// The same, for a program whose log the user may read: ordinary costs stay as they are.
    pub const PLAIN: Self = Self { cost: 1.0..=1e9, whole_cost: 1.0..=1e12, ..Self::WIDE };
    /// For a solver that does not scale.
    pub const NARROW: Self =
        Self { column: 1.0..=1.0, unbounded: true, row: 1.0..=1.0, cost: 1e2..=1e2, whole_cost: 1e2..=1e2 };
}

pub(super) struct Scaling {
    /// One of the solver's units of each column, in ours.
    columns: Vec<f64>,
    row: RangeInclusive<f64>,
    /// The solver sees the objective times this.
    pub objective: f64,
}

impl Scaling {
    pub fn new(model: &Model, sizes: Sizes) -> Self {
        let mut reach: Vec<_> = model.columns.iter().map(|column| column.lower.abs().max(column.upper.abs())).collect();
        if sizes.unbounded {
            model.rows.iter().for_each(|row| guess_reach(row, &mut reach));
        }
        let unit = |(column, reach): (&Column, f64)| match column.integer {
            true => 1.0,
            false => power_into(reach, &sizes.column).recip(),
        };
        let columns: Vec<_> = model.columns.iter().zip(reach).map(unit).collect();
        let costs = model.columns.iter().zip(&columns).map(|(column, unit)| column.cost * unit);
        let is_whole = model.columns.iter().all(|column| column.integer && column.cost.fract() == 0.0);
        let objective = power_into(largest(costs), if is_whole { &sizes.whole_cost } else { &sizes.cost });
        Self { columns, row: sizes.row, objective }
    }

    /// The model's columns as the solver is to see them.
    pub fn columns<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = Column> + 'a {
        model.columns.iter().zip(&self.columns).map(|(column, unit)| Column {
            cost: column.cost * unit * self.objective,
            lower: column.lower / unit,
            upper: column.upper / unit,
            ..column.clone()
        })
    }

    /// A row as the solver is to see it: the factors by column, and the right-hand side.
    pub fn row<'a>(&'a self, row: &'a Row) -> (impl Iterator<Item = (usize, f64)> + 'a, f64) {
        let terms = row.terms.iter().map(|&(x, factor)| (x.index(), factor * self.columns[x.index()]));
        let by = power_into(largest(terms.clone().map(|(_, factor)| factor)), &self.row);
        (terms.map(move |(column, factor)| (column, factor * by)), row.rhs * by)
    }

    /// The whole model as the solver is to see it. It has no constant, which would loosen a relative tolerance.
    pub fn model(&self, model: &Model) -> Model {
        let scaled = |row: &Row| {
            let (terms, rhs) = self.row(row);
            let terms = row.terms.iter().zip(terms).map(|(&(variable, _), (_, factor))| (variable, factor)).collect();
            Row { terms, rhs, ..*row }
        };
        let (columns, rows) = (self.columns(model).collect(), model.rows.iter().map(scaled).collect());
        Model { columns, rows, constant: 0.0, labels: model.labels.clone() }
    }

    pub fn for_solver(&self, point: &[f64]) -> Vec<f64> {
        point.iter().zip(&self.columns).map(|(value, unit)| value / unit).collect()
    }

    pub fn for_model(&self, point: &[f64]) -> Vec<f64> {
        point.iter().zip(&self.columns).map(|(value, unit)| value * unit).collect()
    }
}

/// Gives each column of the row that has no size yet the one at which it matches the row's largest other term.
fn guess_reach(row: &Row, reach: &mut [f64]) {
    let others =
        largest(row.terms.iter().map(|&(x, factor)| factor * reach[x.index()]).filter(|size| size.is_finite()));
    for &(x, factor) in &row.terms {
        if reach[x.index()].is_infinite() {
            reach[x.index()] = others / factor.abs();
        }
    }
}

fn largest(figures: impl Iterator<Item = f64>) -> f64 {
    figures.map(f64::abs).fold(0.0, f64::max)
}

/// The power of two that brings a size nearest to a range; 1 for a size of 0 or infinity.
fn power_into(size: f64, range: &RangeInclusive<f64>) -> f64 {
    /// Keeps the power and its reciprocal finite.
    const LARGEST_EXPONENT: f64 = 900.0;
    if size == 0.0 || !size.is_finite() {
        return 1.0;
    }
    let exponent = (size.clamp(*range.start(), *range.end()) / size).log2().round();
    2f64.powi(exponent.clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT) as i32)
}
