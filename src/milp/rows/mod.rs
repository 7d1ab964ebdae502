//! The families of rows, named as in the docs.

mod cuts;
mod fractions;
mod lags;
mod limits;
mod links;
mod periods;
mod pieces;
mod squares;
mod timing;

pub(super) use lags::Lags;
pub(super) use limits::{covers, limits};
pub(super) use links::links;
pub(super) use periods::PeriodRows;
pub(super) use pieces::Pieces;
pub(super) use timing::{running, starts, window};
