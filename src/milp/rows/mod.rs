//! The families of rows, named as in the docs.

mod limits;
mod links;
mod pieces;
mod reserve;
mod timing;

pub(super) use limits::limits;
pub(super) use links::links;
pub(super) use pieces::Pieces;
pub(super) use reserve::Reserve;
pub(super) use timing::{running, window};
