//! The bound of the LP, without a solver: [`charges`] stand in for the limits and links, [`tangent`]s for the costs of
//! periods, and the [`volume`] algorithm seeks the best of both.

mod charges;
mod tangent;
mod tuning;
mod volume;

pub(super) use volume::raise;
