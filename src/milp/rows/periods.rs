//! The rows of one period cost: secants where it is a square, and cuts otherwise.

use crate::milp::variables::Pool;
use crate::milp::{Model, Purpose};
use crate::problem::{Problem, Sums};

use super::cuts::Cuts;
use super::squares::Squares;

#[derive(Debug, Clone)]
pub(in crate::milp) enum PeriodRows {
    Squares(Squares),
    Cuts(Cuts),
}

impl PeriodRows {
    pub fn new(model: &mut Model, problem: &Problem, sums: &Sums<'_>, pools: &[Pool], purpose: Purpose) -> Self {
        match sums.convex.square() {
            Some(levels) => Self::Squares(Squares::new(model, problem, sums, levels, pools, purpose)),
            None => Self::Cuts(Cuts::new(model, problem, sums, pools, purpose)),
        }
    }

    pub fn approximation(&self) -> Option<String> {
        match self {
            Self::Squares(squares) => squares.approximation(),
            Self::Cuts(cuts) => cuts.approximation(),
        }
    }

    /// Makes the model exact at the sums of a schedule. Returns whether a row was missing.
    pub fn refine(&mut self, model: &mut Model, sums: &Sums<'_>, at: &[f64]) -> bool {
        match self {
            Self::Squares(squares) => squares.refine(model, at),
            Self::Cuts(cuts) => cuts.refine(model, sums, at),
        }
    }

    /// Squares begin with an even grid of lines, which leaves the relaxation little to gain.
    pub fn lacks_cuts(&self) -> bool {
        match self {
            Self::Squares(_) => false,
            Self::Cuts(cuts) => !cuts.is_complete(),
        }
    }

    pub fn separate(&mut self, model: &mut Model, sums: &Sums<'_>, point: &[f64]) -> bool {
        match self {
            Self::Squares(_) => false,
            Self::Cuts(cuts) => cuts.separate(model, sums, point),
        }
    }
}
